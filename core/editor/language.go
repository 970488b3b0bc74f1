// Package editor is the half of a language server that knows no language: the protocol, the open
// documents and the files of the workspace. A [Language] supplies the other half, in byte offsets.
//
// Like the rest of core, it is outside the compatibility promise.
package editor

import (
	"cmp"
	"context"
	"strings"
)

// A Language answers an editor's questions.
//
// Diagnose runs beside the other methods, so that a slow check delays no completion. Apart from
// that, no two calls overlap. A method should return soon after its context ends. Its error, or
// its panic, is shown to the user, and the server goes on.
type Language interface {
	// Diagnose returns all the faults that the user should see now, in any file. It is called
	// after every change, and its context ends with the next.
	Diagnose(ctx context.Context, w *Workspace) ([]Diagnostic, error)
	// Complete returns what could be typed at the cursor, best first.
	Complete(ctx context.Context, at Cursor) ([]Completion, error)
	// Definition returns the places that define the name at the cursor.
	Definition(ctx context.Context, at Cursor) ([]Location, error)
	// References returns the uses of the name at the cursor, and its definitions if asked to.
	References(ctx context.Context, at Cursor, withDefinitions bool) ([]Location, error)
	// PrepareRename returns the name at the cursor, or an empty span if there is none.
	// An error says why the name cannot be changed.
	PrepareRename(ctx context.Context, at Cursor) (Span, error)
	// Rename returns the edits that change the name at the cursor. An error refuses the change.
	Rename(ctx context.Context, at Cursor, name string) ([]Edit, error)
	// Hover describes what is at the cursor. No passages means that there is nothing to say.
	Hover(ctx context.Context, at Cursor) (Span, []Passage, error)
	// Outline returns what a file defines.
	Outline(ctx context.Context, w *Workspace, f *File) ([]Symbol, error)
	// Tokens returns the parts of a file to colour, in any order. Of two that overlap, the one
	// that starts later is dropped.
	Tokens(ctx context.Context, w *Workspace, f *File) ([]Token, error)
}

// A Folding is a [Language] that also knows which parts of a file can be folded away.
type Folding interface {
	// Folds returns those parts. One that lies within a line is dropped, and of those that start
	// on one line the longest is kept.
	Folds(ctx context.Context, w *Workspace, f *File) ([]Span, error)
}

// A Span is the bytes of a text from Start up to End.
type Span struct{ Start, End int }

// Touches reports whether a cursor at the offset is in the span or at either end of it.
func (s Span) Touches(offset int) bool { return s.Start <= offset && offset <= s.End }

// A Location is a span of a file.
type Location struct {
	File *File
	Span
}

// Text returns the text at the location.
func (l Location) Text() string { return l.File.Text[l.Start:l.End] }

// Compare orders locations by path, and then by start.
func (l Location) Compare(other Location) int {
	return cmp.Or(strings.Compare(l.File.Path, other.File.Path), l.Start-other.Start)
}

// A Cursor is the place that a question is about.
type Cursor struct {
	Workspace *Workspace
	File      *File
	Offset    int
}

// An Edit replaces the text at a location.
type Edit struct {
	Location
	New string
}

// With returns the file that some edits make of f. They must be in order, and apart.
func (f *File) With(edits []Edit) *File {
	var text strings.Builder
	copied := 0
	for _, e := range edits {
		text.WriteString(f.Text[copied:e.Start])
		text.WriteString(e.New)
		copied = e.End
	}
	return &File{Path: f.Path, Text: text.String() + f.Text[copied:]}
}

// A Diagnostic is an error or a warning.
type Diagnostic struct {
	Location
	Warning bool
	Message string
	Related []Related
	Fixes   []Fix
}

// Related is another place that bears on a diagnostic.
type Related struct {
	Location
	Message string
}

// A Fix mends the cause of a diagnostic. The editor offers it as a code action.
type Fix struct {
	Title string
	Edits []Edit
}

// A Completion is something that could be typed.
type Completion struct {
	Text    string
	Replace Span // what has been typed of it; the zero Span inserts at the cursor
	Kind    Kind
	Detail  string // a few words, shown beside it
	Doc     []Passage
}

// A Symbol is an entry of an outline.
type Symbol struct {
	Name     string
	Detail   string
	Kind     Kind
	Span     Span // all of the definition
	NameSpan Span
	Children []Symbol
}

// A Token is a span with a colour. It may run over several lines.
type Token struct {
	Span
	Kind    Kind
	Defines bool // it is a name, at the place that defines it
}

// A Kind chooses the colour of a token, and the icon of a symbol or completion.
type Kind int

// The kinds, which are named as the protocol's types of token are.
const (
	Variable Kind = iota
	Parameter
	Property
	Function
	Type
	EnumMember
	Namespace
	Macro
	Keyword
	Operator
	String
	Regexp
	Number
	Comment
)

// kinds has, for each Kind, the protocol's type of token, CompletionItemKind and SymbolKind.
var kinds = [...]struct {
	token              string
	completion, symbol int
}{
	Variable:   {"variable", 6, 13},
	Parameter:  {"parameter", 6, 13},
	Property:   {"property", 10, 7},
	Function:   {"function", 3, 12},
	Type:       {"type", 7, 5},
	EnumMember: {"enumMember", 20, 22},
	Namespace:  {"namespace", 9, 3},
	Macro:      {"macro", 21, 14},
	Keyword:    {"keyword", 14, 20},
	Operator:   {"operator", 24, 25},
	String:     {"string", 12, 15},
	Regexp:     {"regexp", 12, 15},
	Number:     {"number", 12, 16},
	Comment:    {"comment", 1, 15},
}
