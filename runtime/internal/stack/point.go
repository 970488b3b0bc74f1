package stack

import (
	"iter"
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A Point is a place that the parser is in, or that it gets to by returning.
type Point struct{ State, Depth int }

// Nowhere is a point that the parser never gets to.
var Nowhere = Point{tables.None, tables.None}

// Caller returns the point of the call that made the frame at a depth.
func (s *Stack) Caller(depth int) Point { return Point{s.Frames[depth].From, depth - 1} }

// Resumed returns the point after that call.
func (s *Stack) Resumed(depth int) Point {
	return Point{int(s.Ahead[s.Frames[depth].From].Next), depth - 1}
}

// Level returns the loosest operator that the rule at a depth may take.
func (s *Stack) Level(depth int) int { return s.States[s.Frames[depth].From].Level }

// Settled follows returns until p is at a state that does something.
func (s *Stack) Settled(p Point) Point {
	for s.States[p.State].Op == tables.Return {
		s.Work++
		p = s.Resumed(p.Depth)
	}
	return p
}

// Onward returns the point after the state of p, whether that matched or not.
func (s *Stack) Onward(p Point) Point { return s.Settled(Point{s.States[p.State].Next, p.Depth}) }

// Passable yields the state of p, and each after it that can be reached without
// a token. Where deep recursion repeats a state, it may yield that only once.
func (s *Stack) Passable(p Point) iter.Seq[*tables.State] {
	return func(yield func(*tables.State) bool) {
		returns := func(state int) bool {
			for st := &s.States[state]; st.Op != tables.Return; st = &s.States[st.Next] {
				if !yield(st) || !st.Skippable {
					return false
				}
			}
			return true
		}
		for ; returns(p.State); p = s.Resumed(p.Depth) {
			s.Work++
			if s.IsDeep(p.Depth) {
				for _, outer := range s.After(p.Depth) {
					if !returns(outer.State) {
						break
					}
				}
				return
			}
		}
	}
}

// NearFrames is how many frames are walked before what is remembered of deep ones is asked.
const NearFrames = 16

// Allows reports whether the rules can take a token of this kind at p, levels and nonassoc aside.
func (s *Stack) Allows(p Point, kind int) bool {
	word, bit := kind/64, uint64(1)<<(kind%64)
	for state, depth := p.State, p.Depth; ; depth-- {
		ahead := &s.Ahead[state]
		if ahead.Tokens[word]&bit != 0 {
			return true
		}
		if !ahead.Returns {
			s.Work += p.Depth - depth
			return false
		}
		if p.Depth-depth > NearFrames && s.IsDeep(depth) {
			return slices.ContainsFunc(s.After(depth), func(outer Point) bool { return s.Ahead[outer.State].Tokens.Has(kind) })
		}
		state = int(s.Ahead[s.Frames[depth].From].Next)
	}
}

// IsDeep reports whether After knows the frame at a depth.
func (s *Stack) IsDeep(depth int) bool { return uint(depth-watchedFrom) < uint(len(s.watched)) }

// After returns the points at which the parser may go on when the rule at a deep
// frame ends, innermost first. Of those with the same state and level it keeps the
// innermost, which can do all that the others can. So right recursion costs no walk.
func (s *Stack) After(depth int) []Point {
	known := depth
	for s.IsDeep(known) && s.watched[known-watchedFrom].after == nil && s.Ahead[s.Resumed(known).State].Returns {
		known--
	}
	var after []Point
	if s.IsDeep(known) && s.watched[known-watchedFrom].after != nil {
		after = s.watched[known-watchedFrom].after
	} else {
		for s.Ahead[s.Resumed(known).State].Returns {
			known--
		}
		known--
	}
	for d := known + 1; d <= depth; d++ {
		own := s.Resumed(d)
		list := append(make([]Point, 0, len(after)+1), own)
		for _, outer := range after {
			if outer.State != own.State || s.Level(outer.Depth) != s.Level(own.Depth) {
				list = append(list, outer)
			}
		}
		s.Work += len(list)
		after = list
		if s.IsDeep(d) {
			s.watched[d-watchedFrom].after = list
		}
	}
	return after
}

// An Outlook is what can come at a point.
type Outlook struct {
	*Stack
	Point
}

// Has is Allows.
func (o *Outlook) Has(kind int) bool { return o.Allows(o.Point, kind) }
