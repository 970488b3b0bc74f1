package server_test

import (
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/editor/editortest"
)

func TestNavigation(t *testing.T) {
	t.Parallel()
	c := start(t, calc)
	sums := []string{"atom.go:3:13 Sum", "g.go:22:13 Sum", "g.go:30:13 Sum"}
	want(t, c.Definition("g.go", "@S^um"), sums...)
	want(t, c.Definition("g.go", "describe Sum^"), sums...)
	want(t, c.Definition("g.go", "grammar ^File"), "g.go:15:6 File")
	want(t, c.Definition("g.go", "{ @^@ }"), "geo/geo.go:3:13 Shape")
	want(t, c.Definition("g.go", "{ vo^wel"), "g.go:6:14 vowel")
	want(t, c.Definition("g.go", "soft ^unit"), "g.go:7:14 unit")
	want(t, c.Definition("g.go", "PREC(^Unary"), "g.go:11:14 Unary")
	want(t, c.Definition("g.go", "^digit"))
	want(t, c.Definition("geo/geo.go", "'line' ^@@"), "geo/geo.go:7:6 Point")
	want(t, c.Definition("geo/geo.go", "@^unit"), "g.go:7:14 unit")

	want(t, c.Definition("g.go", "= ^left:"), "g.go:23:14 left")
	want(t, c.Definition("g.go", "negate(^x"), "g.go:30:23 x", "g.go:31:21 x")
	want(t, c.Definition("atom.go", "IF(^n"), "atom.go:9:15 n")
	want(t, c.References("g.go", "^right:", true), "g.go:22:32 right", "g.go:23:20 right", "g.go:27:16 right")
	want(t, c.References("atom.go", "atom(^n", true), "atom.go:8:20 n", "atom.go:8:31 n")

	want(t, c.References("g.go", "token ^unit", true), "g.go:7:14 unit", "g.go:9:13 unit", "geo/geo.go:9:22 unit")
	want(t, c.References("geo/geo.go", "type ^Point", true), "geo/geo.go:3:21 Point", "geo/geo.go:13:29 @@", "geo/geo.go:14:16 Point")
	want(t, c.References("geo/geo.go", "rule ^Shape", false), "g.go:17:30 @@")
	want(t, c.References("atom.go", "n:^int", false), "atom.go:8:22 int", "geo/geo.go:8:27 int")
}

func TestHover(t *testing.T) {
	t.Parallel()
	c := start(t, calc)
	for _, test := range [][3]string{
		{"g.go", "@S^um", "```\nSum =\n    Atom\n  | left:Sum \"+\" right:Sum\n  | \"-\" x:Sum PREC(Unary)\n  | \"~\" x:Sum PREC(Unary) .\n```\n\n```\nGo type: int\n```\n\nSums add up."},
		{"g.go", "grammar ^File", "```\nFile = { \"🙂\" @Sum } { @Shape } .\n```\n\n```\nGo type: *File\n```\n\nA File is \\*all\\* of it."},
		{"g.go", "soft ^unit", "```\nunit = \"%\" vowel { vowel | digit } .\n```"},
		{"g.go", "= ^left", "```go\nlabel left int\n```"},
		{"g.go", "^digit", "```\nset digit\n```\n\nPredeclared: 0 to 9."},
		{"g.go", "coco:so^ft", "```\n//coco:soft value \"get\" \">>\"\n```\n\nNames terminals that are scanned only where they can come."},
		{"geo/geo.go", "@^Point", "```\nPoint = 'at' @int @unit .\n```\n\n```\nGo type: Point\n```\n\nA Point is a place."},
	} {
		wantText(t, c.Hover(test[0], test[1]), test[2])
	}
}

