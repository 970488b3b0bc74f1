package load

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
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
}

func (l *loader) parse(listed *packages.Package, dir *directory) *Package {
	p := &Package{Fset: l.fset, Dir: dir.path, Test: listed.ForTest != "", Generated: dir.generated, loader: l, listed: listed}
	for _, path := range slices.Sorted(slices.Values(listed.GoFiles)) {
		data, ok := dir.written[path]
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
	return p
}

// Parse parses a file into the package's file set. The file is never nil.
func (p *Package) Parse(name string, data []byte) (*ast.File, error) {
	return parser.ParseFile(p.Fset, name, data, parser.ParseComments|parser.SkipObjectResolution)
}

// ParseGenerated returns those generated files of the package that are wanted
// and well formed.
func (p *Package) ParseGenerated(wanted func(Generated) bool) []*ast.File {
	var files []*ast.File
	for _, g := range p.Generated {
		if !wanted(g) || IsTest(g.Path) && !p.Test {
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
	return p.loader.check(p.listed, slices.Concat(p.Files, more), false)
}

// CheckWith type-checks further files in full, against the package's declarations.
func (p *Package) CheckWith(more ...*ast.File) []types.Error {
	var unlisted []string // only frames import what the first listing could not foresee
	for _, file := range more {
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			if p.loader.byPath[path] == nil && p.listed.Imports[path] == nil && path != "C" && importPath.MatchString(path) {
				unlisted = append(unlisted, path)
			}
		}
	}
	if len(unlisted) > 0 {
		p.loader.list(unlisted, nil, false) // a failure shows as an error at the import
	}
	for _, file := range p.Files {
		dropBodies(file)
	}
	_, faults := p.loader.check(p.listed, slices.Concat(p.Files, more), true)
	return faults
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
	for listed, pkg := range p.loader.checked {
		if pkg == dependency {
			return listed.GoFiles
		}
	}
	// So far the package is known only through the export data of others.
	if listed := p.loader.byPath[dependency.Path()]; listed != nil {
		p.loader.dependency(listed)
		return listed.GoFiles
	}
	return nil
}

// Bystanders returns the files of the package that this build leaves out, such
// as its tests and those for other systems.
func (p *Package) Bystanders() []*ast.File {
	var files []*ast.File
	for path, data := range p.loader.directory(p.Dir).written {
		if slices.Contains(p.listed.GoFiles, path) {
			continue
		}
		if file, _ := p.Parse(Display(path), data); file.Name.Name == p.Name {
			files = append(files, file)
		}
	}
	return files
}

// Vendored reports whether the package's module has a vendor directory.
func (p *Package) Vendored() bool {
	if p.listed.Module == nil {
		return false
	}
	_, err := os.Stat(filepath.Join(p.listed.Module.Dir, "vendor", "modules.txt"))
	return err == nil
}
