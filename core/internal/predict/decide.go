package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A way is a branch of a decision, or leaving it.
type way struct {
	branch   *plan.Branch // nil for leaving
	first    plan.Set
	fits     plan.Set // first, and what may follow if it is nullable
	nullable bool
}

func (w way) asks() bool { return w.branch != nil && w.branch.Resolver != nil }

func (a *analysis) waysOf(n *plan.Node) (ways []way) {
	for _, b := range n.Branches {
		start := b.Start()
		w := way{branch: b, first: start.First, fits: start.First, nullable: start.Nullable && n.Op == plan.OneOf}
		if n.Op == plan.Repeat {
			// The end of input can be consumed for ever.
			w.first = w.first.Minus(plan.SetOf(0))
			w.fits = w.first
		}
		if w.nullable {
			w.fits = w.fits.Union(a.Follow[n])
		}
		ways = append(ways, w)
	}
	if n.Op != plan.OneOf {
		ways = append(ways, way{fits: a.Follow[n], nullable: true})
	}
	return ways
}

func (a *analysis) decide(n *plan.Node, here *continuation, c context) {
	ways := a.waysOf(n)
	d := &plan.Decision{Cases: make([]plan.Set, len(ways)), Default: plan.None}
	a.Decisions[n] = d
	a.ask(n, ways)
	var seen, shared plan.Set
	for i, w := range ways {
		d.Catches = d.Catches || w.fits.Has(a.errorKind)
		if w.asks() {
			continue
		}
		if w.nullable && d.Default == plan.None {
			d.Default = i
		}
		shared, seen = shared.Union(seen.Intersect(w.fits)), seen.Union(w.fits)
	}
	// Any other token that may follow is checked against the rules in progress.
	sure := a.follow.Certain(n).Minus(a.nonassoc)
	if a.classic && d.Default != plan.None && n.Op == plan.OneOf && skipsInput(n.Branches[d.Default].Body) {
		sure, d.Default = a.Follow[n], plan.None // after an error, Coco/R enters no alternative
	}
	for i, w := range ways {
		if w.asks() {
			continue
		}
		d.Cases[i] = w.first
		if w.nullable {
			d.Cases[i] = w.first.Union(sure)
		}
		d.Cases[i] = d.Cases[i].Minus(shared)
		if !w.fits.Within(shared) {
			a.take(w)
		}
	}
	winners, shifted := map[int]bool{}, plan.Set(nil)
	if !shared.Empty() {
		winners, shifted = a.lookAhead(n, ways, shared, sure, here, c)
	}
	if a.yacc != nil {
		a.checkNeedForToken(fork{n, c, here, ways}, shared, winners, shifted)
		a.recoverAsYacc(n, ways)
	}
	a.checkEmptyContents(fork{n, c, here, ways})
	a.guideSearches(n, ways)
	if !n.Catching {
		a.markTested(n, ways)
	}
}

// skipsInput reports whether steps that can match nothing would recover from a token that fits none of them.
func skipsInput(steps []*plan.Node) bool {
	seen := map[*plan.Rule]bool{}
	var skips func(*plan.Node) bool
	skips = func(n *plan.Node) bool {
		if n.Op == plan.Call && !seen[n.Rule] {
			seen[n.Rule] = true
			return slices.ContainsFunc(n.Rule.Body, skips)
		}
		return n.Op == plan.Sync || n.WeakLoop()
	}
	return slices.ContainsFunc(steps, skips)
}

func (a *analysis) take(w way) {
	if w.branch != nil {
		for _, alternative := range w.branch.Path {
			a.taken[alternative] = true
		}
	}
}

