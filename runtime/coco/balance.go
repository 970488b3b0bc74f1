package coco

import "slices"

// A lost or stray bracket often shows only far from where it happened, and a
// repair that ignores it causes an error at every item after it. This file
// holds the part of automatic recovery that looks for such a bracket.

const (
	bracketHorizon = 1000 // tokens that a theory about brackets is tried on
	bracketTrials  = 24   // of anchors, for one error
)

// bracketRepair returns a repair that leaves other brackets open than first
// does, and parses well beyond the token at reach.
func (e *Engine) bracketRepair(at point, first repair, reach int) (best repair, ok bool) {
	if reach == 0 {
		return best, false // no repair parses at all
	}
	best.reach = reach + fewestTokens
	trials := 0
	for _, fix := range e.repairs(0) {
		if e.nesting(fix, 0) == e.nesting(first, 0) || trials == bracketTrials {
			continue
		}
		if fix.reach = e.try(fix, []point{at}, 0, bracketHorizon); fix.reach > 0 {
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
func (e *Engine) bracketAnchor(at point, reach int) (best anchor, skip int, ok bool) {
	anchors, repaired := e.anchors(at), reach > 0
	if !repaired {
		reach = e.reachOfSkipping(anchors)
	}
	if reach >= bracketHorizon {
		return best, 0, false
	}
	kind := e.upcoming(reach).kind
	soon, atBracket := reach < 2*crossingTokens, kind == eof || e.terminals[kind].nesting < 0
	trials, most := 0, reach+fewestTokens
	try := func(i int, crossing bool) {
		for _, a := range anchors {
			if trials < bracketTrials && a.nesting <= 0 && a.crossing == crossing && e.states[a.state].first.has(e.upcoming(i).kind) {
				trials++
				e.calls = e.calls[:0]
				if got := e.progress([]point{a.point}, i, bracketHorizon); got > most && got >= i+anchorTokens {
					best, skip, ok, most = a, i, true, got
				}
			}
		}
	}
	for i, open := 0, 0; i < bracketHorizon-horizon && most < bracketHorizon; i++ {
		kind := e.upcoming(i).kind
		if open == 0 && i < min(reach, crossingTokens) && repaired && (soon || atBracket) {
			try(i, true)
		}
		if kind == eof || e.terminals[kind].lineEnd {
			break
		}
		if open += e.terminals[kind].nesting; open >= 0 {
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
func (e *Engine) reachOfSkipping(anchors []anchor) int {
	for i, open := 0, 0; i < horizon; i++ {
		kind := e.upcoming(i).kind
		if a, ok := e.anchorFor(anchors, i); ok && open <= 0 {
			e.calls = e.calls[:0]
			reach := e.progress([]point{a.point}, i, bracketHorizon)
			e.excuseStrayCloser(a.point, i, reach)
			return reach
		}
		if open += e.terminals[kind].nesting; kind == eof || e.terminals[kind].lineEnd {
			break
		}
	}
	return 0
}

// excuseStrayCloser keeps the error at reach, in a trial from the ith token at
// p, from being reported if it is a closer that the text before it had to lose.
func (e *Engine) excuseStrayCloser(p point, i, reach int) {
	if reach >= 2*crossingTokens || e.terminals[e.upcoming(reach).kind].nesting >= 0 {
		return
	}
	points := []point{p}
	for ; i < reach; i++ {
		points = e.consumeAll(points, e.upcoming(i).kind)
	}
	if limit := reach + crossingTokens; e.progress(points, reach+1, limit) == limit {
		e.upcoming(reach).extra().reported = true
	}
}

// jump skips some tokens and resumes at target. It reports whether that is where the parser is.
func (e *Engine) jump(at point, target anchor, skip int, err *Error) bool {
	if target.nesting < 0 && e.held == err {
		e.noteOpenBracket(err, at, none)
	}
	skippedValue := false
	for range skip {
		skippedValue = skippedValue || e.valuable(e.upcoming(0))
		e.drop()
	}
	return e.resumeAt(at, target.point, skippedValue)
}

// suspectBracket notes that a bracket just before an error may be the real mistake.
func (e *Engine) suspectBracket(at point) {
	if _, pos, known := e.openBracket(at); known && e.stalls == 1 && e.last.end.line == pos.Line && e.last.end.column == pos.Column+1 {
		e.unclosed++
	}
}

// unbalance notes that recovery has opened brackets, or closed them if nesting is negative.
func (e *Engine) unbalance(nesting int) {
	e.unclosed, e.unopened = e.unclosed+max(nesting, 0), e.unopened+max(-nesting, 0)
}

// excused reports whether an error at t is only the late effect of an earlier
// one: a bracket that is left open at the end, or one that closes nothing.
func (e *Engine) excused(at point, t *token) bool {
	opener, _, _ := e.openBracket(at)
	switch {
	case t.kind == eof && opener != none && e.unclosed > 0:
		return slices.Contains(t.expected.kinds, e.terminals[opener].closer)
	case e.terminals[t.kind].nesting < 0 && opener == none && e.unopened > 0:
		e.unopened--
		return true
	}
	return false
}

// nesting returns how many more brackets are open after a repair of the ith token of the queue.
func (e *Engine) nesting(fix repair, i int) (n int) {
	if fix.insert != none {
		n += e.terminals[fix.insert].nesting
	}
	if fix.remove {
		n -= e.terminals[e.upcoming(i).kind].nesting
	}
	return n
}