func TestOutlineAndTokens(t *testing.T) {
	t.Parallel()
	c := start(t, calc)
	want(t, c.Outline("g.go"), "G grammar", "\tvowel set", "\tunit token", "File struct", "Sum rule", "Sum rule")
	wantText(t, strings.Join(c.Tokens("atom.go"), ", "), "macro coco:rule, function! Sum, operator =, function Atom, operator ., "+
		"macro coco:rule, function! Atom, operator =, parameter! n, operator :, enumMember int, "+
		`operator [, keyword IF, operator (, parameter n, operator ), string "+", operator ], operator .`)
	c.Set("escaped.go", "package m\r\n\r\ntype T struct {\r\n\tA int \"coco:\\\"'\\u00e9' @Atom\\\"\"\r\n}\r\n")
	want(t, c.Tokens("escaped.go"), `string '\u00e9'`, "operator @", "function Atom")
}

func TestCompletion(t *testing.T) {
	t.Parallel()
	c := start(t, calc)
	const rules, tokens = "Atom File Line Point Shape Sum", "EOF error float ident int newline string unit"
	for typed, offered := range map[string]string{
		"//coco:rule X = ^\nfunc (G) x(at coco.Pos, a int) {}":  "a " + rules + " " + tokens + " ANY SYNC WEAK IF PREC",
		"//coco:rule X = a:At^\nfunc (G) x(a int) {}":           rules + " " + tokens,
		"//coco:rule X = ^:Atom\nfunc (G) x(a, b int) {}":       "a b",
		"//coco:rule X = a:Atom (. f(^) .)\nfunc (G) _() {}":    "a",
		"//coco:rule X = Atom PREC(^\nfunc (G) _() {}":          tokens + " Unary",
		"//coco:rule X = Atom .^\nfunc (G) _() {}":              "",
		"//coco:rule X = \"a^\" .\nfunc (G) _() {}":             "",
		"//coco:rule ^\n//coco:rule Y = New .\nfunc (G) _() {}": "Atom New Shape Sum",
		"//coco:chars c = ^\nfunc (G) _() {}":                   "digit hex letter vowel ANY CHR UNICODE",
		"//coco:prefer unit ^\nfunc (G) _() {}":                 tokens,
		"//coco:scope ^":                                        rules,
		"//coco:define k Sum.^\nfunc (G) _() {}":                "left right x",
		"//coco:refer k geo.Point.^\nfunc (G) _() {}":           "Unit X",
		"//coco:forbid ^\nfunc (G) _() {}":                      "UTF16 BOM CR",
		"type T struct {\n\tA int `coco:\"@^\"`\n}":             rules + " " + tokens,
		"type T struct {\n\tA int `coco:\"@^`\n}":               rules + " " + tokens,
		"type T struct {\n\tA int `coco:\"@^\n}":                rules + " " + tokens,
		"type T struct {\n\tA int `coco:\"@@^\"`\n}":            "",
		"type T struct {\n\tA int `json:\"^\" coco:\"\"`\n}":    "",
		"var s = \"//coco:rule X = ^\"":                         "",
	} {
		c.Set("new.go", "package m\n\n"+strings.Replace(typed, "^", "", 1)+"\n")
		var got []string
		for _, name := range c.Completions("new.go", typed) {
			if name != "T" && name != "Y" && (name != "X" || strings.Contains(typed, "Point.")) {
				got = append(got, name)
			}
		}
		if strings.Join(got, " ") != offered {
			t.Errorf("at %q\n got %s\nwant %s", typed, strings.Join(got, " "), offered)
		}
	}
	c.Set("new.go", "package m\n\n//coco:ru\n")
	c.Accept("new.go", "coco:ru^", "rule")
	wantText(t, c.Text("new.go"), "package m\n\n//coco:rule\n")
}

