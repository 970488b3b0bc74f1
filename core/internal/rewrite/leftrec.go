package rewrite

import (
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// maxExposed bounds the alternatives that exposing left recursion may make of one rule.
const maxExposed = 1000

// removeLeftRecursion returns the body of r: its alternatives that do not
// start with r, and then a loop over what follows r in those that do.
func (w *rewriter) removeLeftRecursion(r *plan.Rule, alts []alternative, faults *plan.Var) []*plan.Node {
	begin := &plan.Var{Holds: plan.TreeMark}
	if inlined := w.inlineStructs(r, alts, faults, begin); slices.ContainsFunc(inlined, func(a alternative) bool { return leadsTo(a.Body, r) }) {
		alts = inlined
	} else {
		return w.oneOf(r, alts)
	}
	var operands, operators []alternative
	for len(alts) > 0 && len(alts) < maxExposed {
		a := alts[0]
		alts = alts[1:]
		switch at := headIndex(a.Body); {
		case !leadsTo(a.Body, r):
			operands = append(operands, a)
		case a.Body[at].Op == plan.Call:
			operators = append(operators, a)
		default:
			var exposed []alternative
			for _, b := range distribute(a.Branch, at) {
				exposed = append(exposed, alternative{b, a.level})
			}
			alts = append(exposed, alts...)
		}
	}
	if len(operands) == 0 || len(alts) > 0 {
		w.diags.Errorf(r.Source.Pos, "the left recursion of %s is too involved to turn into a loop", r.Source.Name)
		return nil
	}
	top := []*plan.Node{{Op: plan.Mark, Var: begin}}
	loop := &plan.Node{Op: plan.Repeat, Operators: r}
	for _, a := range operators {
		top = w.dropLeftOperand(r, a.Branch, top)
		for _, b := range w.rank(r, a, true) {
			if isList(r) {
				b.Body = []*plan.Node{{Op: plan.Guard, Body: b.Body}}
			}
			loop.Branches = append(loop.Branches, b)
		}
	}
	var ranked []alternative
	for _, a := range operands {
		for _, b := range w.rank(r, a, false) {
			ranked = append(ranked, alternative{Branch: b})
		}
	}
	return slices.Concat(top, w.oneOf(r, ranked), []*plan.Node{loop})
}

// isList reports whether r's left recursion builds a list, from which a broken element can be dropped.
func isList(r *plan.Rule) bool {
	if r.Result == nil {
		return true
	}
	_, ok := r.Result.Type.Underlying().(*types.Slice)
	return ok
}

func (w *rewriter) oneOf(r *plan.Rule, alts []alternative) []*plan.Node {
	n := &plan.Node{Op: plan.OneOf}
	for _, a := range alts {
		passDirectly(a.Branch, r.Result)
		n.Branches = append(n.Branches, a.Branch)
	}
	if n.Branches = flatten(n.Branches); len(n.Branches) != 1 {
		return []*plan.Node{n}
	}
	only := n.Branches[0]
	if only.Resolver != nil {
		return append([]*plan.Node{only.Resolver}, only.Body...) // reported as never asked
	}
	return only.Body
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

// headIndex returns the index of the first step that can consume tokens, or len(steps).
func headIndex(steps []*plan.Node) int {
	if i := slices.IndexFunc(steps, (*plan.Node).Parses); i >= 0 {
		return i
	}
	return len(steps)
}

// leadsTo reports whether the steps can start with a call of r, without looking into other rules.
func leadsTo(steps []*plan.Node, r *plan.Rule) bool {
	found := false
	leadingSteps(steps, func(n *plan.Node) bool {
		found = found || n.Rule == r
		return false
	})
	return found
}

// leadingSteps calls visit with each Match and Call that can come first; visit
// reports whether that can match nothing. So does leadingSteps, of all the steps.
func leadingSteps(steps []*plan.Node, visit func(*plan.Node) bool) bool {
	for _, n := range steps {
		nullable := n.Op != plan.OneOf
		switch n.Op {
		case plan.Match, plan.Call:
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
			if c.Only = inner.Only; b.Only != nil {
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

// inlineStructs replaces each alternative that is just a tagged struct by that
// struct's own, if it starts or ends with r.
func (w *rewriter) inlineStructs(r *plan.Rule, alts []alternative, faults, begin *plan.Var) (out []alternative) {
	for _, a := range alts {
		at := headIndex(a.Body)
		if at == len(a.Body) || a.Body[at].Op != plan.Call || a.Body[at].Rule == r ||
			a.Body[at].Rule.Source.Origin != grammar.TaggedStruct || headIndex(a.Body[at+1:]) < len(a.Body[at+1:]) {
			out = append(out, a)
			continue
		}
		call := a.Body[at]
		value, end := &plan.Var{Name: "node", Type: call.Rule.Source.Type}, &plan.Var{Holds: plan.TreeMark}
		inner := w.alternatives(call.Rule.Source, value, faults)
		if !slices.ContainsFunc(inner, func(a alternative) bool { return leadsTo(a.Body, r) || len(tailCalls(a.Body, r)) > 0 }) {
			out = append(out, a)
			continue
		}
		after := []*plan.Node{
			{Op: plan.Mark, Var: end},
			{Op: plan.Wrap, Rule: call.Rule, Var: begin, From: end},
		}
		if value.Type != nil {
			after = append(after, &plan.Node{Op: plan.Store, From: value, Captures: call.Captures})
		}
		for _, in := range inner {
			in.Body = slices.Concat(in.Body, after)
			in.Body, in.Path = slices.Concat(a.Body[:at], in.Body, a.Body[at+1:]), slices.Concat(a.Path, in.Path)
			own := map[*plan.Var]*plan.Var{}
			for v := range mentions(in.Body) {
				if local := *v; v != r.Result && v != faults && v != begin {
					own[v] = &local
				}
			}
			b := in.Clone()
			rename(b.Body, own)
			out = append(out, alternative{b, max(in.level, a.level)})
		}
	}
	return out
}

// dropLeftOperand makes b start after its call of r, whose value is by then
// the rule's result. The marks before that call move to top, the rule's start.
func (w *rewriter) dropLeftOperand(r *plan.Rule, b *plan.Branch, top []*plan.Node) []*plan.Node {
	at := headIndex(b.Body)
	call, rest := b.Body[at], b.Body[at+1:]
	end := &plan.Var{Holds: plan.TreeMark}
	body := []*plan.Node{{Op: plan.Mark, Var: end}, {Op: plan.Wrap, Rule: r, Var: top[0].Var, From: end}}
	same := map[*plan.Var]*plan.Var{}
	for _, n := range b.Body[:at] {
		if n.Op != plan.Mark {
			body = append(body, n)
		} else if i := slices.IndexFunc(top, func(m *plan.Node) bool { return m.Var.Holds == n.Var.Holds }); i >= 0 {
			same[n.Var] = top[i].Var
		} else {
			top = append(top, n)
		}
	}
	if len(call.Captures) > 0 {
		body = append(body, &plan.Node{Op: plan.Store, From: r.Result, Captures: call.Captures})
	}
	body = append(body, w.passAttributes(r, call)...)
	if len(rest) > 0 && rest[0].IsResolver() && b.Resolver == nil {
		b.Resolver, rest = rest[0], rest[1:]
	}
	if b.Resolver != nil {
		b.Resolver.Sees = nil
		if len(call.Captures) > 0 && call.Captures[0].Var.Pinned {
			shown := call.Captures[0]
			operand := *shown.Var
			shown.Var = &operand
			b.Resolver.From, b.Resolver.Captures = r.Result, []plan.Capture{shown}
		}
	}
	b.Body = append(body, rest...)
	rename(b.Body, same)
	// Alternatives made from one production must not share what a round collects.
	own := map[*plan.Var]*plan.Var{}
	for v := range mentions(b.Body) {
		if local := *v; v != r.Result && v.Holds != plan.Faults && !slices.ContainsFunc(top, func(m *plan.Node) bool { return m.Var == v }) {
			own[v] = &local
		}
	}
	rename(b.Body, own)
	return top
}

// passAttributes returns the code that hands r's own results to the out arguments of its left-recursive call.
func (w *rewriter) passAttributes(r *plan.Rule, call *plan.Node) (steps []*plan.Node) {
	args, params := call.Source.Args, r.Source.Attributes
	if args == nil || params == nil || len(args.Items) != len(params.Items) {
		return nil
	}
	for i, arg := range args.Items {
		words := strings.Fields(params.Items[i].Code.Text)
		switch text := strings.TrimSpace(arg.Code.Text); {
		case len(words) == 0 || slices.Contains(words, text):
		case arg.Out:
			code := &grammar.Code{Text: arg.Code.Text + " = " + words[0], Lines: arg.Code.Lines}
			steps = append(steps, &plan.Node{Op: plan.Code, Code: code, Sees: call.Sees})
		case !w.g.Source.Classic:
			w.diags.Errorf(arg.Code.Lines[0], "a left-recursive call can only pass on the rule's own attribute %s", words[0])
		}
	}
	return steps
}

// computeStarts sets the Start of every rule, and reports the left recursion that is left.
func (w *rewriter) computeStarts() {
	done := map[*plan.Rule]bool{}
	var path []*plan.Node
	active := map[*plan.Rule]int{}
	var visit func(*plan.Rule)
	visit = func(r *plan.Rule) {
		active[r] = len(path)
		leadingSteps(r.Body, func(n *plan.Node) bool {
			if n.Op == plan.Match {
				return false
			}
			path = append(path, n)
			if from, ok := active[n.Rule]; ok {
				w.reportCycle(path[from:])
			} else if !done[n.Rule] {
				visit(n.Rule)
			}
			path = path[:len(path)-1]
			return n.Rule.Start.Nullable
		})
		delete(active, r)
		r.Start, done[r] = plan.StartOf(r.Body), true
	}
	for _, r := range w.order {
		if !done[r] {
			visit(r)
		}
	}
}

func (w *rewriter) reportCycle(calls []*plan.Node) {
	first := calls[len(calls)-1].Rule.Source.Name
	names := []string{first}
	for _, call := range calls {
		names = append(names, call.Rule.Source.Name)
	}
	d := w.diags.Errorf(calls[0].Source.Pos, "left recursion that cannot be made a loop: %s", strings.Join(names, " -> "))
	if len(calls) == 1 {
		d.Notef(grammar.Pos{}, "what comes before %s here can match nothing; only an alternative that plainly starts with its own rule becomes a loop", first)
		return
	}
	for i, call := range calls {
		d.Notef(call.Source.Pos, "%s can start with %s", names[i], names[i+1])
	}
	d.Notef(grammar.Pos{}, "make those alternatives of %s itself: direct left recursion works", first)
}
