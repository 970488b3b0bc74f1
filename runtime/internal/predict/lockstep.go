package predict

import (
	"math/bits"
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A Lockstep is a [Search] for a grammar with yacc's meaning. A step is to take a token or to end
// an alternative, and all readings take the same steps. Where they would part, it picks a step as
// yacc does, and drops the other readings. It reads no token that it does not need.
type Lockstep struct {
	*stack.Stack
	calls   []sharedCall
	callers []walkerLink
	visits  []visit // by state
	visited []walkerLink
	trails
	recollection

	moment      int32 // counts the steps
	token, kind int   // the number and kind of the token in hand
	current     []walker
	takers      []walker // after the token
	enders      []walker // at a Reduce

	spent, covered int // as in a Search
}

// A walker is a reading.
type walker struct {
	state, frame int32 // as in a thread
	trail        int32 // its choices within the call or frame
	ways         ways  // in a real frame
}

func (w walker) at(state int) walker { return walker{int32(state), w.frame, w.trail, w.ways} }

// ways has a bit for each way through the decision, the lowest for the first.
type ways uint64

// A sharedCall is one that all readings share which make it at one moment.
type sharedCall struct {
	callers  int32
	ways     ways // of those, once that is known
	askedAt  int  // the last token for which canTake has asked them, plus 1
	takes    bool // what they said
	followed bool // by remember
}

type walkerLink struct {
	walker
	next int32
}

// A visit is what has been at a state at one moment.
type visit struct{ moment, walkers, call int32 }

// NewLockstep returns one on the rules in progress.
func NewLockstep(frames *stack.Stack) *Lockstep {
	return &Lockstep{Stack: frames, visits: make([]visit, len(frames.States))}
}

// Reset readies l for another parse.
func (l *Lockstep) Reset() { l.spent, l.covered, l.known = 0, 0, nil }

// Choose is that of a Search.
func (l *Lockstep) Choose(p stack.Point, _ int, tokens Numbered, most int) Verdict {
	first := tokens.Number()
	if first > l.covered {
		l.known = nil
	}
	if branch, ok := l.known[fork{p.State, first}]; ok && branch != none {
		return Verdict{Way: branch, FailsAt: none}
	}
	kind := tokens.KindAt(0)
	l.token, l.kind = first, kind
	if most > shortSearch {
		if verdict, ok := l.recall(p, tokens); ok {
			return verdict
		}
	}
	l.depth, l.asked = p.Depth, l.asked[:0]
	verdict := l.search(p, tokens, most)
	if l.token-first <= shortSearch && !verdict.TooFar && !verdict.TooHard {
		l.keep(p.State, kind, verdict)
	}
	return verdict
}

func (l *Lockstep) search(p stack.Point, tokens Numbered, most int) Verdict {
	first := l.token
	var room [4]int
	branches := l.start(p, room[:0])
	if len(branches) == 0 {
		return Verdict{Way: none, FailsAt: 0}
	}
	alive, failsAt := ways(1)<<len(branches)-1, none
	for settled := len(branches) == 1; !settled; {
		took, stuck := l.step()
		if stuck {
			failsAt = l.token - first
			break
		}
		if alive, settled = l.survivors(); settled || !took {
			continue
		}
		switch l.token, l.covered = l.token+1, max(l.covered, l.token+1); {
		case l.kind == tables.EOF:
			settled = true
		case l.token-first >= most:
			return Verdict{Way: none, FailsAt: none, TooFar: true}
		case l.spent > initialWork+l.covered*max(tokenWork, len(l.States)):
			return Verdict{Way: none, FailsAt: none, TooHard: true}
		default:
			l.kind = tokens.KindAt(l.token - first)
			l.note(nextToken, p, l.kind)
		}
	}
	if l.token-first > shortSearch && len(l.choices) > 0 {
		l.remember(alive&-alive, failsAt != none)
	}
	return Verdict{Way: branches[bits.TrailingZeros64(uint64(alive))], FailsAt: failsAt}
}

// start puts a walker on each way through the decision at p that fits the token, and adds its branch to the list.
func (l *Lockstep) start(p stack.Point, branches []int) []int {
	l.calls, l.callers, l.current, l.choices = l.calls[:0], l.callers[:0], l.current[:0], l.choices[:0]
	s := &l.States[p.State]
	l.eachWay(s, func(branch, state int) {
		asked := branch < len(s.Branches) && s.Branches[branch].Resolver // it has had its turn
		if !asked && len(branches) < 64 && l.allows(stack.Point{State: state, Depth: p.Depth}) {
			l.current, branches = append(l.current, walker{int32(state), ^int32(p.Depth), none, 1 << len(branches)}), append(branches, branch)
		}
	})
	return branches
}

// eachWay calls visit with the branches of a choice that may fit the token, and with passing it by.
func (l *Lockstep) eachWay(s *tables.State, visit func(branch, state int)) {
	if s.Skippable && !s.Loop {
		for i := range s.Branches {
			if b := &s.Branches[i]; b.Skippable || b.First.Has(l.kind) {
				visit(i, b.Entry)
			}
		}
	} else {
		for _, i := range s.Candidates(l.kind) {
			if b := &s.Branches[i]; b.First.Has(l.kind) {
				visit(int(i), b.Entry)
			}
		}
	}
	if s.Optional {
		visit(len(s.Branches), s.Next)
	}
}

// survivors returns the ways that have readings, and whether that is just one.
func (l *Lockstep) survivors() (alive ways, settled bool) {
	for _, w := range l.current {
		alive |= l.waysOf(w)
	}
	return alive, alive&(alive-1) == 0
}

func (l *Lockstep) waysOf(w walker) ways {
	if w.frame < 0 {
		return w.ways
	}
	c := &l.calls[w.frame]
	if c.ways == 0 {
		for i := c.callers; i != none; i = l.callers[i].next {
			c.ways |= l.waysOf(l.callers[i].walker)
		}
	}
	return c.ways
}

// step takes the readings one step on, and reports whether that was to take the token. If none can go on, it leaves them.
func (l *Lockstep) step() (took, stuck bool) {
	if l.moment++; l.moment < 0 {
		clear(l.visits)
		l.moment = 1
	}
	l.visited, l.takers, l.enders = l.visited[:0], l.takers[:0], l.enders[:0]
	for _, w := range l.current {
		l.walk(w)
	}
	l.enders = slices.DeleteFunc(l.enders, func(w walker) bool { return !l.canTake(w) })
	level, order := l.Terminals[l.kind].Level, 0
	for _, w := range l.enders {
		s := &l.States[w.state]
		if beatsToken := len(l.takers) == 0 || level > 0 && s.Level > level; beatsToken && (order == 0 || s.Order < order) {
			order = s.Order
		}
	}
	switch {
	case order == 0 && len(l.takers) == 0:
		return false, true
	case order == 0:
		l.current, l.takers = l.takers, l.current
		return true, false
	}
	l.current = l.current[:0]
	for _, w := range l.enders {
		if s := &l.States[w.state]; s.Order == order {
			l.current = append(l.current, w.at(s.Next))
		}
	}
	return false, false
}

// canTake reports whether the rules let w take the token, whatever it has to end first.
func (l *Lockstep) canTake(w walker) bool {
	l.spent++
	switch ahead := &l.Ahead[w.state]; {
	case w.frame < 0:
		return l.allows(stack.Point{State: int(w.state), Depth: int(^w.frame)})
	case ahead.Tokens.Has(l.kind) || !ahead.Returns:
		return ahead.Tokens.Has(l.kind)
	}
	c := &l.calls[w.frame]
	if c.askedAt != l.token+1 {
		c.askedAt, c.takes = l.token+1, false
		for i := c.callers; i != none && !c.takes; i = l.callers[i].next {
			c.takes = l.canTake(l.callers[i].walker)
		}
	}
	return c.takes
}

// walk follows w to each step that it can take.
func (l *Lockstep) walk(w walker) {
	l.spent++
	s, ahead := &l.States[w.state], &l.Ahead[w.state]
	if !ahead.Returns && !ahead.Tokens.Has(l.kind) || !l.isNew(w) {
		return
	}
	switch s.Op {
	case tables.Match:
		l.takers = append(l.takers, w.at(s.Next))
	case tables.Reduce:
		l.enders = append(l.enders, w)
	case tables.Call:
		l.enter(int32(s.Entry), w.at(s.Next))
	case tables.Return:
		l.leave(w)
	case tables.Choose:
		l.eachWay(s, func(branch, state int) {
			chosen := w.at(state)
			if s.Searches {
				chosen.trail = l.add(choice{fork: fork{int(w.state), l.token}, branch: branch, before: w.trail, within: none})
			}
			l.walk(chosen)
		})
	default:
		l.walk(w.at(s.Next))
	}
}

func (l *Lockstep) visitAt(state int32) *visit {
	v := &l.visits[state]
	if v.moment != l.moment {
		*v = visit{l.moment, none, none}
	}
	return v
}

// isNew reports whether no reading has been where w is. One that has can do all that w can.
func (l *Lockstep) isNew(w walker) bool {
	v := l.visitAt(w.state)
	for i := v.walkers; i != none; i = l.visited[i].next {
		if l.spent++; l.visited[i].frame == w.frame {
			return false
		}
	}
	l.visited = append(l.visited, walkerLink{w, v.walkers})
	v.walkers = int32(len(l.visited) - 1)
	return true
}

// enter makes a call. None returns at the moment at which it begins, since it must end an alternative first.
func (l *Lockstep) enter(entry int32, caller walker) {
	v := l.visitAt(entry)
	isFirst := v.call == none
	if isFirst {
		v.call, l.calls = int32(len(l.calls)), append(l.calls, sharedCall{callers: none})
	}
	l.callers = append(l.callers, walkerLink{caller, l.calls[v.call].callers})
	if l.calls[v.call].callers = int32(len(l.callers) - 1); isFirst {
		l.walk(walker{state: entry, frame: v.call, trail: none})
	}
}

func (l *Lockstep) leave(w walker) {
	if w.frame < 0 {
		state := l.Resumed(int(^w.frame)).State
		l.note(resumed, stack.Point{Depth: int(^w.frame)}, state)
		l.walk(walker{int32(state), w.frame + 1, w.trail, w.ways})
		return
	}
	for i := l.calls[w.frame].callers; i != none; i = l.callers[i].next {
		caller := l.callers[i].walker
		if w.trail != none {
			caller.trail = l.add(choice{branch: none, before: caller.trail, within: w.trail})
		}
		l.walk(caller)
	}
}
