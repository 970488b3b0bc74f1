package predict

import "github.com/cocotag/cocotag/runtime/internal/tables"

// Most calls that a search meets are over after one token: an operand that is
// just a name goes through every rule of expressions. The token after tells so,
// and then the search makes no call at all.

// An outset is what a rule can do after its first token.
type outset struct {
	second tables.Set // take one of these
	ends   bool
}

// outsets holds those that have been needed, by the entry of the rule and the first token. They depend on the grammar alone.
type outsets [][]*outset

// passes takes the thread of a call over the token without making the call, if the next token lets it. It reports whether it did.
func (s *Search) passes(call *tables.State, caller thread) bool {
	if s == nil || s.following == none {
		return false
	}
	o := s.outsetOf(call.Entry, s.kind)
	if o.second.Has(s.following) {
		return false
	}
	// Ways join and fail just when they would with the call, so that errors do not depend on what is at hand.
	after := caller
	if !o.ends {
		after.state = int32(s.DeadEnd)
	}
	s.takeOnce(&s.marksAt(int32(call.Entry)).passed, caller, after)
	return true
}

func (s *Search) outsetOf(entry, kind int) *outset {
	if s.outsets == nil {
		s.outsets = make(outsets, len(s.States))
	}
	if s.outsets[entry] == nil {
		s.outsets[entry] = make([]*outset, len(s.Terminals))
	}
	if s.outsets[entry][kind] == nil {
		o := new(outset)
		s.addOutset(o, entry, 0, kind)
		s.outsets[entry][kind] = o
	}
	return s.outsets[entry][kind]
}

// addOutset adds to o what can happen after the states from one up to join have taken a token.
func (s *Search) addOutset(o *outset, state, join, kind int) {
	goOn := func(next int) {
		o.second, o.ends = o.second.Union(s.Ahead[next].Tokens), o.ends || s.Ahead[next].Returns
	}
	for ; state != join && state != 0; state = s.States[state].Next {
		st := &s.States[state]
		switch {
		case !st.First.Has(kind):
		case st.Op == tables.Match:
			goOn(st.Next)
		case st.Op == tables.Call:
			inner := s.outsetOf(st.Entry, kind)
			o.second = o.second.Union(inner.second)
			if inner.ends {
				goOn(st.Next)
			}
		case st.Op == tables.Choose:
			for _, i := range st.Candidates(kind) {
				if b := &st.Branches[i]; b.First.Has(kind) {
					s.addOutset(o, b.Entry, int(st.Join(int32(state))), kind)
				}
			}
		}
		if !st.Skippable || st.Holds.Has(kind) && !st.HasLevels() {
			return
		}
	}
}
