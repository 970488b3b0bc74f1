package predict

import (
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/stack"
)

// Confirms reports whether the next n tokens fit one way through the decision at p.
func (t *Trial) Confirms(p stack.Point, way int, tokens Tokens, n int) bool {
	defer t.Rewind(t.Mark())
	readings := t.Enter(p, way, tokens.KindAt(0))
	for i := 1; i < n && len(readings) > 0; i++ {
		readings = t.Take(readings, tokens.KindAt(i))
	}
	return len(readings) > 0
}

// Furthest returns the first of the ways at p that take the most tokens, up to
// limit, and how many. If several all fail at the token after those, it also
// returns the readings that do. Branches with a resolver have had their turn.
func (t *Trial) Furthest(p stack.Point, tokens Tokens, limit int) (best, reach int, failed Readings) {
	branches := t.States[p.State].Branches
	alive := make([]Readings, len(branches)+1)
	for way := range alive {
		if way == len(branches) || !branches[way].Resolver {
			alive[way] = t.Enter(p, way, tokens.KindAt(0))
		}
	}
	for {
		var all Readings
		count := 0
		for way, readings := range slices.Backward(alive) {
			if len(readings) > 0 {
				best, count, all = way, count+1, append(all, readings...)
			}
		}
		if count == 0 {
			return best, reach, failed
		}
		reach++
		if count == 1 || reach >= limit {
			return best, reach, nil
		}
		kind := tokens.KindAt(reach)
		for way, readings := range alive {
			alive[way] = t.Take(readings, kind)
		}
		failed = all
	}
}

// guessTokens is how far Guess looks ahead.
const guessTokens = 200

// Guess stands in for the resolver of a branch where that cannot be evaluated.
// It reports whether no other way takes more of the tokens ahead, among the
// later ones with a resolver and all those without.
func (t *Trial) Guess(p stack.Point, branch int, tokens Tokens) bool {
	defer t.Rewind(t.Mark())
	branches, kind := t.States[p.State].Branches, tokens.KindAt(0)
	own := t.Enter(p, branch, kind)
	var others Readings
	for way := range len(branches) + 1 {
		if way > branch || way < branch && !branches[way].Resolver {
			others = append(others, t.Enter(p, way, kind)...)
		}
	}
	for i := 1; i < guessTokens && len(own) > 0 && len(others) > 0; i++ {
		kind = tokens.KindAt(i)
		own, others = t.Take(own, kind), t.Take(others, kind)
	}
	return len(own) > 0 || len(others) == 0
}
