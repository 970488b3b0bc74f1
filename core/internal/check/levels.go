package check

import (
	"cmp"
	"strconv"

	"github.com/cocotag/cocotag/core/grammar"
)

// A precName is an entry of the precedence table, as PREC can name it.
type precName struct {
	expr  *grammar.Expr
	level int
	used  bool
}

func (c *checker) checkLevels() {
	var entries []*precName
	byText := map[string]*precName{}
	byTerminal := map[*Terminal]*precName{}
	for i, level := range c.Source.Levels {
		for _, e := range level.Operators {
			if e.Op == grammar.Symbol && c.rules[e.Text] != nil {
				c.diags.Errorf(e.Pos, "%s is a rule; a precedence level takes terminals, or new names for PREC", e.Text)
				continue
			}
			t := c.existingTerminal(e)
			first := byText[spelling(e)]
			if t != nil {
				first = byTerminal[t]
			}
			if first != nil {
				c.diags.Errorf(e.Pos, "%s already has a precedence", spelling(e)).Notef(first.expr.Pos, "it is given here")
				continue
			}
			entry := &precName{expr: e, level: i + 1, used: t != nil}
			entries, byText[spelling(e)] = append(entries, entry), entry
			if t != nil {
				t.Level, c.TerminalOf[e], byTerminal[t] = entry.level, t, entry
			}
		}
	}
	names := func() (list []string) {
		for _, entry := range entries {
			if entry.expr.Op == grammar.Symbol {
				list = append(list, entry.expr.Text)
			}
		}
		return list
	}
	levelOf := func(e *grammar.Expr, name string) int {
		entry := cmp.Or(byText[name], byTerminal[c.terminals[name]], byText[strconv.Quote(name)])
		if entry != nil {
			entry.used = true
			return entry.level
		}
		if c.Source.Yacc && (c.terminals[name] != nil || c.Literal(name) != nil) {
			return 0 // which takes away the level of the last terminal
		}
		d := c.diags.Errorf(e.Pos, "PREC names %s, which is in no left, right or nonassoc level", name)
		if near := byText[c.suggest(d, name, names)]; near != nil {
			near.used = true
		}
		c.faulty[c.owners[e]] = true
		d.Fix = nil // the position is that of the word PREC
		return 0
	}
	for _, e := range c.precs {
		left := levelOf(e, e.Text)
		c.SidesOf[e] = Sides{left, left}
		if e.Right != "" {
			c.SidesOf[e] = Sides{left, levelOf(e, e.Right)}
		}
	}
	for _, entry := range entries {
		if e := entry.expr; !entry.used {
			d := c.diags.Warnf(e.Pos, "%s has a precedence, but no rule uses it", spelling(e))
			if e.Op == grammar.Symbol {
				c.suggest(d, e.Text, c.tokenNames)
			}
		}
	}
}

// existingTerminal returns the terminal that e names, without adding one.
func (c *checker) existingTerminal(e *grammar.Expr) *Terminal {
	if e.Op == grammar.Literal {
		return c.Literal(e.Text)
	}
	return c.terminals[e.Text]
}

// spelling returns a Symbol or Literal as it is written.
func spelling(e *grammar.Expr) string {
	if e.Op == grammar.Literal {
		return strconv.Quote(e.Text)
	}
	return e.Text
}
