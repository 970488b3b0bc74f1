package tables

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/schema"
)

var roles = map[check.Role]schema.Role{
	check.EOF: schema.End, check.Invalid: schema.Invalid, check.Error: schema.Error, check.Pragma: schema.Pragma,
	check.Indent: schema.Indent, check.Dedent: schema.Dedent,
}

// describeTerminals returns those that break a part when recovery makes one up.
func (d *describer) describeTerminals() (valuable plan.Set) {
	all := make([]schema.Terminal, len(d.Grammar.Terminals))
	var brackets plan.Set
	for kind, t := range d.Grammar.Terminals {
		own := schema.Terminal{
			Literal: t.Literal, Role: roles[t.Role], LineEnd: d.isLineEnd(t), Closer: schema.None, Class: schema.None, Splits: d.Scanner.Splits[kind],
			InContext: t.NeedsContext(), Description: t.Description,
		}
		if partner := d.Grammar.PartnerOf(t); partner != nil {
			own.Closer = partner.Kind
		}
		if t.Literal == "" && t.Role != check.EOF && t.Role != check.Invalid {
			own.Name = t.Name
		}
		if t.Role == check.Newline && d.Grammar.Source.Indent {
			own.Role = schema.Newline
		}
		if own.Closer != schema.None {
			brackets = brackets.Union(plan.SetOf(kind, own.Closer))
		}
		if t.Ender != nil {
			own.Closer, own.Block = t.Ender.Kind, true
		}
		layout := t.Role == check.EOF || t.Role == check.Indent || t.Role == check.Dedent || own.LineEnd
		own.Valuable = !layout && (t.Literal == "" || strings.ContainsFunc(t.Literal, isWordRune))
		all[kind] = own
	}
	for word, class := range d.Scanner.SoftClass {
		all[word].Class, all[word].Soft = class, true
	}
	for class, words := range d.Scanner.Keywords {
		for _, word := range words {
			all[word].Class, all[word].Keyword = class, true
		}
	}
	for kind := range d.meaningful().Minus(brackets).All() {
		all[kind].Valuable = all[kind].Valuable || !all[kind].LineEnd
	}
	for kind, t := range all {
		if t.Valuable {
			valuable = valuable.Union(plan.SetOf(kind))
		}
	}
	d.grammar.Terminals = all
	return valuable
}

// meaningful returns the terminals that are an operator, or the whole of a choice that a handler learns of.
func (d *describer) meaningful() (set plan.Set) {
	d.Walk(func(n *plan.Node) {
		for _, b := range n.Branches {
			steps := slices.DeleteFunc(stateful(b.Body), func(n *plan.Node) bool { return n.Op == plan.Mark })
			if len(steps) == 0 || steps[0].Op != plan.Match || steps[0].Kind == plan.None {
				continue
			}
			handled := slices.ContainsFunc(b.Body, func(n *plan.Node) bool { return n.Op == plan.Reduce })
			captured := slices.ContainsFunc(steps[0].Captures, func(c plan.Capture) bool { return c.Var.Holds != plan.Joined })
			if b.Level > 0 || len(steps) == 1 && (handled || captured) {
				set = set.Union(steps[0].Listed)
			}
		}
	})
	return set
}

// isLineEnd reports whether t is a line end and never more than white space.
func (d *describer) isLineEnd(t *check.Terminal) bool {
	return t.Role == check.Newline || slices.Contains(d.Scanner.LineEnds, t.Kind) && onlyBlanks(t.Pattern)
}

func onlyBlanks(p *check.Pattern) bool {
	return p == nil || p.Op != grammar.Until && (len(p.Set) == 0 || p.Set[len(p.Set)-1].Hi <= ' ') && !slices.ContainsFunc(p.Items, func(p *check.Pattern) bool { return !onlyBlanks(p) })
}

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
