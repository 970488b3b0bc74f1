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

// height is even for a call and odd for brackets, and more than that of anything the steps start with.
func (f *factorer) height(steps []*plan.Node) (height int) {
	leadingSteps(steps, func(n *plan.Node) bool {
		if n.Op == plan.Call {
			if f.heights[n.Rule] == 0 {
				f.heights[n.Rule] = f.height(f.original[n.Rule])&^1 + 2
			}
			height = max(height, f.heights[n.Rule])
		}
		return n.Start().Nullable
	})
	if len(steps) == 1 && steps[0].Op != plan.Call && steps[0].Op != plan.Match {
		height++
	}
	return height
}

func (f *factorer) expandable(n *plan.Node) bool {
	if n.Op != plan.Call {
		for i, b := range n.Branches {
			if b.Level > 0 || b.Resolver != nil && (i > 0 || !b.Resolver.AlwaysTrue()) {
				return false
			}
		}
		return n.Op != plan.Match
	}
	// Inline code may return from its rule, and names what its rule declares.
	plain := n.Rule.Source.Attributes == nil && n.Tail == plan.NoTail
	plan.Walk(f.original[n.Rule], func(inner *plan.Node) {
		plain = plain && (inner.Op != plan.Code || inner.AlwaysTrue()) && (inner.Op != plan.Call || inner.Source.Args == nil)
	})
	return plain
}

// expand returns the ways that w stands for once its first step is opened up.
// On tokens that are not contested a call stays a call.
func (f *factorer) expand(w *way, contested plan.Set) (out []*way) {
	at, start := w.head(), w.Start()
	if w.Body[at].Op != plan.Call {
		for _, b := range distribute(w.Branch, at) {
			b.Resolver = nil // IF(true) only breaks ties, as being first does
			if start := b.Start(); start.Nullable || !start.First.Empty() {
				out = append(out, f.fork(w, b))
			}
		}
		return out
	}
	if calm := start.First.Minus(contested); !start.Nullable && !calm.Empty() && !start.Listed.Within(contested) {
		rest := f.fork(w, w.Clone())
		rest.Only, w.Only = calm, start.First.Intersect(contested)
		out = append(out, rest)
	}
	inlined := f.inline(w.Body[at])
	for v := range mentions(inlined) {
		if !slices.ContainsFunc(w.Body[at].Captures, func(c plan.Capture) bool { return c.Var == v }) {
			w.own[v] = true
		}
	}
	w.Body = slices.Concat(w.Body[:at], inlined, w.Body[at+1:])
	return append(out, w)
}

// fork makes a way of b, a copy of w, with variables of its own.
func (f *factorer) fork(w *way, b *plan.Branch) *way {
	c, fresh := &way{Branch: b, own: maps.Clone(w.own)}, map[*plan.Var]*plan.Var{}
	for v := range mentions(b.Body) {
		if local := *v; w.own[v] {
			fresh[v], c.own[&local] = &local, true
			delete(c.own, v)
		}
	}
	rename(b.Body, fresh)
	f.spend(b.Body)
	return c
}

func (f *factorer) spend(steps []*plan.Node) { plan.Walk(steps, func(*plan.Node) { f.each-- }) }

// inline returns the body of the rule that call calls, with new variables, and then call's captures.
func (f *factorer) inline(call *plan.Node) []*plan.Node {
	body, fresh := plan.Clone(f.original[call.Rule]), map[*plan.Var]*plan.Var{}
	for v := range mentions(body) {
		local := *v
		fresh[v] = &local
	}
	rename(body, fresh)
	f.spend(body)
	for _, n := range body {
		if n.Operators != nil {
			for _, b := range n.Branches {
				b.Level = 0 // the call was open to every operator
			}
		}
	}
	begin, end := &plan.Var{Holds: plan.TreeMark}, &plan.Var{Holds: plan.TreeMark}
	steps := slices.Concat([]*plan.Node{{Op: plan.Mark, Var: begin}}, body,
		[]*plan.Node{{Op: plan.Mark, Var: end}, {Op: plan.Wrap, Rule: call.Rule, Var: begin, From: end}})
	if result := call.Rule.Result; len(call.Captures) > 0 {
		if fresh[result] == nil {
			fresh[result] = &plan.Var{Name: result.Name, Type: result.Type}
		}
		steps = append(steps, &plan.Node{Op: plan.Store, From: fresh[result], Captures: call.Captures})
	}
	return steps
}

// findNoisyRules finds the rules whose parsing runs the user's code.
func (f *factorer) findNoisyRules() {
	f.noisy = map[*plan.Rule]bool{}
	callers := map[*plan.Rule][]*plan.Rule{}
	var spread func(*plan.Rule)
	spread = func(r *plan.Rule) {
		if !f.noisy[r] {
			f.noisy[r] = true
			for _, caller := range callers[r] {
				spread(caller)
			}
		}
	}
	var sources []*plan.Rule
	for _, r := range f.order {
		plan.Walk(r.Body, func(n *plan.Node) {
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
		if waiting = append(waiting, userCalls(n)...); n.Op == plan.Settle || w.Body[at].Sees != nil && n.Op != plan.Mark {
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
