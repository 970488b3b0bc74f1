package rewrite

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// Yacc settles a conflict where one reading ends an alternative and another does not. So with its meaning every alternative
// has an End, which no pass moves past a token. Levels are then only a shortcut: what they leave open, package predict settles.

// A place is that of an alternative. The earlier of two wins.
type place struct {
	pos  grammar.Pos
	rule string
}

func (a place) compare(b place) int { return cmp.Or(a.pos.Compare(b.pos), cmp.Compare(a.rule, b.rule)) }

func placesOf(g *grammar.Grammar) (places []place) {
	for _, r := range g.Rules {
		for _, p := range r.Productions {
			alternatives := []*grammar.Expr{p.Body}
			if p.Body.Op == grammar.Choice {
				alternatives = p.Body.Items
			}
			for _, e := range alternatives {
				places = append(places, place{e.Pos, r.Name})
			}
		}
	}
	slices.SortFunc(places, place.compare)
	return places
}

// runsOf returns the alternatives of a choice. Neighbours that are one terminal each, of one level, stay together.
func (w *rewriter) runsOf(choice *grammar.Expr) (runs []*grammar.Expr) {
	for rest := choice.Items; len(rest) > 0; {
		first, count := w.g.TerminalOf[rest[0]], 1
		for ; count < len(rest) && first != nil && first.Role != check.Error; count++ {
			if t := w.g.TerminalOf[rest[count]]; t == nil || t.Level != first.Level || t.Role == check.Error {
				break
			}
		}
		run := rest[0]
		if count > 1 {
			run = &grammar.Expr{Op: grammar.Choice, Pos: run.Pos, Items: rest[:count]}
		}
		runs, rest = append(runs, run), rest[count:]
	}
	return runs
}

// endOf returns the End of an alternative of r. It has the level of its PREC, or else of its last terminal.
func (w *rewriter) endOf(r *grammar.Rule, alternative *grammar.Expr) *plan.Node {
	index, _ := slices.BinarySearchFunc(w.places, place{alternative.Pos, r.Name}, place.compare)
	end, given := &plan.Node{Op: plan.End, Source: alternative, Order: index + 1}, false
	alternative.Walk(func(e *grammar.Expr) bool {
		if t := w.g.TerminalOf[e]; t != nil && !given {
			end.Level = t.Level
		} else if e.Op == grammar.Prec {
			end.Level, given = w.g.SidesOf[e].Right, true
		}
		return true
	})
	return end
}

// endAlike reports whether all that some branches can do first is to end one empty alternative, whose method must not wait for a token.
func (f *factorer) endAlike(branches []*plan.Branch) bool {
	return f.openings.Of([]*plan.Node{{Op: plan.OneOf, Branches: branches}}).SoleEnd() != nil
}

// A sequel is what can come first after a call.
type sequel struct {
	steps *[]*plan.Node // that hold the call
	plan.Opening
}

// rankAsYacc tells each call after which an alternative with a level ends to leave the operators that yacc would not shift there.
// With "+" on level 1 and "*" on 2:
//
//	E = E "+" E | E "*" E | id .   becomes   id { @1: "+" E@2 | @2: "*" E@closed }
func (w *rewriter) rankAsYacc(p *plan.Parser) {
	openings, follow := plan.Openings{}, p.Follow()
	type ranked struct {
		sequel
		call *plan.Node
	}
	var calls []ranked
	var visit func(steps *[]*plan.Node, after plan.Opening)
	visit = func(steps *[]*plan.Node, after plan.Opening) {
		for i, n := range slices.Backward(*steps) {
			if n.Op == plan.Call && len(after.Ends) > 0 && !slices.ContainsFunc(after.Ends, func(end *plan.Node) bool { return end.Level == 0 || end.Level != after.Ends[0].Level }) {
				calls = append(calls, ranked{sequel{steps, after}, n})
			}
			before, inner := openings.Of((*steps)[i:i+1]), after
			if before.Passes {
				before.Passes = false
				before = before.Or(after)
			}
			if n.Op == plan.Repeat {
				inner = before
			}
			visit(&n.Body, inner)
			for _, b := range n.Branches {
				visit(&b.Body, inner)
			}
			after = before
		}
	}
	for _, r := range p.Rules {
		for _, part := range r.Parts() {
			visit(&part.Body, plan.Opening{Passes: true})
		}
	}
	for _, c := range calls {
		w.bound(c.call, c.sequel, follow, openings)
	}
	for _, r := range p.Rules {
		for _, n := range exitsOf(r) {
			if r.Ranked {
				n.Branches = w.byLevel(n.Branches, openings)
			}
		}
	}
}

