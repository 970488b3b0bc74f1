package lsp_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/editor/editortest"
	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/coco/testdata/format2"
	"github.com/cocotag/cocotag/runtime/internal/treelang"
	"github.com/cocotag/cocotag/runtime/lsp"
	"github.com/cocotag/cocotag/runtime/syntax"
)

type (
	files     = map[string]string
	parseFunc = func(name, src string) (*syntax.Tree, error)
)

func script(name, src string) (*syntax.Tree, error) { return new(treelang.Script).Syntax(name, src) }
func layout(name, src string) (*syntax.Tree, error) { return new(treelang.Layout).Syntax(name, src) }
func terse(name, src string) (*syntax.Tree, error)  { return new(treelang.Terse).Syntax(name, src) }

func serving(parse parseFunc, opts ...lsp.Option) editortest.Serve {
	return func(ctx context.Context, in io.Reader, out io.Writer) error {
		return lsp.Serve(ctx, in, out, parse, opts...)
	}
}

// edit opens a.s in a workspace of some files.
func edit(t *testing.T, parse parseFunc, workspace files, opts ...lsp.Option) *editortest.Client {
	c := editortest.Start(t, editortest.Folder(t, workspace), serving(parse, opts...))
	c.Open("a.s")
	return c
}

func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

const program = `# Adds *one*.
# See <b>inc</b>.
func inc(n) {
	var step = 1; # not about the next line
	var total = n + step;
	{
		var step = 2;
		total = "🙂" + step + far;
	}
	inc(total);
}
var cfg.size = 3;
type "Big Box";
inc(cfg.size + step);
`

var workspace = files{
	"a.s":          program,
	"lib/é b.s":    "/* Far\n away. */\r\nvar far = 0; inc(far); { var hidden; }",
	"other.txt":    "var step; var far;",
	".hidden/c.s":  "var step;",
	"lib/unused.s": "func inc() {} inc();",
}

func TestDefinition(t *testing.T) {
	c := edit(t, script, workspace)
	expect(t, c.Definition("a.s", "n + st^ep"), "a.s:4:6 step")
	expect(t, c.Definition("a.s", `" + step^ +`), "a.s:7:7 step")
	expect(t, c.Definition("a.s", "= ^n +"), "a.s:3:10 n")
	expect(t, c.Definition("a.s", "\t^inc(total"), "a.s:3:6 inc")
	expect(t, c.Definition("a.s", "(cfg.si^ze"), "a.s:12:5 cfg.size")
	expect(t, c.Definition("a.s", "+ f^ar"), "lib/é b.s:3:5 far")
	expect(t, c.Definition("a.s", "size + st^ep"))
	expect(t, c.Definition("a.s", "fu^nc"))
	expect(t, c.Definition("lib/é b.s", "in^c"), "a.s:3:6 inc", "lib/unused.s:1:6 inc")

	c.Write("new.s", "var step;")
	expect(t, c.Definition("a.s", "size + st^ep"), "new.s:1:5 step")
	c.Set("new.s", "\nvar step;")
	expect(t, c.Definition("a.s", "size + st^ep"), "new.s:2:5 step")

	c.Set("a.s", "x = 0; var x; x = 1; var x; x = 2;")
	expect(t, c.Definition("a.s", "^x = 0"), "a.s:1:12 x")
	expect(t, c.Definition("a.s", "^x = 2"), "a.s:1:26 x")
}

func TestReferences(t *testing.T) {
	c := edit(t, script, workspace)
	expect(t, c.References("a.s", "var st^ep = 1", true), "a.s:4:6 step", "a.s:5:18 step")
	expect(t, c.References("a.s", "func i^nc", false), "a.s:10:2 inc", "a.s:14:1 inc", "lib/é b.s:3:14 inc")
	expect(t, c.References("a.s", "+ f^ar", true), "a.s:8:27 far", "lib/é b.s:3:5 far", "lib/é b.s:3:18 far")
	expect(t, c.References("a.s", "size + st^ep", true), "a.s:14:16 step")
}

func TestFileInUTF16(t *testing.T) {
	c := edit(t, script, files{"a.s": "x = 1;", "b.s": "\xff\xfe\n\x00v\x00a\x00r\x00 \x00x\x00;\x00"})
	var found []struct {
		Range struct{ Start struct{ Line, Character int } }
	}
	if err := c.Call("textDocument/definition", c.At("a.s", "^x"), &found); err != nil || fmt.Sprint(found) != "[{{{1 4}}}]" {
		t.Errorf("%v, %v", found, err)
	}
}

