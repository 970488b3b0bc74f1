package check

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
)

// Two keywords are a pair of brackets if one starts an alternative and the other follows
// a list in it, as "if" and "end" do. The second may also end the rule that the alternative ends in.

// findBlocks fills in the Ender of each keyword.
func (c *checker) findBlocks() {
	var alternatives [][]*grammar.Expr
	for _, r := range c.Source.Rules {
		alternatives = append(alternatives, c.alternativesOf(r)...)
	}
	starters := map[*Terminal]bool{}
	for _, parts := range alternatives {
		starters[c.keyword(parts[0])] = true
	}
	for _, parts := range alternatives {
		opener := c.keyword(parts[0])
		ender := c.enderOf(parts)
		if last := c.RuleOf[parts[len(parts)-1]]; ender == nil && last != nil {
			if inner := c.alternativesOf(last); len(inner) == 1 && c.keyword(inner[0][0]) == nil {
				ender = c.enderOf(inner[0])
			}
			// Of "local" "function", the second is the one that all such blocks have.
			for i := 1; opener != nil && i < len(parts) && starters[c.keyword(parts[i])] && c.keyword(parts[i]) != nil; i++ {
				opener = c.keyword(parts[i])
			}
		}
		if opener != nil && ender != nil && opener.Ender == nil && !starters[ender] {
			opener.Ender = ender
		}
	}
}

// alternativesOf returns the parts of each alternative of r that is not empty, without code and marks.
func (c *checker) alternativesOf(r *grammar.Rule) (all [][]*grammar.Expr) {
	var add func(e *grammar.Expr)
	add = func(e *grammar.Expr) {
		switch parts := partsOf(e); {
		case len(parts) == 1 && parts[0].Op != grammar.Symbol && parts[0].Op != grammar.Literal:
			for _, item := range parts[0].Items {
				add(item)
			}
		case len(parts) > 0:
			all = append(all, parts)
		}
	}
	for _, p := range r.Productions {
		add(p.Body)
	}
	return all
}

func partsOf(e *grammar.Expr) (parts []*grammar.Expr) {
	if e == nil {
		return nil
	}
	switch e.Op {
	case grammar.Sequence, grammar.Group:
		for _, item := range e.Items {
			parts = append(parts, partsOf(item)...)
		}
		return parts
	case grammar.Sync, grammar.Action, grammar.Resolver, grammar.Prec:
		return nil
	}
	return []*grammar.Expr{e}
}

func (c *checker) keyword(e *grammar.Expr) *Terminal {
	if t := c.TerminalOf[e]; t != nil && strings.ContainsFunc(t.Literal, unicode.IsLetter) && !strings.ContainsAny(t.Literal, openers+closers) {
		return t
	}
	return nil
}

// enderOf returns the keyword after the last list among some parts, or nil.
func (c *checker) enderOf(parts []*grammar.Expr) *Terminal {
	for i := len(parts) - 1; i > 0; i-- {
		if c.isList(parts[i], 2) {
			break
		}
		if c.keyword(parts[i]) != nil && slices.ContainsFunc(parts[:i], func(e *grammar.Expr) bool { return c.isList(e, 2) }) && c.keyword(parts[i-1]) == nil {
			return c.keyword(parts[i])
		}
	}
	return nil
}

// isList reports whether e holds a list of rules, looking through so many calls.
// The loop of an expression is none: it follows an operand, and starts with an operator.
func (c *checker) isList(e *grammar.Expr, calls int) (found bool) {
	e.Walk(func(part *grammar.Expr) bool {
		switch r := c.RuleOf[part]; {
		case part.Op == grammar.Loop:
			found = found || c.listsRules(part)
		case r != nil && calls > 0:
			for _, parts := range c.alternativesOf(r) {
				found = found || c.isRecursiveList(r, parts) || c.TerminalOf[parts[0]] == nil &&
					slices.ContainsFunc(parts, func(inner *grammar.Expr) bool { return c.RuleOf[inner] != r && c.isList(inner, calls-1) })
			}
			for _, p := range r.Productions {
				found = found || len(partsOf(p.Body)) == 1 && partsOf(p.Body)[0].Op == grammar.Loop && c.listsRules(partsOf(p.Body)[0])
			}
		}
		return !found
	})
	return found
}

// listsRules reports whether a loop calls a rule, with no terminal before that but a semicolon or a line end.
func (c *checker) listsRules(loop *grammar.Expr) bool {
	parts := slices.DeleteFunc(partsOf(&grammar.Expr{Op: grammar.Sequence, Items: loop.Items}), c.isSeparator)
	if len(parts) == 0 {
		return false
	}
	calls := false
	parts[0].Walk(func(e *grammar.Expr) bool {
		calls = calls || c.RuleOf[e] != nil
		return true
	})
	return calls && (len(parts) == 1 || c.RuleOf[parts[1]] == nil)
}

// isRecursiveList reports whether an alternative of r is that rule and one more, as lists are written for yacc.
func (c *checker) isRecursiveList(r *grammar.Rule, parts []*grammar.Expr) bool {
	parts = slices.DeleteFunc(slices.Clone(parts), c.isSeparator)
	if len(parts) != 2 {
		return false
	}
	first, second := c.RuleOf[parts[0]], c.RuleOf[parts[1]]
	return first != nil && second != nil && (first == r) != (second == r)
}

func (c *checker) isSeparator(e *grammar.Expr) bool {
	t := c.TerminalOf[e]
	return t != nil && (t.Literal == ";" || t.Role == Newline)
}
