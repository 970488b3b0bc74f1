package check

import (
	"math"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file finds in the rules how the closers of modes pair up.

const openers, closers = "([{", ")]}"

// PartnerOf returns the terminal that closes what a literal such as "(", "${" or "[[" opens, or nil.
func (g *Grammar) PartnerOf(t *Terminal) *Terminal {
	if !strings.ContainsAny(t.Literal, openers) || strings.ContainsAny(t.Literal, closers) {
		return nil
	}
	mirror := []rune(t.Literal)
	slices.Reverse(mirror)
	for i, r := range mirror {
		if at := strings.IndexRune(openers, r); at >= 0 {
			mirror[i] = rune(closers[at])
		}
	}
	for _, closer := range []string{string(mirror), string(mirror[0])} {
		if partner := g.Literal(closer); partner != nil && partner.Literal == closer && strings.ContainsAny(closer, closers) {
			return partner
		}
	}
	return nil
}

// pairClosers fills in Confined and Brackets of each mode.
func (c *checker) pairClosers() {
	if c.usesAny || c.Source.Scanner != nil {
		return // these may take any terminal, anywhere
	}
	var entering []int
	for _, m := range c.Modes {
		entering = append(entering, m.From...)
	}
	for i := range c.Modes {
		m := &c.Modes[i]
		for _, closer := range m.To {
			if !slices.Contains(entering, closer) && c.isConfined(closer) {
				m.Confined = append(m.Confined, closer)
			}
		}
		for _, t := range c.Terminals {
			partner := c.PartnerOf(t)
			if partner != nil && slices.Contains(m.To, partner.Kind) && !slices.Contains(entering, t.Kind) && c.isBalanced(t.Kind, partner.Kind, m) {
				m.Brackets = append(m.Brackets, t.Kind)
			}
		}
	}
}

// isConfined reports whether the rules have a closer only after the opener of a mode that it closes.
func (c *checker) isConfined(closer int) bool {
	var opening, closing []int
	for _, m := range c.Modes {
		if slices.Contains(m.To, closer) {
			opening, closing = append(opening, m.From...), append(closing, m.To...)
		}
	}
	return c.eachWith(closer, pairing{c: c, give: opening, take: closing})
}

// isBalanced reports whether a bracket is always followed by a partner of its own, which is not meant for the mode.
func (c *checker) isBalanced(bracket, partner int, m *Mode) bool {
	return c.eachWith(bracket, pairing{c, []int{partner}, []int{bracket}, true}) &&
		c.eachWith(bracket, pairing{c, m.To, append([]int{bracket}, m.From...), true})
}

// eachWith reports whether some productions have a terminal, and all of those pair up.
func (c *checker) eachWith(kind int, p pairing) (found bool) {
	for _, r := range c.Source.Rules {
		for _, production := range r.Productions {
			alternatives := []*grammar.Expr{production.Body}
			if production.Body.Op == grammar.Choice {
				alternatives = production.Body.Items
			}
			for _, e := range alternatives {
				has := false
				e.Walk(func(part *grammar.Expr) bool {
					has = has || c.TerminalOf[part] != nil && c.TerminalOf[part].Kind == kind
					return true
				})
				if has && p.left(e, 0) < 0 {
					return false
				}
				found = found || has
			}
		}
	}
	return found
}

// A pairing counts terminals: each of take needs one of give before it or, if backward, after it.
type pairing struct {
	c          *checker
	give, take []int
	backward   bool
}

// left returns the least number of unpaired ones that e leaves of so many, or a negative one if they may run out.
func (p pairing) left(e *grammar.Expr, open int) int {
	if t := p.c.TerminalOf[e]; t != nil && slices.Contains(p.take, t.Kind) {
		return open - 1
	} else if t != nil && slices.Contains(p.give, t.Kind) {
		return open + 1
	}
	least := open
	if e.Op == grammar.Choice {
		least = math.MaxInt
		for _, item := range e.Items {
			least = min(least, p.left(item, open))
		}
		return least
	}
	for i := 0; i < len(e.Items) && least >= 0; i++ {
		if p.backward {
			least = p.left(e.Items[len(e.Items)-1-i], least)
		} else {
			least = p.left(e.Items[i], least)
		}
	}
	switch {
	case e.Op == grammar.Loop && least < open:
		return -1
	case e.Op == grammar.Loop || e.Op == grammar.Option:
		return min(least, open)
	}
	return least
}
