package bind_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/annotate/internal/assemble"
	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/core/grammar"
)

// runtimeShape has what binding looks at in the runtime.
const runtimeShape = `package coco
type Pos struct{ Line int }
type Span struct{ Start, End Pos }
type Token struct{ Text string }
type Comments []Token
type Parser struct{}
type Scanner interface{ Next() (Token, error) }
type Error struct{ Msg string }
func (*Error) Error() string`

const preamble = `package p
import "` + load.Runtime + `"
var _ coco.Pos
//coco:grammar S
`

func compose(rules, decls string) string {
	if rules != "" {
		rules = "//coco:rule " + rules + "\n"
	}
	return preamble + rules + "type G struct{}\n" + decls
}

type onePackage struct{ *types.Package }

func (p onePackage) Import(string) (*types.Package, error) { return p.Package, nil }

// bound assembles the grammar G, whose start rule is S, from the rules on
// that type and further declarations.
func bound(t *testing.T, rules, decls string) (*grammar.Grammar, grammar.Diagnostics) {
	t.Helper()
	fset := token.NewFileSet()
	var faults []types.Error
	check := func(path, src string, importer types.Importer) (*types.Package, []*ast.File) {
		file, err := parser.ParseFile(fset, "g.go", src, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		config := types.Config{Importer: importer, IgnoreFuncBodies: true, Error: func(err error) { faults = append(faults, err.(types.Error)) }}
		pkg, _ := config.Check(path, fset, []*ast.File{file}, nil)
		return pkg, []*ast.File{file}
	}
	runtime, _ := check(load.Runtime, runtimeShape, nil)
	pkg, files := check("p", compose(rules, decls), onePackage{runtime})
	in := assemble.Input{Fset: fset, Types: pkg, Files: files, Faults: faults, Import: onePackage{runtime}.Import}
	grammars, diags := assemble.Grammars(in, func(name string, _ grammar.Pos) bool { return name == "G" })
	return grammars[0].Model, slices.Concat(diags, grammars[0].Syntax, grammars[0].Binding).Sorted()
}

// dump shows each production as "Rule type = body", with a capture written
// <slot conversion> after its node: += for a slice, & and * for adaptations.
func dump(g *grammar.Grammar) string {
	var lines []string
	for _, rule := range g.Rules {
		for _, p := range rule.Productions {
			lines = append(lines, strings.TrimSpace(rule.Name+" "+spell(rule.Type))+" = "+dumpExpr(p.Body))
		}
	}
	return strings.Join(lines, "\n")
}

func spell(t types.Type) string {
	if t == nil {
		return ""
	}
	return types.TypeString(t, func(*types.Package) string { return "" })
}

func dumpExpr(e *grammar.Expr) string {
	var items []string
	for _, item := range e.Items {
		items = append(items, dumpExpr(item))
	}
	text := strings.Join(items, " ")
	switch e.Op {
	case grammar.Choice:
		text = strings.Join(items, " | ")
	case grammar.Group:
		text = "(" + text + ")"
	case grammar.Option:
		text = "[" + text + "]"
	case grammar.Loop:
		text = "{" + text + "}"
	case grammar.Symbol:
		text = e.Text
	case grammar.Literal:
		text = "'" + e.Text + "'"
	case grammar.Any:
		text = "ANY"
	case grammar.Action:
		text = "(..)"
	}
	if e.Expansion != nil {
		text += "=" + dumpExpr(e.Expansion)
	}
	if c := e.Capture; c != nil {
		how := strings.Fields("value text token int uint float bool matched unmarshal method error")[c.Convert]
		if c.Joined {
			how = "joined " + how
		}
		assign := "="
		if c.Slot.Many {
			assign = "+="
		}
		text += fmt.Sprintf("<%s%s%s%s>", c.Slot.Name, assign, []string{"", "&", "*"}[c.Adapt], how)
	}
	return text
}
