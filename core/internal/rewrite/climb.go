package rewrite

import (
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A climber plans a left-recursive rule from the bottom up. The parser first
// takes an alternative that starts with none of the rules in question. Then it
// has one of them, and goes on with an alternative that starts with that one.
//
//	Path = ident | Path "." ident .
//
// becomes ident { "." ident }. Where the parser can have several rules, each gets a block:
//
//	Stat = Var "=" ident | Call .    Stat = ident goto afterVar .
//	Var  = ident | Head "." ident .  afterVar: ( goto afterHead | "=" ident ) .
//	Head = Var | Call .              afterHead: ( "." ident goto afterVar | "(" ")" goto afterCall ) .
//	Call = Head "(" ")" .            afterCall: ( goto afterHead | ) .
type climber struct {
	*rewriter
	goal    *rung
	members []*plan.Rule
	rungs   []*rung
	seeds   []*move // the alternatives that start with no member
	faults  *plan.Var
	top     []*plan.Node // the marks at the start, which is that of every left corner; the tree's is first
	refers  plan.Set     // of the left operands
}

// A rung is a rule that the parser has, complete, and may go on from.
type rung struct {
	rule  *plan.Rule
	value *plan.Var
	moves []*move
	block *plan.Rule
}

// A move is an alternative without its left corner.
type move struct {
	*plan.Branch
	to *rung
}

// climb returns the steps and blocks of r, in which the members are parsed in place.
func (w *rewriter) climb(r *plan.Rule, members []*plan.Rule, faults *plan.Var) (body []*plan.Node, blocks []*plan.Rule) {
	c := &climber{rewriter: w, members: slices.Clone(members), faults: faults, goal: &rung{rule: r, value: r.Result}}
	c.top = []*plan.Node{{Op: plan.Mark, Var: &plan.Var{Holds: plan.TreeMark}}}
	c.add(c.goal, check.Sides{})
	if len(c.seeds) == 0 {
		return nil, nil // it derives no sentence, which is reported
	}
	for _, seed := range c.seeds {
		startReference(seed.Body, c.refers)
	}
	for _, k := range slices.Clone(c.rungs[1:]) {
		c.bypass(k)
	}
	if !w.yacc {
		c.guardLists()
	}
	if len(c.rungs) > 1 {
		return c.withBlocks()
	}
	body = slices.Concat(c.top, oneOf(c.branches(c.seeds)))
	if len(c.goal.moves) > 0 {
		body = append(body, &plan.Node{Op: plan.Repeat, Operators: r, Branches: c.branches(c.goal.moves)})
	}
	return body, nil
}

// add files the alternatives of a rung, and of those that they start with, in the
// order in which a descent would try them. Those without a PREC have the given one.
func (c *climber) add(k *rung, prec check.Sides) {
	c.rungs = append(c.rungs, k)
	for _, written := range c.alternatives(k.rule.Source, k.value, c.faults) {
		if locals := soleLocals(k.rule.Source); locals != nil && k != c.goal {
			written.Body = slices.Insert(written.Body, 0, &plan.Node{Op: plan.Code, Code: locals})
		}
		written.prec = check.Sides{Left: max(written.prec.Left, prec.Left), Right: max(written.prec.Right, prec.Right)}
		c.admitPrefixRule(written)
		exposed, ok := expose(written, c.members)
		if !ok {
			c.diags.Errorf(k.rule.Source.Pos, "the left recursion of %s cannot be parsed: it can start in more than %d ways", k.rule.Source.Name, maxExposed)
		}
		for _, a := range exposed {
			if corner := cornerOf(a.Branch, c.members); corner != nil {
				c.addMove(c.rungOf(corner, a), a, k)
				continue
			}
			for _, b := range c.rank(a, c.operandsOf(a, nil, k.rule)) {
				passDirectly(b, k.value)
				c.seeds = append(c.seeds, &move{b, k})
			}
		}
	}
}

// admitPrefixRule makes a member of a rule that is all of an alternative and
// ends in a member, if it is a struct of a union or has its PREC from there.
func (c *climber) admitPrefixRule(a alternative) {
	call := soleCall(a.Body)
	if call == nil || c.cycleOf[call.Rule] != nil || call.Rule.Source.Origin != grammar.TaggedStruct && a.prec.Right == 0 {
		return
	}
	endsInMember := slices.ContainsFunc(c.written[call.Rule], func(inner alternative) bool {
		return slices.ContainsFunc(tailCalls(inner.Body), func(tail *plan.Node) bool { return slices.Contains(c.members, tail.Rule) })
	})
	if endsInMember && !holds(a.Body[:headIndex(a.Body)], runsCode) && a.Resolver == nil && c.obstacleTo([]*plan.Rule{call.Rule}) == nil {
		c.members = append(c.members, call.Rule)
	}
}

// rungOf returns the rung of a rule with which the alternative a starts.
func (c *climber) rungOf(r *plan.Rule, a alternative) *rung {
	if at := slices.IndexFunc(c.rungs, func(k *rung) bool { return k.rule == r }); at >= 0 {
		return c.rungs[at]
	}
	k := &rung{rule: r}
	if r.Result != nil {
		k.value = &plan.Var{Name: r.Source.Name, Type: r.Result.Type}
	}
	var prec check.Sides
	if soleCall(a.Body) != nil && !slices.Contains(c.startsIn[r], r) {
		prec = a.prec
	}
	c.add(k, prec)
	return k
}

func (c *climber) addMove(from *rung, a alternative, to *rung) {
	c.dropLeftOperand(a.Branch, from, to)
	for _, b := range c.rank(a, c.operandsOf(a, from.rule, to.rule)) {
		if !slices.Contains(c.cycleOf[c.goal.rule], from.rule) {
			b.Level = 0 // the level with which the goal is called is not meant for it
		}
		from.moves = append(from.moves, &move{b, to})
	}
}

// operandsOf finds the operands of an alternative of r, which has lost its left one if it had any.
func (c *climber) operandsOf(a alternative, left, r *plan.Rule) operands {
	o := operands{left: left}
	for _, call := range tailCalls(a.Body) {
		if c.cycleOf[call.Rule] != nil && c.standsFor(call.Rule, r) {
			o.right = append(o.right, call)
			o.unsure = o.unsure || !c.isHub(call.Rule)
		}
	}
	return o
}

// standsFor reports whether outer is the member inner, or can be just that.
func (c *climber) standsFor(outer, inner *plan.Rule) bool {
	return outer == inner || slices.Contains(c.members, outer) && slices.ContainsFunc(c.written[outer], func(a alternative) bool {
		call := soleCall(a.Body)
		return call != nil && c.standsFor(call.Rule, inner)
	})
}

// dropLeftOperand makes b start after its first call, whose value is that of a rung. The marks before that call move to the top.
func (c *climber) dropLeftOperand(b *plan.Branch, from, to *rung) {
	at := headIndex(b.Body)
	call, rest := b.Body[at], b.Body[at+1:]
	c.refers = c.refers.Union(call.Refers)
	end := &plan.Var{Holds: plan.TreeMark}
	body := []*plan.Node{{Op: plan.Mark, Var: end}, {Op: plan.Wrap, Rule: from.rule, Var: c.top[0].Var, From: end}}
	same := map[*plan.Var]*plan.Var{}
	for _, n := range b.Body[:at] {
		if n.Op != plan.Mark {
			body = append(body, n)
		} else if i := slices.IndexFunc(c.top, func(m *plan.Node) bool { return m.Var.Holds == n.Var.Holds }); i >= 0 {
			same[n.Var] = c.top[i].Var
		} else {
			c.top = append(c.top, n)
		}
	}
	if len(call.Captures) > 0 {
		body = append(body, &plan.Node{Op: plan.Store, From: from.value, Captures: call.Captures})
	}
	body = append(body, c.passAttributes(from.rule, call)...)
	if len(rest) > 0 && rest[0].IsResolver() && b.Resolver == nil {
		b.Resolver, rest = rest[0], rest[1:]
	}
	if b.Resolver != nil {
		b.Resolver.Sees = nil
		if len(call.Captures) > 0 && call.Captures[0].Var.Pinned {
			shown := call.Captures[0]
			operand := *shown.Var
			shown.Var = &operand
			b.Resolver.From, b.Resolver.Captures = from.value, []plan.Capture{shown}
		}
	}
	b.Body = append(body, rest...)
	rename(b.Body, same)
	// Alternatives made from one production must not share what a round collects.
	c.separate(b.Body, from.value, to.value)
}

// separate gives the steps variables of their own, but for those of the whole rule and those to keep.
func (c *climber) separate(steps []*plan.Node, keep ...*plan.Var) {
	own := map[*plan.Var]*plan.Var{}
	for v := range mentions(steps) {
		if v != c.faults && !slices.Contains(keep, v) && !slices.ContainsFunc(c.top, func(m *plan.Node) bool { return m.Var == v }) {
			own[v] = new(*v)
		}
	}
	rename(steps, own)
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

// bypass removes a rung from which there is only one way on, by adding that to each way there.
//
//	afterExpr: [ "(" ")" goto afterCall ] .   becomes   afterExpr: [ "(" ")" goto afterExpr ] .
//	afterCall: goto afterExpr .
func (c *climber) bypass(k *rung) {
	if len(k.moves) != 1 || k.moves[0].to == k || k.moves[0].Resolver != nil {
		return
	}
	next := k.moves[0]
	arrivals := slices.DeleteFunc(c.allMoves(), func(m *move) bool { return m.to != k })
	// Inline code on both sides could declare one name twice.
	clashes := holds(next.Body, runsCode) && slices.ContainsFunc(arrivals, func(m *move) bool { return holds(m.Body, runsCode) })
	if parses(next.Body) && len(arrivals) > 1 || clashes {
		return
	}
	for _, m := range arrivals {
		onward := plan.Clone(next.Body)
		c.separate(onward, k.value, next.to.value)
		m.Body, m.Path, m.to = slices.Concat(m.Body, onward), slices.Concat(next.Path, m.Path), next.to
		if k.value != nil {
			rename(m.Body, map[*plan.Var]*plan.Var{k.value: new(*k.value)})
		}
	}
	c.rungs = slices.DeleteFunc(c.rungs, func(other *rung) bool { return other == k })
}

func (c *climber) allMoves() []*move {
	moves := slices.Clone(c.seeds)
	for _, k := range c.rungs {
		moves = append(moves, k.moves...)
	}
	return moves
}

// guardLists lets recovery drop a broken round where left recursion builds a list.
func (c *climber) guardLists() {
	for _, k := range c.rungs {
		for _, m := range k.moves {
			if m.to == k && isList(k.rule) {
				m.Body = []*plan.Node{{Op: plan.Guard, Body: m.Body}}
			}
		}
	}
}

func isList(r *plan.Rule) bool {
	if r.Result == nil {
		return true
	}
	_, ok := r.Result.Type.Underlying().(*types.Slice)
	return ok
}

func (c *climber) withBlocks() (body []*plan.Node, blocks []*plan.Rule) {
	for _, k := range c.rungs {
		if len(k.moves) > 0 {
			k.block = &plan.Rule{Source: k.rule.Source, Label: "after" + k.rule.Source.Name}
			blocks = append(blocks, k.block)
		}
	}
	for _, k := range c.rungs {
		if k.block == nil {
			continue
		}
		// As a loop goes round, the parser stays with the rules of a cycle if it can.
		leaves := func(m *move) bool { return !slices.Contains(c.cycleOf[k.rule], m.to.rule) }
		staying := slices.DeleteFunc(slices.Clone(k.moves), leaves)
		leaving := slices.DeleteFunc(slices.Clone(k.moves), func(m *move) bool { return !leaves(m) })
		n := &plan.Node{Op: plan.OneOf, Operators: k.rule, Branches: c.branches(append(staying, leaving...))}
		if k == c.goal {
			n.Op = plan.Option
		}
		k.block.Body = []*plan.Node{n}
	}
	return slices.Concat(c.top, oneOf(c.branches(c.seeds))), blocks
}

// branches returns those of the moves, each with a jump if its rung has a block.
func (c *climber) branches(moves []*move) (branches []*plan.Branch) {
	for _, m := range moves {
		if m.to.block != nil {
			m.Body = append(slices.Clip(m.Body), &plan.Node{Op: plan.Jump, Source: m.Path[0].Expr, Rule: m.to.block})
		}
		branches = append(branches, m.Branch)
	}
	return branches
}

// forwardInsistence splits the tokens of an IF(true) in a block off the branches that only lead there.
//
//	afterCall: ( goto afterHead | ) .     gains   IF(true) ON("(") goto afterHead
//	afterHead: IF(true) "(" ")" … .
func forwardInsistence(r *plan.Rule) {
	var insisted func(steps []*plan.Node) (on plan.Set, resolver *plan.Node)
	insisted = func(steps []*plan.Node) (on plan.Set, resolver *plan.Node) {
		at := headIndex(steps)
		if at == len(steps) || steps[at].Op != plan.Jump {
			return nil, nil
		}
		for _, b := range steps[at].Rule.Body[0].Branches {
			if b.Resolver != nil && b.Resolver.AlwaysTrue() {
				on, resolver = on.Union(b.Start().First), b.Resolver
			} else if further, found := insisted(b.Body); found != nil && b.Resolver == nil {
				on, resolver = on.Union(further), found
			}
		}
		return on, resolver
	}
	for _, block := range r.Blocks {
		n := block.Body[0]
		for _, b := range slices.Clone(n.Branches) {
			on, resolver := insisted(b.Body)
			if resolver != nil && b.Resolver == nil && (len(n.Branches) > 1 || n.Op == plan.Option) {
				first := b.Clone()
				first.Body, first.Only = freshLocals(first.Body), on
				first.Resolver = &plan.Node{Op: plan.Code, Source: resolver.Source, Code: resolver.Code}
				n.Branches = append(n.Branches, first)
				if others := b.Start().First.Minus(on); !others.Empty() {
					b.Only = others
				}
			}
		}
	}
}
