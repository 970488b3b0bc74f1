package lsp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/editor"
)

// A rename is tried out: the files that it changes are parsed again, and
// it is refused unless they have the same names as before, with the same meanings.

func (s *server) PrepareRename(ctx context.Context, at editor.Cursor) (editor.Span, error) {
	sub, err := s.subjectAt(ctx, at, itsMeaning)
	if sub.name == nil {
		return editor.Span{}, err
	}
	return sub.name.Span, sub.checkDefinition()
}

func (sub subject) checkDefinition() error {
	switch len(sub.symbols) {
	case 0:
		return fmt.Errorf("%s cannot be renamed: the workspace has no definition of it", sub.name.text)
	case 1:
		return nil
	}
	return fmt.Errorf("%s cannot be renamed: it could mean the definition at %s or that at %s", sub.name.text, sub.symbols[0].where(), sub.symbols[1].where())
}

func (u use) where() string { return u.place(u.name().Start) }

func (s *server) Rename(ctx context.Context, at editor.Cursor, to string) ([]editor.Edit, error) {
	sub, err := s.subjectAt(ctx, at, itsUses)
	switch {
	case err != nil:
		return nil, err
	case sub.name == nil:
		return nil, errors.New("there is no name here to rename")
	case to == "":
		return nil, errors.New("the new name is empty")
	case !sub.complete:
		return nil, fmt.Errorf("%s cannot be renamed: part of the workspace is left out, and may use it", sub.name.text)
	}
	if err := sub.checkDefinition(); err != nil {
		return nil, err
	}
	r := &renaming{subject: sub, to: to, key: sub.document.tree.Key(to), changed: map[*document][]int{}, successor: map[*document]*document{}}
	for _, u := range sub.uses() {
		r.changed[u.document] = append(r.changed[u.document], u.index)
	}
	if err := errors.Join(r.checkUnparsed(), r.checkClash()); err != nil {
		return nil, err
	}
	var edits []editor.Edit
	after := new(project)
	for _, d := range sub.documents {
		r.successor[d] = d
		if own := r.editsOf(d); own != nil {
			if r.successor[d], err = s.document(ctx, d.With(own), trial); err != nil {
				return nil, err
			}
			if err := r.checkSyntax(d, r.successor[d]); err != nil {
				return nil, err
			}
			edits = append(edits, own...)
		}
		after.documents = append(after.documents, r.successor[d])
	}
	if err := r.checkMeanings(after); err != nil {
		return nil, err
	}
	return edits, nil
}

// A renaming is a rename on trial.
type renaming struct {
	subject
	to, key   string
	changed   map[*document][]int // the indexes of the names
	successor map[*document]*document
}

func (r *renaming) refuse(format string, args ...any) error {
	return fmt.Errorf("%s cannot be renamed to %s: %s", r.name.text, r.to, fmt.Sprintf(format, args...))
}

func (r *renaming) checkUnparsed() error {
	for _, d := range r.documents {
		offset, hidden := d.unparsed[r.name.key]
		if d.opaque {
			offset = strings.Index(d.Text, r.name.text)
			hidden = offset >= 0
		}
		if hidden {
			return r.refuse("an error keeps its use at %s from being parsed", d.place(offset))
		}
	}
	return nil
}

func (r *renaming) checkClash() error {
	s := r.symbols[0]
	rivals := s.definedIn(s.name().scope)
	for _, d := range r.documents {
		if s.isExported() && d != s.document {
			rivals = append(rivals, d.definedIn(top)...)
		}
	}
	for _, rival := range rivals {
		if kind := s.name().kinds[0]; r.key != r.name.key && rival.name().identity() == (identity{kind, r.key}) {
			return r.refuse("%s %s is already defined at %s", kind, rival.name().text, rival.where())
		}
	}
	return nil
}

func (r *renaming) editsOf(d *document) (edits []editor.Edit) {
	for _, i := range r.changed[d] {
		// Labels within one another may hold the same text.
		if n := &d.names[i]; edits == nil || n.Start >= edits[len(edits)-1].End {
			edits = append(edits, editor.Edit{Location: d.at(n.Span), New: within(n.quote, r.to)})
		}
	}
	return edits
}

// checkSyntax makes sure that the new name is read as one wherever it is put.
func (r *renaming) checkSyntax(before, after *document) error {
	alike := slices.EqualFunc(before.names, after.names, func(a, b name) bool {
		return a.defines == b.defines && a.scope == b.scope && a.unfinished == b.unfinished && slices.Equal(a.kinds, b.kinds)
	})
	wrong := slices.IndexFunc(r.changed[before], func(i int) bool { return !alike || after.names[i].text != r.to })
	if wrong >= 0 {
		return r.refuse("that is no valid name at %s", use{before, r.changed[before][wrong]}.where())
	}
	if len(after.diagnostics) <= len(before.diagnostics) {
		return nil
	}
	for _, fault := range after.diagnostics {
		if !slices.ContainsFunc(before.diagnostics, func(old editor.Diagnostic) bool { return old.Message == fault.Message }) {
			return r.refuse("%s: %s", after.place(fault.Start), fault.Message)
		}
	}
	return r.refuse("that would add errors to %s", before.Path)
}

func (r *renaming) checkMeanings(after *project) error {
	for _, d := range r.documents {
		for i := range d.names {
			u, next := use{d, i}, use{r.successor[d], i}
			if key := next.name().key; key != r.key && key != r.name.key {
				continue
			}
			was, now := r.meaningOf(d, u.name()), after.meaningOf(next.document, next.name())
			switch {
			case slices.EqualFunc(was, now, func(a, b symbol) bool { return a.Path == b.Path && a.index == b.index }):
			case len(was) > 1 && u.name().key == r.name.key:
				return r.refuse("%s at %s could mean the definition at %s or that at %s", u.name().text, u.where(), was[0].where(), was[1].where())
			case now == nil:
				return r.refuse("%s at %s would lose its definition", u.name().text, u.where())
			default:
				return r.refuse("%s at %s would come to mean the definition at %s", u.name().text, u.where(), now[0].where())
			}
		}
	}
	return nil
}
