package coco

import (
	"cmp"
	"slices"
)

const (
	maxAnchors     = 200
	anchorTokens   = 3  // that must parse from an anchor
	crossingTokens = 12 // likewise, if getting there leaves out a bracket
)

// An anchor is a point at which a rule in progress could go on.
type anchor struct {
	point
	crossing bool // getting there leaves out a bracket
	nesting  int  // how many more brackets are open there
}

// anchors lists the points that the parser would fall through, innermost
// first; but last those inside a bracket that was not opened.
func (e *Engine) anchors(at point) (list []anchor) {
	entered, left, blocks := 0, 0, 0
	for p := e.settled(at); len(list) < maxAnchors; p = e.onward(p) {
		s := &e.states[p.state]
		// No dedent will come for a block that was not entered.
		if blocks == 0 || p == at {
			list = append(list, anchor{p, entered > 0 || left > 0, entered - left})
		}
		if s.next == p.state && p.depth == 0 {
			break
		}
		if s.op != opMatch {
			continue
		}
		switch kind := s.listed.only(); {
		case kind == none:
		case kind == e.indentKind:
			blocks++
		case kind == e.dedentKind:
			blocks = max(blocks-1, 0)
		default:
			if entered += e.terminals[kind].nesting; entered < 0 {
				entered, left = 0, left+1
			}
		}
	}
	slices.SortStableFunc(list, func(a, b anchor) int { return cmp.Compare(max(a.nesting, 0), max(b.nesting, 0)) })
	return list
}

// skipped is what is open in the text that resync has passed over.
type skipped struct {
	closers []int
	blocks  int
}

// closes reports whether a token of this kind closes one of the brackets, and forgets that and those within it.
func (s *skipped) closes(kind int) bool {
	const innermost = 4 // lest many stray brackets take quadratic time
	for i := len(s.closers) - 1; i >= max(len(s.closers)-innermost, 0); i-- {
		if s.closers[i] == kind {
			s.closers = s.closers[:i]
			return true
		}
	}
	return false
}

// resync skips, minding brackets, to a token that a rule in progress can go on
// with. It reports whether that is at the point of the error; otherwise the
// parser is blocked until it gets there.
func (e *Engine) resync(at point) bool {
	anchors, skippedValue := e.anchors(at), false
	for open := new(skipped); !e.exhausted(); e.drop() {
		kind := e.upcoming(0).kind
		terminal := &e.terminals[kind]
		if e.orphaned(kind) {
			open.blocks = max(open.blocks-1, 0)
			continue
		}
		if open.closes(kind) {
			continue
		}
		endsSomething := terminal.nesting < 0 || terminal.lineEnd || kind == e.dedentKind
		if kind == eof || open.blocks == 0 && (len(open.closers) == 0 || endsSomething) {
			if found, ok := e.anchorFor(anchors, 0); ok {
				e.unbalance(found.nesting - len(open.closers))
				return e.resumeAt(at, found.point, skippedValue)
			}
		}
		switch {
		case kind == eof:
			return e.resumeAt(at, nowhere, skippedValue)
		case kind == e.indentKind:
			open.blocks++
		case terminal.nesting < 0:
			e.unbalance(1)
		case terminal.nesting > 0 && len(open.closers) < e.maxDepth:
			open.closers = append(open.closers, terminal.closer)
		}
		skippedValue = skippedValue || e.valuable(e.upcoming(0))
	}
	e.giveUp()
	return e.resumeAt(at, nowhere, skippedValue)
}

// resumeAt leads the parser from at to target, and reports whether they are the same.
func (e *Engine) resumeAt(at, target point, skippedValue bool) bool {
	if skippedValue && !e.atBoundary(at) {
		e.Faults++
	}
	if t := e.upcoming(0); t.extras != nil {
		t.expected = nil
	}
	if target == at {
		return true
	}
	e.block(target, false)
	return false
}

// anchorFor returns the first anchor from which the queue parses well enough from its ith token.
func (e *Engine) anchorFor(anchors []anchor, i int) (anchor, bool) {
	kind := e.upcoming(i).kind
	for _, a := range anchors {
		if e.work++; !e.states[a.state].first.has(kind) {
			continue
		}
		// An error within the error distance would go unreported anyway.
		enough := min(anchorTokens, max(e.errorDistance, 0)+1)
		if a.crossing {
			enough = crossingTokens
		}
		if kind == e.dedentKind {
			enough = 1 // the block does end here
		}
		e.calls = e.calls[:0]
		if e.progress([]point{a.point}, i, i+enough) == i+enough {
			return a, true
		}
	}
	return anchor{}, false
}
