package cocol

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cocotag/cocotag/core/grammar"
)

// at returns text as a source that starts at the given line and column.
func at(line, column int, text string) Source {
	return Source{text, []Anchor{{0, grammar.Pos{File: "g", Line: line, Column: column}}}}
}

func mustRule(t *testing.T, text string) *grammar.Rule {
	t.Helper()
	g, diags := ParseDirective("rule", at(1, 1, text))
	if len(diags) > 0 {
		t.Fatalf("%s:\n%s", text, diags)
	}
	return g.Rules[0]
}

// checkFaults compares diagnostics with lines of the form "line:column part of the message".
func checkFaults(t *testing.T, text string, diags grammar.Diagnostics, want string) {
	t.Helper()
	lines := strings.Split(want, "\n")
	ok := len(lines) == len(diags)
	for i := 0; ok && i < len(lines); i++ {
		place, part, _ := strings.Cut(lines[i], " ")
		ok = place == fmt.Sprintf("%d:%d", diags[i].Pos.Line, diags[i].Pos.Column) && strings.Contains(diags[i].String(), part)
	}
	if !ok {
		t.Errorf("%s\ngot:\n%swant:\n%s", text, diags, want)
	}
}

func TestDirectives(t *testing.T) {
	for _, test := range []struct{ word, text, want string }{
		{"rule", `A = x:B<1> {"," x:B<2>} | . B<n int> = ANY SYNC WEAK w:';' .`,
			`A = x:B<1> { "," x:B<2> } | . / B<n int> = ANY SYNC w:WEAK ";" .`},
		{"rule", "left = mode:FROM ANY:ANY größe END . // note", "left = mode:`FROM` ANY:ANY größe `END` ."},
		{"rule", `E = "-" E PREC(neg) | IF (f(")")) IF .`, "E = \"-\" E PREC(neg) | IF(f(\")\")) `IF` ."},
		{"rule", `A = '\x41\101\u00e9\xc3\xa9\'"' .`, `A = "AAéé'\"" .`},
		{"chars", `a = ANY - 'a'..'z' - CHR(010) + CHR("x") + UNICODE("L") + b .`, `a = ANY - 'a'..'z' - "\n" + "x" + UNICODE("L") + b .`},
		{"token", "a = 'a'..'f' {CHR(9) | ANY} CONTEXT('.') .\nb .\n'if' .", `a = 'a'..'f' { CHR(9) | ANY } CONTEXT( "." ) . / b . / "if" .`},
		{"pragma", `p = "$" . (. g.n++ .)`, `p = "$" . (. g.n++ .)`},
		{"name", `Plus = "+" . Id = ident .`, `Plus = "+" . / Id = ident .`},
		{"comment", "FROM '#' TO \"\\n\"\n\nFROM '(' star TO '*)' NESTED", `FROM "#" TO "\n" / FROM "(" star TO "*)" NESTED`},
		{"ignore", "CASE\nNONE\n'\\t' + nbsp", `CASE / NONE / "\t" + nbsp`},
		{"left", "'+' '-'\nneg", `"+" "-" / neg`},
		{"soft", "'get'\nALL\n'set'", `ALL / "get" "set"`},
		{"prefer", "a b", "a b"},
		{"mode", "s FROM a | 'b' TO c TOKENS d 'e'\ndefault TOKENS d", `s FROM a | "b" TO c TOKENS d "e" / default TOKENS d`},
		{"terminator", "';' AFTER ident\n';' AFTER ')'", `";" AFTER ident ")"`},
		{"import", "\"fmt\"\nbig \"math/big\"", `"fmt" / big "math/big"`},
		{"indent", " ", ""},
	} {
		g, diags := ParseDirective(test.word, at(1, 1, test.text))
		var got []string
		for _, d := range Directives(g) {
			got = append(got, d.Text)
		}
		if got := strings.Join(got, " / "); got != test.want || len(diags) > 0 {
			t.Errorf("%s %s\n got %s\nwant %s\n%s", test.word, test.text, got, test.want, diags)
		}
	}
}

