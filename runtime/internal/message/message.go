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
	// Mistake is that of the first error; in a grammar with hints, of the last.
	Mistake tables.Mistake

	stretch *predict.Stretch // for spelling
	reread  int              // the offset up to which brackets have been paired
}

// SyntaxError describes the ith token of the queue, which does not fit after a point and has its Expected.
func (w *Writer) SyntaxError(at stack.Point, i int) *scan.Fault {
	t := new(*w.Feed.Peek(i)) // trials may move the queue
	err := w.Mismatch(t)
	if t.Unclosed != nil {
		return err
	}
	w.addCause(err, at, t, i)
	endsLine := func(kind int) bool { return w.Terminals[kind].LineEnd }
	if t.Kind == eof && slices.ContainsFunc(t.Expected.Kinds, endsLine) && !w.Feed.Scanner.HasLexer() && w.Feed.LastEnd().Column > 1 {
		err.Msg += "; the last line has no line end"
	}
	if len(w.Hints) == 0 && w.Mistake != (tables.Mistake{}) {
		return err
	}
	if w.Mistake = (tables.Mistake{State: w.placeOf(at), Kind: t.Kind}); w.Hints[w.Mistake] != "" {
		err.Msg += "; " + w.Hints[w.Mistake]
	}
	return err
}

// placeOf returns the state by which hints know an error at a point. It lies in the innermost rule that has begun and cannot end.
func (w *Writer) placeOf(at stack.Point) int {
	for ; at.Depth > 0 && w.Ahead[at.State].Returns; at = w.Stack.Resumed(at.Depth) {
		w.Stack.Work++
	}
	for at.Depth > 0 && !w.States[at.State].Loop && w.States[w.Stack.Caller(at.Depth).State].Entry == at.State {
		at = w.Stack.Caller(at.Depth)
	}
	return at.State
}

// Mismatch says what was expected in place of t, which has its Expected.
func (w *Writer) Mismatch(t *scan.Token) *scan.Fault {
	x, s := t.Expected, &w.Feed.Scanner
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
	words := x.Words
	switch {
	case len(err.Expected) < len(x.Kinds):
		words = nil
		for _, kind := range slices.DeleteFunc(slices.Clone(x.Kinds), func(kind int) bool { return kind == t.Kind }) {
			words = append(words, w.Terminals[kind].Words())
		}
	case len(words) > longSet:
		words = x.Brief
	}
	found := err.Found
	if t.Kind == w.InvalidKind || w.Misspelt(t) != none {
		found += convert.CodePoint(t.Text)
	}
	err.Msg = "unexpected " + found
	if len(words) > 0 {
		err.Msg = "expected " + orList(words) + ", found " + found
	}
	return err
}

func (w *Writer) addCause(err *scan.Fault, at stack.Point, t *scan.Token, i int) {
	if w.Feed.Scanner.HasLexer() { // there is no text to go by, and the lexer must not be asked for more
		w.noteChain(err, at, t.Kind)
		return
	}
	if meant := w.Misspelt(t); meant != none {
		err.Msg += "; did you mean " + w.Terminals[meant].Name + "?"
		return
	}
	if word, meant := w.misspeltBefore(i); meant != none {
		err.Msg += "; did you mean " + w.Terminals[meant].Name + " for " + convert.Quote(word) + convert.CodePoint(word) + "?"
		return
	}
	switch terminal := &w.Terminals[t.Kind]; {
	case w.noteChain(err, at, t.Kind):
	case terminal.Closes && w.isStray(at, t.Kind, i):
	case t.Kind == eof || terminal.LineEnd || terminal.Closes || w.IndentKind != none && err.Pos.Line > w.Feed.LastEnd().Line:
		w.NoteOpenBracket(err, at, t.Kind)
	default:
		w.noteOutdented(err, at, i)
	}
}

// noteChain reports whether a nonassociative operator forbids a kind of token at a point, and adds that to err.
func (w *Writer) noteChain(err *scan.Fault, at stack.Point, kind int) bool {
	if !w.Terminals[kind].NonAssoc {
		return false
	}
	for s := range w.Stack.Passable(at) {
		if s.Op == tables.Forbid && s.Other.Has(kind) {
			err.Msg += ", which does not chain with the operator before it"
			return true
		}
	}
	return false
}

// describe names a token for a message.
func (w *Writer) describe(t *scan.Token, expected []int) string {
	terminal := &w.Terminals[t.Kind]
	switch {
	case t.Kind == w.TerminatorKind && strings.ContainsAny(t.Text, "\r\n"), terminal.LineEnd && terminal.Literal != "":
		return "newline"
	case t.Text == "" || terminal.LineEnd:
		return terminal.Words()
	case terminal.Class != none && slices.Contains(expected, terminal.Class):
		return "keyword " + convert.Quote(t.Text)
	case terminal.Literal == "" && t.Kind != w.InvalidKind && len(t.Text) > 1 && strings.ContainsRune("\"'`", rune(t.Text[0])):
		text := convert.Shorten(t.Text)
		if !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
			return terminal.Words() + " " + text
		}
	}
	return convert.Quote(t.Text)
}

func orList(words []string) string {
	if len(words) > mostListed {
		// The first are the nearest, and the last end what has begun.
		const first, last = mostListed - 4, 2
		kept := slices.Concat(words[:first], words[len(words)-last:])
		return fmt.Sprintf("%s or one of %d others", strings.Join(kept, ", "), len(words)-len(kept))
	}
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
