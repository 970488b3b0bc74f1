package interp

import (
	"io"

	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/coco"
)

// A Fork names a way through a decision, at the first time that the parser makes it before some token.
type Fork struct {
	Decision *plan.Node
	At       int        // the index of the token
	Caller   *plan.Node // the call of the decision's rule; nil for any
	Way      int
}

// A Reading is the tree of a sentence, and the tokens that the way of a fork took.
type Reading struct {
	*Tree
	From, To int
}

// Read parses some terminals as a start rule, and at a fork goes as it is told.
// It reports whether the parser came to that fork, and to the end without an error.
func Read(p *plan.Program, start int, kinds []int, fork Fork) (Reading, bool) {
	m := &machine{plan: p, nonAssoc: p.NonAssoc(), detour: &detour{Fork: fork}}
	tree, err := m.tree(start, func() {
		m.Begin(p.Tables, m, "", "", nil, []coco.Option{coco.MaxErrors(1)})
		m.Replace(func(string, io.Reader) coco.Scanner { return &recital{plan: p, kinds: kinds} })
	})
	return Reading{tree, fork.At, m.detour.to}, err == nil && m.detour.taken
}

// A detour is a fork on its way to being taken.
type detour struct {
	Fork
	taken bool
	to    int
}

// wayAt returns the way of the fork, if the parser has come to it.
func (d *detour) wayAt(n, caller *plan.Node, m *machine) (way int, forced bool) {
	if d == nil || d.taken || n != d.Decision || m.tokens != d.At || d.Caller != nil && caller != d.Caller {
		return plan.None, false
	}
	d.taken = true
	return d.Way, true
}

func (d *detour) arrive(m *machine) { d.to = m.tokens }

// A recital is a scanner that returns given terminals.
type recital struct {
	plan  *plan.Program
	kinds []int
}

func (r *recital) Next() (coco.Token, error) {
	if len(r.kinds) == 0 {
		return coco.Token{}, io.EOF
	}
	kind := r.kinds[0]
	r.kinds = r.kinds[1:]
	return coco.Token{Kind: coco.Kind(kind), Text: r.plan.Word(kind)}, nil
}
