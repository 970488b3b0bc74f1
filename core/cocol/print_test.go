package cocol

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/cocotag/cocotag/core/grammar"
)

var positionsAside = cmp.Options{cmpopts.IgnoreTypes(grammar.Pos{}, []grammar.Pos{}), cmpopts.EquateEmpty()}

func TestPrintLayout(t *testing.T) {
	const text = `// A grammar.
COMPILER G $cocotag $start=G,` + "`ast.Node`" + `

TOKENS
  word = letter { letter } .

COMMENTS FROM "#" TO "\n"
LEFT "+" "-"

PRODUCTIONS
  G = { Statement } .

  // One statement.
  Statement =
      "if" condition:Expression "then" then:Statement [ "else" otherwise:Statement ]
    | "repeat"
      ( "while" condition:Expression "do" body:Statement
      | body:Statement "until" condition:Expression
      ) ";" .

END G.
`
	if diff := cmp.Diff(text, Print(mustFile(t, text))); diff != "" {
		t.Error(diff)
	}
}

func TestInheritingTokenIsSoft(t *testing.T) {
	g := mustFile(t, `COMPILER G TOKENS word = "a".."z" { "a".."z" } . get : word = "get" . PRODUCTIONS G = get word . END G.`)
	if text := Print(g); !strings.Contains(text, "  get = \"get\" .\n\nSOFT \"get\"\n") {
		t.Errorf("got\n%s", text)
	}
}

func TestPrintMarksRecursiveStructs(t *testing.T) {
	g := mustFile(t, `COMPILER E $structs=Sum,Neg,List,Atom PRODUCTIONS E = Sum | Neg | List | Atom .
		Sum = E "+" E . Neg = "-" E PREC(neg) . List = "[" { E } "]" . Atom = int . END E.`)
	if text := Print(g); !strings.HasPrefix(text, "COMPILER E $structs=Sum,Neg\n") {
		t.Errorf("got\n%s", text)
	}
}

func TestPrintReadsBack(t *testing.T) {
	generator := rapid.Custom(func(t *rapid.T) *grammar.Grammar { return drawer{t}.grammar() })
	for seed := range 100 {
		want := generator.Example(seed)
		text := Print(want)
		got, diags := ParseFile("g", []byte(text))
		if diff := cmp.Diff(want, got, positionsAside); diff != "" || len(diags) > 0 {
			t.Fatalf("seed %d:\n%s\n%s%s", seed, text, diags, diff)
		}
	}
}

// A drawer makes random grammars of the shape that the parser gives them.
type drawer struct{ t *rapid.T }

func (d drawer) upTo(n int) int { return rapid.IntRange(0, n).Draw(d.t, "n") }

func (d drawer) maybe() bool { return rapid.Bool().Draw(d.t, "maybe") }

func pick[T any](d drawer, from ...T) T { return from[d.upTo(len(from)-1)] }

func some[T any](d drawer, least, most int, draw func() T) (list []T) {
	for range least + d.upTo(most-least) {
		list = append(list, draw())
	}
	return list
}

func (d drawer) name() grammar.Name {
	names := pick(d, []string{"a", "Expr", "größe", "_x", "left", "comment", "Token", "TOKEN", "ast.Node", "Pair[int, T]"}, contextWords, sectionWords)
	return grammar.Name{Text: pick(d, names...)}
}

func (d drawer) text() string { return rapid.StringN(1, 4, -1).Draw(d.t, "text") }

func (d drawer) doc() string { return pick(d, "", "One line.", "Two */ lines\n\napart.") }

func (d drawer) action() *grammar.Code {
	return &grammar.Code{Text: pick(d, "n++", "var n int", `f(xs...)`, "s := `.)\n`", "n-- // down", "if n > 0 {\n\tf(.5)\n}")}
}

