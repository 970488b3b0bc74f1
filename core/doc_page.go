package core

import (
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/railroad"
)

// Page returns one self-contained HTML page with a syntax diagram for each rule
// and token of g. Of diags, it shows the conflicts, each with its rule. A
// grammar with faults is drawn as far as it goes.
func Page(g *grammar.Grammar, diags grammar.Diagnostics) []byte {
	checked, _ := check.Check(g)
	return railroad.Page(checked, diags)
}
