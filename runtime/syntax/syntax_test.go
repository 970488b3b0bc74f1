package syntax_test

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/internal/treelang"
	"github.com/cocotag/cocotag/runtime/syntax"
)

// outline writes all but the white space of a node.
func outline(n syntax.Node) string {
	text := n.Text()
	switch n.Kind() {
	case syntax.Rule:
		var parts []string
		for child := range n.Children() {
			if child.Kind() != syntax.Space {
				parts = append(parts, outline(child))
			}
		}
		text = n.Name() + "[" + strings.Join(parts, " ") + "]"
	case syntax.Token:
		if strings.TrimSpace(text) == "" {
			text = "<" + n.Name() + ">"
		}
	case syntax.Missing:
		text = "Missing<" + n.Name() + ">"
	default:
		text = fmt.Sprintf("%v<%s>", n.Kind(), text)
	}
	if n.Label() != "" {
		return n.Label() + ":" + text
	}
	return text
}

func TestTrees(t *testing.T) {
	script, layout, terse := new(treelang.Script), new(treelang.Layout), new(treelang.Terse)
	upper := &treelang.Words{Next: func(in coco.Scanner) (coco.Token, error) {
		tok, err := in.Next()
		tok.Text = strings.ToUpper(tok.Text)
		return tok, err
	}}
	for _, c := range []struct {
		about     string
		parser    parser
		src, want string
	}{
		{"nothing", script, "",
			`File[]`},
		{"factoring", script, "a.b = 1; a.b();",
			`File[Stmt[Assign[target:Path[Word[a] . Word[b]] = Expr[1] ;]] Stmt[Call[callee:Path[Word[a] . Word[b]] ( )] ;]]`},
		{"left recursion with levels", script, "a = 1 + 2 * 3 + 4;",
			`File[Stmt[Assign[target:Path[Word[a]] = Expr[Expr[Expr[1] + Expr[Expr[2] * Expr[3]]] + Expr[4]] ;]]]`},
		{"a rule of terminals under a label", script, "var a. /**/ b;",
			`File[Stmt[Var[var name:Path[Word[a] . Comment</**/> Word[b]] ;]]]`},
		{"a resolver", script, "cast T; cast t;",
			`File[Stmt[cast typeName:T ;] Stmt[cast t ;]]`},
		{"ANY", script, "raw a + ;",
			`File[Stmt[raw words:a words:+ ;]]`},
		{"comments and pragmas lie outside the rules that they border on", script, "# a\n{ $x f(/* b */); /* c */ } # d",
			`File[Comment<# a> Stmt[Block[{ $x Stmt[Call[callee:Path[Word[f]] ( Comment</* b */> )] ;] Comment</* c */> }]] Comment<# d>]`},
		{"a made-up token", script, "f(1 2);",
			`File[Stmt[Call[callee:Path[Word[f]] ( Expr[Expr[1] Missing<"+"> Expr[2]] )] ;]]`},
		{"a dropped token", script, "f(1) ) ;",
			`File[Stmt[Call[callee:Path[Word[f]] ( Expr[1] )] Skipped<)> ;]]`},
		{"Accept", script, "do accept; f( # a",
			`File[Stmt[do what:accept ;] Skipped<f> Skipped<(> Comment<# a>]`},
		{"Abort", script, "{ do abort; a }",
			`File[Stmt[Block[{ Stmt[do what:abort ;]]] Skipped<a> Skipped<}>]`},
		{"Skip", script, "do skip; ) f();",
			`File[Stmt[do what:skip ;] Skipped<)> Stmt[Call[callee:Path[Word[f]] ( )] ;]]`},
		{"a byte-order mark", script, "\uFEFFf();",
			`File[Stmt[Call[callee:Path[Word[f]] ( )] ;]]`},
		{"indentation and modes", layout, "if a:\n  let b = '# ${c}' # d\nsay it's\n",
			`Lines[Line[if Value[name:a] Suite[: <newline> <indent> Line[let name:b = Value[' #  ${ Value[name:c] } '] Comment<# d> <newline>] <dedent>]] Line[say it's <newline>]]`},
		{"the terminal error", layout, "let ) (a)\n",
			`Lines[Line[let Missing<error> Skipped<)> Skipped<(> Skipped<a> Skipped<)> <newline>]]`},
		{"terminators and an operator that splits", terse, "Kind a = b<c<d>>\r\ndata 2;;/*\n*/",
			"Decls[Decl[Kind name:a = Type[name:b < Type[name:c < Type[name:d] >] >]] <\";\"> Decl[data 2;;] <\";\"> Comment</*\n*/>]"},
		{"a filter", upper, "ab, # c\ncd,",
			`List[Pair[ab ,] Comment<# c> Pair[cd ,]]`},
		{"a scanner without positions", new(treelang.Fields), " a %bb bc\na",
			`All[a Skipped<%> Skipped<bb> bc a]`},
	} {
		if tree, _ := c.parser.Syntax("", c.src); outline(tree.Root()) != c.want {
			t.Errorf("%s: %q gives\n%s\nwant\n%s", c.about, c.src, outline(tree.Root()), c.want)
		}
	}
}

