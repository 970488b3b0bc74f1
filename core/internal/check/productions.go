package check

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

func (c *checker) declareRules() {
	for _, r := range c.Source.Rules {
		if r.Damaged || c.Source.Damaged {
			c.faulty[r] = true
		}
		if first := c.rules[r.Name]; first != nil {
			c.redeclared("rule", grammar.Name{Text: r.Name, Pos: r.Pos}, first.Pos)
			c.meant[r], c.faulty[r] = true, true
			continue
		}
		c.rules[r.Name] = r
	}
}

func (c *checker) ruleNames() []string {
	names := make([]string, len(c.Source.Rules))
	for i, r := range c.Source.Rules {
		names[i] = r.Name
	}
	return names
}

func (c *checker) resolveStarts() {
	if len(c.Source.Starts) == 0 && !c.Source.Damaged {
		c.diags.Errorf(c.Source.Pos, "grammar %s has no start rule", c.Source.Name)
	}
	for _, name := range c.Source.Starts {
		switch r := c.rules[name.Text]; {
		case r == nil:
			d := c.diags.Errorf(name.Pos, "undefined start rule %s", name.Text)
			c.markMeant(c.suggest(d, name.Text, c.ruleNames))
		case slices.Contains(c.Starts, r):
			c.diags.Errorf(name.Pos, "start rule %s is listed twice", name.Text)
		default:
			c.Starts = append(c.Starts, r)
		}
	}
}

// markMeant keeps a suggested rule or token from being reported as unused.
func (c *checker) markMeant(name string) {
	if r := c.rules[name]; r != nil {
		c.meant[r] = true
	} else if t := c.terminals[name]; t != nil {
		c.used[t] = true
	}
}

func (c *checker) resolveProductions() {
	expanded := map[*grammar.Expr]bool{}
	var owner *grammar.Rule
	var resolve func(e *grammar.Expr) bool
	resolve = func(e *grammar.Expr) bool {
		switch e.Op {
		case grammar.Symbol:
			c.owners[e] = owner
			c.resolveSymbol(e)
		case grammar.Literal:
			c.resolveTerminal(e, c.useLiteral(e))
		case grammar.Any:
			c.usesAny = true
		case grammar.Prec:
			c.precs, c.owners[e] = append(c.precs, e), owner
		case grammar.Context:
			c.diags.Errorf(e.Pos, "CONTEXT belongs in a token's pattern, not in a rule")
		case grammar.Chars:
			c.diags.Errorf(e.Pos, "a character set cannot stand in a rule; declare a token for it")
		}
		if e.Expansion != nil && !expanded[e.Expansion] {
			expanded[e.Expansion] = true
			e.Expansion.Walk(resolve)
		}
		return true
	}
	for _, owner = range c.Source.Rules {
		for _, p := range owner.Productions {
			c.blame(owner, func() { p.Body.Walk(resolve) })
		}
	}
}

func (c *checker) resolveSymbol(e *grammar.Expr) {
	if e.Text == grammar.Unresolved {
		c.faulty[c.owners[e]] = true
		return
	}
	if r := c.rules[e.Text]; r != nil {
		c.RuleOf[e] = r
		c.references = append(c.references, e)
		if e.Weak {
			c.diags.Errorf(e.Pos, "only a terminal can be WEAK, and %s is a rule", e.Text)
		}
		return
	}
	if t := c.useName(e.Text, e.Pos); t != nil {
		c.resolveTerminal(e, t)
		return
	}
	if c.sets[e.Text] != nil || c.predeclaredSet(e.Text) != nil {
		c.diags.Errorf(e.Pos, "%s is a character set, which cannot stand in a rule; declare a token for it", e.Text)
		return
	}
	d := c.diags.Errorf(e.Pos, "undefined rule or token %s", e.Text)
	if !c.Source.Classic && (e.Text == grammar.IndentToken || e.Text == grammar.DedentToken) {
		d.Message += "; the indent directive declares it"
		return
	}
	c.markMeant(c.suggest(d, e.Text, c.ruleNames, c.tokenNames))
}

func (c *checker) resolveTerminal(e *grammar.Expr, t *Terminal) {
	if t == nil {
		return
	}
	c.TerminalOf[e] = t
	if t.Role == Pragma {
		c.diags.Errorf(e.Pos, "%s is a pragma, which may occur anywhere and cannot stand in a rule", declaredName(t))
	}
	if e.Args != nil {
		c.diags.Errorf(e.Pos, "%s is a terminal and takes no attributes", declaredName(t))
	}
}
