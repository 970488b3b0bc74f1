package coco_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/coco/testdata/format2"
	"github.com/cocotag/cocotag/runtime/syntax"
)

// A frozen parser has a result of type T.
type frozen[T any] interface {
	ParseString(name, src string, opts ...coco.Option) (T, error)
	Parse(name string, r io.Reader, opts ...coco.Option) (T, error)
}

// bothWays returns a function that parses a text from a string and byte by byte, and expects the same of both.
func bothWays[T any](t *testing.T, g frozen[T]) func(string) string {
	return func(src string) string {
		show := func(value T, err error) string { return outcome(fmt.Sprint(value), err) }
		whole := show(g.ParseString("", src))
		if streamed := show(g.Parse("", iotest.OneByteReader(strings.NewReader(src)))); streamed != whole {
			t.Errorf("%q: %s from a string, but %s from a reader", src, whole, streamed)
		}
		return whole
	}
}

// TestFormat2 runs parsers that an earlier cocotag generated.
func TestFormat2(t *testing.T) {
	program, arrows := bothWays(t, new(format2.Program)), bothWays(t, new(format2.Arrows))
	values, wide, settings := bothWays(t, new(format2.Values)), bothWays(t, new(format2.Wide)), bothWays(t, new(format2.Settings))
	blocks := func(src string) string {
		var g format2.Blocks
		return outcome(g.ParseString("", src)) + fmt.Sprint(g.Log)
	}
	verdict := func(parse func(string, string, ...coco.Option) error) func(string) string {
		return func(src string) string { return outcome("", parse("", src)) }
	}
	marks, check := verdict(new(format2.Marks).ParseString), verdict(new(format2.Check).ParseString)
	message := func(src string) string {
		_, err := new(format2.Arrows).ParseString("", src)
		return fmt.Sprint(err)
	}
	yacc := func(src string) string {
		return outcome((&format2.Yacc{Words: strings.Fields(src)}).ParseString("", ""))
	}
	yaccOrder := func(src string) string {
		g := format2.Yacc{Words: strings.Fields(src)}
		_, err := g.ParseString("", "")
		return outcome(strings.Join(g.Log, " "), err)
	}
	row := " name " + strings.Repeat(".", 14)
	for _, c := range []struct {
		parse     func(string) string
		src, want string
	}{
		{program, "/* a /* b */ */ HOST é.b 10.0.0.1 [80, 443] TRUE\nhost c", "[1 1:49 é.b 10.0.0.1 [80 443] true 0 2:7 c <nil> [] false]"},
		{program, `show -1 + 2.5 == ("ü\t" >> @a.b!); show: a<b<c>>`, "[((-1+1:92.5)==1:150(0ü\t>>1:25a.b)) a42b44c46]"},
		{program, "show 13\nshow 300\nshow 1 == 2 == 3\nhost a [1 2]\nshow (4", "[0 4:13 a <nil> [1 2] false 04] !1:6 !2:6 !3:13 !4:11 !5:8"},
		{blocks, "a:\n  b \"x y\" $p\n  c c\nd \"z\"", "{{x y2:9} bad@3:5} {z4:5} !3:5[$p]"},
		{marks, "do a , b ; do c d ; x do e", " !1:8 !1:10"},
		{check, "[a: 1, é: \"日本語 and more\" # note\n, c: [d: 2]]", ""},
		{check, "[a 1, b: [c: 2]", " !1:4 !1:16"},
		{verdict(new(format2.Empty).ParseString), "a a a", ""},
		{verdict(new(format2.Opening).ParseString), "abba", ""},
		{verdict(new(format2.Opening).ParseString), "b", " !1:1"},

		{arrows, "((((((a)))))) => b; ((((((c))))));", "=fn(a,.b)@18 =.c"},
		{arrows, "a.b!.c = -d ^ e ^ f + g; {a, b, c};", ".a.b!.c=(((-.d)^(.e^.f))+.g) =[.a .b .c]"},
		{arrows, `if a then if b then c else d; if a then b + c else d; "10.0" ".0.1";`, "=if(.a,if(.b,.c,.d),) =if(.a,(.b+.c),.d) =10.0.0.1@1:55"},
		{arrows, "-a ) ) >.b; c;", "=(-.a!.b) =.c !1:4"},
		{message, "[a, b,];", `1:7: expected an expression, found "]"; no comma at the end`},
		{message, "a.;", `1:3: expected a name, found ";"`},
		{values, "[1.5 (\"a\") [nil 2.5] <<E x\r\nE]", "[1.5 a [<nil> 2.5] <<E x\r\nE]"},
		{wide, "a 1" + row + " ((z 2 ," + row + ")) * ? 3", "[1 2 3]"},
		{wide, strings.Repeat("(", 500) + "* a 4" + strings.Repeat(")", 500) + " b x", "[4] !1:1009"},

		{settings, "1.5: a = b\nk = 1.5 # note\nk = 1..2 --[=[ ]] ]=]\n@! x\n%! 2.\n*!!\n", "a = b|1.5|1..2|x|2.|"},
		{settings, "k = \"\"\"a\n\xff\"\"\"\nk = [=[]]]=]\nk <3a\nb\n", "\"\"\"a\n\xff\"\"\"|[=[]]]=]|3a\nb"},
		{settings, "a: b\n# \x01\n", "b !2:3"},
		{settings, "\ufeffa: b\n", " !1:1"},

		{yacc, "def def if if a + b * c ; else d ;", "QQif(if((a+(b c)),d),);"},
		{yacc, "def def", "DD"},
		{yacc, "( ( ( $ a ) * ) * ) => b ; ( ( ( ( ( c ) ) ) ) ) ;", "fn(a,b);c;"},
		{yacc, "a < b < c ; d ; e ; ? ; f ;", ";d;e;;f; !1:4 !1:11"},
		{yacc, "a ; (", " !1:4 !1:4"},
		{yaccOrder, "a ; if b ; c ;", "a ; <a> if b ; c <if(b,)> ; <c>"},
	} {
		if got := c.parse(c.src); got != c.want {
			t.Errorf("%q:\n got %q\nwant %q", c.src, got, c.want)
		}
	}
}

