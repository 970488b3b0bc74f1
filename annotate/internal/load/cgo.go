package load

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/packages"
)

// cgoPrefixes turn the name of a C type or constant into the one that cgo declares.
var cgoPrefixes = []string{"_Ctype_", "_Ciconst_", "_Cfconst_", "_Csconst_"}

// resolveC gives the C types in the package's declarations their real meaning,
// under the names that cgo declares for the whole package. Generated code can
// use those without a copy of the preamble, which might define things twice.
// What cgo cannot make out stays an invalid type.
func (p *Package) resolveC() {
	var needed []string
	p.eachC(func(_ *astutil.Cursor, e *ast.SelectorExpr) { needed = append(needed, e.Sel.Name) })
	if needed == nil {
		return
	}
	declared := map[string]bool{}
	for _, file := range p.cgoFiles(needed) {
		names := cgoNames(file)
		for _, name := range names {
			declared[name] = true
		}
		if len(names) > 0 { // the others are translations of the package's own files
			dropBodies(file)
			p.cgo = append(p.cgo, file)
		}
	}
	p.eachC(func(at *astutil.Cursor, e *ast.SelectorExpr) {
		for _, prefix := range cgoPrefixes {
			if declared[prefix+e.Sel.Name] {
				at.Replace(&ast.Ident{NamePos: e.Pos(), Name: prefix + e.Sel.Name})
			}
		}
	})
}

// eachC visits each C.name outside of function bodies.
func (p *Package) eachC(visit func(*astutil.Cursor, *ast.SelectorExpr)) {
	for _, file := range p.Files {
		if !slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` }) {
			continue
		}
		astutil.Apply(file, func(at *astutil.Cursor) bool {
			if e, ok := at.Node().(*ast.SelectorExpr); ok {
				if x, ok := e.X.(*ast.Ident); ok && x.Name == "C" {
					visit(at, e)
				}
			}
			_, isBody := at.Node().(*ast.BlockStmt)
			return !isBody
		}, nil)
	}
}

// cgoFiles returns the files that cgo makes of the package, which names these in C.
func (p *Package) cgoFiles(names []string) []*ast.File {
	slices.Sort(names)
	input := append(slices.Compact(names), p.listed.ID)
	for _, file := range p.Files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.IMPORT {
				input = append(input, decl.Doc.Text())
			}
		}
		for _, spec := range file.Imports {
			input = append(input, spec.Doc.Text())
		}
	}
	key := strings.Join(input, "\n")
	if _, ok := p.loader.cgoFiles[key]; !ok {
		p.loader.cgoFiles[key] = p.runCgo()
	}
	var files []*ast.File
	for _, path := range p.loader.cgoFiles[key] {
		if file, err := parser.ParseFile(p.Fset, path, nil, parser.SkipObjectResolution); err == nil {
			files = append(files, file)
		}
	}
	return files
}

// runCgo returns the paths of those files.
func (p *Package) runCgo() []string {
	config := &packages.Config{Mode: packages.NeedName | packages.NeedCompiledGoFiles, Overlay: map[string][]byte{}}
	p.loader.directory(p.Dir).hideGenerated(config.Overlay)
	roots, err := p.loader.run(config, []string{p.listed.PkgPath})
	if err != nil || len(roots) != 1 {
		return nil
	}
	p.loader.require([]string{"runtime/cgo"}) // for incomplete types
	return slices.DeleteFunc(roots[0].CompiledGoFiles, func(path string) bool { return slices.Contains(p.listed.GoFiles, path) })
}

// cgoNames returns the C types and constants that a file declares.
func cgoNames(file *ast.File) []string {
	var names []string
	for node := range ast.Preorder(file) {
		switch spec := node.(type) {
		case *ast.TypeSpec:
			names = append(names, spec.Name.Name)
		case *ast.ValueSpec:
			names = append(names, spec.Names[0].Name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool {
		return !slices.ContainsFunc(cgoPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
	})
}
