package coco

import (
	"cmp"
	"slices"
	"strings"
)

const (
	horizon      = 40 // tokens that a repair is tried on
	fewestTokens = 3  // that must parse after it
	mostStalls   = 3  // errors at one token, before it is dropped
)

// A repair edits the input at one token.
type repair struct {
	insert int // a kind, or none
	remove bool
	cost   int // lower is likelier
	reach  int // the index of the first token that does not parse after it
}

// mend recovers from an error in a grammar without marks. It reports whether
// the parser can go on where it is; otherwise it is blocked.
func (e *Engine) mend(at point, err *Error) bool {
	// Only a resolver can make the parser refuse what the tables allow.
	if e.stalls > mostStalls {
		if e.upcoming(0).kind == eof {
			e.block(nowhere, false)
		}
		e.drop()
		return true
	}
	e.suspectBracket(at)
	if e.stalls == mostStalls {
		return e.resync(at)
	}
	fix, ok := e.bestRepair([]point{at}, 0)
	reach := 0
	if ok {
		reach = e.try(fix, []point{at}, 0, bracketHorizon)
	}
	if reach < bracketHorizon {
		// The error that comes next may show that this one was about a bracket.
		if other, better := e.bracketRepair(at, fix, reach); better {
			fix = other
		} else if target, skip, better := e.bracketAnchor(at, reach); better {
			return e.jump(at, target, skip, err)
		} else if !ok || fix.insert != none && e.terminals[fix.insert].nesting > 0 && e.upcoming(reach).kind == eof {
			return e.resync(at)
		}
	}
	if fix.insert != none && e.terminals[fix.insert].nesting < 0 && e.held == err {
		e.noteOpenBracket(err, at, none)
	}
	if fix.remove && fix.insert == none && e.valuable(e.upcoming(0)) && !e.atBoundary(at) {
		e.Faults++
	}
	e.apply(fix, 0)
	return true
}

// bestRepair returns the likeliest of the repairs at the ith token of the queue
// after which the most tokens parse.
func (e *Engine) bestRepair(points []point, i int) (best repair, ok bool) {
	for _, fix := range e.repairs(i) {
		if fix.reach = e.try(fix, points, i, i+horizon); fix.reach > best.reach {
			if best, ok = fix, true; fix.reach == i+horizon {
				break
			}
		}
	}
	return best, ok
}

// try returns the index of the first token that does not parse after a repair
// of the ith, up to limit; or 0 if too few do.
func (e *Engine) try(fix repair, from []point, i, limit int) int {
	calls, enough := len(e.calls), i+fewestTokens
	if fix.remove && (fix.insert != none || e.valuable(e.upcoming(i))) {
		enough++
	}
	if fix.remove {
		i++
	}
	if fix.insert != none {
		from = e.consumeAll(from, fix.insert)
	}
	reach := e.progress(from, i, limit)
	if e.calls = e.calls[:calls]; reach < enough {
		return 0
	}
	return reach
}

// repairs lists the edits to try at the ith token of the queue, likeliest first.
func (e *Engine) repairs(i int) (list []repair) {
	t := e.upcoming(i)
	// What lies beyond a line end may not have been typed yet.
	removable := t.kind != eof && !e.terminals[t.kind].lineEnd && t.kind != e.dedentKind && (t.kind != e.indentKind || i == 0)
	removal := 3
	if e.valuable(t) {
		removal = 5
	}
	if removable {
		list = append(list, repair{insert: none, remove: true, cost: removal})
	}
	meant := e.misspelt(t, t.expected.kinds)
	for _, kind := range t.expected.kinds {
		if kind == eof || kind == e.indentKind || kind == e.dedentKind {
			continue
		}
		insertion := 2
		if e.terminals[kind].valuable {
			insertion = 6
		} else if e.terminals[kind].nesting > 0 {
			insertion = 4
		}
		list = append(list, repair{insert: kind, cost: insertion})
		if kind == meant {
			list = append(list, repair{insert: kind, remove: true})
		} else if removable && e.terminals[kind].nesting*e.terminals[t.kind].nesting >= 0 {
			// Turning a bracket round would pass off two stray ones as a pair.
			list = append(list, repair{insert: kind, remove: true, cost: insertion + removal - 1})
		}
	}
	slices.SortStableFunc(list, func(a, b repair) int { return cmp.Compare(a.cost, b.cost) })
	return list
}

func (e *Engine) apply(fix repair, i int) {
	e.unbalance(e.nesting(fix, i))
	if fix.insert != none {
		e.supplyToken(i, fix.insert)
		i++
	}
	if fix.remove {
		e.cutOut(i)
		e.stalls = 0
	} else {
		e.upcoming(i).expected = nil
	}
}

// supplyToken makes up a token before the ith of the queue.
func (e *Engine) supplyToken(i, kind int) {
	start, terminal := e.upcoming(i).start, &e.terminals[kind]
	e.insert(i, token{kind: kind, text: terminal.literal, start: start, end: start, virtual: true, tainted: terminal.valuable})
}

// valuable reports whether t is more than punctuation.
func (e *Engine) valuable(t *token) bool {
	if t.kind == e.invalidKind {
		return t.extras != nil && t.fault != nil || strings.ContainsFunc(t.text, isWordRune)
	}
	terminal := &e.terminals[t.kind]
	return terminal.valuable && (terminal.literal == "" || strings.ContainsFunc(terminal.literal, isWordRune))
}

// atBoundary reports whether text dropped at a point belongs to no part: it
// stands between the elements of a list, or before or after everything.
func (e *Engine) atBoundary(at point) bool {
	for _, s := range e.passable(at) {
		if s.boundary {
			return true
		}
	}
	return e.last.end.offset == 0
}
