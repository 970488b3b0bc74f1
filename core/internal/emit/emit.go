// Package emit writes a plan as Go. It computes no sets and makes no decisions.
//
// The same plan and target give the same bytes, and no name that the output
// declares clashes with one in the user's package or inline code.
package emit

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/tables"
	"github.com/cocotag/cocotag/core/typename"
)

// RuntimePath is the import path of the runtime.
const RuntimePath = "github.com/cocotag/cocotag/runtime/coco"

// A Target describes the file to write.
type Target struct {
	Package     *types.Package
	Path        string
	DeclareType bool
	Names       bool
}

// Parts are the pieces of a generated file, not yet formatted. Inline code in
// them carries marks that [Parts.Draft] and [Parts.Format] resolve.
type Parts struct {
	Imports, Parser, Scanner string
	inline                   *inliner
}

type emitter struct {
	*plan.Program
	Target
	names   *namer
	imports *importer
	inline  *inliner

	tracksLast bool // take notes the last token for Parser.Last
	notesKind  bool // take notes at least its kind
	breaks     bool // faults matter: there are values to drop or methods to hold back
	eager      bool // the next token is scanned at once, so that pragmas run when they do in Coco/R

	steering
	nonAssoc plan.Set
	scanned  map[*plan.Node]bool
	trees    *treeWriter // nil without syntax trees

	p, parserType, branchBase, tablesName string
	kinds                                 []string
	publicKinds                           map[int]string // the constants that -names asks for
	ruleNames, ruleBases                  map[*plan.Rule]string

	fields      []jen.Code // of the parser type
	members     map[member]string
	memberNames map[string]bool
	helpers     []jen.Code
	expected    plan.Set        // the classes that have a scanner of their own
	largeSets   []plan.Set      // those that have a method which lists them
	used        map[string]bool // primitives
	classes     []int           // of the ASCII characters
}

// File returns the parts of the file for p.
func File(p *plan.Program, t Target) (*Parts, grammar.Diagnostics) {
	e := &emitter{
		Program: p, Target: t, tracksLast: tables.TracksLast(p.Parser), nonAssoc: p.NonAssoc(),
		members: map[member]string{}, memberNames: map[string]bool{}, used: map[string]bool{},
	}
	e.inline = newInliner(p.Parser, t.Path)
	e.names = newNamer(t.Package, e.inline.words, p.Grammar)
	e.imports = newImporter(t.Package, e.names)
	e.inline.resolveImports(p.Parser, e.imports)
	e.survey()
	e.nameDeclarations()
	e.surveyTrees()

	var rules []jen.Code
	for _, r := range p.Rules {
		rules = append(rules, e.ruleMethods(r)...)
	}
	entries, scanner := e.entryPoints(), e.scanner()
	parser := slices.Concat(e.hostDeclarations(), entries, e.parserDeclarations(), rules, e.primitives(), e.helpers)
	parts := &Parts{Parser: render(parser), Scanner: render(append(scanner, e.tables())), inline: e.inline}
	parts.Imports = render([]jen.Code{e.imports.declaration()})
	return parts, e.shadowedBuiltins(parts.Parser + parts.Scanner)
}

func (e *emitter) survey() {
	e.findScannedMatches()
	e.findSteering()
	e.notesKind = e.tracksLast || e.Grammar.Terminator != nil
	e.Walk(func(n *plan.Node) {
		e.notesKind = e.notesKind || n.Op == plan.Match && n.Set.Meets(e.steers) && n.Set.Len() > 1
		e.breaks = e.breaks || n.Op == plan.Reduce || len(n.Captures) > 0
		e.notesKind = e.notesKind || n.Op == plan.Mark && n.Var.Holds == plan.Comments || slices.ContainsFunc(n.Captures, func(c plan.Capture) bool {
			return c.Convert == grammar.ToToken || c.Placed || c.Method != nil
		})
	})
	e.eager = slices.ContainsFunc(e.Grammar.Source.Tokens, func(t *grammar.Token) bool { return t.Pragma })
}

func render(declarations []jen.Code) string {
	f := jen.NewFile("p")
	f.NoFormat = true
	for _, d := range declarations {
		f.Add(d).Line().Line()
	}
	var text strings.Builder
	_ = f.Render(&text) // a Builder takes everything, and nothing is formatted
	_, body, _ := strings.Cut(text.String(), "package p\n")
	return strings.TrimSpace(body)
}

var usedBuiltins = []string{"append", "bool", "byte", "error", "false", "int", "iota", "len", "nil", "string", "true", "uint"}

// shadowedBuiltins reports the package's declarations that hide what generated code needs of the language itself.
func (e *emitter) shadowedBuiltins(text string) (diags grammar.Diagnostics) {
	for _, name := range usedBuiltins {
		if e.Package.Scope().Lookup(name) != nil && regexp.MustCompile(`\b`+name+`\b`).MatchString(text) {
			diags.Errorf(e.Grammar.Source.Pos, "the package declares %s, which hides Go's own %s from the generated parser; rename it", name, name)
		}
	}
	return diags
}

// coco names something in the runtime.
func (e *emitter) coco(name string) *jen.Statement { return e.qualified(RuntimePath, "coco", name) }

func (e *emitter) qualified(path, packageName, name string) *jen.Statement {
	return jen.Id(e.imports.name(path, packageName)).Dot(name)
}

// self selects a field or method of the parser.
func (e *emitter) self(name string) *jen.Statement { return jen.Id(e.p).Dot(name) }

// method starts the declaration of a method of the parser.
func (e *emitter) method(name string) *jen.Statement {
	return jen.Func().Params(jen.Id(e.p).Op("*").Id(e.parserType)).Id(name)
}

func (e *emitter) typeOf(t types.Type) *jen.Statement {
	t, _ = typename.In(e.Package, t) // binding has reported what is hidden
	return jen.Id(types.TypeString(t, func(pkg *types.Package) string { return e.imports.name(pkg.Path(), pkg.Name()) }))
}

func (e *emitter) kind(kind int) *jen.Statement { return jen.Id(e.kinds[kind]) }

// kindList lists the kinds of a set by name, since their numbers move with any edit of the grammar.
func (e *emitter) kindList(set plan.Set) (list []jen.Code) {
	for _, kind := range e.byName(set) {
		list = append(list, e.kind(kind))
	}
	return list
}

func (e *emitter) byName(set plan.Set) []int {
	return slices.SortedFunc(set.All(), func(a, b int) int { return strings.Compare(e.kinds[a], e.kinds[b]) })
}

// state returns the number by which the runtime knows a step, counted from the start of its rule.
func (e *emitter) state(n *plan.Node) *jen.Statement {
	switch s := e.States[n]; {
	case s.Rule == nil:
		return jen.Lit(s.ID)
	case s.ID == 0:
		return jen.Id(e.ruleBases[s.Rule])
	default:
		return jen.Id(e.ruleBases[s.Rule]).Op("+").Lit(s.ID)
	}
}

func wrapped(items []jen.Code, perLine int) []jen.Code {
	items = slices.Clone(items)
	for i := perLine; i < len(items); i += perLine {
		items[i] = jen.Line().Add(items[i])
	}
	return items
}

// comment returns text as line comments of a readable width.
func comment(text string) *jen.Statement {
	const width = 100
	s, line := jen.Null(), "//"
	for _, word := range strings.Fields(strings.ToValidUTF8(strings.NewReplacer("\x00", "", "\ufeff", "").Replace(text), "?")) {
		if len(line) > 2 && len(line)+len(word) > width {
			s, line = s.Id(line).Line(), "//"
		}
		line += " " + word
	}
	return s.Id(line).Line()
}