func TestScanStaysInside(t *testing.T) {
	outside, root := editortest.Folder(t, files{"b.s": "var x;"}), editortest.Folder(t, files{"a.s": "x = 1;"})
	if err := errors.Join(os.Symlink(outside, filepath.Join(root, "dir")), os.Symlink(filepath.Join(outside, "b.s"), filepath.Join(root, "b.s"))); err != nil {
		t.Skip(err)
	}
	expect(t, editortest.Start(t, root, serving(script)).Definition("a.s", "^x"))
}

func TestCompletion(t *testing.T) {
	const names = "func f(p) { var inner; } var v; var a.b; type T; type \"Big Box\";\n"
	for _, c := range []struct {
		parse        parseFunc
		marked, want string
	}{
		{script, "^", "f v a.b far type cast raw do func var {"},
		{script, "v = ^", "v a.b far ("},
		{script, "v = 1 ^", "+ * ;"},
		{script, "func ^", ""},
		{script, "func f^", ""},
		{script, "func g(q) { var w; v = ^", "w q v a.b far ("},
		{script, "func g(q) { var w; v = ^; }", "w q v a.b far ("},
		{script, "func g(q) { var w; } v = ^", "v a.b far ("},
		{script, "v = = 1; func g(q { v = 1 + ^\n{} var late; }", "late q v a.b far ("},
		{script, "v = a.^", "a.b"},
		{script, "v = a.b^;", "a.b"},
		{script, "cast ^", "T \"Big Box\""},
		{script, "v = 1; # ^", ""},
		{layout, "let a = 1\nif a:\n  let b = 2\n  if ^", "b a ( '"},
		{layout, "let a = 1\nif a:\n  let b = 2\nlet c = '${^", "a c ( '"},
		{terse, "kind A = b<^", "A"},
	} {
		text := strings.Replace(c.marked, "^", "", 1)
		if !strings.Contains(text, "let") && !strings.Contains(text, "kind") {
			text, c.marked = names+text, "Box\";\n"+c.marked
		}
		got := edit(t, c.parse, files{"a.s": text, "b.s": "var far; { var near; }"}).Completions("a.s", c.marked)
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q: got %q\nwant %s", c.marked, got, c.want)
		}
	}
}

func TestCompletionReplacesWhatIsTyped(t *testing.T) {
	c := edit(t, script, files{"a.s": "var cfg.size; fu\ncfg.size = cfg.s;"})
	c.Accept("a.s", "cfg.s^;", "cfg.size")
	c.Accept("a.s", "fu^", "func")
	expect(t, []string{c.Text("a.s")}, "var cfg.size; func\ncfg.size = cfg.size;")

	c = edit(t, terse, files{"a.s": "@u"})
	c.Accept("a.s", "@u^", "@use")
	expect(t, []string{c.Text("a.s")}, "@use")
}

func TestRename(t *testing.T) {
	c := edit(t, script, workspace)
	for marked, to := range map[string]string{"var st^ep = 1": "by", "+ f^ar": "near.by", "Big^ Box": `a "b"`, "inc(^n)": "inc"} {
		if err := c.Rename("a.s", marked, to); err != nil {
			t.Errorf("%s: %v", marked, err)
		}
	}
	want := strings.NewReplacer("step = 1", "by = 1", "n + step", "inc + by", "(n)", "(inc)", "+ far", "+ near.by", "Big Box", `a \"b\"`).Replace(program)
	expect(t, []string{c.Text("a.s"), c.Text("lib/é b.s")}, want, strings.ReplaceAll(workspace["lib/é b.s"], "far", "near.by"))

	c = edit(t, terse, files{"a.s": "kind List = x<LIST>\n"})
	if err := c.Rename("a.s", "LI^ST", "list"); err != nil || c.Text("a.s") != "kind list = x<list>\n" {
		t.Errorf("%q, %v", c.Text("a.s"), err)
	}
}