func TestQuietAboutOrdinaryGo(t *testing.T) {
	t.Parallel()
	c := start(t, calc)
	c.Open("g.go")
	c.Replace("g.go", "negate(x int)", "negate(x Unknown)")
	c.Set("user/user.go", "package user\n\n// Sum has coco: in its prose.\nfunc Sum( {")
	for name, places := range map[string][]string{"g.go": {"return le^ft", "func (G) s^um", "Sums a^dd", `json:"su^ms"`}, "user/user.go": {"func S^um"}} {
		want(t, c.Diagnostics(name))
		for _, at := range places {
			want(t, c.Completions(name, at))
			want(t, c.Definition(name, at))
			want(t, c.References(name, at, true))
			wantText(t, c.Hover(name, at), "")
			quietRename(t, c, name, at)
		}
	}
	quietRename(t, c, "g.go", "sum(^left")
	quietRename(t, c, "g.go", "type ^File")
	want(t, c.Outline("user/user.go"))
	want(t, c.Tokens("user/user.go"))
}

func quietRename(t *testing.T, c *editortest.Client, name, at string) {
	t.Helper()
	before := c.Text(name)
	if place, err := c.PrepareRename(name, at); place != "" || err != nil || c.Rename(name, at, "other") != nil || c.Text(name) != before {
		t.Errorf("a rename at %q is taken up: %q, %v", at, place, err)
	}
}

const atg = "\ufeff" + `import "fmt" // Sum
COMPILER Calc
CHARACTERS
  digit = '0'..'9' .
TOKENS
  number = digit { digit } .
  LEFT = "<" .
COMMENTS FROM "#" TO "\n"
IGNORE "\r\n"
PRODUCTIONS
  Calc = Sum (. fmt.Println("Sum") .) .
  /* Adds
     numbers. */
  Sum = WEAK number { LEFT n:number (. _ = n .) } .
END Calc.
`

func TestGrammarFile(t *testing.T) {
	t.Parallel()
	text := strings.ReplaceAll(atg, "\n", "\r\n")
	c := editortest.Start(t, editortest.Folder(t, nil), serve)
	c.Set("calc.atg", text)
	want(t, c.Diagnostics("calc.atg"))
	want(t, c.Definition("calc.atg", "WEAK ^number"), "calc.atg:6:3 number")
	want(t, c.Definition("calc.atg", "{ ^LEFT"), "calc.atg:7:3 LEFT")
	want(t, c.References("calc.atg", "^Calc =", false), "calc.atg:2:10 Calc", "calc.atg:15:5 Calc")
	want(t, c.Outline("calc.atg"), "digit set", "number token", "LEFT token", "Calc rule", "Sum rule")
	want(t, c.Completions("calc.atg", "n:^number"), "Calc", "Sum", "EOF", "LEFT", "number")
	wantText(t, c.Hover("calc.atg", "= ^Sum"), "```\nSum = WEAK number { LEFT n:number (. … .) } .\n```\n\nAdds\nnumbers.")
	if tokens := strings.Join(c.Tokens("calc.atg"), ", "); !strings.Contains(tokens, "keyword COMPILER, function Calc, macro CHARACTERS, variable! digit") ||
		!strings.Contains(tokens, "comment /* Adds, comment      numbers. */, function! Sum") {
		t.Errorf("the tokens are %s", tokens)
	}

	for at, to := range map[string]string{"^Calc =": "Main", "= ^Sum": "Total", "^n:": "count", "{ ^digit": "figure"} {
		if err := c.Rename("calc.atg", at, to); err != nil {
			t.Error(err)
		}
	}
	wantText(t, c.Text("calc.atg"), strings.NewReplacer("Calc", "Main", "= Sum", "= Total", "Sum =", "Total =", "n:", "count:", "= n ", "= count ", "digit", "figure").Replace(text))

	c.Replace("calc.atg", "TOKENS", "TOKNES")
	want(t, c.Diagnostics("calc.atg"), "calc.atg:5:1 TOKNES: error: unknown section TOKNES; did you mean TOKENS?")
	c.Accept("calc.atg", "TOK^NES", "TOKENS")
	want(t, c.Diagnostics("calc.atg"))
}
