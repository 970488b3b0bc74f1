package tables

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/runeset"
	"github.com/cocotag/cocotag/runtime/schema"
)

// Comments returns the comment forms of g in the order of the tables: those with labels, and then the longest opener first.
func Comments(g *check.Grammar) []check.Comment {
	size := func(c check.Comment) int {
		if c.Pattern != nil {
			return math.MaxInt
		}
		return len(c.From)
	}
	return slices.SortedStableFunc(slices.Values(g.Comments), func(a, b check.Comment) int { return cmp.Compare(size(b), size(a)) })
}

func (d *describer) describeLexicon() {
	l := &d.grammar.Lexicon
	l.Ranges = ranges(d.Scanner.Classes)
	for _, s := range d.Scanner.States {
		l.States = append(l.States, scanState(s))
	}
	for i, m := range d.Scanner.Modes {
		declared := d.Grammar.Modes[i]
		mode := schema.Mode{
			Start: m.Start, Exclusive: declared.Exclusive && i > 0, From: declared.From, To: declared.To,
			Brackets: declared.Brackets, Soft: m.Soft, ByHand: m.ByHand,
		}
		for class, set := range d.Scanner.Classes {
			if len(set) > 0 && m.Skip.Contains(set[0].Lo) {
				mode.Skip = append(mode.Skip, class)
			}
		}
		l.Modes = append(l.Modes, mode)
	}
	for _, c := range Comments(d.Grammar) {
		form := schema.Comment{From: c.From, To: c.To, Nested: c.Nested, Opener: schema.None}
		if c.Pattern != nil {
			form.Opener = d.Scanner.Comments[c.Pattern]
		}
		for _, r := range c.Only {
			form.Only = append(form.Only, int(r.Lo), int(r.Hi)+1)
		}
		l.Comments = append(l.Comments, form)
	}
	for _, from := range d.Scanner.Delimiters {
		own := schema.Delimiter{Kind: from.Kind, Parts: from.Parts, AnyLineEnd: from.AnyLineEnd, Tail: from.Tail}
		for _, piece := range from.Closer {
			own.Closer = append(own.Closer, schema.Piece(piece))
		}
		l.Delimiters = append(l.Delimiters, own)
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

func ending(e dfa.Ending) schema.Ending {
	if e.Context == nil {
		return schema.Ending{Kind: e.Kind, Head: schema.None, Tail: schema.None}
	}
	return schema.Ending{Kind: e.Kind, Head: e.Context.Head, Tail: e.Context.Tail}
}

func scanState(s dfa.State) schema.ScanState {
	state := schema.ScanState{Ending: ending(dfa.Ending{Kind: s.Accept, Context: s.Context}), Toward: s.Toward, Opens: s.Opens, Within: s.Within}
	for _, e := range s.Endings {
		state.Endings = append(state.Endings, ending(e))
	}
	for class, to := range s.Next {
		if class == 0 || to != s.Next[class-1] {
			state.Moves = append(state.Moves, schema.Move{To: to})
		}
		state.Moves[len(state.Moves)-1].Classes++
	}
	return state
}
