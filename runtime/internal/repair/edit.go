package repair

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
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
func (r *Recovery) mend(at stack.Point, err *scan.Fault) bool {
	// Only a resolver can make the parser refuse what the tables allow.
	if r.Feed.Stalls > mostStalls {
		if r.Feed.KindAt(0) == eof {
			r.block(stack.Nowhere, false)
		}
		r.drop()
		return true
	}
	r.suspectBracket(at)
	r.revealLineEnds()
	if r.Feed.Stalls == mostStalls {
		return r.resync(at)
	}
	if r.closeBeforeLine(at, err) {
		return false
	}
	fix, ok := r.bestRepair(r.Trial.At(at), 0)
	reach := 0
	if ok {
		reach = r.try(fix, r.Trial.At(at), 0, bracketHorizon)
	}
	if reach < bracketHorizon {
		// The error that comes next may show that this one was about a bracket.
		if other, better := r.bracketRepair(at, fix, reach); better {
			fix = other
		} else if target, skip, better := r.bracketAnchor(at, reach); better {
			return r.jump(at, target, skip, err)
		} else if !ok || fix.insert != none && r.Terminals[fix.insert].Nesting > 0 && r.Feed.KindAt(reach) == eof {
			return r.resync(at)
		}
	}
	if fix.insert != none && r.Terminals[fix.insert].Closes {
		r.blameBracket(err, at)
	}
	if fix.remove && fix.insert == none && r.valuable(r.Feed.Peek(0)) && !r.atBoundary(at) {
		r.Registers.Faults++
	}
	if t := r.Feed.Peek(0); fix.insert == none && t.End.Offset == r.witness.from {
		r.witness.stray = t.Kind
	}
	r.apply(fix, 0)
	return true
}

// bestRepair returns the likeliest of the repairs at the ith token of the queue
// after which the most tokens parse.
func (r *Recovery) bestRepair(points predict.Readings, i int) (best repair, ok bool) {
	for _, fix := range r.repairs(i) {
		fix.reach = r.try(fix, points, i, i+horizon)
		if fix.reach > best.reach {
			best, ok = fix, true
		}
		if fix.reach == i+horizon {
			break
		}
	}
	return best, ok
}

// try returns the index of the first token that does not parse after a repair
// of the ith, up to limit; or 0 if too few do.
func (r *Recovery) try(fix repair, from predict.Readings, i, limit int) int {
	defer r.Trial.Rewind(r.Trial.Mark())
	enough := i + fewestTokens
	if fix.remove && (fix.insert != none || r.valuable(r.Feed.Peek(i))) {
		enough++
	}
	if fix.remove {
		i++
	}
	if fix.insert != none {
		from = r.Trial.Take(from, fix.insert)
	}
	reach := r.progress(from, i, limit)
	if reach < enough || fix.insert != none && r.Terminals[fix.insert].Nesting > 0 && !r.closesInLine(i, reach) {
		return 0
	}
	return reach
}

// closesInLine reports false if a line ends, from the ith token on, before a bracket that was opened
// there does. A trial stops at a line end, and so proves nothing about such a bracket.
func (r *Recovery) closesInLine(i, limit int) bool {
	for open := 1; open > 0 && i < limit && r.Feed.KindAt(i) != eof; i++ {
		t := &r.Terminals[r.Feed.KindAt(i)]
		if open += t.Nesting; t.LineEnd {
			return false
		}
	}
	return true
}

// repairs lists the edits to try at the ith token of the queue, likeliest first.
func (r *Recovery) repairs(i int) (list []repair) {
	t := r.Feed.Peek(i)
	// What lies beyond a line end may not have been typed yet.
	removable := t.Kind != eof && !r.Terminals[t.Kind].LineEnd && t.Kind != r.DedentKind && (t.Kind != r.IndentKind || i == 0)
	removal := 3
	if r.valuable(t) {
		removal = 5
	}
	if removable {
		list = append(list, repair{insert: none, remove: true, cost: removal})
	}
	meant := r.Misspelt(t)
	for _, kind := range t.Expected.Kinds {
		if kind == eof || kind == r.IndentKind || kind == r.DedentKind {
			continue
		}
		insertion := 2
		if r.Terminals[kind].Valuable {
			insertion = 6
		} else if r.Terminals[kind].Nesting > 0 {
			insertion = 4
		}
		list = append(list, repair{insert: kind, cost: insertion})
		if kind == meant {
			list = append(list, repair{insert: kind, remove: true})
		} else if removable && r.Terminals[kind].Nesting*r.Terminals[t.Kind].Nesting >= 0 {
			// Turning a bracket round would pass off two stray ones as a pair.
			list = append(list, repair{insert: kind, remove: true, cost: insertion + removal - 1})
		}
	}
	slices.SortStableFunc(list, func(a, b repair) int { return cmp.Compare(a.cost, b.cost) })
	return list
}

func (r *Recovery) apply(fix repair, i int) {
	r.unbalance(r.nesting(fix, i))
	if fix.insert != none {
		r.supplyToken(i, fix.insert)
		i++
	}
	if fix.remove {
		r.Feed.Remove(i)
		r.Feed.Peek(i).AfterGap = true
		r.Feed.Stalls = 0
	} else {
		r.Feed.Peek(i).Expected = nil
	}
}

// supplyToken makes up a token before the ith of the queue.
func (r *Recovery) supplyToken(i, kind int) {
	start, terminal := r.Feed.Peek(i).Start, &r.Terminals[kind]
	r.Feed.Insert(i, scan.Token{Kind: kind, Text: terminal.Literal, Start: start, End: start, Virtual: true, Tainted: terminal.Valuable})
}

// valuable reports whether t is more than punctuation.
func (r *Recovery) valuable(t *scan.Token) bool {
	if t.Kind == r.InvalidKind {
		return t.Faulty() || strings.ContainsFunc(t.Text, convert.IsWordRune)
	}
	terminal := &r.Terminals[t.Kind]
	return terminal.Valuable && (terminal.Literal == "" || strings.ContainsFunc(terminal.Literal, convert.IsWordRune))
}

// atBoundary reports whether text dropped at a point belongs to no part: it
// stands between the elements of a list, or before or after everything.
func (r *Recovery) atBoundary(at stack.Point) bool {
	for s := range r.Stack.Passable(at) {
		if s.Boundary {
			return true
		}
	}
	return r.Feed.Consumed() == 0
}