// TestFormat2Trees builds trees with a parser that an earlier cocotag generated.
func TestFormat2Trees(t *testing.T) {
	var shape func(syntax.Node) string
	shape = func(n syntax.Node) (text string) {
		if n.Label() != "" {
			text = n.Label() + ":"
		}
		if n.Kind() != syntax.Rule {
			return text + strings.TrimSpace(n.Text())
		}
		var parts []string
		for child := range n.Children() {
			if part := shape(child); part != "" {
				parts = append(parts, part)
			}
		}
		return text + n.Name() + "[" + strings.Join(parts, " ") + "]"
	}
	for src, want := range map[string]string{
		"let a = (b +\n 1) # c\n":   "Lines[Line[let name:a = Term[( Term[Term[used:b] + Term[1]] )] # c]]",
		"if 'x${{a}}':\n  use b\n":  "Lines[Line[if Term[' x ${ Term[{ Term[used:a] }] } '] Suite[: Line[use used:b]]]]",
		"@a.b = ?\n@c = 1\nuse _\n": "Lines[Line[Show[Target[@ Path[a . b]] = ?]] Line[Set[@ Path[c] = Term[1]]] Line[use _]]",
		"let a 1\n":                 "Lines[Line[let name:a Term[1]]] !1:7",
	} {
		tree, err := new(format2.Outline).Syntax("", src)
		if got := outcome(shape(tree.Root()), err); got != want || tree.String() != src {
			t.Errorf("%q gives %q:\n got %q\nwant %q", src, tree, got, want)
		}
	}
}
