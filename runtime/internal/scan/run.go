package scan

import (
	"slices"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/tables"
	"github.com/cocotag/cocotag/runtime/schema"
)

// A run is what an automaton has made of the text from some offset on.
type run struct {
	winner *schema.Ending // the longest match, or nil
	end    int

	delimiter *schema.Delimiter // that of the longest opener, or nil
	openerEnd int

	unclosed int  // the terminal whose UNTIL the input ends in, or none
	soft     bool // a soft class is among those, or among the shorter matches
	broken   bool // it has passed a bad byte

	state, at int  // where it stopped
	hopeless  bool // at a dead end
	body      int  // the last state on the way that loops without a match, or none
}

func (r *run) matched() bool { return r.winner != nil || r.delimiter != nil || r.unclosed != none }

// deadEnds are the states, at a sample of offsets, from which no token ends.
// They keep the time linear when the scanner backs up far again and again.
type deadEnds struct {
	known map[deadEnd]bool
	until int
}

type deadEnd struct {
	state, at int
	rivals    uint64 // a digest of the terminals that were looked for
}

// deadEndStride is the distance between the offsets at which dead ends are noted.
const deadEndStride = 16

func (d *deadEnds) note(trail []deadEnd, from int) {
	if len(trail) < 2 {
		return
	}
	if from > d.until || d.known == nil {
		d.known = map[deadEnd]bool{}
	}
	for _, end := range trail {
		d.known[end] = true
	}
	d.until = max(d.until, trail[len(trail)-1].at)
}

// step returns the state after the character at offset, or none.
func (s *Scanner) step(state, offset int) (next, size int) {
	r, size := s.runeAt(offset)
	if size == 0 || s.isBadByte(r, size) {
		return none, size
	}
	return int(s.Automaton[state].Next[s.ClassOf(r)]), size
}

// run takes an automaton as far as it can go from an offset. If among is not nil, only
// those terminals count, and it gives up once no soft class has matched or still can.
func (s *Scanner) run(start, from int, among *rivals, dead *deadEnds) run {
	r := run{unclosed: none, state: start, at: from, body: none}
	var trail []deadEnd
	// Text that is no ordinary token is passed in one piece, and so never met again.
	backsUp := dead != &s.deadEnds
	for {
		st := &s.Automaton[r.state]
		if s.visit(&r, st, among) {
			trail, backsUp = trail[:0], true
		} else if backsUp && r.at%deadEndStride < utf8.UTFMax {
			here := deadEnd{r.state, r.at, among.digest(r.soft)}
			if r.hopeless = dead.known[here]; r.hopeless {
				break
			}
			if len(trail) == 0 || trail[len(trail)-1].at/deadEndStride < r.at/deadEndStride {
				trail = append(trail, here)
			}
		}
		if st.Final || among != nil && !st.Beyond.Meets(among.wanted(r.soft)) {
			break // without reading on, so that a prompt can answer
		}
		next, size := s.step(r.state, r.at)
		if next == none {
			next = s.stumble(&r, start, size, among)
		}
		if next == none {
			break
		}
		r.state, r.at = next, r.at+size
	}
	if r.unclosed == none {
		dead.note(trail, from)
	}
	return r
}

// visit notes what ends in the state that r has come to, and reports whether anything does.
func (s *Scanner) visit(r *run, st *tables.ScanState, among *rivals) (ends bool) {
	for i := len(st.Endings) - 1; i >= 0; i-- {
		if end := &st.Endings[i]; among.has(end.Kind) {
			r.winner, r.end, r.soft, ends = end, r.at, r.soft || s.Contextual.Has(end.Kind), true
		}
	}
	for i := len(st.Opens) - 1; i >= 0; i-- {
		if d := &s.Delimiters[st.Opens[i]]; among.has(d.Kind) {
			r.delimiter, r.openerEnd, r.soft, ends = d, r.at, r.soft || s.Contextual.Has(d.Kind), true
		}
	}
	if ends && among == nil {
		r.body = none
	} else if st.Loops && !ends {
		r.body = r.state
	}
	return ends
}

// stumble deals with a character of some size that leads nowhere. It returns the state to go on in, or none.
func (s *Scanner) stumble(r *run, start, size int, among *rivals) (next int) {
	st := &s.Automaton[r.state]
	if size == 0 {
		for _, kind := range st.Within {
			// A token that is only an UNTIL has not begun just because there is text.
			if among.has(kind) && r.end < r.at && !slices.Contains(s.Automaton[start].Within, kind) {
				r.unclosed, r.soft = kind, r.soft || s.Contextual.Has(kind)
			}
		}
		return none
	}
	switch {
	case size > 1 || s.AnyBytes || s.rest(r.at)[0] < utf8.RuneSelf:
		return none
	case st.Within != nil:
		r.broken = true
		return int(st.Next[s.ClassOf(utf8.RuneError)])
	case st.WordLike && !s.Classic:
		r.broken = true // most likely by a letter in a legacy encoding: the word goes on
		return r.state
	}
	return none
}
