// Package syntax holds the lossless trees that a grammar with //coco:syntax builds:
//
//	tree, err := new(Grammar).Syntax("input", src)
//	for node := range tree.Root().Descendants() {
//		if node.Kind() == syntax.Comment {
//			fmt.Println(node.Span().Start, node.Text())
//		}
//	}
//
// A tree has the rules as they are written, and every byte of the text lies in exactly one of its leaves,
// whatever errors there are. It never changes, so any number of goroutines may use it.
//
// Offsets are those of a [coco.Pos]. So for input in UTF-16 they, and the texts of nodes, are those of the text as UTF-8.
package syntax

import (
	"iter"

	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/tree"
)

// A Tree is the syntax of one text.
type Tree tree.Tree

// String returns the text that was parsed, byte for byte.
func (t *Tree) String() string { return (*tree.Tree)(t).Source() }

// Root returns the node of the first start rule. It covers all of the text.
func (t *Tree) Root() Node { return Node((*tree.Tree)(t).Root()) }

// At returns the leaf that holds the byte at an offset, or the zero Node if there is no such byte.
func (t *Tree) At(offset int) Node { return Node((*tree.Tree)(t).At(offset)) }

// Expected returns the terminals that could be typed at an offset, by any reading of the text before it.
// They are spelt as in [coco.Error]. Within a token they are those that could take its place, and within
// a comment there are none. To complete a word that ends at the cursor, ask at its start. No method or resolver is called.
func (t *Tree) Expected(offset int) (terminals []string) {
	for _, kind := range (*tree.Tree)(t).Outlook(offset).Terminals {
		terminals = append(terminals, (*tree.Tree)(t).Terminal(kind).Name)
	}
	return terminals
}

// A Kind tells the sorts of [Node] apart. That of the zero Node is 0.
type Kind int

// The kinds of node. Only a Rule has children.
const (
	Rule    = Kind(tree.Rule)    // from its first token to its last
	Token   = Kind(tree.Token)   // also a pragma, and one without text such as indent
	Missing = Kind(tree.Missing) // a token that recovery has made up; it has no text
	Comment = Kind(tree.Comment) // with its brackets
	Space   = Kind(tree.Space)   // what the grammar ignores, and a byte-order mark
	Skipped = Kind(tree.Skipped) // a token or invalid text that the parser dropped or never came to
)

// String returns the name of the constant.
func (k Kind) String() string {
	if k < Rule || k > Skipped {
		return "None"
	}
	return [...]string{Rule: "Rule", Token: "Token", Missing: "Missing", Comment: "Comment", Space: "Space", Skipped: "Skipped"}[k]
}

// A Node is a rule or a leaf of a [Tree]. It is a small value that can be compared, and be the key of a map.
// The zero Node stands for none; its methods return zero values.
type Node tree.Node

// Kind returns the sort of node that n is.
func (n Node) Kind() Kind { return Kind(tree.Node(n).Kind()) }

// Name returns that of a rule, or of a terminal as [coco.Error] spells it: `ident`, `";"`. Comments and white space have none.
func (n Node) Name() string { return tree.Node(n).Name() }

// Label returns the label, or the name of the field, under which n stands in its parent; or "".
// Where labels are nested, it is the innermost.
func (n Node) Label() string { return tree.Node(n).Label() }

// Text returns all the text that n covers.
func (n Node) Text() string { return tree.Node(n).Text() }

// Span returns where n starts and ends.
func (n Node) Span() coco.Span {
	start, end := tree.Node(n).Span()
	return coco.Span{Start: coco.Pos(start), End: coco.Pos(end)}
}

// Parent returns the rule that n is a child of. That of the root is the zero Node.
func (n Node) Parent() Node { return Node(tree.Node(n).Parent()) }

// Children yields the parts of a rule in order. Their texts add up to its own.
func (n Node) Children() iter.Seq[Node] { return exported(tree.Node(n).Children()) }

// Descendants yields all the nodes below n in order, each before its children.
func (n Node) Descendants() iter.Seq[Node] { return exported(tree.Node(n).Descendants()) }

func exported(nodes iter.Seq[tree.Node]) iter.Seq[Node] {
	return func(yield func(Node) bool) { nodes(func(n tree.Node) bool { return yield(Node(n)) }) }
}

// Builder is for generated code only.
type Builder = tree.Builder

// Build is for generated code only. It returns the tree of what parse tells the builder.
func Build(tables, rules string, tokens *feed.Feed, name, src string, parse func(*Builder) error) (*Tree, error) {
	t, err := tree.Build(tables, rules, tokens, name, src, parse)
	return (*Tree)(t), err
}
