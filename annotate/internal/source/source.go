// Package source reads the annotations of one Go package: which directives stand
// on which declaration, and where each byte of them and of the struct tags is.
// It reports directives that can have no effect, and leaves their text to
// package cocol.
package source

import (
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// A Package is the annotations of a Go package.
type Package struct {
	Types *types.Package
	Decls []*Decl // the annotated ones, in source order

	fset   *token.FileSet
	specs  map[string]typeSpec
	fields map[fieldKey]fieldSyntax
}

type typeSpec struct {
	pos token.Pos
	doc string
}

// A Decl is a type or method with directives.
type Decl struct {
	Type       *types.TypeName // itself, or the method's receiver
	Method     string          // empty for a type
	Pos        grammar.Pos     // of its name
	Params     []grammar.Pos   // of a method's parameters
	Doc        string
	Directives []Directive
	File       *ast.File
}

// Read collects the annotations in files, which are in order of name. They may
// be only some files of the package, whose types may come from export data.
func Read(fset *token.FileSet, pkg *types.Package, files []*ast.File) (*Package, grammar.Diagnostics) {
	r := reader{
		Package: &Package{Types: pkg, fset: fset, specs: map[string]typeSpec{}, fields: map[fieldKey]fieldSyntax{}},
		placed:  map[*ast.CommentGroup]bool{},
	}
	for _, file := range files {
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.GenDecl:
				r.types(file, decl)
			case *ast.FuncDecl:
				r.method(file, decl)
			}
		}
		for _, group := range file.Comments {
			if !r.placed[group] {
				r.stray(group)
			}
		}
	}
	return r.Package, r.diags
}

type reader struct {
	*Package
	placed map[*ast.CommentGroup]bool
	diags  grammar.Diagnostics
}

func (r *reader) types(file *ast.File, decl *ast.GenDecl) {
	for _, spec := range decl.Specs {
		spec, ok := spec.(*ast.TypeSpec)
		if !ok {
			continue
		}
		doc := spec.Doc
		if doc == nil && len(decl.Specs) == 1 {
			doc = decl.Doc
		}
		r.specs[spec.Name.Name] = typeSpec{spec.Name.Pos(), prose(doc)}
		r.noteFields(file, spec.Type)
		name, _ := r.Types.Scope().Lookup(spec.Name.Name).(*types.TypeName)
		r.add(doc, &Decl{Type: name, Pos: r.Position(spec.Name.Pos()), File: file})
	}
}

func (r *reader) method(file *ast.File, fn *ast.FuncDecl) {
	if fn.Doc == nil || fn.Recv == nil || len(fn.Recv.List) != 1 {
		return
	}
	decl := &Decl{Method: fn.Name.Name, Pos: r.Position(fn.Name.Pos()), File: file}
	if name, ok := r.Types.Scope().Lookup(Receiver(fn)).(*types.TypeName); ok {
		if named, ok := types.Unalias(name.Type()).(*types.Named); ok {
			decl.Type = named.Obj()
		}
	}
	for _, param := range fn.Type.Params.List {
		for _, name := range param.Names {
			decl.Params = append(decl.Params, r.Position(name.Pos()))
		}
		if len(param.Names) == 0 {
			decl.Params = append(decl.Params, r.Position(param.Pos()))
		}
	}
	r.add(fn.Doc, decl)
}

func (r *reader) add(doc *ast.CommentGroup, decl *Decl) {
	if doc == nil || decl.Type == nil {
		return
	}
	r.placed[doc] = true
	decl.Doc = prose(doc)
	if decl.Directives = r.directives(doc); len(decl.Directives) > 0 {
		r.Decls = append(r.Decls, decl)
	}
}

// Receiver returns the name of a method's receiver type, or "" for a function.
func Receiver(fn *ast.FuncDecl) (name string) {
	if fn.Recv == nil || len(fn.Recv.List) == 0 {
		return ""
	}
	for node := range ast.Preorder(fn.Recv.List[0].Type) {
		if ident, ok := node.(*ast.Ident); ok {
			return ident.Name
		}
	}
	return ""
}

func prose(doc *ast.CommentGroup) string { return strings.TrimSpace(doc.Text()) }

// Type returns where a type is declared, and the prose of its doc comment.
func (p *Package) Type(name *types.TypeName) (pos grammar.Pos, doc string) {
	if spec, ok := p.specs[name.Name()]; ok {
		return p.Position(spec.pos), spec.doc
	}
	return p.Position(name.Pos()), ""
}

// Position converts a position, whatever line directives may say.
func (p *Package) Position(pos token.Pos) grammar.Pos {
	return Pos(p.fset.PositionFor(pos, false))
}

// Pos converts a position.
func Pos(pos token.Position) grammar.Pos {
	return grammar.Pos{File: pos.Filename, Line: pos.Line, Column: pos.Column}
}

// Imports returns the imports of a file, each under the name it has there.
func (p *Package) Imports(file *ast.File) []*grammar.Import {
	var imports []*grammar.Import
	for _, spec := range file.Imports {
		pos := p.Position(spec.Pos())
		path, _ := strconv.Unquote(spec.Path.Value)
		imported := &grammar.Import{Pos: pos, Path: path, File: pos.File, Name: filepath.Base(path)}
		for _, pkg := range p.Types.Imports() {
			if pkg.Path() == path {
				imported.Name = pkg.Name()
			}
		}
		if spec.Name != nil {
			imported.Name = spec.Name.Name
		}
		if imported.Name != "_" && path != "C" {
			imports = append(imports, imported)
		}
	}
	return imports
}
