package dfa

import (
	"slices"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

var (
	cr   = runeset.Of("\r")
	lf   = runeset.Of("\n")
	crlf = runeset.Of("\r\n")

	// lineEnd, known by its address, matches LF, CR LF, or CR with no LF after it.
	lineEnd = &check.Pattern{Op: grammar.Chars, Set: crlf}
)

// spells reports whether p has the one character of set as a set of its own.
func spells(p *check.Pattern, set runeset.Set) bool {
	return anyNode(p, func(n *check.Pattern) bool { return n.Set.Equal(set) })
}

// widenLineEnds lets the one of CR and LF that the tokens spell stand for any
// line end, unless the other has a meaning too. A token that spells both
// already says what it wants, and stays as it is.
func (lex *lexicon) widenLineEnds() {
	var spelled runeset.Set
	explicit := make([]bool, len(lex.tokens))
	for i, t := range lex.tokens {
		switch hasCR, hasLF := spells(t.pattern, cr), spells(t.pattern, lf); {
		case hasCR && hasLF:
			if canStart(t.pattern, '\r') || canStart(t.pattern, '\n') {
				return
			}
			explicit[i] = true
		case hasCR:
			spelled = spelled.Union(cr)
		case hasLF:
			spelled = spelled.Union(lf)
		}
	}
	if !spelled.Contains('\n') && (spelled.Contains('\r') || !lex.starts('\n')) {
		lex.rewrite(explicit, withoutLF)
	}
	if spelled.Size() != 1 || lex.starts(crlf.Minus(spelled)[0].Lo) {
		return
	}
	if lex.starts(spelled[0].Lo) {
		lex.skip = lex.skip.Minus(crlf)
	}
	lex.rewrite(explicit, func(n *check.Pattern) *check.Pattern {
		if n.Set.Equal(spelled) {
			return lineEnd
		}
		return n
	})
}

// withoutLF makes a set such as ANY - CHR(13) stop at every line end. In the
// opposite case the grammar is for today's files, and its author is warned.
func withoutLF(n *check.Pattern) *check.Pattern {
	if n.Set.Contains(unicode.MaxRune) && n.Set.Contains('\n') && !n.Set.Contains('\r') {
		return &check.Pattern{Op: grammar.Chars, Set: n.Set.Minus(lf)}
	}
	return n
}

// rewrite replaces the sets of each token that is not to be kept.
func (lex *lexicon) rewrite(keep []bool, replace func(*check.Pattern) *check.Pattern) {
	var rewritten func(p *check.Pattern) *check.Pattern
	rewritten = func(p *check.Pattern) *check.Pattern {
		if p.Op == grammar.Chars {
			return replace(p)
		}
		items := make([]*check.Pattern, len(p.Items))
		for i, item := range p.Items {
			items[i] = rewritten(item)
		}
		if slices.Equal(items, p.Items) {
			return p
		}
		return &check.Pattern{Op: p.Op, Label: p.Label, Items: items}
	}
	for i, t := range lex.tokens {
		if !keep[i] {
			lex.tokens[i].pattern = rewritten(t.pattern)
		}
	}
}

func (b *builder) findLineEnds() {
	s := b.scanner
	for _, m := range s.Modes {
		for _, text := range []string{"\n", "\r\n", "\r"} {
			for _, st := range []int{s.walk(m.Start, text), s.walk(m.Soft, text)} {
				if st != None {
					s.LineEnds = append(s.LineEnds, kindsOf(s.States[st].Ends())...)
				}
			}
		}
	}
	slices.Sort(s.LineEnds)
	s.LineEnds = slices.Compact(s.LineEnds)
}

func kindsOf(endings []Ending) (kinds []int) {
	for _, e := range endings {
		kinds = append(kinds, e.Kind)
	}
	return kinds
}

// walk returns the state that text leads to from st, or None.
func (s *Scanner) walk(st int, text string) int {
	for _, r := range text {
		if st != None {
			st = s.States[st].Next[s.ClassOf(r)]
		}
	}
	return st
}
