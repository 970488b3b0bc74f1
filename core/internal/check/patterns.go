package check

import (
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// maxPatternSize bounds the nodes of a pattern with the tokens that it names
// written out, which can double at each step.
const maxPatternSize = 100_000

// A namedToken is a declared token or pragma while its pattern is resolved.
type namedToken struct {
	*Terminal
	progress   progress
	size       int
	hasContext bool
	labels     []string // so far
}

// resolveToken sets the pattern of t, which is named at pos. It stays nil if it
// has an error.
func (c *checker) resolveToken(t *namedToken, pos grammar.Pos) {
	name := t.Decl.Name
	switch t.progress {
	case resolving:
		c.diags.Errorf(pos, "token %s is defined by itself: %s", name.Text, c.cycleTo(name.Text))
	case unresolved:
		defer c.enter(name.Text)()
		t.progress = resolving
		p := c.pattern(t, t.Decl.Pattern, true)
		t.progress = resolved
		if p != nil && t.size > maxPatternSize {
			c.diags.Errorf(name.Pos, "token %s is too large", name.Text)
			return
		}
		if p != nil && c.checkDelimited(p, name.Pos) {
			t.Pattern = p
		}
	}
}

// pattern resolves a part of t's pattern, or returns nil if it has an error.
// The token can end after a part that is last.
func (c *checker) pattern(t *namedToken, e *grammar.Expr, last bool) *Pattern {
	if e == nil {
		return nil
	}
	t.size++
	p := c.unlabelled(t, e, last)
	if e.Label == nil {
		return p
	}
	t.labels = append(t.labels, e.Label.Name)
	if p == nil {
		return nil
	}
	return &Pattern{Op: grammar.Group, Label: t.qualified(e.Label.Name), Items: []*Pattern{p}}
}

func (c *checker) unlabelled(t *namedToken, e *grammar.Expr, last bool) *Pattern {
	switch e.Op {
	case grammar.Regexp:
		return c.regexpPattern(t, e)
	case grammar.Until:
		return c.until(t, e, last)
	case grammar.Literal:
		if e.Text == "" {
			c.diags.Errorf(e.Pos, "empty literal")
			return nil
		}
		t.size += len(e.Text)
		return c.literalPattern(e.Text)
	case grammar.Any:
		return chars(runeset.All())
	case grammar.Chars:
		set, ok := c.evalSet(e.Chars)
		if ok && len(set) == 0 {
			c.diags.Errorf(e.Pos, "character set is empty")
		}
		if !ok || len(set) == 0 {
			return nil
		}
		return chars(set)
	case grammar.Symbol:
		return c.patternByName(t, e, last)
	case grammar.Context:
		t.hasContext = true
		if !last {
			c.diags.Errorf(e.Pos, "CONTEXT must end an alternative of the token")
			return nil
		}
		return c.compound(t, e, false)
	case grammar.Loop:
		return c.compound(t, e, false)
	case grammar.Sequence, grammar.Choice, grammar.Group, grammar.Option:
		return c.compound(t, e, last)
	}
	c.diags.Errorf(e.Pos, "a token's pattern can hold only strings, regular expressions, character sets and other tokens")
	return nil
}

func (c *checker) compound(t *namedToken, e *grammar.Expr, last bool) *Pattern {
	final := len(e.Items) - 1 // the last item that must match
	for final > 0 && (e.Items[final].Op == grammar.Option || e.Items[final].Op == grammar.Loop) {
		final--
	}
	var items []*Pattern
	for i, item := range e.Items {
		if p := c.pattern(t, item, last && (e.Op == grammar.Choice || i >= final)); p != nil {
			items = append(items, p)
		}
	}
	if len(items) < len(e.Items) {
		return nil
	}
	if e.Op == grammar.Choice && len(items) > 1 {
		return choice(items...)
	}
	body := sequence(items...)
	if len(items) == 1 {
		body = items[0]
	}
	if e.Op == grammar.Option || e.Op == grammar.Loop || e.Op == grammar.Context {
		return &Pattern{Op: e.Op, Items: []*Pattern{body}}
	}
	return body
}

// patternByName looks for a declared set, a declared token, a predeclared set
// and a predeclared token, in that order. A token's own name means the
// predeclared one: hex = "0x" hex {hex}.
func (c *checker) patternByName(t *namedToken, e *grammar.Expr, last bool) *Pattern {
	if s := c.sets[e.Text]; s != nil {
		if len(s.set) == 0 {
			return nil
		}
		return chars(s.set)
	}
	part := c.tokens[e.Text]
	if part == nil || part == t {
		if set := c.predeclaredSet(e.Text); set != nil {
			return chars(c.fold(set))
		}
		if p := c.predeclaredPattern(e.Text); p != nil {
			t.size += 100
			return p
		}
	}
	switch {
	case part != nil:
		return c.partPattern(t, part, e.Pos, last)
	case c.rules[e.Text] != nil:
		c.diags.Errorf(e.Pos, "%s is a rule, which a token's pattern cannot hold", e.Text)
	default:
		d := c.diags.Errorf(e.Pos, "undefined character set or token %s", e.Text)
		if near := c.tokens[c.suggest(d, e.Text, c.setNames, c.tokenNames)]; near != nil {
			c.parts[near.Terminal] = true
		}
	}
	return nil
}

// partPattern returns the pattern of a token that t names at pos.
func (c *checker) partPattern(t, part *namedToken, pos grammar.Pos, last bool) *Pattern {
	c.parts[part.Terminal] = true
	if part.Decl.Pattern == nil {
		c.diags.Errorf(pos, "token %s has no pattern", part.Decl.Name.Text)
		return nil
	}
	c.resolveToken(part, pos)
	if part.hasContext && !last && part.Pattern != nil {
		c.diags.Errorf(pos, "token %s has CONTEXT, so it must end an alternative", part.Decl.Name.Text)
		return nil
	}
	t.hasContext = t.hasContext || part.hasContext
	t.size = min(t.size+part.size, 2*maxPatternSize)
	return part.Pattern
}

func (c *checker) literalPattern(text string) *Pattern {
	items := make([]*Pattern, 0, len(text))
	for _, r := range text {
		p := c.chars[r]
		if c.exactCase {
			p = chars(runeset.Set{{Lo: r, Hi: r}})
		} else if p == nil {
			p = chars(c.fold(runeset.Set{{Lo: r, Hi: r}}))
			c.chars[r] = p
		}
		items = append(items, p)
	}
	return sequence(items...)
}
