package rewrite

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A lowering turns one alternative into steps.
type lowering struct {
	*rewriter
	vars     map[*grammar.Slot]*plan.Var
	pinned   []*plan.Var
	words    map[string]bool // the identifiers in its inline code
	joined   []plan.Capture  // collect the terminals of the groups being lowered
	inLoop   bool
	recovers bool
	prec     check.Sides // given with PREC
}

// An alternative is a branch of a rule with what precedence needs to know of it.
type alternative struct {
	*plan.Branch
	prec check.Sides
}

// lowerRules gives its steps to each rule that the start rules call.
func (w *rewriter) lowerRules(p *plan.Parser) (rules []*plan.Rule) {
	known := map[*plan.Rule]bool{}
	note := func(n *plan.Node) {
		if n.Op == plan.Call && !known[n.Rule] {
			known[n.Rule], rules = true, append(rules, n.Rule)
		}
	}
	p.Walk(note)
	for i := 0; i < len(rules); i++ {
		w.lowerRule(rules[i], nil)
		rules[i].Walk(note)
	}
	return rules
}

// lowerRule gives r its steps. It parses the rules of its own cycle in place, and those in absorbed.
func (w *rewriter) lowerRule(r *plan.Rule, absorbed []*plan.Rule) {
	faults := &plan.Var{Name: "faults", Holds: plan.Faults}
	if members := slices.Concat(w.cycleOf[r], absorbed); members != nil {
		r.Body, r.Blocks = w.climb(r, members, faults)
	} else {
		r.Body = oneOf(w.plainBranches(r, faults))
	}
	if mentionsIn(r)[faults] > 0 {
		r.Body = slices.Insert(r.Body, 0, &plan.Node{Op: plan.Mark, Var: faults})
	}
	if locals := soleLocals(r.Source); locals != nil {
		r.Body = slices.Insert(r.Body, 0, &plan.Node{Op: plan.Code, Code: locals})
	}
}

// soleLocals returns the code before the "=" of a rule that has one production.
func soleLocals(r *grammar.Rule) *grammar.Code {
	if len(r.Productions) != 1 {
		return nil
	}
	return r.Productions[0].Locals
}

func (w *rewriter) plainBranches(r *plan.Rule, faults *plan.Var) (branches []*plan.Branch) {
	for _, a := range w.alternatives(r.Source, r.Result, faults) {
		for _, b := range w.rank(a, operands{}) {
			passDirectly(b, r.Result)
			branches = append(branches, b)
		}
	}
	return branches
}

// oneOf returns the steps that take one of the branches.
func oneOf(branches []*plan.Branch) []*plan.Node {
	branches = flatten(branches)
	switch {
	case len(branches) != 1:
		return []*plan.Node{{Op: plan.OneOf, Branches: branches}}
	case branches[0].Resolver != nil:
		return append([]*plan.Node{branches[0].Resolver}, branches[0].Body...) // reported as never asked
	}
	return branches[0].Body
}

// passDirectly captures a value that is only passed on straight into the result.
func passDirectly(b *plan.Branch, result *plan.Var) {
	last := len(b.Body) - 1
	if last < 0 || b.Body[last].Op != plan.Reduce {
		return
	}
	r := b.Body[last].Reduction
	if r.Handler.Pass != nil && r.Result == result && !r.Vars[0].Pinned && r.Vars[0].Holds == plan.Value {
		b.Body = b.Body[:last]
		rename(b.Body, map[*plan.Var]*plan.Var{r.Vars[0]: result})
	}
}

// alternatives lowers the productions of a rule, whose value goes to result.
func (w *rewriter) alternatives(r *grammar.Rule, result, faults *plan.Var) (list []alternative) {
	for _, p := range r.Productions {
		exprs := []*grammar.Expr{p.Body}
		if p.Body.Op == grammar.Choice && w.yacc {
			exprs = w.runsOf(p.Body)
		} else if p.Body.Op == grammar.Choice && (p.Handler == nil || slices.ContainsFunc(p.Body.Items, w.isCompound)) {
			exprs = p.Body.Items
		}
		for _, e := range exprs {
			l := &lowering{rewriter: w, vars: map[*grammar.Slot]*plan.Var{}, words: inlineWords(e)}
			b := l.branch(e)
			if p.Locals != nil && len(r.Productions) > 1 {
				b.Body = slices.Insert(b.Body, 0, &plan.Node{Op: plan.Code, Code: p.Locals})
			}
			if w.yacc {
				b.Body, l.prec = append(b.Body, w.endOf(r, e)), check.Sides{}
			}
			if p.Handler != nil {
				b.Body = l.withHandler(b.Body, p.Handler, result, faults)
			}
			if l.recovers {
				b.Body = append(b.Body, &plan.Node{Op: plan.Settle})
			}
			list = append(list, alternative{b, l.prec})
		}
	}
	return list
}

