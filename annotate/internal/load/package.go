package load

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"golang.org/x/tools/go/packages"
)

// A Package is the Go files that people wrote for one package. File names in
// its positions are those of [Display].
type Package struct {
	Fset      *token.FileSet
	Name      string // empty if there are no files
	Dir       string // absolute
	Test      bool   // a variant with test files
	Files     []*ast.File
	Syntax    scanner.ErrorList // the first error of each file with annotations
	Generated []Generated       // all those in the directory

	loader *loader
	listed *packages.Package
	cgo    []*ast.File // declare the C types that Files name
}

func (l *loader) parse(listed *packages.Package, dir *directory) *Package {
	p := &Package{Fset: l.fset, Dir: dir.path, Test: listed.ForTest != "", loader: l, listed: listed}
	for _, g := range dir.generated {
		g.Active = slices.Contains(listed.GoFiles, probe(g.Path)) || slices.Contains(listed.GoFiles, g.Path)
		p.Generated = append(p.Generated, g)
	}
	for _, path := range slices.Sorted(slices.Values(listed.GoFiles)) {
		data, ok := l.directory(filepath.Dir(path)).written[path]
		if !ok {
			continue
		}
		file, err := p.Parse(Display(path), data)
		if list, ok := err.(scanner.ErrorList); ok && bytes.Contains(data, []byte("coco:")) {
			p.Syntax = append(p.Syntax, list[0])
		}
		p.Files = append(p.Files, file)
		if p.Name == "" {
			p.Name = file.Name.Name
		}
	}
	p.resolveC()
	return p
}

// Parse parses a file into the package's file set. The file is never nil.
func (p *Package) Parse(name string, data []byte) (*ast.File, error) {
	return parser.ParseFile(p.Fset, name, data, parser.ParseComments|parser.SkipObjectResolution)
}

// ParseGenerated returns those generated files of the package that are wanted,
// in this build and well formed.
func (p *Package) ParseGenerated(wanted func(Generated) bool) []*ast.File {
	var files []*ast.File
	for _, g := range p.Generated {
		if !g.Active || !wanted(g) || IsTest(g.Path) && !p.Test {
			continue
		}
		if file, err := p.Parse(Display(g.Path), g.Data); err == nil && (p.Name == "" || file.Name.Name == p.Name) {
			dropBodies(file)
			files = append(files, file)
		}
	}
	return files
}

// Declarations type-checks the package, with further files, but no function bodies.
func (p *Package) Declarations(more ...*ast.File) (*types.Package, []types.Error) {
	return p.loader.check(p.listed, slices.Concat(p.cgo, p.Files, more), false, nil)
}

// CheckWith type-checks further files in full, against the package's declarations.
func (p *Package) CheckWith(more ...*ast.File) []types.Error {
	var unlisted []string // only frames import what the first listing could not foresee
	for _, file := range more {
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			if p.listed.Imports[path] == nil && isImportPath(path) {
				unlisted = append(unlisted, path)
			}
		}
	}
	p.loader.require(unlisted)
	for _, file := range p.Files {
		dropBodies(file)
	}
	_, faults := p.loader.check(p.listed, slices.Concat(p.cgo, p.Files, more), true, nil)
	return faults
}

// Meanings type-checks the package with its function bodies and generated files, and tells what
// each identifier means. It must come before [Package.CheckWith], which drops the bodies.
func (p *Package) Meanings() (*types.Info, []types.Error) {
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	generated := p.ParseGenerated(func(Generated) bool { return true })
	_, faults := p.loader.check(p.listed, slices.Concat(p.cgo, p.Files, generated), true, info)
	return info, faults
}

func dropBodies(file *ast.File) {
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok {
			fn.Body = nil
		}
	}
}

// Import returns a package that was listed with this one, with all its names.
func (p *Package) Import(path string) (*types.Package, error) {
	return importer{p.loader, p.listed}.Import(path)
}

// Sources returns the paths of a dependency's Go files.
func (p *Package) Sources(dependency *types.Package) []string {
	for id, pkg := range p.loader.checked {
		if pkg == dependency {
			return p.loader.byID[id].GoFiles
		}
	}
	// So far the package is known only through the export data of others.
	if listed := p.loader.byPath[dependency.Path()]; listed != nil {
		p.loader.dependency(listed)
		return listed.GoFiles
	}
	return nil
}

// ReadFile returns the contents of a file that [Package.Sources] names, as they were loaded.
func (p *Package) ReadFile(path string) ([]byte, error) {
	if dir := p.loader.dirs[filepath.Dir(path)]; dir != nil && dir.written[path] != nil {
		return dir.written[path], nil
	}
	return os.ReadFile(path)
}

// Bystanders returns the files of the package that this build leaves out, such
// as its tests and those for other systems.
func (p *Package) Bystanders() []*ast.File {
	var files []*ast.File
	for name, text := range p.Written() {
		if slices.ContainsFunc(p.Files, func(file *ast.File) bool { return p.FileName(file) == name }) {
			continue
		}
		if file, _ := p.Parse(name, text); file.Name.Name == p.Name {
			files = append(files, file)
		}
	}
	return files
}

// Written yields the name and contents of each Go file that people wrote in the
// package's directory, whatever its package and build.
func (p *Package) Written() iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		written := p.loader.directory(p.Dir).written
		for _, path := range slices.Sorted(maps.Keys(written)) {
			if !yield(Display(path), written[path]) {
				return
			}
		}
	}
}

// Text returns the contents of a file that people wrote, from [Package.Files] or [Package.Bystanders].
func (p *Package) Text(file *ast.File) []byte {
	path, _ := filepath.Abs(p.FileName(file))
	return p.loader.directory(filepath.Dir(path)).written[path]
}

// FileName returns the name under which a file was parsed.
func (p *Package) FileName(file *ast.File) string { return p.Fset.File(file.FileStart).Name() }
