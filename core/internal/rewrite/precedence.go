package rewrite

import (
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// rank gives an alternative of the left-recursive rule r its precedence: a level
// of its own if it is an operator that follows r, and one for each call of r at
// its end. It returns one branch for each level among its operators.
func (w *rewriter) rank(r *plan.Rule, a alternative, follows bool) (branches []*plan.Branch) {
	recursive := len(tailCalls(a.Body, r)) > 0
	if !follows && !recursive {
		return []*plan.Branch{a.Branch}
	}
	levels := map[int]plan.Set{a.level: nil}
	if a.level == 0 {
		levels = w.operatorLevels(r, a.Body, !recursive)
	}
	for i, level := range slices.Sorted(maps.Keys(levels)) {
		b := a.Branch
		if len(levels) > 1 {
			b = b.Clone()
			if b.Only = levels[level]; i > 0 {
				b.Body = freshLocals(b.Body)
			}
		}
		if follows {
			b.Level, b.Tightest = level, level == 0
		}
		if level == 0 && follows && recursive && b.Resolver == nil && !w.g.Source.Classic {
			w.reportUnranked(r, b, levels[0])
		}
		w.rankTail(r, b, level, follows)
		branches = append(branches, b)
	}
	return branches
}

func (w *rewriter) rankTail(r *plan.Rule, b *plan.Branch, level int, follows bool) {
	for _, call := range tailCalls(b.Body, r) {
		if call.Tail = plan.UnrankedTail; level == 0 {
			if follows {
				call.Tail = plan.NoTail
			}
			continue
		}
		call.Tail, call.Level, r.Ranked = plan.RankedTail, level+1, true
		if w.g.Source.Levels[level-1].Assoc == grammar.Right {
			call.Level = level
		}
	}
	if level == 0 || !follows {
		return
	}
	r.Ranked = true
	if w.g.Source.Levels[level-1].Assoc == grammar.NonAssoc && len(tailCalls(b.Body, r)) > 0 {
		var peers []int
		for _, t := range w.g.Terminals {
			if t.Level == level {
				peers = append(peers, t.Kind)
			}
		}
		last := len(b.Body)
		for !b.Body[last-1].Parses() {
			last--
		}
		own := w.leadingTerminals(b.Body, map[*plan.Rule]bool{r: true})
		if b.Only != nil {
			own = b.Only
		}
		b.Body = slices.Insert(b.Body, last, &plan.Node{Op: plan.Forbid, Set: plan.SetOf(peers...).Union(own)})
	}
}

// operatorLevels returns the levels of the first step that has any, each with
// the terminals that select it. Only a leading step can have several. In a
// postfix alternative only the first and last count: "*" is no operator in f(*).
func (w *rewriter) operatorLevels(r *plan.Rule, steps []*plan.Node, postfix bool) map[int]plan.Set {
	var unranked plan.Set
	for i, n := range steps {
		levels := map[int]plan.Set{}
		for kind := range w.leadingTerminals([]*plan.Node{n}, map[*plan.Rule]bool{r: true}).All() {
			level := w.g.Terminals[kind].Level
			levels[level] = levels[level].Union(plan.SetOf(kind))
		}
		leading := i == headIndex(steps)
		if leading {
			unranked = levels[0]
		}
		if postfix && !leading && slices.ContainsFunc(steps[i+1:], (*plan.Node).Parses) {
			continue
		}
		if len(levels) == 0 || len(levels) == 1 && levels[0] != nil || !leading && n.Op != plan.Match && n.Op != plan.OneOf {
			continue
		}
		if leading && n.Op != plan.Option && n.Op != plan.Repeat {
			return levels
		}
		if !leading {
			return map[int]plan.Set{slices.Max(slices.Collect(maps.Keys(levels))): nil}
		}
	}
	return map[int]plan.Set{0: unranked}
}

// leadingTerminals returns the terminals that the steps can start with, looking
// into rules that only spell operators. It runs before rules know their Start.
func (w *rewriter) leadingTerminals(steps []*plan.Node, seen map[*plan.Rule]bool) (set plan.Set) {
	leadingSteps(steps, func(n *plan.Node) bool {
		if n.Op == plan.Match {
			set = set.Union(n.Listed)
		} else if !seen[n.Rule] && w.onlyTerminals(n.Rule.Source, 0) {
			seen[n.Rule] = true
			for _, a := range w.alternatives(n.Rule.Source, nil, nil) {
				set = set.Union(w.leadingTerminals(a.Body, seen))
			}
		}
		return false
	})
	return set
}

// onlyTerminals reports whether r consists of terminals, or of a few layers of rules that do.
func (w *rewriter) onlyTerminals(r *grammar.Rule, depth int) bool {
	const layers = 3
	only := depth < layers
	bodyOf(r).Walk(func(e *grammar.Expr) bool {
		if inner := w.g.RuleOf[e]; inner != nil && only {
			only = w.onlyTerminals(inner, depth+1)
		}
		return only
	})
	return only
}

// tailCalls returns the calls of r after which the steps can end.
func tailCalls(steps []*plan.Node, r *plan.Rule) (calls []*plan.Node) {
	for _, n := range slices.Backward(steps) {
		if n.Op == plan.Call && n.Rule == r {
			calls = append(calls, n)
		}
		calls = append(calls, tailCalls(n.Body, r)...)
		for _, b := range n.Branches {
			calls = append(calls, tailCalls(b.Body, r)...)
		}
		if !leadingSteps([]*plan.Node{n}, func(*plan.Node) bool { return false }) {
			break
		}
	}
	return calls
}

func (w *rewriter) reportUnranked(r *plan.Rule, b *plan.Branch, operators plan.Set) {
	at, name := b.Path[len(b.Path)-1].Expr.Pos, r.Source.Name
	if head := b.Body[headIndex(b.Body)]; head.Source != nil {
		at = head.Source.Pos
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
