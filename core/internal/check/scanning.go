package check

import (
	"go/token"
	"slices"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

const defaultMode = "default"

// kinds returns those of the terminals that were resolved, each once.
func (c *checker) kinds(list ...*grammar.Expr) []int {
	var kinds []int
	for _, e := range list {
		switch t := c.TerminalOf[e]; {
		case t == nil:
		case t.Role == Error:
			c.diags.Errorf(e.Pos, "error is never scanned, so it cannot stand here")
		case !slices.Contains(kinds, t.Kind):
			kinds = append(kinds, t.Kind)
		}
	}
	return kinds
}

func (c *checker) checkSoft() {
	for _, e := range c.Source.Soft {
		switch t := c.existingTerminal(e); {
		case t == nil:
			d := c.diags.Warnf(e.Pos, "%s is soft, but no rule uses it", spelling(e))
			c.suggest(d, spelling(e), c.keywordNames)
			d.Fix = nil // the source may quote it another way
		case t.Literal == "":
			c.diags.Errorf(e.Pos, "only a literal can be soft, and %s is none", t.Name)
		default:
			t.Soft, c.TerminalOf[e] = true, t
		}
	}
	if c.Source.SoftAll {
		for _, t := range c.Terminals {
			t.Soft = t.Soft || t.Role == Ordinary && strings.ContainsFunc(t.Literal, unicode.IsLetter)
		}
	}
}

func (c *checker) keywordNames() []string {
	var names []string
	for _, t := range c.Terminals {
		if strings.ContainsFunc(t.Literal, unicode.IsLetter) {
			names = append(names, t.Name)
		}
	}
	return names
}

func (c *checker) checkModes() {
	c.Modes = []Mode{{Name: defaultMode, Pos: c.Source.Pos}}
	declared := map[string]grammar.Pos{}
	entered := map[*Terminal]grammar.Name{}
	var kept []*grammar.Expr
	for _, m := range c.Source.Modes {
		name := m.Name
		if name.Text == defaultMode {
			if len(m.From)+len(m.To) > 0 {
				c.diags.Errorf(name.Pos, "the default mode is never entered or left; it takes only TOKENS")
			}
			kept = append(kept, m.Tokens...)
			continue
		}
		if first, ok := declared[name.Text]; ok {
			c.redeclared("mode", name, first)
			continue
		}
		declared[name.Text] = name.Pos
		if len(m.From) == 0 || len(m.To) == 0 {
			c.diags.Errorf(name.Pos, "mode %s needs both FROM and TO", name.Text)
		}
		for _, e := range m.From {
			t := c.TerminalOf[e]
			if first, ok := entered[t]; ok && first != name {
				c.diags.Errorf(e.Pos, "%s already enters mode %s", t.Name, first.Text).Notef(first.Pos, "that mode is declared here")
			} else if t != nil {
				entered[t] = name
			}
		}
		c.Modes = append(c.Modes, Mode{
			Name: name.Text, Pos: name.Pos, From: c.kinds(m.From...), To: c.kinds(m.To...),
			Exclusive: m.Tokens != nil, Tokens: c.kinds(m.Tokens...),
		})
	}
	c.Modes[0].Tokens = c.kinds(kept...)
}

func (c *checker) checkPrefers() {
	seen := map[[2]*Terminal]grammar.Pos{}
	for _, p := range c.Source.Prefers {
		winner, loser := c.preferredClass(p.Winner), c.preferredClass(p.Loser)
		if winner == nil || loser == nil {
			continue
		}
		if winner == loser {
			c.diags.Errorf(p.Loser.Pos, "%s cannot be preferred to itself", loser.Name)
		} else if pos, ok := seen[[2]*Terminal{loser, winner}]; ok {
			c.diags.Errorf(p.Winner.Pos, "%s and %s are each preferred to the other", winner.Name, loser.Name).
				Notef(pos, "the opposite is declared here")
		} else {
			seen[[2]*Terminal{winner, loser}] = p.Winner.Pos
			c.Prefers = append(c.Prefers, Prefer{Winner: winner.Kind, Loser: loser.Kind, Pos: p.Winner.Pos})
		}
	}
}

func (c *checker) preferredClass(name grammar.Name) *Terminal {
	t := c.terminals[name.Text]
	if t != nil && t.Literal != "" {
		c.diags.Errorf(name.Pos, "prefer takes token classes, and %s is a literal, which always wins", name.Text)
		return nil
	}
	return t
}

func (c *checker) checkConstants() {
	declared := map[string]grammar.Pos{}
	for _, constant := range c.Source.Constants {
		name := constant.Name
		if first, ok := declared[name.Text]; ok {
			c.redeclared("name", name, first)
			continue
		}
		declared[name.Text] = name.Pos
		if !token.IsIdentifier(name.Text) || name.Text == "_" || name.Text == "init" {
			c.faultf(name.Pos, "%s cannot be the name of a Go constant", name.Text)
		} else if t := c.TerminalOf[constant.Terminal]; t != nil {
			c.Constants = append(c.Constants, Constant{Name: name, Kind: t.Kind})
		}
	}
}

func (c *checker) checkTerminator() {
	decl := c.Source.Terminator
	if decl == nil {
		return
	}
	after := c.kinds(decl.After...)
	switch t := c.TerminalOf[decl.Token]; {
	case t == nil:
	case t.Role != Ordinary:
		c.diags.Errorf(decl.Token.Pos, "%s cannot be the terminator", declaredName(t))
	default:
		c.Terminator = &Terminator{Kind: t.Kind, After: after}
	}
}

// checkLayoutUse warns of tokens that terminator and indent deal in, but that
// the rules do not. It must run before anything but rules has used a terminal.
func (c *checker) checkLayoutUse() {
	if c.usesAny || c.Source.Scanner != nil {
		return
	}
	if decl := c.Source.Terminator; decl != nil {
		for _, e := range append([]*grammar.Expr{decl.Token}, decl.After...) {
			if e == nil || e.Op != grammar.Literal || e.Text == "" || c.used[c.existingTerminal(e)] {
				continue
			}
			d := c.diags.Warnf(e.Pos, "terminator names %s, but no rule uses it", spelling(e))
			c.suggest(d, spelling(e), c.keywordNames)
			d.Fix = nil // the source may quote it another way
		}
	}
	unused := slices.DeleteFunc(slices.Clone(offSideTokens), func(name string) bool { return c.used[c.terminals[name]] })
	// With newline alone, a grammar forbids indentation.
	if c.Source.Indent && len(unused) > 0 && !slices.Equal(unused, offSideTokens[1:]) {
		c.diags.Warnf(c.Source.Pos, "indent emits tokens that no rule uses: %s", strings.Join(unused, ", ")).
			Notef(grammar.Pos{}, `a block is written as in ":" newline indent { Stmt } dedent`)
	}
}

func (c *checker) checkComments() {
	type opened struct {
		Comment
		pos grammar.Pos
	}
	byOpener := map[string]opened{}
	for _, decl := range c.Source.Comments {
		comment := Comment{From: c.bracket(decl.From), To: c.bracket(decl.To), Nested: decl.Nested}
		if comment.To == "\r" || comment.To == "\r\n" {
			comment.To = "\n"
		}
		switch first, repeated := byOpener[comment.From]; {
		case comment.From == "" || comment.To == "":
		case repeated && first.Comment == comment: // once for CR and once for LF, say
		case repeated:
			c.faultf(decl.From.Pos, "%q already opens a comment", comment.From).Notef(first.pos, "that comment is declared here")
		case comment.Nested && comment.From == comment.To:
			c.faultf(decl.From.Pos, "a comment that opens and closes with %q cannot be NESTED", comment.From)
			comment.Nested = false
			fallthrough
		default:
			byOpener[comment.From] = opened{comment, decl.From.Pos}
			c.Comments = append(c.Comments, comment)
		}
	}
}

// bracket returns the one string that e stands for, or "" after an error.
func (c *checker) bracket(e *grammar.Expr) string {
	var text strings.Builder
	valid := true
	e.Walk(func(part *grammar.Expr) bool {
		switch {
		case part.Op == grammar.Literal && part.Text != "":
			text.WriteString(part.Text)
		case part.Op == grammar.Sequence && len(part.Items) > 0, part.Op == grammar.Group:
			return true
		default:
			var t namedToken
			p := c.pattern(&t, part, true)
			ok := p != nil && t.size <= maxPatternSize && c.spellOut(p, &text)
			if p != nil && !ok {
				c.diags.Errorf(part.Pos, "a comment bracket must be one fixed string")
			}
			valid = valid && ok
		}
		return false
	})
	if !valid {
		return ""
	}
	return text.String()
}

// spellOut writes the text of p and reports whether it matches no other.
func (c *checker) spellOut(p *Pattern, text *strings.Builder) bool {
	if p.Op == grammar.Sequence {
		return len(p.Items) > 0 && !slices.ContainsFunc(p.Items, func(item *Pattern) bool { return !c.spellOut(item, text) })
	}
	if p.Op != grammar.Chars {
		return false
	}
	r := p.Set[0].Lo
	text.WriteRune(r)
	return p.Set.Equal(c.fold(runeset.Set{{Lo: r, Hi: r}}))
}
