package lsp

import (
	"context"
	"slices"

	"github.com/cocotag/cocotag/core/editor"
)

// A project is documents that can refer to one another's names. The one in question is the first.
type project struct {
	documents []*document
	complete  bool // no file was left out

	exports map[identity][]symbol // made when it is first needed
}

// A use is a name in some document.
type use struct {
	*document
	index int
}

func (u use) name() *name { return &u.names[u.index] }

// A symbol is a thing that has a name. It is the first of its definitions, which all lie in one scope.
type symbol = use

// isExported reports whether other files see s.
func (s symbol) isExported() bool { return s.name().scope == top }

// definitionFor returns the last of s's definitions that starts by an offset, or else the first.
func (s symbol) definitionFor(offset int) *name {
	found := s.name()
	for _, i := range s.scopes[found.scope].names {
		if n := &s.names[i]; n.defines && n.meaning == s.index && n.Start <= offset {
			found = n
		}
	}
	return found
}

// definedIn returns the symbols of one scope of d.
func (d *document) definedIn(scope int) (symbols []symbol) {
	for _, i := range d.scopes[scope].names {
		if d.names[i].meaning == i {
			symbols = append(symbols, symbol{d, i})
		}
	}
	return symbols
}

// meaningOf returns what a name in a document stands for. That is several symbols if several other files define it.
func (p *project) meaningOf(d *document, n *name) []symbol {
	if n.meaning != elsewhere {
		return []symbol{{d, n.meaning}}
	}
	if p.exports == nil {
		p.exports = map[identity][]symbol{}
		for _, d := range p.documents {
			for _, s := range d.definedIn(top) {
				p.exports[s.name().identity()] = append(p.exports[s.name().identity()], s)
			}
		}
	}
	for _, kind := range n.kinds {
		if found := p.exports[identity{kind, n.key}]; found != nil && !n.unfinished {
			return found
		}
	}
	return nil
}

// A subject is the name at a cursor, with as much of the workspace as a question about it takes.
type subject struct {
	*project
	document *document
	name     *name // nil if there is none
	symbols  []symbol
}

// A question is what is to be found out about a name.
type question int

const (
	itsMeaning question = iota
	itsUses
)

func (s *server) subjectAt(ctx context.Context, at editor.Cursor, q question) (subject, error) {
	d, err := s.document(ctx, at.File, withTree)
	if err != nil {
		return subject{}, err
	}
	sub := subject{project: &project{documents: []*document{d}, complete: true}, document: d, name: d.nameAt(at.Offset)}
	if sub.name == nil {
		return sub, nil
	}
	if sub.name.meaning == elsewhere || q == itsUses && (symbol{d, sub.name.meaning}).isExported() {
		if sub.project, err = s.project(ctx, at.Workspace, d); err != nil {
			return subject{}, err
		}
	}
	sub.symbols = sub.meaningOf(d, sub.name)
	return sub, nil
}

// uses returns the names that mean what the subject does. If that is nothing, they are those like it that mean nothing either.
func (sub subject) uses() (uses []use) {
	wanted := map[symbol]bool{}
	for _, s := range sub.symbols {
		wanted[s] = true
	}
	for _, d := range sub.documents {
		for i := range d.names {
			n := &d.names[i]
			if n.key != sub.name.key || n.unfinished {
				continue
			}
			meaning := sub.meaningOf(d, n)
			alike := meaning == nil && sub.symbols == nil && slices.ContainsFunc(n.kinds, func(kind string) bool { return slices.Contains(sub.name.kinds, kind) })
			if alike || slices.ContainsFunc(meaning, func(s symbol) bool { return wanted[s] }) {
				uses = append(uses, use{d, i})
			}
		}
	}
	return uses
}

// definition returns the one of a symbol that the subject most likely means.
func (sub subject) definition(s symbol) *name {
	if s.document != sub.document {
		return s.name()
	}
	return s.definitionFor(sub.name.Start)
}

func (s *server) Definition(ctx context.Context, at editor.Cursor) (found []editor.Location, err error) {
	sub, err := s.subjectAt(ctx, at, itsMeaning)
	for _, symbol := range sub.symbols {
		found = append(found, symbol.at(sub.definition(symbol).Span))
	}
	return found, err
}

func (s *server) References(ctx context.Context, at editor.Cursor, withDefinitions bool) (found []editor.Location, err error) {
	sub, err := s.subjectAt(ctx, at, itsUses)
	if sub.name == nil {
		return nil, err
	}
	for _, u := range sub.uses() {
		if n := u.name(); withDefinitions || !n.defines {
			found = append(found, u.at(n.Span))
		}
	}
	return found, nil
}
