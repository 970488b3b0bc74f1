package predict

import "container/heap"

// A memory is what a search keeps for the next: by token, the calls that were
// made there and the threads that have yet to take it.
type memory struct {
	first   int // the number of the token that places starts with
	places  []place
	waiting []waiter
	agenda  agenda

	// These describe the step in progress.
	rest   int32 // the kind of what is left of a split token, or whole
	shared bool  // later searches may find its calls
	fresh  int32 // the first call that it has made
	dead   []int32

	descents []descent
}

// whole stands for a token of which no part has been taken.
const whole = -1

// A place holds the heads of two lists.
type place struct{ calls, waiting int32 }

// A waiter is an entry of a list: a thread that waits for a token, or an end of a call.
type waiter struct {
	thread
	token, rest, next int32
}

// An agenda is a heap of the tokens that threads wait for.
type agenda []int32

func (a agenda) Len() int           { return len(a) }
func (a agenda) Less(i, j int) bool { return a[i] < a[j] }
func (a agenda) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(any)          { panic("use Search.wait, which does not allocate") }

func (a *agenda) Pop() any {
	*a = (*a)[:len(*a)-1]
	return nil
}

const (
	// keptTokens is how many tokens the parser may have passed before what is known of them is dropped.
	keptTokens = 1024
	// keptEntries is the most that an array may hold to be used again.
	keptEntries = 1 << 10
)

// moveTo makes a token the origin. Once most of what is known lies behind that, it starts afresh.
func (s *Search) moveTo(number int) {
	behind := number - s.first
	if behind < 0 || behind >= len(s.places) || behind > keptTokens && behind > 2*(len(s.places)-behind) {
		s.forget()
		s.first, behind = number, 0
	}
	s.origin, s.rest = int32(behind), whole
	for len(s.agenda) > 0 && s.agenda[0] <= s.origin {
		heap.Pop(&s.agenda)
	}
}

func (s *Search) forget() {
	s.places, s.waiting, s.agenda = emptied(s.places), emptied(s.waiting), emptied(s.agenda)
	s.calls, s.links, s.ways, s.base = emptied(s.calls), emptied(s.links), s.ways[:0], 0
}

func emptied[S ~[]E, E any](s S) S {
	if cap(s) > keptEntries {
		return nil
	}
	return s[:0]
}

// Reset makes s as good as new, for another parse.
func (s *Search) Reset() {
	s.forget()
	s.spent, s.covered = 0, 0
}

// reserve makes sure that a token has its place.
func (s *Search) reserve(token int32) {
	for int(token) >= len(s.places) {
		s.places = append(s.places, place{none, none})
		s.covered++
	}
}

// wait makes a thread, which is held, wait for a token.
func (s *Search) wait(t thread, token, rest int32) {
	s.reserve(token)
	p := &s.places[token]
	if p.waiting == none {
		s.agenda = append(s.agenda, token)
		heap.Fix(&s.agenda, len(s.agenda)-1)
	}
	s.waiting = append(s.waiting, waiter{t, token, rest, p.waiting})
	p.waiting = int32(len(s.waiting) - 1)
}

// park keeps the unfinished calls of a search for the next.
func (s *Search) park() {
	for _, t := range s.taken {
		if t.frame >= 0 {
			s.wait(t, s.token+1, whole)
		}
	}
}
