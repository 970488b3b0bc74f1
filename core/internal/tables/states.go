package tables

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// The operations of a state, as the runtime numbers them.
const (
	opMatch = iota
	opCall
	opChoose
	opForbid
	opSync
	opReturn
)

// bracketSlots is how many open brackets of one rule a frame has room for.
const bracketSlots = 2

// A state is a step that the runtime knows of, or the end of a rule.
type state struct {
	step     *plan.Node // nil at the end of a rule
	next     int
	entries  []int // of its branches
	catch    int
	brackets []int // the openers that it stands within
	label    string
	spanEnds spanEnds
}

// number gives a state to every step that needs one. State 0 is the end of every rule.
func (w *writer) number() {
	w.states = []*state{{}}
	w.Walk(func(n *plan.Node) {
		if n.Slot = plan.None; hasState(n) {
			n.State = len(w.states)
			w.states = append(w.states, &state{step: n})
		}
	})
	for _, start := range w.Starts {
		w.link(start, start[1].State, plan.None, nil)
	}
	for _, r := range w.Rules {
		w.link(r.Body, 0, plan.None, nil)
		w.linkSpans(r.Body, 0, 0)
		w.stackWords[r] = stackWords(r)
		if w.entries[r] = entry(r.Body, 0); w.entries[r] != 0 {
			if s := w.states[w.entries[r]]; !s.step.Start().Nullable && s.step.Op != plan.Match {
				s.label = r.Source.Name
			}
		}
	}
}

func hasState(n *plan.Node) bool { return n.Op != plan.Guard && n.Op <= plan.Forbid }

// stateful returns the steps that have states, looking through guards.
func stateful(steps []*plan.Node) (out []*plan.Node) {
	for _, n := range steps {
		if hasState(n) {
			out = append(out, n)
		} else {
			out = append(out, stateful(n.Body)...)
		}
	}
	return out
}

// entry returns the first state of the steps, or next if they have none.
func entry(steps []*plan.Node, next int) int {
	if steps = stateful(steps); len(steps) > 0 {
		return steps[0].State
	}
	return next
}

// link connects the states of the steps, and returns the brackets that are open after them.
func (w *writer) link(steps []*plan.Node, next, catch int, brackets []int) []int {
	steps = stateful(steps)
	for i, n := range steps {
		s := w.states[n.State]
		s.next, s.catch, s.brackets = next, catch, brackets
		if i+1 < len(steps) {
			s.next = steps[i+1].State
		}
		switch {
		case n.Op == plan.Call:
			s.label = n.Rule.Source.Name
		case n.Operators != nil && slices.ContainsFunc(n.Branches, func(b *plan.Branch) bool { return b.Level > 0 }):
			s.label = "an operator"
		case n.Op == plan.Match && n.Kind == plan.None:
			s.label = "any token"
		case n.Op == plan.Match:
			brackets = w.passBracket(n, steps[i+1:], brackets)
		}
		join, inner := s.next, catch
		if n.Op == plan.Repeat {
			join = n.State
		}
		if n.Decides() && n.Decision.Catches {
			inner = n.State
		}
		for j, b := range n.Branches {
			s.entries = append(s.entries, entry(b.Body, join))
			if after := w.link(b.Body, join, inner, s.brackets); n.Op == plan.OneOf && j == 0 && len(after) < len(brackets) {
				brackets = after
			}
		}
	}
	return brackets
}

// spanEnds tells where a span may end with no token in between.
type spanEnds int

const (
	withRule spanEnds = 1 << iota
	withinRule
)

// linkSpans gives the end of each span the state that follows it, and each state
// the ends that can follow that. It returns the same of the steps' start.
func (w *writer) linkSpans(steps []*plan.Node, next int, ends spanEnds) (int, spanEnds) {
	for _, n := range slices.Backward(steps) {
		switch {
		case n.Op == plan.Mark && n.Var.Holds == plan.Span && next == 0:
			n.State, ends = next, ends|withRule
		case n.Op == plan.Mark && n.Var.Holds == plan.Span:
			n.State, ends = next, ends|withinRule
		case n.Op == plan.Guard:
			next, ends = w.linkSpans(n.Body, next, ends)
		case hasState(n):
			w.states[n.State].spanEnds = ends
			join, before := next, ends
			if !n.Start().Nullable {
				before = 0
			}
			if n.Op == plan.Repeat {
				join = n.State
			}
			for _, b := range n.Branches {
				_, inner := w.linkSpans(b.Body, join, ends)
				before |= inner
			}
			next, ends = n.State, before
		}
	}
	return next, ends
}

// passBracket returns the brackets that are open after a Match, which rest follows.
func (w *writer) passBracket(n *plan.Node, rest []*plan.Node, brackets []int) []int {
	if last := len(brackets) - 1; last >= 0 && w.terminals[brackets[last]].closer == n.Kind {
		return brackets[:last]
	}
	closer, closed := w.terminals[n.Kind].closer, false
	if closer == plan.None {
		return brackets
	}
	plan.Walk(rest, func(later *plan.Node) { closed = closed || later.Op == plan.Match && later.Kind == closer })
	if !closed {
		return brackets
	}
	if len(brackets) < bracketSlots {
		n.Slot = len(brackets)
	}
	return append(slices.Clip(brackets), n.Kind)
}

func (w *writer) writeState(s *state) {
	n := s.step
	if n == nil {
		w.ints(opReturn)
		return
	}
	start, other := n.Start(), plan.Set(nil)
	op, final := opChoose, n.Op == plan.Match && s.next == n.State && n.Source == nil
	switch n.Op {
	case plan.Match:
		if op, other = opMatch, n.Follow; final && w.Grammar.Source.Options.AllowTrailing {
			start.First = w.everything()
		}
	case plan.Call:
		op = opCall
	case plan.Forbid:
		op, other = opForbid, n.Set
	case plan.Sync:
		op, other = opSync, n.Set
	}
	if n.WeakLoop() {
		other = n.Follow
	}
	opener, slot := plan.None, plan.None
	if depth := len(s.brackets); depth > 0 {
		if opener = s.brackets[depth-1]; depth <= bracketSlots {
			slot = depth - 1
		}
	}
	w.ints(op)
	w.flags(start.Nullable, n.Op == plan.Option || n.Op == plan.Repeat, n.Op == plan.Repeat, final || n.ListsElements(), n.Weak || n.WeakLoop(), len(n.Captures) > 0, s.spanEnds&withRule != 0, s.spanEnds&withinRule != 0)
	w.ints(s.next, s.catch, opener, slot, w.set(start.First), w.set(start.Listed), w.set(other))
	if start.Listed.Len() < 2 {
		s.label = ""
	}
	w.string(s.label)
	if n.Op == plan.Call {
		w.ints(w.entries[n.Rule], n.Level, w.stackWords[n.Rule])
	}
	if n.Decides() {
		w.ints(len(n.Branches))
	}
	for i, b := range n.Branches {
		w.flags(b.Start().Nullable, b.Resolver != nil)
		w.ints(s.entries[i], b.Level, w.set(b.Start().First))
	}
}
