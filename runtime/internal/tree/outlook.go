package tree

import (
	"slices"
	"sort"

	"github.com/cocotag/cocotag/runtime/internal/message"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// The tree holds one reading, which the parser chose by tokens that may lie beyond the place in question.
// So it only supplies the parser's stack at some earlier token. From there on, all readings are followed.

const (
	replayedTokens = 1000
	replayWork     = 20_000_000 // steps, after which only the parser's own reading is followed
)

// An Outlook is what could be typed at some place.
type Outlook struct {
	From      int      // the start of the token that is being typed
	Terminals []int    // in the order in which the rules offer them
	Kinds     []string // of the names that could be referred to
}

// Outlook returns what could come at an offset or, within a token, in the place of that.
func (t *Tree) Outlook(offset int) Outlook {
	o := Outlook{From: offset}
	if offset < 0 || offset > len(t.text) || len(t.text) >= maxOffset || t.nodes == nil {
		return o
	}
	leaf := t.At(offset - 1)
	start, end := leaf.Offsets()
	switch kind := leaf.Kind(); {
	case kind == Comment && (offset < end || t.grammar.isOpenEnded(leaf.Text())):
		return o
	case (kind == Token || kind == Skipped) && offset < end:
		o.From = start
	}
	r := &replay{Tree: t}
	r.upTo(int32(o.From))
	writer := message.Writer{Tables: t.grammar.Tables, Stack: &r.stack, Trial: r.trial}
	o.Terminals = writer.Expectation(r.readings).Kinds
	o.Kinds = r.kindsOffered()
	return o
}

// A replay follows all readings over some tokens of a tree.
type replay struct {
	*Tree
	stack    stack.Stack
	trial    *predict.Trial
	readings predict.Readings
}

func (r *replay) upTo(offset int32) {
	r.stack.Tables = r.grammar.Tables
	r.trial = predict.NewTrial(&r.stack)
	last, _ := r.tokensAround(offset)
	first, count := last, 0
	for ; first != none && (count < replayedTokens || r.nodes[first].isRule()); first-- {
		if !r.nodes[first].isRule() {
			count++
		}
	}
	r.startAfter(first)
	for i := first + 1; i <= last; i++ {
		switch n := &r.nodes[i]; {
		case n.isRule():
		case r.stack.Work > replayWork:
			r.startAfter(last)
			i = last
		case !r.take(int(n.symbol)):
			r.startAfter(i) // recovery has led the parser there
		}
	}
	// Recovery may have dropped good tokens, for lack of those that are about to be typed.
	from := int32(0)
	if last != none {
		from = r.nodes[last].end
	}
	end := sort.Search(len(r.extras), func(i int) bool { return r.extras[i].end > offset })
	for _, x := range r.extras[max(end-replayedTokens, 0):end] {
		if x.start >= from && x.kind > tables.EOF && r.stack.Work < 2*replayWork {
			r.take(int(x.kind))
		}
	}
	r.passMargin()
}

// take moves over a token, unless it fits no reading.
func (r *replay) take(kind int) bool {
	next := r.trial.Take(r.readings, kind)
	if len(next) > 0 {
		r.readings = next
	}
	return len(next) > 0
}

// startAfter makes the parser's own reading after a token, or the start of the text, the only one.
func (r *replay) startAfter(token int32) {
	const callOfStartRule = 1
	at := stack.Point{State: callOfStartRule}
	r.stack.Frames = r.stack.Frames[:0]
	if token != none {
		for i := r.parent(token); i != none; i = r.parent(i) {
			if r.stack.Work++; r.nodes[i].state != none {
				r.stack.Frames = append(r.stack.Frames, registers.Frame{From: int(r.nodes[i].state)})
			}
		}
		at = stack.Point{State: r.grammar.States[r.nodes[token].state].Next, Depth: len(r.stack.Frames)}
	}
	r.stack.Frames = append(r.stack.Frames, registers.Frame{})
	slices.Reverse(r.stack.Frames)
	r.trial.Rewind(predict.Mark{})
	r.readings = r.trial.At(at)
}

// passMargin adds the readings after the tokens that stand for indentation, since nobody types those.
func (r *replay) passMargin() {
	if r.grammar.IndentKind == none {
		return
	}
	all := slices.Concat(r.readings, r.trial.Take(r.readings, r.grammar.IndentKind))
	for r.stack.Work < 2*replayWork && len(all) < replayedTokens && r.take(r.grammar.DedentKind) {
		all = append(all, r.readings...)
	}
	r.readings = all
}

// kindsOffered returns the kinds of name to which a reference can start after the readings.
func (r *replay) kindsOffered() (kinds []string) {
	g, seen := r.grammar, map[*tables.State]bool{}
	offers := map[*tables.State][]string{}
	for state, offered := range g.offers {
		offers[&g.States[state]] = offered
	}
	var enter func(*tables.State)
	// from enters the states that some steps can start with, up to the one that they lead to.
	from := func(state, join int) {
		for ; state != join && g.States[state].Op != tables.Return; state = g.States[state].Next {
			if enter(&g.States[state]); !g.States[state].Skippable {
				break
			}
		}
	}
	enter = func(s *tables.State) {
		if seen[s] {
			return
		}
		seen[s], kinds = true, append(kinds, offers[s]...)
		if s.Op == tables.Call {
			from(s.Entry, none)
		}
		for _, b := range s.Branches {
			from(b.Entry, s.Next)
		}
	}
	for s := range r.trial.Offers(r.readings) {
		enter(s)
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// FirstToken returns the kind and length of the token that a text starts with, as far as the scanner can tell by itself.
func (t *Tree) FirstToken(text string) (kind, size int) { return t.grammar.firstToken(text) }

func (g *grammar) firstToken(text string) (kind, size int) {
	var gaps scan.Gaps
	gaps.Open(g.Tables, text)
	if kind, start, end := gaps.Next(0, len(text)); start == 0 {
		return kind, end
	}
	return g.InvalidKind, 0
}
