package dfa

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/internal/check"
)

// checked reads the sections of a grammar G, which keep their column. They have
// the meaning of annotations unless they start with "classic".
func checked(t testing.TB, sections string) *check.Grammar {
	t.Helper()
	header := "COMPILER G $cocotag\n"
	if rest, ok := strings.CutPrefix(sections, "classic "); ok {
		header, sections = "COMPILER G\n", "        "+rest
	}
	if !strings.Contains(sections, "PRODUCTIONS") {
		sections += "\nPRODUCTIONS G = ANY."
	}
	source, diags := cocol.ParseFile("g", []byte(header+sections+"\nEND G."))
	g, more := check.Check(source)
	if diags = append(diags, more...); diags.HasErrors() {
		t.Fatalf("%s\n%s", sections, diags)
	}
	return g
}

func mustBuild(t testing.TB, sections string) (*check.Grammar, *Scanner) {
	t.Helper()
	g := checked(t, sections)
	s, diags := Build(g)
	if len(diags) > 0 {
		t.Fatalf("%s\n%s", sections, diags)
	}
	return g, s
}

// longest returns the token at the start of text as generated code would find
// it in the default mode, or None.
func longest(g *check.Grammar, s *Scanner, text string) (kind, size int) {
	accepting := func(from int, text string) *State {
		if st := s.walk(from, text); st != None && s.States[st].Accept != None {
			return &s.States[st]
		}
		return nil
	}
	for size := len(text); size > 0; size-- {
		st := accepting(s.Modes[0].Start, text[:size])
		if st == nil || !utf8.ValidString(text[:size]) {
			continue
		}
		if c, whole := st.Context, size; c != nil {
			for accepting(c.Head, text[:size]) == nil || accepting(c.Tail, text[size:whole]) == nil {
				size--
			}
		}
		if t := g.Literal(text[:size]); t != nil && slices.Contains(s.Keywords[st.Accept], t.Kind) {
			return t.Kind, size
		}
		return st.Accept, size
	}
	return None, 0
}

// scan lists the tokens of text: a literal by name, a class with its text, and
// a character that starts no token as "?".
func scan(g *check.Grammar, s *Scanner, text string) string {
	var tokens []string
	for {
		if text = strings.TrimLeftFunc(text, s.Modes[0].Skip.Contains); text == "" {
			return strings.Join(tokens, " ")
		}
		switch kind, size := longest(g, s, text); {
		case kind == None:
			_, size = utf8.DecodeRuneInString(text)
			tokens, text = append(tokens, "?"), text[size:]
		case g.Terminals[kind].IsClass():
			tokens, text = append(tokens, g.Terminals[kind].Name+strconv.Quote(text[:size])), text[size:]
		default:
			tokens, text = append(tokens, g.Terminals[kind].Name), text[size:]
		}
	}
}

var scans = []struct{ sections, input, want string }{
	{`PRODUCTIONS G = int float "..".`, "1..2 1.5 1e9 010 0x1F 0b12 1_0",
		`int"1" ".." int"2" float"1.5" float"1e9" int"010" int"0x1F" invalid token int"1" ? int"0"`},
	{`PRODUCTIONS G = ident "if" "x".`, "if iff größe٣ x _", `"if" ident"iff" ident"größe٣" "x" ident"_"`},
	{`IGNORECASE PRODUCTIONS G = ident "kö" "+a".`, "KÖ \u212aö +A", "\"kö\" ident\"\u212aö\" \"+a\""},
	{`TOKENS reg = "r" digit. PRODUCTIONS G = ident reg.`, "r1 r12", `reg"r1" ident"r12"`},
	{`TOKENS color = hex hex. PREFER color ident PRODUCTIONS G = color ident.`, "ab ax 1a", `color"ab" ident"ax" color"1a"`},

	// CONTEXT
	{`TOKENS n = digit {digit} | digit {digit} CONTEXT(".."). r = digit {digit} "." {digit}. dots = "..".`,
		"12..3.", `n"12" ".." r"3."`},
	{`TOKENS a = "x" {"x"} CONTEXT({"x"} "y"). b = "y".`, "xxy", `a"xx" "y"`},
	{`classic TOKENS a = "x" {"x"} | "x" CONTEXT("x").`, "xx xxx", `a"x" a"x" a"xxx"`},
	{`classic TOKENS n = ("1" | "1" CONTEXT(".x")) ["U"]. r = "1.".`, "1U 1.x", `n"1U" n"1" ? ?`},

	// Skipping
	{`PRODUCTIONS G = "a" "\t".`, " a\t\r\n", `"a" "\t"`},
	{`IGNORE NONE PRODUCTIONS G = "a".`, " a\n", `? "a" ?`},
	{`classic PRODUCTIONS G = "a".`, " a\t", `"a" ?`},
	{`classic CHARACTERS c = "xy". TOKENS w = c {c}. IGNORE "x"`, "xyx", `w"yx"`},
	{`IGNORE UNICODE("White_Space") PRODUCTIONS G = newline.`, "\u00a0\r\n", `newline"\r\n"`},
	{`INDENT IGNORE NONE PRODUCTIONS G = "a".`, "a\r\na", `"a" "a"`},

	// Line ends
	{`PRODUCTIONS G = newline.`, "\n\r\n\r", `newline"\n" newline"\r\n" newline"\r"`},
	{`PRODUCTIONS G = "\n" "\n\n" "a".`, "\na\r\na\ra\r\n\r\na\r\r", `"\n" "a" "\n" "a" "\n" "a" "\n\n" "a" "\n\n"`},
	{`classic CHARACTERS cr = CHR(13). rest = ANY - cr. TOKENS eol = cr. note = "#" {rest}. IGNORE CHR(10)`,
		"#a\n#b\r\n", `note"#a" eol"\n" note"#b" eol"\r\n"`},
	{`classic CHARACTERS rest = ANY - CHR(13). TOKENS note = "#" {rest}. IGNORE CHR(13)`, "#a\n#b\r\n", `note"#a" note"#b"`},
	{`classic TOKENS eol = "\n". IGNORE "\r"`, "\r\n\r\n\r", `"\n" "\n" "\n"`},
	{`classic TOKENS cr = "\r". lf = "\n".`, "\r\n", `"\r" "\n"`},
	{`classic TOKENS eol = "\r\n".`, "\r\n\n", `"\r\n" ?`},
}

