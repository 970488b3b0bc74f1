package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// A tie is two ways that both take the same tokens, as far as lookahead goes.
type tie struct {
	winner, loser thread
	tokens        []int
	gaveUp        bool
	proven        bool // they go on taking the same to the end of the input
}

// A search grows the trees of one decision.
type search struct {
	*explorer
	limit    int                       // of the budget, at which it gives up
	onTie    func(tie) (accepted bool) // the author has asked for the winner
	favoured int                       // the way that levels put first on the token in question, or None
	path     [][]thread                // the threads after each of the tokens in hand
	grown    map[string]*plan.Tree
	ids      map[threadKey]int32
	wins     map[int]bool
	gaveUp   bool
	ranked   bool // the decision is between operators that have levels
	shifts   bool // with yacc's meaning: the first token in hand is taken before any alternative ends
	room     int  // how much more the tree in hand may grow before the rest is left to a search
}

func (x *explorer) newSearch(budget int, onTie func(tie) bool) *search {
	return &search{
		explorer: x, limit: max(x.budget-budget, 0), onTie: onTie, favoured: plan.None,
		grown: map[string]*plan.Tree{}, ids: map[threadKey]int32{}, wins: map[int]bool{},
	}
}

// prefers reports whether a wins a tie with b: by reading keywords as keywords, then by levels, and then by being first.
func (s *search) prefers(a, b thread) bool {
	if a.soft != b.soft {
		return a.soft < b.soft
	}
	return a.way != b.way && b.way != s.favoured && (a.way == s.favoured || a.way < b.way)
}

func (s *search) best(threads []thread) thread {
	winner := threads[0]
	for _, t := range threads {
		if s.prefers(t, winner) {
			winner = t
		}
	}
	return winner
}

func (s *search) noteTie(t tie) (accepted bool) { return t.winner.soft == t.loser.soft && s.onTie(t) }

// grow returns the rest of a decision, in which the threads have taken the tokens.
func (s *search) grow(threads []thread, tokens []int) *plan.Tree {
	if s.yacc != nil {
		return s.growAsYacc(threads, tokens)
	}
	if s.searches && !allOf(threads, threads[0].way) {
		if slices.ContainsFunc(threads, func(t thread) bool { return t.vague }) {
			return s.leaf(threads, tokens, true)
		}
		threads = s.uncovered(threads, tokens)
	}
	s.path = append(s.path[:len(tokens)-1], threads)
	winner := s.best(threads)
	if allOf(threads, winner.way) || !s.searches && shadows(threads, winner.way) || s.searches && s.room < 0 || s.isDeepEnough(threads, tokens) || tokens[len(tokens)-1] == 0 {
		return s.leaf(threads, tokens, false)
	}
	return s.branchOnce(threads, tokens)
}

// branchOnce is branch, but for threads that have stood in the same places before.
func (s *search) branchOnce(threads []thread, tokens []int) *plan.Tree {
	ids := []int32{int32(s.favoured + 1)}
	for _, t := range threads {
		if s.ids[t.key()] == 0 {
			s.ids[t.key()] = int32(len(s.ids) + 1)
		}
		ids = append(ids, s.ids[t.key()])
	}
	key := keyOf(len(tokens), ids)
	if s.grown[key] == nil {
		s.grown[key] = s.branch(threads, tokens)
	}
	return s.grown[key]
}

// maxFlatDepth is how many tokens a tree may look at while they only go round a loop, as the names in (a, b, c) => d do.
const maxFlatDepth = 12

// isDeepEnough reports whether a tree is to end after these tokens.
func (s *search) isDeepEnough(threads []thread, tokens []int) bool {
	if len(tokens) < s.lookahead {
		return false
	}
	const few = 8
	if !s.searches || len(tokens) >= maxFlatDepth || len(threads) > few {
		return true
	}
	// It goes on where the threads have stood before, and one token after that to see how the loop ends.
	for _, earlier := range s.path[:len(tokens)-2] {
		for _, recent := range [][]thread{threads, s.path[len(tokens)-2]} {
			if slices.EqualFunc(earlier, recent, func(a, b thread) bool { return a.rest == b.rest && a.way == b.way && b.returns == nil }) {
				return false
			}
		}
	}
	return true
}

func allOf(threads []thread, way int) bool {
	return !slices.ContainsFunc(threads, func(t thread) bool { return t.way != way })
}

func (s *search) branch(threads []thread, tokens []int) *plan.Tree {
	contested := s.contested(threads)
	var moves []move
	for _, t := range threads {
		if s.budget > s.limit {
			moves = append(moves, s.movesOf(t, contested, false)...)
		}
	}
	if s.budget <= s.limit || slices.ContainsFunc(moves, func(m move) bool { return m.match == nil }) {
		s.gaveUp = true
		return s.leaf(threads, tokens, true)
	}
	tree := &plan.Tree{Edges: s.plainEdges(threads, contested, len(tokens)+1)}
	for _, g := range s.partition(moves, contested) {
		next, before := s.grow(g.threads, append(slices.Clip(tokens), g.on.Kinds()[0])), len(tree.Edges)
		tree.Edges = withEdge(tree.Edges, g.on, next)
		if len(tree.Edges) > before {
			s.spendRoom(next)
		}
	}
	if len(tree.Edges) == 0 {
		return s.leaf(threads, tokens, false)
	}
	// Looking further is of no use if it ends alike whatever comes.
	first := tree.Edges[0].Then
	switch {
	case slices.ContainsFunc(tree.Edges, func(e plan.Edge) bool {
		return e.Then.Edges != nil || e.Then.Branch != first.Branch || e.Then.Search != first.Search
	}):
		return tree
	case first.Search || s.yacc != nil:
		return first
	}
	return confirmed(threads, first.Branch, tokens)
}

