package plan

import "slices"

// An Opening is what some steps can do first, as yacc sees it: take a token, or end an alternative.
type Opening struct {
	Shifts Set     // the tokens that they can take before any alternative ends
	Ends   []*Node // one for each alternative that can end before any token is taken
	Passes bool    // they can get to their end with neither
}

// Openings remembers those of rules and blocks.
type Openings map[*Rule]Opening

// Of returns the opening of some steps.
func (known Openings) Of(steps []*Node) Opening {
	o := Opening{Passes: true}
	for i := 0; i < len(steps) && o.Passes; i++ {
		o.Passes = false
		o = o.Or(known.ofStep(steps[i]))
	}
	return o
}

// OfBranch returns the opening of b.
func (known Openings) OfBranch(b *Branch) Opening {
	o := known.Of(b.Body)
	if b.Only != nil {
		o.Shifts = o.Shifts.Intersect(b.Only)
	}
	return o
}

func (known Openings) ofStep(n *Node) Opening {
	switch n.Op {
	case Match:
		return Opening{Shifts: n.Set}
	case End:
		return Opening{Ends: []*Node{n}}
	case Guard:
		return known.Of(n.Body)
	case Call, Jump:
		if _, ok := known[n.Rule]; !ok {
			known[n.Rule] = known.Of(n.Rule.Body)
		}
		return known[n.Rule]
	}
	o := Opening{Passes: n.Op != OneOf}
	for _, b := range n.Branches {
		o = o.Or(known.OfBranch(b))
	}
	return o
}

// Or returns the opening of a choice between two things.
func (o Opening) Or(other Opening) Opening {
	o.Shifts, o.Passes = o.Shifts.Union(other.Shifts), o.Passes || other.Passes
	for _, end := range other.Ends {
		if !slices.ContainsFunc(o.Ends, func(known *Node) bool { return known.Order == end.Order }) {
			o.Ends = append(slices.Clip(o.Ends), end)
		}
	}
	return o
}

// SoleEnd returns the End that is all that o can do, or nil. Yacc needs no token to take that step.
func (o Opening) SoleEnd() *Node {
	if len(o.Ends) != 1 || o.Passes || !o.Shifts.Empty() {
		return nil
	}
	return o.Ends[0]
}
