package dfa

import (
	"fmt"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// A lexicon is one way of scanning, shared by the modes that scan alike.
type lexicon struct {
	tokens []token
	has    []bool // by kind
	skip   runeset.Set

	classes   *automaton // of the token classes alone
	automaton *automaton
}

// A token is a terminal with its pattern as one lexicon reads it.
type token struct {
	*check.Terminal
	pattern *check.Pattern
}

func (b *builder) makeLexicons() {
	modes := b.g.Modes
	inDefault := slices.Repeat([]bool{true}, len(b.g.Terminals))
	for _, m := range modes[1:] {
		for _, kind := range m.Tokens {
			inDefault[kind] = slices.Contains(modes[0].Tokens, kind)
		}
	}
	standard := b.newLexicon(inDefault)
	b.chooseSkip(standard)

	exclusive := map[string]*lexicon{}
	for _, m := range modes {
		lex := standard
		if m.Exclusive {
			has := make([]bool, len(b.g.Terminals))
			for _, kind := range slices.Concat(m.Tokens, m.To) {
				has[kind] = true
			}
			key := fmt.Sprint(has)
			if lex = exclusive[key]; lex == nil {
				lex = b.newLexicon(has)
				lex.widenLineEnds()
				exclusive[key] = lex
			}
		}
		b.ofMode = append(b.ofMode, lex)
	}
}

func (b *builder) newLexicon(has []bool) *lexicon {
	lex := &lexicon{has: has}
	for _, t := range b.g.Terminals {
		if has[t.Kind] && t.Pattern != nil {
			lex.tokens = append(lex.tokens, token{t, t.Pattern})
		}
	}
	// A malformed number is one invalid token, lest it be read as two good ones.
	malformed := &check.Pattern{Op: grammar.Choice}
	for _, t := range lex.tokens {
		if p := t.pattern.Malformed(); p != nil {
			malformed.Items = append(malformed.Items, p)
		}
	}
	if malformed.Items != nil {
		lex.tokens = append(lex.tokens, token{b.g.Terminals[len(b.g.Terminals)-1], malformed})
	}
	b.lexicons = append(b.lexicons, lex)
	return lex
}

// chooseSkip decides what the default mode skips, and so how it reads line ends.
func (b *builder) chooseSkip(lex *lexicon) {
	src := b.g.Source
	lex.skip = b.g.Ignore
	if src.Classic && !src.IgnoreNone {
		lex.skip = lex.skip.Union(runeset.Of(" "))
	}
	// Ignoring all white space must not disable a token that is a line end.
	if !src.Classic {
		for _, r := range "\r\n" {
			if lex.spellsAtStart(r) {
				lex.skip = lex.skip.Minus(runeset.Of(string(r)))
			}
		}
	}
	if src.Indent || src.Terminator != nil {
		lex.skip = lex.skip.Union(crlf)
	}
	lex.widenLineEnds()
	if !src.Classic && !src.IgnoreNone {
		for _, r := range " \t\r\n" {
			if !lex.starts(r) {
				lex.skip = lex.skip.Union(runeset.Of(string(r)))
			}
		}
	}
	if !lex.starts('\r') && !lex.starts('\n') && len(lex.skip.Intersect(crlf)) > 0 {
		lex.skip = lex.skip.Union(crlf)
	}
}

// starts reports whether a token can start with r, which skipping rules out.
func (lex *lexicon) starts(r rune) bool {
	return !lex.skip.Contains(r) && slices.ContainsFunc(lex.tokens, func(t token) bool { return canStart(t.pattern, r) })
}

// spellsAtStart reports whether a token that starts only with line ends can
// start with r.
func (lex *lexicon) spellsAtStart(r rune) bool {
	return slices.ContainsFunc(lex.tokens, func(t token) bool {
		return canStart(t.pattern, r) && startsOnlyWith(t.pattern, crlf)
	})
}
