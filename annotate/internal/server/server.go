// Package server is the language of "cocotag lsp": directives and tags in Go files, and .atg files.
//
// Its unit of work is a directory of Go files, or one .atg file. For each it keeps the diagnostics
// and the index of names until a file changes that they rest on.
package server

import (
	"context"
	"fmt"
	"go/types"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/core/grammar"
)

// A Reader reads grammars as "cocotag check" does.
type Reader interface {
	Package(pkg *load.Package) Reading
	File(path string, data []byte, dirs load.Directories) (Reading, error)
}

// A Reading is the grammars of a package or an .atg file.
type Reading interface {
	// Types returns the package's declarations, if there is one.
	Types() *types.Package
	Grammars() []*grammar.Grammar
	// Compile plans the grammars. It takes long, but touches no package.
	Compile()
	// Faults returns all that is wrong, once they are compiled.
	Faults() grammar.Diagnostics
}

// A Server is an [editor.Language].
type Server struct {
	reader Reader
	turn   chan struct{} // a lock, for all below, that one can give up waiting for

	cache     *load.Cache
	texts     map[string]*xref.Text
	headings  map[string]heading
	indexes   map[unit]kept[*xref.Index]
	diagnosed map[unit]kept[[]editor.Diagnostic]
}

// New returns a server that loads packages with the build tags, until the context ends.
func New(ctx context.Context, reader Reader, tags string) *Server {
	return &Server{
		reader: reader, turn: make(chan struct{}, 1), cache: load.NewCache(ctx, tags),
		texts: map[string]*xref.Text{}, headings: map[string]heading{},
		indexes: map[unit]kept[*xref.Index]{}, diagnosed: map[unit]kept[[]editor.Diagnostic]{},
	}
}

// mayHaveCocol tells at a glance the files that are none of the server's business.
func mayHaveCocol(f *editor.File) bool {
	return filepath.IsAbs(f.Path) && (xref.IsATG(f.Path) || filepath.Ext(f.Path) == ".go" && strings.Contains(f.Text, "coco:"))
}

// answer runs f in turn with the words of a file. For ordinary Go it returns the zero value at once,
// since an editor may hold back the answer of gopls until it has this one.
func answer[T any](ctx context.Context, s *Server, w *editor.Workspace, file *editor.File, f func(*view, *xref.Text) (T, error)) (T, error) {
	if !mayHaveCocol(file) {
		var none T
		return none, nil
	}
	return inTurn(ctx, s, w, func(v *view) (T, error) {
		v.read[file.Path] = file
		return f(v, v.scan(file.Path))
	})
}

// inTurn runs f with the server to itself. If the context ends first, f goes on without anyone
// waiting: a go list that each keystroke cut short would never get done.
func inTurn[T any](ctx context.Context, s *Server, w *editor.Workspace, f func(*view) (T, error)) (T, error) {
	var none, result T
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return none, ctx.Err()
	}
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if value := recover(); value != nil {
				err = fmt.Errorf("this is a fault in cocotag: %v\n%s", value, debug.Stack())
			}
			<-s.turn
			done <- err
		}()
		result, err = f(s.view(ctx, w))
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
