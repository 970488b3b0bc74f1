package rewrite

import (
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// maxAbsorbed bounds the alternatives that one rule may copy from others.
const maxAbsorbed = 400

// absorbCorners lets a rule parse the left recursion that it starts with in place,
// where a call would have to search to the end of that recursion.
//
//	Place = Ref "[" "]" .           Place = ident goto afterRef .
//	Ref = ident | Ref "[" "]" .     afterRef: ( "[" "]" goto afterRef | "[" "]" ) .
//
// Factoring then shares the brackets, and the token after them decides.
func (w *rewriter) absorbCorners(rules []*plan.Rule) {
	absorbed := map[*plan.Rule][]*plan.Rule{}
	for _, cycle := range w.cycles {
		a := &approach{rewriter: w, cycle: cycle, known: map[*plan.Rule]*entrance{}}
		for _, r := range rules {
			if a.needsAbsorbing(r) {
				absorbed[r] = slices.Concat(absorbed[r], a.between(r))
			}
		}
	}
	changed := false
	for _, r := range rules {
		members := slices.DeleteFunc(absorbed[r], func(m *plan.Rule) bool { return m == r || slices.Contains(w.cycleOf[r], m) })
		if len(members) > 0 && !w.Apart[r.Source] && w.canAbsorb(slices.Concat(members, w.cycleOf[r], []*plan.Rule{r})) {
			if r.Blocks == nil {
				w.unabsorbed[r] = r.Body
			}
			w.lowerRule(r, members)
			r.Absorbs, changed = true, true
		}
	}
	if changed {
		w.computeStarts(rules)
	}
}

// canAbsorb reports whether the rules mean the same in one function.
func (w *rewriter) canAbsorb(rules []*plan.Rule) bool {
	dependsOnNeighbours := func(n *plan.Node) bool {
		return isAny(n) || n.Op == plan.Sync || n.Weak || n.Op == plan.Match && w.g.Terminals[n.Kind].Role == check.Error
	}
	size := 0
	for _, r := range rules {
		for _, a := range w.written[r] {
			exposed, ok := expose(a, rules)
			if !ok || a.Resolver != nil || holds(a.Body, dependsOnNeighbours) || holds(a.Body, runsCode) {
				return false
			}
			if slices.ContainsFunc(exposed, func(b alternative) bool { return b.Resolver != nil }) {
				return false
			}
			size += len(exposed)
		}
	}
	return size <= maxAbsorbed && w.obstacleTo(rules) == nil
}

// An approach finds how rules lead to one cycle by their left corners.
type approach struct {
	*rewriter
	cycle []*plan.Rule
	known map[*plan.Rule]*entrance
}

// An entrance is how a rule gets to the cycle.
type entrance struct {
	members  map[*plan.Rule]bool // those that are called from outside it
	overlaps bool                // such a call is followed by what could also continue it
	itself   bool                // and that call is the rule's own
	routes   int                 // its corners that lead there
}

func (a *approach) entranceOf(r *plan.Rule) *entrance {
	if a.known[r] != nil {
		return a.known[r]
	}
	e, group := &entrance{members: map[*plan.Rule]bool{}}, a.groupOf(r)
	for _, member := range group {
		a.known[member] = e
	}
	if slices.Contains(a.cycle, r) {
		return e
	}
	var corners []*plan.Rule
	for _, member := range group {
		for _, corner := range a.startsIn[member] {
			if slices.Contains(group, corner) || slices.Contains(corners, corner) {
				continue
			}
			corners = append(corners, corner)
			inner := a.entranceOf(corner)
			maps.Copy(e.members, inner.members)
			e.overlaps = e.overlaps || inner.overlaps
			if slices.Contains(a.cycle, corner) {
				e.members[corner] = true
				e.itself = e.itself || slices.ContainsFunc(group, func(caller *plan.Rule) bool { return a.overlaps(caller, corner) })
			}
			if len(inner.members) > 0 || slices.Contains(a.cycle, corner) {
				e.routes++
			}
		}
	}
	e.overlaps = e.overlaps || e.itself
	return e
}

func (a *approach) groupOf(r *plan.Rule) []*plan.Rule {
	if a.cycleOf[r] != nil {
		return a.cycleOf[r]
	}
	return []*plan.Rule{r}
}

func (a *approach) needsAbsorbing(r *plan.Rule) bool {
	e := a.entranceOf(r)
	// An operand inside the cycle would take for itself what only the caller can finish.
	if e.overlaps && a.hasOperands() {
		return false
	}
	return e.itself || e.routes > 1 && (e.overlaps || len(e.members) > 1)
}

// hasOperands reports whether an alternative of the cycle ends in one of its rules.
func (a *approach) hasOperands() bool {
	return slices.ContainsFunc(a.cycle, func(r *plan.Rule) bool {
		return slices.ContainsFunc(a.written[r], func(alt alternative) bool {
			return soleCall(alt.Body) == nil && slices.ContainsFunc(tailCalls(alt.Body), func(call *plan.Node) bool { return slices.Contains(a.cycle, call.Rule) })
		})
	})
}

// overlaps reports whether caller goes on after a member as the cycle can, for more tokens than lookahead sees.
func (a *approach) overlaps(caller, member *plan.Rule) bool {
	var operators []*plan.Branch
	for _, r := range a.cycle {
		operators = append(operators, a.sequels(r, a.cycle)...)
	}
	return slices.ContainsFunc(a.sequels(caller, []*plan.Rule{member}), func(own *plan.Branch) bool {
		return slices.ContainsFunc(operators, func(operator *plan.Branch) bool {
			return own.Start().First.Meets(operator.Start().First) && !a.Oracle([][]*plan.Branch{{operator}, {own}})
		})
	})
}

// between returns the rules on the ways from r to the cycle, and the cycle.
func (a *approach) between(r *plan.Rule) []*plan.Rule {
	found := []*plan.Rule{r}
	for i := 0; i < len(found); i++ {
		for _, corner := range a.startsIn[found[i]] {
			leads := slices.Contains(a.cycle, corner) || len(a.entranceOf(corner).members) > 0
			if leads && !slices.Contains(found, corner) {
				found = append(found, corner)
			}
		}
	}
	return found
}
