package lsp

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/internal/tree"
)

// Diagnose returns the faults of the files that are open.
func (s *server) Diagnose(ctx context.Context, w *editor.Workspace) (found []editor.Diagnostic, err error) {
	open, projects := w.Open(), map[string]*project{} // by extension
	s.keepTrees(open)
	for _, f := range open {
		d, err := s.document(ctx, f, withTree)
		if err != nil {
			return nil, err
		}
		found = append(found, d.diagnostics...)
		for i := range d.names {
			n, extension := &d.names[i], filepath.Ext(f.Path)
			if !s.needsDefinition(n) {
				continue
			}
			if projects[extension] == nil {
				if projects[extension], err = s.project(ctx, w, d); err != nil {
					return nil, err
				}
			}
			if p := projects[extension]; p.complete && p.meaningOf(d, n) == nil {
				found = append(found, d.diagnostic(n.withQuotes(), fmt.Sprintf("undefined %s %s", strings.Join(n.kinds, " or "), n.text)))
			}
		}
	}
	return found, nil
}

// needsDefinition reports whether n is a fault unless another file defines it.
func (s *server) needsDefinition(n *name) bool {
	excused := func(kind string) bool { return !s.allMustBeDefined && !slices.Contains(s.mustBeDefined, kind) }
	return n.meaning == elsewhere && !n.unfinished && !slices.ContainsFunc(n.kinds, excused)
}

func (d *document) diagnostic(at editor.Span, message string) editor.Diagnostic {
	return editor.Diagnostic{Location: d.at(at), Message: message}
}

// report makes a diagnostic of each error within err.
func (d *document) report(err error) {
	switch e := err.(type) {
	case nil:
	case *coco.Error:
		if e != nil {
			d.diagnostics = append(d.diagnostics, d.placed(e))
		}
	case interface{ Unwrap() []error }:
		for _, inner := range e.Unwrap() {
			d.report(inner)
		}
	default:
		if _, placed := errors.AsType[*coco.Error](err); placed && errors.Unwrap(err) != nil {
			d.report(errors.Unwrap(err))
		} else {
			d.diagnostics = append(d.diagnostics, d.diagnostic(d.firstLine(), err.Error()))
		}
	}
}

func (d *document) placed(e *coco.Error) editor.Diagnostic {
	switch {
	case e.Pos.Line == 0 && e.Pos.Offset == 0:
		return d.diagnostic(d.firstLine(), e.Msg)
	case e.Pos.Filename != "" && e.Pos.Filename != d.Path:
		return d.diagnostic(d.firstLine(), e.Error())
	}
	at := editor.Span{Start: d.offsetOf(e.Pos), End: d.offsetOf(e.End)}
	if at.End <= at.Start {
		at.End = at.Start
		if d.tree != nil && d.tree.At(at.Start).Kind() != tree.Space {
			at.End = max(at.End, spanOf(d.tree.At(at.Start)).End)
		}
	}
	return d.diagnostic(at, e.Msg)
}

// offsetOf returns that of a position, which its maker may have given only a line and a column.
func (d *document) offsetOf(pos coco.Pos) int {
	if pos.Offset != 0 {
		return min(max(pos.Offset, 0), len(d.Text))
	}
	line := d.firstLine()
	for n := 1; n < pos.Line && line.End < len(d.Text); n++ {
		if strings.HasPrefix(d.Text[line.End:], "\r\n") {
			line.End++
		}
		line = d.lineAround(line.End + 1)
	}
	for n := 1; n < pos.Column && line.Start < line.End; n++ {
		_, size := utf8.DecodeRuneInString(d.Text[line.Start:])
		line.Start += size
	}
	return line.Start
}
