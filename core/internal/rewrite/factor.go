package rewrite

import (
	"math"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// Opening up rules need not end, so it has budgets. They count the steps that are copied.
const (
	grammarBudget = 200_000 // for all decisions,
	ruleBudget    = 500     // with more for each rule
)

// A patience is how hard one decision is factored.
type patience struct {
	budget    int
	repeats   int // of opening up one written step, on one path
	copies    int // of one written decision that are opened up in one rule
	leftovers int // places at which its alternatives still cannot be told apart
}

// What factoring leaves is a conflict if lookahead has a limit. Otherwise it only costs a search.
var (
	withLimit  = patience{10_000, 8, 24, math.MaxInt}
	withSearch = patience{3_000, 3, 8, 3}
)

// A factorer makes the alternatives of a decision share their common prefixes.
// Those that are written alike always do:
//
//	"(" A ")" "x" | "(" A ")" "y"   becomes   "(" A ")" ( "x" | "y" )
//
// If lookahead cannot tell them apart, the rules and brackets that they start with are opened up until they are:
//
//	Assign | Call                   becomes   Path ( "=" Expr <assign> | "(" ")" <call> )
type factorer struct {
	*rewriter
	patience patience
	heights  map[*plan.Rule]int
	noisy    map[*plan.Rule]bool
	openings plan.Openings
	budget   int // for the whole grammar

	// The rest is about the rule being factored. Decisions go by their first alternative.
	rule       *plan.Rule
	endless    map[*grammar.Expr]bool // opening these up makes ever more copies of them
	partial    map[*grammar.Expr]bool // these have been factored on some tokens
	copies     map[*grammar.Expr]int
	mostCopies int
}

// An opening is one attempt to factor a decision by opening up what its alternatives start with.
type opening struct {
	*factorer
	left      int // of its budget
	leftovers int
	gained    bool // it has brought a common step to light
}

// A history is what has been opened up on the way to some branches.
type history struct {
	opened bool
	heads  []*grammar.Expr
}

func (w *rewriter) factorRules(rules []*plan.Rule) {
	f := &factorer{rewriter: w, budget: grammarBudget + ruleBudget*len(rules), heights: map[*plan.Rule]int{}, noisy: noisyRules(rules), openings: plan.Openings{}}
	f.patience = withLimit
	if w.Searches {
		f.patience = withSearch
	}
	factored := map[*plan.Rule][]*plan.Node{}
	factor := func(r *plan.Rule) {
		copied := f.factored(r).Parts()
		for i, part := range r.Parts() {
			factored[part] = copied[i].Body
		}
	}
	for _, r := range rules {
		factor(r)
	}
	for _, r := range w.fusions {
		factor(r)
	}
	// Rules are opened up as they were, and the oracle remembers their steps. So they change only now.
	for part, body := range factored {
		part.Body = body
	}
}

// factored returns a factored copy of r.
func (f *factorer) factored(r *plan.Rule) *plan.Rule {
	f.endless = map[*grammar.Expr]bool{}
	for {
		f.rule, f.copies, f.mostCopies = &plan.Rule{Body: plan.Clone(r.Body), Result: r.Result}, map[*grammar.Expr]int{}, 0
		f.partial = map[*grammar.Expr]bool{}
		for _, block := range r.Blocks {
			f.rule.Blocks = append(f.rule.Blocks, &plan.Rule{Body: plan.Clone(block.Body)})
		}
		for _, part := range f.rule.Parts() {
			f.within(&part.Body)
		}
		if !f.ranAway() {
			return f.rule
		}
	}
}

// ranAway reports whether a decision has turned out to be endless, so that the rule must be factored anew.
func (f *factorer) ranAway() bool { return f.mostCopies > f.patience.copies }

// within factors every decision among the steps, outermost first.
func (f *factorer) within(steps *[]*plan.Node) {
	for i := 0; i < len(*steps) && !f.ranAway(); i++ {
		f.rotate(steps, i)
		f.againstRest(steps, i)
		n := (*steps)[i]
		if n.Decides() && !n.Factored {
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

// againstRest factors an option with the steps after it, if they share a prefix that lookahead cannot see past.
//
//	[ Path ":" ] Path   becomes   Path ( ":" Path | )
func (f *factorer) againstRest(steps *[]*plan.Node, i int) {
	n, rest := (*steps)[i], (*steps)[i:]
	if n.Op != plan.Option && n.Op != plan.OneOf || hasResolver(n) || f.budget <= 0 {
		return
	}
	if start := n.Start(); !start.Nullable || !start.Listed.Meets(plan.StartOf(rest[1:]).Listed) {
		return
	}
	ways := distribute(&plan.Branch{Body: rest}, 0)
	if f.Oracle(singletons(ways)) {
		return
	}
	if branches := f.expanded(ways, history{opened: true}); branches != nil {
		*steps = append((*steps)[:i:i], &plan.Node{Op: plan.OneOf, Source: n.Source, Branches: branches, Factored: true})
	}
}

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
	if f.yacc && n.Op == plan.OneOf && len(n.Branches) > 1 && f.endAlike(n.Branches) {
		if branches := f.expanded(n.Branches, history{opened: true}); branches != nil {
			n.Branches = branches
			return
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
		members := slices.DeleteFunc(slices.Clone(n.Branches), func(b *plan.Branch) bool { return !inGroup(b) })
		group := f.expanded(members, history{})
		if group == nil && f.yacc {
			group = f.fused(members)
		}
		if group == nil && f.yacc {
			group = f.inPart(members, shared.Intersect(tokens))
		}
		if group == nil {
			group = f.shared(members)
		}
		n.Branches = slices.Insert(slices.DeleteFunc(slices.Clone(n.Branches), inGroup), at, group...)
		shared = shared.Minus(tokens)
	}
}

// expanded factors copies of the branches, opening up rules and brackets. It returns nil if
// that gains nothing, or does not end. Branches that come of opening a bracket share their variables.
func (f *factorer) expanded(branches []*plan.Branch, h history) []*plan.Branch {
	key := firstAlternative(branches[0])
	if f.endless[key] || f.budget <= 0 {
		return nil
	}
	budget := min(f.patience.budget, f.budget)
	o := &opening{factorer: f, left: budget}
	result := o.factor(f.waysOf(branches, h.opened), h)
	f.budget -= budget - o.left
	if o.left <= 0 {
		f.endless[key] = true
	}
	if o.left <= 0 || !o.gained {
		return nil
	}
	f.copies[key]++
	f.mostCopies = max(f.mostCopies, f.copies[key])
	if f.copies[key] > f.patience.copies {
		f.endless[key] = true
	}
	return result
}

// shared factors only what the branches write alike. It leaves the decisions that it makes to be factored in turn.
func (f *factorer) shared(branches []*plan.Branch) (result []*plan.Branch) {
	for _, class := range f.classes(f.waysOf(branches, false)) {
		result = append(result, branchesOf(f.unite(class))...)
	}
	return result
}

func firstAlternative(b *plan.Branch) *grammar.Expr {
	if len(b.Path) == 0 {
		return nil
	}
	return b.Path[len(b.Path)-1].Expr
}

// waysOf returns copies of the branches. Those that overlap own no variable.
func (f *factorer) waysOf(branches []*plan.Branch, overlap bool) (ways []*way) {
	everywhere := mentionsIn(f.rule)
	for _, b := range branches {
		w := &way{Branch: b.Clone(), own: map[*plan.Var]bool{}}
		for v, count := range mentions(b.Body) {
			w.own[v] = !overlap && count == everywhere[v] && v != f.rule.Result
		}
		ways = append(ways, w)
	}
	return ways
}

// A way is a branch that is being factored. Its head is its first step that can consume
// tokens, and a class is the ways whose heads are alike.
type way struct {
	*plan.Branch
	own map[*plan.Var]bool // the variables that nothing but its body uses
}

// factor returns branches that accept what the ways do, in the same order of preference.
func (o *opening) factor(ways []*way, h history) (branches []*plan.Branch) {
	for o.left > 0 {
		classes := o.classes(ways)
		contested := o.contested(classes)
		highest := o.highest(classes, contested)
		if highest == nil {
			o.noteLeftover(contested)
			for _, class := range classes {
				branches = append(branches, o.share(class, h)...)
			}
			break
		}
		// Ways that start alike are opened up as one: copies of a rule's loops cannot be shared.
		opened := map[*way][]*way{}
		for _, class := range highest {
			head := class[0].Body[class[0].head()].Source
			h = history{true, append(slices.Clip(h.heads), head)}
			if head != nil && occurrences(h.heads, head) > o.patience.repeats*len(highest) {
				o.left = 0
			}
			for _, w := range class {
				opened[w] = []*way{}
			}
			for _, w := range o.unite(class) {
				opened[class[0]] = append(opened[class[0]], o.expand(w, contested)...)
			}
		}
		var next []*way
		for _, w := range ways {
			if opened[w] == nil {
				next = append(next, w)
			}
			next = append(next, opened[w]...)
		}
		ways = next
	}
	return branches
}

// noteLeftover gives up on an opening that only multiplies the places which need a search.
func (o *opening) noteLeftover(contested plan.Set) {
	if !contested.Empty() {
		o.leftovers++
	}
	if o.leftovers > o.patience.leftovers {
		o.left = 0
	}
}

func occurrences(list []*grammar.Expr, e *grammar.Expr) (count int) {
	for _, other := range list {
		if other == e {
			count++
		}
	}
	return count
}

// classes groups the ways that start with the same step.
func (f *factorer) classes(ways []*way) (classes [][]*way) {
	for _, w := range ways {
		i := slices.IndexFunc(classes, func(class []*way) bool { return f.alike(class[0], w) })
		if i < 0 {
			i, classes = len(classes), append(classes, nil)
		}
		classes[i] = append(classes[i], w)
	}
	return classes
}

// contested returns the tokens on which lookahead cannot tell the classes apart.
func (f *factorer) contested(classes [][]*way) (contested plan.Set) {
	if all := branchesOf(slices.Concat(classes...)); f.yacc && len(classes) > 1 && f.endAlike(all) {
		return (&plan.Node{Op: plan.OneOf, Branches: all}).Start().Listed
	}
	starts := make([]plan.Set, len(classes))
	for i, class := range classes {
		for _, w := range class {
			if w.Resolver == nil {
				starts[i] = starts[i].Union(w.Start().Listed)
			}
		}
		for j := range i {
			both := starts[i].Intersect(starts[j])
			if !both.Within(contested) && class[0].Level == classes[j][0].Level &&
				!f.Oracle([][]*plan.Branch{branchesOf(classes[j]), branchesOf(class)}) {
				contested = contested.Union(both)
				for kind := range both.All() {
					contested = contested.Union(f.soft[kind])
				}
			}
		}
	}
	return contested
}

func branchesOf(ways []*way) (branches []*plan.Branch) {
	for _, w := range ways {
		branches = append(branches, w.Branch)
	}
	return branches
}

// common takes the steps that they all start with off the ways, and returns a branch of those; or nil.
func (f *factorer) common(ways []*way) *plan.Branch {
	first := ways[0]
	shared := &plan.Branch{Only: first.Only, Level: first.Level, Tightest: first.Tightest, Path: first.Path}
	for len(ways) > 1 && !slices.ContainsFunc(ways[1:], func(w *way) bool { return !f.alike(first, w) }) {
		steps, ok := f.merge(ways)
		if !ok {
			break
		}
		shared.Body = append(shared.Body, steps...)
		for _, w := range ways {
			w.Only, w.Level, w.Tightest = nil, 0, false
		}
	}
	if shared.Body == nil {
		return nil
	}
	for _, w := range ways {
		takeResolver(w.Branch)
	}
	return shared
}

// share returns one branch for ways that start alike: their common steps, and
// then a factored decision between what is left of them.
func (o *opening) share(ways []*way, h history) []*plan.Branch {
	shared := o.common(ways)
	if shared == nil {
		return branchesOf(ways)
	}
	o.gained = o.gained || h.opened
	rest := &plan.Node{Op: plan.OneOf, Branches: o.factor(ways, h), Factored: true}
	shared.Body = append(shared.Body, rest)
	return []*plan.Branch{shared}
}

// unite is like share, but factors no further.
func (f *factorer) unite(ways []*way) []*way {
	foreign := map[*plan.Var]bool{}
	for _, w := range ways {
		for v := range mentions(w.Body) {
			foreign[v] = foreign[v] || !w.own[v]
		}
	}
	united := &way{Branch: f.common(ways), own: map[*plan.Var]bool{}}
	if united.Branch == nil {
		return ways
	}
	united.Body = append(united.Body, &plan.Node{Op: plan.OneOf, Branches: branchesOf(ways)})
	for v := range mentions(united.Body) {
		united.own[v] = !foreign[v]
	}
	return []*way{united}
}
