package rewrite

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// Expanding rules need not end, so it has a budget, counted in steps copied.
const (
	decisionBudget = 20_000
	grammarBudget  = 1_000_000
	maxExpansions  = 200 // in a row, on one path
)

// A factorer makes the alternatives of a decision share their common prefixes.
type factorer struct {
	*rewriter
	oracle   Oracle
	original map[*plan.Rule][]*plan.Node // the bodies before factoring, to inline
	heights  map[*plan.Rule]int
	noisy    map[*plan.Rule]bool

	rule       *plan.Rule
	left, each int // of the budgets
	merges     int
}

func (w *rewriter) factorRules(oracle Oracle) {
	f := &factorer{rewriter: w, oracle: oracle, left: grammarBudget, original: map[*plan.Rule][]*plan.Node{}, heights: map[*plan.Rule]int{}}
	f.findNoisyRules()
	for _, r := range w.order {
		f.original[r] = r.Body
	}
	factored := make([][]*plan.Node, len(w.order))
	for i, r := range w.order {
		f.rule = &plan.Rule{Body: plan.Clone(r.Body), Result: r.Result}
		f.within(&f.rule.Body)
		factored[i] = f.rule.Body
	}
	// The oracle remembers steps, so the bodies that it sees change only now.
	for i, r := range w.order {
		r.Body = factored[i]
	}
}

// within factors every decision among the steps, outermost first.
func (f *factorer) within(steps *[]*plan.Node) {
	for i := 0; i < len(*steps); i++ {
		f.againstRest(steps, i)
		n := (*steps)[i]
		if n.Decides() {
			f.decision(n)
		}
		if n.Op == plan.OneOf && len(n.Branches) == 1 && n.Branches[0].Resolver == nil && n.Branches[0].Only == nil {
			*steps = slices.Concat((*steps)[:i], n.Branches[0].Body, (*steps)[i+1:])
			i--
			continue
		}
		f.within(&n.Body)
		for _, b := range n.Branches {
			f.within(&b.Body)
		}
	}
}

// againstRest factors an option with the steps after it, if they share a
// prefix that lookahead cannot see past.
func (f *factorer) againstRest(steps *[]*plan.Node, i int) {
	n, rest := (*steps)[i], (*steps)[i:]
	if n.Op != plan.Option && n.Op != plan.OneOf || n.Decision != nil || hasResolver(n) || f.left <= 0 {
		return
	}
	if start := n.Start(); !start.Nullable || !start.Listed.Meets(plan.StartOf(rest[1:]).Listed) {
		return
	}
	ways := distribute(&plan.Branch{Body: rest}, 0)
	if f.oracle(singletons(ways)) {
		return
	}
	merges := f.merges
	if branches, ok := f.attempt(ways, true); ok && f.merges > merges {
		*steps = append((*steps)[:i:i], &plan.Node{Op: plan.OneOf, Source: n.Source, Branches: branches, Decision: factoredAlready})
	}
}

// factoredAlready marks the decisions that factoring has made, until analysis decides them.
var factoredAlready = new(plan.Decision)

func singletons(branches []*plan.Branch) (groups [][]*plan.Branch) {
	for _, b := range branches {
		groups = append(groups, []*plan.Branch{b})
	}
	return groups
}

func hasResolver(n *plan.Node) bool {
	return slices.ContainsFunc(n.Branches, func(b *plan.Branch) bool { return b.Resolver != nil })
}

// decision factors each group of n's branches that have first tokens in common.
func (f *factorer) decision(n *plan.Node) {
	starts := map[*plan.Branch]plan.Set{}
	var seen, shared plan.Set
	for _, b := range n.Branches {
		if b.Resolver == nil {
			starts[b] = b.Start().Listed
			shared, seen = shared.Union(seen.Intersect(starts[b])), seen.Union(starts[b])
		}
	}
	for !shared.Empty() {
		tokens := plan.SetOf(shared.Kinds()[0])
		for before := plan.Set(nil); !before.Equal(tokens); {
			before = tokens
			for _, b := range n.Branches {
				if starts[b].Meets(tokens) {
					tokens = tokens.Union(starts[b])
				}
			}
		}
		inGroup := func(b *plan.Branch) bool { return starts[b].Meets(tokens) }
		at := slices.IndexFunc(n.Branches, inGroup)
		group, _ := f.attempt(slices.DeleteFunc(slices.Clone(n.Branches), func(b *plan.Branch) bool { return !inGroup(b) }), false)
		n.Branches = slices.Insert(slices.DeleteFunc(slices.Clone(n.Branches), inGroup), at, group...)
		shared = shared.Minus(tokens)
	}
}

