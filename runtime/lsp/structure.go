package lsp

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/runtime/internal/tree"
)

// deepestOutline is the level beyond which definitions are listed side by side. Editors refuse messages that nest deeply.
const deepestOutline = 32

// Outline lists the definitions, each under the one whose rule holds it.
func (s *server) Outline(ctx context.Context, _ *editor.Workspace, f *editor.File) ([]editor.Symbol, error) {
	d, err := s.document(ctx, f, withTree)
	if err != nil {
		return nil, err
	}
	rest := slices.DeleteFunc(slices.Clone(d.names), func(n name) bool { return !n.defines })
	slices.SortStableFunc(rest, func(a, b name) int {
		return cmp.Or(cmp.Compare(a.rule.Start, b.rule.Start), cmp.Compare(b.rule.End, a.rule.End))
	})
	// take returns the symbols of those that start before an offset.
	var take func(end, depth int) []editor.Symbol
	take = func(end, depth int) (symbols []editor.Symbol) {
		for len(rest) > 0 && rest[0].rule.Start < end {
			rule, first := rest[0].rule, len(symbols)
			for ; len(rest) > 0 && rest[0].rule == rule; rest = rest[1:] {
				n := &rest[0]
				symbols = append(symbols, editor.Symbol{Name: n.text, Detail: n.kinds[0], Kind: kindOf(n.kinds[0]), Span: n.Span, NameSpan: n.Span})
			}
			symbols[first].Span = rule
			if depth < deepestOutline {
				symbols[first].Children = take(rule.End, depth+1)
			}
		}
		return symbols
	}
	return take(len(d.Text), 1), nil
}

// Folds returns the rules that are no lists, the long tokens, and each run of comments.
func (s *server) Folds(ctx context.Context, _ *editor.Workspace, f *editor.File) (folds []editor.Span, err error) {
	d, err := s.document(ctx, f, withTree)
	if err != nil || d.tree == nil {
		return nil, err
	}
	run := -1 // the index of the comments that the next may join
	for n := range d.tree.Root().Descendants() {
		span := spanOf(n)
		switch n.Kind() {
		case tree.Rule:
			if hasHead(n) {
				folds = append(folds, span)
			}
		case tree.Space:
			if text := n.Text(); strings.Count(text, "\n") > 1 || strings.Count(text, "\r") > 1 {
				run = -1
			}
		case tree.Comment:
			if run >= 0 {
				folds[run].End = span.End
			} else if folds = append(folds, span); d.startsLine(span.Start) {
				run = len(folds) - 1
			}
		default:
			isLineEnd := n.Terminal().LineEnd && run >= 0 && folds[run].End == span.Start
			if !isLineEnd && span.Start < span.End {
				run = -1
			}
			if !n.Terminal().LineEnd && strings.ContainsAny(n.Text(), "\r\n") {
				folds = append(folds, span)
			}
		}
	}
	return folds, nil
}

// hasHead reports whether a rule starts with something that can stand for the rest. The first element of a list cannot.
func hasHead(rule tree.Node) bool {
	var first tree.Node
	hasRest := false
	for n := range rule.Children() {
		switch kind := n.Kind(); {
		case kind != tree.Rule && kind != tree.Token || n.Text() == "":
		case first == tree.Node{} && kind == tree.Token:
			return true
		case first == tree.Node{}:
			first = n
		case n.Name() == first.Name() || n.Label() == first.Label() && n.Label() != "":
			return false
		default:
			hasRest = hasRest || kind == tree.Rule || n.Terminal().Closes
		}
	}
	return hasRest && first.Name() != rule.Name()
}
