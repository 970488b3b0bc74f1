package rewrite

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// rotate factors the loop at steps[i] with what follows it, if both start with
// a prefix P that lookahead cannot see past:
//
//	{ P S } P R      becomes   P { S P } R
//	{ P S } [ P R ]  becomes   [ P { S P } ( R | S ) ]
func (f *factorer) rotate(steps *[]*plan.Node, i int) {
	loop, after := (*steps)[i], (*steps)[i+1:]
	if loop.Op != plan.Repeat || loop.Operators != nil || !isPlain(loop) || len(after) == 0 {
		return
	}
	round, last := loop.Branches[0], after
	optional := after[0].Op == plan.Option && isPlain(after[0])
	if optional {
		last = after[0].Branches[0].Body
	}
	last = withoutLeadingGuard(last)
	size := commonPrefix(round.Body, last)
	if size == 0 || size == len(round.Body) || f.isShort(round.Body[:size]) {
		return
	}
	prefix, separator, rest := plan.Clone(round.Body[:size]), round.Body[size:], last[size:]
	shareRefers(prefix, last)
	rotated := &plan.Node{Op: plan.Repeat, Source: loop.Source, Factored: true}
	first := []*plan.Node{{Op: plan.Guard, Body: plan.Clone(prefix)}}
	if !sameCaptures(prefix, last[:size]) || len(mentions(separator)) > 0 || !onlyAppends(prefix) {
		// What P captures has to wait for the next round, so a broken one cannot be dropped alone.
		forRound, forLast := setAsideCaptures(prefix, last[:size])
		first, rotated.Unguarded = plan.Clone(prefix), true
		separator, rest = slices.Concat(forRound, separator), slices.Concat(forLast, rest)
	}
	rotated.Branches = []*plan.Branch{{Body: slices.Concat(plan.Clone(separator), prefix), Path: round.Path}}
	if !optional {
		*steps = slices.Concat((*steps)[:i], first, []*plan.Node{rotated}, rest)
		return
	}
	option := after[0]
	end := &plan.Node{Op: plan.OneOf, Source: option.Source, Branches: []*plan.Branch{
		{Body: plan.Clone(separator), Path: round.Path},
		{Body: rest, Path: option.Branches[0].Path},
	}}
	whole := &plan.Node{Op: plan.Option, Source: loop.Source, Branches: []*plan.Branch{{Body: append(first, rotated, end), Path: round.Path}}}
	*steps = slices.Concat((*steps)[:i], []*plan.Node{whole}, after[1:])
}

// isShort reports whether lookahead always sees past the steps.
func (f *factorer) isShort(steps []*plan.Node) bool {
	endingIn := func(kind int) *plan.Branch {
		set := plan.SetOf(kind)
		return &plan.Branch{Body: append(slices.Clip(steps), &plan.Node{Op: plan.Match, Set: set, Listed: set})}
	}
	return f.Oracle(singletons([]*plan.Branch{endingIn(0), endingIn(len(f.g.Terminals) - 1)}))
}

// isPlain reports whether a loop or option has one branch, which only its first token selects.
func isPlain(n *plan.Node) bool {
	return len(n.Branches) == 1 && n.Branches[0].Resolver == nil && n.Branches[0].Only == nil && !n.Branches[0].Start().Nullable
}

func withoutLeadingGuard(steps []*plan.Node) []*plan.Node {
	if len(steps) > 0 && steps[0].Op == plan.Guard {
		return slices.Concat(steps[0].Body, steps[1:])
	}
	return steps
}

// commonPrefix counts the terminals and calls that a and b start with, up to a capture that cannot wait.
func commonPrefix(a, b []*plan.Node) (n int) {
	canWait := func(step *plan.Node) bool {
		return len(userCalls(step)) == 0 && !slices.ContainsFunc(step.Captures, func(c plan.Capture) bool {
			return c.Var.Holds == plan.Joined || c.Convert == grammar.ToError
		})
	}
	for n < min(len(a), len(b)) && (a[n].Op == plan.Match || a[n].Op == plan.Call) && sameShape(a[n], b[n]) && canWait(a[n]) && canWait(b[n]) {
		n++
	}
	return n
}

func sameCaptures(a, b []*plan.Node) bool {
	return slices.EqualFunc(a, b, func(x, y *plan.Node) bool {
		return slices.EqualFunc(x.Captures, y.Captures, func(c, d plan.Capture) bool { return c.Var == d.Var && conversionName(c) == conversionName(d) })
	})
}

func onlyAppends(steps []*plan.Node) bool {
	return !slices.ContainsFunc(steps, func(n *plan.Node) bool {
		return slices.ContainsFunc(n.Captures, func(c plan.Capture) bool { return c.Var.Holds != plan.Slice })
	})
}

// setAsideCaptures makes shared capture into temporaries. It returns the steps
// that make its own captures from those, and the steps that make those of other.
func setAsideCaptures(shared, other []*plan.Node) (own, others []*plan.Node) {
	for i, n := range shared {
		if len(n.Captures)+len(other[i].Captures) == 0 {
			continue
		}
		temporary := plan.Capture{Var: &plan.Var{Name: "tok", Holds: plan.Token}, Convert: grammar.ToToken}
		if n.Op == plan.Call {
			t := n.Rule.Result.Type
			temporary = plan.Capture{Var: &plan.Var{Name: n.Rule.Source.Name, Type: t}, Type: t}
		}
		store := func(steps []*plan.Node, captures []plan.Capture) []*plan.Node {
			if len(captures) == 0 {
				return steps
			}
			return append(steps, &plan.Node{Op: plan.Store, From: temporary.Var, Captures: slices.Clone(captures)})
		}
		own, others = store(own, n.Captures), store(others, other[i].Captures)
		n.Captures = []plan.Capture{temporary}
	}
	return own, others
}