func TestRenameRefused(t *testing.T) {
	noSecret := func(name, src string) (*syntax.Tree, error) {
		tree, err := script(name, src)
		if strings.Contains(src, "secret") {
			err = errors.New("that word is taken")
		}
		if strings.Contains(src, "treeless") {
			return new(syntax.Tree), nil
		}
		return tree, err
	}
	for _, c := range []struct{ marked, other, to, want string }{
		{"var ^a; var b;", "", "b", "variable b is already defined at a.s:1"},
		{"var ^a;", "\nvar b;", "b", "variable b is already defined at b.s:2"},
		{"var ^a; {\nvar b; a = 1; }", "", "b", "a at a.s:2 would come to mean the definition at a.s:2"},
		{"var b; { var ^a;\nb = 1; }", "", "b", "b at a.s:2 would come to mean the definition at a.s:1"},
		{"{ var ^a; b = 1; }", "var b;", "b", "b at a.s:1 would come to mean"},
		{"var ^a;", "b = 1;", "b", "b at b.s:1 would come to mean"},
		{"var ^a;", "{ var b; a = 1; }", "b", "a at b.s:1 would come to mean the definition at b.s:1"},
		{"func f(^a) { var b; b = a; }", "", "b", "a at a.s:1 would come to mean"},
		{"var ^a;", "", "func", "no valid name"},
		{"var ^a;", "", "b c", "no valid name"},
		{"var ^a;", "", "b; var c", "no valid name"},
		{"var ^a;", "", "b/**/", "no valid name"},
		{"var ^a;", "", "", "empty"},
		{"type ^\"A\"; cast A;", "", "b", "no valid name"}, // the resolver would say otherwise
		{"var ^a;", "", "secret", "that word is taken"},
		{"^a = 1;", "", "b", "no definition"},
		{"v^ar a;", "", "b", "no name here"},
		{"var ^a;", "do abort;\na = 1;", "b", "an error keeps its use at b.s:2 from being parsed"},
		{"var ^a;", "# treeless\na = 1;", "b", "an error keeps its use at b.s:2 from being parsed"},
		{"var ^a;", strings.Repeat(" ", 5<<20), "b", "part of the workspace is left out"},
	} {
		text := strings.Replace(c.marked, "^", "", 1)
		if err := edit(t, noSecret, files{"a.s": text, "b.s": c.other}).Rename("a.s", c.marked, c.to); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%q to %q: %v\nwant %s", c.marked, c.to, err, c.want)
		}
	}
	c := edit(t, script, workspace)
	if err := c.Rename("a.s", "func i^nc", "add"); !strings.Contains(fmt.Sprint(err), "inc at é b.s:3 could mean the definition at a.s:3 or that at unused.s:1") {
		t.Error(err)
	}
}

func TestHover(t *testing.T) {
	c := edit(t, script, workspace)
	for marked, want := range map[string]string{
		"\t^inc(total": "```\nfunc inc(n) {\n```\n\nAdds \\*one\\*.\nSee \\<b\\>inc\\</b\\>.\n\nfunction, defined at a.s:3",
		"= ^n +":       "```\nfunc inc(n) {\n```\n\nparameter, defined at a.s:3",
		"(to^tal)":     "```\nvar total = n + step;\n```\n\nvariable, defined at a.s:5",
		"+ f^ar":       "```\nvar far = 0; inc(far); { var hidden; }\n```\n\nFar\n\u00a0away.\n\nvariable, defined at é b.s:3",
		"size + st^ep": "",
	} {
		expect(t, []string{c.Hover("a.s", marked)}, want)
	}
}

func TestOutlineAndFolds(t *testing.T) {
	c := edit(t, script, workspace)
	expect(t, c.Outline("a.s"), "inc function", "\tn parameter", "\tstep variable", "\ttotal variable", "\tstep variable", "cfg.size variable", "Big Box type")
	expect(t, c.Folds("a.s"), "1-2", "3-11", "6-9")
	expect(t, edit(t, layout, files{"a.s": "if a:\n  let b = 1\n  let c = 'x\ny'\n\nsay so\n"}).Folds("a.s"), "1-4", "3-4")
}

func TestTokens(t *testing.T) {
	c := edit(t, script, files{"a.s": "$opt func f(p) { var = p + 1; } # é\ntype \"T\"; f(\"🙂\", ) 5"})
	expect(t, c.Tokens("a.s"), "macro $opt", "keyword func", "function! f", "parameter! p", "variable var", "operator =", "parameter p", "operator +",
		"number 1", "comment # é", "keyword type", `type! "T"`, "function f", `string "🙂"`, "number 5")
}

func TestDiagnostics(t *testing.T) {
	c := edit(t, script, files{"a.s": "f(\"🙂\" 1);\r\ndo fail;"})
	expect(t, c.Diagnostics("a.s"), `a.s:1:10 1: error: expected "+", "*", "," or ")", found "1"`, "a.s:2:1 do fail;: error: told to fail")
	c.Set("a.s", "f();")
	expect(t, c.Diagnostics("a.s"))
}

