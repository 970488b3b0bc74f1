package repair

import (
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
)

// Foresee notes what all the readings of the decision at a point expect in place
// of the ith token from here. The parser will meet that token in just one of them.
//
// It returns the way to take. That is the given one, unless weighing is asked for and another has a better repair.
func (r *Recovery) Foresee(at stack.Point, i, way int, weigh bool) int {
	r.Feed.Suspend()
	x := r.Feed.Peek(i).Note()
	weigh = weigh && !x.Reported && x.Fault == nil && !r.HasSync && r.ErrorKind == none && !r.Yacc && !r.exhausted()
	if x.Expected != nil && !weigh {
		return way
	}
	r.Trial.Rewind(predict.Mark{})
	ways := r.Trial.Ways(at, r.Feed, i)
	if x.Expected == nil {
		var all predict.Readings
		for _, readings := range slices.Backward(ways) {
			all = append(all, readings...)
		}
		x.Expected = r.Expectation(all)
	}
	contested := slices.ContainsFunc(slices.Delete(slices.Clone(ways), way, way+1), func(other predict.Readings) bool { return len(other) > 0 })
	if contested {
		r.guess.from, r.guess.to = r.Feed.Peek(0).Start.Offset, r.Feed.Peek(i).Start.Offset
	}
	if !weigh || !contested {
		return way
	}
	best, _ := r.bestRepair(ways[way], i)
	for other, readings := range ways {
		if len(readings) == 0 {
			continue
		}
		if fix, _ := r.bestRepair(readings, i); fix.reach > best.reach || fix.reach == best.reach && fix.cost < best.cost {
			best, way = fix, other
		}
	}
	return way
}

// MendAhead deals with the ith token from here fitting none of the readings that
// a decision has got to. It reports whether it changed the tokens. If not, the
// parser will meet the error again in the branch that it takes.
func (r *Recovery) MendAhead(at stack.Point, failed predict.Readings, i int) bool {
	r.Feed.Suspend()
	if r.Split(failed, i) {
		return true
	}
	x := r.Feed.Peek(i).Note()
	if x.Expected != nil || x.Reported || x.Fault != nil {
		return false
	}
	x.Expected = r.Expectation(failed)
	if r.HasSync || r.ErrorKind != none || r.Yacc || r.exhausted() {
		return false
	}
	fix, ok := r.bestRepair(failed, i)
	if !ok {
		return false
	}
	if r.Feed.Parsed+i >= r.Feed.Distance {
		r.Record(r.SyntaxError(at, i))
	}
	r.Feed.Parsed = -i
	r.apply(fix, i)
	r.Feed.Rescan(i)
	r.Deliver()
	return true
}

// Split cuts the ith token of the queue in two if it is a soft operator whose first part fits one of the readings.
func (r *Recovery) Split(from predict.Readings, i int) bool {
	t := *r.Feed.Peek(i)
	for _, parts := range r.Terminals[t.Kind].Splits {
		size := len(r.Terminals[parts[0]].Literal)
		if size >= len(t.Text) || !r.Trial.Fits(from, parts[0]) {
			continue
		}
		middle := input.Advance(r.Feed.Scanner.StartOf(&t), t.Text[:size]).Place()
		first := r.Feed.Peek(i)
		first.Kind, first.Text, first.End = parts[0], t.Text[:size], middle
		r.Feed.Insert(i+1, scan.Token{Kind: parts[1], Text: t.Text[size:], Start: middle, End: t.End})
		return true
	}
	return false
}
