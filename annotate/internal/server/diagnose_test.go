package server_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/core/editor/editortest"
)

func TestDiagnosticsAndFixes(t *testing.T) {
	t.Parallel()
	c := start(t, calc)
	c.Open("g.go")
	want(t, c.Diagnostics("g.go"))
	saved := c.Text("g.go")
	for _, test := range []struct{ old, typed, diagnostic, fix string }{
		{"@Sum", "@^Summ", "g.go:16:50 Summ: error: undefined rule or token Summ; did you mean Sum?", `Change "Summ" to "Sum"`},
		{"left:", "^lefd:", "g.go:22:19 lefd: error: label lefd is not a parameter of sum; did you mean left?", `Change "lefd" to "left"`},
		{"//coco:soft", "^// coco:soft", `g.go:9:1 // coco:soft: error: "// coco:soft" is an ordinary comment; a directive is written //coco:soft`, `Change "// coco:soft" to "//coco:soft"`},
		{`"aeiou" .`, `"aeiou"^`, `g.go:6:29 : error: missing "." at the end of the declaration of vowel`, `Insert "."`},
	} {
		c.Replace("g.go", test.old, strings.Replace(test.typed, "^", "", 1))
		want(t, c.Diagnostics("g.go"), test.diagnostic)
		wantText(t, c.Fix("g.go", test.typed), test.fix)
		wantText(t, c.Text("g.go"), saved)
	}

	c.Open("atom.go")
	c.Replace("atom.go", "n > 0", "n > zero")
	want(t, c.Diagnostics("atom.go"), "atom.go:8:35 zero: error: undefined: zero")
	c.Set("zero.go", "package m\n\nconst zero = 0\n\n//coco:chars vowel = 'y' .\nfunc (G) _() {}\n")
	want(t, c.Diagnostics("zero.go"), "zero.go:5:14 vowel: error: character set vowel is declared twice\n\tg.go:6:14 vowel: the other declaration is here")
}

func TestUnsavedImport(t *testing.T) {
	t.Parallel()
	c := start(t, calc)
	c.Open("geo/geo.go")
	want(t, c.Diagnostics("geo/geo.go"))
	c.Replace("geo/geo.go", "@unit", "@unti")
	want(t, c.Diagnostics("geo/geo.go"), "geo/geo.go:9:22 unti: error: undefined rule or token unti; did you mean unit?")
	c.Replace("geo/geo.go", "@unti\"`", "@unit\"`\n\tZ chan int `coco:\"@int\"`")
	if found := c.Diagnostics("geo/geo.go"); len(found) != 1 || !strings.Contains(found[0], "chan int") {
		t.Errorf("a new field gives %q", found)
	}
}

func TestBrokenGo(t *testing.T) {
	t.Parallel()
	c := start(t, calc, files{"template.go": "//go:build ignore\n\npackage m\n\n//coco:grammar A\ntype {{.Name}} struct{}\n"})
	c.Open("g.go")
	misspelt := strings.Replace(c.Text("g.go"), "@Sum", "@Summ", 1)
	for _, test := range []struct {
		old, new string
		checked  bool
	}{
		{"return right\n\t}", "return right +", true},
		{"return right", "s := `", true},
		{"limit = len(", "limit = len((", true},
		{"// Sums add", "func f( {\n\n// Sums add", true},
		{"// Sums add", "type T struct {\n\ta b c\n\n// Sums add", true},
		{"return right", "return undefined", true},
		{"sum(left, right int)", "sum(left, right int", false},
		{"\tShapes", "\tMore [\n\tShapes", false},
		{"}\"`\n}", "}\"`\n", false},
	} {
		c.Set("g.go", strings.Replace(misspelt, test.old, test.new, 1))
		if found := c.Diagnostics("g.go"); test.checked && (len(found) != 1 || !strings.Contains(found[0], "Summ")) || !test.checked && found != nil {
			t.Errorf("with %q the diagnostics are %q", test.new, found)
		}
		if found := c.Definition("g.go", `"~" x:^Sum`); len(found) != 3 {
			t.Errorf("with %q the definitions are %q", test.new, found)
		}
	}
}

