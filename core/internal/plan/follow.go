package plan

import "slices"

// A Place is where a step stands.
type Place struct {
	Rule  *Rule // nil around a start rule; in a block, the rule that has it
	After Start // what follows the step within that rule
}

// EachPlace calls visit for every step and its place, the last of a sequence first.
func (p *Parser) EachPlace(visit func(*Node, Place)) {
	var walk func([]*Node, Place)
	walk = func(steps []*Node, at Place) {
		for _, n := range slices.Backward(steps) {
			visit(n, at)
			inner, before := at, n.Start().Then(at.After)
			if n.Op == Repeat {
				inner.After = before
			}
			walk(n.Body, inner)
			for _, b := range n.Branches {
				walk(b.Body, inner)
			}
			at.After = before
		}
	}
	for _, start := range p.Starts {
		walk(start, Place{})
	}
	for _, r := range p.Rules {
		for _, part := range r.Parts() {
			walk(part.Body, Place{r, Start{Nullable: true}})
		}
	}
}

// A Follow knows what can come after each step of a parser.
type Follow struct {
	Places   map[*Node]Place
	possible map[*Rule]Set // in some call of the rule
	certain  map[*Rule]Set // wherever it is called
}

// Follow works out what can come after the steps of p.
func (p *Parser) Follow() *Follow {
	f := &Follow{Places: map[*Node]Place{}, possible: map[*Rule]Set{}, certain: map[*Rule]Set{}}
	calls, endsIn := map[*Rule][]*Node{}, map[*Rule][]*Rule{}
	var everything Set
	p.EachPlace(func(n *Node, at Place) {
		f.Places[n] = at
		if n.Op != Call {
			return
		}
		calls[n.Rule], everything = append(calls[n.Rule], n), everything.Union(at.After.First)
		if at.After.Nullable {
			endsIn[at.Rule] = append(endsIn[at.Rule], n.Rule)
		}
	})
	queued := map[*Rule]bool{}
	for _, r := range p.Rules {
		f.certain[r], queued[r] = everything, true
	}
	for queue := slices.Clone(p.Rules); len(queue) > 0; queue = queue[1:] {
		r := queue[0]
		queued[r] = false
		possible, certain := f.possible[r], f.certain[r]
		for _, call := range calls[r] {
			possible, certain = possible.Union(f.Possible(call)), certain.Intersect(f.Certain(call))
		}
		if possible.Equal(f.possible[r]) && certain.Equal(f.certain[r]) {
			continue
		}
		f.possible[r], f.certain[r] = possible, certain
		for _, callee := range endsIn[r] {
			if !queued[callee] {
				queued[callee], queue = true, append(queue, callee)
			}
		}
	}
	return f
}

// OfRule returns what can come after some call of r.
func (f *Follow) OfRule(r *Rule) Set { return f.possible[r] }

// Always returns what can come after every call of r.
func (f *Follow) Always(r *Rule) Set { return f.certain[r] }

// Possible returns what can come after n in some call of its rule.
func (f *Follow) Possible(n *Node) Set { return f.after(n, f.possible) }

// Certain returns what can come after n in every call of its rule.
func (f *Follow) Certain(n *Node) Set { return f.after(n, f.certain) }

func (f *Follow) after(n *Node, rules map[*Rule]Set) Set {
	at := f.Places[n]
	if at.After.Nullable {
		return at.After.First.Union(rules[at.Rule])
	}
	return at.After.First
}