// ask lists the questions to resolvers. In a classic grammar an earlier alternative without one goes first.
func (a *analysis) ask(n *plan.Node, ways []way) {
	var earlier plan.Set
	for i, w := range ways {
		if !w.asks() {
			if a.classic {
				earlier = earlier.Union(w.fits)
			}
			continue
		}
		a.take(w)
		if on := w.fits.Minus(earlier); !on.Empty() {
			a.Decisions[n].Asks = append(a.Decisions[n].Asks, plan.Ask{Branch: i, On: on})
		}
		pos := w.branch.Resolver.Source.Pos
		switch {
		case w.branch.Resolver.AlwaysTrue():
		case w.fits.Within(earlier):
			a.warnOnce(pos, "this resolver is never evaluated: an earlier alternative takes %s; put the resolver there", a.list(w.fits))
		case w.fits.Meets(earlier):
			a.warnOnce(pos, "this resolver is not evaluated on %s, which an earlier alternative takes", a.list(w.fits.Intersect(earlier)))
		case !slices.ContainsFunc(ways, func(other way) bool { return other.branch != w.branch && other.fits.Meets(w.fits) }):
			a.warnOnce(pos, "this resolver settles no conflict: nothing else here can start with %s", a.list(w.fits))
		}
	}
}

// The most nodes that are written out as code; the runtime makes a larger decision from its tables.
const (
	maxTreeSize     = 48
	maxSearchedTree = 256 // where that takes a search
)

// lookAhead decides the tokens that several ways share. It returns the ways that win some and, with yacc's meaning, the tokens that are shifted at once.
func (a *analysis) lookAhead(n *plan.Node, ways []way, shared, sure plan.Set, here *continuation, c context) (winners map[int]bool, shifted plan.Set) {
	var moves []move
	for i, w := range ways {
		if !w.asks() && w.fits.Meets(shared) {
			moves = append(moves, a.firstMoves(n, w, thread{rest: c.rest, rule: c.rule, way: i}, here, shared)...)
		}
	}
	var current contest
	s := a.newSearch(a.share(decisionBudget), func(t tie) bool {
		return a.yacc == nil && !current.settles(t.winner.way, t.loser.way) && a.noteConflict(fork{n, c, here, ways}, t)
	})
	if a.yacc != nil {
		a.certain, s.ranked = a.follow.Always(c.rule), n.HasLevels()
	}
	d, most := a.Decisions[n], maxTreeSize
	if a.searches {
		most = maxSearchedTree
	}
	for _, group := range a.partition(moves, shared) {
		current = a.contestOf(ways, group)
		s.favoured, s.room = current.favoured(), maxSearchedTree
		tree := s.grow(group.threads, []int{group.on.Kinds()[0]})
		if s.shifts {
			shifted = shifted.Union(group.on)
		}
		switch nodes := size(tree, most); {
		case tree.Edges == nil || slices.ContainsFunc(d.Trees, func(e plan.Edge) bool { return e.Then.Equal(tree) }):
		case nodes > most && a.yacc != nil:
			tree = s.leaveToSearch(group.threads)
		case nodes > most:
			tree = &plan.Tree{Branch: s.best(group.threads).way, Confirm: a.Lookahead, Search: a.searches}
		case a.searches:
			most -= nodes / 4 // so that all the trees of a decision have a bound too
		}
		alone := allOf(group.threads, tree.Branch)
		switch {
		case tree.Edges != nil || tree.Search:
			d.Trees = withEdge(d.Trees, group.on, tree)
		case alone && tree.Confirm > 0 && tree.Branch == d.Default:
			d.Cases[tree.Branch] = d.Cases[tree.Branch].Union(group.on.Intersect(sure))
		case tree.Confirm == 0 || a.Lookahead == 1:
			d.Cases[tree.Branch] = d.Cases[tree.Branch].Union(group.on)
		default:
			d.Trees = withEdge(d.Trees, group.on, tree)
		}
	}
	for i, w := range ways {
		if s.wins[i] || s.gaveUp {
			a.take(w)
		}
	}
	return s.wins, shifted
}

// into returns what is left to parse on a way through n, which stands between here and rest.
func (x *explorer) into(n *plan.Node, w way, rest, here *continuation) *continuation {
	switch {
	case w.branch == nil:
		return rest
	case n.Op == plan.Repeat:
		return x.sequence(w.branch.Body, here)
	}
	return x.sequence(w.branch.Body, rest)
}

