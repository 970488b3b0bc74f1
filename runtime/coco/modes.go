package coco

// An enteredMode is the way back from a mode, and the token that entered it.
type enteredMode struct {
	outer  int
	opener token
}

// switchMode enters or leaves a mode after t.
func (e *Engine) switchMode(t *token) {
	if n := len(e.modeStack); n > 0 && e.modes[e.Mode].to.has(t.kind) {
		e.Mode, e.modeStack = e.modeStack[n-1].outer, e.modeStack[:n-1]
		return
	}
	if t.kind == eof && e.modes[e.Mode].exclusive {
		t.extra().unclosed = e.unclosedMode() // an error only if the rules say so
	}
	for i := 1; i < len(e.modes); i++ {
		if e.modes[i].from.has(t.kind) {
			if len(e.modeStack) >= e.maxDepth {
				e.exceed(e.posOf(t, t.start), ErrTooDeep, e.maxDepth, "modes", "MaxDepth")
			}
			e.Mode, e.modeStack = i, append(e.modeStack, enteredMode{e.Mode, *t})
			return
		}
	}
}

func (e *Engine) unclosedMode() *Error {
	opener := &e.modeStack[len(e.modeStack)-1].opener
	found := quote(opener.text)
	message := "unclosed " + found
	if closer := e.modes[e.Mode].to.only(); closer == opener.kind && len(opener.text) == 1 {
		message = "unclosed string: no second " + opener.text + " follows"
	} else if closer != none {
		message += ": no " + e.terminals[closer].name + " follows"
	}
	return &Error{Pos: e.posOf(opener, opener.start), End: e.endOf(opener), Msg: message, Found: found}
}

// closeMode supplies the terminal that leaves a mode which has no token for a line end.
func (e *Engine) closeMode() token {
	e.fault = e.unclosedMode()
	t := e.cut(e.modes[e.Mode].to.least(), e.offset)
	t.tainted = true
	return t
}
