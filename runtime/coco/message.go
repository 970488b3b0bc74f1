package coco

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	longSet    = 5  // a larger expected set is shortened by rule names
	mostListed = 10 // items in a message
	longText   = 40 // characters of a token in a message
)

// An expectation is what could come at some point.
type expectation struct {
	kinds []int    // in the order in which the rules offer them
	brief []string // the same, with rule names for their terminals
}

func (e *Engine) expectationAt(points ...point) *expectation {
	x := new(expectation)
	var seen, said kindSet
	if e.errorKind != none {
		seen.add(e.errorKind)
	}
	seen.add(e.invalidKind)
	for _, at := range points {
		previous := none
		for p, s := range e.passable(at) {
			if p.state == previous {
				continue // right recursion repeats a state at every depth
			}
			previous = p.state
			for kind := range s.listed.all() {
				if !seen.has(kind) && (!e.terminals[kind].nonassoc || len(e.consumeAll(points, kind)) > 0) {
					x.kinds = append(x.kinds, kind)
				}
				seen.add(kind)
			}
			e.summarize(x, s, &said)
		}
	}
	if i := slices.Index(x.kinds, eof); i >= 0 {
		x.kinds = append(slices.Delete(x.kinds, i, i+1), eof)
	}
	return x
}

// summarize adds to x.brief the words for what s can consume, leaving out the kinds already said.
func (e *Engine) summarize(x *expectation, s *state, said *kindSet) {
	var fresh []int
	for kind := range s.listed.all() {
		if !said.has(kind) && slices.Contains(x.kinds, kind) {
			fresh = append(fresh, kind)
		}
	}
	// Of rules that start with one another, the innermost says best what may come.
	for s.op == opCall && e.states[s.entry].op == opCall && !e.states[s.entry].skippable {
		s = &e.states[s.entry]
	}
	switch {
	case len(fresh) > 1 && s.label != "":
		if !slices.Contains(x.brief, s.label) {
			x.brief = append(x.brief, s.label)
		}
	case len(fresh) > 1 && s.op == opChoose:
		for _, b := range s.branches {
			if entry := &e.states[b.entry]; entry != s && b.entry != s.next {
				e.summarize(x, entry, said)
			}
		}
		fallthrough
	default:
		for _, kind := range fresh {
			if !said.has(kind) {
				x.brief = append(x.brief, e.terminals[kind].name)
			}
		}
	}
	for _, kind := range fresh {
		said.add(kind)
	}
}

// syntaxError describes the ith token of the queue, which does not fit after a point.
func (e *Engine) syntaxError(at point, i int) *Error {
	t := new(*e.upcoming(i)) // trials may move the queue
	x := t.expected
	err := &Error{Pos: e.posOf(t, t.start), End: e.endOf(t), Found: e.describe(t, x.kinds)}
	for _, kind := range x.kinds {
		// A resolver can refuse a token that the rules allow.
		if kind != t.kind {
			err.Expected = append(err.Expected, e.terminals[kind].name)
		}
	}
	if open := t.unclosed; open != nil {
		err.Pos, err.End, err.Msg = open.Pos, open.End, open.Msg
		return err
	}
	words := err.Expected
	if len(words) > longSet && len(words) == len(x.kinds) {
		words = x.brief
	}
	if err.Msg = "unexpected " + err.Found; len(words) > 0 {
		err.Msg = "expected " + orList(words) + ", found " + err.Found
	}
	terminal := &e.terminals[t.kind]
	if meant := e.misspelt(t, x.kinds); meant != none {
		err.Msg += "; did you mean " + e.terminals[meant].name + "?"
	} else if word, meant := e.misspeltBefore(at, i); meant != none {
		err.Msg += "; did you mean " + e.terminals[meant].name + " for " + quote(word) + "?"
	} else if terminal.nonassoc && e.chains(at, t.kind) {
		err.Msg += ", which does not chain with the operator before it"
	} else if t.kind == eof || terminal.lineEnd || terminal.nesting < 0 || e.layout != nil && t.start.line > e.last.end.line {
		e.noteOpenBracket(err, at, t.kind)
	}
	if t.kind == eof && slices.ContainsFunc(x.kinds, func(kind int) bool { return e.terminals[kind].lineEnd }) && e.last.end.column > 1 {
		err.Msg += "; the last line has no line end"
	}
	return err
}

func (e *Engine) chains(at point, kind int) bool {
	for _, s := range e.passable(at) {
		if s.op == opForbid && s.other.has(kind) {
			return true
		}
	}
	return false
}

// noteOpenBracket adds where the innermost bracket opened, unless found is what closes it.
func (e *Engine) noteOpenBracket(err *Error, at point, found int) {
	opener, pos, known := e.openBracket(at)
	if !known || e.terminals[opener].closer == found || strings.Contains(err.Msg, "; unclosed ") {
		return
	}
	if found == eof || slices.Contains(err.Expected, e.terminals[e.terminals[opener].closer].name) {
		err.Msg += fmt.Sprintf("; unclosed %s opened at %d:%d", e.terminals[opener].name, pos.Line, pos.Column)
	}
}

// describe names a token for a message.
func (e *Engine) describe(t *token, expected []int) string {
	terminal := &e.terminals[t.kind]
	switch {
	case t.kind == e.terminatorKind && strings.ContainsAny(t.text, "\r\n"), terminal.lineEnd && terminal.literal != "":
		return "newline"
	case t.text == "" || terminal.lineEnd:
		return terminal.name
	case terminal.class != none && slices.Contains(expected, terminal.class):
		return "keyword " + quote(t.text)
	case terminal.literal == "" && t.kind != e.invalidKind && len(t.text) > 1 && strings.ContainsRune("\"'`", rune(t.text[0])):
		if text := shorten(t.text); !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
			return terminal.name + " " + text
		}
	}
	return quote(t.text)
}

func quote(text string) string { return strconv.Quote(shorten(text)) }

func shorten(text string) string {
	count := 0
	for i := range text {
		if count++; count > longText {
			return text[:i] + "…"
		}
	}
	return text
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
