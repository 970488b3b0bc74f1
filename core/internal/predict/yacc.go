package predict

import (
	"cmp"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// Yacc follows all readings that take the same steps, where a step is to take a token or to end an alternative. When they
// would take different ones, it picks a step and drops the other readings. This file does the same to the threads of a
// decision. What depends on the callers of its rule is left to the runtime, which knows them.

// An ending is a list of the alternatives that a thread has ended since its last token, the latest first.
type ending struct {
	*plan.Node
	before *ending
}

// endings are the steps of a thread between two tokens.
type endings struct {
	own       *ending    // within the rule that it was in
	beyond    *plan.Node // the first after it left that; nothing is known of later steps
	callLevel int        // of the call that it returned from
}

// endAsYacc takes a traveller past the end of an alternative.
func (t *traversal) endAsYacc(end *plan.Node, at place) {
	if t.returns == nil {
		key := ending{end, at.own}
		if t.lists[key] == nil {
			t.lists[key] = &key
		}
		at.own = t.lists[key]
		t.visit(at)
		return
	}
	at.beyond = end
	after := thread{rest: at.rest, rule: at.rule, returns: t.returns, approach: at.approach}
	on, _ := t.next(after)
	t.moves = append(t.moves, move{after, &plan.Node{Op: plan.Match, Listed: on}, on})
}

// A runner is a thread and the steps that it has yet to take, in order. Nil stands for taking the token.
type runner struct {
	thread
	steps []*plan.Node
	own   int // how many of them are within the rule
}

func runnerOf(t thread) runner {
	r := runner{thread: t}
	for e := t.own; e != nil; e = e.before {
		r.steps = append(r.steps, e.Node)
	}
	slices.Reverse(r.steps)
	r.own, r.steps = len(r.steps), append(r.steps, t.beyond)
	return r
}

func orderOf(step *plan.Node) int {
	if step == nil {
		return 0
	}
	return step.Order
}

// growAsYacc is grow for a grammar with that meaning.
func (s *search) growAsYacc(threads []thread, tokens []int) *plan.Tree {
	if slices.ContainsFunc(threads, func(t thread) bool { return t.vague }) {
		return s.leaveToSearch(threads)
	}
	kind := tokens[len(tokens)-1]
	if len(tokens) == 1 && s.ranked {
		threads = s.withoutRefusals(threads, kind)
	}
	threads, settled := s.race(threads, kind)
	if len(tokens) == 1 {
		s.shifts = settled && threads[0].own == nil
		for _, t := range threads {
			s.wins[t.way] = s.wins[t.way] || settled || allOf(threads, t.way)
		}
	}
	s.path = append(s.path[:len(tokens)-1], threads)
	switch {
	case allOf(threads, threads[0].way):
		return &plan.Tree{Branch: threads[0].way}
	case !settled && !shiftTogether(threads):
		s.onTie(tie{})
		return &plan.Tree{Branch: threads[0].way, Search: true}
	case !settled || kind == 0 || s.searches && s.room < 0 || s.isDeepEnough(threads, tokens) || s.mayNeedNoToken(threads):
		return s.leaveToSearch(threads)
	}
	tree := s.branchOnce(threads, tokens)
	if tree.Edges != nil {
		s.readsOn(threads, beforeToken)
	}
	return tree
}

// mayNeedNoToken reports whether, for some callers, threads are left that can only end an alternative. A tree would read on regardless.
func (s *search) mayNeedNoToken(threads []thread) bool {
	return slices.ContainsFunc(threads, func(t thread) bool { return t.returns != nil }) && slices.ContainsFunc(threads, s.onlyEnds)
}

// onlyEnds reports whether t must end an alternative before it can take another token.
func (x *explorer) onlyEnds(t thread) bool {
	opening := plan.Opening{Passes: true}
	for c := t.rest; c != nil && opening.Passes && opening.Shifts.Empty(); c = c.rest {
		opening = x.openings.Of([]*plan.Node{c.step})
	}
	return opening.Shifts.Empty()
}

// shiftTogether reports whether threads of several ways might still be there after their token.
func shiftTogether(threads []thread) bool {
	first := map[int]int{} // a way for each first step
	return slices.ContainsFunc(threads, func(t thread) bool {
		order := orderOf(runnerOf(t).steps[0])
		if _, known := first[order]; !known {
			first[order] = t.way
		}
		return first[order] != t.way
	})
}

// withoutRefusals drops the threads that leave an operator to a caller whose level tells the parser so.
func (s *search) withoutRefusals(threads []thread, kind int) []thread {
	level := s.yacc.Terminals[kind].Level
	if level == 0 || slices.ContainsFunc(threads, func(t thread) bool { return t.own != nil }) {
		return threads
	}
	return slices.DeleteFunc(slices.Clone(threads), func(t thread) bool { return t.beyond != nil && t.callLevel > level })
}

// race takes the threads through their steps towards a token, and returns those that yacc may keep. It reports whether it surely keeps them all.
func (s *search) race(threads []thread, kind int) (kept []thread, settled bool) {
	var runners []runner
	for _, t := range threads {
		runners = append(runners, runnerOf(t))
	}
	for at := 0; ; at++ {
		if slices.ContainsFunc(runners, func(r runner) bool { return at == len(r.steps) }) {
			break
		}
		// The callers can take the token for all threads that have just left the rule, or for none.
		allLeft := s.certain.Has(kind) || !slices.ContainsFunc(runners, func(r runner) bool { return r.returns == nil || !r.justLeft })
		var sure []*plan.Node
		for _, r := range runners {
			if r.returns == nil || r.justLeft && at < r.own && allLeft {
				sure = append(sure, r.steps[at])
			}
		}
		if sure != nil {
			winner := s.pick(sure, kind)
			runners = slices.DeleteFunc(runners, func(r runner) bool {
				step := r.steps[at]
				return orderOf(step) != orderOf(winner) && (slices.Contains(sure, step) || s.pick([]*plan.Node{winner, step}, kind) == winner)
			})
		}
		step := runners[0].steps[at]
		if slices.ContainsFunc(runners, func(r runner) bool { return orderOf(r.steps[at]) != orderOf(step) }) {
			break
		}
		if settled = step == nil; settled {
			break
		}
	}
	for _, r := range runners {
		kept = append(kept, r.thread)
	}
	return kept, settled
}

// pick returns the step that yacc takes on a token. Each end in turn meets the token, and the first that beats it wins.
func (s *search) pick(steps []*plan.Node, kind int) *plan.Node {
	steps = slices.SortedFunc(slices.Values(steps), func(a, b *plan.Node) int { return cmp.Compare(orderOf(a), orderOf(b)) })
	if steps[0] != nil {
		return steps[0]
	}
	level := s.yacc.Terminals[kind].Level
	for _, end := range steps {
		if end != nil && level > 0 && (end.Level > level || end.Level == level && s.yacc.Source.Levels[level-1].Assoc != grammar.Right) {
			return end
		}
	}
	return nil
}

// leaveToSearch returns the leaf for threads that only later tokens can part.
func (s *search) leaveToSearch(threads []thread) *plan.Tree {
	s.onTie(tie{})
	s.readsOn(threads, atAll)
	return &plan.Tree{Branch: threads[0].way, Search: true}
}

// recoverAsYacc settles what n does with a token that fits none of its ways. Unless the terminal
// error can come, yacc first ends the alternative that the most tokens would end.
func (a *analysis) recoverAsYacc(n *plan.Node, ways []way) {
	d, shifts := a.Decisions[n], a.openings.Of([]*plan.Node{n}).Shifts
	d.Catches = n.Catching || shifts.Has(a.errorKind)
	likeliest, most, tokens := plan.None, 0, map[int]plan.Set{}
	for i, w := range ways {
		ends := []*plan.Node{nil} // for leaving
		if w.branch != nil {
			ends = a.openings.OfBranch(w.branch).Ends
		}
		for _, end := range ends {
			order := orderOf(end)
			if tokens[order] = tokens[order].Union(w.fits.Minus(shifts)); tokens[order].Len() > most || tokens[order].Len() == most && likeliest == d.Default {
				likeliest, most = i, tokens[order].Len()
			}
		}
	}
	jumps := func(b *plan.Branch) (found bool) {
		plan.Walk(b.Body, func(inner *plan.Node) { found = found || inner.Op == plan.Jump })
		return found
	}
	// A blocked parser falls through the default, so that must not lead back here.
	if d.Default == plan.None && !d.Catches && most > 0 && !ways[likeliest].asks() && !jumps(ways[likeliest].branch) {
		d.Default = likeliest
	}
	d.Lenient = !d.Catches && d.Default != plan.None && (likeliest == d.Default || most == 0)
}
