package predict

import (
	"fmt"

	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// These bound the automata that are written out as code. At any further place, the runtime scans the soft classes.
const (
	maxContexts      = 64 // that are tried
	maxContextStates = 400
)

// A contextFinder decides how the token after each step is scanned.
type contextFinder struct {
	*analysis
	soft, byHand, rivals plan.Set
	byOutlook            map[[2]string]int
	byAutomaton          map[string]int
	room                 int // for more states
}

func (a *analysis) findContexts() {
	f := &contextFinder{analysis: a, byOutlook: map[[2]string]int{}, byAutomaton: map[string]int{}, room: maxContextStates}
	for _, t := range a.Grammar.Terminals {
		if t.IsSoftClass() {
			f.soft = f.soft.Union(plan.SetOf(t.Kind))
		} else if t.ByHand != "" {
			f.byHand = f.byHand.Union(plan.SetOf(t.Kind))
		}
	}
	if f.soft.Empty() && f.byHand.Empty() {
		return
	}
	for _, st := range a.Scanner.States {
		for _, end := range st.Endings {
			f.rivals = f.rivals.Union(plan.SetOf(end.Kind))
		}
	}
	for _, d := range a.Scanner.Delimiters {
		f.rivals = f.rivals.Union(plan.SetOf(d.Kind))
	}
	a.ContextAfter = map[*plan.Node]int{}
	a.Walk(func(n *plan.Node) {
		if n.Op == plan.Match || n.Op == plan.Call {
			a.ContextAfter[n] = f.context(a.follow.Possible(n), a.follow.Certain(n))
		}
	})
}

func (f *contextFinder) context(possible, certain plan.Set) int {
	switch {
	case !possible.Meets(f.soft) && !possible.Meets(f.byHand):
		return plan.NoContext
	case possible.Meets(f.byHand) || f.Scanner.Modes[0].Soft == dfa.None:
		return plan.AnyContext
	}
	key := [2]string{possible.Intersect(f.rivals).Key(), certain.Intersect(f.rivals).Key()}
	if _, known := f.byOutlook[key]; !known {
		f.byOutlook[key] = f.narrowed(dfa.Outlook{Possible: possible.Has, Certain: certain.Has})
	}
	return f.byOutlook[key]
}

func (f *contextFinder) narrowed(at dfa.Outlook) int {
	if len(f.byOutlook) >= maxContexts {
		return plan.AnyContext
	}
	states := f.Scanner.Narrow(f.Grammar, at, 10*maxContextStates)
	key := fmt.Sprint(states)
	if context, known := f.byAutomaton[key]; known {
		return context
	}
	if states == nil || len(states) > f.room {
		return plan.AnyContext
	}
	f.byAutomaton[key] = plan.FirstContext + len(f.Contexts)
	f.Contexts, f.room = append(f.Contexts, states), f.room-len(states)
	return f.byAutomaton[key]
}