// guideSearches notes the readings that a search need not follow through n, since the parser would not.
func (a *analysis) guideSearches(n *plan.Node, ways []way) {
	d := a.Decisions[n]
	d.Barred = make([]plan.Set, len(n.Branches))
	if !a.searches || a.yacc != nil {
		return
	}
	var insisted plan.Set
	for i, w := range ways {
		switch {
		case w.asks() && w.branch.Resolver.AlwaysTrue():
			d.Barred[i], d.Holds, insisted = w.first.Intersect(insisted), d.Holds.Union(w.first), insisted.Union(w.fits)
		case w.asks():
			d.Barred[i] = w.first.Intersect(insisted)
		}
	}
	for i, w := range ways {
		if w.branch != nil && !w.asks() {
			d.Barred[i], d.Holds = w.first.Intersect(insisted), d.Holds.Union(d.Cases[i].Intersect(w.first))
		}
	}
	d.Holds = d.Holds.Intersect(a.Follow[n])
	for i, b := range n.Branches {
		// Taking a branch that then matches nothing is passing the decision by.
		if b.Start().Nullable {
			d.Holds = d.Holds.Minus(ways[i].first.Minus(d.Barred[i]))
		}
	}
	if !n.Start().Nullable {
		d.Holds = nil
	}
}

// firstMoves returns the moves into a way of n. The thread stands after n, and here before it.
func (a *analysis) firstMoves(n *plan.Node, w way, t thread, here *continuation, wanted plan.Set) []move {
	t.rest = a.into(n, w, t.rest, here)
	moves := withoutOuterOperators(n, a.movesOf(t, wanted, a.yacc == nil))
	if slices.ContainsFunc(moves, func(m move) bool { return m.match == nil }) {
		// There are too many to list: take any token that fits, with nothing known after it.
		match := &plan.Node{Op: plan.Match, Source: n.Source, Listed: w.fits}
		return []move{{thread{way: t.way, opening: match, vague: true}, match, w.fits}}
	}
	for i := range moves {
		m := &moves[i]
		m.on = m.on.Intersect(w.fits)
		// To leave the operators ends no alternative of their rule, so the first to end is its caller's.
		if n.Operators != nil && m.ended == 0 && m.returns != nil && m.returns[0].call.Bound == plan.Unbound {
			m.ended = m.returns[0].call.Ends
		}
	}
	return moves
}

// size counts the nodes of t, up to a little more than limit.
func size(t *plan.Tree, limit int) int {
	n := 1
	for _, e := range t.Edges {
		if n <= limit {
			n += size(e.Then, limit-n)
		}
	}
	return n
}

// checkEmptyContents warns of an option whose contents can match nothing. The loops of that kind are reported earlier.
func (a *analysis) checkEmptyContents(at fork) {
	n := at.decision
	i := slices.IndexFunc(n.Branches, func(b *plan.Branch) bool { return b.Start().Nullable && b.Resolver == nil })
	if n.Op != plan.Option || n.Source == nil || i < 0 {
		return
	}
	if !slices.ContainsFunc(a.diags, func(d *grammar.Diagnostic) bool { return d.Pos == n.Source.Pos }) {
		d := a.diags.Warnf(n.Source.Pos, "conflict in %s: the contents of this option can match nothing, so taking it and skipping it look alike", at.rule.Source.Name)
		d.Notef(noPos, "the parser skips it then; drop the brackets, or make the contents match something")
		d.Conflict = at.rule.Source.Name
	}
}

// markTested notes each Match and OneOf that need not test its token again.
func (a *analysis) markTested(n *plan.Node, ways []way) {
	for i, w := range ways {
		if w.branch != nil && !w.asks() && i != a.Decisions[n].Default {
			if first := leadingTest(w.branch.Body); first != nil {
				a.Tested[first] = true
			}
		}
	}
}

// leadingTest returns the Match or OneOf that the steps start with, if none of the user's code can run before it.
func leadingTest(steps []*plan.Node) *plan.Node {
	for _, n := range steps {
		switch {
		case n.Catching:
			return nil
		case n.Op == plan.Match || n.Op == plan.OneOf:
			return n
		case n.Op == plan.Guard:
			return leadingTest(n.Body)
		case n.Op == plan.Reduce && len(plan.Methods(n.Reduction.Handler)) == 0:
		case n.Op == plan.Store && !slices.ContainsFunc(n.Captures, plan.Capture.Fallible):
		case n.Op != plan.Mark && n.Op != plan.Wrap && n.Op != plan.Copy && n.Op != plan.End:
			return nil
		}
	}
	return nil
}
