package coco

import "github.com/cocotag/cocotag/runtime/internal/scan"

// This file holds what generated code calls if its tokens come from the user's lexer.

// values holds the value that a lexer fills in, and those of earlier tokens that the parser has yet to consume.
type values[V any] struct {
	Latest V
	held   []V
}

// Hold makes it a [scan.Values].
func (v *values[V]) Hold(forget int) {
	if forget > 0 {
		v.held = v.held[:copy(v.held, v.held[forget:])]
	}
	v.held = append(v.held, v.Latest)
}

// At returns the value at an index that Held gave.
func (v *values[V]) At(i int) *V {
	if i < len(v.held) {
		return &v.held[i]
	}
	return &v.Latest
}

// UseLexer takes the tokens from a lexer.
func (m *machine) UseLexer(lexer scan.Lexer, values scan.Values) {
	m.Src, m.Streaming = "", false
	m.feed.Scanner.UseLexer(lexer, values)
}

// Relex is ScanToken for a token that a decision has looked at, or that the runtime has.
func (m *machine) Relex() int {
	if m.Pos < 0 {
		return Pending
	}
	m.Start, m.End, m.Kind = m.Pos, m.Pos+1, m.feed.Scanner.KindAt(m.Pos)
	return m.Kind
}

// Held returns the index of the value of the token just consumed.
func (m *machine) Held() int {
	if m.Pos > 0 {
		return m.feed.Scanner.Held(m.Pos)
	}
	return m.feed.Scanner.Held(m.feed.Current().End.Offset)
}
