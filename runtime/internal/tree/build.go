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

	frames  []frame // by depth, less 1
	orphans []int32 // the nodes that have no parent yet, in the order of the text
	times   []times // of each orphan
	marks   []int
	clock   int // counts the marks
}

// A frame is a rule in progress.
type frame struct {
	state, symbol  int32
	orphans, marks int // where its own start
}

// times tell between which marks a node lies. Factoring can complete a rule
// after later tokens, and the places in the text do not order nodes without any.
type times struct{ from, to int }

// The places that a Wrap can name without a mark.
const (
	here        = -1
	startOfRule = 0
)

var builders = sync.Pool{New: func() any { return new(Builder) }}

// Build returns the tree of what parse tells the builder about src, whose tokens come from a feed.
func Build(tablesText, rules string, tokens *feed.Feed, name, src string, parse func(*Builder) error) (*Tree, error) {
	t := &Tree{grammar: load(tablesText, rules), name: name, src: src}
	var start int
	if t.text, start = decoded(src); len(t.text) >= maxOffset {
		t.nodes = []node{{end: maxOffset, parent: none, first: none, next: none, state: none, symbol: t.grammar.start}}
		t.extras = []extra{{0, maxOffset, int32(t.grammar.InvalidKind)}}
		return t, parse(nil)
	}
	b := builders.Get().(*Builder)
	b.grammar, b.feed, b.text, b.end = t.grammar, tokens, t.text, int32(start)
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
	*b = Builder{nodes: b.nodes[:0], extras: b.extras[:0], frames: b.frames[:0], orphans: b.orphans[:0], times: b.times[:0], marks: b.marks[:0]}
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
	t.parsed, t.root = len(t.nodes), b.orphans[0]
	if b.grammar.hasRulesInPlace {
		t.restoreRules()
	}
	t.nodes[t.root].start, t.nodes[t.root].end = 0, int32(len(t.text))
}

// Enter says that a state has called a rule.
func (b *Builder) Enter(depth uint, from, rule int) {
	if uint(len(b.frames)) >= depth {
		b.leaveTo(depth - 1)
	}
	b.frames = append(b.frames, frame{int32(from), ^int32(rule), len(b.orphans), len(b.marks)})
}

// leaveTo ends the rules beyond a depth.
func (b *Builder) leaveTo(depth uint) {
	for i := len(b.frames) - 1; i >= int(depth); i-- {
		f := &b.frames[i]
		parent := b.parentOf(b.orphans[f.orphans:], f.state, f.symbol)
		b.orphans, b.times = append(b.orphans[:f.orphans], parent), append(b.times[:f.orphans], times{b.clock, b.clock})
		b.marks = b.marks[:f.marks]
	}
	b.frames = b.frames[:depth]
}

func (b *Builder) parentOf(children []int32, state, symbol int32) int32 {
	parent := b.add(b.end, b.end, none, state, symbol)
	adopt(b.nodes, parent, children)
	return parent
}

// add sets each field by itself: copying a struct that has just been written stalls the processor.
func (b *Builder) add(start, end, first, state, symbol int32) int32 {
	i := len(b.nodes)
	if i == cap(b.nodes) {
		b.nodes = slices.Grow(b.nodes, i+1)
	}
	b.nodes = b.nodes[:i+1]
	n := &b.nodes[i]
	n.start, n.end, n.parent, n.first, n.next, n.state, n.symbol = start, end, none, first, none, state, symbol
	return int32(i)
}

// adopt gives a rule its children, and their extent. If they have no text it stays where it is.
func adopt(nodes []node, parent int32, children []int32) {
	p, next, hasEmpty := &nodes[parent], int32(none), false
	start, end := p.start, int32(0)
	for i := len(children) - 1; i >= 0; i-- {
		child := &nodes[children[i]]
		child.parent, child.next, next = parent, next, children[i]
		if child.empty() {
			hasEmpty = true
		} else {
			start, end = child.start, max(end, child.end)
		}
	}
	p.first, p.start, p.end = next, start, max(start, end)
	if !hasEmpty {
		return
	}
	for _, i := range children {
		if child := &nodes[i]; !child.empty() {
			start = child.end
		} else if child.start != start {
			move(nodes, i, start)
		}
	}
}

// move puts a node without text, and all below it, at an offset.
func move(nodes []node, top, offset int32) {
	for i := top; ; {
		nodes[i].start, nodes[i].end = offset, offset
		if nodes[i].first >= 0 {
			i = nodes[i].first
			continue
		}
		for i != top && nodes[i].next == none {
			i = nodes[i].parent
		}
		if i == top {
			return
		}
		i = nodes[i].next
	}
}

// Token says that a state has just consumed one.
func (b *Builder) Token(depth uint, state int) {
	if uint(len(b.frames)) > depth {
		b.leaveTo(depth)
	}
	r, first := b.feed.Scanner.Registers, int32(none)
	var start, end int32
	if base := b.feed.Scanner.Window.Base; b.feed.InWindow() {
		if start, end = int32(base+r.Start), int32(base+r.Pos); r.Pos != r.End {
			start = end - 1 // it was one byte, and was not scanned
		}
	} else if t := b.feed.Current(); t.Virtual {
		first = madeUp
	} else if b.feed.Scanner.IsCustom() {
		start, end = b.place(t)
	} else {
		start, end = int32(t.Start.Offset), int32(t.End.Offset)
	}
	if start < b.end || start >= end {
		start, end = b.end, b.end
	} else {
		if gap := start - b.end; gap > 1 || gap == 1 && !b.grammar.blank[b.text[b.end]] {
			b.cutGap(start)
		}
		for ; b.stamped < len(b.resolved); b.stamped++ {
			b.resolved[b.stamped].offset = start
		}
		b.end = end
	}
	b.orphans, b.times = append(b.orphans, b.add(start, end, first, int32(state), int32(r.LastKind))), append(b.times, times{b.clock, b.clock})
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

// Mark gives the present place in the tree a number, from 1, within the rule in progress.
func (b *Builder) Mark(depth uint, number int) {
	b.leaveTo(depth)
	i := b.frames[depth-1].marks + number - 1
	for len(b.marks) <= i {
		b.marks = append(b.marks, 0)
	}
	b.clock++
	b.marks[i] = b.clock
}

// Wrap says that what lies between two places is a rule, which was parsed in place.
func (b *Builder) Wrap(depth uint, rule, from, to int) {
	b.leaveTo(depth)
	f := &b.frames[depth-1]
	start, end, span := f.orphans, len(b.orphans), times{0, b.clock}
	if to != here {
		for span.to = b.marked(f, to); end > start && b.times[end-1].to >= span.to; {
			end--
		}
	}
	if from != startOfRule {
		for start, span.from = end, b.marked(f, from); start > f.orphans && b.times[start-1].from >= span.from; {
			start--
		}
	}
	parent := b.parentOf(b.orphans[start:end], none, ^int32(rule))
	if end == len(b.orphans) {
		b.orphans, b.times = append(b.orphans[:start], parent), append(b.times[:start], span)
	} else {
		b.orphans, b.times = slices.Replace(b.orphans, start, end, parent), slices.Replace(b.times, start, end, span)
	}
}

// marked returns the time of a place in a rule.
func (b *Builder) marked(f *frame, number int) int {
	if i := f.marks + number - 1; number > startOfRule && i < len(b.marks) {
		return b.marks[i]
	}
	return 0
}
