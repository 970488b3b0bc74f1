package repair

import (
	"cmp"
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

const (
	maxAnchors     = 200
	anchorTokens   = 3  // that must parse from an anchor
	crossingTokens = 12 // likewise, if getting there leaves out a bracket
)

// An anchor is a point at which a rule in progress could go on.
type anchor struct {
	stack.Point
	crossing bool // getting there leaves out a bracket
	nesting  int  // how many more brackets are open there
}

// anchors lists the points that the parser would fall through, innermost
// first; but last those inside a bracket that was not opened.
func (r *Recovery) anchors(at stack.Point) (list []anchor) {
	entered, left, blocks := 0, 0, 0
	for p := r.Stack.Settled(at); len(list) < maxAnchors; p = r.Stack.Onward(p) {
		s := &r.States[p.State]
		// No dedent will come for a block that was not entered.
		if blocks == 0 || p == at {
			list = append(list, anchor{p, entered > 0 || left > 0, entered - left})
		}
		if s.Next == p.State && p.Depth == 0 {
			break
		}
		if s.Op != tables.Match {
			continue
		}
		switch kind := s.Listed.Only(); {
		case kind == none:
		case kind == r.IndentKind:
			blocks++
		case kind == r.DedentKind:
			blocks = max(blocks-1, 0)
		default:
			entered += r.Terminals[kind].Nesting
			if entered < 0 {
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
func (r *Recovery) resync(at stack.Point) bool {
	anchors, skippedValue := r.anchors(at), false
	for open := new(skipped); !r.exhausted(); r.drop() {
		kind := r.Feed.KindAt(0)
		terminal := &r.Terminals[kind]
		if r.Feed.Orphaned(kind) {
			open.blocks = max(open.blocks-1, 0)
			continue
		}
		if open.closes(kind) {
			continue
		}
		endsSomething := terminal.Nesting < 0 || terminal.LineEnd || kind == r.DedentKind
		if kind == eof || open.blocks == 0 && (len(open.closers) == 0 || endsSomething) {
			if found, ok := r.anchorFor(anchors, 0); ok {
				r.unbalance(found.nesting - len(open.closers))
				return r.resumeAt(at, found.Point, skippedValue)
			}
		}
		switch {
		case kind == eof:
			return r.resumeAt(at, stack.Nowhere, skippedValue)
		case kind == r.IndentKind:
			open.blocks++
		case terminal.Nesting < 0:
			r.unbalance(1)
		case terminal.Nesting > 0 && len(open.closers) < r.Feed.Scanner.Limits.MaxDepth:
			open.closers = append(open.closers, terminal.Closer)
		}
		skippedValue = skippedValue || r.valuable(r.Feed.Peek(0))
	}
	r.giveUp()
	return r.resumeAt(at, stack.Nowhere, skippedValue)
}

// resumeAt leads the parser from at to target, and reports whether they are the same.
func (r *Recovery) resumeAt(at, target stack.Point, skippedValue bool) bool {
	if skippedValue && !r.atBoundary(at) {
		r.Registers.Faults++
	}
	r.forgetExpected()
	if target == at {
		return true
	}
	r.block(target, false)
	return false
}

// anchorFor returns the first anchor from which the queue parses well enough from its ith token.
func (r *Recovery) anchorFor(anchors []anchor, i int) (anchor, bool) {
	kind := r.Feed.KindAt(i)
	for _, a := range anchors {
		r.Stack.Work++
		if first := r.States[a.State].First; !first.Has(kind) && !(first.Meets(r.Contextual) && first.Has(r.kindAt(a.Point, i))) {
			continue
		}
		// An error within the error distance would go unreported anyway.
		enough := min(anchorTokens, max(r.Feed.Distance, 0)+1)
		if a.crossing {
			enough = crossingTokens
		}
		if kind == r.DedentKind {
			enough = 1 // the block does end here
		}
		if r.progress(r.Trial.At(a.Point), i, i+enough) == i+enough {
			return a, true
		}
	}
	return anchor{}, false
}
