package dfa

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// A branch is the plain alternatives of a token, or one with CONTEXT, or one whose UNTIL repeats a label.
type branch struct {
	*check.Terminal
	head      *check.Pattern // of the last kind, the opener
	tail      *check.Pattern // the context; nil if there is none
	delimited *delimited
}

// branches takes p apart. Those with a context come first, as they win a tie.
func branches(t *check.Terminal, p *check.Pattern) []*branch {
	p, opening := splitDelimited(t, p)
	if p == nil {
		return opening
	}
	plain, list := splitContexts(t, p)
	if plain != nil {
		list = append(list, &branch{Terminal: t, head: plain})
	}
	return append(list, opening...)
}

// splitContexts returns p less its alternatives with a context, and those.
func splitContexts(t *check.Terminal, p *check.Pattern) (plain *check.Pattern, list []*branch) {
	switch p.Op {
	case grammar.Context:
		return nil, []*branch{{Terminal: t, head: sequence(), tail: p.Items[0]}}
	case grammar.Choice, grammar.Option:
		plain = &check.Pattern{Op: grammar.Choice}
		for _, item := range p.Items {
			rest, more := splitContexts(t, item)
			if list = append(list, more...); rest != nil {
				plain.Items = append(plain.Items, rest)
			}
		}
		if p.Op == grammar.Option {
			plain.Items = append(plain.Items, sequence())
		}
		if len(plain.Items) == 0 {
			plain = nil
		}
	case grammar.Sequence:
		plain = sequence()
		for _, item := range p.Items {
			rest, more := splitContexts(t, item)
			for _, br := range more {
				br.head = sequence(sequence(plain.Items...), br.head)
			}
			if list = append(list, more...); rest == nil {
				return nil, list
			}
			plain.Items = append(plain.Items, rest)
		}
	}
	if len(list) == 0 {
		return p, nil
	}
	return plain, list
}

func sequence(items ...*check.Pattern) *check.Pattern {
	return &check.Pattern{Op: grammar.Sequence, Items: items}
}

// anyNode reports whether p or a node below it satisfies is.
func anyNode(p *check.Pattern, is func(*check.Pattern) bool) bool {
	return is(p) || slices.ContainsFunc(p.Items, func(item *check.Pattern) bool { return anyNode(item, is) })
}

// An end is the start or the finish of a text.
type end bool

const (
	atStart  end = false
	atFinish end = true
)

// edge calls visit with each set that can match at one end of p, and reports
// whether p can be empty.
func edge(p *check.Pattern, at end, visit func(runeset.Set)) (empty bool) {
	switch p.Op {
	case grammar.Chars:
		visit(p.Set)
		return false
	case grammar.Choice:
		for _, item := range p.Items {
			empty = edge(item, at, visit) || empty
		}
		return empty
	case grammar.Option, grammar.Loop:
		edge(p.Items[0], at, visit)
		return true
	case grammar.Symbol:
		return true
	case grammar.Until:
		if at == atStart {
			visit(runeset.All())
			return false
		}
	}
	for i := range p.Items {
		if at == atFinish {
			i = len(p.Items) - 1 - i
		}
		if !edge(p.Items[i], at, visit) {
			return false
		}
	}
	return true
}

// FirstOf returns what a text of p can start with.
func FirstOf(p *check.Pattern) (first runeset.Set) {
	edge(p, atStart, func(set runeset.Set) { first = first.Union(set) })
	return first
}

// canStart reports whether a text of p can start with r.
func canStart(p *check.Pattern, r rune) (can bool) {
	edge(p, atStart, func(set runeset.Set) { can = can || set.Contains(r) })
	return can
}

// startsOnlyWith reports whether every text of p starts with one of allowed.
func startsOnlyWith(p *check.Pattern, allowed runeset.Set) bool {
	only := true
	edge(p, atStart, func(set runeset.Set) { only = only && set.Intersect(allowed).Equal(set) })
	return only
}

// checkPatterns reports the faults that a token has by itself.
func (b *builder) checkPatterns() {
	for _, t := range b.g.Terminals {
		if !t.IsClass() {
			continue
		}
		var empty, endsInCR bool
		for _, br := range branches(t, t.Pattern) {
			if br.delimited != nil {
				if edge(br.head, atStart, func(runeset.Set) {}) {
					b.diags.Errorf(t.Pos, "the opener of token %s can be empty", t.Name)
					b.faulty[t.Kind] = true
				}
				continue
			}
			// A CR that is spelled out is meant; one in a larger set is an oversight.
			empty = edge(br.head, atFinish, func(set runeset.Set) {
				endsInCR = endsInCR || set.Contains('\r') && !set.Equal(cr)
			}) || empty
		}
		if empty {
			b.diags.Errorf(t.Pos, "token %s can be empty", t.Name)
			b.faulty[t.Kind] = true
		}
		if endsInCR && !anyNode(t.Pattern, func(n *check.Pattern) bool { return n.Set.Contains('\n') || n.Op == grammar.Until }) {
			d := b.diags.Warnf(t.Pos, "token %s cannot contain LF but can end in CR, so it would misread Windows files", t.Name).
				Notef(grammar.Pos{}, `take "\r" out of its character set along with "\n"`)
			if hasRegexp(t.Decl.Pattern) {
				d.Notef(grammar.Pos{}, `in a regular expression, write [^\r\n] for the dot`)
			}
		}
	}
}

func hasRegexp(e *grammar.Expr) bool {
	return e.Op == grammar.Regexp || slices.ContainsFunc(e.Items, hasRegexp)
}
