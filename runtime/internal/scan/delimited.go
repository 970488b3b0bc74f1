package scan

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/schema"
)

// This file scans text whose closer repeats parts of its opener, which no automaton can.

// delimited scans the token whose opener a run has found. It reports false if the run has a longer match.
func (s *Scanner) delimited(r *run) (t Token, longest bool) {
	d, opener := r.delimiter, s.rest(s.Offset)[:r.openerEnd-s.Offset]
	closer := s.closerOf(d, opener)
	end, closed := s.passTo(r.openerEnd, newSeeker(closer, s.IgnoreCase, d.AnyLineEnd), nil)
	if !closed {
		return s.unclosed(d.Kind, end, ": "+convert.Quote(opener)+" has no "+convert.Quote(closer)), true
	}
	if d.Tail != none {
		tail := s.run(d.Tail, end, nil, &s.softDeadEnds)
		if tail.winner == nil {
			s.blame(end, tail.at, "more must follow "+convert.Quote(closer)+" in "+s.Terminals[d.Kind].Words())
			return s.cutBroken(d.Kind, tail.at), true
		}
		end = tail.end
	}
	switch {
	case r.winner != nil && r.end > end:
		return t, false
	case !s.checkBytes(s.Offset, end):
		return s.cutBroken(d.Kind, end), true
	}
	return s.cut(d.Kind, end), true
}

// closerOf returns the text that closes an opener.
func (s *Scanner) closerOf(d *schema.Delimiter, opener string) string {
	var closer strings.Builder
	cuts := s.split(d.Parts, opener)
	for _, piece := range d.Closer {
		if closer.WriteString(piece.Text); piece.Text == "" {
			closer.WriteString(opener[cuts[piece.Part]:cuts[piece.Part+1]])
		}
	}
	return closer.String()
}

// A splitting is one way to share out the start of an opener among its parts.
type splitting struct {
	state int
	cuts  []int // where each part starts, up to the one that state belongs to
}

// split returns where each part of an opener starts, and its end. An earlier part takes as much as it can.
func (s *Scanner) split(parts []int, opener string) []int {
	var ways, before []splitting
	var add func(w splitting, at int)
	add = func(w splitting, at int) {
		if slices.ContainsFunc(ways, func(other splitting) bool { return other.state == w.state && len(other.cuts) == len(w.cuts) }) {
			return
		}
		ways = append(ways, w)
		if n := len(w.cuts); n < len(parts) && s.Automaton[w.state].Endings != nil {
			add(splitting{parts[n], append(w.cuts[:n:n], at)}, at)
		}
	}
	add(splitting{parts[0], []int{0}}, 0)
	for at := 0; at < len(opener); {
		r, size := utf8.DecodeRuneInString(opener[at:])
		at, before, ways = at+size, ways, before[:0]
		for _, w := range before {
			if next := int(s.Automaton[w.state].Next[s.ClassOf(r)]); next != none {
				add(splitting{next, w.cuts}, at)
			}
		}
	}
	for _, w := range ways {
		if len(w.cuts) == len(parts) && s.Automaton[w.state].Endings != nil {
			return append(w.cuts, len(opener))
		}
	}
	return make([]int, len(parts)+1) // a bad byte has been passed over
}

// A seeker finds a text in characters that come one at a time, as Knuth, Morris and Pratt do.
type seeker struct {
	text              []rune
	fallback          []int // by the number of characters matched: how many still are after a mismatch
	matched           int
	folds, anyLineEnd bool
}

func newSeeker(text string, folds, anyLineEnd bool) *seeker {
	k := &seeker{folds: folds, anyLineEnd: anyLineEnd}
	if anyLineEnd {
		text = strings.ReplaceAll(text, "\r\n", "\n")
	}
	for _, r := range text {
		k.text = append(k.text, k.normal(r))
	}
	k.fallback = make([]int, len(k.text)+1)
	for i := 1; i < len(k.text); i++ {
		k.fallback[i+1] = k.after(k.fallback[i], k.text[i])
	}
	return k
}

func (k *seeker) normal(r rune) rune {
	if k.anyLineEnd && r == '\r' {
		return '\n'
	}
	if k.folds {
		return convert.FoldRune(r)
	}
	return r
}

func (k *seeker) after(matched int, r rune) int {
	for matched > 0 && k.text[matched] != r {
		matched = k.fallback[matched]
	}
	if k.text[matched] == r {
		matched++
	}
	return matched
}

// finds takes a character, and reports whether that completes the text.
func (k *seeker) finds(r rune) bool {
	k.matched = k.after(k.matched, k.normal(r))
	return k.matched == len(k.text)
}

// skippable returns how many bytes at the start of text cannot be part of a match.
func (k *seeker) skippable(text string) int {
	first := k.text[0]
	if k.matched > 0 || first >= utf8.RuneSelf || k.folds && 'a' <= first && first <= 'z' || k.anyLineEnd && first == '\n' {
		return 0
	}
	if n := strings.IndexByte(text, byte(first)); n >= 0 {
		return n
	}
	return len(text)
}

// passTo returns the end of the first closer from an offset on, or that of the input and false.
// Each time it finds opener, which may be nil, it needs one closer more.
func (s *Scanner) passTo(at int, closer, opener *seeker) (end int, closed bool) {
	for depth := 1; depth > 0 && len(closer.text) > 0; {
		if opener == nil {
			at += closer.skippable(s.rest(at))
		}
		r, size := s.runeAt(at)
		if size == 0 {
			return at, false
		}
		if r == '\r' && closer.anyLineEnd && s.hasPrefix(at, "\r\n") {
			size++
		}
		switch at += size; {
		case closer.finds(r):
			depth--
		case opener != nil && opener.finds(r):
			depth++
		default:
			continue
		}
		if closer.matched = 0; opener != nil {
			opener.matched = 0
		}
	}
	return at, true
}
