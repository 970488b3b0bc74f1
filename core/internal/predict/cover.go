package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// maxCoverPairs bounds the threads of which each is compared with each. Beyond it only equal ones are.
const maxCoverPairs = 60

// uncovered returns the threads without those that can do nothing which a preferred way cannot.
// Each of those is an ambiguity, and is noted. This is what keeps a dangling else from a search.
func (s *search) uncovered(threads []thread, tokens []int) []thread {
	s.budget -= len(threads)
	alike := map[origin][]thread{}
	for _, t := range threads {
		alike[origin{t.rest, t.rule}] = append(alike[origin{t.rest, t.rule}], t)
	}
	var within []thread // the decision's rule
	for _, t := range threads {
		if t.returns == nil && len(within) < maxCoverPairs {
			within = append(within, t)
		}
	}
	return slices.DeleteFunc(slices.Clone(threads), func(loser thread) bool {
		for _, candidates := range [][]thread{alike[origin{loser.rest, loser.rule}], within} {
			at := slices.IndexFunc(candidates, func(winner thread) bool {
				return winner.way != loser.way && s.prefers(winner, loser) && s.covers(winner, loser, len(tokens) == 1)
			})
			if at >= 0 {
				s.noteTie(tie{winner: candidates[at], loser: loser, tokens: tokens, proven: true})
				return true
			}
		}
		return false
	})
}

// covers reports whether a thread can read whatever another can, in every call of their rule.
func (x *explorer) covers(winner, loser thread, firstToken bool) bool {
	switch {
	case winner.returns == nil && loser.returns == nil:
		return x.embeds(loser.rest, winner.rest, nil)
	case !firstToken && winner.returns == nil:
		return x.coversInCaller(winner, loser)
	case !firstToken || loser.returns == nil:
		return false
	case winner.returns == nil:
		// When the winner's rule ends, it can pass all that the loser has passed.
		return x.embeds(loser.rest, winner.rest, loser.after)
	}
	// Both have left the rule without a token, so either can go wherever the other can.
	return winner.rest == loser.rest && winner.rule == loser.rule && winner.after == loser.after
}

// coversInCaller is for a loser that has ended the rule and read on in its caller, to
// where it has the same before it as the winner. Here they are after "..." "on" name "{":
//
//	Item = "..." name | "..." "on" name Block | name [ Block ] .    Block = "{" { Item } "}" .
func (x *explorer) coversInCaller(winner, loser thread) bool {
	// The thread stands for every call in its rule. Past one that can end that rule, it might stand for others.
	return len(loser.returns) == 1 && !slices.ContainsFunc(x.sites[winner.rule], func(s site) bool {
		return startOf(s.rest).Nullable || s.rule == loser.rule && !x.embeds(loser.rest, winner.rest, s.rest)
	})
}

// embeds reports whether part is whole and then tail, but for steps that can match nothing.
func (x *explorer) embeds(part, whole, tail *continuation) bool {
	for part != whole || tail != nil {
		switch {
		case part != nil && part.step.Op == plan.End:
			part = part.rest
		case whole == nil && tail == nil:
			return false
		case whole == nil:
			whole, tail = tail, nil
		case part != nil && parsesAlike(part.step, whole.step):
			part, whole = part.rest, whole.rest
		case x.canSkip(whole.step):
			whole = whole.rest
		default:
			return false
		}
	}
	return true
}

func parsesAlike(a, b *plan.Node) bool {
	switch {
	case a == b:
		return true
	case a.Op != b.Op:
		return false
	case a.Op == plan.Match:
		return a.Set.Equal(b.Set) && a.Listed.Equal(b.Listed)
	case a.Decides():
		return a.Operators == nil && b.Operators == nil && slices.EqualFunc(a.Branches, b.Branches, branchesAlike)
	}
	return (a.Op == plan.Call || a.Op == plan.Jump) && a.Rule == b.Rule && (a.Bound != plan.Firm && b.Bound != plan.Firm || a.Bound == b.Bound && a.Level == b.Level)
}

func branchesAlike(a, b *plan.Branch) bool {
	return a.Resolver == nil && b.Resolver == nil && a.Only == nil && b.Only == nil &&
		slices.EqualFunc(syntaxOf(a.Body), syntaxOf(b.Body), parsesAlike)
}

// syntaxOf returns the steps that bear on what is accepted.
func syntaxOf(steps []*plan.Node) (syntax []*plan.Node) {
	for _, n := range steps {
		switch {
		case n.Op == plan.Guard:
			syntax = append(syntax, syntaxOf(n.Body)...)
		case n.Parses() || n.Op == plan.End || n.Op == plan.Forbid:
			syntax = append(syntax, n)
		}
	}
	return syntax
}

func (x *explorer) canSkip(n *plan.Node) bool {
	return x.startOfStep(n).Nullable && !slices.ContainsFunc(n.Branches, func(b *plan.Branch) bool { return b.Resolver != nil })
}
