package coco

import "slices"

// A point is a place that the parser is in or could get to: a state, the calls
// that a simulation has made, and the depth of the real frames below those.
type point struct {
	state, depth int
	calls        int // 1 + the index of the innermost in Engine.calls; 0 for none
}

// nowhere is the target of a parser that is to fall through to its end.
var nowhere = point{state: none, depth: none}

type call struct{ from, outer int }

// maxPoints bounds the work on a grammar that is ambiguous.
const maxPoints = 32

// settled follows returns until p is at a state that does something.
func (e *Engine) settled(p point) point {
	for e.states[p.state].op == opReturn {
		e.work++
		if p.calls > 0 {
			c := e.calls[p.calls-1]
			p.state, p.calls = e.states[c.from].next, c.outer
		} else {
			p.state, p.depth = e.states[e.frames[p.depth].From].next, p.depth-1
		}
	}
	return p
}

// onward returns the point after the state of p, whether that matched or not.
func (e *Engine) onward(p point) point {
	p.state = e.states[p.state].next
	return e.settled(p)
}

// passable calls yield with p and with each point after it that can be reached without a token.
func (e *Engine) passable(p point) func(yield func(point, *state) bool) {
	return func(yield func(point, *state) bool) {
		for p = e.settled(p); ; p = e.onward(p) {
			if s := &e.states[p.state]; !yield(p, s) || !s.skippable {
				return
			}
		}
	}
}

// allows reports whether a token of this kind can come at p.
func (e *Engine) allows(p point, kind int) bool {
	if e.terminals[kind].nonassoc {
		e.calls = e.calls[:0]
		e.points[0] = e.consume(e.points[0][:0], p, kind)
		return len(e.points[0]) > 0
	}
	word, bit := kind/64, uint64(1)<<(kind%64)
	for at, depth := p.state, p.depth; ; depth-- {
		ahead := &e.ahead[at]
		if ahead.tokens[word]&bit != 0 {
			return true
		}
		if !ahead.returns {
			e.work += p.depth - depth
			return false
		}
		at = int(e.ahead[e.frames[depth].From].next)
	}
}

// consume appends to out the points that the parser could be in after taking a token at p.
func (e *Engine) consume(out []point, p point, kind int) []point {
	for p, s := range e.passable(p) {
		if s.op == opForbid && s.other.has(kind) {
			break
		}
		out = e.consumeIn(out, p, kind)
	}
	return out
}

// consumeIn is consume for the state of p alone.
func (e *Engine) consumeIn(out []point, p point, kind int) []point {
	s := &e.states[p.state]
	if e.work++; !s.first.has(kind) || len(out) >= maxPoints {
		return out
	}
	switch s.op {
	case opMatch:
		if p.state = s.next; !slices.Contains(out, p) {
			out = append(out, p)
		}
	case opCall:
		e.calls = append(e.calls, call{p.state, p.calls})
		out = e.consumeUntil(out, point{s.entry, p.depth, len(e.calls)}, none, kind)
	case opChoose:
		for i := range s.branches {
			out = e.consumeBranch(out, p, &s.branches[i], kind)
		}
	}
	return out
}

func (e *Engine) consumeBranch(out []point, p point, b *branch, kind int) []point {
	if !b.first.has(kind) || b.level > 0 && b.level < e.level(p) {
		return out
	}
	join := p.state
	if s := &e.states[p.state]; !s.loop {
		join = s.next
	}
	p.state = b.entry
	return e.consumeUntil(out, p, join, kind)
}

// consumeUntil is consume for the states from p up to join or the end of the rule.
func (e *Engine) consumeUntil(out []point, p point, join, kind int) []point {
	for p.state != join {
		s := &e.states[p.state]
		if out = e.consumeIn(out, p, kind); !s.skippable {
			break
		}
		p.state = s.next
	}
	return out
}

// level returns the loosest operator that the rule of p may take.
func (e *Engine) level(p point) int {
	if p.calls > 0 {
		return e.states[e.calls[p.calls-1].from].level
	}
	return e.states[e.frames[p.depth].From].level
}

// consumeAll returns the points after taking a token at any of from, in the buffer that from is not in.
func (e *Engine) consumeAll(from []point, kind int) []point {
	e.points[0], e.points[1] = e.points[1], e.points[0]
	out := e.points[0][:0]
	for _, p := range from {
		out = e.consume(out, p, kind)
	}
	e.points[0] = out
	return out
}

// progress parses the queue on trial from its ith token, and returns the index
// of the first token that does not fit, or limit. A trial that takes the end of
// input is complete. So is one that takes a line end, lest a prompt wait.
func (e *Engine) progress(from []point, i, limit int) int {
	for ; i < limit; i++ {
		kind := e.upcoming(i).kind
		if from = e.consumeAll(from, kind); len(from) == 0 {
			return i
		}
		if kind == eof || e.terminals[kind].lineEnd {
			break
		}
	}
	return limit
}
