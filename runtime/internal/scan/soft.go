package scan

import "github.com/cocotag/cocotag/runtime/internal/tables"

// A Context knows what can come at the place that is being scanned.
type Context interface {
	Has(kind int) bool
}

// rivals are the terminals that can come at some place, and start with the character there.
type rivals struct {
	all, soft tables.Set
}

// has reports whether a terminal competes. Without rivals, all do.
func (r *rivals) has(kind int) bool { return r == nil || r.all.Has(kind) }

// wanted returns those that are worth reading on for: the soft classes, until one has matched.
func (r *rivals) wanted(matched bool) tables.Set {
	if matched {
		return r.all
	}
	return r.soft
}

func (r *rivals) digest(matched bool) (sum uint64) {
	if r == nil {
		return 0
	}
	for _, word := range r.all {
		sum = (sum ^ word ^ sum>>29) * 0x9E3779B97F4A7C15
	}
	if matched {
		return ^sum
	}
	return sum
}

// softRun runs the automaton with soft classes at Offset. It reports false if none of those that can come starts here.
func (s *Scanner) softRun() (r run, tried bool) {
	start := s.Modes[s.Registers.Mode].Soft
	if start == none {
		return r, false
	}
	first, _ := s.step(start, s.Offset)
	if first == none {
		return r, false
	}
	among, candidates := &s.rivals, s.Automaton[first].Leads
	clear(among.all)
	clear(among.soft)
	for kind := range s.Contextual.All() {
		if candidates.Has(kind) && s.Context.Has(kind) {
			among.soft.Add(kind)
			tried = true
		}
	}
	if !tried {
		return r, false
	}
	for kind := range candidates.All() {
		if among.soft.Has(kind) || !s.Contextual.Has(kind) && (s.Terminals[kind].Pragma || s.Context.Has(kind)) {
			among.all.Add(kind)
		}
	}
	return s.run(start, s.Offset, among, &s.softDeadEnds), true
}

// hopedFor returns a soft class that the last softRun could still have matched when it stopped, or none.
func (s *Scanner) hopedFor(r *run) int {
	for kind := range s.rivals.soft.All() {
		if !r.hopeless && s.Automaton[r.state].Leads.Has(kind) {
			return kind
		}
	}
	return none
}
