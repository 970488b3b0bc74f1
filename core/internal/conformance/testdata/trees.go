package main

import (
	"fmt"
	"slices"

	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/syntax"
)

type syntaxTree struct {
	Outline  string
	Expected []string
}

type withSyntax interface {
	Syntax(string, string, ...coco.Option) (*syntax.Tree, error)
}

// buildTree panics if Syntax does other than ParseString, or loses any text.
func buildTree[T any](g parser[T], r request) error {
	_, want := g.ParseString("", r.Input)
	calls := current.Calls
	current.Calls = nil
	tree, err := g.(withSyntax).Syntax("", r.Input)
	if fmt.Sprint(err) != fmt.Sprint(want) || !slices.Equal(current.Calls, calls) {
		panic(fmt.Sprintf("Syntax gives %v and %v, but ParseString %v and %v", err, current.Calls, want, calls))
	}
	outline, text := describe(tree.Root())
	if text != r.Input {
		panic(fmt.Sprintf("the leaves spell %q", text))
	}
	current.Tree = syntaxTree{outline, tree.Expected(r.Offset)}
	return err
}

func describe(n syntax.Node) (outline, text string) {
	for child := range n.Children() {
		childOutline, childText := describe(child)
		outline, text = outline+childOutline, text+childText
	}
	label := n.Label()
	if label != "" {
		label += ":"
	}
	switch {
	case n.Kind() == syntax.Rule:
		return label + n.Name() + "{ " + outline + "} ", text
	case n.Kind() == syntax.Token && n.Text() != "#": // the pragma
		return label + n.Text() + " ", n.Text()
	}
	return "", n.Text()
}
