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
	tokens    []token // without soft classes
	has       []bool  // by kind
	exclusive bool
	skip      runeset.Set
	soft      *lexicon // with them, and only the tokens that start like one; nil if it has none

	classes   *automaton // of the token classes alone
	automaton *automaton
}

// A token is a terminal with its pattern as one lexicon reads it.
type token struct {
	*check.Terminal
	pattern *check.Pattern
}

func (b *builder) makeLexicons() {
	inDefault := b.defaultKinds()
	known := map[string]*lexicon{}
	for _, m := range b.g.Modes {
		has, own := slices.Clone(inDefault), m.Confined
		if m.Exclusive {
			has, own = make([]bool, len(has)), slices.Concat(m.Tokens, m.To)
		}
		for _, kind := range own {
			has[kind] = true
		}
		key := fmt.Sprint(m.Exclusive, has)
		if known[key] == nil {
			known[key] = b.newLexicon(has, m.Exclusive)
			b.lexicons = append(b.lexicons, known[key])
		}
		b.ofMode = append(b.ofMode, known[key])
	}
}

// defaultKinds tells, by kind, which terminals the default mode scans.
func (b *builder) defaultKinds() []bool {
	has := slices.Repeat([]bool{true}, len(b.g.Terminals))
	for _, m := range b.g.Modes[1:] {
		for _, kind := range m.Tokens {
			has[kind] = false
		}
	}
	for _, m := range b.g.Modes[1:] {
		for _, kind := range m.Confined {
			has[kind] = has[kind] && !b.isInTheWay(b.g.Terminals[kind], has)
		}
	}
	for _, kind := range b.g.Modes[0].Tokens {
		has[kind] = true
	}
	return has
}

// isInTheWay reports whether a closer starts as white space or another token does.
// If not, it can only be a stray one outside its mode, and recovery does well to know it.
func (b *builder) isInTheWay(closer *check.Terminal, has []bool) bool {
	if closer.Pattern == nil {
		return false
	}
	first := FirstOf(closer.Pattern)
	return len(first.Intersect(runeset.Of(" \t\r\n"))) > 0 || slices.ContainsFunc(b.g.Terminals, func(t *check.Terminal) bool {
		return t != closer && has[t.Kind] && t.Pattern != nil && len(first.Intersect(FirstOf(t.Pattern))) > 0
	})
}

func (b *builder) newLexicon(has []bool, exclusive bool) *lexicon {
	lex, soft := &lexicon{has: has, exclusive: exclusive}, &lexicon{has: has, exclusive: exclusive}
	for _, t := range b.g.Terminals {
		if has[t.Kind] && t.Pattern != nil {
			soft.tokens = append(soft.tokens, token{t, t.Pattern})
		}
	}
	lex.tokens = slices.DeleteFunc(slices.Clone(soft.tokens), token.IsSoftClass)
	if len(lex.tokens) < len(soft.tokens) {
		b.chooseSkip(soft)
		soft.dropBystanders()
		lex.soft = soft
	}
	b.addMalformed(lex)
	b.chooseSkip(lex)
	return lex
}

// dropBystanders drops the tokens that start like no soft class, and so never compete with one.
func (lex *lexicon) dropBystanders() {
	var first runeset.Set
	for _, t := range lex.tokens {
		if t.IsSoftClass() {
			first = first.Union(FirstOf(t.pattern))
		}
	}
	lex.tokens = slices.DeleteFunc(lex.tokens, func(t token) bool { return len(first.Intersect(FirstOf(t.pattern))) == 0 })
}

func (b *builder) addMalformed(lex *lexicon) {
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
}

// chooseSkip decides what a lexicon skips, and so how it reads line ends.
func (b *builder) chooseSkip(lex *lexicon) {
	if lex.exclusive {
		lex.widenLineEnds()
		return
	}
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
