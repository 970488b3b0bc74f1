package check_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

// parse reads the sections of a grammar G, which keep their line and column.
// They have the meaning of annotations unless they start with "classic".
func parse(t testing.TB, sections string) *grammar.Grammar {
	t.Helper()
	header := "COMPILER G $cocotag\n"
	if rest, ok := strings.CutPrefix(sections, "classic "); ok {
		header, sections = "COMPILER G\n", "        "+rest
	}
	g, diags := cocol.ParseFile("g", []byte(header+sections+"\nEND G."))
	if diags.HasErrors() {
		t.Fatalf("%s\n%s", sections, diags)
	}
	return g
}

func mustCheck(t testing.TB, sections string) *check.Grammar {
	t.Helper()
	g, diags := check.Check(parse(t, sections))
	if len(diags) > 0 {
		t.Fatalf("%s\n%s", sections, diags)
	}
	return g
}

func TestTerminals(t *testing.T) {
	for sections, want := range map[string]string{
		`PRODUCTIONS G = .`:                          ``,
		`PRODUCTIONS G = "+" int "é" "+" error EOF.`: `"+" int "é" error`,
		`TOKENS b = "x" {"x"}. while = "while". PRODUCTIONS G = int "while" while b.`: `b "while" int`,
		`PRAGMAS p = "$" digit. TOKENS a = "a". PRODUCTIONS G = a "b".`:               `"a" "b" p`,
		`IGNORECASE PRODUCTIONS G = "If" "IF" "é" "É".`:                               `"If" "é"`,
		`PRODUCTIONS G = ident. ident = "x".`:                                         `"x"`,
		`PRODUCTIONS G = "\n" newline.`:                                               `newline`,
		`INDENT PRODUCTIONS G = "\n" "x".`:                                            `newline "x" indent dedent`,
		`NAMES N = float. PRODUCTIONS G = "x".`:                                       `"x" float`,
		`TOKENS version = "v" int. PRODUCTIONS G = version.`:                          `version`,
		`RIGHT neg PRODUCTIONS G = "-" G PREC(neg) | int.`:                            `"-" int`,
		`classic TOKENS a "b" c PRODUCTIONS G = c "b".`:                               `a "b" c`,
	} {
		terminals := mustCheck(t, sections).Terminals
		var names []string
		for kind, term := range terminals {
			if names = append(names, term.Name); term.Kind != kind {
				t.Errorf("%s: terminal %d has kind %d", sections, kind, term.Kind)
			}
		}
		last := len(terminals) - 1
		if got := strings.Join(names[1:last], " "); got != want || terminals[0].Role != check.EOF || terminals[last].Role != check.Invalid {
			t.Errorf("%s\ngot  %s\nwant %s", sections, strings.Join(names, " "), want)
		}
	}
}

func TestSets(t *testing.T) {
	for sections, want := range map[string]string{
		`CHARACTERS s = later - "b". later = 'a'..'d'.`:           `[acd]`,
		`CHARACTERS s = ANY - digit + "5".`:                       `[^0-46-9]`,
		`CHARACTERS s = hex. hex = hex - 'A'..'F'.`:               `[0-9a-f]`,
		`CHARACTERS s = UNICODE("Ogham").`:                        `[\u1680-᚜]`,
		`CHARACTERS s = UNICODE("ASCII_Hex_Digit").`:              `[0-9A-Fa-f]`,
		`IGNORECASE CHARACTERS s = "kä".`:                         "[KkÄä]",
		`IGNORECASE CHARACTERS s = ANY - "a".`:                    `[^Aa]`,
		`IGNORECASE CHARACTERS s = "s" - CHR(128)..CHR(1114111).`: `[Ss]`,
	} {
		g := mustCheck(t, sections+` TOKENS t = s. PRODUCTIONS G = t.`)
		if got := g.Terminals[1].Pattern.Set.String(); got != want {
			t.Errorf("%s\ngot %s, want %s", sections, got, want)
		}
	}
}

func TestDeclarations(t *testing.T) {
	g := mustCheck(t, `
		CHARACTERS cr = CHR(13).
		TOKENS text = "t" {part}. part = "u" {"u"}.
		COMMENTS FROM "--" TO cr
		COMMENTS FROM "--" TO "\r\n"
		COMMENTS FROM "<!" "--" TO "-->" NESTED
		NAMES Plus = "+".
		LEFT "+"
		RIGHT neg
		SOFT ALL
		PREFER text ident
		MODE quoted FROM "'" TO "'" TOKENS text "+"
		MODE default TOKENS "+"
		TERMINATOR ";" AFTER ident "if"
		PRODUCTIONS G = "+" G PREC(neg) | "if" ident "'" text ";".`)
	plus := g.Literal("+")
	var comments []string
	for _, c := range g.Comments {
		comments = append(comments, fmt.Sprintf("{%s %s %v}", c.From, c.To, c.Nested))
	}
	got := fmt.Sprintln(comments, g.Constants[0].Kind, plus.Level, plus.Soft, g.Literal("if").Soft, *g.Terminator,
		g.Prefers[0].Winner, g.Prefers[0].Loser, g.Modes[0].Tokens, g.Modes[1].From, g.Modes[1].Tokens, g.Modes[1].Exclusive)
	if want := "[{-- \n false} {<!-- --> true}] 3 1 false true {7 [5 4]} 1 5 [3] [6] [1 3] true\n"; got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if prec := g.Starts[0].Productions[0].Body.Items[0].Items[2]; g.SidesOf[prec] != (check.Sides{Left: 2, Right: 2}) {
		t.Errorf("PREC has levels %v, want 2", g.SidesOf[prec])
	}
	if part := g.Terminals[2]; part.Pattern != nil {
		t.Errorf("%s is only a part of another token, but would be scanned", part.Name)
	}
}

func TestExpansion(t *testing.T) {
	g := parse(t, `PRODUCTIONS G = Op. Op = "+".`)
	var reference *grammar.Expr
	g.Rules[0].Productions[0].Body.Walk(func(e *grammar.Expr) bool { reference = e; return true })
	reference.Expansion = &grammar.Expr{Op: grammar.Literal, Text: "+"}
	checked, diags := check.Check(g)
	if len(diags) > 0 || checked.TerminalOf[reference.Expansion] != checked.Terminals[1] || checked.RuleOf[reference] != g.Rules[1] {
		t.Errorf("the expansion or its reference is not resolved\n%s", diags)
	}
}

func TestSharedRulesAreNeverUnreachable(t *testing.T) {
	g := parse(t, `PRODUCTIONS G = "a". S = "b". U = "c".`)
	g.Rules[1].Origin, g.Rules[2].Origin = grammar.TaggedStruct, grammar.Union
	if _, diags := check.Check(g); len(diags) > 0 {
		t.Error(diags)
	}
}

func FuzzCheck(f *testing.F) {
	for _, test := range faults {
		f.Add("COMPILER G $cocotag\n" + test.sections + "\nEND G.")
	}
	f.Add("COMPILER")
	f.Fuzz(func(t *testing.T, src string) {
		g, _ := cocol.ParseFile("g", []byte(src))
		if checked, _ := check.Check(g); checked == nil {
			t.Fatal("no result")
		}
	})
}

func BenchmarkCheck(b *testing.B) {
	sections := "PRODUCTIONS G = R0. R1000 = ident.\n"
	for i := range 1000 {
		sections += fmt.Sprintf("R%d = \"key%d\" R%d { \",\" int } | \"(\" [ R%d ] \")\".\n", i, i%500, i+1, i/2)
	}
	g := mustCheck(b, sections).Source
	for b.Loop() {
		check.Check(g)
	}
}
