package coco

// A part that matches nothing stands at the next token. But if a part around it
// ends before that token, it stands at the end of the last one, to lie within.

// spans knows which parts have begun since the last token.
type spans struct {
	begunAfter int  // the offset of that token's end, plus 1
	outermost  uint // the least depth of those parts
}

// SpanOf returns the span of a token.
func (m *machine) SpanOf(tok Token) Span { return Span{tok.Pos, advance(tok.Pos, tok.Text)} }

// Span returns the span from start to the end of the last token.
func (m *machine) Span(start Pos) Span {
	end := Pos(m.feed.LastEnd())
	if end.Line < start.Line || end.Line == start.Line && end.Column < start.Column {
		end = start
	}
	return Span{start, end}
}

// SpanStart is StartPos for a part whose span is wanted.
func (m *machine) SpanStart(depth uint) (start Pos) {
	m.Next()
	if after := m.Consumed() + 1; after != m.spans.begunAfter || depth < m.spans.outermost {
		m.spans = spans{after, depth}
	}
	m.setStart(&start)
	return start
}

// SpanEnd returns the span of a part from start to a state.
func (m *machine) SpanEnd(start Pos, state int, depth uint) (span Span) {
	if m.Pos >= 0 && m.feed.Scanner.Window.Base+m.Pos > start.Offset {
		s := &span.Start
		s.Filename, s.Offset, s.Line, s.Column = start.Filename, start.Offset, start.Line, start.Column
		m.setPos(&span.End, m.Pos)
		return span
	}
	span = m.Span(start)
	if span.End.Offset != start.Offset || m.Consumed() >= start.Offset || !m.endsOuterSpan(state, int(depth)) {
		return span
	}
	end := Pos(m.feed.LastEnd())
	return Span{end, end}
}

// endsOuterSpan reports whether a part that has text may end between a state and the next token.
func (m *machine) endsOuterSpan(state, depth int) bool {
	ahead := m.tables.Ahead
	for depth > 0 && !ahead[state].Tokens.Has(m.Kind) && ahead[state].Returns {
		call := &m.tables.States[m.stack.Frames[depth].From]
		state, depth = call.Next, depth-1
		if depth < int(m.spans.outermost) && (call.EndsInnerSpan || call.EndsSpan && !ahead[state].Tokens.Has(m.Kind)) {
			return true
		}
	}
	return false
}