// attempt factors copies of the branches. If expanding rules runs out of
// budget, it shares only what is written alike, and reports false.
func (f *factorer) attempt(branches []*plan.Branch, areCopies bool) ([]*plan.Branch, bool) {
	everywhere := mentions(f.rule.Body)
	copies := func() (ways []*way) {
		for _, b := range branches {
			w := &way{Branch: b.Clone(), own: map[*plan.Var]bool{}}
			for v, count := range mentions(b.Body) {
				w.own[v] = !areCopies && count == everywhere[v] && v != f.rule.Result
			}
			ways = append(ways, w)
		}
		return ways
	}
	f.each = min(decisionBudget, f.left)
	result := f.factor(copies(), 0)
	f.left -= min(decisionBudget, f.left) - f.each
	if f.each > 0 {
		return result, true
	}
	return f.factor(copies(), 0), false
}

// A way is a branch that is being factored.
type way struct {
	*plan.Branch
	own map[*plan.Var]bool // the variables that nothing but its body uses
}

// factor returns branches that accept what the ways do, in the same order of preference.
func (f *factorer) factor(ways []*way, expansions int) []*plan.Branch {
	for {
		classes, contested := f.classify(ways)
		if expansions > maxExpansions {
			f.each = 0
		}
		if contested.Empty() || f.each <= 0 || !f.expandHighest(&ways, contested) {
			var branches []*plan.Branch
			for _, class := range classes {
				branches = append(branches, f.share(class, expansions)...)
			}
			return branches
		}
		expansions++
	}
}

// classify groups the ways that start with the same step. It also returns the
// tokens on which lookahead cannot tell those groups apart.
func (f *factorer) classify(ways []*way) (classes [][]*way, contested plan.Set) {
	var starts []plan.Set
	for _, w := range ways {
		listed := w.Start().Listed
		i := slices.IndexFunc(classes, func(class []*way) bool { return f.alike(class[0], w) })
		if i < 0 {
			i, classes, starts = len(classes), append(classes, nil), append(starts, nil)
		}
		if classes[i] = append(classes[i], w); w.Resolver == nil {
			starts[i] = starts[i].Union(listed)
		}
	}
	for i := 0; i < len(classes) && f.each > 0; i++ {
		for j := range i {
			both := starts[i].Intersect(starts[j])
			if !both.Within(contested) && classes[i][0].Level == classes[j][0].Level &&
				!f.oracle([][]*plan.Branch{branchesOf(classes[j]), branchesOf(classes[i])}) {
				contested = contested.Union(both)
				for class := range both.All() {
					contested = contested.Union(f.soft[class])
				}
			}
		}
	}
	return classes, contested
}

func branchesOf(ways []*way) (branches []*plan.Branch) {
	for _, w := range ways {
		branches = append(branches, w.Branch)
	}
	return branches
}

// share returns one branch for ways that start alike: their common steps, and
// then a decision between what is left of them.
func (f *factorer) share(ways []*way, expansions int) []*plan.Branch {
	first := ways[0]
	shared := &plan.Branch{Only: first.Only, Level: first.Level, Tightest: first.Tightest}
	for len(ways) > 1 && !slices.ContainsFunc(ways[1:], func(w *way) bool { return !f.alike(first, w) }) {
		steps, ok := f.merge(ways)
		if !ok {
			break
		}
		shared.Body = append(shared.Body, steps...)
		for _, w := range ways {
			w.Only, w.Level, w.Tightest = nil, 0, false
		}
		f.merges++
	}
	if shared.Body == nil {
		return branchesOf(ways)
	}
	for _, w := range ways {
		takeResolver(w.Branch)
	}
	rest := &plan.Node{Op: plan.OneOf, Branches: f.factor(ways, expansions), Decision: factoredAlready}
	if len(rest.Branches) == 1 && rest.Branches[0].Resolver == nil {
		shared.Body = append(shared.Body, rest.Branches[0].Body...)
	} else {
		shared.Body = append(shared.Body, rest)
	}
	return []*plan.Branch{shared}
}
