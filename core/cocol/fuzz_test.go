package cocol

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cocotag/cocotag/core/grammar"
)

func FuzzParseFile(f *testing.F) {
	f.Add("$CN import \"fmt\"\nCOMPILER G var n int\nCHARACTERS d = '0'..'9' - CHR(1) . TOKENS n = d {d} CONTEXT('.') . x\n" +
		"PRAGMAS p = '$' . (. n++ .) COMMENTS FROM '(*' TO '*)' NESTED IGNORE CASE\n" +
		"PRODUCTIONS // doc\nG (. var a int .) = { SYNC H<out a> WEAK ';' } . H<out a int> = IF(f(a)) n | [ANY] . END G.")
	f.Add("COMPILER G $cocotag $start=`a.b`\nINDENT\nLEFT '+' neg\nMODE m FROM 'a' TO b TOKENS c\nTERMINATOR ';' AFTER c\n" +
		"PRODUCTIONS `a.b` = x:c PREC(neg) . END G.")
	f.Add("COMPILER G (* c *) S'Last (*p) -- x\r\nTOKENS b = \"\\\" . NAMES n = b . PRODUCTIONS G<. a > b .> = . END G.")
	f.Fuzz(func(t *testing.T, text string) {
		g, diags := ParseFile("g", []byte(text))
		checkWhole(t, g, diags)
		GoHost(g)
		if printed := Print(g); len(diags) == 0 && !hasCode(g) {
			again, diags := ParseFile("g", []byte(printed))
			if diff := cmp.Diff(g, again, positionsAside); diff != "" || len(diags) > 0 {
				t.Fatalf("%s\n%s%s", printed, diags, diff)
			}
		}
	})
}

// hasCode reports whether g holds host code. With a stray quote or bracket in
// it, where that ends depends on the text around it.
func hasCode(g *grammar.Grammar) (found bool) {
	eachCode(g, func(*grammar.Code, role) { found = true })
	return found
}

func FuzzParseDirective(f *testing.F) {
	words := DirectiveWords()
	for i := range words {
		f.Add(uint8(i), "A<n int> = x:( b | 'c' )* (. f(n) .) .\nB = 'a'..'z' + CHR(9) .")
		f.Add(uint8(i), "m FROM 'a' | b TO \"\\n\" TOKENS c\n';' AFTER d")
	}
	f.Fuzz(func(t *testing.T, word uint8, text string) {
		g, diags := ParseDirective(words[int(word)%len(words)], at(1, 1, text))
		checkWhole(t, g, diags)
		Directives(g)
	})
}

func FuzzParseTags(f *testing.F) {
	f.Add(`'[' @ident (`, `{ @@ } | @( 'a' ) )`)
	f.Add(`@@* (?= x) @Ident?`, `WEAK @';' IF(x) (. y .) @@<1>`)
	f.Fuzz(func(t *testing.T, first, second string) {
		e, diags := ParseTags([]Source{at(1, 1, first), at(100, 1, second)})
		checkWhole(t, &grammar.Grammar{Rules: []*grammar.Rule{{Productions: []*grammar.Production{{Body: e}}}}}, diags)
		e.Walk(func(e *grammar.Expr) bool {
			if e.Label != nil && (e.Label.Field < 0 || e.Label.Field > 1) {
				t.Fatalf("a label in field %d", e.Label.Field)
			}
			return true
		})
	})
}

// checkWhole checks what the readers promise even for broken text.
func checkWhole(t *testing.T, g *grammar.Grammar, diags grammar.Diagnostics) {
	for _, d := range diags {
		if d.Pos.File != "g" || d.Pos.Line < 1 || d.Pos.Column < 1 {
			t.Fatalf("no position: %s", d)
		}
	}
	for _, r := range g.Rules {
		for _, p := range r.Productions {
			FormatProduction(r, p)
			p.Body.Walk(func(e *grammar.Expr) bool {
				_, _, bracketed := bracketsOf(e)
				for _, item := range e.Items {
					if item == nil || bracketed != (len(e.Items) == 1) {
						t.Fatalf("misshapen: %s", FormatExpr(e))
					}
				}
				return true
			})
		}
	}
}
