package repair

import (
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A lost or stray bracket often shows only far from where it happened, and a
// repair that ignores it causes an error at every item after it. This file
// holds the part of automatic recovery that looks for such a bracket.

const (
	bracketHorizon = 1000 // tokens that a theory about brackets is tried on
	bracketTrials  = 24   // of anchors, for one error
)

// bracketRepair returns a repair that leaves other brackets open than first
// does, and parses well beyond the token at reach.
func (r *Recovery) bracketRepair(at stack.Point, first repair, reach int) (best repair, ok bool) {
	if reach == 0 {
		return best, false // no repair parses at all
	}
	best.reach = reach + fewestTokens
	trials := 0
	for _, fix := range r.repairs(0) {
		if r.nesting(fix, 0) == r.nesting(first, 0) || trials == bracketTrials {
			continue
		}
		fix.reach = r.try(fix, r.Trial.At(at), 0, bracketHorizon)
		if fix.reach > 0 {
			trials++
		}
		if fix.reach > best.reach {
			best, ok = fix, true
		}
	}
	return best, ok
}

// bracketAnchor returns a point to resume at, and how many tokens to skip, from
// which the input parses well beyond the token at reach, where the next error
// would be. Either a bracket in progress is taken as closed there, or the
// skipped text ends in a closer that nothing opened.
func (r *Recovery) bracketAnchor(at stack.Point, reach int) (best anchor, skip int, ok bool) {
	anchors, repaired := r.anchors(at), reach > 0
	if !repaired {
		reach = r.reachOfSkipping(anchors)
	}
	if reach >= bracketHorizon {
		return best, 0, false
	}
	kind := r.Feed.KindAt(reach)
	soon, atBracket := reach < 2*crossingTokens, kind == eof || r.Terminals[kind].Nesting < 0
	trials, most := 0, reach+fewestTokens
	try := func(i int, crossing bool) {
		for _, a := range anchors {
			if trials < bracketTrials && a.nesting <= 0 && a.crossing == crossing && r.States[a.State].First.Has(r.kindAt(a.Point, i)) {
				trials++
				if got := r.progress(r.Trial.At(a.Point), i, bracketHorizon); got > most && got >= i+anchorTokens {
					best, skip, ok, most = a, i, true, got
				}
			}
		}
	}
	for i, open := 0, 0; i < bracketHorizon-horizon && most < bracketHorizon; i++ {
		kind := r.Feed.KindAt(i)
		if open == 0 && i < min(reach, crossingTokens) && repaired && (soon || atBracket) {
			try(i, true)
		}
		if kind == eof || r.Terminals[kind].LineEnd {
			break
		}
		open += r.Terminals[kind].Nesting
		if open >= 0 {
			continue
		}
		// The closer may be a mistake of its own, unless it is near, or errors come before it, or it is taken for another's.
		if i < reach || i > reach && soon || i <= fewestTokens {
			found, foundSkip, foundOK := best, skip, ok
			trials = 0
			try(i, false) // it must do better as a stray one than as that of the bracket in progress
			best, skip, ok, trials, most = found, foundSkip, foundOK, 0, most+fewestTokens
			try(i+1, false)
		}
		break
	}
	return best, skip, ok
}

// reachOfSkipping returns the index of the next error if the parser skips to the first token that it can go on with.
func (r *Recovery) reachOfSkipping(anchors []anchor) int {
	for i, open := 0, 0; i < horizon; i++ {
		kind := r.Feed.KindAt(i)
		if a, ok := r.anchorFor(anchors, i); ok && open <= 0 {
			reach := r.progress(r.Trial.At(a.Point), i, bracketHorizon)
			r.excuseStrayCloser(a.Point, i, reach)
			return reach
		}
		open += r.Terminals[kind].Nesting
		if kind == eof || r.Terminals[kind].LineEnd {
			break
		}
	}
	return 0
}

// excuseStrayCloser keeps the error at reach, in a trial from the ith token at
// p, from being reported if it is a closer that the text before it had to lose.
func (r *Recovery) excuseStrayCloser(p stack.Point, i, reach int) {
	if reach >= 2*crossingTokens || r.Terminals[r.Feed.KindAt(reach)].Nesting >= 0 {
		return
	}
	points := r.Trial.At(p)
	for ; i < reach; i++ {
		points = r.Trial.Take(points, r.Feed.KindAt(i))
	}
	if limit := reach + crossingTokens; r.progress(points, reach+1, limit) == limit {
		r.Feed.Peek(reach).Note().Reported = true
	}
}

// revealLineEnds deals with brackets that never close, and so would hide all further line ends from the off-side rule.
func (r *Recovery) revealLineEnds() {
	if r.IndentKind == none || r.Feed.KindAt(0) == eof || r.Terminals[r.Feed.KindAt(0)].LineEnd {
		return
	}
	first := 0
	if r.Feed.Peek(0).From.Brackets() == 0 {
		first = 1 // the token in error may be the bracket
	}
	lost := r.Feed.Peek(first).From.Brackets()
	for i := first; lost > 0 && i < bracketHorizon && r.Feed.KindAt(i) != eof; i++ {
		lost = min(lost, r.Feed.Peek(i+1).From.Brackets())
	}
	if lost == 0 {
		return
	}
	expected := r.Feed.Peek(0).Expected
	r.Feed.ForgetBrackets(first, lost)
	x := r.Feed.Peek(0).Note()
	x.Expected, x.Reported = expected, true
	r.unclosed += lost
	r.watch(new(*r.Feed.Peek(first)))
}

// closeBeforeLine deals with an error at the start of a line that would parse if the brackets
// in progress had been closed before the line end. It reports whether there is such a reading.
func (r *Recovery) closeBeforeLine(at stack.Point, err *scan.Fault) bool {
	lineEnd := slices.IndexFunc(r.Terminals, func(t tables.Terminal) bool { return t.LineEnd })
	if lineEnd == none || r.Feed.LastEnd().Column > 1 || r.Feed.KindAt(0) == eof {
		return false
	}
	for _, a := range r.anchors(at) {
		if a.nesting < 0 && r.States[a.State].First.Has(lineEnd) && r.progress(r.Trial.Take(r.Trial.At(a.Point), lineEnd), 0, horizon) == horizon {
			r.supplyToken(0, lineEnd)
			r.jump(at, a, 0, err)
			return true
		}
	}
	return false
}

// jump skips some tokens and resumes at target. It reports whether that is where the parser is.
func (r *Recovery) jump(at stack.Point, target anchor, skip int, err *scan.Fault) bool {
	if target.nesting < 0 {
		r.blameBracket(err, at)
	}
	skippedValue := false
	for range skip {
		skippedValue = skippedValue || r.valuable(r.Feed.Peek(0))
		r.drop()
	}
	return r.resumeAt(at, target.Point, skippedValue)
}

// suspectBracket notes that a bracket just before an error may be the real mistake.
func (r *Recovery) suspectBracket(at stack.Point) {
	opener, pos, known := r.Stack.OpenBracket(at, &r.Feed.Scanner.Window)
	last := r.Feed.LastEnd()
	if known && r.Terminals[opener].Nesting > 0 && r.Feed.Stalls == 1 && last.Line == pos.Line && last.Column == pos.Column+1 {
		r.unclosed++
	}
}

// unbalance notes that recovery has opened brackets, or closed them if nesting is negative.
func (r *Recovery) unbalance(nesting int) {
	r.unclosed, r.unopened = r.unclosed+max(nesting, 0), r.unopened+max(-nesting, 0)
}

// excused reports whether an error at t is only the late effect of an earlier
// one: a bracket that is left open at the end, or one that closes nothing.
func (r *Recovery) excused(at stack.Point, t *scan.Token) bool {
	opener, _, _ := r.Stack.OpenBracket(at, &r.Feed.Scanner.Window)
	switch {
	case t.Kind == eof && opener != none && r.unclosed > 0:
		return slices.Contains(t.Expected.Kinds, r.Terminals[opener].Closer)
	case r.Terminals[t.Kind].Nesting < 0 && (opener == none || r.Terminals[opener].Nesting == 0) && r.unopened > 0:
		r.unopened--
		return true
	}
	return false
}

// nesting returns how many more brackets are open after a repair of the ith token of the queue.
func (r *Recovery) nesting(fix repair, i int) (n int) {
	if fix.insert != none {
		n += r.Terminals[fix.insert].Nesting
	}
	if fix.remove {
		n -= r.Terminals[r.Feed.KindAt(i)].Nesting
	}
	return n
}
