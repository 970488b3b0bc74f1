package bind_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/grammar"
)

// Whatever the grammar, binding ends, and without errors it leaves captures only
// where the back end looks for them.
func TestRandomGrammars(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(list string) string {
		choices := strings.Fields(list)
		return choices[random.IntN(len(choices))]
	}
	var expr func(depth int, labels string) string
	expr = func(depth int, labels string) string {
		label := strings.Trim(pick(labels), "_")
		if depth == 0 || random.IntN(3) == 0 {
			return label + pick(`ident int "a" "true" ANY error size S A B N T Nothing`)
		}
		brackets := pick("() () [] {}")
		return label + brackets[:1] + expr(depth-1, labels) + strings.Replace(pick("| _ _"), "_", " ", 1) + expr(depth-1, labels) + brackets[1:]
	}
	const kinds = `string int bool *int []int []string []byte any []any T *T []*T Size coco.Token error`
	for range 3000 {
		rules := fmt.Sprintf("A = %s . B = %s (. _ = x .) .", expr(2, "_"), expr(2, "_ _ _ x:"))
		decls := fmt.Sprintf("//coco:rule S = x:(%s) %s .\nfunc (G) s(x %s) %s\n%s", expr(2, "_"), expr(1, "_ _ x:"), pick(kinds), pick(kinds), helpers)
		g, diags := bound(t, rules, decls)
		if diags.HasErrors() {
			continue
		}
		var check func(*grammar.Expr) bool
		check = func(e *grammar.Expr) bool {
			leaf := e.Op == grammar.Symbol || e.Op == grammar.Literal || e.Op == grammar.Any
			if c := e.Capture; c != nil && (c.Slot == nil || c.Type == nil || c.Element == nil && (c.Joined != (e.Op == grammar.Group) || !c.Joined && !leaf)) {
				t.Fatalf("%s\n%s\nbad capture in\n%s", rules, decls, dump(g))
			}
			e.Expansion.Walk(check)
			return true
		}
		for _, rule := range g.Rules {
			for _, p := range rule.Productions {
				p.Body.Walk(check)
			}
		}
	}
}
