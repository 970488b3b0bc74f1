package rewrite

import (
	"go/scanner"
	"go/token"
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
	level    int // given with PREC
}

// An alternative is a branch of a rule with what precedence needs to know of it.
type alternative struct {
	*plan.Branch
	level int
}

func (w *rewriter) lowerRule(r *plan.Rule) {
	if r.Source.Type != nil {
		r.Result = &plan.Var{Name: "value", Type: r.Source.Type}
	}
	faults := &plan.Var{Name: "faults", Holds: plan.Faults}
	var prologue []*plan.Node
	if ps := r.Source.Productions; len(ps) == 1 && ps[0].Locals != nil {
		prologue = append(prologue, &plan.Node{Op: plan.Code, Code: ps[0].Locals})
	}
	body := w.removeLeftRecursion(r, w.alternatives(r.Source, r.Result, faults), faults)
	if mentions(body)[faults] > 0 {
		prologue = append(prologue, &plan.Node{Op: plan.Mark, Var: faults})
	}
	r.Body = append(prologue, body...)
}

// alternatives lowers the productions of a rule, whose value goes to result.
func (w *rewriter) alternatives(r *grammar.Rule, result, faults *plan.Var) (list []alternative) {
	for _, p := range r.Productions {
		exprs := []*grammar.Expr{p.Body}
		if p.Body.Op == grammar.Choice && (p.Handler == nil || slices.ContainsFunc(p.Body.Items, w.isCompound)) {
			exprs = p.Body.Items
		}
		for _, e := range exprs {
			l := &lowering{rewriter: w, vars: map[*grammar.Slot]*plan.Var{}, words: inlineWords(e)}
			b := l.branch(e)
			if p.Locals != nil && len(r.Productions) > 1 {
				b.Body = slices.Insert(b.Body, 0, &plan.Node{Op: plan.Code, Code: p.Locals})
			}
			if p.Handler != nil {
				b.Body = l.withHandler(b.Body, p.Handler, result, faults)
			}
			if l.recovers {
				b.Body = append(b.Body, &plan.Node{Op: plan.Settle})
			}
			list = append(list, alternative{b, l.level})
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
		if l.vars[slot] = v; v.Pinned {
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
		l.level = l.g.LevelOf[e]
	}
	return steps
}

func (l *lowering) reference(e *grammar.Expr) []*plan.Node {
	if e.Expansion != nil {
		return l.steps(e.Expansion)
	}
	n, quoted := &plan.Node{Op: plan.Match, Source: e, Kind: plan.None, Weak: e.Weak}, false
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
		if c.Unquote = quoted; n.Op == plan.Match {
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
	return plan.Capture{Var: l.variable(c.Slot), Convert: c.Convert, Type: c.Type, Adapt: c.Adapt, Method: c.Method, Unquote: quoted}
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

// inlineWords returns the identifiers in the inline code and arguments of e.
func inlineWords(e *grammar.Expr) map[string]bool {
	words := map[string]bool{}
	e.Walk(func(e *grammar.Expr) bool {
		code := e.Code
		if e.Args != nil {
			code = e.Args.Code
		}
		if code == nil {
			return true
		}
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(code.Text)), []byte(code.Text), nil, 0)
		for _, tok, text := s.Scan(); tok != token.EOF; _, tok, text = s.Scan() {
			if tok == token.IDENT {
				words[text] = true
			}
		}
		return true
	})
	return words
}
