package predict

import (
	"container/heap"
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A Search finds the way through a decision that fits the input, however far it must look.
//
// It takes all the ways over one token after another, until one is left. Ways
// that come to the same place go on as the preferred one, so an ambiguity ends a
// search too. What it learns of a call holds whoever makes that call, and so
// serves the decisions that the parser meets on its way there: they take a known
// call in one step, and carry on one that is unfinished. That keeps nested input linear.
type Search struct {
	chart
	plain tables.Set // the terminals that shortcuts are taken on
	memory
	outsets outsets

	following int   // the kind of the token after that of the step, if it is at hand and plain; or none
	origin    int32 // the token of the decision
	ways      []way // by preference
	base      int32 // a thread's way is this plus an index of ways; lower ones are those of earlier decisions
	alive     int
	mayEnd    bool // some way is done
	current   []thread
	spent     int // of the work that searches may take
	covered   int // tokens that they have looked at
}

// A way is a branch of the decision, or passing it by.
type way struct {
	branch  int
	holders int32 // its threads, and its entries among the callers of live calls
	reach   int32 // the last token that one of them has met
	done    bool  // it has parsed a start rule, after which anything may come
}

// A Verdict is the result of a search.
type Verdict struct {
	// Way is the index of a branch, or the one after the last. If no way fits, it is the preferred
	// of those that get furthest. It is -1 if none takes the next token, or the search was given up.
	Way int
	// FailsAt is the index of the token that no way takes, where the next is 0; or -1.
	FailsAt int
	// TooFar and TooHard say why the search was given up: for its tokens, or for its work.
	TooFar, TooHard bool
}

// Numbered tokens keep their numbers from one decision to the next. After an edit they have new, higher ones.
type Numbered interface {
	Tokens
	// Number returns that of the next token.
	Number() int
	// KindAtHand is KindAt, but returns a negative number rather than wait for input.
	KindAtHand(i int) int
}

// The work that searches may take: so much, and more for each token.
const (
	initialWork = 100_000_000
	tokenWork   = 1000
)

// NewSearch returns a search on the rules in progress.
func NewSearch(frames *stack.Stack) *Search {
	s := &Search{chart: chart{Stack: frames, follow: frames.Follow()}}
	s.search = s
	for kind, t := range frames.Terminals {
		if kind != tables.EOF && t.Splits == nil && !t.NonAssoc {
			s.plain.Add(kind)
		}
	}
	return s
}

// Choose decides at p, looking at no more than most tokens. It prefers the way
// likely, if that is not -1, and then the earlier. Branches with a resolver have had their turn.
func (s *Search) Choose(p stack.Point, likely int, tokens Numbered, most int) Verdict {
	work := s.Work
	s.start(p, likely, tokens)
	verdict := s.run(tokens, most, work)
	s.chartDescents()
	s.park()
	// Recovery has a budget of its own.
	s.spent, s.Work = s.spent+s.Work-work, work
	return verdict
}

// start takes each way over the first token.
func (s *Search) start(p stack.Point, likely int, tokens Numbered) {
	s.moveTo(tokens.Number())
	s.base += int32(len(s.ways))
	s.ways, s.alive, s.mayEnd, s.taken = s.ways[:0], 0, false, s.taken[:0]
	state, kind := &s.States[p.State], tokens.KindAt(0)
	add := func(branch int) {
		if branch == len(state.Branches) || !state.Branches[branch].Resolver {
			s.ways = append(s.ways, way{branch: branch, reach: s.origin})
		}
	}
	if likely >= 0 {
		add(likely)
	}
	for i := range state.Branches {
		if b := &state.Branches[i]; i != likely && (b.Skippable || b.First.Has(kind)) {
			add(i)
		}
	}
	if state.Optional && likely != len(state.Branches) {
		add(len(state.Branches))
	}
	s.lookPast(tokens, 0, kind)
	s.open(s.origin, kind, true)
	for i, w := range s.ways {
		s.enterWay(threadAt(p, s.base+int32(i)), w.branch)
	}
	s.close(0)
}

// lookPast notes the token after the ith, which is of some kind.
func (s *Search) lookPast(tokens Numbered, i, kind int) {
	s.following = tokens.KindAtHand(i + 1)
	if !s.plain.Has(kind) || !s.plain.Has(s.following) {
		s.following = none
	}
}

func (s *Search) run(tokens Numbered, most, work int) Verdict {
	for {
		next := s.token + 1
		if len(s.taken) == 0 && s.alive > 0 {
			next = s.agenda[0]
		}
		if s.alive <= 1 || s.mayEnd || s.kind == tables.EOF {
			if verdict, ok := s.verdict(next); ok {
				return verdict
			}
		}
		switch {
		case int(next-s.origin) >= most:
			return Verdict{Way: none, FailsAt: none, TooFar: true}
		case s.spent+s.Work-work > initialWork+s.covered*max(tokenWork, len(s.States)):
			return Verdict{Way: none, FailsAt: none, TooHard: true}
		}
		i, kind := int(next-s.origin), s.following
		if kind == none || next != s.token+1 {
			kind = tokens.KindAt(i)
		}
		s.lookPast(tokens, i, kind)
		s.reserve(next)
		if s.alone(next, kind) {
			s.token = next
		} else {
			s.chartDescents()
			s.cross(next, kind)
		}
	}
}

// verdict returns the result if the tokens from next on cannot change it.
func (s *Search) verdict(next int32) (v Verdict, ok bool) {
	first := slices.IndexFunc(s.ways, func(w way) bool { return w.holders > 0 })
	if s.alive > 1 && !s.ways[first].done && s.kind != tables.EOF {
		return v, false
	}
	furthest := way{branch: none, reach: s.origin}
	for _, w := range s.ways {
		if w.holders == 0 && w.reach > furthest.reach {
			furthest = w
		}
	}
	if first < 0 {
		return Verdict{Way: furthest.branch, FailsAt: int(furthest.reach - s.origin)}, true
	}
	// A way that is known to fail further on is the better, unless this one gets beyond.
	return Verdict{Way: s.ways[first].branch, FailsAt: none}, next > furthest.reach
}

// cross takes the threads that wait for a token over it.
func (s *Search) cross(token int32, kind int) {
	s.current, s.taken = s.taken, s.current[:0]
	s.token = token
	var inside []waiter // those that go on in the middle of a split token
	if len(s.agenda) > 0 && s.agenda[0] == token {
		heap.Pop(&s.agenda)
		for i := s.places[token].waiting; i != none; i = s.waiting[i].next {
			if w := s.waiting[i]; w.rest == whole {
				s.current = append(s.current, w.thread)
			} else {
				inside = append(inside, w)
			}
		}
		s.places[token].waiting = none
	}
	s.rest = whole
	s.over(s.current, kind)
	for _, w := range inside {
		s.rest = w.rest
		s.over([]thread{w.thread}, int(w.rest))
	}
}

// over takes threads, which stand before s.rest of the token, over that. A soft operator may also count as its parts.
func (s *Search) over(threads []thread, kind int) {
	splits, rest := s.Terminals[kind].Splits, s.rest
	s.part(threads, kind, splits == nil && rest == whole)
	for _, parts := range splits {
		start := len(s.taken)
		s.rest = rest
		s.part(threads, parts[0], false)
		halfway := slices.Clone(s.taken[start:])
		s.taken, s.rest = s.taken[:start], int32(parts[1])
		s.over(halfway, parts[1])
	}
	for _, t := range threads {
		s.release(t, s.token)
	}
}

func (s *Search) part(threads []thread, kind int, shared bool) {
	start := len(s.taken)
	s.open(s.token, kind, shared)
	for _, t := range threads {
		if !s.isStale(t) {
			s.advance(t)
		}
	}
	s.close(start)
}

// open begins a step. If it is shared, it finds the calls that earlier steps made at this token, and adds to them.
func (s *Search) open(token int32, kind int, shared bool) {
	s.begin(token, kind)
	s.reserve(token)
	s.shared, s.fresh = shared, int32(len(s.calls))
	for i := s.places[token].calls; i != none && shared; i = s.calls[i].sibling {
		s.note(&s.marksAt(s.calls[i].entry).calls, thread{frame: i})
	}
}

// close ends a step, whose threads start at an index of taken.
func (s *Search) close(start int) {
	for _, t := range s.taken[start:] {
		s.hold(t)
		if t.frame == ^0 && s.States[t.state].Next == int(t.state) && s.States[t.state].First.Has(s.InvalidKind) {
			s.ways[t.way-s.base].done, s.mayEnd = true, true
		}
	}
	for i := s.fresh; i < int32(len(s.calls)); i++ {
		s.release(thread{frame: i}, s.token)
	}
}

// hold counts a thread, or an entry among the callers of a live call, for the call or way that it is in.
func (s *Search) hold(t thread) {
	if t.frame >= 0 {
		s.calls[t.frame].holders++
		return
	}
	w := &s.ways[t.way-s.base]
	w.holders++
	if w.holders == 1 {
		s.alive++
	}
}

// release undoes hold, for what has got as far as the token reach. A call that nothing holds lets go of its callers.
func (s *Search) release(t thread, reach int32) {
	for s.drop(t, reach); len(s.dead) > 0; {
		c := &s.calls[s.dead[len(s.dead)-1]]
		s.dead = s.dead[:len(s.dead)-1]
		for i := c.callers; i != none; i = s.links[i].next {
			s.drop(s.links[i].thread, c.reach)
		}
	}
}

func (s *Search) drop(t thread, reach int32) {
	switch {
	case s.isStale(t):
	case t.frame >= 0:
		c := &s.calls[t.frame]
		c.holders, c.reach = c.holders-1, max(c.reach, reach)
		if c.holders == 0 {
			s.dead = append(s.dead, t.frame)
		}
	default:
		w := &s.ways[t.way-s.base]
		w.holders, w.reach = w.holders-1, max(w.reach, reach)
		if w.holders == 0 {
			s.alive--
		}
	}
}

// The chart calls the methods below, on a nil Search if it serves a trial.

// isStale reports whether t belongs to an earlier decision, or to a call that no later one can make.
func (s *Search) isStale(t thread) bool {
	switch {
	case s == nil:
		return false
	case t.frame < 0:
		return t.way < s.base
	}
	return s.calls[t.frame].token < s.origin
}

// entered notes a new call, which the step holds until it is closed.
func (s *Search) entered(frame int32) {
	if s == nil {
		return
	}
	c := &s.calls[frame]
	c.holders = 1
	if s.shared {
		c.sibling, s.places[s.token].calls = s.places[s.token].calls, frame
	}
}

// ended notes that a call can end here.
func (s *Search) ended(frame int32) {
	if s == nil {
		return
	}
	c := &s.calls[frame]
	s.waiting = append(s.waiting, waiter{token: s.token, rest: s.rest, next: c.ends})
	c.ends = int32(len(s.waiting) - 1)
}

// linked notes a new caller of a call, which goes on wherever that is known to end.
func (s *Search) linked(frame int32, caller thread) {
	if s == nil {
		return
	}
	s.hold(caller)
	c := &s.calls[frame]
	for i := c.ends; i != none; i = s.waiting[i].next {
		s.Work++
		s.hold(caller)
		s.wait(caller, s.waiting[i].token, s.waiting[i].rest)
	}
	if c.holders == 0 {
		s.release(caller, c.reach)
	}
}

// unlinked notes that a caller has given way to a preferred one.
func (s *Search) unlinked(frame int32, caller thread) {
	if s != nil && s.calls[frame].holders > 0 {
		s.release(caller, s.token)
	}
}
