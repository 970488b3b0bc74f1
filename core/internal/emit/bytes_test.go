package emit

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/bits"
	"math/rand/v2"
	"strconv"
	"testing"
)

// evaluate returns the value of an expression of the word w.
func evaluate(e ast.Expr, w uint64) uint64 {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return evaluate(e.X, w)
	case *ast.UnaryExpr:
		return ^evaluate(e.X, w)
	case *ast.BasicLit:
		n, _ := strconv.ParseUint(e.Value, 0, 64)
		return n
	case *ast.BinaryExpr:
		x, y := evaluate(e.X, w), evaluate(e.Y, w)
		return map[token.Token]uint64{token.ADD: x + y, token.SUB: x - y, token.AND: x & y, token.OR: x | y, token.XOR: x ^ y}[e.Op]
	}
	return w
}

func randomByteSet(random *rand.Rand) (set byteSet) {
	for range 1 + random.IntN(4) {
		lo := random.IntN(len(set)) * min(random.IntN(6), 1)
		for c := lo; c <= min(lo+random.IntN(160), len(set)-1); c++ {
			set[c] = true
		}
	}
	for range random.IntN(4) {
		set[random.IntN(len(set))] = false
	}
	for c, bothCases := 'a', random.IntN(3) == 0; bothCases && c <= 'z'; c++ {
		set[c-'a'+'A'] = set[c]
	}
	return set
}

func TestStopsFindsTheFirstByteOutsideTheSet(t *testing.T) {
	random, tested := rand.New(rand.NewPCG(1, 1)), 0
	for range 400 {
		set := randomByteSet(random)
		members := set.members()
		if len(members) == 0 || stops("w", &set) == nil {
			continue
		}
		text := fmt.Sprintf("%#v", stops("w", &set))
		expr, err := parser.ParseExpr(text)
		if err != nil {
			t.Fatal(err)
		}
		tested++
		for c := range 256 {
			at := random.IntN(8)
			w := random.Uint64()<<8 | uint64(c)
			for range at {
				w = w<<8 | uint64(members[random.IntN(len(members))])
			}
			got := bits.TrailingZeros64(evaluate(expr, w)) / 8
			if isMember := c < len(set) && set[c]; got < at || isMember == (got == at) {
				t.Fatalf("%q: %s stops at byte %d of %#016x", members, text, got, w)
			}
		}
	}
	if tested < 200 {
		t.Errorf("only %d sets have a test by the word", tested)
	}
}