func (w *rewriter) isCompound(e *grammar.Expr) bool { return w.g.TerminalOf[e] == nil }

// withHandler surrounds body with what its handler needs.
func (l *lowering) withHandler(body []*plan.Node, h *grammar.Handler, result, faults *plan.Var) []*plan.Node {
	r := &plan.Reduction{Handler: h, Result: result}
	values, methods := plan.Values(h), plan.Methods(h)
	for _, v := range values {
		if v.Source == grammar.FromSlot && !slices.Contains(r.Slots, v.Slot) {
			r.Slots, r.Vars = append(r.Slots, v.Slot), append(r.Vars, l.variable(v.Slot))
		}
	}
	if len(methods) > 0 {
		r.Faults = faults
	}
	var before []*plan.Node
	spans := plan.Needs(values, grammar.FromSpan)
	if spans || plan.Needs(values, grammar.FromPos) || slices.ContainsFunc(methods, func(m *grammar.Method) bool { return m.Fails }) {
		r.Start = &plan.Var{Name: "start", Holds: plan.Pos}
		before = append(before, &plan.Node{Op: plan.Mark, Var: r.Start})
	}
	if plan.Needs(values, grammar.FromComments) {
		r.Comments = &plan.Var{Name: "comments", Holds: plan.Comments}
		before = append(before, &plan.Node{Op: plan.Mark, Var: r.Comments})
	}
	if spans {
		r.Span = &plan.Var{Name: "span", Holds: plan.Span}
		body = append(body, &plan.Node{Op: plan.Mark, Var: r.Span, From: r.Start})
	}
	return slices.Concat(before, body, []*plan.Node{{Op: plan.Reduce, Reduction: r}})
}

func (l *lowering) variable(slot *grammar.Slot) *plan.Var {
	if l.vars[slot] == nil {
		v := &plan.Var{Name: slot.Name, Type: slot.Type, Pinned: l.words[slot.Name]}
		if slot.Many {
			v.Holds = plan.Slice
		}
		l.vars[slot] = v
		if v.Pinned {
			l.pinned = append(l.pinned, v)
		}
	}
	return l.vars[slot]
}

// branch lowers e as one way through a decision.
func (l *lowering) branch(e *grammar.Expr) *plan.Branch {
	b := &plan.Branch{Body: l.guarded(l.steps(e)), Path: []plan.Alternative{{Expr: e}}}
	takeResolver(b)
	return b
}

// takeResolver moves a resolver from the start of b's body to b.
func takeResolver(b *plan.Branch) {
	if len(b.Body) > 0 && b.Body[0].IsResolver() && b.Resolver == nil {
		b.Resolver, b.Body = b.Body[0], b.Body[1:]
	}
}

// flatten replaces each branch that is only a choice by the branches of that choice.
func flatten(branches []*plan.Branch) (flat []*plan.Branch) {
	for _, b := range branches {
		if b.Resolver == nil && b.Only == nil && b.Level == 0 && !b.Tightest && len(b.Body) == 1 && b.Body[0].Op == plan.OneOf {
			flat = append(flat, b.Body[0].Branches...)
		} else {
			flat = append(flat, b)
		}
	}
	return flat
}

func (l *lowering) steps(e *grammar.Expr) []*plan.Node {
	switch c := e.Capture; {
	case c != nil && c.Element != nil:
		return append(l.plainSteps(e), &plan.Node{Op: plan.Store, From: l.variable(c.Element), Captures: []plan.Capture{l.capture(c, false)}})
	case c != nil && c.Joined && e.Expansion == nil:
		return l.join(e, c)
	}
	return l.plainSteps(e)
}

// join lowers a group whose terminals are captured as one.
func (l *lowering) join(e *grammar.Expr, c *grammar.Capture) []*plan.Node {
	outer, final := l.joined, l.capture(c, false)
	texts := &plan.Var{Name: "joined", Holds: plan.Joined}
	l.joined = append(slices.Clip(outer), plan.Capture{Var: texts, Convert: grammar.ToText, Placed: final.Fallible() || c.Convert == grammar.ToToken})
	steps := l.plainSteps(e)
	l.joined = outer
	return append(steps, &plan.Node{Op: plan.Store, From: texts, Captures: []plan.Capture{final}})
}

