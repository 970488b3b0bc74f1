// Package assemble builds the grammars of a Go package from its directives, and
// from the tagged structs and annotated interfaces that they reach. Each grammar
// comes out bound to its Go types, and shares no node with another.
package assemble

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/bind"
	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/grammar"
)

// An Input is a type-checked package and the way to its dependencies.
type Input struct {
	Fset   *token.FileSet
	Types  *types.Package
	Files  []*ast.File // in order of name
	Faults []types.Error

	// Sources returns the Go files of the package that declares obj.
	Sources func(obj types.Object) []string
	// ReadFile reads one of those. If it is nil, they are read from disk.
	ReadFile func(path string) ([]byte, error)
	// Import returns nil and no error for a package that it cannot judge.
	Import func(path string) (*types.Package, error)
}

// A Grammar is the assembled grammar of one type.
type Grammar struct {
	Model   *grammar.Grammar
	File    *ast.File           // declares the type
	Syntax  grammar.Diagnostics // faults in the annotations themselves
	Binding grammar.Diagnostics // faults in how they meet Go's types
}

// A world is what the grammars of one package share.
type world struct {
	Input
	local    *source.Package
	packages map[*types.Package]*source.Package
	grammars []*source.Decl
	unions   map[*source.Decl][]string // memo of unionNames
}

// Grammars assembles the grammars whose types are wanted. The diagnostics are
// those that belong to no grammar.
func Grammars(in Input, wanted func(name string, pos grammar.Pos) bool) ([]*Grammar, grammar.Diagnostics) {
	if in.ReadFile == nil {
		in.ReadFile = os.ReadFile
	}
	local, diags := source.Read(in.Fset, in.Types, in.Files)
	w := &world{Input: in, local: local, packages: map[*types.Package]*source.Package{in.Types: local}, unions: map[*source.Decl][]string{}}
	for _, decl := range local.Decls {
		if decl.Method == "" && has(decl, "grammar") {
			w.grammars = append(w.grammars, decl)
		}
	}
	diags = append(diags, w.checkPlacement()...)
	var grammars []*Grammar
	for _, decl := range w.grammars {
		if wanted(decl.Type.Name(), decl.Pos) {
			grammars = append(grammars, w.assemble(decl))
		}
	}
	return grammars, diags
}

func has(decl *source.Decl, word string) bool {
	return slices.ContainsFunc(decl.Directives, func(d source.Directive) bool { return d.Word == word })
}

// source returns the annotations of the package that declares obj. Of another
// package it parses only the files that may have some.
func (w *world) source(obj types.Object) *source.Package {
	if pkg, ok := w.packages[obj.Pkg()]; ok {
		return pkg
	}
	var files []*ast.File
	for _, path := range slices.Sorted(slices.Values(w.Sources(obj))) {
		data, err := w.ReadFile(path)
		if text := string(data); err == nil && !load.Ours(path, data) && (strings.Contains(text, "coco:") || strings.Contains(text, `parser:"`)) {
			file, _ := parser.ParseFile(w.Fset, load.Display(path), data, parser.ParseComments|parser.SkipObjectResolution)
			files = append(files, file)
		}
	}
	// Misplaced directives there are that package's own affair.
	w.packages[obj.Pkg()], _ = source.Read(w.Fset, obj.Pkg(), files)
	return w.packages[obj.Pkg()]
}

// A builder assembles one grammar.
type builder struct {
	*world
	*Grammar
	hosts   bind.Hosts
	rules   map[string]*grammar.Rule
	shared  []sharedRule
	queue   []reference
	clashes map[string]*grammar.Diagnostic // by the name of a token and a struct
	files   map[*ast.File]bool             // whose imports are listed
}

func (w *world) assemble(decl *source.Decl) *Grammar {
	b := &builder{
		world: w,
		Grammar: &Grammar{
			Model: &grammar.Grammar{Name: decl.Type.Name(), Pos: decl.Pos, Doc: decl.Doc},
			File:  decl.File,
		},
		hosts: bind.Hosts{
			Package:    w.Types,
			Faults:     Diagnostics(w.Faults),
			Methods:    map[*grammar.Production]*bind.Func{},
			Tokens:     map[*grammar.Token]*bind.Func{},
			ByHand:     map[*grammar.HandToken]*bind.Func{},
			Structs:    map[*grammar.Rule]*bind.Struct{},
			Interfaces: map[*grammar.Rule]types.Type{},
			Damaged:    map[*grammar.Rule]bool{},
		},
		rules:   map[string]*grammar.Rule{},
		files:   map[*ast.File]bool{},
		clashes: map[string]*grammar.Diagnostic{},
	}
	b.hosts.Runtime, _ = w.Import(load.Runtime)
	for _, d := range w.local.Decls {
		if d.Type == decl.Type {
			b.declare(d)
		}
	}
	b.resolve()
	b.resolveQualified()
	b.adoptDotImports()
	b.Binding = append(b.Binding, NameImports(b.Model, w.Import)...)
	b.Binding = append(b.Binding, bind.Bind(b.Model, b.hosts)...)
	return b.Grammar
}

// Diagnostics converts the errors of the type checker.
func Diagnostics(faults []types.Error) grammar.Diagnostics {
	var diags grammar.Diagnostics
	for _, fault := range faults {
		diags.Errorf(source.Pos(fault.Fset.PositionFor(fault.Pos, false)), "%s", strings.Join(strings.Fields(fault.Msg), " "))
	}
	return diags
}

// NameImports gives each import that g declares the name of its package.
func NameImports(g *grammar.Grammar, importer func(string) (*types.Package, error)) grammar.Diagnostics {
	var diags grammar.Diagnostics
	for _, imported := range g.Imports {
		if imported.File != "" {
			continue
		}
		name := imported.Path[strings.LastIndex(imported.Path, "/")+1:]
		if pkg, err := importer(imported.Path); err != nil {
			diags.Errorf(imported.Pos, "cannot import %q: %v", imported.Path, err)
		} else if pkg != nil {
			name = pkg.Name()
		}
		if imported.Name == "" {
			imported.Name = name
		}
	}
	return diags
}
