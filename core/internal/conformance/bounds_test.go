package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/grammar"
)

func classicFile(productions string) string {
	return "COMPILER S\nCHARACTERS letter = 'a'..'z' + '0'..'9'.\nTOKENS ident = letter {letter}.\nPRODUCTIONS\n" + productions + "\nEND S."
}

// chain repeats a text for each number below n, which replaces #; its successor replaces +.
func chain(n int, text string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "+", fmt.Sprint(i+1)).Replace(text))
	}
	return all.String()
}

// TestBounds gives the analysis grammars on which factoring or lookahead would never end.
// Without its bounds the analysis takes years, so the test needs no clock.
func TestBounds(t *testing.T) {
	for _, c := range []struct {
		name, productions string
		k                 int
	}{
		{"twin recursion", `S = A "x" | B "y". A = "(" A ")" | "a". B = "(" B ")" | "a".`, 4},
		{"growing recursion", `S = A "x" | B "y". A = "(" A A | "[" A B | "a". B = "(" B B | "[" B A | "a".`, 4},
		{"loops out of step", `S = { "a" "a" } "x" | { "a" "a" "a" } "y".`, 4},
		{"palindromes", `S = "a" S "a" | "b" S "b" | "c" S "c" | .`, 16},
		{"doubling", `S = A0 "x" | B0 "y".` + chain(30, `A# = A+ A+. B# = B+ B+.`) + `A30 = "a". B30 = "a".`, 4},
		{"forking", `S = A0.` + chain(30, `A# = A+ "x" | B+ "y". B# = A+ "y" | B+ "x".`) + `A30 = "a". B30 = "a".`, 4},
		{"options", `S = ` + chain(60, `[ A "x#" ] [ A ]`) + ` A. A = "(" { A } ")".`, 8},
		{"wide", `S = { A } { B }. A = W W W W W W W W W. B = W W W W W W W W W "x". W = ident` + chain(200, `| "k#" [ W ]`) + `.`, 8},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, diags := compileFile("g.atg", classicFile(c.productions), c.k)
			if !slices.ContainsFunc(diags, func(d *grammar.Diagnostic) bool { return d.Conflict != "" }) {
				t.Errorf("no conflict is reported: %v", diags)
			}
		})
	}
}

// largeGrammar has a keyword for every two rules, and alternatives to factor in half of them.
func largeGrammar(rules int) string {
	return classicFile(`S = { Stmt }. Stmt = Expr ";"` + chain(rules/2, ` | A#`) + `.
		Expr = Term { "*" Term }. Term = ident | "(" Expr ")".` + chain(rules/2, `
		A# = "k#" ( B# ";" | Expr "=" Expr ";" | "{" { Stmt } "}" ).
		B# = Expr ":" ident | Expr "," [ B+ ].`) + fmt.Sprintf(`B%d = ident.`, rules/2))
}

func TestLargeGrammar(t *testing.T) {
	p, diags := compileFile("g.atg", largeGrammar(1000), 4)
	if len(diags) > 0 {
		t.Fatal(diags[0])
	}
	if _, err := p.Run("", strings.NewReader("k499 { k7 (a * b) , c : d ; k0 a = b ; }"), nil); err != nil {
		t.Error(err)
	}
}

// BenchmarkCompile shows how the time for each rule grows with the grammar.
func BenchmarkCompile(b *testing.B) {
	for _, rules := range []int{250, 500, 1000, 2000} {
		b.Run(fmt.Sprint(rules), func(b *testing.B) {
			text := largeGrammar(rules)
			for b.Loop() {
				if _, diags := compileFile("g.atg", text, 4); len(diags) > 0 {
					b.Fatal(diags[0])
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*rules), "µs/rule")
		})
	}
}

// TestIdleLoop has a loop whose body prefers to match nothing, on which Coco/R's parser never ends.
func TestIdleLoop(t *testing.T) {
	for _, k := range []int{1, 4} {
		p, diags := compileFile("g.atg", classicFile(`S = { A } "x". A = "b" | | "a".`), k)
		if p == nil {
			t.Fatal(diags)
		}
		for input, valid := range map[string]bool{"b b x": true, "b a x": false, "a a a": false} {
			if _, err := p.Run("", strings.NewReader(input), nil); valid != (err == nil) {
				t.Errorf("k = %d: %q gives %v", k, input, err)
			}
		}
	}
}
