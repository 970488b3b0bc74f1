package repair

import (
	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
)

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
	if r.HasSync || r.ErrorKind != none || r.exhausted() {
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
