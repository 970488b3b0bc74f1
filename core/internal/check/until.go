package check

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file resolves UNTIL, and the labels that it repeats.

const untilWord = "UNTIL"

// qualified keeps the labels of a token apart from those of the tokens that it is a part of.
func (t *namedToken) qualified(label string) string {
	if t.Terminal == nil {
		return label
	}
	return t.Name + "." + label
}

func (c *checker) until(t *namedToken, e *grammar.Expr, last bool) *Pattern {
	if c.sets[untilWord] != nil || c.tokens[untilWord] != nil {
		// The name wins over the word, and the brackets are a group after it.
		name := &grammar.Expr{Op: grammar.Symbol, Pos: e.Pos, Text: untilWord}
		return c.compound(t, &grammar.Expr{Items: slices.Concat([]*grammar.Expr{name}, e.Items)}, last)
	}
	return c.closer(t, e.Items[0])
}

// closer returns the Until for the text that e spells, or nil after an error.
func (c *checker) closer(t *namedToken, e *grammar.Expr) *Pattern {
	until, parts := &Pattern{Op: grammar.Until}, []*grammar.Expr{e}
	if e.Op == grammar.Sequence && len(e.Items) > 0 {
		parts = e.Items
	}
	for _, part := range parts {
		switch {
		case part.Label == nil && part.Op == grammar.Literal:
			until.Items = append(until.Items, c.literalPattern(part.Text).Items...)
		case part.Label == nil && part.Op == grammar.Symbol && slices.Contains(t.labels, part.Text):
			until.Items = append(until.Items, &Pattern{Op: grammar.Symbol, Label: t.qualified(part.Text)})
		case part.Label == nil && part.Op == grammar.Symbol:
			d := c.diags.Errorf(part.Pos, "%s is no label from earlier in this pattern; the closing text is made of strings and such labels", part.Text)
			c.suggest(d, part.Text, func() []string { return t.labels })
			return nil
		default:
			c.diags.Errorf(part.Pos, "the closing text is made of strings, and of labels from earlier in the pattern").
				Notef(grammar.Pos{}, `for a choice of closers, give each an alternative: "<" UNTIL(">") | "(" UNTIL(")")`)
			return nil
		}
	}
	// Each character of the closer can fall back to any other.
	t.size = min(t.size+len(until.Items)*min(len(until.Items), 100), 2*maxPatternSize)
	return until
}

// Repeats reports whether p has an UNTIL that repeats a label. No automaton can match that.
func (p *Pattern) Repeats() bool { return p.Has(grammar.Symbol) }

// checkDelimited reports a label or UNTIL that stands where its text would not be known.
func (c *checker) checkDelimited(p *Pattern, pos grammar.Pos) bool {
	fault := misplacedLabel(p)
	if fault != "" {
		c.diags.Errorf(pos, "%s", fault)
	}
	return fault == ""
}

func misplacedLabel(p *Pattern) string {
	repeating := 0
	for _, item := range p.Items {
		switch {
		case !item.Has(grammar.Group) && !item.Repeats():
			continue
		case p.Op == grammar.Loop:
			return "a label, or an UNTIL that repeats one, cannot stand in a loop; put the label on the loop, as in level:{ \"=\" }"
		case p.Op == grammar.Group || p.Op == grammar.Context:
			return "a label, or an UNTIL that repeats one, cannot stand in CONTEXT or within another label"
		case item.Repeats() && p.Op == grammar.Sequence:
			repeating++
		}
		if fault := misplacedLabel(item); fault != "" {
			return fault
		}
	}
	switch {
	case repeating > 1:
		return "only one UNTIL of an alternative can repeat labels"
	case repeating == 1 && p.Has(grammar.Context):
		return "CONTEXT cannot follow an UNTIL that repeats a label"
	}
	return ""
}
