package predict

import (
	"encoding/binary"
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A group is the threads that are left after any one of some tokens.
type group struct {
	on      plan.Set
	threads []thread
}

// partition groups the tokens of within, or all if that is nil, by the moves that take them.
func (x *explorer) partition(moves []move, within plan.Set) (groups []group) {
	var takers [][]int32 // by kind: twice the index of each move, plus one if it reads a keyword as a name
	for i, m := range moves {
		on := m.on
		if within != nil {
			on = on.Intersect(within)
		}
		x.budget -= on.Len() / 4
		for kind := range on.All() {
			for kind >= len(takers) {
				takers = append(takers, nil)
			}
			code := int32(2 * i)
			if !m.match.Listed.Has(kind) {
				code++
			}
			takers[kind] = append(takers[kind], code)
		}
	}
	index := map[string]int{}
	for kind, codes := range takers {
		if codes == nil {
			continue
		}
		key := keyOf(min(kind, 1), codes) // the end of input stays apart
		if i, ok := index[key]; ok {
			groups[i].on = groups[i].on.Union(plan.SetOf(kind))
			continue
		}
		x.budget -= len(codes)
		g, seen := group{on: plan.SetOf(kind)}, map[threadKey]bool{}
		for _, code := range codes {
			t := moves[code/2].thread
			if t.soft = t.soft<<1 | uint32(code%2); !seen[t.key()] {
				seen[t.key()], g.threads = true, append(g.threads, t)
			}
		}
		index[key], groups = len(groups), append(groups, g)
	}
	return groups
}

func keyOf(first int, rest []int32) string {
	key := binary.AppendUvarint(make([]byte, 0, 1+2*len(rest)), uint64(first))
	for _, n := range rest {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return string(key)
}

type threadKey struct {
	origin
	way     int
	soft    uint32
	escaped bool
}

func (t thread) key() threadKey {
	return threadKey{origin{t.rest, t.rule}, t.way, t.soft, t.returns != nil}
}

// A tie is two ways that both take the same tokens, as far as lookahead goes.
type tie struct {
	winner, loser thread
	tokens        []int
	gaveUp        bool
}

// A search grows the trees of one decision.
type search struct {
	*explorer
	limit  int // of the budget, at which it gives up
	onTie  func(tie)
	grown  map[string]*plan.Tree
	ids    map[threadKey]int32
	wins   map[int]bool
	gaveUp bool
}

func (x *explorer) newSearch(budget int, onTie func(tie)) *search {
	return &search{
		explorer: x, limit: max(x.budget-budget, 0), onTie: onTie,
		grown: map[string]*plan.Tree{}, ids: map[threadKey]int32{}, wins: map[int]bool{},
	}
}

// best returns the thread that wins a tie: that which reads keywords as keywords, and then the first.
func best(threads []thread) thread {
	winner := threads[0]
	for _, t := range threads {
		if t.soft < winner.soft || t.soft == winner.soft && t.way < winner.way {
			winner = t
		}
	}
	return winner
}

func preferred(threads []thread) int { return best(threads).way }

// grow returns the rest of a decision, in which the threads have taken the tokens.
func (s *search) grow(threads []thread, tokens []int) *plan.Tree {
	winner := best(threads)
	if covers(threads, winner.way) || len(tokens) >= s.lookahead || tokens[len(tokens)-1] == 0 {
		return s.leaf(threads, tokens, false)
	}
	var ids []int32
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

func (s *search) branch(threads []thread, tokens []int) *plan.Tree {
	var moves []move
	for _, t := range threads {
		if s.budget > s.limit {
			moves = append(moves, s.movesOf(t, nil)...)
		}
	}
	if s.budget <= s.limit || slices.ContainsFunc(moves, func(m move) bool { return m.match == nil }) {
		s.gaveUp = true
		return s.leaf(threads, tokens, true)
	}
	tree := new(plan.Tree)
	for _, g := range s.partition(moves, nil) {
		next := s.grow(g.threads, append(slices.Clip(tokens), g.on.Kinds()[0]))
		same := slices.IndexFunc(tree.Edges, func(e plan.Edge) bool {
			return e.Then == next || e.Then.Edges == nil && next.Edges == nil && e.Then.Branch == next.Branch && e.Then.Confirm == next.Confirm
		})
		if same >= 0 {
			tree.Edges[same].On = tree.Edges[same].On.Union(g.on)
		} else {
			tree.Edges = append(tree.Edges, plan.Edge{On: g.on, Then: next})
		}
	}
	if len(tree.Edges) == 0 {
		return s.leaf(threads, tokens, false)
	}
	// Looking further is of no use if one way wins whatever comes.
	first := tree.Edges[0].Then
	if slices.ContainsFunc(tree.Edges, func(e plan.Edge) bool { return e.Then.Edges != nil || e.Then.Branch != first.Branch }) {
		return tree
	}
	return &plan.Tree{Branch: first.Branch, Confirm: confirmation(threads, first.Branch, tokens)}
}

// covers reports whether a way can read on wherever the others can.
func covers(threads []thread, way int) bool {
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
	winner, tied := best(threads), map[int]bool{}
	s.wins[winner.way] = true
	confirm := confirmation(threads, winner.way, tokens)
	for _, t := range threads {
		// Where the callers in progress cannot take the tokens, a way that needs no caller does.
		if confirm > 0 && s.lookahead > 1 && t.returns == nil {
			s.wins[t.way] = true
		}
		if t.way != winner.way && t.soft == winner.soft && !tied[t.way] {
			tied[t.way] = true
			s.onTie(tie{winner, t, tokens, gaveUp})
		}
	}
	if gaveUp {
		return &plan.Tree{Branch: winner.way, Confirm: s.lookahead}
	}
	return &plan.Tree{Branch: winner.way, Confirm: confirm}
}

// confirmation returns how many tokens the runtime must try, which it must if a
// way takes them only by leaving its rule for some of that rule's callers.
func confirmation(threads []thread, way int, tokens []int) int {
	if slices.ContainsFunc(threads, func(t thread) bool { return t.way == way && t.returns == nil }) {
		return 0
	}
	return len(tokens)
}

// Oracle returns a function that reports whether lookahead tells groups of
// branches apart before any of them ends.
func Oracle(g *check.Grammar, lookahead int) func(groups [][]*plan.Branch) bool {
	x, errorKind := newExplorer(g, lookahead), ErrorKind(g)
	return func(groups [][]*plan.Branch) bool {
		if x.budget <= 0 {
			return true // which ends factoring; what lookahead cannot do is reported later
		}
		var moves []move
		for i, branches := range groups {
			for _, b := range branches {
				for _, m := range x.movesOf(thread{rest: x.sequence(b.Body, nil), way: i}, nil) {
					if m.match == nil {
						return false
					}
					if b.Only != nil {
						m.on = m.on.Intersect(b.Only)
					}
					moves = append(moves, m)
				}
			}
		}
		decided := true
		s := x.newSearch(oracleBudget, nil)
		s.onTie = func(tie) { decided, s.limit = false, x.budget }
		for _, g := range x.partition(moves, nil) {
			// The terminal error is never seen ahead: it comes when all else has failed.
			if tree := s.grow(g.threads, []int{g.on.Kinds()[0]}); !decided || s.gaveUp || size(tree, maxTreeSize) > maxTreeSize || looksAt(tree, errorKind) {
				return false
			}
		}
		return true
	}
}

func looksAt(t *plan.Tree, kind int) bool {
	return slices.ContainsFunc(t.Edges, func(e plan.Edge) bool { return e.On.Has(kind) || looksAt(e.Then, kind) })
}
