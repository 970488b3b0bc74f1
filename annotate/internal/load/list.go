// Package load finds, parses and type-checks the packages that hold grammars.
//
// One run of go list serves local patterns. It compiles only dependencies, for
// their export data; the packages themselves are checked here, without the
// files that cocotag generated and without function bodies, so neither can
// stand in the way. Only a package whose declarations name C types takes a
// second run, for cgo.
package load

import (
	"context"
	"errors"
	"fmt"
	"go/build"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// Runtime is the import path of the package that generated code calls.
const Runtime = "github.com/cocotag/cocotag/runtime/coco"

// Syntax is that of the package which it also imports for //coco:syntax.
const Syntax = "github.com/cocotag/cocotag/runtime/syntax"

// generatedImports are the packages that any generated file may import.
var generatedImports = []string{Runtime, "io", "iter", "math/bits", "strconv", "strings", "unicode/utf8"}

// A Config says what to load besides the packages themselves.
type Config struct {
	Tags    string
	Imports []string // further packages that generated code will import
}

// A PatternError tells of a pattern that names no package.
type PatternError struct{ error }

// A loader holds what the packages of one listing share.
type loader struct {
	Config
	dir      string // where go list runs
	fset     *token.FileSet
	dirs     map[string]*directory
	byID     map[string]*packages.Package
	byPath   map[string]*packages.Package // without test variants
	exported map[string]*types.Package    // read from export data
	checked  map[string]*types.Package    // by ID
	cgoFiles map[string][]string          // memo of runCgo

	// Only in a [Cache].
	ctx      context.Context
	unsaved  func() map[string][]byte
	editable map[string]bool // memo of isEditable, by ID
}

func newLoader(config Config) *loader {
	return &loader{
		Config:   config,
		fset:     token.NewFileSet(),
		dirs:     map[string]*directory{},
		byID:     map[string]*packages.Package{},
		byPath:   map[string]*packages.Package{},
		exported: map[string]*types.Package{},
		checked:  map[string]*types.Package{},
		cgoFiles: map[string][]string{},
	}
}

// Annotated loads the packages that match the patterns and have directives.
// Where test files have some, it loads the test variants too.
func Annotated(patterns []string, config Config) ([]*Package, error) {
	l := newLoader(config)
	paths, err := l.directories(patterns)
	if err != nil {
		return nil, err
	}
	var dirs []*directory
	for _, path := range paths {
		if dir := l.directory(path); dir.annotated {
			dirs = append(dirs, dir)
		}
	}
	if len(dirs) == 0 {
		return nil, nil
	}
	if len(patterns) == 1 && isLocal(patterns[0]) && !strings.Contains(patterns[0], "...") {
		// From inside, the directory may belong to any module.
		l.dir, patterns = dirs[0].path, []string{"."}
	}
	roots, err := l.list(patterns, dirs, slices.ContainsFunc(dirs, func(d *directory) bool { return d.tests }))
	if err != nil {
		return nil, err
	}
	var loaded []*Package
	for _, root := range roots {
		if root.Dir == "" && len(root.Errors) > 0 {
			return nil, PatternError{errors.New(root.Errors[0].Msg)}
		}
		dir := l.directory(root.Dir)
		if !dir.annotated || isTestMain(root) || root.ForTest != "" && !dir.tests {
			continue
		}
		if pkg := l.parse(root, dir); len(pkg.Files) > 0 {
			loaded = append(loaded, pkg)
		}
	}
	return loaded, nil
}

// Directories is the way from an .atg file to the Go code beside it.
type Directories interface {
	// Generated returns what [GeneratedIn] does.
	Generated(dir string) []Generated
	// Package loads the package in a directory, which may have no Go files.
	Package(dir string, config Config) (*Package, error)
}

// Disk is the [Directories] as they are saved.
type Disk struct{}

// Generated implements [Directories].
func (Disk) Generated(dir string) []Generated { return GeneratedIn(dir) }

// Package implements [Directories].
func (Disk) Package(path string, config Config) (*Package, error) {
	l := newLoader(config)
	l.dir, _ = filepath.Abs(path)
	dir := l.directory(l.dir)
	roots, err := l.list([]string{"."}, []*directory{dir}, false)
	if err != nil {
		return nil, err
	}
	if len(roots) != 1 {
		return nil, fmt.Errorf("go list finds no package in %s", Display(path))
	}
	return l.parse(roots[0], dir), nil
}

func isTestMain(pkg *packages.Package) bool {
	return strings.HasSuffix(pkg.ID, ".test") && pkg.Name == "main"
}

func isLocal(pattern string) bool {
	return build.IsLocalImport(filepath.ToSlash(pattern)) || filepath.IsAbs(pattern)
}

// directories asks go list only about patterns that are import paths.
func (l *loader) directories(patterns []string) ([]string, error) {
	var dirs, remote []string
	for _, pattern := range patterns {
		if isLocal(pattern) {
			dirs = append(dirs, localDirectories(pattern)...)
		} else {
			remote = append(remote, pattern)
		}
	}
	if len(remote) == 0 {
		return dirs, nil
	}
	found, err := l.run(&packages.Config{Mode: packages.NeedName | packages.NeedFiles}, remote)
	for _, pkg := range found {
		if pkg.Dir == "" && len(pkg.Errors) > 0 {
			return nil, PatternError{errors.New(pkg.Errors[0].Msg)}
		}
		dirs = append(dirs, pkg.Dir)
	}
	return dirs, err
}

func (l *loader) directory(path string) *directory {
	if l.dirs[path] == nil {
		l.dirs[path] = readDirectory(path)
	}
	return l.dirs[path]
}

func (l *loader) list(patterns []string, dirs []*directory, tests bool) ([]*packages.Package, error) {
	config := &packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps |
			packages.NeedExportFile | packages.NeedModule | packages.NeedForTest,
		Tests:   tests,
		Overlay: l.overlay(dirs),
	}
	roots, err := l.run(config, patterns)
	if err != nil && strings.Contains(err.Error(), "GOMODCACHE") {
		config.Overlay = nil // go refuses one in the module cache
		roots, err = l.run(config, patterns)
	}
	for pkg := range packages.Postorder(roots) {
		l.byID[pkg.ID] = pkg
		if pkg.ForTest == "" && l.byPath[pkg.PkgPath] == nil {
			l.byPath[pkg.PkgPath] = pkg
		}
	}
	if err == nil && len(roots) > 0 {
		for _, dir := range dirs {
			l.require(l.needs(dir)) // a driver need not heed the overlay
		}
	}
	return roots, err
}