func TestDirectiveFaults(t *testing.T) {
	for _, test := range []struct{ word, text, want string }{
		{"rule", `A = b`, `1:6 missing "." at the end of the declaration of A`},
		{"rule", "A = b\nB ::= c .\nC : d ;", "1:6 missing\n2:3 expected \"=\" after B\n3:3 found \":\"\n3:7 found \";\""},
		{"rule", `A = ( b [ c ) .`, "1:13 g:1:9: to close this \"[\""},
		{"rule", `A = ( b ] c .`, `1:9 expected ")", found "]"`},
		{"rule", `A = b ) .`, `1:7 no bracket is open`},
		{"rule", "A = \"b .\nB = + .", "1:5 string is not closed\n2:5 written \"+\""},
		{"rule", "A = (. x++ b .\nB = (. y .) .", `1:5 action is not closed`},
		{"rule", `A<n int = b .`, `1:2 attributes are not closed`},
		{"rule", `A = IF(x b .`, `1:7 condition of IF is not closed`},
		{"rule", `A = "é\d" .`, `1:8 unknown escape \d`},
		{"rule", `A = b /* c .`, `1:7 comment is not closed`},
		{"rule", `A = a SYNC* .`, `1:11 matches no input`},
		{"rule", `A = a ? b .`, `1:7 straight after that item`},
		{"rule", `A = a*? .`, `1:7 straight after that item`},
		{"rule", "A = " + strings.Repeat("(", 10) + "a b" + strings.Repeat(")+", 10) + " .", `1:37 too large to repeat`},
		{"rule", `A = a + b .`, `1:7 as a literal it is written "+"`},
		{"rule", `A = (?= b) ~c .`, "1:5 no lookahead group\n1:12 no negation"},
		{"rule", `A = @ident .`, `1:5 write a label`},
		{"rule", `A = x=b .`, `1:6 a label is written name:X`},
		{"rule", `A = x: .`, `1:8 after x:`},
		{"rule", `A = x:SYNC .`, `1:5 no value to capture`},
		{"rule", `A = WEAK ( b ) .`, `1:5 single terminal`},
		{"rule", `A = "" .`, `1:5 cannot be empty`},
		{"rule", "A = `+` .", `1:5 write "+"`},
		{"rule", "A = b .\n| c .", `2:1 too early`},
		{"rule", `<A> ::= b .`, `1:1 no angle brackets`},
		{"rule", ``, `1:1 expected a declaration`},
		{"rule", "A = " + strings.Repeat("(", 1e5), `1:205 nested more than`},
		{"chars", `a = 'z'..'a' .`, `1:5 write 'a'..'z'`},
		{"chars", `a = "ab".."c" .`, `1:5 single character`},
		{"chars", `a = [a-z] .`, `1:5 no brackets`},
		{"chars", `a = b | c .`, `1:7 joined by "+"`},
		{"chars", `a = CHR(1114112) .`, `1:9 up to 0x10FFFF`},
		{"token", `a = ANY - b .`, `1:9 only where one is declared`},
		{"token", `a = b . (. x .)`, `1:9 only a pragma`},
		{"token", `a = .`, `1:5 expected a pattern`},
		{"comment", `FROM "#"`, `1:9 takes TO "\n"`},
		{"comment", `from "#" to "x"`, `1:1 expected FROM`},
		{"left", "+ -\n'*' .", "1:1 in quotes\n2:5 no final"},
		{"left", ``, `1:1 found the end of the line`},
		{"prefer", `a`, `1:2 the token that loses`},
		{"mode", `m FROM a`, `1:9 expected TO`},
		{"terminator", "';' AFTER a\n',' AFTER b", `2:1 only one terminator`},
		{"import", `fmt`, `1:1 in quotes`},
		{"grammar", `A, B`, `1:2 not commas`},
		{"indent", ` on`, `1:2 takes no text`},
		{"rul", ``, `1:1 did you mean //coco:rule?`},
	} {
		_, diags := ParseDirective(test.word, at(1, 1, test.text))
		checkFaults(t, test.word+" "+test.text[:min(len(test.text), 80)], diags, test.want)
	}
}

