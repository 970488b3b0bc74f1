package port

import (
	"bytes"
	"go/format"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cocotag/cocotag/core/cocol"
)

func imported(t *testing.T, atg string, target Target) *File {
	t.Helper()
	g, diags := cocol.ParseFile("g.atg", []byte(atg))
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	target.Command = "cocotag"
	file, err := Import(g, target)
	if err != nil {
		t.Fatal(err)
	}
	if formatted, err := format.Source(file.Source); err != nil || !bytes.Equal(formatted, file.Source) {
		t.Errorf("gofmt changes the file (%v):\n%s", err, file.Source)
	}
	return file
}

func TestForeignHost(t *testing.T) {
	file := imported(t, `COMPILER Sum $CN
static int total;
TOKENS one = "1".
PRAGMAS reset = "$". (. total = 0; .)
PRODUCTIONS
Sum = Term<1> { IF(More()) "+" Term<1> }.
/* One term. */
Term<int sign> = one (. total += sign; .).
END Sum.`, Target{})
	// At the start of a line, go generate would run the directive.
	const want = "package sum\n\n//go:generate cocotag -names" + `

// Left to port:
//   - the action of pragma reset
//   - the resolver IF(More()) in Sum; until then the first alternative wins
//   - 1 action: see the comments in the methods
//   - the attributes of 1 rule
//   - the host text: see the comment at the end of the file

// Sum is the grammar imported from g.atg.
//
// The classic directive keeps Coco/R's meaning: one token of lookahead, only
// the blank skipped by default, and conflicts as warnings. Removing it turns on
// cocotag's rewriting, which settles many conflicts by itself.
//
//coco:grammar Sum
//coco:classic
//coco:token one = "1" .
//coco:pragma reset = "$" .
type Sum struct{}

//coco:rule Sum = Term { "+" Term } .
func (g *Sum) onSum() {
	// Sum = Term<1> { IF(More()) "+" Term<1> } .
}

// One term.
//
//coco:rule Term = one .
func (g *Sum) onTerm() {
	// Term<int sign> = one (. total += sign; .) .
}

// The action of pragma reset:
//
//	total = 0;

// The host text:
//
//	static int total;
`
	if diff := cmp.Diff(want, string(file.Source)); diff != "" {
		t.Error(diff)
	}
	if got := file.ToPort[1].Pos.String(); got != "g.atg:6:17" {
		t.Errorf("the resolver is at %s", got)
	}
}

func TestImport(t *testing.T) {
	for _, test := range []struct {
		name, atg string
		target    Target
		want      []string
	}{
		{
			"Go stays live",
			"COMPILER G $k=2 $C\nimport \"fmt\"\nimport \"os\"\nfunc show(n int) { fmt.Print(n) }\n" +
				"PRODUCTIONS G = H<1> . H<n int> = IF(n > 0) 'x' (. show(n); os.Chdir(`a\nb`) .) . END G.",
			Target{},
			[]string{"package main", "cocotag -k 2 -driver", "import (\n\t\"fmt\"\n)", `//coco:import "os"`,
				`//coco:rule H<n int> = IF(n > 0) "x" (. show(n); os.Chdir("a\nb") .) .`, "\nfunc show("},
		},
		{
			"the host text declares the type",
			"COMPILER G\ntype G struct{ n int }\nPRODUCTIONS G = (. g.n++ .) . END G.",
			Target{},
			[]string{"//coco:rule G = (. g.n++ .) .\ntype G struct{ n int }"},
		},
		{
			"the package declares the type and a function",
			"COMPILER G PRODUCTIONS G = (. emit(g.n) .) . END G.",
			Target{Package: "vm", Declared: []string{"G", "emit"}},
			[]string{"package vm", "//coco:rule G = (. emit(g.n) .) .\ntype GGrammar struct{ G }"},
		},
		{
			"foreign code that parses as Go",
			"COMPILER G PRODUCTIONS G = 'x' (. Console.Write(1); .) . END G.",
			Target{},
			[]string{`//coco:rule G = "x" .`},
		},
		{
			"names that clash",
			"COMPILER func PRODUCTIONS func = Func . Func = PREC . PREC = . END func.",
			Target{},
			[]string{"package funcparser", "type Func struct{}", "//coco:rule Func = `PREC` ."},
		},
		{
			"text may follow",
			"COMPILER G $checkEOF=false PRODUCTIONS G = 'x' (. int n; .) . END G.",
			Target{},
			[]string{"//coco:grammar GPrefix", "//coco:rule GPrefix = G (. parser.Accept() .) ."},
		},
		{
			"left recursion through a struct",
			"COMPILER E $cocotag $structs=Sum PRODUCTIONS E = Sum | int . Sum = E '+' int . END E.",
			Target{},
			[]string{"//coco:rule E = E \"+\" int | int .\ntype"},
		},
		{
			"a printed grammar",
			"COMPILER G $cocotag $start=A,B LEFT '+' PRODUCTIONS A = x:int y:B (. print(x) .) . B = . END G.",
			Target{},
			[]string{"//coco:grammar A B\n//coco:left \"+\"\n//coco:rule A = x:int B (. print(x) .) ."},
		},
	} {
		source := string(imported(t, test.atg, test.target).Source)
		for _, want := range test.want {
			if !strings.Contains(source, want) {
				t.Errorf("%s: no %q in\n%s", test.name, want, source)
			}
		}
	}
}
