package rewrite

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// headIndex returns the index of the first step that can consume tokens, or len(steps).
func headIndex(steps []*plan.Node) int {
	if i := slices.IndexFunc(steps, (*plan.Node).Parses); i >= 0 {
		return i
	}
	return len(steps)
}

// leadingCalls returns the calls that the steps can start with, without looking into other rules.
func leadingCalls(steps []*plan.Node) (calls []*plan.Node) {
	leadingSteps(steps, func(n *plan.Node) bool {
		if n.Op == plan.Call {
			calls = append(calls, n)
		}
		return false
	})
	return calls
}

// tailCalls returns the calls after which the steps can end, without looking into other rules.
func tailCalls(steps []*plan.Node) (calls []*plan.Node) {
	for _, n := range slices.Backward(steps) {
		if n.Op == plan.Call {
			calls = append(calls, n)
		}
		calls = append(calls, tailCalls(n.Body)...)
		for _, b := range n.Branches {
			calls = append(calls, tailCalls(b.Body)...)
		}
		if !isOptional(n) {
			break
		}
	}
	return calls
}

// isOptional reports whether n plainly can match nothing.
func isOptional(n *plan.Node) bool {
	return leadingSteps([]*plan.Node{n}, func(*plan.Node) bool { return false })
}

// soleCall returns the call that is all that the steps parse, or nil.
func soleCall(steps []*plan.Node) *plan.Node {
	at := headIndex(steps)
	if at == len(steps) || steps[at].Op != plan.Call || parses(steps[at+1:]) {
		return nil
	}
	return steps[at]
}

func parses(steps []*plan.Node) bool { return headIndex(steps) < len(steps) }

// afterLastParsing returns the index after the last step that can consume tokens.
func afterLastParsing(steps []*plan.Node) int {
	at := len(steps)
	for at > 0 && !steps[at-1].Parses() {
		at--
	}
	return at
}

// holds reports whether one of the steps, or a step within one, passes a test.
func holds(steps []*plan.Node, test func(*plan.Node) bool) (found bool) {
	plan.Walk(steps, func(n *plan.Node) { found = found || test(n) })
	return found
}

// leadingSteps calls visit with each Match, Call and Jump that can come first; visit
// reports whether that can match nothing. So does leadingSteps, of all the steps.
func leadingSteps(steps []*plan.Node, visit func(*plan.Node) bool) bool {
	for _, n := range steps {
		nullable := n.Op != plan.OneOf
		switch n.Op {
		case plan.Match, plan.Call, plan.Jump:
			nullable = visit(n)
		case plan.Guard:
			nullable = leadingSteps(n.Body, visit)
		}
		for _, b := range n.Branches {
			nullable = leadingSteps(b.Body, visit) || nullable
		}
		if !nullable {
			return false
		}
	}
	return true
}

// distribute returns b once for each way through its compound step at.
//
//	[ a ] b   becomes   a b | b
//	{ a } b   becomes   a { a } b | b
func distribute(b *plan.Branch, at int) (out []*plan.Branch) {
	n, outer := b.Body[at], b.Path
	if n.Op == plan.OneOf && n.Source == nil {
		// Until it is decided, a shared prefix goes by its first alternative.
		outer = without(outer, n.Branches[0].Path)
	}
	with := func(steps []*plan.Node, path ...plan.Alternative) *plan.Branch {
		c := *b
		c.Body, c.Path = slices.Concat(b.Body[:at], steps, b.Body[at+1:]), slices.Concat(outer, without(path, outer))
		out = append(out, c.Clone())
		return out[len(out)-1]
	}
	if n.Op == plan.Guard {
		with(n.Body)
		return out
	}
	for _, inner := range n.Branches {
		steps := inner.Body
		if n.Op == plan.Repeat {
			steps = slices.Concat(freshLocals(inner.Body), []*plan.Node{n})
		}
		c := with(steps, inner.Path...)
		if inner.Resolver != nil && c.Resolver == nil {
			c.Resolver = inner.Resolver
		}
		if inner.Only != nil {
			c.Only = inner.Only
			if b.Only != nil {
				c.Only = append(plan.Set{}, inner.Only.Intersect(b.Only)...)
			}
		}
	}
	if n.Op != plan.OneOf {
		with(nil, plan.Alternative{Expr: n.Source, Skipped: true})
	}
	return out
}

func without(path, unwanted []plan.Alternative) []plan.Alternative {
	return slices.DeleteFunc(slices.Clone(path), func(a plan.Alternative) bool { return slices.Contains(unwanted, a) })
}
