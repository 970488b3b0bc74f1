package core

import (
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/sample"
)

// Samples returns count different inputs that Run accepts and that together
// cover the grammar: more if that takes more, and fewer if it finds no others.
// It warns of each alternative that they leave out.
func (p *Plan) Samples(count int, seed uint64) ([]string, grammar.Diagnostics) {
	return sample.Inputs(p.parser, count, seed)
}
