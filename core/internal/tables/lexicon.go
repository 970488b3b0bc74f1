package tables

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// Comments returns the comment forms of g in the order of the tables: longest opener first.
func Comments(g *check.Grammar) []check.Comment {
	return slices.SortedStableFunc(slices.Values(g.Comments), func(a, b check.Comment) int { return cmp.Compare(len(b.From), len(a.From)) })
}

func (w *writer) writeLexicon() {
	type classRange struct {
		runeset.Range
		class int
	}
	var ranges []classRange
	for class, set := range w.Scanner.Classes {
		for _, r := range set {
			ranges = append(ranges, classRange{r, class})
		}
	}
	slices.SortFunc(ranges, func(a, b classRange) int { return cmp.Compare(a.Lo, b.Lo) })
	w.section("classes", len(w.Scanner.Classes), len(ranges))
	for _, r := range ranges {
		w.ints(int(r.Hi-r.Lo+1), r.class)
	}
	w.section("automaton", len(w.Scanner.States))
	for _, s := range w.Scanner.States {
		w.writeScanState(s)
	}
	w.section("modes", len(w.Scanner.Modes))
	for i, m := range w.Scanner.Modes {
		var skipped []int
		for class, set := range w.Scanner.Classes {
			if len(set) > 0 && m.Skip.Contains(set[0].Lo) {
				skipped = append(skipped, class)
			}
		}
		declared := w.Grammar.Modes[i]
		w.flags(declared.Exclusive && i > 0)
		w.ints(m.Start, w.set(plan.SetOf(skipped...)), w.set(plan.SetOf(declared.From...)), w.set(plan.SetOf(declared.To...)))
	}
	w.section("comments", len(w.Grammar.Comments))
	for _, c := range Comments(w.Grammar) {
		w.flags(c.Nested)
		w.string(c.From)
		w.string(c.To)
	}
	keywords := slices.Concat(slices.Collect(maps.Values(w.Scanner.Keywords))...)
	slices.Sort(keywords)
	w.section("keywords", len(keywords))
	w.ints(keywords...)
}

func (w *writer) writeScanState(s dfa.State) {
	context := dfa.Context{Head: dfa.None, Tail: dfa.None}
	if s.Context != nil {
		context = *s.Context
	}
	w.ints(s.Accept, s.Toward, context.Head, context.Tail)
	for next := s.Next; len(next) > 0; {
		run := 1
		for run < len(next) && next[run] == next[0] {
			run++
		}
		w.ints(run, next[0])
		next = next[run:]
	}
}
