// Package message words syntax errors. Each says what was expected and what was
// found, in one sentence pattern, and adds a likely cause where it sees one.
//
// Writing a message looks ahead on trial, and changes neither the tokens nor the parser.
package message

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

const (
	none = tables.None
	eof  = tables.EOF

	longSet    = 5  // a larger expected set is shortened by rule names
	mostListed = 10 // items in a message
)

// A Writer words the errors of one parse, whose feed is suspended.
type Writer struct {
	*tables.Tables
	Feed  *feed.Feed
	Stack *stack.Stack
	Trial *predict.Trial
}

// SyntaxError describes the ith token of the queue, which does not fit after a point and has its Expected.
func (w *Writer) SyntaxError(at stack.Point, i int) *scan.Fault {
	t, s := new(*w.Feed.Peek(i)), &w.Feed.Scanner // trials may move the queue
	x := t.Expected
	err := &scan.Fault{Pos: s.StartOf(t), End: s.EndOf(t), Found: w.describe(t, x.Kinds)}
	for _, kind := range x.Kinds {
		// A resolver can refuse a token that the rules allow.
		if kind != t.Kind {
			err.Expected = append(err.Expected, w.Terminals[kind].Name)
		}
	}
	if open := t.Unclosed; open != nil {
		err.Pos, err.End, err.Msg = open.Pos, open.End, open.Msg
		return err
	}
	words := err.Expected
	if len(words) > longSet && len(words) == len(x.Kinds) {
		words = x.Brief
	}
	err.Msg = "unexpected " + err.Found
	if len(words) > 0 {
		err.Msg = "expected " + orList(words) + ", found " + err.Found
	}
	w.addCause(err, at, t, i)
	endsLine := func(kind int) bool { return w.Terminals[kind].LineEnd }
	if t.Kind == eof && slices.ContainsFunc(x.Kinds, endsLine) && w.Feed.LastEnd().Column > 1 {
		err.Msg += "; the last line has no line end"
	}
	return err
}

func (w *Writer) addCause(err *scan.Fault, at stack.Point, t *scan.Token, i int) {
	if meant := w.Misspelt(t); meant != none {
		err.Msg += "; did you mean " + w.Terminals[meant].Name + "?"
		return
	}
	if word, meant := w.misspeltBefore(at, i); meant != none {
		err.Msg += "; did you mean " + w.Terminals[meant].Name + " for " + convert.Quote(word) + "?"
		return
	}
	switch terminal := &w.Terminals[t.Kind]; {
	case terminal.NonAssoc && w.chains(at, t.Kind):
		err.Msg += ", which does not chain with the operator before it"
	case t.Kind == eof || terminal.LineEnd || terminal.Nesting < 0 || w.IndentKind != none && err.Pos.Line > w.Feed.LastEnd().Line:
		w.NoteOpenBracket(err, at, t.Kind)
	}
}

func (w *Writer) chains(at stack.Point, kind int) bool {
	for s := range w.Stack.Passable(at) {
		if s.Op == tables.Forbid && s.Other.Has(kind) {
			return true
		}
	}
	return false
}

// NoteOpenBracket adds where the innermost bracket opened, unless found is what closes it.
func (w *Writer) NoteOpenBracket(err *scan.Fault, at stack.Point, found int) {
	opener, pos, known := w.Stack.OpenBracket(at, &w.Feed.Scanner.Window)
	if !known || w.Terminals[opener].Closer == found || strings.Contains(err.Msg, "; unclosed ") {
		return
	}
	if found == eof || slices.Contains(err.Expected, w.Terminals[w.Terminals[opener].Closer].Name) {
		err.Msg += fmt.Sprintf("; unclosed %s opened at %d:%d", w.Terminals[opener].Name, pos.Line, pos.Column)
	}
}

// describe names a token for a message.
func (w *Writer) describe(t *scan.Token, expected []int) string {
	terminal := &w.Terminals[t.Kind]
	switch {
	case t.Kind == w.TerminatorKind && strings.ContainsAny(t.Text, "\r\n"), terminal.LineEnd && terminal.Literal != "":
		return "newline"
	case t.Text == "" || terminal.LineEnd:
		return terminal.Name
	case terminal.Class != none && slices.Contains(expected, terminal.Class):
		return "keyword " + convert.Quote(t.Text)
	case terminal.Literal == "" && t.Kind != w.InvalidKind && len(t.Text) > 1 && strings.ContainsRune("\"'`", rune(t.Text[0])):
		text := convert.Shorten(t.Text)
		if !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
			return terminal.Name + " " + text
		}
	}
	return convert.Quote(t.Text)
}

func orList(words []string) string {
	if len(words) > mostListed {
		// The last are those that end what has begun, which is most often what is missing.
		others := len(words) - mostListed + 2
		return fmt.Sprintf("%s or one of %d others", strings.Join(words[others:], ", "), others)
	}
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
