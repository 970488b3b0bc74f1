package rewrite

import (
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// head returns the index of the first step of w that can consume tokens, or -1
// if something before it has to run first.
func (w *way) head() int {
	at := headIndex(w.Body)
	if w.Resolver != nil || at == len(w.Body) {
		return -1
	}
	for _, n := range w.Body[:at] {
		if n.Op == plan.Code || n.Op == plan.Sync || n.Op == plan.Forbid {
			return -1
		}
	}
	return at
}

// highest returns those classes that can start with a contested token and are furthest from their terminals.
func (f *factorer) highest(classes [][]*way, contested plan.Set) (highest [][]*way) {
	most := 1
	for _, class := range classes {
		w := class[0]
		at := w.head()
		if at < 0 || !slices.ContainsFunc(class, func(w *way) bool { return w.Start().Listed.Meets(contested) }) || !f.expandable(w.Body[at]) {
			continue
		}
		if height := f.height(w.Body[at : at+1]); height > most {
			most, highest = height, [][]*way{class}
		} else if height == most {
			highest = append(highest, class)
		}
	}
	return highest
}

// height orders what is opened up, so that a rule is opened before those that it starts with.
// It is even for a call and odd for brackets, and more than that of anything the steps start with.
func (f *factorer) height(steps []*plan.Node) (height int) {
	leadingSteps(steps, func(n *plan.Node) bool {
		if n.Op != plan.Match {
			if f.heights[n.Rule] == 0 {
				f.heights[n.Rule] = f.height(f.stepsOf(n.Rule))&^1 + 2
			}
			height = max(height, f.heights[n.Rule])
		}
		return n.Start().Nullable
	})
	if len(steps) == 1 && (steps[0].Decides() || steps[0].Op == plan.Guard) {
		height++
	}
	return height
}

func (f *factorer) expandable(n *plan.Node) bool {
	if n.Op == plan.Jump {
		return !holds(n.Rule.Body, runsCode)
	}
	if n.Op != plan.Call {
		for i, b := range n.Branches {
			if b.Level > 0 || b.Resolver != nil && (i > 0 || !b.Resolver.AlwaysTrue()) {
				return false
			}
		}
		return n.Op != plan.Match
	}
	// Inline code may return from its rule, and names what its rule declares.
	return !n.Rule.Fused && n.Rule.Source.Attributes == nil && n.Bound == plan.Unbound && (n.Rule.Blocks == nil || f.unabsorbed[n.Rule] != nil) &&
		!holds(f.stepsOf(n.Rule), func(inner *plan.Node) bool {
			return runsCode(inner) || inner.Op == plan.Call && inner.Source.Args != nil
		})
}

// expand returns the ways that w stands for once its first step is opened up.
// On tokens that are not contested a call stays a call. With A = "a" | "b", and "a" contested:
//
//	A "x"   becomes   ON("b") A "x" | ON("a") ( "a" | "b" ) "x"
func (o *opening) expand(w *way, contested plan.Set) (out []*way) {
	at, start := w.head(), w.Start()
	head := w.Body[at]
	if head.Op != plan.Call && head.Op != plan.Jump {
		for _, b := range distribute(w.Branch, at) {
			b.Resolver = nil // IF(true) only breaks ties, as being first does
			if start := b.Start(); start.Nullable || !start.First.Empty() {
				out = append(out, o.fork(w, b))
			}
		}
		return out
	}
	if calm := start.First.Minus(contested); !start.Nullable && !calm.Empty() && !start.Listed.Within(contested) {
		rest := o.fork(w, w.Clone())
		rest.Only, w.Only = calm, start.First.Intersect(contested)
		out = append(out, rest)
	}
	inlined := inline(head, o.stepsOf(head.Rule))
	if w.Only != nil && !start.Nullable {
		narrow(inlined, w.Only)
	}
	o.spend(inlined)
	outer := mentions([]*plan.Node{head})
	if head.Op == plan.Jump {
		outer = mentions(head.Rule.Body)
	}
	for v := range mentions(inlined) {
		if outer[v] == 0 {
			w.own[v] = true
		}
	}
	w.Body = slices.Concat(w.Body[:at], inlined, w.Body[at+1:])
	return append(out, w)
}

// narrow drops the branches that the steps cannot start with, given their first token. So a list of keywords costs little to open up.
func narrow(steps []*plan.Node, first plan.Set) {
	at := headIndex(steps)
	if at == len(steps) || steps[at].Op != plan.OneOf {
		return
	}
	kept := slices.DeleteFunc(slices.Clone(steps[at].Branches), func(b *plan.Branch) bool { return !b.Start().Nullable && !b.Start().First.Meets(first) })
	for _, b := range kept {
		narrow(b.Body, first)
	}
	if len(kept) > 0 {
		steps[at].Branches = kept
	}
}

// fork makes a way of b, a copy of w, with variables of its own.
func (o *opening) fork(w *way, b *plan.Branch) *way {
	c, fresh := &way{Branch: b, own: maps.Clone(w.own)}, map[*plan.Var]*plan.Var{}
	for v := range mentions(b.Body) {
		if w.own[v] {
			fresh[v] = new(*v)
			c.own[fresh[v]] = true
			delete(c.own, v)
		}
	}
	rename(b.Body, fresh)
	o.spend(b.Body)
	return c
}

func (o *opening) spend(steps []*plan.Node) { plan.Walk(steps, func(*plan.Node) { o.left-- }) }

// stepsOf returns those of r as it is opened up. Blocks cannot be, so there it still calls the left corners that it has absorbed.
func (w *rewriter) stepsOf(r *plan.Rule) []*plan.Node {
	if r.Blocks != nil && w.unabsorbed[r] != nil {
		return w.unabsorbed[r]
	}
	return r.Body
}

// inline returns a copy of the steps that a Call or Jump stands for, with new variables for those that are their own.
func inline(call *plan.Node, steps []*plan.Node) []*plan.Node {
	if call.Op == plan.Jump {
		return freshLocals(steps)
	}
	body, fresh := plan.Clone(steps), map[*plan.Var]*plan.Var{}
	for v := range mentions(body) {
		fresh[v] = new(*v)
	}
	rename(body, fresh)
	startReference(body, call.Refers)
	// The call was open to every operator.
	plan.Walk(body, func(n *plan.Node) {
		disinherit(n)
		for _, b := range n.Branches {
			b.Level = 0
		}
	})
	begin, end := &plan.Var{Holds: plan.TreeMark}, &plan.Var{Holds: plan.TreeMark}
	steps = slices.Concat([]*plan.Node{{Op: plan.Mark, Var: begin}}, body,
		[]*plan.Node{{Op: plan.Mark, Var: end}, {Op: plan.Wrap, Rule: call.Rule, Var: begin, From: end}})
	if result := call.Rule.Result; len(call.Captures) > 0 {
		if fresh[result] == nil {
			fresh[result] = &plan.Var{Name: result.Name, Type: result.Type}
		}
		steps = append(steps, &plan.Node{Op: plan.Store, From: fresh[result], Captures: call.Captures})
	}
	return steps
}

// noisyRules returns the rules whose parsing runs the user's code.
func noisyRules(rules []*plan.Rule) map[*plan.Rule]bool {
	noisy, callers := map[*plan.Rule]bool{}, map[*plan.Rule][]*plan.Rule{}
	var spread func(*plan.Rule)
	spread = func(r *plan.Rule) {
		if !noisy[r] {
			noisy[r] = true
			for _, caller := range callers[r] {
				spread(caller)
			}
		}
	}
	var sources []*plan.Rule
	for _, r := range rules {
		r.Walk(func(n *plan.Node) {
			if n.Op == plan.Call {
				callers[n.Rule] = append(callers[n.Rule], r)
			}
			if len(userCalls(n)) > 0 || n.Op == plan.Code {
				sources = append(sources, r)
			}
		})
	}
	for _, r := range sources {
		spread(r)
	}
	return noisy
}

// userCalls returns the methods that n itself calls.
func userCalls(n *plan.Node) (methods []*grammar.Method) {
	if n.Op == plan.Reduce {
		return plan.Methods(n.Reduction.Handler)
	}
	for _, c := range n.Captures {
		if c.Method != nil {
			methods = append(methods, c.Method)
		}
	}
	return methods
}

// canWait reports whether the steps before w's head can run after it unnoticed.
func (f *factorer) canWait(w *way, at int) bool {
	var waiting []*grammar.Method
	for _, n := range w.Body[:at] {
		waiting = append(waiting, userCalls(n)...)
		// With yacc's meaning, it is the end of an alternative that conflicts are settled by.
		if n.Op == plan.Settle || n.Op == plan.End && f.yacc || w.Body[at].Sees != nil && n.Op != plan.Mark {
			return false
		}
	}
	if len(waiting) == 0 {
		return true
	}
	quiet := !slices.ContainsFunc(waiting, func(m *grammar.Method) bool { return plan.Needs(m.Args, grammar.FromParser) })
	plan.Walk(w.Body[at:at+1], func(n *plan.Node) { quiet = quiet && (n.Op != plan.Call || !f.noisy[n.Rule]) })
	return quiet
}
