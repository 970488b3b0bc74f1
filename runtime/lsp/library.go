package lsp

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"sync"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/runtime/syntax"
)

// A library parses files, and remembers the latest version of each. It keeps the trees of
// the open ones only: a tree takes some ten times the memory of its text.
type library struct {
	parse func(name, src string) (*syntax.Tree, error)
	turn  chan struct{} // is full while parse runs

	mu    sync.Mutex
	known map[string]*document // by path
}

func newLibrary(parse func(name, src string) (*syntax.Tree, error)) *library {
	return &library{parse: parse, turn: make(chan struct{}, 1), known: map[string]*document{}}
}

// A need says how much of a document is wanted.
type need int

const (
	trial     need = iota // all, of a text that is in no file
	withTree              // all
	namesOnly             // it may lack its tree
)

// document returns that of a file. The parse cannot be stopped, but the wait for it can.
func (l *library) document(ctx context.Context, f *editor.File, need need) (*document, error) {
	if d := l.recall(f, need); d != nil {
		return d, nil
	}
	select {
	case l.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if d := l.recall(f, need); d != nil || ctx.Err() != nil {
		<-l.turn
		return d, ctx.Err()
	}
	d, done := &document{version: f, File: f}, make(chan struct{})
	var crash any // in the server's own code
	go func() {
		defer func() { crash = recover(); <-l.turn; close(done) }()
		if d.read(l.parse); need != trial {
			l.remember(d, need)
		}
	}()
	select {
	case <-done:
		if crash != nil {
			return nil, fmt.Errorf("cannot read %s: panic: %v", f.Path, crash)
		}
		return d, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (l *library) recall(f *editor.File, need need) *document {
	l.mu.Lock()
	defer l.mu.Unlock()
	if d := l.known[f.Path]; d != nil && d.version == f && (need == namesOnly || !d.stripped) {
		return d
	}
	return nil
}

func (l *library) remember(d *document, need need) {
	if need == namesOnly {
		d = d.withoutTree()
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.known[d.Path] = d
}

// keepTrees drops the trees of all but some files.
func (l *library) keepTrees(files []*editor.File) {
	kept := pathsOf(files)
	l.mu.Lock()
	defer l.mu.Unlock()
	for path, d := range l.known {
		if !d.stripped && !kept[path] {
			l.known[path] = d.withoutTree()
		}
	}
}

func pathsOf(files []*editor.File) map[string]bool {
	paths := map[string]bool{}
	for _, f := range files {
		paths[f.Path] = true
	}
	return paths
}

// project returns the documents whose names one can refer to: itself, and those with the same extension.
func (l *library) project(ctx context.Context, w *editor.Workspace, own *document) (*project, error) {
	extension := filepath.Ext(own.Path)
	files, complete, err := w.Files(ctx, extension)
	if err != nil {
		return nil, err
	}
	p := &project{documents: []*document{own}, complete: complete}
	for _, f := range files {
		if f.Path == own.Path {
			continue
		}
		d, err := l.document(ctx, f, namesOnly)
		if err != nil {
			return nil, err
		}
		p.documents = append(p.documents, d)
	}
	present := pathsOf(files)
	l.mu.Lock()
	defer l.mu.Unlock()
	maps.DeleteFunc(l.known, func(path string, _ *document) bool { return !present[path] && filepath.Ext(path) == extension })
	return p, nil
}
