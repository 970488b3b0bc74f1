package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// withoutOuterOperators drops the moves that leave the operators of n only to take
// one of them in an outer call. The level of the inner call settles which takes it.
func withoutOuterOperators(n *plan.Node, moves []move) []move {
	return slices.DeleteFunc(moves, func(m move) bool {
		if n.Operators == nil || m.outer == nil || m.outer.Operators != n.Operators {
			return false
		}
		settled := m.bound == plan.Firm || m.bound == plan.Yielding || m.bound == plan.Loosest && m.operator.Tightest
		// The outer call may be for another rule, which that operator can finish and the inner one cannot.
		return settled && (m.outer == n || m.operator.Level > 0 || comesBack(m.outer, m.operator))
	})
}

// comesBack reports whether n is made again after one of its branches.
func comesBack(n *plan.Node, b *plan.Branch) bool {
	last := b.Body[len(b.Body)-1]
	return n.Op == plan.Repeat || last.Op == plan.Jump && slices.Contains(last.Rule.Body, n)
}

// A contest is the ways of a decision that can take one token.
type contest struct {
	ways    []way
	threads []thread
	level   int // of the token
	assoc   grammar.Assoc
}

func (a *analysis) contestOf(ways []way, g group) contest {
	c := contest{ways: ways, threads: g.threads, level: a.Grammar.Terminals[g.on.Kinds()[0]].Level}
	if c.level > 0 {
		c.assoc = a.Grammar.Source.Levels[c.level-1].Assoc
	}
	return c
}

// ends returns the level of the alternative that a way must end before it takes the token, or 0.
func (c contest) ends(way int) (level int) {
	for _, t := range c.threads {
		if t.way != way {
			continue
		}
		if t.ended == 0 || level != 0 && t.ended != level {
			return 0
		}
		level = t.ended
	}
	return level
}

// goesOn reports whether a way can take the token without ending anything.
func (c contest) goesOn(way int) bool {
	return slices.ContainsFunc(c.threads, func(t thread) bool { return t.way == way && t.ended == 0 && t.returns == nil })
}

// beats reports whether levels put one way before another.
func (c contest) beats(a, b int) bool {
	endingWins := func(level int) bool { return level > c.level || level == c.level && c.assoc != grammar.Right }
	switch {
	case c.level == 0:
		return false
	case c.ends(a) > 0 && c.goesOn(b):
		return endingWins(c.ends(a))
	case c.ends(b) > 0 && c.goesOn(a):
		return !endingWins(c.ends(b))
	}
	return false
}

// favoured returns the way that levels put before the first, or None.
func (c contest) favoured() int {
	favoured, first := plan.None, c.threads[0].way
	for way := first + 1; way < len(c.ways) && c.level > 0; way++ {
		if c.beats(way, first) {
			favoured, first = way, way
		}
	}
	return favoured
}

// settles reports whether levels choose between two ways, so that the author needs no warning.
func (c contest) settles(a, b int) bool {
	return c.beats(a, b) || c.beats(b, a) || c.yields(a, b) || c.yields(b, a)
}

// yields reports whether a way is an operator with a level, and the other takes the token only after calls that have one.
func (c contest) yields(operator, other int) bool {
	if b := c.ways[operator].branch; b == nil || b.Level == 0 {
		return false
	}
	return !slices.ContainsFunc(c.threads, func(t thread) bool { return t.way == other && t.bound != plan.Firm && t.bound != plan.Yielding })
}
