package server

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
)

// A unit is the path of a directory of Go files, or of an .atg file.
type unit string

func unitOf(f *editor.File) unit {
	if xref.IsATG(f.Path) {
		return unit(f.Path)
	}
	return unit(filepath.Dir(f.Path))
}

func (u unit) isATG() bool { return xref.IsATG(string(u)) }

// A view is the files as they are during one turn, or as they would be after a rename.
type view struct {
	*Server
	ctx       context.Context
	workspace *editor.Workspace
	edited    map[string]*editor.File
	read      map[string]*editor.File // so that no file changes within a turn
	packages  *packageGraph           // nil until needed
}

func (s *Server) view(ctx context.Context, w *editor.Workspace) *view {
	return &view{Server: s, ctx: ctx, workspace: w, read: map[string]*editor.File{}}
}

func (v *view) file(path string) (*editor.File, error) {
	if f := v.read[path]; f != nil {
		return f, nil
	}
	f, err := v.workspace.Read(path)
	if err == nil {
		v.read[path] = f
	}
	return f, err
}

// with returns the view in which some files have other texts.
func (v *view) with(edited map[string]*editor.File) *view {
	next := *v
	next.edited, next.read = edited, maps.Clone(v.read)
	maps.Copy(next.read, edited)
	return &next
}

// Text implements [load.Texts].
func (v *view) Text(path string) (string, error) {
	f, err := v.file(path)
	if err != nil {
		return "", err
	}
	return f.Text, nil
}

// Buffers implements [load.Texts].
func (v *view) Buffers() []string {
	paths := slices.Collect(maps.Keys(v.edited))
	for _, f := range v.workspace.Open() {
		paths = append(paths, f.Path)
	}
	return paths
}

// scan returns the words of a file, or nil if it cannot be read.
func (v *view) scan(path string) *xref.Text {
	f, err := v.file(path)
	if err != nil {
		return nil
	}
	if t := v.texts[path]; t == nil || t.File != f {
		v.texts[path] = xref.Scan(f)
	}
	return v.texts[path]
}

// goFiles returns the files in a directory.
func (v *view) goFiles(dir string) (files []*editor.File) {
	for _, path := range load.GoFiles(dir, v) {
		if f, err := v.file(path); err == nil {
			files = append(files, f)
		}
	}
	return files
}

// annotated returns the texts in a directory that have words.
func (v *view) annotated(dir string) (texts []*xref.Text) {
	for _, f := range v.goFiles(dir) {
		if !strings.Contains(f.Text, "coco:") {
			continue
		}
		if t := v.scan(f.Path); len(t.Words) > 0 {
			texts = append(texts, t)
		}
	}
	return texts
}

// A kept is a result, and what it rests on.
type kept[T any] struct {
	value    T
	files    []*editor.File // that it refers to; opening a file makes another with the same text
	versions map[string]*load.Version
	damaged  bool
}

// holds reports whether a result is still true.
func holds[T any](v *view, k kept[T]) bool {
	for _, f := range k.files {
		if now, _ := v.file(f.Path); now != f {
			return false
		}
	}
	for dir, version := range k.versions {
		if !v.cache.Current(dir, v, version) {
			return false
		}
	}
	return k.files != nil || k.versions != nil
}

// index returns the names of a unit.
func (v *view) index(u unit) *xref.Index {
	k := v.indexes[u]
	if !holds(v, k) {
		k = kept[*xref.Index]{}
	}
	// The index may read further files when it is asked, and must do so as they are then.
	text := func(path string) *xref.Text {
		t := v.scan(path)
		if t != nil && !slices.Contains(k.files, t.File) {
			k.files = append(k.files, t.File)
			v.indexes[u] = k
		}
		return t
	}
	annotated := func(dir string) []*xref.Text {
		if u.isATG() {
			return nil
		}
		return v.annotated(dir)
	}
	if k.value != nil {
		k.value.Text, k.value.Annotated = text, annotated
		return k.value
	}
	sources := xref.Sources{Text: text, Annotated: annotated}
	if u.isATG() {
		sources.Paths = []string{string(u)}
		data, _ := v.Text(string(u))
		model, _ := cocol.ParseFile(string(u), []byte(data))
		sources.Grammars = []xref.Grammar{{Grammar: model}}
	} else {
		loaded := v.cache.Load(string(u), v, false)
		k.versions, k.damaged = map[string]*load.Version{string(u): loaded.Version}, loaded.Damaged
		for _, t := range v.annotated(string(u)) {
			sources.Paths = append(sources.Paths, t.File.Path)
		}
		for _, pkg := range loaded.Packages {
			r := v.reader.Package(pkg)
			sources.Fset, sources.Types = pkg.Fset, append(sources.Types, r.Types())
			for _, g := range r.Grammars() {
				sources.Grammars = append(sources.Grammars, xref.Grammar{Grammar: g, Package: r.Types()})
			}
		}
	}
	k.value = xref.New(sources)
	v.indexes[u] = k
	return k.value
}