func TestBrokenRuleKeepsItsNames(t *testing.T) {
	g, _ := ParseDirective("rule", at(1, 1, "A = b , ( c d*\nB e ."))
	if got, want := FormatExpr(g.Rules[0].Productions[0].Body), "b ( c { d } B e )"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPositions(t *testing.T) {
	src := at(5, 12, " é = x:( | b<p,  out q> )\n WEAK c (. one\n two .) .")
	src.Anchors = append(src.Anchors, Anchor{27, grammar.Pos{File: "g", Line: 6, Column: 12}})
	g, _ := ParseDirective("rule", src)
	var got []string
	g.Rules[0].Productions[0].Body.Walk(func(e *grammar.Expr) bool {
		got = append(got, e.Pos.String())
		if e.Args != nil {
			got = append(got, fmt.Sprint(e.Args.Items[0].Code.Lines, e.Args.Items[1].Code.Lines))
		}
		if e.Code != nil {
			got = append(got, fmt.Sprint(e.Code.Lines))
		}
		return true
	})
	want := []string{"g:5:18", "g:5:20", "g:5:22", "g:5:22", "g:5:24", "[g:5:26] [g:5:34]", "g:6:13", "g:6:20", "[g:6:23 g:7:1]"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAttributes(t *testing.T) {
	for text, want := range map[string]string{
		`<a, b int>`:                    `a|b int`,
		`<m map[string]int, out n int>`: `m map[string]int|^n int`,
		`<ch <-chan int, c chan<- int>`: `ch <-chan int|c chan<- int`,
		`<f(a, b), out n>`:              `f(a, b)|^n`,
		`<. a > b, c < d, e .>`:         `a > b|c < d|e`,
		`<^x, outer, out>`:              `^x|outer|out`,
		`<",>", '>', T{1, 2}, 1<<2>`:    `",>"|'>'|T{1, 2}|1<<2`,
		`<Map<K, List<V>> m, p->x>`:     `Map<K, List<V>> m|p->x`,
		`<.5, xs...>`:                   `.5|xs...`,
		`<>`:                            ``,
	} {
		var got []string
		for _, a := range mustRule(t, "A"+text+"= b .").Attributes.Items {
			if a.Out {
				a.Code.Text = "^" + a.Code.Text
			}
			got = append(got, a.Code.Text)
		}
		if got := strings.Join(got, "|"); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestActionsEnd(t *testing.T) {
	for _, code := range []string{
		`f(.5)`, `f(xs...)`, `s := ".)"`, "s := `\n.)`", "// .)\nx++", `/* .) */ x++`, `c := '('`, `(*p).x = 1`,
		`N := S'Length;`, `s := '\';`, `x++ // count`, `if x {`, `f(`, `q = a // b`,
	} {
		body := mustRule(t, "A = (. "+code+" .) b (. N := T'Last .) .").Productions[0].Body
		if len(body.Items) != 3 || body.Items[0].Code.Text != code {
			t.Errorf("%s: read as %s", code, FormatExpr(body))
		}
	}
}

func TestLocals(t *testing.T) {
	for text, want := range map[string]bool{
		`A (. f() .) = b .`:                                    true,
		`A = (. var n int .) b<out n> | c<out n> .`:            true,
		`A = (. n := 0 .) b | IF(n > 0) c .`:                   true,
		`A = (. var n int .) b<out n> | c (. g.n++ .) .`:       false,
		`A = (. n := 0; f() .) b | c<n> .`:                     false,
		`A = (. n := f() .) b<n> | (. n := h() .) c<n> .`:      false,
		`A = (. n := f() .) b<n> | n:c (. fmt.Print(n) .) .`:   false,
		`A = (. var n int .) b<out n> (. fmt.Println(n) .) . `: false,
	} {
		if got := mustRule(t, text).Productions[0].Locals != nil; got != want {
			t.Errorf("%s: has locals: %t", text, got)
		}
	}
}

func TestTags(t *testing.T) {
	e, diags := ParseTags([]Source{at(1, 9, `'[' @ident (`), at(2, 9, `{ @@ } |`), at(3, 9, `@( 'a' ) @@<1> )`)})
	if got, want := FormatExpr(e), `"[" @ident ( { @@ } | @( "a" ) @@<1> )`; got != want || len(diags) > 0 {
		t.Errorf("got %s, want %s\n%s", got, want, diags)
	}
	var labels []string
	e.Walk(func(e *grammar.Expr) bool {
		if e.Label != nil {
			labels = append(labels, fmt.Sprint(e.Label.Field, "@", e.Label.Pos))
		}
		return true
	})
	if diff := cmp.Diff([]string{"0@g:1:13", "1@g:2:11", "2@g:3:9", "2@g:3:18"}, labels); diff != "" {
		t.Error(diff)
	}
}

func TestTagFaults(t *testing.T) {
	for text, want := range map[string]string{
		`!';'`:          `1:1 no negation`,
		`( a? b )!`:     "1:9 not empty",
		`(?! 'x') @int`: `1:1 no lookahead group`,
		`n:int`:         `1:1 write @`,
		`@int .`:        `1:6 no final period`,
		`[ @int`:        `1:7 found the end of the tags`,
		`@`:             `1:2 after @`,
	} {
		_, diags := ParseTags([]Source{at(1, 1, text)})
		checkFaults(t, text, diags, want)
	}
}

func TestFormatProduction(t *testing.T) {
	r := mustRule(t, "A<a int,\n b int> (. var n int .) = x:B<a> (. one\n  two .) | IF(a >\n b) .")
	if got, want := FormatProduction(r, r.Productions[0]), "A<a int, b int> = x:B<a> (. … .) | IF(a > b) ."; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := FormatExpr(r.Productions[0].Body.Items[0]), "x:B<a> (. one two .)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
