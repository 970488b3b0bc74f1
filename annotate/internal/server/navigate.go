package server

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
)

// A subject is what the name at a cursor stands for, as far as some indexes know.
type subject struct {
	at       editor.Location
	word     *xref.Word // nil for the Go name of a parameter, a field or a struct
	host     *xref.Host
	units    []unit // those of the indexes, that of the cursor first
	symbols  []xref.Symbol
	mentions []xref.Mention // in order, one for each place
}

// subjectAt returns nil if the cursor is on no name that belongs to a grammar.
func (v *view) subjectAt(t *xref.Text, offset int) *subject {
	s := &subject{units: []unit{unitOf(t.File)}}
	if w := t.At(offset); w != nil && w.Role > cocol.OtherName {
		s.at, s.word, s.host = w.Location, w, w.Decl.Host
	}
	for _, h := range t.Hosts {
		if h.Kind == xref.OfStruct && h.Name.Touches(offset) {
			s.at, s.host = h.Name, h
		}
		for _, variable := range h.Variables {
			if variable.Touches(offset) {
				s.at, s.host = variable.Location, h
			}
		}
	}
	if s.host == nil {
		return nil
	}
	v.gather(s)
	return s
}

// gather finds the symbols and mentions of a subject in its units. A word in a shared rule may
// stand for a symbol of each of two grammars, and that makes those two one subject.
func (v *view) gather(s *subject) {
	var all []xref.Mention
	for _, u := range s.units {
		all = append(all, v.index(u).Mentions...)
	}
	// The @@ in a generic struct stands for several rules, but does not tie those together.
	type tie struct {
		at   editor.Location
		name string
	}
	ties, symbols := map[tie]bool{}, map[xref.Symbol]bool{}
	s.symbols = nil
	for grew := true; grew; {
		grew = false
		for _, m := range all {
			here, declared := tie{m.Location, m.Symbol.Name}, m.Symbol.Path != ""
			if !symbols[m.Symbol] && (m.Location == s.at || declared && ties[here]) {
				symbols[m.Symbol], s.symbols, grew = true, append(s.symbols, m.Symbol), true
			}
			if symbols[m.Symbol] && declared && !ties[here] {
				ties[here], grew = true, true
			}
		}
	}
	s.mentions = slices.DeleteFunc(all, func(m xref.Mention) bool { return !symbols[m.Symbol] })
	slices.SortStableFunc(s.mentions, func(a, b xref.Mention) int { return a.Compare(b.Location) })
	s.mentions = slices.CompactFunc(s.mentions, func(a, b xref.Mention) bool { return a.Location == b.Location })
}

// widen adds the other packages that may know the subject: those that hold a shared rule in which
// it is mentioned, and those that import such a package and have its name in an annotated file.
func (v *view) widen(s *subject) error {
	if slices.ContainsFunc(s.symbols, func(symbol xref.Symbol) bool { return symbol.Path == "" }) {
		return nil // each grammar has its own
	}
	for done := map[string]bool{}; ; {
		var dirs []string
		names := []string{s.at.Text()}
		if s.host.Shared() {
			dirs = append(dirs, filepath.Dir(s.at.File.Path))
		}
		for _, symbol := range s.symbols {
			names = append(names, symbol.Name)
			if symbol.Kind == xref.Struct {
				dirs = append(dirs, filepath.Dir(symbol.Path))
			}
		}
		for _, m := range s.mentions {
			if m.Host != nil && m.Host.Shared() {
				dirs = append(dirs, filepath.Dir(m.File.Path))
			}
			if m.Host != nil && m.Host.Kind == xref.OfUnion && m.Defines {
				names = append(names, m.Host.Type) // by which @@ finds it
			}
		}
		before := len(s.units)
		for _, dir := range dirs {
			if done[dir] {
				continue
			}
			done[dir] = true
			more, err := v.dependents(dir, func(f *editor.File) bool {
				return strings.Contains(f.Text, "coco:") && slices.ContainsFunc(names, func(name string) bool { return count(f.Text, name) > 0 })
			})
			if err != nil {
				return err
			}
			if v.workspace.Contains(dir) {
				more = append(more, unit(dir))
			}
			for _, u := range more {
				if err := v.ctx.Err(); err != nil {
					return err
				}
				if !slices.Contains(s.units, u) {
					s.units = append(s.units, u)
					v.index(u)
				}
			}
		}
		if len(s.units) == before {
			return nil
		}
		v.gather(s)
	}
}

// defined returns the subject at a cursor with its definitions, or nil. It looks at other packages
// only if need be: a name in a shared rule may be a token of the grammar that reaches the rule.
func (v *view) defined(t *xref.Text, offset int) (*subject, error) {
	s := v.subjectAt(t, offset)
	if s == nil || s.word == nil || s.symbols != nil && (s.symbols[0].Path == "" || slices.ContainsFunc(s.mentions, defines)) {
		return s, nil
	}
	return s, v.widen(s)
}

func defines(m xref.Mention) bool { return m.Defines }

// Definition leads from a name to its declarations, and from a parameter back to its labels.
func (s *Server) Definition(ctx context.Context, at editor.Cursor) ([]editor.Location, error) {
	return answer(ctx, s, at.Workspace, at.File, func(v *view, t *xref.Text) (found []editor.Location, err error) {
		s, err := v.defined(t, at.Offset)
		if s == nil {
			return nil, err
		}
		for _, m := range s.mentions {
			if s.word != nil && m.Defines || s.word == nil && m.Word != nil && m.Word.Role == cocol.LabelName {
				found = append(found, m.Location)
			}
		}
		return found, err
	})
}

// References finds the mentions in directives and tags, and from a label the uses of its parameter.
// Other uses in Go code are left to gopls.
func (s *Server) References(ctx context.Context, at editor.Cursor, withDefinitions bool) ([]editor.Location, error) {
	return answer(ctx, s, at.Workspace, at.File, func(v *view, t *xref.Text) (found []editor.Location, err error) {
		s := v.subjectAt(t, at.Offset)
		if s == nil {
			return nil, nil
		}
		err = v.widen(s)
		for _, m := range s.mentions {
			// From a Go name, gopls lists that name too.
			if !m.Defines || withDefinitions && s.word != nil {
				found = append(found, m.Location)
			}
			if isGoName(m) && m.Symbol.Kind == xref.Label && s.word != nil && err == nil {
				var names goNames
				names, err = v.goNames([]unit{unitOf(m.File)}, false, m.Symbol.Name)
				found = append(found, v.usesOf(names, m)...)
			}
		}
		slices.SortFunc(found, editor.Location.Compare)
		return found, err
	})
}
