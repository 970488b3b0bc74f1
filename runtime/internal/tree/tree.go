// Package tree builds lossless syntax trees, and answers the questions that runtime/syntax and runtime/lsp have about them.
//
// A tree is one array of rules and tokens without pointers, in which each rule follows all that lies below it. So
// the parser only ever appends to it. Comments and dropped text are a list beside it, and white space is what is
// left. A walk puts the three together. Parents, labels, lines and columns are worked out when they are first asked for.
package tree

import (
	"iter"
	"math"
	"sort"
	"strings"
	"sync"

	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

const none = tables.None

// A Tree is the syntax of one text. It never changes, so any number of goroutines may use it.
type Tree struct {
	grammar   *grammar
	name, src string
	text      string // that offsets count in: src, unless that is UTF-16
	base      int32  // the offset after a byte-order mark

	nodes    []node // the root is the last
	extras   []extra
	resolved []resolved

	linking sync.Once
	parents []int32 // by node

	labelling sync.Once
	labels    []int32 // by node: an index of its parent's labels, plus 1

	locating sync.Mutex
	window   *input.Window
}

// A node is a rule or a token.
type node struct {
	from   int32 // of a token: its offset, or madeUp. Of a rule: the index of the first node below it, or its own
	end    int32 // of the last token with text, up to this node
	state  int32 // that matched the token or called the rule; none for a rule that was parsed in place
	symbol int32 // the kind of a token, or the complement of a rule's index
}

const (
	madeUp = none
	// vacant is the symbol of a place that was kept for a rule which the parser then did not take.
	vacant = math.MinInt32
)

func (n *node) isRule() bool  { return n.symbol < 0 }
func (n *node) hasText() bool { return n.symbol >= 0 && n.from >= 0 && n.from < n.end }

func (t *Tree) root() int32 { return int32(len(t.nodes) - 1) }

// first returns the index at which a node starts, with all below it.
func (t *Tree) first(i int32) int32 {
	if t.nodes[i].isRule() {
		return t.nodes[i].from
	}
	return i
}

// start returns the offset of the first token with text in a node, or none.
func (t *Tree) start(i int32) int32 {
	j := t.first(i)
	if j > 0 && t.nodes[j-1].end == t.nodes[i].end {
		return none
	}
	for ; j <= i; j++ {
		if t.nodes[j].hasText() {
			return t.nodes[j].from
		}
	}
	return none
}

// backward appends the rules and tokens of a rule, the last one first.
func (t *Tree) backward(list []int32, parent int32) []int32 {
	for i := parent - 1; i >= t.nodes[parent].from; i = t.first(i) - 1 {
		if t.nodes[i].symbol != vacant {
			list = append(list, i)
		}
	}
	return list
}

// parent returns that of a node, or none.
func (t *Tree) parent(child int32) int32 {
	t.linking.Do(func() {
		t.parents = make([]int32, len(t.nodes))
		for parent := range int32(len(t.nodes)) {
			for i := parent - 1; i >= t.first(parent); i = t.first(i) - 1 {
				t.parents[i] = parent
			}
		}
		t.parents[t.root()] = none
	})
	return t.parents[child]
}

// An extra is a comment, or a token that the parser did not consume.
type extra struct{ start, end, kind int32 }

// A resolved says that a resolver chose its branch before the token at an offset.
type resolved struct{ offset, resolver int32 }

// A Kind tells the sorts of node apart.
type Kind int

// The kinds. Package syntax describes them.
const (
	Rule Kind = iota + 1
	Token
	Missing
	Comment
	Space
	Skipped
)

// A Node is a part of a tree. The zero Node is none.
type Node struct {
	tree       *Tree
	index      int32 // in Tree.nodes: its own or, if it is not among those, its parent's
	start, end int32
	terminal   int32 // of a node between tokens, as in an extra; or blank
	between    bool
}

// blank is the terminal of white space.
const blank = scan.CommentKind - 1

func (t *Tree) node(i int32) Node {
	switch i {
	case none:
		return Node{}
	case t.root():
		return Node{tree: t, index: i, end: int32(min(len(t.text), maxOffset))}
	}
	outer := i
	for outer != t.root() && t.start(outer) == none {
		outer = t.parent(outer)
	}
	if outer == i {
		return t.within(i, 0)
	}
	return t.within(i, t.node(outer).start)
}

// within returns a node whose parent starts at an offset. One without text lies at the end of the last token, or else there.
func (t *Tree) within(i, offset int32) Node {
	if start := t.start(i); start != none {
		return Node{tree: t, index: i, start: start, end: t.nodes[i].end}
	}
	offset = max(offset, t.nodes[i].end)
	return Node{tree: t, index: i, start: offset, end: offset}
}

// Source returns the text as it was given.
func (t *Tree) Source() string { return t.src }

// Root returns the node of the start rule, which covers all of the text.
func (t *Tree) Root() Node { return t.node(t.root()) }

// Terminal describes a kind of token.
func (t *Tree) Terminal(kind int) *tables.Terminal { return &t.grammar.Terminals[kind] }

// At returns the leaf that holds the byte at an offset, or none.
func (t *Tree) At(offset int) Node {
	if offset < 0 || offset >= len(t.text) {
		return Node{}
	}
	at := int32(min(offset, maxOffset-1))
	parent, from, to := t.root(), int32(0), t.Root().end
	before, after := t.tokensAround(at + 1)
	if before != none {
		if from = t.nodes[before].end; from > at {
			return t.node(before)
		}
	}
	if after != none {
		to = t.nodes[after].from
	}
	if before != none && after != none {
		parent = t.around(before, after)
	}
	i := sort.Search(len(t.extras), func(i int) bool { return t.extras[i].end > at })
	if i > 0 {
		from = max(from, t.extras[i-1].end)
	}
	if i < len(t.extras) {
		if x := t.extras[i]; x.start <= at {
			return Node{t, parent, x.start, x.end, x.kind, true}
		}
		to = min(to, t.extras[i].start)
	}
	return Node{t, parent, from, to, blank, true}
}

// around returns the innermost rule that holds two tokens. It climbs from both, since either may lie deep.
func (t *Tree) around(before, after int32) int32 {
	for left, right := t.parent(before), t.parent(after); ; left, right = t.parent(left), t.parent(right) {
		if left > after {
			return left
		}
		if t.first(right) <= before {
			return right
		}
	}
}

// tokensAround returns the last token with text that starts before an offset, and the one after that.
func (t *Tree) tokensAround(offset int32) (before, after int32) {
	// The first node that ends beyond some offset is a token with text.
	endingBeyond := func(offset int32) int32 {
		offset = max(offset, t.base)
		i := int32(sort.Search(len(t.nodes), func(i int) bool { return t.nodes[i].end > offset }))
		if int(i) == len(t.nodes) {
			return none
		}
		return i
	}
	next, previous := endingBeyond(offset-1), t.root()
	switch {
	case next != none && t.nodes[next].from < offset:
		return next, endingBeyond(t.nodes[next].end)
	case next == 0:
		return none, next
	case next != none:
		previous = next - 1
	}
	if before = endingBeyond(t.nodes[previous].end - 1); before == next {
		before = none
	}
	return before, next
}

// Kind returns 0 for the zero Node.
func (n Node) Kind() Kind {
	switch {
	case n.tree == nil:
		return 0
	case !n.between && n.own().isRule():
		return Rule
	case !n.between && n.own().from == madeUp:
		return Missing
	case !n.between:
		return Token
	case n.terminal == blank:
		return Space
	case n.terminal == scan.CommentKind:
		return Comment
	case n.tree.grammar.Terminals[n.terminal].Pragma:
		return Token
	}
	return Skipped
}

func (n Node) own() *node { return &n.tree.nodes[n.index] }

// Terminal returns what a token was parsed as, or scanned as if it was not parsed. For any other node it returns nil.
func (n Node) Terminal() *tables.Terminal {
	switch kind := n.Kind(); {
	case kind != Token && kind != Missing && kind != Skipped:
		return nil
	case n.between:
		return n.tree.Terminal(int(n.terminal))
	}
	return n.tree.Terminal(n.tree.grammar.terminalOf(n.own()))
}

// Name returns that of a rule or terminal.
func (n Node) Name() string {
	if n.Kind() == Rule {
		return n.tree.ruleOf(n.index).name
	}
	if t := n.Terminal(); t != nil {
		return t.Name
	}
	return ""
}

// Offsets returns where n starts and ends.
func (n Node) Offsets() (start, end int) {
	if n.end == maxOffset {
		return int(n.start), len(n.tree.text)
	}
	return int(n.start), int(n.end)
}

// Text returns the part of the tree's text that n covers.
func (n Node) Text() string {
	if n.tree == nil {
		return ""
	}
	start, end := n.Offsets()
	return n.tree.text[start:end]
}

// Span returns the positions of n's offsets.
func (n Node) Span() (start, end input.Pos) {
	t := n.tree
	if t == nil {
		return start, end
	}
	t.locating.Lock()
	defer t.locating.Unlock()
	if t.window == nil {
		t.window = new(input.Window)
		t.window.Open(t.name, t.src, nil)
	}
	at := func(offset int) input.Pos {
		pos := t.window.At(max(offset-t.window.Base, 0)) // a byte-order mark takes no column
		pos.Offset = offset
		return pos
	}
	from, to := n.Offsets()
	return at(from), at(to)
}

// Parent returns the rule that n is a child of, or none.
func (n Node) Parent() Node {
	switch {
	case n.tree == nil:
		return n
	case n.between:
		return n.tree.node(n.index)
	}
	return n.tree.node(n.tree.parent(n.index))
}

// A walk goes through a tree in order. It keeps a stack of its own, since left recursion nests without limit.
type walk struct {
	*Tree
	open    []visit
	waiting []int32 // the rules and tokens that are still to come in those, the next one last
	offset  int32
	extra   int // the first that is still to come
}

// A visit is a rule that a walk is in.
type visit struct {
	index, start, end int32
	waiting           int // where its own start
}

func (w *walk) enter(n Node) {
	w.open = append(w.open, visit{n.index, n.start, n.end, len(w.waiting)})
	w.waiting, w.offset = w.backward(w.waiting, n.index), n.start
}

// next returns the next child of the innermost rule, or none.
func (w *walk) next() Node {
	in, last := &w.open[len(w.open)-1], len(w.waiting)-1
	n, to := Node{}, in.end
	if last >= in.waiting {
		n = w.within(w.waiting[last], in.start)
		to = n.start
	}
	if w.offset < to {
		n = w.gap(in.index, to)
	} else if n.tree != nil {
		w.waiting = w.waiting[:last]
	}
	w.offset = max(w.offset, n.end)
	return n
}

// gap returns the first node in the text up to an offset, which has no token.
func (w *walk) gap(parent, to int32) Node {
	rest := w.extras[w.extra:]
	if len(rest) > 0 && rest[0].start < w.offset {
		w.extra += sort.Search(len(rest), func(i int) bool { return rest[i].start >= w.offset })
		rest = w.extras[w.extra:]
	}
	if len(rest) > 0 && rest[0].start == w.offset {
		w.extra++
		return Node{w.Tree, parent, w.offset, rest[0].end, rest[0].kind, true}
	}
	if len(rest) > 0 {
		to = min(to, rest[0].start)
	}
	return Node{w.Tree, parent, w.offset, to, blank, true}
}

// Children yields those of a rule.
func (n Node) Children() iter.Seq[Node] { return n.below(false) }

// Descendants yields all that lies below n, each node before its children.
func (n Node) Descendants() iter.Seq[Node] { return n.below(true) }

func (n Node) below(descend bool) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if n.Kind() != Rule {
			return
		}
		w := &walk{Tree: n.tree}
		for w.enter(n); len(w.open) > 0; {
			switch child := w.next(); {
			case child.tree == nil:
				w.open = w.open[:len(w.open)-1]
			case !yield(child):
				return
			case descend && child.Kind() == Rule:
				w.enter(child)
			}
		}
	}
}

// byteOrderMark may start a text, and is then white space.
const byteOrderMark = "\uFEFF"

// decoded returns the text in which the offsets of a parse count, and the offset of its first character.
func decoded(src string) (text string, start int32) {
	if strings.HasPrefix(src, byteOrderMark) {
		return src, int32(len(byteOrderMark))
	}
	var w input.Window
	w.Open("", src, nil)
	return w.Text, 0
}