func (d drawer) attributes() *grammar.Attributes {
	if d.maybe() {
		return nil
	}
	var texts []string
	items := some(d, 0, 2, func() grammar.Attribute {
		a := grammar.Attribute{Out: d.maybe(), Code: &grammar.Code{Text: pick(d, "n", "a > b", "a < b", "c <-chan int", `f(1, ">")`)}}
		if texts = append(texts, a.Code.Text); a.Out {
			texts[len(texts)-1] = "out " + a.Code.Text
		}
		return a
	})
	return &grammar.Attributes{Code: &grammar.Code{Text: strings.Join(texts, ", ")}, Items: items}
}

func (d drawer) literal() *grammar.Expr { return &grammar.Expr{Op: grammar.Literal, Text: d.text()} }

func (d drawer) terminal() *grammar.Expr {
	return pick(d, d.literal(), &grammar.Expr{Op: grammar.Symbol, Text: d.name().Text})
}

func (d drawer) setTerm() grammar.SetTerm {
	lo := rune(d.upTo(0x10ff00))
	return pick(d,
		grammar.SetTerm{Kind: grammar.SetRange, Lo: lo, Hi: lo + rune(d.upTo(0xff))},
		grammar.SetTerm{Kind: grammar.SetChars, Text: string(lo)},
		grammar.SetTerm{Kind: grammar.SetAny},
		grammar.SetTerm{Kind: grammar.SetUnicode, Text: "Lu"})
}

func (d drawer) set() *grammar.SetExpr {
	terms := some(d, 1, 3, func() grammar.SetTerm {
		term := pick(d, d.setTerm(), grammar.SetTerm{Text: d.text()}, grammar.SetTerm{Kind: grammar.SetName, Text: d.name().Text})
		term.Minus = d.maybe()
		return term
	})
	terms[0].Minus = false
	return &grammar.SetExpr{Terms: terms}
}

func (d drawer) expr(depth, leastItems int, factor func(depth int) *grammar.Expr) *grammar.Expr {
	return join(grammar.Choice, grammar.Pos{}, some(d, 1, 3, func() *grammar.Expr {
		return join(grammar.Sequence, grammar.Pos{}, some(d, leastItems, 3, func() *grammar.Expr { return factor(depth) }))
	}))
}

func (d drawer) patternFactor(depth int) *grammar.Expr {
	if depth > 0 && d.maybe() {
		op := pick(d, grammar.Group, grammar.Option, grammar.Loop, grammar.Context, grammar.Until)
		return &grammar.Expr{Op: op, Items: []*grammar.Expr{d.expr(depth-1, 1, d.patternFactor)}}
	}
	return pick(d, d.terminal(), &grammar.Expr{Op: grammar.Regexp, Text: pick(d, `[a-z/]\w*`, `a\/b|"`, `(?i)x y`)}, &grammar.Expr{Op: grammar.Chars, Chars: &grammar.SetExpr{Terms: []grammar.SetTerm{d.setTerm()}}})
}

func (d drawer) factor(depth int) *grammar.Expr {
	e := d.terminal()
	switch kind := d.upTo(3); {
	case kind == 0 && depth > 0:
		e = &grammar.Expr{Op: pick(d, grammar.Group, grammar.Option, grammar.Loop), Items: []*grammar.Expr{d.expr(depth-1, 0, d.factor)}}
	case kind == 1:
		return pick(d, &grammar.Expr{Op: grammar.Action, Code: d.action()}, &grammar.Expr{Op: grammar.Any}, &grammar.Expr{Op: grammar.Sync},
			&grammar.Expr{Op: grammar.Resolver, Code: &grammar.Code{Text: `f(")")`}}, &grammar.Expr{Op: grammar.Prec, Text: e.Text})
	case kind == 2 && e.Op == grammar.Symbol:
		e.Args = d.attributes()
	default:
		e.Weak = d.maybe()
	}
	if d.maybe() {
		e.Label = &grammar.Label{Name: d.name().Text}
	}
	return e
}

