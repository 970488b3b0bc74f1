package coco

import "slices"

// Predict makes a decision that takes several tokens, in the context of the
// rules in progress. It returns the number of terminals plus the index of the
// branch, leaving being the last; or Kind, if the next token fits no branch.
//
// The branch likely is chosen if the next n tokens fit it. If it is -1, or they
// do not, the branch that gets furthest is.
func (e *Engine) Predict(state int, depth uint, likely, n int) int {
	at := point{state: state, depth: int(depth)}
	if likely >= 0 && e.fits(at, likely, n) {
		return len(e.terminals) + likely
	}
	for e.Kind >= 0 {
		best, reach, points := e.furthest(at)
		if reach == 0 {
			break
		}
		if points == nil || !e.mendAhead(at, points, reach) {
			return len(e.terminals) + best
		}
	}
	return e.Kind
}

// guessTokens is how far Guess looks ahead.
const guessTokens = 200

// Guess stands in for the resolver of a branch where that cannot be evaluated.
// It reports whether no other branch takes more of the tokens ahead, among the
// later ones with a resolver and all those without.
func (e *Engine) Guess(state int, depth uint, branch int) bool {
	at, branches := point{state: state, depth: int(depth)}, e.states[state].branches
	e.calls = e.calls[:0]
	own := slices.Clone(e.enterBranch(at, branch))
	var others []point
	for i := range len(branches) + 1 {
		if i > branch || i < branch && !branches[i].resolver {
			others = append(others, e.enterBranch(at, i)...)
		}
	}
	for n := 2; n <= guessTokens && len(own) > 0 && len(others) > 0; n++ {
		kind := e.Ahead(n)
		own, others = slices.Clone(e.consumeAll(own, kind)), slices.Clone(e.consumeAll(others, kind))
	}
	return len(own) > 0 || len(others) == 0
}

// enterBranch returns the points after taking the next token in the ith branch at p.
func (e *Engine) enterBranch(p point, i int) []point {
	s := &e.states[p.state]
	out := e.points[0][:0]
	if i < len(s.branches) {
		out = e.consumeBranch(out, p, &s.branches[i], e.Kind)
	}
	if i == len(s.branches) && s.optional || i < len(s.branches) && s.branches[i].skippable && !s.loop {
		out = e.consume(out, point{s.next, p.depth, p.calls}, e.Kind)
	}
	e.points[0] = out
	return out
}

func (e *Engine) fits(at point, branch, n int) bool {
	e.calls = e.calls[:0]
	points := e.enterBranch(at, branch)
	for i := 2; i <= n && len(points) > 0; i++ {
		points = e.consumeAll(points, e.Ahead(i))
	}
	return len(points) > 0
}

// furthest returns the first of the branches that take the most tokens, and
// how many. If several branches all fail at the token after those, it also
// returns the points at which they do.
func (e *Engine) furthest(at point) (best, reach int, failed []point) {
	e.calls = e.calls[:0]
	branches := e.states[at.state].branches
	alive := make([][]point, len(branches)+1)
	for i := range alive {
		if i == len(branches) || !branches[i].resolver {
			alive[i] = slices.Clone(e.enterBranch(at, i))
		}
	}
	for {
		var all []point
		count := 0
		for i := len(alive) - 1; i >= 0; i-- {
			if len(alive[i]) > 0 {
				best, count, all = i, count+1, append(all, alive[i]...)
			}
		}
		if count == 0 {
			return best, reach, failed
		}
		if reach++; count == 1 || reach >= e.lookahead {
			return best, reach, nil
		}
		kind := e.Ahead(reach + 1)
		for i := range alive {
			alive[i] = slices.Clone(e.consumeAll(alive[i], kind))
		}
		failed = all
	}
}

// mendAhead deals with the ith token from here fitting none of the points that
// the branches have reached. It reports whether it changed the tokens. If not,
// the parser will meet the error again in the branch that it takes.
func (e *Engine) mendAhead(at point, points []point, i int) bool {
	e.suspend()
	defer e.proceed()
	if e.splitOperator(points, i) {
		return true
	}
	t := e.upcoming(i)
	if x := t.extra(); x.expected != nil || x.reported || x.fault != nil {
		return false
	}
	t.expected = e.expectationAt(points...)
	if e.hasSync || e.errorKind != none || e.exhausted() {
		return false
	}
	fix, ok := e.bestRepair(points, i)
	if !ok {
		return false
	}
	if e.parsed+i >= e.errorDistance {
		e.recordSyntax(e.syntaxError(at, i))
	}
	e.parsed = -i
	e.apply(fix, i)
	e.deliver()
	return true
}

// splitOperator cuts the ith token of the queue in two if it is a soft
// operator whose first part fits one of the points.
func (e *Engine) splitOperator(points []point, i int) bool {
	t := *e.upcoming(i)
	for _, parts := range e.terminals[t.kind].splits {
		size := len(e.terminals[parts[0]].literal)
		if size >= len(t.text) || len(e.consumeAll(points, parts[0])) == 0 {
			continue
		}
		middle := placeOf(advance(e.posOf(&t, t.start), t.text[:size]))
		first := e.upcoming(i)
		first.kind, first.text, first.end = parts[0], t.text[:size], middle
		e.insert(i+1, token{kind: parts[1], text: t.text[size:], start: middle, end: t.end})
		return true
	}
	return false
}
