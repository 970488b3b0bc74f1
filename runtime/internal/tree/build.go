package tree

import (
	"math"
	"slices"
	"sync"

	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// maxOffset is the length from which a text is too long for its offsets to be kept. Its tree has all of it as skipped.
const maxOffset = math.MaxInt32

// A Builder makes a tree of what a generated parser tells it. Committed files name its methods, so none can be renamed or removed.
//
// Nobody says that a rule has ended: it has when something happens at a lesser depth. So a
// return in inline code needs no care, and a parse that is cut short keeps the rules in progress.
type Builder struct {
	grammar *grammar
	feed    *feed.Feed
	text    string
	end     int32 // of the last token that has text
	gaps    scan.Gaps
	custom  placing

	nodes    []node
	extras   []extra
	resolved []resolved
	stamped  int // how many of those have their offset

	frames []frame // by depth, less 1
	marks  []int32 // indexes of nodes
}

// A frame is a rule in progress.
type frame struct {
	state, symbol int32
	nodes, marks  int32 // where its own start
}

// The places that a Wrap can name without a mark.
const (
	here        = -1
	startOfRule = 0
)

var builders = sync.Pool{New: func() any { return new(Builder) }}

// Build returns the tree of what parse tells the builder about src, whose tokens come from a feed.
func Build(tablesText, rules string, tokens *feed.Feed, name, src string, parse func(*Builder) error) (*Tree, error) {
	t := &Tree{grammar: load(tablesText, rules), name: name, src: src}
	if t.text, t.base = decoded(src); len(t.text) >= maxOffset {
		t.nodes = []node{{state: none, symbol: t.grammar.start}}
		t.extras = []extra{{0, maxOffset, int32(t.grammar.InvalidKind)}}
		return t, parse(nil)
	}
	b := builders.Get().(*Builder)
	b.grammar, b.feed, b.text, b.end = t.grammar, tokens, t.text, t.base
	b.gaps.Open(t.grammar.Tables, t.text)
	returned := false
	defer func() {
		if !returned {
			b.abandon(t)
		}
	}()
	err := parse(b)
	returned = true
	b.finish(t)
	*b = Builder{nodes: b.nodes[:0], extras: b.extras[:0], frames: b.frames[:0], marks: b.marks[:0]}
	builders.Put(b)
	return t, err
}

// finish gives t all that b has been told.
func (b *Builder) finish(t *Tree) {
	if len(b.frames) == 0 {
		b.frames = append(b.frames, frame{state: none, symbol: b.grammar.start})
	}
	b.leaveTo(0)
	b.cutGap(int32(len(b.text)))
	t.nodes, t.extras, t.resolved = slices.Clone(b.nodes), slices.Clone(b.extras), b.resolved[:b.stamped]
	if b.grammar.hasRulesInPlace {
		t.restoreRules()
	}
}

// Enter says that a state has called a rule.
func (b *Builder) Enter(depth uint, from, rule int) {
	if uint(len(b.frames)) >= depth {
		b.leaveTo(depth - 1)
	}
	b.frames = append(b.frames, frame{int32(from), ^int32(rule), int32(len(b.nodes)), int32(len(b.marks))})
}

// leaveTo ends the rules beyond a depth, of which there are some.
func (b *Builder) leaveTo(depth uint) {
	nodes, left := b.nodes, b.frames[depth:]
	for i := len(left) - 1; i >= 0; i-- {
		f := &left[i]
		nodes = append(nodes, node{f.nodes, b.end, f.state, f.symbol})
	}
	b.nodes, b.marks, b.frames = nodes, b.marks[:left[0].marks], b.frames[:depth]
}

// returnTo says that the rule at a depth is in progress.
func (b *Builder) returnTo(depth uint) {
	if uint(len(b.frames)) > depth {
		b.leaveTo(depth)
	}
}

// Token says that a state has just consumed one.
func (b *Builder) Token(depth uint, state int) {
	b.returnTo(depth)
	r, base := b.feed.Scanner.Registers, b.feed.Scanner.Window.Base
	start, end := int32(base+r.Start), int32(base+r.Pos)
	if !b.feed.InWindow() {
		start, end = b.lent()
	} else if r.Pos != r.End {
		start = end - 1 // it was one byte, and was not scanned
	}
	switch gap := start - b.end; {
	case start == madeUp:
	case gap < 0 || start >= end:
		start = b.end
	default:
		if gap > 1 || gap == 1 && !b.grammar.blank[b.text[b.end]] {
			b.cutGap(start)
		}
		for ; b.stamped < len(b.resolved); b.stamped++ {
			b.resolved[b.stamped].offset = start
		}
		b.end = end
	}
	b.nodes = append(b.nodes, node{start, b.end, int32(state), int32(r.LastKind)})
}

// lent returns the offsets of a token that came from the queue.
func (b *Builder) lent() (start, end int32) {
	switch t := b.feed.Current(); {
	case t.Virtual:
		return madeUp, madeUp
	case b.feed.Scanner.IsCustom():
		return b.place(t)
	default:
		return int32(t.Start.Offset), int32(t.End.Offset)
	}
}

// cutGap notes what lies between the last token and an offset.
func (b *Builder) cutGap(to int32) {
	text, blank := b.text[:to], &b.grammar.blank
	for i := int(b.end); i < len(text); {
		if blank[text[i]] {
			i++
			continue
		}
		kind, start, end := b.gaps.Next(i, len(text))
		if i = end; kind != tables.EOF {
			b.extras = append(b.extras, extra{int32(start), int32(end), int32(kind)})
		}
	}
}

// Resolved says that a resolver has chosen its branch.
func (b *Builder) Resolved(resolver int) {
	b.resolved = append(b.resolved, resolved{resolver: int32(resolver)})
}

// Mark gives the present place in the tree a number, from 1, within the rule in progress. A rule may start there.
func (b *Builder) Mark(depth uint, number int) {
	b.returnTo(depth)
	i := int(b.frames[depth-1].marks) + number - 1
	for len(b.marks) <= i {
		b.marks = append(b.marks, 0)
	}
	b.marks[i] = int32(len(b.nodes))
}

// Reserve is Mark where a rule may end. Factoring can leave that open until later tokens are parsed.
func (b *Builder) Reserve(depth uint, number int) {
	b.Mark(depth, number)
	b.nodes = append(b.nodes, node{int32(len(b.nodes)), b.end, none, vacant})
}

// Wrap says that what lies between two places is a rule, which was parsed in place.
func (b *Builder) Wrap(depth uint, rule, from, to int) {
	b.returnTo(depth)
	f := &b.frames[depth-1]
	first := f.nodes
	if from != startOfRule {
		first = b.marks[int(f.marks)+from-1]
	}
	if to == here {
		b.nodes = append(b.nodes, node{first, b.end, none, ^int32(rule)})
	} else {
		n := &b.nodes[b.marks[int(f.marks)+to-1]]
		n.from, n.symbol = first, ^int32(rule)
	}
}
