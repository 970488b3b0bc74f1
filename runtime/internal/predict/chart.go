// Package predict parses on trial: it says what can come, and which way through
// a decision fits the tokens ahead. It runs no methods and changes no input.
//
// It follows all readings at once. Readings that call a rule at the same token
// share that call, so none is ever dropped for being one too many. A reading
// that returns from the rules it has called goes on in the real frames.
package predict

import (
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

const none = -1

// A thread is one reading: a state, in a call of the chart or in a real frame.
type thread struct {
	state int32
	frame int32 // the index of a call, or the complement of a depth
	way   int32 // in a real frame: the way through the decision that it took; lower is preferred
}

func (t thread) at(state int) thread { return thread{int32(state), t.frame, t.way} }

func (t thread) point() stack.Point { return stack.Point{State: int(t.state), Depth: int(^t.frame)} }

func threadAt(p stack.Point, way int32) thread { return thread{int32(p.State), ^int32(p.Depth), way} }

// A call is a rule that has been entered at some token.
type call struct {
	entry, level int32
	token        int32 // counted from the chart's first
	callers      int32 // a list of the threads that go on when it ends
	returned     int32 // the last step in which it ended

	// The rest serves searches only.
	sibling int32 // the call entered before it at the same token
	ends    int32 // a list, in Search.waiting, of the places at which it can end
	holders int32 // its threads, and the callers' entries of its live calls
	reach   int32 // the last token that one of its threads has met
}

// A link is an entry of a list, in chart.links.
type link struct {
	thread
	next int32
}

// A chart takes threads over one token after another.
type chart struct {
	*stack.Stack
	follow []tables.Set // by the entry of a rule; nil if returns are not pruned
	calls  []call
	links  []link

	// The rest describes the step in progress.
	step    int32
	token   int32
	kind    int
	taken   []thread // the threads after the token
	marks   []marks  // by state
	entries []link   // the lists of marks
	pending []thread
	search  *Search // nil on trial
}

// marks are the lists of what a step has done at a state.
type marks struct {
	step                          int32
	visited, taken, calls, passed int32
}

func (c *chart) begin(token int32, kind int) {
	c.step++
	c.token, c.kind, c.entries = token, kind, c.entries[:0]
	if len(c.marks) < len(c.States) || c.step < 0 {
		c.marks, c.step = make([]marks, len(c.States)), 1
	}
}

func (c *chart) marksAt(state int32) *marks {
	m := &c.marks[state]
	if m.step != c.step {
		*m = marks{c.step, none, none, none, none}
	}
	return m
}

func (c *chart) note(list *int32, t thread) {
	c.entries = append(c.entries, link{t, *list})
	*list = int32(len(c.entries) - 1)
}

// visit reports whether t is new in this step, or preferred to what has been there.
func (c *chart) visit(t thread) bool {
	m := c.marksAt(t.state)
	for i := m.visited; i != none; i = c.entries[i].next {
		c.Work++
		if seen := &c.entries[i]; seen.frame == t.frame {
			better := t.way < seen.way
			seen.way = min(seen.way, t.way)
			return better
		}
	}
	c.note(&m.visited, t)
	return true
}

// advance takes t, and all that it leads to, over the token.
func (c *chart) advance(t thread) {
	c.walk(t, none, true)
	c.drain()
}

func (c *chart) drain() {
	for n := len(c.pending); n > 0; n = len(c.pending) {
		t := c.pending[n-1]
		c.pending = c.pending[:n-1]
		c.walk(t, none, true)
	}
}

// walk follows t within its rule, up to the state join.
func (c *chart) walk(t thread, join int32, mayReturn bool) {
	kind := c.kind
	for t.state != join {
		c.Work++
		s, ahead := &c.States[t.state], &c.Ahead[t.state]
		if s.Op == tables.Return || !ahead.Tokens.Has(kind) && !c.Terminals[kind].NonAssoc {
			if ahead.Returns && mayReturn {
				c.leave(t)
			}
			return
		}
		switch {
		case s.Op == tables.Forbid && s.Other.Has(kind):
			return
		case !s.First.Has(kind):
		case s.Op == tables.Match:
			c.take(t.at(s.Next))
		case s.Op == tables.Call:
			c.enter(s, t)
		case !c.visit(t):
		case s.Op == tables.Choose:
			c.branch(s, t)
		}
		if !s.Skippable || s.Holds.Has(kind) && c.admitsAny(s, t) {
			return
		}
		t = t.at(s.Next)
	}
}

func (c *chart) admitsAny(s *tables.State, t thread) bool {
	return slices.ContainsFunc(s.Candidates(c.kind), func(i int32) bool { return c.admits(s, &s.Branches[i], t) })
}

func (c *chart) branch(s *tables.State, t thread) {
	for _, i := range s.Candidates(c.kind) {
		if b := &s.Branches[i]; c.admits(s, b, t) {
			c.walk(t.at(b.Entry), s.Join(t.state), false)
		}
	}
}

// admits reports whether t, at the decision s, can take the token in a branch.
func (c *chart) admits(s *tables.State, b *tables.Branch, t thread) bool {
	idles := s.Loop && c.kind == tables.EOF // which can be consumed for ever
	return b.First.Has(c.kind) && (b.Level == 0 || b.Level >= c.levelOf(t)) && !idles
}

func (c *chart) levelOf(t thread) int {
	if t.frame < 0 {
		return c.Level(int(^t.frame))
	}
	return int(c.calls[t.frame].level)
}

// take adds t to the threads after the token.
func (c *chart) take(t thread) { c.takeOnce(&c.marksAt(t.state).taken, t, t) }

// takeOnce is take for a thread that a list knows by a key. Of equal ones, the preferred way stays: it can do all that the other can.
func (c *chart) takeOnce(list *int32, key, t thread) {
	for i := *list; i != none; i = c.entries[i].next {
		c.Work++
		if seen := c.entries[i]; seen.frame == key.frame && seen.state == key.state {
			old := &c.taken[seen.way]
			old.way = min(old.way, t.way)
			return
		}
	}
	c.note(list, thread{key.state, key.frame, int32(len(c.taken))})
	c.taken = append(c.taken, t)
}

// enter makes the call of state s. That the rule may match nothing is left to the caller.
func (c *chart) enter(s *tables.State, t thread) {
	level, caller := int32(s.Level), t.at(sequelOf(s))
	if c.search.passes(s, caller) {
		return
	}
	m := c.marksAt(int32(s.Entry))
	for i := m.calls; i != none; i = c.entries[i].next {
		if known := c.entries[i].frame; c.calls[known].level == level {
			c.addCaller(known, caller)
			return
		}
	}
	callee := thread{state: int32(s.Entry), frame: int32(len(c.calls))}
	c.calls = append(c.calls, call{entry: callee.state, level: level, token: c.token, callers: none, ends: none})
	c.note(&m.calls, callee)
	c.search.entered(callee.frame)
	c.addCaller(callee.frame, caller)
	c.walk(callee, none, false)
}

func (c *chart) addCaller(callee int32, t thread) {
	for i := c.calls[callee].callers; i != none; i = c.links[i].next {
		c.Work++
		old := &c.links[i].thread
		if old.state != t.state || old.frame != t.frame || c.search.isStale(*old) {
			continue
		}
		if t.way >= old.way {
			return
		}
		c.search.unlinked(callee, *old)
		old.way = t.way
		c.search.linked(callee, t)
		return
	}
	c.links = append(c.links, link{t, c.calls[callee].callers})
	c.calls[callee].callers = int32(len(c.links) - 1)
	c.search.linked(callee, t)
}

// leave ends the rule that t is in.
func (c *chart) leave(t thread) {
	if t.frame < 0 {
		c.leaveFrame(t)
		return
	}
	callee := &c.calls[t.frame]
	if callee.returned == c.step {
		return
	}
	callee.returned = c.step
	if c.follow != nil && !c.follow[callee.entry].Has(c.kind) {
		return
	}
	c.search.ended(t.frame)
	for i := callee.callers; i != none; i = c.links[i].next {
		caller := c.links[i].thread
		c.Work++
		if ahead := &c.Ahead[caller.state]; (ahead.Returns || ahead.Tokens.Has(c.kind)) && !c.search.isStale(caller) {
			c.pending = append(c.pending, caller)
		}
	}
}

func (c *chart) leaveFrame(t thread) {
	depth := int(^t.frame)
	if !c.visit(t.at(0)) {
		return
	}
	if !c.IsDeep(depth) || c.Terminals[c.kind].NonAssoc {
		c.pending = append(c.pending, thread{int32(sequelOf(&c.States[c.Frames[depth].From])), t.frame + 1, t.way})
		return
	}
	for _, outer := range c.After(depth) {
		c.walk(threadAt(outer, t.way), none, false)
	}
}

// enterWay starts a thread that takes one way through the decision at t: a branch, or after the last of them, none.
func (c *chart) enterWay(t thread, way int) {
	s := &c.States[t.state]
	if way < len(s.Branches) && c.admits(s, &s.Branches[way], t) {
		c.walk(t.at(s.Branches[way].Entry), s.Join(t.state), false)
	}
	if way == len(s.Branches) && s.Optional || way < len(s.Branches) && s.Branches[way].Skippable && !s.Loop {
		c.walk(t.at(s.Next), none, true)
	}
	c.drain()
}
