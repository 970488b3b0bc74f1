package server_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/core/editor/editortest"
)

// named gives calc a second grammar, tests, a file for another build, and the directives for names.
var named = files{
	"names.go": `package m

//coco:syntax
//coco:define place geo.Point.Unit
//coco:refer place Sum.x
//coco:scope File
//coco:mode inner FROM "line" TO unit
//coco:token word = letter letter .
//coco:prefer word ident
func (G) _() {}

//coco:grammar Item
//coco:token unit = "$" .
type H struct{}

//coco:rule Word = w:ident .
func (H) word(w string) Word { return w }

type Word = string

type Item struct {
	W Word ´coco:"@@ unit"´
}
`,
	"spare.go": `package m

type Spare struct {
	A int ´coco:"@Atom"´
}
`,
	"other.go": `//go:build other

package m

//coco:rule Atom = "(" Atom ")" .
func (G) _() {}
`,
	"user/user_test.go": `package user_test

import "example.com/m/geo"

var _ = geo.Line{Point: geo.Point{Unit: "%a"}}
`,
}

// changes returns the lines of the files that differ from those in the parts, and restores them.
func changes(c *editortest.Client, names []string, parts ...files) (lines []string) {
	for _, name := range names {
		var old string
		for _, part := range parts {
			if text, ok := part[name]; ok {
				old = strings.ReplaceAll(text, "´", "`")
			}
		}
		now := strings.Split(c.Text(name), "\n")
		for i, line := range strings.Split(old, "\n") {
			if line != now[i] {
				lines = append(lines, strings.Join(strings.Fields(now[i]), " "))
			}
		}
		if c.Text(name) != old {
			c.Set(name, old)
		}
	}
	return lines
}

var everyFile = []string{"atom.go", "g.go", "names.go", "other.go", "spare.go", "geo/geo.go", "user/user.go", "user/user_test.go"}

func TestRename(t *testing.T) {
	t.Parallel()
	c := start(t, calc, named)
	for _, test := range []struct {
		file, at, to string
		lines        []string
	}{
		{"g.go", "^right:", "second", []string{`//coco:rule Sum = left:Sum "+" second:Sum .`, "func (G) sum(left, second int) int {", "return left + second + limit"}},
		{"atom.go", "IF(^n", "é", []string{`//coco:rule Atom = é:int [ IF(é > 0) "+" ] .`, "func (G) atom(é int) int { return é }"}},
		{"names.go", "Sum.^x", "y", []string{
			`//coco:rule Sum = "-" y:Sum PREC(Unary)`, `//coco:rule | "~" y:Sum PREC(Unary) .`, "func (G) negate(y int) int { return -y }", "//coco:refer place Sum.y",
		}},
		{"atom.go", "= ^Atom", "Operand", []string{
			"//coco:rule Sum = Operand .", `//coco:rule Operand = n:int [ IF(n > 0) "+" ] .`, `//coco:rule Operand = "(" Operand ")" .`, "A int `coco:\"@Operand\"`",
		}},
		{"geo/geo.go", "@^unit", "suffix", []string{
			`//coco:token suffix = "%" vowel { vowel | digit } .`, "//coco:soft suffix", `//coco:mode inner FROM "line" TO suffix`, "Unit string `coco:\"@suffix\"`",
		}},
		{"names.go", "prefer ^word", "pair", []string{"//coco:token pair = letter letter .", "//coco:prefer pair ident"}},
		{"g.go", "right ^Unary", "Sign", []string{"//coco:right Sign", `//coco:rule Sum = "-" x:Sum PREC(Sign)`, `//coco:rule | "~" x:Sum PREC(Sign) .`}},
		{"names.go", "rule ^Word", "Name", []string{"//coco:rule Name = w:ident .", "W Word `coco:\"@Name unit\"`"}},
		{"geo/geo.go", "rule ^Shape", "Figure", []string{"//coco:rule Figure = Point | Line ."}},
		{"names.go", "scope ^File", "Page", []string{"//coco:grammar Page", "type Page struct {", "var limit = len(Page{}.Sums)", "//coco:scope Page"}},
		{"names.go", "Point.^Unit", "Of", []string{"//coco:define place geo.Point.Of", "Of string `coco:\"@unit\"`", `var _ = geo.Line{Point: geo.Point{Of: "%a"}}`}},
		{"geo/geo.go", "= ^Point", "Spot", []string{
			"//coco:define place geo.Spot.Unit", "//coco:rule Shape = Spot | Line .", "type Spot struct {", "From *Spot `coco:\"'line' @@\"`", "Spot `coco:\"@Spot\"`",
			"func End(l geo.Line) geo.Spot { return l.Spot }", `var _ = geo.Line{Spot: geo.Spot{Unit: "%a"}}`,
		}},
	} {
		if err := c.Rename(test.file, test.at, test.to); err != nil {
			t.Error(err)
		}
		want(t, changes(c, everyFile, calc, named), test.lines...)
	}
}