func TestOutsideAModule(t *testing.T) {
	t.Parallel()
	c := editortest.Start(t, editortest.Folder(t, nil), serve)
	c.Set("g.go", "package m\n\n//coco:grammar A\n//coco:rule A = ident .\ntype G struct{}\n")
	want(t, c.Diagnostics("g.go"), `g.go:3:3 coco:grammar: error: there is no go.mod here or above; start a module with "go mod init"`)
	want(t, c.Definition("g.go", "grammar ^A"), "g.go:4:13 A")

	c.Write("go.mod", "module m\n\ngo 1.26.0\n")
	c.Replace("g.go", "ident", "int")
	if found := c.Diagnostics("g.go"); len(found) != 1 || !strings.Contains(found[0], "run: go get") {
		t.Errorf("without the runtime: %q", found)
	}
}

func TestGrammarFileWithGoCode(t *testing.T) {
	t.Parallel()
	c := start(t, example(t, "taste"))
	c.Open("Taste.atg")
	want(t, c.Diagnostics("Taste.atg"))
	if err := c.Rename("Taste.atg", "^Taste =", "Other"); err == nil || !strings.Contains(err.Error(), "compiler.go uses that name") {
		t.Errorf("renaming the start rule gives %v", err)
	}
	c.Open("compiler.go")
	c.Replace("compiler.go", ") declareVariable(", ") declareVar(")
	c.Replace("Taste.atg", "Variable = ", "Variable  = ")
	if found := c.Diagnostics("Taste.atg"); len(found) != 1 || !strings.Contains(found[0], "declareVariable: error: g.declareVariable undefined") {
		t.Errorf("got %q", found)
	}
}

func TestSeveralGrammarsAreClean(t *testing.T) {
	t.Parallel()
	c := start(t, example(t, "json"))
	c.Open("tagged.go")
	want(t, c.Diagnostics("tagged.go"))
}

// countLists makes the go command note each of its lists, and returns a function that counts those since its last call.
func countLists(t *testing.T) func() int {
	real, err := exec.LookPath("go")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("it needs a shell script in place of the go command")
	}
	bin := t.TempDir()
	log := filepath.Join(bin, "log")
	if err := os.WriteFile(filepath.Join(bin, "go"), fmt.Appendf(nil, "#!/bin/sh\necho \"$1\" >>'%s'\nexec '%s' \"$@\"\n", log, real), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	return func() int {
		text, _ := os.ReadFile(log)
		os.Remove(log)
		return strings.Count(string(text), "list\n")
	}
}

func TestOnlyImportsRunGoList(t *testing.T) {
	lists := countLists(t)
	root := module(t, calc)
	if diags, err := annotate.Generate([]string{root}, annotate.Options{}); err != nil || diags != nil {
		t.Fatal(diags, err)
	}
	c := editortest.Start(t, root, serve)
	step := func(what string, runs bool, name string, change func()) {
		t.Helper()
		lists()
		change()
		c.Diagnostics(name)
		c.Tokens(name)
		if n := lists(); n > 0 != runs {
			t.Errorf("%s runs go list %d times", what, n)
		}
	}
	replace := func(what string, runs bool, name, old, new string) {
		t.Helper()
		step(what, runs, name, func() { c.Replace(name, old, new) })
	}
	step("opening ordinary Go", false, "user/user.go", func() { c.Open("user/user.go") })
	step("opening a grammar", true, "g.go", func() { c.Open("g.go") })
	step("opening its import", true, "geo/geo.go", func() { c.Open("geo/geo.go") })
	replace("a directive", false, "g.go", `"~"`, `"?"`)
	replace("asking for trees", false, "g.go", "//coco:soft", "//coco:syntax\n//coco:soft")
	replace("a tag", false, "g.go", "@Sum", "@Summ")
	replace("a syntax error", false, "g.go", "return -x", "return (")
	replace("its repair", false, "g.go", "return (", "return -x")
	replace("an edit of the import", false, "geo/geo.go", "X    int", "Y    int64")
	replace("saving", false, "g.go", "@Summ", "@Sum")
	step("a rename", false, "g.go", func() {
		c.Save("g.go")
		if err := c.Rename("g.go", "= ^left", "first"); err != nil {
			t.Error(err)
		}
	})
	replace("a new import", true, "g.go", "\nimport", "\nimport \"time\"\nimport")
	replace("its use", false, "g.go", "type G struct{}", "type G struct{ t time.Time }")
	replace("an import for inline code", true, "g.go", "//coco:soft", "//coco:import \"math/cmplx\"\n//coco:soft")
	replace("an edit after that", false, "g.go", `"?"`, `"~"`)
	replace("a new import in the import", true, "geo/geo.go", "package geo", "package geo\nimport _ \"sort\"")
}
