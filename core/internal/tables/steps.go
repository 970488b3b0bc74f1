package tables

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/schema"
)

var ops = map[plan.Op]schema.Op{
	plan.Match: schema.Match, plan.Call: schema.Call, plan.OneOf: schema.OneOf, plan.Option: schema.Option,
	plan.Repeat: schema.Repeat, plan.Sync: schema.Sync, plan.Forbid: schema.Forbid, plan.Mark: schema.SpanEnd, plan.Jump: schema.Jump,
	plan.End: schema.Reduce,
}

// stateful returns the steps that the runtime knows of, looking through guards.
func stateful(steps []*plan.Node) (out []*plan.Node) {
	for _, n := range steps {
		if _, known := ops[n.Op]; known && (n.Op != plan.Mark || n.Var.Holds == plan.Span) && (n.Op != plan.End || n.Order > 0) {
			out = append(out, n)
		} else {
			out = append(out, stateful(n.Body)...)
		}
	}
	return out
}

func (d *describer) describe(steps []*plan.Node) (out []schema.Step) {
	steps = stateful(steps)
	for i, n := range steps {
		d.steps = append(d.steps, n)
		s := schema.Step{Op: ops[n.Op], Boundary: n.ListsElements(), Weak: n.Weak || n.WeakLoop()}
		if s.Weak {
			s.Follow = d.Follow[n].Kinds()
		}
		switch n.Op {
		case plan.Match:
			s.Kinds, s.Any, s.Captured = n.Listed.Kinds(), n.Kind == plan.None, len(n.Captures) > 0
			s.Opens = !s.Any && !d.hasLexer && d.isClosedIn(n.Kind, steps[i+1:])
		case plan.Call:
			s.Rule, s.Yields = n.Rule.Source.Name, n.Bound == plan.Yielding || n.Bound == plan.Inherited
			if n.Bound == plan.Firm {
				s.Level = n.Level
			}
		case plan.Jump:
			s.Rule = n.Rule.Label
		case plan.End:
			s.Order, s.Level = n.Order, n.Level
			if n.Level > 0 && d.Grammar.Source.Levels[n.Level-1].Assoc != grammar.Right {
				s.Level++
			}
		case plan.Sync:
			s.Kinds = d.Follow[n].Kinds()
		case plan.Forbid:
			s.Kinds = n.Set.Kinds()
		case plan.OneOf, plan.Option, plan.Repeat:
			s.Catches, s.Lenient, s.Holds = d.Decisions[n].Catches, d.Decisions[n].Lenient, d.Decisions[n].Holds.Kinds()
			s.Searches = d.grammar.Yacc && slices.ContainsFunc(d.Decisions[n].Trees, func(e plan.Edge) bool {
				_, searches := e.Then.Reach()
				return searches
			})
			if n.Operators != nil {
				s.Operators = n.Operators.Source.Name
			}
		}
		for i, b := range n.Branches {
			branch := schema.Branch{Steps: d.describe(b.Body), Level: b.Level, Resolver: b.Resolver != nil}
			allowed := b.Start().First.Minus(d.Decisions[n].Barred[i])
			if barred := plan.StartOf(b.Body).First.Minus(allowed); allowed.Empty() || barred.Len() <= allowed.Len() {
				branch.Barred = barred.Kinds()
			} else {
				branch.Only = allowed.Kinds()
			}
			s.Branches = append(s.Branches, branch)
		}
		out = append(out, s)
	}
	return out
}

// isClosedIn reports whether a terminal is an opening bracket whose partner is among the steps,
// or for a keyword in a rule that they call.
func (d *describer) isClosedIn(kind int, steps []*plan.Node) (closed bool) {
	t := &d.grammar.Terminals[kind]
	if t.Closer == schema.None {
		return false
	}
	closes := func(n *plan.Node) bool { return n.Op == plan.Match && n.Kind == t.Closer }
	plan.Walk(steps, func(n *plan.Node) {
		closed = closed || closes(n) || t.Block && n.Op == plan.Call && slices.ContainsFunc(n.Rule.Body, closes)
	})
	return closed
}