// exitsOf returns the decisions of r between an operator and returning.
func exitsOf(r *plan.Rule) (exits []*plan.Node) {
	var visit func(steps []*plan.Node)
	visit = func(steps []*plan.Node) {
		if len(steps) == 0 {
			return
		}
		switch n := steps[len(steps)-1]; {
		case n.Operators == r && n.Op != plan.OneOf:
			exits = append(exits, n)
		case n.Op == plan.OneOf:
			for _, b := range n.Branches {
				visit(b.Body)
			}
		}
	}
	for _, part := range r.Parts() {
		visit(part.Body)
	}
	return exits
}

func (w *rewriter) bound(call *plan.Node, after sequel, follow *plan.Follow, openings plan.Openings) {
	ending, r := after.Ends[0].Level, call.Rule
	level := operandLevel(w.g.Source, ending)
	var left, peers plan.Set
	takesAny := false
	for _, n := range exitsOf(r) {
		for _, b := range n.Branches {
			opening := openings.OfBranch(b)
			takesAny = takesAny || opening.Ends != nil
			for kind := range opening.Shifts.All() {
				switch own := w.g.Terminals[kind].Level; {
				case own == 0 || own >= level:
					takesAny = true
				case own == ending && w.assoc(own) == grammar.NonAssoc:
					peers = peers.Union(plan.SetOf(kind))
					fallthrough
				default:
					left = left.Union(plan.SetOf(kind))
				}
			}
		}
	}
	if !left.Meets(follow.Possible(call)) || left.Meets(after.Shifts) {
		return
	}
	call.Bound, call.Level, r.Ranked = plan.Firm, level, true
	switch {
	case !left.Within(follow.Certain(call)):
		call.Bound, r.Yields = plan.Yielding, true
	case !takesAny && peers == nil:
		r.Closed = len(w.g.Source.Levels) + 2
		call.Level = r.Closed
	}
	if peers != nil {
		*after.steps = slices.Insert(*after.steps, slices.Index(*after.steps, call)+1, &plan.Node{Op: plan.Forbid, Set: peers})
	}
}

// byLevel returns the operators, each once for every level among the tokens that it can start with.
func (w *rewriter) byLevel(operators []*plan.Branch, openings plan.Openings) (branches []*plan.Branch) {
	for _, b := range operators {
		levels, shifts := ranking{}, openings.OfBranch(b).Shifts
		for kind := range b.Start().First.All() {
			level := 0
			if shifts.Has(kind) {
				level = w.g.Terminals[kind].Level
			}
			levels[level] = levels[level].Union(plan.SetOf(kind))
		}
		if len(levels) < 2 {
			for level := range levels {
				b.Level = level
			}
			branches = append(branches, b)
			continue
		}
		for _, level := range slices.Sorted(maps.Keys(levels)) {
			branches = append(branches, &plan.Branch{Body: freshLocals(b.Body), Only: levels[level], Level: level, Resolver: b.Resolver, Path: b.Path})
		}
	}
	return branches
}

// catchAsYacc lets an error unwind to each call of a rule that can start with the terminal error, for as long as the alternative around that has not ended.
//
//	Stmt = "(" Expr ")" .   with   Expr = error | … .   becomes   "(" ( Expr ")" )
func (w *rewriter) catchAsYacc(p *plan.Parser) {
	errorKind, openings := w.g.ErrorKind(), plan.Openings{}
	resumes := func(r *plan.Rule) bool {
		return openings.Of(r.Body).Shifts.Has(errorKind) || r.Start.First.Has(errorKind) && openings.Of(exitsOf(r)).Shifts.Has(errorKind)
	}
	var visit func(steps []*plan.Node) []*plan.Node
	visit = func(steps []*plan.Node) []*plan.Node {
		for i, n := range slices.Backward(steps) {
			n.Body = visit(n.Body)
			for _, b := range n.Branches {
				b.Body = visit(b.Body)
			}
			if n.Op != plan.Call || !resumes(n.Rule) {
				continue
			}
			end := slices.IndexFunc(steps[i:], func(step *plan.Node) bool { return step.Op == plan.End })
			if end < 0 {
				end = len(steps) - i
			}
			if open := slices.Clone(steps[i : i+end]); parses(open[1:]) || exitsOf(n.Rule) != nil {
				catch := &plan.Node{Op: plan.OneOf, Catching: true, Branches: []*plan.Branch{{Body: open}}}
				steps = slices.Concat(steps[:i], []*plan.Node{catch}, steps[i+end:])
			}
		}
		return steps
	}
	for _, r := range p.Rules {
		for _, part := range r.Parts() {
			part.Body = visit(part.Body)
		}
	}
}
