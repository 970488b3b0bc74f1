package coco

// A part that matches nothing stands at the next token. But if a part around it
// ends before that token, it stands at the end of the last one, to lie within.

// spans knows which parts have begun since the last token.
type spans struct {
	begunAfter int  // the offset of that token's end, plus 1
	outermost  uint // the least depth of those parts
}

// SpanStart is StartPos for a part whose span is wanted.
func (e *Engine) SpanStart(depth uint) Pos {
	start := e.StartPos()
	if after := e.Consumed() + 1; after != e.begunAfter || depth < e.outermost {
		e.begunAfter, e.outermost = after, depth
	}
	return start
}

// SpanEnd returns the span of a part from start to here, where a state comes next.
func (e *Engine) SpanEnd(start Pos, state int, depth uint) Span {
	span := e.Span(start)
	if span.End != start || e.Consumed() >= start.Offset || !e.endsOuterSpan(state, int(depth)) {
		return span
	}
	last := e.lastToken()
	return Span{e.endOf(&last), e.endOf(&last)}
}

// endsOuterSpan reports whether a part that has text may end between a state and the next token.
func (e *Engine) endsOuterSpan(state, depth int) bool {
	for kind := e.Kind; depth > 0 && !e.ahead[state].tokens.has(kind) && e.ahead[state].returns; {
		call := &e.states[e.frames[depth].From]
		state, depth = call.next, depth-1
		if depth < int(e.outermost) && (call.endsInnerSpan || call.endsSpan && !e.ahead[state].tokens.has(kind)) {
			return true
		}
	}
	return false
}