func (l *lowering) plainSteps(e *grammar.Expr) (steps []*plan.Node) {
	switch e.Op {
	case grammar.Sequence, grammar.Group:
		for _, item := range e.Items {
			steps = append(steps, l.steps(item)...)
		}
	case grammar.Choice:
		n := &plan.Node{Op: plan.OneOf, Source: e}
		for _, item := range e.Items {
			n.Branches = append(n.Branches, l.branch(item))
		}
		n.Branches = flatten(n.Branches)
		steps = append(steps, n)
	case grammar.Option, grammar.Loop:
		n, outer := &plan.Node{Op: plan.Option, Source: e}, l.inLoop
		if e.Op == grammar.Loop {
			n.Op, l.inLoop = plan.Repeat, true
		}
		n.Branches, l.inLoop = flatten([]*plan.Branch{l.branch(e.Items[0])}), outer
		steps = append(steps, n)
	case grammar.Symbol, grammar.Literal, grammar.Any:
		return l.reference(e)
	case grammar.Sync:
		steps = append(steps, &plan.Node{Op: plan.Sync, Source: e})
	case grammar.Action, grammar.Resolver:
		steps = append(steps, &plan.Node{Op: plan.Code, Source: e, Code: e.Code, Sees: slices.Clone(l.pinned)})
	case grammar.Prec:
		l.prec = l.g.SidesOf[e]
	}
	return steps
}

func (l *lowering) reference(e *grammar.Expr) []*plan.Node {
	if e.Expansion != nil {
		return l.steps(e.Expansion)
	}
	n, quoted := &plan.Node{Op: plan.Match, Source: e, Kind: plan.None, Weak: e.Weak, Refers: plan.SetOf(l.g.Names.Refers[e]...)}, false
	switch t, r := l.g.TerminalOf[e], l.g.RuleOf[e]; {
	case t != nil:
		n.Kind, n.Listed, quoted = t.Kind, plan.SetOf(t.Kind), t.Role == check.String
		n.Set = n.Listed.Union(l.soft[t.Kind])
		l.recovers = l.recovers || t.Role == check.Error
	case r != nil && l.joined != nil && len(r.Productions) > 0:
		return l.plainSteps(bodyOf(r)) // a rule of terminals within a group of terminals
	case r != nil:
		n.Op, n.Rule = plan.Call, l.rule(r)
		if e.Args != nil {
			n.Sees = slices.Clone(l.pinned)
		}
	default:
		n.Set = l.anyTerminal()
		n.Listed = n.Set
	}
	if c := e.Capture; c != nil && !c.Joined {
		n.Captures = append(n.Captures, l.capture(c, quoted))
	}
	for _, c := range l.joined {
		c.Unquote = quoted
		if n.Op == plan.Match {
			n.Captures = append(n.Captures, c)
		}
	}
	return []*plan.Node{n}
}

// bodyOf returns all the alternatives of r as one expression.
func bodyOf(r *grammar.Rule) *grammar.Expr {
	choice := &grammar.Expr{Op: grammar.Choice, Pos: r.Pos}
	for _, p := range r.Productions {
		choice.Items = append(choice.Items, p.Body)
	}
	if len(choice.Items) == 1 {
		return choice.Items[0]
	}
	return choice
}

func (l *lowering) capture(c *grammar.Capture, quoted bool) plan.Capture {
	quoted = quoted && c.Convert != grammar.ToToken && c.Convert != grammar.ByMethod
	return plan.Capture{Var: l.variable(c.Slot), Convert: c.Convert, Type: c.Type, Adapt: c.Adapt, Method: c.Method, Field: c.Field, Unquote: quoted}
}

// guarded puts a Guard around each element that is appended to a slice outside
// a loop. Slices that fill side by side get one together, to stay in step.
func (l *lowering) guarded(steps []*plan.Node) []*plan.Node {
	if l.inLoop {
		return steps
	}
	var out []*plan.Node
	for i := 0; i < len(steps); i++ {
		v := appendedTo(steps[i])
		if v == nil || steps[i].Op == plan.Store {
			out = append(out, steps[i])
			continue
		}
		end, seen := i+1, []*plan.Var{v}
		for j := end; j < len(steps) && (steps[j].Op == plan.Match || steps[j].Op == plan.Call); j++ {
			next := appendedTo(steps[j])
			if next == nil && len(steps[j].Captures) > 0 || slices.Contains(seen, next) {
				break
			}
			if next != nil {
				end, seen = j+1, append(seen, next)
			}
		}
		out, i = append(out, &plan.Node{Op: plan.Guard, Body: slices.Clone(steps[i:end])}), end-1
	}
	return out
}

func appendedTo(n *plan.Node) *plan.Var {
	if len(n.Captures) > 0 && n.Captures[0].Var.Holds == plan.Slice {
		return n.Captures[0].Var
	}
	return nil
}