// contested returns the tokens that threads of several ways can take next. Only those need exploring.
func (x *explorer) contested(threads []thread) plan.Set {
	byWay := map[int]plan.Set{}
	for _, t := range threads {
		all, _ := x.next(t)
		byWay[t.way] = byWay[t.way].Union(all)
	}
	var seen plan.Set
	contested := plan.Set{}
	for _, set := range byWay {
		contested, seen = contested.Union(seen.Intersect(set)), seen.Union(set)
	}
	return contested
}

// plainEdges returns those for the tokens that only one way can take as its nth. It needs the least confirming that some thread does.
func (s *search) plainEdges(threads []thread, taken plan.Set, n int) (edges []plan.Edge) {
	add := func(on plan.Set, leaf plan.Tree) {
		if s.yacc != nil {
			leaf = plan.Tree{Branch: leaf.Branch} // no other way is left, so an error can as well be found in this one
		}
		if on = on.Minus(taken); !on.Empty() {
			edges, taken, s.wins[leaf.Branch] = withEdge(edges, on, &leaf), taken.Union(on), true
		}
	}
	for _, t := range threads {
		if _, within := s.next(t); t.returns == nil {
			add(within, plan.Tree{Branch: t.way})
		}
	}
	for _, exits := range []bool{true, false} {
		for _, t := range threads {
			if all, _ := s.next(t); exits == (t.returns == nil) {
				add(all, plan.Tree{Branch: t.way, Confirm: n, Exits: exits})
			}
		}
	}
	return edges
}

// withEdge adds an edge, or its tokens to one that leads to the same.
func withEdge(edges []plan.Edge, on plan.Set, then *plan.Tree) []plan.Edge {
	if same := slices.IndexFunc(edges, func(e plan.Edge) bool { return e.Then.Equal(then) }); same >= 0 {
		edges[same].On = edges[same].On.Union(on)
		return edges
	}
	return append(edges, plan.Edge{On: on, Then: then})
}

// spendRoom counts an edge. A tree that often ends in a search is hardly worth its size.
func (s *search) spendRoom(next *plan.Tree) {
	s.room--
	if next.Search {
		s.room -= maxSearchedTree / 16
	}
}

// shadows reports whether a way stands wherever the others do, callers aside. Limited lookahead cannot part them then.
func shadows(threads []thread, way int) bool {
	own := map[origin]uint32{}
	for _, t := range threads {
		if soft, ok := own[origin{t.rest, t.rule}]; t.way == way && (!ok || t.soft < soft) {
			own[origin{t.rest, t.rule}] = t.soft
		}
	}
	return !slices.ContainsFunc(threads, func(t thread) bool {
		soft, ok := own[origin{t.rest, t.rule}]
		return !ok || t.soft < soft
	})
}

func (s *search) leaf(threads []thread, tokens []int, gaveUp bool) *plan.Tree {
	if s.yacc != nil {
		return s.leaveToSearch(threads)
	}
	winner := s.best(threads)
	plain := confirmed(threads, winner.way, tokens)
	tied, open := map[int]bool{}, map[int]bool{} // of the other ways: whether they are noted, and may still win
	for _, t := range threads {
		if t.way != winner.way && !tied[t.way] {
			tied[t.way] = t.soft == winner.soft
			open[t.way] = !s.noteTie(tie{winner: winner, loser: t, tokens: tokens, gaveUp: gaveUp})
		}
	}
	searches := s.searches && slices.ContainsFunc(threads, func(t thread) bool { return open[t.way] })
	for _, t := range threads {
		// Where the callers in progress cannot take the tokens, a way that needs no caller does.
		if t.way == winner.way || searches || plain.Confirm > 0 && (s.searches || s.lookahead > 1 && t.returns == nil) {
			s.wins[t.way] = true
		}
	}
	switch {
	case searches:
		return &plan.Tree{Branch: winner.way, Search: true}
	case gaveUp:
		return &plan.Tree{Branch: winner.way, Confirm: s.lookahead}
	}
	return plain
}

// confirmed returns the leaf for a way that takes the tokens. The runtime must try
// them if it takes them only by leaving its rule for some of that rule's callers.
func confirmed(threads []thread, way int, tokens []int) *plan.Tree {
	leaf := &plan.Tree{Branch: way, Confirm: len(tokens)}
	for _, t := range threads {
		if t.way == way && t.returns == nil {
			return &plan.Tree{Branch: way}
		}
		leaf.Exits = leaf.Exits || t.way == way && t.justLeft && len(tokens) > 1
	}
	return leaf
}
