package interp

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/coco"
)

// A Tree is a rule, as it is written, with what it matched; or a token.
type Tree struct {
	Rule     string
	Children []*Tree
	Terminal string // of a token
	Text     string
	Span     coco.Span // zero for a rule that matched nothing

	from, to int // by the forest's clock
}

// A forest holds the trees that are not yet part of a rule. Factoring can
// complete a rule after later tokens, so trees are placed by a clock.
type forest struct {
	trees  []*Tree
	clock  int
	tokens int // how many have been added
}

func (f *forest) now() int {
	f.clock++
	return f.clock
}

func (f *forest) add(leaf *Tree) {
	f.tokens++
	leaf.from = f.now()
	leaf.to = leaf.from
	f.trees = append(f.trees, leaf)
}

// wrap makes the trees between two times the children of a rule.
func (f *forest) wrap(r *plan.Rule, from, to int) {
	end := len(f.trees)
	for end > 0 && f.trees[end-1].to > to {
		end--
	}
	start := end
	for start > 0 && f.trees[start-1].from >= from {
		start--
	}
	t := &Tree{Rule: r.Source.Name, Children: slices.Clone(f.trees[start:end]), from: from, to: to}
	for _, child := range t.Children {
		if t.Span.Start.Line == 0 {
			t.Span.Start = child.Span.Start
		}
		if child.Span.End.Line > 0 {
			t.Span.End = child.Span.End
		}
	}
	f.trees = slices.Replace(f.trees, start, end, t)
}
