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

// resync skips, minding brackets, to a token that a rule in progress can go on
// with. It reports whether that is at the point of the error; otherwise the
// parser is blocked until it gets there.
func (e *Engine) resync(at point) bool {
	anchors := e.anchors(at)
	var closers []int // of the brackets opened in the skipped text
	blocks := 0       // likewise
	target, skippedValue := point{state: none, depth: none}, false
	for ; !e.exhausted(); e.drop() {
		kind := e.upcoming(0).kind
		terminal := &e.terminals[kind]
		if e.orphaned(kind) {
			blocks = max(blocks-1, 0)
			continue
		}
		if terminal.nesting < 0 && len(closers) > 0 {
			// Only the innermost few, lest many stray brackets take quadratic time.
			inner := max(len(closers)-4, 0)
			if i := slices.Index(closers[inner:], kind); closers[len(closers)-1] == kind {
				closers = closers[:len(closers)-1]
				continue
			} else if i >= 0 {
				closers = closers[:inner+i]
				continue
			}
		}
		if blocks == 0 && (len(closers) == 0 || terminal.nesting < 0 || terminal.lineEnd || kind == e.dedentKind) || kind == eof {
			if found, ok := e.anchorFor(anchors, 0); ok {
				target = found.point
				e.unbalance(found.nesting - len(closers))
				break
			}
		}
		if kind == eof {
			break
		}
		if terminal.nesting < 0 {
			e.unbalance(1)
		}
		if kind == e.indentKind {
			blocks++
		}
		if terminal.nesting > 0 && len(closers) < e.maxDepth {
			closers = append(closers, terminal.closer)
		}
		skippedValue = skippedValue || e.valuable(e.upcoming(0))
	}
	return e.resumeAt(at, target, skippedValue)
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
