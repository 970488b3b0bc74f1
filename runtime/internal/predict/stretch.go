package predict

import (
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A Stretch tells whether some tokens can stand together in any sentence at all, whatever comes before them.
//
// It starts in every state at once. Each rule has one call from before the first token, whose callers are all that the grammar has.
type Stretch struct {
	Trial
	Readings Readings

	anywhere Readings
	outset   Mark
	spare    [2]Readings // the memory of the last two
}

// NewStretch returns one that has taken no tokens.
func NewStretch(frames *stack.Stack) *Stretch {
	s := &Stretch{Trial: Trial{chart: chart{Stack: frames}}}
	s.calls = []call{{callers: none}} // around the start rule
	frameOf, seen := map[int]int32{}, make([]bool, len(s.States))
	for pending := []thread{{state: int32(s.Frames[1].From)}}; len(pending) > 0; {
		t := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		st := &s.States[t.state]
		if st.Op == tables.Return || seen[t.state] {
			continue
		}
		seen[t.state], pending = true, append(pending, t.at(st.Next))
		for _, b := range st.Branches {
			pending = append(pending, t.at(b.Entry))
		}
		if st.Op == tables.Match {
			s.anywhere = append(s.anywhere, t)
		}
		if st.Op != tables.Call {
			continue
		}
		frame, known := frameOf[st.Entry]
		if !known {
			frame = int32(len(s.calls))
			frameOf[st.Entry], s.calls = frame, append(s.calls, call{entry: int32(st.Entry), callers: none})
			pending = append(pending, thread{state: int32(st.Entry), frame: frame})
		}
		s.links = append(s.links, link{t.at(st.Next), s.calls[frame].callers})
		s.calls[frame].callers = int32(len(s.links) - 1)
	}
	s.outset = s.Mark()
	s.Restart()
	return s
}

// Restart forgets the tokens so far.
func (s *Stretch) Restart() {
	s.Rewind(s.outset)
	s.Readings = s.anywhere
}

// Has makes a stretch a [scan.Context].
func (s *Stretch) Has(kind int) bool { return s.Fits(s.Readings, kind) }

// Pass takes a token that may be of any of some kinds. If none fits, it reports false and stays as it was.
func (s *Stretch) Pass(kinds ...int) bool {
	next := s.spare[0][:0]
	for _, kind := range kinds {
		next = append(next, s.takeInParts(s.Readings, kind)...)
	}
	if s.taken = s.taken[:0]; len(next) > 0 {
		s.Readings, s.spare = next, [2]Readings{s.spare[1], next}
	}
	return len(next) > 0
}
