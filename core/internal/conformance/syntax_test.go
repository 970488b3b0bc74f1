package conformance

import (
	"fmt"
	"slices"
	"strings"
)

// A syntaxTree is what the driver says of the tree of an input.
type syntaxTree struct {
	Outline  string   // its rules and tokens, with their labels
	Expected []string // at the offset that was asked for
}

// checkSyntax returns a request for the tree of an input, and what judges the reply.
// The driver itself checks that the tree is lossless, and that the error and the calls are those of ParseString.
func (s *subject) checkSyntax(in *input, readings []*tree, tally census) (request, func(reply) string) {
	tokens := s.IntN(s.recognize(in.terminals).viable() + 1)
	return request{s.name, "syntax", in.text, in.offsets[tokens]}, func(got reply) string {
		if got.Panic != "" {
			return got.Panic
		}
		if len(s.diags) == 0 && !s.catches {
			tally["outlooks"]++
			slices.Sort(got.Tree.Expected)
			if want := s.recognize(in.terminals[:tokens]).expected(); !slices.Equal(got.Tree.Expected, want) {
				return fmt.Sprintf("after %d tokens the tree expects %v; want %v", tokens, got.Tree.Expected, want)
			}
		}
		if readings == nil {
			return ""
		}
		tally["syntax trees"]++
		if !slices.ContainsFunc(readings, func(t *tree) bool { return t.labelledOutline(in, "") == got.Tree.Outline }) {
			return fmt.Sprintf("syntax tree is %s\nwant           %s", got.Tree.Outline, readings[0].labelledOutline(in, ""))
		}
		return ""
	}
}

// labelledOutline writes the rules and tokens of t, which lies under some label.
func (t *tree) labelledOutline(in *input, label string) string {
	if t.source.label != nil {
		label = t.source.label.name + ":"
	}
	if t.alternative == nil {
		return label + in.texts[t.from] + " "
	}
	var before, after string
	if t.source.op == call {
		before, after, label = label+t.source.rule.name+"{ ", "} ", ""
	}
	var parts []string
	for _, child := range t.children {
		parts = append(parts, child.labelledOutline(in, label))
	}
	return before + strings.Join(parts, "") + after
}
