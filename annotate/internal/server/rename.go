package server

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
)

// renamable returns the subject at a cursor, or nil if that is on no name in Cocol. On a Go name a
// rename is left to gopls, since some editors would apply the edits of both servers.
func (v *view) renamable(t *xref.Text, offset int) (*subject, error) {
	s, err := v.defined(t, offset)
	switch {
	case s == nil || s.word == nil || err != nil:
		return nil, err
	case s.word.Role == cocol.FieldRule:
		return nil, errors.New("@@ has no name of its own; rename the rule where it is named")
	case s.symbols == nil && (s.word.Role == cocol.CodeName || s.word.Role == cocol.Qualifier):
		return nil, nil
	case s.symbols == nil:
		return nil, fmt.Errorf("%s is undefined", s.word.Name)
	}
	for _, symbol := range s.symbols {
		switch {
		case symbol.Path == "":
			return nil, fmt.Errorf("%s is predeclared", symbol.Name)
		case symbol.Name != s.word.Name:
			return nil, fmt.Errorf("%s is not the %s's own name, which is %s", s.word.Name, symbol.Kind, symbol.Name)
		case symbol.Kind == xref.Constant:
			return nil, fmt.Errorf("%s is a Go constant in the generated file; change it here and where Go code uses it", symbol.Name)
		}
	}
	return s, nil
}

// PrepareRename returns the name at the cursor.
func (s *Server) PrepareRename(ctx context.Context, at editor.Cursor) (editor.Span, error) {
	return answer(ctx, s, at.Workspace, at.File, func(v *view, t *xref.Text) (editor.Span, error) {
		s, err := v.renamable(t, at.Offset)
		if s == nil {
			return editor.Span{}, err
		}
		return s.at.Span, nil
	})
}

// Rename changes a name in all directives and tags and, if it is that of a parameter, a struct or
// a field, in Go code too. It tries the change out first.
func (s *Server) Rename(ctx context.Context, at editor.Cursor, name string) ([]editor.Edit, error) {
	return answer(ctx, s, at.Workspace, at.File, func(v *view, t *xref.Text) ([]editor.Edit, error) {
		s, err := v.renamable(t, at.Offset)
		if s == nil || name == s.word.Name {
			return nil, err
		}
		r := &renaming{view: v, subject: s, old: s.word.Name, new: name}
		for _, step := range []func() error{r.checkName, r.findCocol, r.findGo, r.checkParserType, r.checkReach, r.try} {
			if err := step(); err != nil {
				return nil, fmt.Errorf("cannot rename %s to %s: %w", r.old, r.new, err)
			}
		}
		return r.edits, nil
	})
}

// A renaming is one call of Rename.
type renaming struct {
	*view
	*subject
	old, new string
	goUnits  []unit // those in which Go code may change
	tests    bool   // their tests may too
	before   goNames
	edits    []editor.Edit
}

func (r *renaming) checkName() error {
	first, _ := utf8.DecodeRuneInString(r.new)
	isWord := wordAround(r.new, 0).End == len(r.new) && token.IsIdentifier(string(first))
	switch isLabel := r.symbols[0].Kind == xref.Label; {
	case !isWord || r.new == "_":
		return errors.New("a name is a letter and then letters, digits or _")
	case token.IsKeyword(r.new) && (isLabel || slices.ContainsFunc(r.mentions, isGoName)):
		return errors.New("that is a keyword of Go")
	case !isLabel && cocol.FormatName(r.new) != r.new:
		return errors.New("that is one of Cocol's words")
	}
	return nil
}

func isGoName(m xref.Mention) bool { return m.Word == nil }

func (r *renaming) findCocol() error {
	if err := r.widen(r.subject); err != nil {
		return err
	}
	// An @@ finds a rule of directives by its name alone.
	byName := !slices.ContainsFunc(r.mentions, func(m xref.Mention) bool { return m.Defines && (m.Host == nil || m.Host.Shared()) })
	for _, m := range r.mentions {
		switch {
		case m.Word == nil || m.Word.Name == r.old:
			r.edits = append(r.edits, editor.Edit{Location: m.Location, New: r.new})
		case m.Word.Role == cocol.FieldRule && byName:
			m.Start++
			r.edits = append(r.edits, editor.Edit{Location: m.Location, New: r.new})
		}
	}
	return nil
}

// checkParserType refuses to rename the rule after which an .atg file names its Go type, if Go code has that type.
func (r *renaming) checkParserType() error {
	if !r.units[0].isATG() {
		return nil
	}
	g, text := r.index(r.units[0]).Grammars[0], r.scan(r.at.File.Path)
	if !slices.ContainsFunc(r.edits, func(e editor.Edit) bool { return e.Start == text.Offset(g.Pos) }) {
		return nil
	}
	for _, f := range r.goFiles(filepath.Dir(r.at.File.Path)) {
		if usesInGo(f, r.old) {
			return fmt.Errorf("the parser's Go type is named after it, and %s uses that name", filepath.Base(f.Path))
		}
	}
	return nil
}

// checkReach refuses a change that could not be made everywhere.
func (r *renaming) checkReach() error {
	if r.packages != nil && !r.packages.complete {
		return errors.New("the workspace is too large to find all its uses")
	}
	for _, e := range r.edits {
		vendored := strings.Contains(filepath.ToSlash(e.File.Path), "/vendor/")
		if unitOf(e.File) != r.units[0] && (vendored || !r.workspace.Contains(e.File.Path)) {
			return fmt.Errorf("it is also in %s, which is not the workspace's own", e.File.Path)
		}
	}
	for _, u := range r.units {
		if r.indexes[u].damaged {
			return errors.New("a syntax error in Go hides a part of the grammar")
		}
	}
	return nil
}

// where names a place for a message.
func where(at editor.Location) string {
	return fmt.Sprintf("%s:%d", filepath.Base(at.File.Path), lineOf(at))
}

func lineOf(at editor.Location) int { return 1 + strings.Count(at.File.Text[:at.Start], "\n") }
