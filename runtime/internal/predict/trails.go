package predict

import "maps"

// A long search passes decisions that the parser will come to, and that would each search again. So the
// readings of a Lockstep keep their choices, and those that all the winners agree on are remembered.

// shortSearch is how many tokens a search may take and not be worth remembering.
const shortSearch = 8

// A fork is a decision at a token.
type fork struct{ state, token int }

// A choice ends a trail. Without a branch, it stands for the trail of a call that has returned.
type choice struct {
	fork
	branch         int
	before, within int32
	followed       bool
}

type trails struct {
	choices []choice
	known   map[fork]int // the branch; none where readings differ
}

func (t *trails) add(c choice) int32 {
	t.choices = append(t.choices, c)
	return int32(len(t.choices) - 1)
}

// remember notes the choices of the readings of a way. If all are stuck, any one of them leads to the error.
func (l *Lockstep) remember(way ways, stuck bool) {
	if l.known == nil {
		l.known = map[fork]int{}
	}
	var pending []walker
	follow := func(w walker) (enough bool) {
		if l.waysOf(w)&way == 0 {
			return false
		}
		pending = append(pending, w)
		return stuck
	}
	for i := 0; i < len(l.current) && !follow(l.current[i]); i++ {
	}
	agreed := map[fork]int{}
	for ; len(pending) > 0; pending = pending[1:] {
		w := pending[0]
		l.collect(w.trail, agreed)
		if w.frame >= 0 && !l.calls[w.frame].followed {
			l.calls[w.frame].followed = true
			for i := l.calls[w.frame].callers; i != none && !follow(l.callers[i].walker); i = l.callers[i].next {
			}
		}
	}
	maps.Copy(l.known, agreed)
}

func (t *trails) collect(trail int32, agreed map[fork]int) {
	for pending := []int32{trail}; len(pending) > 0; {
		last := len(pending) - 1
		trail, pending = pending[last], pending[:last]
		if trail == none || t.choices[trail].followed {
			continue
		}
		c := &t.choices[trail]
		c.followed, pending = true, append(pending, c.before, c.within)
		if other, seen := agreed[c.fork]; seen && other != c.branch {
			agreed[c.fork] = none
		} else if c.branch != none {
			agreed[c.fork] = c.branch
		}
	}
}
