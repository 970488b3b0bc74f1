// Package tree builds lossless syntax trees, and answers the questions that runtime/syntax and runtime/lsp have about them.
//
// A tree is one array of rules and tokens, linked by index and free of pointers. Comments and dropped
// text are a list beside it, and white space is what is left. A walk puts the three together.
package tree

import (
	"iter"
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

	nodes    []node
	parsed   int // how many of them the parser made; the tokens among those are in the order of the text
	root     int32
	extras   []extra
	resolved []resolved

	labelling sync.Once
	labels    []int32 // by node: an index of its parent's labels, plus 1

	locating sync.Mutex
	window   *input.Window
}

// A node is a rule or a token. One without text lies at the end of the sibling before it, or else at the start of its parent.
type node struct {
	start, end          int32
	parent, first, next int32 // or none
	state               int32 // that matched the token or called the rule; none for a rule that was parsed in place
	symbol              int32 // the kind of a token, or the complement of a rule's index
}

// madeUp is the first child of a token that recovery supplied.
const madeUp = none - 1

func (n *node) isRule() bool { return n.symbol < 0 }
func (n *node) empty() bool  { return n.start == n.end }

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
	if i == none {
		return Node{}
	}
	return Node{tree: t, index: i, start: t.nodes[i].start, end: t.nodes[i].end}
}

// Source returns the text as it was given.
func (t *Tree) Source() string { return t.src }

// Root returns the node of the start rule, which covers all of the text.
func (t *Tree) Root() Node { return t.node(t.root) }

// Terminal describes a kind of token.
func (t *Tree) Terminal(kind int) *tables.Terminal { return &t.grammar.Terminals[kind] }

// At returns the leaf that holds the byte at an offset, or none.
func (t *Tree) At(offset int) Node {
	if offset < 0 || offset >= len(t.text) {
		return Node{}
	}
	at := int32(min(offset, maxOffset-1))
	parent, from, to := t.root, int32(0), t.nodes[t.root].end
	before, after := t.tokensAround(at + 1)
	if before != none {
		if from = t.nodes[before].end; from > at {
			return t.node(before)
		}
		for parent = before; t.nodes[parent].end <= at; {
			parent = t.nodes[parent].parent
		}
	}
	if after != none {
		to = t.nodes[after].start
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

// tokensAround returns the last token with text that starts before an offset, and the one after that.
func (t *Tree) tokensAround(offset int32) (before, after int32) {
	low, high := int32(0), int32(t.parsed)
	before, after = none, none
	for low < high {
		middle := low + (high-low)/2
		i := middle
		for i < high && (t.nodes[i].isRule() || t.nodes[i].empty()) {
			i++
		}
		switch {
		case i == high:
			high = middle
		case t.nodes[i].start < offset:
			before, low = i, i+1
		default:
			after, high = i, middle
		}
	}
	return before, after
}

// Kind returns 0 for the zero Node.
func (n Node) Kind() Kind {
	switch {
	case n.tree == nil:
		return 0
	case !n.between && n.own().isRule():
		return Rule
	case !n.between && n.own().first == madeUp:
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
	return n.tree.node(n.own().parent)
}

// A cursor stands between two children of a rule.
type cursor struct {
	parent, next int32 // the next rule or token
	offset       int32
}

func (n Node) cursor() cursor { return cursor{n.index, n.own().first, n.start} }

// child returns the one at c, or none, and moves on. It keeps x at the first extra that is still to come.
func (t *Tree) child(c *cursor, x *int) Node {
	to := t.nodes[c.parent].end
	if c.next != none {
		to = t.nodes[c.next].start
	}
	n := Node{t, c.parent, c.offset, to, blank, true}
	switch {
	case c.offset == to && c.next == none:
		return Node{}
	case c.offset == to:
		n = t.node(c.next)
		c.next = n.own().next
	default:
		if *x < len(t.extras) && t.extras[*x].start < c.offset {
			*x += sort.Search(len(t.extras)-*x, func(i int) bool { return t.extras[*x+i].start >= c.offset })
		}
		if *x < len(t.extras) && t.extras[*x].start == c.offset {
			n.end, n.terminal = t.extras[*x].end, t.extras[*x].kind
			*x++
		} else if *x < len(t.extras) {
			n.end = min(to, t.extras[*x].start)
		}
	}
	c.offset = n.end
	return n
}

// Children yields those of a rule.
func (n Node) Children() iter.Seq[Node] { return n.below(false) }

// Descendants yields all that lies below n, each node before its children.
func (n Node) Descendants() iter.Seq[Node] { return n.below(true) }

// below keeps a stack of its own, since left recursion nests without limit.
func (n Node) below(descend bool) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if n.Kind() != Rule {
			return
		}
		for open, x := []cursor{n.cursor()}, 0; len(open) > 0; {
			switch child := n.tree.child(&open[len(open)-1], &x); {
			case child.tree == nil:
				open = open[:len(open)-1]
			case !yield(child):
				return
			case descend && child.Kind() == Rule:
				open = append(open, child.cursor())
			}
		}
	}
}

// children appends the rules and tokens of a node.
func (t *Tree) children(list []int32, parent int32) []int32 {
	for i := t.nodes[parent].first; i >= 0; i = t.nodes[i].next {
		list = append(list, i)
	}
	return list
}

// byteOrderMark may start a text, and is then white space.
const byteOrderMark = "\uFEFF"

// decoded returns the text in which the offsets of a parse count, and the offset of its first character.
func decoded(src string) (text string, start int) {
	if strings.HasPrefix(src, byteOrderMark) {
		return src, len(byteOrderMark)
	}
	var w input.Window
	w.Open("", src, nil)
	return w.Text, 0
}
