package check

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// blame marks r as faulty if check reports an error.
func (c *checker) blame(r *grammar.Rule, check func()) {
	before := len(c.diags)
	if check(); c.diags[before:].HasErrors() {
		c.faulty[r] = true
	}
}

// isolateFaulty lets later passes find the faults of the sound rules. A faulty
// rule becomes a terminal of its own, about which nothing is known, and the
// sound rules that only such rules use become start rules.
func (c *checker) isolateFaulty() {
	if len(c.faulty) == 0 {
		return
	}
	for _, e := range c.references {
		if e.Expansion != nil && c.faulty[c.RuleOf[e]] {
			c.faulty[c.owners[e]] = true // it holds a copy of the fault
		}
	}
	standIns := map[*grammar.Rule]*Terminal{}
	for _, e := range c.references {
		r := c.RuleOf[e]
		if !c.faulty[r] {
			continue
		}
		if standIns[r] == nil {
			standIns[r] = &Terminal{Name: r.Name, Pos: r.Pos}
			c.Terminals = append(c.Terminals, standIns[r])
		}
		c.TerminalOf[e] = standIns[r]
		delete(c.RuleOf, e)
	}

	rules, f := c.Source.Rules, newForest(c.Grammar)
	uses, _ := f.references(func(i int) bool { return !c.faulty[rules[f.nodes[i].owner]] })
	reached := make([]bool, len(rules))
	c.Starts = slices.DeleteFunc(c.Starts, func(r *grammar.Rule) bool { return c.faulty[r] })
	for _, r := range c.Starts {
		uses.Reach(slices.Index(rules, r), reached)
	}
	components, _ := uses.Components()
	for _, members := range slices.Backward(components) { // users first
		if i := members[0]; !c.faulty[rules[i]] && uses.Reach(i, reached) != nil {
			c.Starts = append(c.Starts, rules[i])
		}
	}
}
