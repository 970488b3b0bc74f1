package tables

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/runeset"
	"github.com/cocotag/cocotag/runtime/schema"
)

// Comments returns the comment forms of g in the order of the tables: longest opener first.
func Comments(g *check.Grammar) []check.Comment {
	return slices.SortedStableFunc(slices.Values(g.Comments), func(a, b check.Comment) int { return cmp.Compare(len(b.From), len(a.From)) })
}

func (d *describer) describeLexicon() {
	l := &d.grammar.Lexicon
	l.Ranges = ranges(d.Scanner.Classes)
	for _, s := range d.Scanner.States {
		l.States = append(l.States, scanState(s))
	}
	for i, m := range d.Scanner.Modes {
		declared := d.Grammar.Modes[i]
		mode := schema.Mode{Start: m.Start, Exclusive: declared.Exclusive && i > 0, From: declared.From, To: declared.To}
		for class, set := range d.Scanner.Classes {
			if len(set) > 0 && m.Skip.Contains(set[0].Lo) {
				mode.Skip = append(mode.Skip, class)
			}
		}
		l.Modes = append(l.Modes, mode)
	}
	for _, c := range Comments(d.Grammar) {
		l.Comments = append(l.Comments, schema.Comment{From: c.From, To: c.To, Nested: c.Nested})
	}
	l.Terminator = schema.None
	if t := d.Grammar.Terminator; t != nil {
		l.Terminator, l.TerminatorAfter = t.Kind, t.After
	}
}

func ranges(classes []runeset.Set) (list []schema.Range) {
	at := map[rune]schema.Range{}
	for class, set := range classes {
		for _, r := range set {
			at[r.Lo] = schema.Range{Size: int(r.Hi - r.Lo + 1), Class: class}
		}
	}
	for _, lo := range slices.Sorted(maps.Keys(at)) {
		list = append(list, at[lo])
	}
	return list
}

func scanState(s dfa.State) schema.ScanState {
	state := schema.ScanState{Accept: s.Accept, Toward: s.Toward, Head: schema.None, Tail: schema.None}
	if s.Context != nil {
		state.Head, state.Tail = s.Context.Head, s.Context.Tail
	}
	for class, to := range s.Next {
		if class == 0 || to != s.Next[class-1] {
			state.Moves = append(state.Moves, schema.Move{To: to})
		}
		state.Moves[len(state.Moves)-1].Classes++
	}
	return state
}
