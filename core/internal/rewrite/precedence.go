package rewrite

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// operands are those of an alternative that the alternative can itself be.
type operands struct {
	left   *plan.Rule   // it has been taken off the alternative
	right  []*plan.Node // the calls at its end
	unsure bool         // what the right one leaves, the rule around it may not be able to take
}

// rank gives an alternative its precedence. It returns one branch for each level among its operators.
// With "+" on level 1, "*" on 2 and both to the left:
//
//	E = E ( "+" | "*" ) E .   becomes   { @1: "+" E@2 | @2: "*" E@3 }
//
// Any other rule at its end is offered the level, for handLevels to confirm.
func (w *rewriter) rank(a alternative, o operands) (branches []*plan.Branch) {
	if w.yacc {
		return []*plan.Branch{a.Branch} // see rankAsYacc
	}
	levels := map[int]plan.Set{a.prec.Left: nil}
	if a.prec.Left == 0 && (o.left != nil || len(w.g.Source.Levels) > 0) {
		levels = w.operatorLevels(a.Body, o)
	}
	if highest(levels) == 0 && o.left != nil {
		at, past := w.levelsPastOptions(a.Body)
		if len(past) > 1 && a.Body[at].Op == plan.OneOf {
			return w.rankEach(distribute(a.Branch, at), o)
		}
		if len(past) > 0 {
			levels = map[int]plan.Set{highest(past): nil}
		}
	}
	if len(levels) > 1 && o.left == nil && tailCalls(a.Body) == nil {
		return []*plan.Branch{a.Branch} // only a list of operators
	}
	for i, level := range slices.Sorted(maps.Keys(levels)) {
		b, sides := a.Branch, check.Sides{Left: level, Right: cmp.Or(a.prec.Right, level)}
		if len(levels) > 1 {
			b = b.Clone()
			b.Only = levels[level]
			if i > 0 {
				b.Body = freshLocals(b.Body)
			}
		}
		if o.left != nil && parses(b.Body) {
			b.Level, b.Tightest = level, level == 0
		}
		if level == 0 && o.left != nil && o.right != nil && b.Resolver == nil && !w.g.Source.Classic && !w.Searches {
			w.reportUnranked(o.left, b, levels[0])
		}
		w.rankTail(b, sides, o)
		branches = append(branches, b)
	}
	return branches
}

func (w *rewriter) rankEach(parts []*plan.Branch, o operands) (branches []*plan.Branch) {
	for _, b := range parts {
		b.Body = freshLocals(b.Body)
		branches = append(branches, w.rank(alternative{Branch: b}, o)...)
	}
	return branches
}

func highest(levels map[int]plan.Set) int { return slices.Max(slices.Collect(maps.Keys(levels))) }

// rankTail gives a level to each call at the end of b, and marks that end.
func (w *rewriter) rankTail(b *plan.Branch, sides check.Sides, o operands) {
	for _, call := range tailCalls(b.Body) {
		own := slices.ContainsFunc(o.right, func(operand *plan.Node) bool { return operand.Source == call.Source })
		switch call.Ends = sides.Right; {
		case sides.Right > 0:
			call.Bound, call.Level = plan.Yielding, operandLevel(w.g.Source, sides.Right)
			if own && !o.unsure {
				call.Bound = plan.Firm
			}
		case own && o.left == nil:
			call.Bound = plan.Loosest
		case o.left == nil && soleCall(b.Body) != nil:
			call.Bound = plan.Inherited
		}
	}
	last := afterLastParsing(b.Body)
	if sides.Right == 0 || len(b.Body) == 1 && b.Body[0].Op == plan.OneOf {
		return
	}
	marks := []*plan.Node{{Op: plan.End, Level: sides.Right}}
	if o.left != nil && o.right != nil && sides.Left == sides.Right && w.assoc(sides.Right) == grammar.NonAssoc {
		marks = append(marks, &plan.Node{Op: plan.Forbid, Set: w.peersOf(b, o.left, sides.Right)})
	}
	b.Body = slices.Insert(b.Body, last, marks...)
}

// operandLevel returns the loosest operator that the last operand of an alternative of some level may take.
func operandLevel(g *grammar.Grammar, level int) int {
	if g.Levels[level-1].Assoc == grammar.Right {
		return level
	}
	return level + 1
}

func (w *rewriter) assoc(level int) grammar.Assoc { return w.g.Source.Levels[level-1].Assoc }

// peersOf returns the operator that b starts with, and the others of its level that can follow the same operand.
func (w *rewriter) peersOf(b *plan.Branch, operand *plan.Rule, level int) plan.Set {
	peers := b.Only
	if peers == nil {
		peers = w.leadingTerminals(b.Body, map[*plan.Rule]bool{})
	}
	for _, r := range w.cycleOf[operand] {
		for _, other := range w.sequels(r, []*plan.Rule{operand}) {
			for kind := range w.leadingTerminals(other.Body, map[*plan.Rule]bool{}).All() {
				if w.g.Terminals[kind].Level == level {
					peers = peers.Union(plan.SetOf(kind))
				}
			}
		}
	}
	return peers
}