// needs returns what generated code in a directory may import.
func (l *loader) needs(dir *directory) []string {
	return slices.DeleteFunc(slices.Concat(generatedImports, l.Imports, dir.imports), func(path string) bool { return !isImportPath(path) })
}

// require lists those packages that no listing had so far. A failure shows as
// an error at the import.
func (l *loader) require(paths []string) {
	paths = slices.DeleteFunc(paths, func(path string) bool { return l.byPath[path] != nil || l.byID[path] != nil })
	if len(paths) > 0 {
		l.list(paths, nil, false)
	}
}

func (l *loader) run(config *packages.Config, patterns []string) ([]*packages.Package, error) {
	config.Context, config.Dir = l.ctx, l.dir
	if l.unsaved != nil && config.Overlay != nil {
		overlay := l.unsaved()
		maps.Copy(overlay, config.Overlay)
		config.Overlay = overlay
	}
	if l.Tags != "" {
		config.BuildFlags = []string{"-tags=" + l.Tags}
	}
	roots, err := packages.Load(config, patterns...)
	if err == nil && len(roots) == 0 && config.Mode&packages.NeedExportFile != 0 {
		// Asked for export data, go/packages takes any failure for a build error.
		plain := *config
		plain.Mode = packages.NeedName | packages.NeedImports
		_, err = packages.Load(&plain, patterns...)
	}
	if err == nil {
		for pkg := range packages.Postorder(roots) {
			complete(pkg)
		}
		return roots, nil
	}
	text := err.Error()
	if _, stderr, ok := strings.Cut(text, "stderr: "); ok {
		text = stderr
	}
	if strings.Contains(text, "go.mod file not found") || strings.Contains(text, "cannot find main module") {
		text = `there is no go.mod here or above; start a module with "go mod init"`
	}
	return nil, errors.New(strings.TrimSpace(text))
}

var testVariant = regexp.MustCompile(` \[(.*)\.test\]$`)

// complete fills in what go list tells and the protocol of a GOPACKAGESDRIVER lacks.
func complete(pkg *packages.Package) {
	files := slices.Concat(pkg.GoFiles, pkg.IgnoredFiles, pkg.OtherFiles)
	if pkg.Dir == "" && len(files) > 0 {
		pkg.Dir = filepath.Dir(files[0])
	}
	switch match := testVariant.FindStringSubmatch(pkg.ID); {
	case pkg.ForTest != "":
	case match != nil:
		pkg.ForTest = match[1]
	case slices.ContainsFunc(pkg.GoFiles, IsTest):
		pkg.ForTest = strings.TrimSuffix(pkg.PkgPath, "_test")
	}
}
