package predict

import (
	"fmt"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A soft class may match the same text as another class. That is an error only
// if both can come at one place, so this file looks for such places.

// tieBudget bounds the moves with which the readings of one decision are followed.
const tieBudget = 20_000

// A tieFinder reports each of the open ties at the first place that it is shown.
type tieFinder struct {
	*analysis
	open    []dfa.Tie
	pragmas plan.Set
}

func (a *analysis) reportTies() {
	f := &tieFinder{analysis: a, open: slices.Clone(a.Scanner.Ties)}
	if len(f.open) == 0 {
		return
	}
	for _, t := range a.Grammar.Terminals {
		if t.Role == check.Pragma {
			f.pragmas = f.pragmas.Union(plan.SetOf(t.Kind))
		}
	}
	a.each(func(n *plan.Node, here *continuation, c context) {
		if c.rule != nil {
			f.meet(thread{rest: here, rule: c.rule}, thread{rest: here, rule: c.rule}, n, c.rule)
		}
	})
	a.budget = grammarBudget
	a.each(func(n *plan.Node, here *continuation, c context) {
		if n.Decides() && a.Decisions[n].Trees != nil && len(f.open) > 0 {
			f.followReadings(n, here, c)
		}
	})
}

// meet reports the ties between what two readings can take next. The first is still in the rule
// where both began, at the step n. So it holds whoever called that, and the other's callers can be any.
func (f *tieFinder) meet(inner, other thread, n *plan.Node, in *plan.Rule) {
	_, first := f.next(inner)
	second, _ := f.next(other)
	second = second.Union(f.pragmas)
	f.open = slices.DeleteFunc(f.open, func(t dfa.Tie) bool {
		x, y := t.Kinds[0], t.Kinds[1]
		met := first.Has(x) && second.Has(y) || first.Has(y) && second.Has(x)
		if met {
			d, pos := *t.Fault, in.Source.Pos
			if n.Source != nil {
				pos = n.Source.Pos
			}
			d.Notes = slices.Insert(slices.Clone(d.Notes), len(d.Notes)-1, grammar.Note{Pos: pos, Message: "both can come at one place in " + in.Source.Name})
			f.diags = append(f.diags, &d)
		}
		return met
	})
}

// followReadings takes the ways through a decision over the same tokens, for as long as several fit.
func (f *tieFinder) followReadings(n *plan.Node, here *continuation, c context) {
	var start []thread
	for i, w := range f.waysOf(n) {
		if !w.asks() {
			start = append(start, thread{rest: f.into(n, w, c.rest, here), rule: c.rule, way: i})
		}
	}
	var shared plan.Set
	for _, e := range f.Decisions[n].Trees {
		shared = shared.Union(e.On)
	}
	seen := map[string]bool{}
	limit := max(f.budget-tieBudget, 0)
	for queue := f.afterToken(start, shared); len(queue) > 0 && f.budget > limit; queue = queue[1:] {
		threads := queue[0].threads
		var key []byte
		for _, t := range threads {
			key = fmt.Appendf(key, "%p%p%d%t", t.rest, t.rule, t.way, t.returns == nil)
		}
		if seen[string(key)] || allOf(threads, threads[0].way) {
			continue
		}
		seen[string(key)] = true
		var wanted plan.Set
		for _, inner := range threads {
			if inner.returns != nil {
				continue
			}
			_, next := f.next(inner)
			wanted, f.budget = wanted.Union(next), f.budget-len(threads)
			for _, other := range threads {
				f.meet(inner, other, n, c.rule)
			}
		}
		queue = append(queue, f.afterToken(threads, wanted)...)
	}
}

func (f *tieFinder) afterToken(threads []thread, wanted plan.Set) []group {
	var moves []move
	for _, t := range threads {
		moves = append(moves, f.movesOf(t, wanted, false)...)
	}
	return f.partition(slices.DeleteFunc(moves, func(m move) bool { return m.match == nil }), wanted)
}
