package core

import (
	"io"
	"iter"

	"github.com/cocotag/cocotag/core/internal/interp"
	"github.com/cocotag/cocotag/runtime/coco"
)

// A Tree is a rule with what it matched, or a token.
type Tree = interp.Tree

// An Event is one step of a parse.
type Event = interp.Event

// Run parses r as the generated parser would, without methods or inline code.
// It returns what did parse, and calls trace, if that is not nil, at each step.
func (p *Plan) Run(name string, r io.Reader, trace func(Event), opts ...coco.Option) (*Tree, error) {
	return interp.Parse(p.parser, name, r, trace, opts)
}

// Tokens returns the tokens of r, each as a leaf. Text that is no token comes with an error.
func (p *Plan) Tokens(name string, r io.Reader) iter.Seq2[*Tree, error] {
	return interp.Tokens(p.parser, name, r)
}

// RunLimits lists what Run cannot do for this grammar, since it takes the user's Go code.
func (p *Plan) RunLimits() []string { return interp.Limits(p.parser) }
