package coco

import (
	"cmp"
	"io"
	"slices"
	"unicode/utf8"
)

// Pending is an [Engine]'s Kind while the next token is not scanned yet.
const Pending = -1

// blocked is an Engine's Kind while recovery leads the parser to the point
// where it resumes: it matches nothing, so every rule falls through to its end.
const blocked = -2

// An Engine is the state of one parse. It is for generated code only.
//
// Generated code scans and parses straight from Src for as long as it can,
// and calls the engine for everything rare. The engine then takes over the
// supply of tokens by making Pos and End negative, which fails every test
// against Src, and hands it back once its queue is empty.
//
// A state is a point in the tables, and a depth an index in Frames. Together
// with the frames below, they tell the engine exactly where the parser is.
type Engine struct {
	Convert

	Src        string // what generated code may scan
	Pos        int    // the end of the last token consumed
	Kind       int    // of the next token
	Start, End int    // of the next token or, while Kind is Pending, of the last
	Frames     []Frame

	// Faults grows when a part breaks: a method runs only if it did not change
	// during its alternative. Consuming a token adds Taint to it.
	Faults, Taint int

	LastKind, LastStart int  // of the last token, if the grammar needs them
	Mode                int  // of the scanner
	Final               bool // the input ends where Src does
	Streaming           bool
	OnPragma            func(kind int)

	*tables
	settings
	scanner interface{ ScanToken() int }
	parser  *Parser
	window
	supply
	recovery
	spans
	frames        []Frame
	unwatched     int // how many of them generated code may fill by itself
	initialFrames [12]Frame
}

// A Frame describes a rule in progress. It is for generated code only.
type Frame struct {
	From int    // the state that called it
	Open [2]int // the value of Pos after each bracket that it has opened

	stack int // bytes of the Go stack that the watched frames up to this one take
}

// Begin starts a parse of r or, if that is nil, of src.
func (e *Engine) Begin(tables string, scanner interface{ ScanToken() int }, name, src string, r io.Reader, opts []Option) {
	e.scanner = scanner
	if e.tables == nil {
		e.tables = loadTables(tables)
	}
	e.settings = defaultSettings()
	for _, opt := range opts {
		opt(&e.settings)
	}
	e.frames = e.initialFrames[:min(len(e.initialFrames), e.maxDepth+1)]
	e.unwatched = len(e.frames)
	e.Frames, e.Kind, e.Streaming = e.frames, Pending, r != nil
	e.parsed, e.validated = e.errorDistance, none
	e.open(name, src, r)
	e.checkContext()
	e.expose(0)
	if e.indentKind != none || len(e.modes) > 1 {
		e.manageAlways()
	}
}

// Finish ends a parse and stores its errors in err. It must be deferred.
func (e *Engine) Finish(err *error) {
	if e.aborted {
		if other := recover(); other != nil && other != any(e) {
			panic(other)
		}
	}
	if !e.aborted && e.ctx != nil && e.ctx.Err() != nil {
		last := e.lastToken()
		e.recordLast(e.endOf(&last), e.ctx.Err())
	}
	if len(e.errors) == 0 {
		return
	}
	e.deliver()
	slices.SortStableFunc(e.errors, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	if e.gaveUp != nil {
		e.errors = append(slices.DeleteFunc(e.errors, func(err *Error) bool { return err == e.gaveUp }), e.gaveUp)
	}
	*err = e.errors
}

// Parser returns the view of the parse that methods get.
func (e *Engine) Parser() *Parser {
	if e.parser == nil {
		e.parser = &Parser{e}
	}
	return e.parser
}

// Next returns the kind of the next token, whatever it takes to get that.
func (e *Engine) Next() int {
	if e.Kind == Pending {
		e.fetch()
	}
	return e.Kind
}

// Text returns the text of the token just consumed.
func (e *Engine) Text() string {
	if e.End < 0 {
		return e.current.value()
	}
	return e.text[e.Start:e.End]
}

// Token returns the next token or, while Kind is Pending, the one just consumed.
func (e *Engine) Token() Token {
	if e.End < 0 {
		return Token{Kind(e.current.kind), e.current.value(), e.posOf(&e.current, e.current.start)}
	}
	kind := e.Kind
	if kind == Pending {
		kind = e.LastKind
	}
	return Token{Kind(kind), e.text[e.Start:e.End], e.posAt(e.Start)}
}

// Lexeme returns the token just consumed.
func (e *Engine) Lexeme() Lexeme {
	if e.End < 0 {
		return Lexeme{Kind(e.current.kind), e.current.value(), e.current.start.offset}
	}
	return Lexeme{Kind(e.LastKind), e.text[e.Start:e.End], e.base + e.Start}
}

// LexemeOf returns tok as a Lexeme.
func (e *Engine) LexemeOf(tok Token) Lexeme { return Lexeme{tok.Kind, tok.Text, tok.Pos.Offset} }

// StartMark is StartPos for a position that only Fail will see. It leaves the
// line and column for later where the text stays in the window.
func (e *Engine) StartMark() Pos {
	if e.Kind != Pending && e.End >= 0 && !e.Streaming {
		return Pos{Offset: e.base + e.Start}
	}
	return e.StartPos()
}

// SpanOf returns the span of a token.
func (e *Engine) SpanOf(tok Token) Span { return Span{tok.Pos, advance(tok.Pos, tok.Text)} }

// StartPos returns the position of the next token.
func (e *Engine) StartPos() Pos {
	e.Next()
	switch {
	case e.End >= 0:
		return e.posAt(e.Start)
	case e.Kind == blocked:
		return e.export(e.upcoming(0)).Pos
	}
	return e.posOf(&e.current, e.current.start)
}

// Span returns the span from start to the end of the last token.
func (e *Engine) Span(start Pos) Span {
	var end Pos
	if e.Pos >= 0 {
		end = e.posAt(e.Pos)
	} else {
		last := e.lastToken()
		end = e.endOf(&last)
	}
	if end.Line < start.Line || end.Line == start.Line && end.Column < start.Column {
		end = start
	}
	return Span{start, end}
}

// Consumed returns the offset of the end of the last token.
func (e *Engine) Consumed() int {
	if e.Pos > 0 {
		return e.base + e.Pos
	}
	return e.lastToken().end.offset
}

// Comments returns the comments before the next token.
func (e *Engine) Comments() Comments {
	e.Next()
	if e.Pos >= 0 || e.Kind == blocked || e.current.extras == nil {
		return nil
	}
	return slices.Clip(e.current.comments)
}

// ClassAt returns the scanner's class of the character at Src[i], and its end.
// The class is -1 if the character is invalid or not all there.
func (e *Engine) ClassAt(i uint) (class int, end uint) {
	r, size := utf8.DecodeRuneInString(e.Src[i:])
	if r == utf8.RuneError && size <= 1 {
		return -1, i
	}
	return e.classOf(r), i + uint(size)
}