func TestOwnErrors(t *testing.T) {
	for want, own := range map[string]error{
		"a.s:1:1 f();: error: plain":        errors.New("plain"),
		"a.s:2:3 gé: error: by line":        fmt.Errorf("wrapped: %w", coco.ErrorList{{Pos: coco.Pos{Line: 2, Column: 3}, Msg: "by line"}}),
		"a.s:2:9 : error: beyond":           errors.Join(nil, &coco.Error{Pos: coco.Pos{Offset: 999, Line: 9}, Msg: "beyond"}),
		"a.s:1:1 f();: error: b.s:4:1: far": &coco.Error{Pos: coco.Pos{Filename: "b.s", Offset: 7, Line: 4, Column: 1}, Msg: "far"},
	} {
		c := edit(t, func(name, src string) (*syntax.Tree, error) {
			tree, _ := script(name, src)
			return tree, own
		}, files{"a.s": "f();\r\n  gé();"})
		expect(t, c.Diagnostics("a.s"), want)
	}
}

func TestPanic(t *testing.T) {
	c := edit(t, script, files{"a.s": "var x;\nx = 1; do panic;\nx = 2;", "b.s": "do panic;"})
	expect(t, c.Diagnostics("a.s"), "a.s:2:16 ;: error: panic: told to panic")
	expect(t, c.References("a.s", "^x = 1", true), "a.s:1:5 x", "a.s:2:1 x")
	c.Replace("a.s", "do panic;", "")
	expect(t, c.Diagnostics("a.s"))

	c = edit(t, func(string, string) (*syntax.Tree, error) { panic("no tree") }, files{"a.s": "x = 1;\n"})
	expect(t, c.Diagnostics("a.s"), "a.s:1:1 x = 1;: error: panic: no tree")
	expect(t, slices.Concat(c.Completions("a.s", "^x"), c.Definition("a.s", "^x"), c.Outline("a.s"), c.Folds("a.s"), c.Tokens("a.s")))
}

func TestReportUndefined(t *testing.T) {
	workspace := files{"a.s": "f(); x = 1; g(y);", "b.s": "func g() {}"}
	expect(t, edit(t, script, workspace, lsp.ReportUndefined("function", "variable")).Diagnostics("a.s"),
		"a.s:1:1 f: error: undefined function f", "a.s:1:6 x: error: undefined variable x")
	c := edit(t, script, workspace, lsp.ReportUndefined())
	c.Set("b.s", "func f() {} func g() {} var x;")
	c.Replace("a.s", "1", "2")
	expect(t, c.Diagnostics("a.s"), "a.s:1:15 y: error: undefined variable or parameter y")
}

func TestCancelWhileParsing(t *testing.T) {
	started, release := make(chan bool, 1), make(chan bool)
	c := edit(t, func(name, src string) (*syntax.Tree, error) {
		started <- true
		<-release
		return script(name, src)
	}, files{"a.s": "var x;"})
	<-started
	id := c.Ask("textDocument/documentSymbol", c.Document("a.s"))
	c.Notify("$/cancelRequest", editortest.Object{"id": id})
	if refusal, ok := errors.AsType[*editortest.Error](c.Answer(id, nil)); !ok || refusal.Code != -32800 {
		t.Errorf("got %v", refusal)
	}
	close(release)
	expect(t, c.Outline("a.s"), "x variable")
}

// No question, at any place of any prefix of a program, may fail.
func TestEveryPlace(t *testing.T) {
	c := edit(t, script, files{"a.s": ""})
	for size := 0; size < len(program); size += 3 {
		text := strings.ToValidUTF8(program[:size], "") + "§" + strings.ToValidUTF8(program[min(size+9, len(program)):], "")
		c.Set("a.s", text)
		c.Completions("a.s", "^§")
		c.Hover("a.s", "^§")
		c.References("a.s", "^§", true)
		c.Outline("a.s")
		c.Folds("a.s")
		c.Tokens("a.s")
		if found := c.Diagnostics("a.s"); strings.Contains(fmt.Sprint(found), "panic") {
			t.Fatalf("%q: %q", text, found)
		}
	}
}

// TestNamesOfFormat2 finds names with a parser that an earlier cocotag generated.
func TestNamesOfFormat2(t *testing.T) {
	outline := func(name, src string) (*syntax.Tree, error) { return new(format2.Outline).Syntax(name, src) }
	c := edit(t, outline, files{"a.s": "let v = 1\nif 2:\n  let v = 3\n  use v\nif v\n"})
	expect(t, c.Definition("a.s", "use ^v"), "a.s:3:7 v")
	expect(t, c.Definition("a.s", "if ^v"), "a.s:1:5 v")
}
