package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A variant is a grammar of this repository with some edits, which is generated and built in the scratch directory.
type variant struct {
	name  string
	dir   string
	count string   // an expression of src and the package grammar, for an int and an error
	edits []string // in pairs: what to replace, and by what
}

// start returns a function that has the variant parse each of the sources a few times, and returns what it counts in them.
func (v variant) start(sources []string) (func() (int, error), error) {
	paths, _ := filepath.Glob(filepath.Join(v.dir, "*.go"))
	files := map[string]string{"main.go": repeater(v.count)}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if !strings.HasSuffix(path, "_coco.go") && !strings.HasSuffix(path, "_test.go") {
			files["grammar/"+filepath.Base(path)] = string(text)
		}
	}
	for edit := range slices.Chunk(v.edits, 2) {
		before := maps.Clone(files)
		for name, text := range before {
			files[name] = strings.Replace(text, edit[0], edit[1], 1)
		}
		if maps.Equal(files, before) {
			return nil, fmt.Errorf("%s no longer has %q", v.dir, edit[0])
		}
	}
	dir, err := writeModule(v.name, "copy", files)
	if err := errors.Join(err, tools()); err != nil {
		return nil, err
	}
	if _, err := tool(filepath.Join(dir, "grammar"), "cocotag", "-strict")(); err != nil {
		return nil, err
	}
	program, err := buildRepeater(dir)
	if err != nil {
		return nil, err
	}
	return startRepeater(program, sources...)
}

const statements = `let total = price * (count + 1) - discount(customer, 15)
print format("total", total, [currency, 2])
let limits = [low, high * 2, max(low, 100)]
use "tables/rates"
let rate = lookup(rates, region) + base
`

// A feature is what to add to the grammar of statements, and a statement that uses it.
type feature struct {
	edits        []string
	use, instead string // without it, what counts the same
}

func declaring(directives, use, instead string) feature {
	const anchor = "type Grammar struct{}"
	return feature{[]string{anchor, anchor + "\n\n" + directives + "\nfunc (Grammar) added() int { return 0 }"}, use, instead}
}

var (
	aMode = declaring("//coco:token text = /[^'$]+/ .\n"+
		`//coco:mode quoted FROM "'" TO "'" TOKENS text "${"`+"\n"+
		`//coco:mode hole FROM "${" TO "}"`+"\n"+
		`//coco:rule Stmt = "say" "'" { text | "${" ident "}" } "'" .`, "say 'to ${name}'\n", "")
	indentation      = declaring("//coco:indent\n"+`//coco:rule Stmt = "say" newline indent ident newline dedent "end" .`, "say\n  hello\nend\n", "")
	softKeywords     = declaring("//coco:soft ALL\n"+`//coco:rule Stmt = "say" string .`, "let use = print\n", "let one = two\n")
	aSoftClass       = declaring(`//coco:token rest = /[^ \r\n][^\r\n]*/ .`+"\n//coco:soft rest\n"+`//coco:rule Stmt = "say" rest .`, "say it's (all) text\n", "")
	spansAndComments = feature{[]string{
		"\npackage statements\n", "\npackage statements\n\nimport \"github.com/cocotag/cocotag/runtime/coco\"\n",
		"stmt(n int)", "stmt(_ coco.Comments, _ coco.Span, n int)",
	}, "let one = 1 # a comment\n", "let one = 1 # a comment\n"}
)

// cost compares the grammar of statements with and without f. With it, one line in a hundred uses f.
func (f feature) cost() ([]pair, error) {
	const count = `new(grammar.Grammar).ParseString("", src)`
	text := func(rare string) []string { return []string{strings.Repeat(strings.Repeat(statements, 20)+rare, 30)} }
	with, err := variant{"with", "testdata/statements", count, f.edits}.start(text(f.use))
	if err != nil {
		return nil, err
	}
	without, err := variant{"without", "testdata/statements", count, nil}.start(text(f.instead))
	if err != nil {
		return nil, err
	}
	p, err := agreeing(with, without)
	p.bytes, p.elsewhere = repeats*len(text(f.use)[0]), true
	return []pair{p}, err
}
