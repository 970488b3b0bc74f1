package dfa

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

// An automaton cannot count, so of "[" level:{"="} "[" UNTIL("]" level "]") it
// matches only the opener. This file describes the rest, for the runtime.

// delimited is one way through a pattern, around an UNTIL that repeats a label.
type delimited struct {
	parts  []*check.Pattern // of the opener; each is a label, or all between two
	closer *check.Pattern
	tail   []*check.Pattern
}

// splitDelimited returns p less its alternatives that repeat a label, and those. The first is nil if there are no others.
func splitDelimited(t *check.Terminal, p *check.Pattern) (rest *check.Pattern, list []*branch) {
	if !p.Repeats() {
		return p, nil
	}
	var others []*check.Pattern
	for _, way := range waysThrough(p) {
		i := slices.IndexFunc(way, (*check.Pattern).Repeats)
		if i < 0 {
			others = append(others, sequence(way...))
			continue
		}
		d := &delimited{closer: way[i], tail: way[i+1:]}
		for j, item := range way[:i] {
			if j == 0 || item.Op == grammar.Group || way[j-1].Op == grammar.Group {
				d.parts = append(d.parts, item)
			} else {
				d.parts[len(d.parts)-1] = sequence(d.parts[len(d.parts)-1], item)
			}
		}
		list = append(list, &branch{Terminal: t, head: sequence(d.parts...), delimited: d})
	}
	if others == nil {
		return nil, list
	}
	return &check.Pattern{Op: grammar.Choice, Items: others}, list
}

// isWhole reports whether p is a label or an UNTIL, or has none in it that matters.
func isWhole(p *check.Pattern) bool {
	return p.Op == grammar.Group || p.Op == grammar.Until || !p.Has(grammar.Group) && !p.Repeats()
}

// waysThrough returns the sequences that p stands for, with each label and UNTIL as an item.
func waysThrough(p *check.Pattern) (ways [][]*check.Pattern) {
	switch {
	case isWhole(p):
		return [][]*check.Pattern{{p}}
	case p.Op == grammar.Option:
		return append(waysThrough(p.Items[0]), nil)
	case p.Op == grammar.Choice:
		for _, item := range p.Items {
			ways = append(ways, waysThrough(item)...)
		}
		return ways
	}
	ways = [][]*check.Pattern{nil}
	for _, item := range p.Items {
		starts, ends := ways, waysThrough(item)
		ways = nil
		for _, start := range starts {
			for _, end := range ends {
				ways = append(ways, slices.Concat(start, end))
			}
		}
	}
	return ways
}

// countWays returns how many waysThrough would, up to one more than maxWays.
func countWays(p *check.Pattern) int {
	if isWhole(p) {
		return 1
	}
	sum, product := 0, 1
	for _, item := range p.Items {
		n := countWays(item)
		sum, product = min(sum+n, maxWays+1), min(product*n, maxWays+1)
	}
	switch p.Op {
	case grammar.Option:
		return sum + 1
	case grammar.Choice:
		return sum
	}
	return product
}

// addDelimiter adds what follows the opener of br to the scanner, and returns its index.
func (b *builder) addDelimiter(br *branch) int {
	if i, known := b.delimiters[br]; known {
		return i
	}
	d := Delimiter{Kind: br.Kind, Tail: None}
	for _, part := range br.delimited.parts {
		d.Parts = append(d.Parts, b.addPattern(br.Terminal, part))
	}
	for _, item := range br.delimited.closer.Items {
		d.AnyLineEnd = d.AnyLineEnd || item == lineEnd || br.Role == check.EOF && item.Set.Equal(lf)
		d.Closer = appendPiece(d.Closer, item, br.delimited.parts)
	}
	if len(br.delimited.tail) > 0 {
		d.Tail = b.addPattern(br.Terminal, sequence(br.delimited.tail...))
	}
	b.delimiters[br], b.scanner.Delimiters = len(b.scanner.Delimiters), append(b.scanner.Delimiters, d)
	return b.delimiters[br]
}

// appendPiece adds a character or a label to a closer. A label that this way does not pass stands for nothing.
func appendPiece(closer []Piece, item *check.Pattern, parts []*check.Pattern) []Piece {
	if item.Op == grammar.Symbol {
		for i, part := range slices.Backward(parts) {
			if part.Label == item.Label {
				return append(closer, Piece{Part: i})
			}
		}
		return closer
	}
	if len(closer) == 0 || closer[len(closer)-1].Text == "" {
		closer = append(closer, Piece{})
	}
	closer[len(closer)-1].Text += string(example(item.Set))
	return closer
}

// commentTokens returns the comments with labels as tokens that no rule can take.
func commentTokens(g *check.Grammar) (list []token) {
	for _, c := range g.Comments {
		if c.Pattern != nil {
			list = append(list, token{&check.Terminal{Role: check.EOF, Name: "comment", Pos: c.Pos, Pattern: c.Pattern}, c.Pattern})
		}
	}
	return list
}
