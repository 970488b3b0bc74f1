package check

import (
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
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
		case t == nil && e.Op == grammar.Symbol && !slices.Contains(c.Source.Predeclared(), e.Text):
			d := c.diags.Errorf(e.Pos, "soft takes literals and token classes, and there is no token %s", e.Text)
			if c.Literal(e.Text) != nil {
				d.Message += "; write " + strconv.Quote(e.Text)
				d.Fix = &grammar.Fix{Pos: e.Pos, Old: e.Text, New: strconv.Quote(e.Text)}
			} else {
				c.suggest(d, e.Text, c.tokenNames)
			}
		case t == nil:
			d := c.diags.Warnf(e.Pos, "%s is soft, but no rule uses it", spelling(e))
			c.suggest(d, spelling(e), c.keywordNames)
			d.Fix = nil // the source may quote it another way
		case t.Role == Pragma && t.Literal == "":
			c.diags.Errorf(e.Pos, "%s cannot be soft: a pragma can come anywhere", t.Name)
		case t.Literal == "" && t.Pattern == nil && (t.Decl == nil || t.Decl.Pattern == nil):
			c.diags.Errorf(e.Pos, "%s cannot be soft: it has no pattern", t.Name)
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

func (c *checker) checkHandTokens() {
	for _, hand := range c.Source.ByHand {
		name := hand.Token
		switch t := c.tokens[name.Text]; {
		case t == nil:
			d := c.diags.Errorf(name.Pos, "undefined token %s", name.Text)
			if c.suggest(d, name.Text, c.tokenNames) == "" {
				d.Notef(grammar.Pos{}, "declare it without a pattern: //coco:token %s .", name.Text)
			}
		case t.Decl.Pattern != nil || t.Role != Ordinary:
			c.diags.Errorf(name.Pos, "%s cannot be scanned by a method: only a token without a pattern can", name.Text).Notef(t.Pos, "it is declared here")
		case t.ByHand != "":
			c.diags.Errorf(name.Pos, "%s is already scanned by the method %s", name.Text, t.ByHand)
		case c.Source.Scanner != nil && c.Source.Scanner.Replaces:
			c.diags.Errorf(name.Pos, "%s would never be asked for %s: %s replaces the whole scanner", hand.Method.Text, name.Text, c.Source.Scanner.Method.Text)
		default:
			t.ByHand = hand.Method.Text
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