func TestExpected(t *testing.T) {
	script, layout := new(treelang.Script), new(treelang.Layout)
	for _, c := range []struct {
		parser       parser
		marked, want string
	}{
		{script, "func ^", `ident`},
		{script, "a ^= 1;", `"(" "." "="`}, // also by the reading that was not taken
		{script, "func f(^) {}", `")" ident`},
		{script, "func f(a^b) {}", `")" ident`}, // in the place of the word
		{script, "func f(a^) {}", `")" ","`},
		{script, "f(1 2); a = ; func f(a ^", `")" ","`},
		{script, "f(); # a^", ``},
		{script, "f /* ^ */", ``},
		{script, "f /* */^", `"(" "." "="`},
		{script, "do accept; func ^", `ident`},
		{script, strings.Repeat("{ a = 1;", 600) + "f(1 ^", `")" "*" "+" ","`},
		{layout, "if a:\n  ^", `"if" "let" "say" indent`},
		{layout, "if a:\n  say b\n^", `"else" "if" "let" "say" dedent end of input`},
		{layout, "let a = '${^", `"'" "(" ident int`},
	} {
		before, after, _ := strings.Cut(c.marked, "^")
		tree, _ := c.parser.Syntax("", before+after)
		if got := strings.Join(slices.Sorted(slices.Values(tree.Expected(len(before)))), " "); got != c.want {
			t.Errorf("%.40q: got %s\nwant %s", c.marked, got, c.want)
		}
	}
}

func TestNodes(t *testing.T) {
	tree, err := new(treelang.Script).Syntax("in", "\uFEFFf(\"é\");\r\n  var = 1;")
	word := tree.At(strings.Index(tree.String(), "var") + 1)
	if got := fmt.Sprintf("%v %v %s %v %v", err, word.Kind(), word.Name(), word.Span().Start, word.Span().End); got != "<nil> Token ident in:2:3 in:2:6" {
		t.Errorf("a soft keyword as a name is %s", got)
	}
	if bracket := tree.At(strings.Index(tree.String(), ")")); bracket.Name() != `")"` || bracket.Span().Start.Column != 6 || bracket.Parent().Name() != "Call" {
		t.Errorf("%s lies at %v in %s", bracket.Name(), bracket.Span(), bracket.Parent().Name())
	}
	for _, n := range []syntax.Node{tree.At(-1), tree.At(len(tree.String())), tree.Root().Parent(), tree.Root().Parent().Parent()} {
		if n != (syntax.Node{}) || n.Kind() != 0 || n.Name()+n.Label()+n.Text() != "" || n.Span() != (coco.Span{}) || slices.Collect(n.Descendants()) != nil {
			t.Errorf("%v is not the zero Node", n)
		}
	}
}

// Nothing may recurse, or take quadratic time, on a tree that is deep or wide.
func TestLargeTrees(t *testing.T) {
	const n = 150_000
	for src, want := range map[string]error{
		"a = 1" + strings.Repeat("+1", n) + ";": nil,
		strings.Repeat("var a.b;", n):           nil,
		strings.Repeat("{", n):                  coco.ErrTooDeep,
	} {
		tree, err := new(treelang.Script).Syntax("", src)
		size := 0
		for node := range tree.Root().Descendants() {
			if node.Kind() != syntax.Rule && node.Parent().Kind() == syntax.Rule && tree.At(size) == node {
				size += len(node.Text())
			}
			node.Label()
		}
		if !errors.Is(err, want) || size != len(src) || tree.Expected(len(src)/2) == nil {
			t.Errorf("%.20q: %.100v, with leaves of %d bytes", src, err, size)
		}
	}
}

func TestPanicPassesThrough(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "told to panic" {
			t.Errorf("recovered %v", cause)
		}
	}()
	new(treelang.Script).Syntax("", "{ do panic; }")
}

func TestSharedTree(t *testing.T) {
	src := strings.Repeat("func f(a) { var b.c = a; }\n", 50)
	tree, _ := new(treelang.Script).Syntax("", src)
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			own, _ := new(treelang.Script).Syntax("", src)
			if last := tree.At(len(src) - 2); outline(tree.Root()) != outline(own.Root()) || last.Span().Start.Line != 50 {
				t.Errorf("the tree differs, or ends at %v", last.Span())
			}
		})
	}
	readers.Wait()
}

func TestNeedsOnlyTheStandardLibrary(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	for path := range strings.FieldsSeq(string(out)) {
		if !strings.HasPrefix(path, "github.com/cocotag/cocotag/runtime/") {
			t.Errorf("it imports %s", path)
		}
	}
}