func TestRenameIsRefused(t *testing.T) {
	t.Parallel()
	c := start(t, calc, named)
	refused := func(file, at, to, why string) {
		t.Helper()
		if err := c.Rename(file, at, to); err == nil || !strings.Contains(err.Error(), why) {
			t.Errorf("renaming %s to %s gives %v, want %s", at, to, err, why)
			changes(c, everyFile, calc, named)
		}
	}
	for _, test := range [][4]string{
		{"atom.go", "= ^Atom", "Sum", "there is a rule of that name already"},
		{"atom.go", "= ^Atom", "unit", "there is a token of that name already"},
		{"atom.go", "= ^Atom", "Spare", "there is a struct of that name already"},
		{"atom.go", "= ^Atom", "int", "int at atom.go:8 would mean something else"},
		{"atom.go", "= ^Atom", "ANY", "one of Cocol's words"},
		{"atom.go", "= ^Atom", "a b", "a name is a letter"},
		{"atom.go", "= ^Atom", "", "a name is a letter"},
		{"atom.go", "n:^int", "number", "int is predeclared"},
		{"g.go", "chars ^vowel", "digit", "digit at g.go:7 would mean something else"},
		{"g.go", "{ ^@@", "X", "@@ has no name"},
		{"g.go", "= ^left", "right", "has that name already"},
		{"g.go", "= ^left", "limit", "limit at g.go:27 would mean something else"},
		{"g.go", "= ^left", "func", "a keyword of Go"},
		{"g.go", "grammar ^File", "limit", "limit redeclared"},
		{"geo/geo.go", "= ^Point", "point", "an error at user.go:7"},
		{"names.go", "Point.^Unit", "X", "would mean something else"},
	} {
		refused(test[0], test[1], test[2], test[3])
	}

	c.Open("g.go")
	c.Replace("g.go", "if right := left; right < 0 {\n\t\treturn right", "if n := 1; n < left {\n\t\treturn n")
	refused("g.go", "= ^left", "n", "left at g.go:24 would mean something else")
	c.Replace("g.go", "return n\n", "return (\n")
	refused("g.go", "= ^left", "first", "g.go has a syntax error")
	c.Replace("g.go", "negate(x int)", "negate(x int")
	refused("atom.go", "= ^Atom", "Operand", "a syntax error in Go hides")
	changes(c, everyFile, calc, named)

	c.Write("user/more.go", "//go:build other\n\npackage user\n\nimport \"example.com/m/geo\"\n\nvar _ geo.Line\n")
	refused("geo/geo.go", "| ^Line", "Segment", "more.go may use it, and is not in this build")

	c.Set("main.go", "package m\n\nfunc f() any {\n\tfile, _ := new(G).ParseString(\"\", \"\")\n\treturn file.Shapes[0].Unit\n}\n")
	refused("names.go", "Point.^Unit", "Of", "main.go:5 may use it, but does not compile")

	c.Notify("workspace/didChangeWorkspaceFolders", editortest.Object{"event": editortest.Object{"removed": []editortest.Object{{"uri": c.URI("")}}}})
	refused("g.go", "token ^unit", "suffix", "not the workspace's own")
}

func TestRenamedCodeBuilds(t *testing.T) {
	t.Parallel()
	root := module(t, example(t, "config"))
	c := editortest.Start(t, root, serve)
	for at, to := range map[string]string{"scope ^Block": "Group", "Setting.^Key": "Path", "describe ^Value": "Datum"} {
		if err := c.Rename("config.go", at, to); err != nil {
			t.Fatal(err)
		}
	}
	c.Save("config.go")
	c.Save("flatten.go")
	if diags, err := annotate.Generate([]string{root}, annotate.Options{}); err != nil || diags != nil {
		t.Fatal(diags, err)
	}
	if out, err := exec.Command("go", "build", "-C", root, "-buildvcs=false").CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
