package emit

import (
	"fmt"
	"maps"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// A decider writes one OneOf, Option or Repeat.
type decider struct {
	*function
	*plan.Node
	*plan.Decision
	label   string
	subject string       // the variable that it switches on, if it needs one
	chosen  map[int]bool // the branches that a resolver or lookahead can name

	filledByAll map[*plan.Var]bool // of the branches written so far
}

func (f *function) decision(n *plan.Node) []jen.Code {
	d := &decider{function: f, Node: n, Decision: f.Decisions[n], label: fmt.Sprint("decide", f.States[n].ID), chosen: map[int]bool{}}
	if n.Op == plan.Repeat {
		d.label = fmt.Sprint("loop", f.States[n].ID)
	}
	if arm := d.onlyArm(); arm != nil {
		return f.step(arm)
	}
	if n.ListsElements() || n.Op == plan.Repeat {
		f.loops++
		defer func() { f.loops-- }()
	}
	var save, caught []jen.Code
	if d.Catches {
		save, caught = d.catch()
		f.catching++
		defer func() { f.catching-- }()
	}
	body := d.byPunctuation()
	if n.Catching {
		body = []jen.Code{jen.Block(d.branch(0)...)}
	} else if body == nil {
		body = d.byKind()
	}
	if n.Op == plan.OneOf && d.filledByAll != nil {
		f.filled = d.filledByAll
	}
	body = append(body, caught...)
	if n.Op == plan.Repeat {
		return []jen.Code{jen.Id(d.label).Op(":").Line().For().Block(slices.Concat(save, body)...)}
	}
	return slices.Concat(save, []jen.Code{jen.Id(d.label).Op(":")}, body)
}

// again makes the decision once more.
func (d *decider) again() jen.Code {
	if d.Op == plan.Repeat {
		return jen.Continue()
	}
	return jen.Goto().Id(d.label)
}

// leave returns the statements that take no branch.
func (d *decider) leave() []jen.Code {
	if d.Op == plan.Repeat {
		return []jen.Code{jen.Break().Id(d.label)}
	}
	return nil
}

func (d *decider) retry() jen.Code {
	method := "Retry"
	if d.Operators != nil && d.Op != plan.OneOf {
		method = "Recheck" // operands and operators end at the same token, one after another
	}
	return jen.If(d.engine(method, d.Node)).Block(d.again())
}

// catch returns the statements before and after a decision that is made again when an error unwinds to it.
func (d *decider) catch() (save, caught []jen.Code) {
	save, restore := d.snapshot([]*plan.Node{d.Node}, true)
	if d.breaks {
		faults := d.names.fresh("faults")
		save, restore = append(save, jen.Id(faults).Op(":=").Add(d.self("Faults"))), append(restore, d.self("Mend").Call(jen.Id(faults)))
	}
	return save, []jen.Code{jen.If(d.engine("Caught", d.Node)).Block(append(restore, d.again())...)}
}

// byPunctuation writes a loop that starts with one byte, so that a round
// usually starts without scanning. It returns nil for any other decision.
func (d *decider) byPunctuation() []jen.Code {
	if d.Op != plan.Repeat || len(d.Branches) != 1 || d.Operators != nil || d.Asks != nil || d.Trees != nil || len(d.Branches[0].Body) == 0 {
		return nil
	}
	first := d.Branches[0].Body[0]
	c, ok := d.soleByte(first.Set)
	ok = ok && first.Op == plan.Match && first.Kind != plan.None && len(first.Captures) == 0
	// A made-up token that breaks its round must be consumed within that round.
	if !ok || !d.Cases[0].Equal(first.Set) || d.switchesTwice() || d.breaks && d.Valuable.Has(first.Kind) {
		return nil
	}
	d.takenAlready[first] = true
	cases := []jen.Code{caseOf(d.kindList(first.Set), d.self("take").Call())}
	if leave := d.Cases[1]; !leave.Empty() {
		cases = append(cases, caseOf(d.kindList(leave), d.leave()...))
	}
	cases = append(cases, jen.Default().Block(append([]jen.Code{d.retry()}, d.leave()...)...))
	var otherwise []jen.Code
	if closer, ok := d.soleByte(d.Cases[1]); ok {
		otherwise = append(otherwise, jen.If(d.inModesOf(closer, d.Cases[1].Kinds()[0], d.primitive("atByte").Call(char(closer)))).Block(d.leave()...))
	}
	test := jen.If(jen.Op("!").Add(d.takeByte(c, first))).Block(append(otherwise, jen.Switch(d.self("peek").Call()).Block(cases...))...)
	return append([]jen.Code{test}, d.branch(0)...)
}

func (d *decider) byKind() []jen.Code {
	before, kind := d.selector()
	var cases, tests, byDefault []jen.Code
	for i, set := range d.Cases {
		var labels []jen.Code
		if set.Len() <= maxLabels {
			labels = d.kindList(set)
		} else {
			d.chosen[i], tests = true, append(tests, jen.If(d.isIn(jen.Id(d.subject), set)).Block(d.switchAgain(i)...))
		}
		if d.chosen[i] {
			labels = append(labels, d.pseudoKind(i))
		}
		if slices.ContainsFunc(d.Branches[:min(i, len(d.Branches))], func(b *plan.Branch) bool { return d.sameArm(b, i) }) {
			continue
		}
		for j := i + 1; j < len(d.Branches); j++ {
			if d.sameArm(d.Branches[i], j) {
				labels = append(labels, d.kindList(d.Cases[j])...)
			}
		}
		switch {
		case i != d.Default && labels != nil:
			cases = append(cases, caseOf(labels, d.branch(i)...))
		case i != d.Default:
			// Nothing selects it, but what its inline code uses must stay used.
			cases = append(cases, caseOf([]jen.Code{d.pseudoKind(i)}, d.branch(i)...))
		case labels == nil:
			byDefault = d.branch(i)
		case i == len(d.Branches):
			cases, byDefault = append(cases, caseOf(labels, d.leave()...)), d.leave()
		default:
			byDefault = []jen.Code{jen.Fallthrough().Line().Add(caseOf(labels, d.branch(i)...))}
		}
	}
	cases = append(cases, jen.Default().Block(slices.Concat(tests, []jen.Code{d.retry()}, byDefault)...))
	return append(before, jen.Switch(kind).Block(cases...))
}

// sameArm reports whether b and the ith branch each take one token and do the same with it.
func (d *decider) sameArm(b *plan.Branch, i int) bool {
	if i >= len(d.Branches) || d.Trees != nil || d.Cases[i].Len() > maxLabels || d.eager || d.Operators != nil {
		return false
	}
	other := d.Branches[i]
	return len(b.Body) == 1 && len(other.Body) == 1 && b.Body[0].Set.Len() <= maxLabels && d.isPlainTake(b.Body[0]) && d.isPlainTake(other.Body[0]) &&
		slices.Equal(b.Body[0].Captures, other.Body[0].Captures)
}

// onlyArm returns the one step that the decision comes to, if its token has been tested and all its branches do the same.
func (d *decider) onlyArm() *plan.Node {
	if d.Op != plan.OneOf || !d.Tested[d.Node] || d.Catching {
		return nil
	}
	for i := range d.Branches {
		if !d.sameArm(d.Branches[0], i) {
			return nil
		}
	}
	return d.Branches[0].Body[0]
}

func (e *emitter) pseudoKind(branch int) *jen.Statement {
	return jen.Id(e.branchBase).Op("+").Lit(branch)
}

// selector returns what the decision switches on, and the statements that work it out.
func (d *decider) selector() (before []jen.Code, kind jen.Code) {
	next := d.self("peek").Call()
	if d.Trees != nil {
		next = d.lookahead()
	}
	if d.Asks == nil && !d.switchesTwice() {
		return nil, next
	}
	d.subject = d.names.fresh("kind")
	before = []jen.Code{jen.Id(d.subject).Op(":=").Add(next)}
	if d.Asks != nil {
		before = d.questions(next)
	}
	if d.switchesTwice() {
		d.chosen[d.Default] = d.chosen[d.Default] || d.refusesToBranch()
		before = append(before, jen.Id(d.label+"Again").Op(":"))
	}
	return before, jen.Id(d.subject)
}

// questions returns the statements that ask the resolvers, and then go by next.
func (d *decider) questions(next jen.Code) []jen.Code {
	name, chain := d.subject, jen.Null()
	for i, ask := range d.Asks {
		d.chosen[ask.Branch] = true
		if i > 0 {
			chain.Else()
		}
		chain.If(d.isIn(jen.Id(name), ask.On).Op("&&").Add(d.question(d.Branches[ask.Branch].Resolver))).
			Block(jen.Id(name).Op("=").Add(d.pseudoKind(ask.Branch)))
	}
	// A resolver may have moved on, so the next token is looked at anew.
	chain.Else().Block(jen.Id(name).Op("=").Add(next))
	return []jen.Code{jen.Id(name).Op(":=").Add(d.self("peek")).Call(), chain}
}

// question returns the condition of a resolver.
func (d *decider) question(resolver *plan.Node) jen.Code {
	condition := d.inline.expression(resolver.Code)
	if resolver.From == nil {
		return jen.Parens(condition)
	}
	operand := resolver.Captures[0]
	body := append(d.declare(operand.Var), d.capture(operand, source{value: d.variable(resolver.From)})...)
	return jen.Func().Params().Bool().Block(append(body, jen.Return(condition))...).Call()
}

func (d *decider) testsLevel(b *plan.Branch) bool {
	return b.Level > 0 && d.rule.Ranked && d.Default != plan.None
}

// refusesToBranch reports whether refusing an operator leads to another branch.
func (d *decider) refusesToBranch() bool {
	return d.Op == plan.OneOf && slices.ContainsFunc(d.Branches, d.testsLevel)
}

// switchesTwice reports whether one case may lead on to another.
func (d *decider) switchesTwice() bool {
	return d.refusesToBranch() || slices.ContainsFunc(d.Cases, func(set plan.Set) bool { return set.Len() > maxLabels })
}

func (d *decider) switchAgain(branch int) []jen.Code {
	return []jen.Code{jen.Id(d.subject).Op("=").Add(d.pseudoKind(branch)), jen.Goto().Id(d.label + "Again")}
}

// refusal leaves an operator that binds too loosely for the rule in progress.
func (d *decider) refusal(b *plan.Branch) jen.Code {
	var leave []jen.Code
	if b.Start().First.Meets(d.nonAssoc) {
		leave = append(leave, d.retry())
	}
	switch d.Op {
	case plan.Repeat:
		leave = append(leave, d.leave()...)
	case plan.Option:
		leave = append(leave, jen.Break())
	default:
		leave = append(leave, d.switchAgain(d.Default)...)
	}
	looser := jen.Id(d.level).Op(">").Lit(b.Level)
	if d.rule.Yields {
		looser.Op("&&").Add(d.self("Yields")).Call(d.state(d.Node), jen.Id(d.depth), jen.Lit(d.Default))
	}
	return jen.If(looser).Block(leave...)
}

func (d *decider) branch(i int) (list []jen.Code) {
	if i == len(d.Branches) {
		return d.leave()
	}
	b := d.Branches[i]
	if d.testsLevel(b) {
		list = append(list, d.refusal(b))
	}
	list = append(list, d.tellResolved(b)...)
	before := d.filled
	d.filled = maps.Clone(before)
	if d.Op == plan.Repeat && d.Operators == nil && !d.Unguarded {
		list = append(list, d.outlined(b, d.guard)...)
	} else {
		list = append(list, d.outlined(b, d.block)...)
	}
	if d.Op == plan.Repeat && b.Start().Nullable {
		// A resolver may make the round match nothing, again and again.
		at, consumed := d.names.fresh("consumed"), d.self("Consumed").Call()
		list = slices.Concat([]jen.Code{jen.Id(at).Op(":=").Add(consumed)}, list, []jen.Code{jen.If(jen.Id(at).Op("==").Add(consumed)).Block(d.leave()...)})
	}
	if d.filledByAll == nil {
		d.filledByAll = d.filled
	}
	maps.DeleteFunc(d.filledByAll, func(v *plan.Var, _ bool) bool { return !d.filled[v] })
	d.filled = before
	return list
}