// operatorLevels returns the levels of the first step that has any, each with
// the terminals that select it. Only a leading step can have several. In a
// postfix alternative only the first and last count: "*" is no operator in f(*).
func (w *rewriter) operatorLevels(steps []*plan.Node, o operands) map[int]plan.Set {
	postfix, plain := o.left != nil && o.right == nil, o.left == nil && o.right == nil
	var unranked plan.Set
	head := headIndex(steps)
	for i, n := range steps {
		leading := i == head
		if !leading && (n.Op != plan.Match && n.Op != plan.OneOf || postfix && parses(steps[i+1:])) {
			continue
		}
		levels := w.levelsOf(n)
		switch {
		case len(levels) == 0:
		case plain && n.Op == plan.Call && levels[0] != nil: // a list of names, some of which happen to have a level
		case highest(levels) == 0 || leading && (n.Op == plan.Option || n.Op == plan.Repeat || len(levels) > 1 && w.mayBeEmpty(n, 0)):
			if leading {
				unranked = unranked.Union(levels[0])
			}
		case leading:
			return w.withOthers(levels, n)
		default:
			return map[int]plan.Set{highest(levels): nil}
		}
	}
	return map[int]plan.Set{0: unranked}
}

// levelsPastOptions returns the first step that must come, and its levels if it has any: "in" in [ "not" ] "in" "(" E ")".
func (w *rewriter) levelsPastOptions(steps []*plan.Node) (at int, levels map[int]plan.Set) {
	at = slices.IndexFunc(steps, func(n *plan.Node) bool { return !w.mayBeEmpty(n, 0) })
	if at < 0 {
		return at, nil
	}
	if levels = w.levelsOf(steps[at]); len(levels) == 0 || highest(levels) == 0 {
		return at, nil
	}
	return at, levels
}

// mayBeEmpty reports whether n can match nothing, looking into a few layers of rules.
func (w *rewriter) mayBeEmpty(n *plan.Node, depth int) bool {
	return leadingSteps([]*plan.Node{n}, func(inner *plan.Node) bool {
		return inner.Op == plan.Call && depth < layers && slices.ContainsFunc(w.written[inner.Rule], func(a alternative) bool {
			return !slices.ContainsFunc(a.Body, func(step *plan.Node) bool { return !w.mayBeEmpty(step, depth+1) })
		})
	})
}

// withOthers completes the levels of n, if they are to split it: whatever else it can start with has no level.
func (w *rewriter) withOthers(levels map[int]plan.Set, n *plan.Node) map[int]plan.Set {
	opaque := holds([]*plan.Node{n}, func(inner *plan.Node) bool { return inner.Op == plan.Call && !w.onlyTerminals(inner.Rule.Source, 0) })
	for level, set := range levels {
		for kind := range set.All() {
			levels[level] = levels[level].Union(w.soft[kind].Minus(ranking(levels).all()))
		}
	}
	if opaque && len(levels) > 1 {
		levels[0] = levels[0].Union(w.anyTerminal().Minus(ranking(levels).all()))
	}
	return levels
}

// levelsOf returns the terminals that n can start with, by level.
func (w *rewriter) levelsOf(n *plan.Node) map[int]plan.Set {
	levels := map[int]plan.Set{}
	for kind := range w.leadingTerminals([]*plan.Node{n}, map[*plan.Rule]bool{}).All() {
		level := w.g.Terminals[kind].Level
		levels[level] = levels[level].Union(plan.SetOf(kind))
	}
	return levels
}

// spellsLevel reports whether n is a terminal that has a level, or a rule that starts with one.
func (w *rewriter) spellsLevel(n *plan.Node) bool {
	levels := w.levelsOf(n)
	return len(levels) > 0 && highest(levels) > 0
}

// leadingTerminals returns the terminals that the steps can start with, looking
// into rules that only spell operators. It runs before rules know their Start.
func (w *rewriter) leadingTerminals(steps []*plan.Node, seen map[*plan.Rule]bool) (set plan.Set) {
	leadingSteps(steps, func(n *plan.Node) bool {
		if n.Op == plan.Match {
			set = set.Union(n.Listed)
		} else if !seen[n.Rule] && w.onlyTerminals(n.Rule.Source, 0) {
			seen[n.Rule] = true
			for _, a := range w.written[n.Rule] {
				set = set.Union(w.leadingTerminals(a.Body, seen))
			}
		}
		return w.mayBeEmpty(n, 0)
	})
	return set
}

// layers is how deep an operator may lie in rules that spell it.
const layers = 3

// onlyTerminals reports whether r consists of terminals, or of a few layers of rules that do.
func (w *rewriter) onlyTerminals(r *grammar.Rule, depth int) bool {
	only := depth < layers
	bodyOf(r).Walk(func(e *grammar.Expr) bool {
		if inner := w.g.RuleOf[e]; inner != nil && only {
			only = w.onlyTerminals(inner, depth+1)
		}
		return only
	})
	return only
}

func (w *rewriter) reportUnranked(r *plan.Rule, b *plan.Branch, operators plan.Set) {
	at, name := b.Path[len(b.Path)-1].Expr.Pos, r.Source.Name
	if head := b.Body[headIndex(b.Body)]; head.Source != nil {
		at = head.Source.Pos
	}
	if slices.ContainsFunc(w.diags, func(d *grammar.Diagnostic) bool { return d.Pos == at }) {
		return // another rule of its cycle has it too
	}
	if operators.Empty() {
		w.diags.Errorf(at, "%s %s has no precedence, so a chain of them can group either way", name, name).
			Notef(grammar.Pos{}, "declare a level such as //coco:left apply, and end the alternative with PREC(apply)")
		return
	}
	list := ""
	for kind := range operators.All() {
		list += " " + w.g.Terminals[kind].Name
	}
	op := w.g.Terminals[operators.Kinds()[0]].Name
	w.diags.Errorf(at, "operator%s has no precedence, so %s %s %s %s %s can group either way; declare it with //coco:left%s", list, name, op, name, op, name, list).
		Notef(grammar.Pos{}, "or with right or nonassoc; each line is one level, and later lines bind tighter")
}