func TestScan(t *testing.T) {
	for _, test := range scans {
		g, s := mustBuild(t, test.sections)
		if got := scan(g, s, test.input); got != test.want {
			t.Errorf("%s\non %q\ngot  %s\nwant %s", test.sections, test.input, got, test.want)
		}
	}
}

func TestStringIsGos(t *testing.T) {
	g, s := mustBuild(t, `IGNORECASE PRODUCTIONS G = string.`)
	texts := []string{"`a\n\\`", "\"a\nb\"", `"é`, `"\377"`, `"\400"`, `"\08"`, `"\xfF"`, `"\xf"`, `"\u123"`}
	for c := range rune(128) {
		texts = append(texts, `"\`+string(c)+`"`)
	}
	for _, r := range []int{0, 0xD7FF, 0xD800, 0xDFFF, 0xE000, 0x1D800, 0x10FFFF, 0x110000, 0x1000000} {
		texts = append(texts, fmt.Sprintf(`"\u%04x"`, r), fmt.Sprintf(`"\U%08X"`, r))
	}
	for _, text := range texts {
		_, err := strconv.Unquote(text)
		if _, size := longest(g, s, text); (size == len(text)) != (err == nil) {
			t.Errorf("%s: matched %d bytes, and Unquote says %v", text, size, err)
		}
	}
}

func TestDump(t *testing.T) {
	for sections, want := range map[string]string{
		`PRODUCTIONS G = .`: `
mode default: start 0, skip [\t\n\r ]
0:`,
		`CHARACTERS l = 'a'..'z'. TOKENS id = l {l}. SOFT "get" ">>=" PRODUCTIONS G = id "get" "set" "x" ">" ">>" ">=" "=" ">>=" "\n".`: `
mode default: start 0, skip [\t ]
0: toward id [\n]>1 [\r]>2 [=]>3 [>]>4 [a-wyz]>5 [x]>6
1: accept "\n"
2: accept "\n" [\n]>1
3: accept "="
4: accept ">" [=]>7 [>]>8
5: accept id [a-z]>5
6: accept "x" [a-z]>5
7: accept ">="
8: accept ">>" [=]>9
9: accept ">>="
keywords of id: "get" "set"
soft "get": id
split ">>=": ">>" "="
split ">>=": ">" ">="
line ends: "\n"`,
		`CHARACTERS c = "a ". TOKENS text = c {c}. id = "a" {"a"}. PRAGMAS p = "$" {"$"}.
		MODE quoted FROM "'" TO "'" TOKENS text "{" "aa"
		MODE hole FROM "{" TO "}"
		MODE default TOKENS "aa"
		PRODUCTIONS G = id.`: `
mode default: start 0, skip [\t\n\r ]
mode quoted: start 1, skip []
mode hole: start 0, skip [\t\n\r ]
0: toward id [$]>2 [']>3 [a]>4 [}]>5
1: toward text [ ]>6 [']>3 [a]>7 [{]>8
2: accept p [$]>2
3: accept "'"
4: accept id [a]>9
5: accept "}"
6: accept text [ a]>6
7: accept text [ ]>6 [a]>10
8: accept "{"
9: accept "aa" [a]>11
10: accept "aa" [ a]>6
11: accept id [a]>11`,
	} {
		g, s := mustBuild(t, sections)
		if got := s.Dump(g); got != want[1:]+"\n" {
			t.Errorf("%s\ngot\n%swant%s", sections, got, want)
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	keywords := ""
	for i := range 500 {
		keywords += fmt.Sprintf(" %q", "k"+strconv.FormatInt(int64(i)*2654435761, 36))
	}
	for name, sections := range map[string]string{
		"keywords":   "PRODUCTIONS G = ident int float string" + keywords + ".",
		"ignorecase": "IGNORECASE PRODUCTIONS G = ident int float string" + keywords + ".",
		"literals":   "PRODUCTIONS G =" + keywords + ".",
	} {
		g := checked(b, sections)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Build(g)
			}
		})
	}
}
