package predict

import (
	"cmp"

	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// Often all the ways wait for one call, in which there is one thread. While that
// has no choice, it goes on as a plain parser would, with a stack of its own. Its
// calls enter the chart only if they are still open when a choice comes.

// A descent is a call that the only thread has made.
type descent struct {
	call  *tables.State
	token int32
}

// alone takes the only thread over a token, if there is just one way to do that. It reports whether it did.
func (s *Search) alone(token int32, kind int) bool {
	if len(s.taken) != 1 || s.taken[0].frame < 0 || s.following == none || s.places[token].calls != none || s.places[token].waiting != none {
		return false
	}
	t := &s.taken[0]
	for ahead := &s.Ahead[t.state]; !ahead.Tokens.Has(kind); ahead = &s.Ahead[t.state] {
		last := len(s.descents) - 1
		if last < 0 || !ahead.Returns {
			return false
		}
		t.state, s.descents = int32(sequelOf(s.descents[last].call)), s.descents[:last]
	}
	depth := len(s.descents)
	if next := s.descend(int(t.state), token, kind); next != none {
		t.state = int32(next)
		return true
	}
	s.descents = s.descents[:depth]
	return false
}

func sequelOf(call *tables.State) int { return cmp.Or(call.Sequel, call.Next) }

// descend returns the state after a token that the rule of a state can take there, or none if there is a choice.
func (s *Search) descend(state int, token int32, kind int) int {
	base := &s.calls[s.taken[0].frame]
	entry, level := int(base.entry), int(base.level)
	if last := len(s.descents) - 1; last >= 0 {
		entry, level = s.descents[last].call.Entry, s.descents[last].call.Level
	}
	for state != 0 {
		st := &s.States[state]
		switch {
		case !st.First.Has(kind):
			state = st.Next
		case st.Skippable && !st.Holds.Has(kind) && (s.Ahead[st.Next].Tokens.Has(kind) || s.Ahead[st.Next].Returns && s.follow[entry].Has(kind)):
			return none
		case st.Op == tables.Match:
			return st.Next
		case st.Op == tables.Call:
			if o := s.outsetOf(st.Entry, kind); o.ends && !o.second.Has(s.following) {
				return sequelOf(st)
			}
			s.descents = append(s.descents, descent{st, token})
			state, entry, level = st.Entry, st.Entry, st.Level
		default:
			state = onlyBranch(st, kind, level)
		}
	}
	return none
}

// onlyBranch returns the entry of the one branch that can take a token, or 0.
func onlyBranch(st *tables.State, kind, level int) (entry int) {
	for _, i := range st.Candidates(kind) {
		if b := &st.Branches[i]; b.First.Has(kind) {
			if entry != 0 || b.Skippable || b.Level != 0 && b.Level < level {
				return 0
			}
			entry = b.Entry
		}
	}
	return entry
}

// chartDescents enters the open calls of the only thread in the chart.
func (s *Search) chartDescents() {
	for _, d := range s.descents {
		t, frame, place := &s.taken[0], int32(len(s.calls)), &s.places[d.token]
		s.links = append(s.links, link{t.at(sequelOf(d.call)), none})
		s.calls = append(s.calls, call{
			entry: int32(d.call.Entry), level: int32(d.call.Level), token: d.token,
			callers: int32(len(s.links) - 1), sibling: place.calls, ends: none, holders: 1,
		})
		t.frame, place.calls = frame, frame
	}
	s.descents = s.descents[:0]
}
