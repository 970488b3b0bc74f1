package predict

import (
	"encoding/binary"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// A group is the threads that are left after any one of some tokens.
type group struct {
	on      plan.Set
	threads []thread
}

// partition groups the tokens of within by the moves that take them.
func (x *explorer) partition(moves []move, within plan.Set) (groups []group) {
	var takers [][]int32 // by kind: twice the index of each move, plus one if it reads a keyword as a name
	for i, m := range moves {
		on := m.on.Intersect(within)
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
		key := keyOf(x.standing(kind), codes)
		if i, ok := index[key]; ok {
			groups[i].on = groups[i].on.Union(plan.SetOf(kind))
			continue
		}
		x.budget -= len(codes)
		g, seen := group{on: plan.SetOf(kind)}, map[threadKey]bool{}
		for _, code := range codes {
			t := moves[code/2].thread
			t.soft = t.soft<<1 | uint32(code%2)
			if !seen[t.key()] {
				seen[t.key()], g.threads = true, append(g.threads, t)
			}
		}
		index[key], groups = len(groups), append(groups, g)
	}
	return groups
}

// standing returns a number that tokens must share to be in one group. The end of input stays apart.
func (x *explorer) standing(kind int) int {
	if x.yacc == nil || kind == 0 {
		return min(kind, 1)
	}
	standing := 1 + 2*x.yacc.Terminals[kind].Level
	if x.certain.Has(kind) {
		standing++
	}
	return standing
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
	approach
	way      int
	soft     uint32
	returns  int // none, one or more
	justLeft bool
}

func (t thread) key() threadKey {
	return threadKey{origin{t.rest, t.rule}, t.approach, t.way, t.soft, min(len(t.returns), 2), t.justLeft}
}
