package server

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/editor"
)

// A spot is a place in a file, whatever the version.
type spot struct {
	path   string
	offset int
}

func spotOf(at editor.Location) spot { return spot{at.File.Path, at.Start} }

// nameAt returns the name that starts at a spot in a file that the view has read.
func (v *view) nameAt(at spot) editor.Location {
	f := v.read[at.path]
	return editor.Location{File: f, Span: editor.Span{Start: at.offset, End: wordAround(f.Text, at.offset).End}}
}

// goNames are the identifiers with certain names in the Go code of some units.
type goNames struct {
	meanings map[spot]meaning
	checked  map[string]bool // the files
	faults   []fault
}

// A meaning is the declaration that an identifier refers to. It is zero if that is unknown.
type meaning struct {
	declared spot // the path is empty for a predeclared name
	embeds   spot // for an embedded field, its type
	known    bool
}

// goNames type-checks units with their tests, and finds the identifiers that have one of the names.
func (v *view) goNames(units []unit, tests bool, names ...string) (goNames, error) {
	g := goNames{meanings: map[spot]meaning{}, checked: map[string]bool{}}
	for _, u := range units {
		if err := v.ctx.Err(); err != nil {
			return g, err
		}
		for _, pkg := range v.cache.Load(string(u), v, tests).Packages {
			g.add(v, pkg, names)
		}
	}
	return g, nil
}

func (g *goNames) add(v *view, pkg *load.Package, names []string) {
	locate := func(pos token.Pos) spot {
		if !pos.IsValid() {
			return spot{}
		}
		p := pkg.Fset.PositionFor(pos, false)
		return spot{xref.Path(source.Pos(p)), p.Offset}
	}
	info, faults := pkg.Meanings()
	for _, file := range pkg.Files {
		path := locate(file.FileStart).path
		if g.checked[path] { // as a part of the package without its tests
			continue
		}
		g.checked[path] = true
		for _, f := range faults {
			if locate(f.Pos).path == path {
				g.faults = append(g.faults, fault{path, pkg.Fset.PositionFor(f.Pos, false).Line, f.Msg})
			}
		}
		for node := range ast.Preorder(file) {
			ident, ok := node.(*ast.Ident)
			if !ok || !slices.Contains(names, ident.Name) {
				continue
			}
			var m meaning
			if obj := info.ObjectOf(ident); obj != nil {
				m = meaning{declared: locate(obj.Pos()), known: true}
				if field, ok := obj.(*types.Var); ok && field.Embedded() {
					m.embeds = locate(typeNameOf(field.Type()))
				}
			} else if _, declares := info.Defs[ident]; declares { // as the x in switch x := y.(type)
				m = meaning{declared: locate(ident.Pos()), known: true}
			}
			g.meanings[locate(ident.Pos())] = m
		}
	}
}

// typeNameOf returns where the type of an embedded field is declared.
func typeNameOf(t types.Type) token.Pos {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := t.(interface{ Obj() *types.TypeName }); ok {
		return named.Obj().Pos()
	}
	return token.NoPos
}

// findGo adds the edits in Go code.
func (r *renaming) findGo() error {
	var declared []xref.Mention
	for _, m := range r.mentions {
		if !isGoName(m) {
			continue
		}
		declared = append(declared, m)
		units := []unit{unitOf(m.File)}
		if m.Symbol.Kind != xref.Label {
			more, err := r.dependents(string(units[0]), func(f *editor.File) bool { return count(f.Text, r.old) > 0 })
			if err != nil {
				return err
			}
			units, r.tests = append(units, more...), true
		}
		for _, u := range units {
			if !slices.Contains(r.goUnits, u) {
				r.goUnits = append(r.goUnits, u)
			}
		}
	}
	var err error
	if r.before, err = r.goNames(r.goUnits, r.tests, r.old, r.new); err != nil {
		return err
	}
	for _, m := range declared {
		for _, use := range r.usesOf(r.before, m) {
			r.edits = append(r.edits, editor.Edit{Location: use, New: r.new})
		}
		if err := r.checkUnseen(m); err != nil {
			return err
		}
	}
	return nil
}

// usesOf returns the identifiers that refer to a Go name, or to a field that embeds it.
func (v *view) usesOf(names goNames, declared xref.Mention) (uses []editor.Location) {
	target := spotOf(declared.Location)
	for at, m := range names.meanings {
		if at != target && (m.declared == target || m.embeds == target) {
			uses = append(uses, v.nameAt(at))
		}
	}
	return uses
}

// checkUnseen refuses to rename a Go name that code may use which the type checker did not see.
func (r *renaming) checkUnseen(m xref.Mention) error {
	files := []*editor.File{m.File}
	if m.Symbol.Kind != xref.Label {
		files = nil
		for _, u := range r.goUnits {
			files = append(files, r.goFiles(string(u))...)
		}
	}
	for _, at := range slices.SortedFunc(maps.Keys(r.before.meanings), compareSpots) {
		// A selector has no meaning if its operand has no type, as after a call of a parser that is not generated yet.
		if name := r.nameAt(at); m.Symbol.Kind != xref.Label && !r.before.meanings[at].known && name.Text() == r.old {
			return fmt.Errorf("%s may use it, but does not compile; mend that, or run go generate", where(name))
		}
	}
	for _, f := range files {
		text, mended := f.Text, r.scan(f.Path).Mended
		if m.Symbol.Kind == xref.Label { // from the method's name to the next declaration
			end := len(text) - len(strings.TrimLeft(mended[m.Host.Span.End:], " \r\n"))
			text, mended = text[m.Host.Name.Start:end], mended[m.Host.Name.Start:end]
		}
		switch {
		case count(text, r.old) > count(mended, r.old):
			return fmt.Errorf("%s has a syntax error in code that may use it", filepath.Base(f.Path))
		case !r.before.checked[f.Path] && usesInGo(f, r.old):
			return fmt.Errorf("%s may use it, and is not in this build", filepath.Base(f.Path))
		}
	}
	return nil
}

// usesInGo reports whether a file that people wrote has an identifier of this name.
func usesInGo(f *editor.File, name string) bool {
	if load.Ours(f.Path, []byte(f.Text)) {
		return false
	}
	file, _ := parser.ParseFile(token.NewFileSet(), f.Path, f.Text, parser.SkipObjectResolution)
	for node := range ast.Preorder(file) {
		if ident, ok := node.(*ast.Ident); ok && ident.Name == name {
			return true
		}
	}
	return false
}
