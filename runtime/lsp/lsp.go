// Package lsp is a language server for any grammar that has //coco:syntax:
//
//	func main() {
//		parse := func(name, src string) (*syntax.Tree, error) { return new(Grammar).Syntax(name, src) }
//		if err := lsp.Serve(context.Background(), os.Stdin, os.Stdout, parse); err != nil {
//			log.Fatal(err)
//		}
//	}
//
// The rules alone give diagnostics, completion, folding and semantic tokens. The directives
// define, refer and scope add names: their completion, definition, references, rename, hover and an outline.
package lsp

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/runtime/syntax"
)

// An Option adjusts a server.
type Option func(*server)

// ReportUndefined makes it an error to refer to a name that has no definition. That
// holds for names of the given kinds or, if none are given, for all.
func ReportUndefined(kinds ...string) Option {
	return func(s *server) {
		s.allMustBeDefined = s.allMustBeDefined || len(kinds) == 0
		s.mustBeDefined = append(s.mustBeDefined, kinds...)
	}
}

// Serve speaks the Language Server Protocol on in and out, until the editor says exit, in ends, out fails or ctx
// is done. It returns nil if the editor has shut it down or in has ended. Nothing else may write to out.
//
// It calls parse for each version of a file, with its path as the name, and never twice at the same time. It also does so
// for the files of the workspace that are not open, and for texts that a rename would give. So parse should have no effects.
//
// The errors of parse are the diagnostics. It may add its own to the coco.ErrorList, or join them to that
// with [errors.Join]. An error without a position is shown on the first line. So is a panic, unless a method was running.
func Serve(ctx context.Context, in io.Reader, out io.Writer, parse func(name, src string) (*syntax.Tree, error), opts ...Option) error {
	if parse == nil {
		return errors.New("lsp: Serve needs a function that parses")
	}
	s := &server{library: newLibrary(parse)}
	for _, opt := range opts {
		opt(s)
	}
	name := "lsp"
	if len(os.Args) > 0 {
		name = filepath.Base(os.Args[0])
	}
	return editor.Server{Name: name, Language: s}.Serve(ctx, in, out)
}

// A server is the [editor.Language] of one grammar.
type server struct {
	*library
	mustBeDefined    []string // kinds of name
	allMustBeDefined bool
}