func (d drawer) grammar() *grammar.Grammar {
	g := &grammar.Grammar{
		Name: d.name().Text, Doc: d.doc(), Starts: some(d, 1, 2, d.name), Classic: d.maybe(),
		Options:    grammar.Options{Lookahead: d.upTo(3), Names: d.maybe(), Driver: d.maybe(), Package: pick(d, "", "p"), AllowTrailing: d.maybe()},
		IgnoreCase: d.maybe(), IgnoreNone: d.maybe(), SoftAll: d.maybe(), Indent: d.maybe(),
		Ignore: some(d, 0, 2, d.set), Soft: some(d, 0, 12, d.literal),
	}
	d.settings(g)
	seen := map[string]bool{}
	for _, name := range some(d, 0, 6, d.name) {
		switch {
		case seen[name.Text]:
		case d.maybe():
			g.Rules = append(g.Rules, d.rule(name.Text))
		default:
			g.Tokens = append(g.Tokens, d.token(name))
		}
		seen[name.Text] = true
	}
	return g
}

func (d drawer) token(name grammar.Name) *grammar.Token {
	t := &grammar.Token{Name: name, Quoted: d.maybe(), Pragma: d.maybe(), Doc: d.doc()}
	if d.maybe() {
		t.Pattern = d.expr(1, 1, d.patternFactor)
	}
	if t.Pragma && d.maybe() {
		t.Action = d.action()
	}
	return t
}

func (d drawer) rule(name string) *grammar.Rule {
	return &grammar.Rule{Name: name, Doc: d.doc(), Attributes: d.attributes(), Productions: some(d, 1, 2, func() *grammar.Production {
		return &grammar.Production{Locals: pick(d, nil, d.action()), Body: d.expr(2, 0, d.factor)}
	})}
}

func (d drawer) settings(g *grammar.Grammar) {
	terminals := func(least int) []*grammar.Expr { return some(d, least, 3, d.terminal) }
	g.Host = some(d, 0, 1, func() *grammar.Code { return &grammar.Code{Text: pick(d, "var n int", "static int (*f)(char *);")} })
	g.Sets = some(d, 0, 2, func() *grammar.CharSet { return &grammar.CharSet{Name: d.name(), Set: d.set()} })
	g.Comments = some(d, 0, 2, func() *grammar.Comment {
		return &grammar.Comment{From: join(grammar.Sequence, grammar.Pos{}, terminals(1)), To: d.patternFactor(0), Nested: d.maybe(), Only: pick(d, nil, d.set())}
	})
	g.Constants = some(d, 0, 1, func() *grammar.Constant { return &grammar.Constant{Name: d.name(), Terminal: d.terminal()} })
	g.Levels = some(d, 0, 2, func() *grammar.Level { return &grammar.Level{Assoc: grammar.Assoc(d.upTo(2)), Operators: terminals(1)} })
	g.Prefers = some(d, 0, 1, func() *grammar.Prefer { return &grammar.Prefer{Winner: d.name(), Loser: d.name()} })
	g.Modes = some(d, 0, 2, func() *grammar.Mode {
		return pick(d, &grammar.Mode{Name: d.name(), From: terminals(1), To: terminals(1), Tokens: terminals(0)},
			&grammar.Mode{Name: grammar.Name{Text: "default"}, Tokens: terminals(1)})
	})
	g.Imports = some(d, 0, 2, func() *grammar.Import { return &grammar.Import{Name: pick(d, "", ".", "big"), Path: "math/big"} })
	g.Terminator = pick(d, nil, &grammar.Terminator{Token: d.literal(), After: some(d, 1, 12, d.terminal)})
	g.ByHand = some(d, 0, 2, func() *grammar.HandToken { return &grammar.HandToken{Token: d.name(), Method: d.name()} })
	g.Input = grammar.Input{NoUTF16: d.maybe(), NoBOM: d.maybe(), NoLoneCR: d.maybe(), AnyBytes: d.maybe()}
	g.Scanner = pick(d, nil, &grammar.ScannerHook{Method: d.name(), Replaces: d.maybe()})
}
