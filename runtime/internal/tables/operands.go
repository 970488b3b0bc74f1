package tables

import "slices"

// narrowSequels gives each call of a right operand a sequel of its own: a copy of the
// operators after it, without those that the operand would have taken. So a trial
// reads a + b * c only as the parser does, and not also as (a + b) * c.
func (l *linker) narrowSequels() {
	type key struct {
		next, level int
		rule        string
	}
	known := map[key]int{}
	for i := range len(l.States) {
		call := l.States[i]
		if call.Op != Call || call.Level == 0 {
			continue
		}
		k := key{call.Next, call.Level, l.calls[i]}
		if known[k] == 0 {
			known[k] = l.narrowed(k.next, k.rule, k.level)
		}
		l.States[i].Sequel = known[k]
	}
}

// narrowed returns a state like the given one, at which the operators of a rule are open only below a level.
func (l *linker) narrowed(state int, rule string, level int) int {
	s := l.States[state]
	switch {
	case s.Op == Forbid:
		s.Next = l.narrowed(s.Next, rule, level)
	case s.Op == Choose && s.Operators == rule && s.HasLevels(): // a rule that is parsed in place within another has lost them
		s.Branches, s.First = slices.Clone(s.Branches), nil
		for i := range s.Branches {
			if b := &s.Branches[i]; b.Resolver || b.Level == 0 && !s.Loop || b.Level > 0 && b.Level < level {
				s.First = s.First.Union(b.First)
			} else {
				b.First = nil
			}
		}
	default:
		return state
	}
	l.States = append(l.States, s)
	return len(l.States) - 1
}
