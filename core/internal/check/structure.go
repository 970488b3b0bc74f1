package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

func (c *checker) checkStructure() {
	if c.Source.Damaged {
		return
	}
	f := newForest(c.Grammar)
	empty := f.lacking(false)
	c.checkReachable(f)
	c.checkSentences(f, c.checkCircular(f, empty))
	for i, n := range f.nodes {
		if n.expr != nil && empty[i] == 0 {
			if loop := f.nodes[n.parent].expr; loop != nil && loop.Op == grammar.Loop && len(loop.Items) == 1 {
				r := c.Source.Rules[n.owner]
				c.blame(r, func() { c.faultf(loop.Pos, "loop in %s can match nothing, so it could repeat for ever", r.Name) })
			}
		}
	}
}

// checkReachable reports the unreachable rules that no other such rule leads
// to: using those would bring in the rest.
func (c *checker) checkReachable(f *forest) {
	if len(c.Starts) == 0 || len(c.Starts) < len(c.Source.Starts) && len(c.meant) == 0 {
		return // the missing start rule may be the one that reaches them
	}
	rules := c.Source.Rules
	if slices.ContainsFunc(rules, func(r *grammar.Rule) bool { return r.Damaged }) {
		return // so may the part of a rule that was lost
	}
	uses, _ := f.references(func(int) bool { return true })
	reached := make([]bool, len(rules))
	for i, r := range rules {
		if c.meant[r] || slices.Contains(c.Starts, r) {
			uses.Reach(i, reached)
		}
	}
	components, _ := uses.Components()
	for _, members := range slices.Backward(components) { // users first
		for _, i := range members {
			if reached[i] || rules[i].Origin != grammar.Declared {
				continue
			}
			d := c.faultf(rules[i].Pos, "rule %s is unreachable from %s", rules[i].Name, c.startNames())
			rest := slices.DeleteFunc(uses.Reach(i, reached)[1:], func(j int) bool { return rules[j].Origin != grammar.Declared })
			if len(rest) > 0 {
				d.Notef(grammar.Pos{}, "so is what it uses: %s", strings.Join(shorten(c.names(rest)), ", "))
			}
		}
	}
}

// checkCircular reports each group of rules that derive each other with nothing
// beside, and returns those rules.
func (c *checker) checkCircular(f *forest, empty []int) (circular map[int]bool) {
	alone, reference := f.references(func(i int) bool {
		parent := f.nodes[i].parent
		return !f.nodes[parent].needsAll() || empty[parent] == min(empty[i], 1)
	})
	circular = map[int]bool{}
	components, of := alone.Components()
	for _, members := range components {
		cycle := alone.Cycle(members[0], of)
		if cycle == nil {
			continue
		}
		names := c.names(cycle)
		c.diags.Errorf(reference[[2]int(cycle)].Pos, "rule %s is circular: it derives itself alone, by %s", names[0], arrows(names))
		for _, i := range members {
			circular[i], c.faulty[c.Source.Rules[i]] = true, true
		}
	}
	return circular
}

// checkSentences reports the rules that can never be completed, but not those
// that only depend on such a rule.
func (c *checker) checkSentences(f *forest, circular map[int]bool) {
	lack := f.lacking(true)
	for i, r := range c.Source.Rules {
		if lack[i] > 0 {
			c.faulty[r] = true
		}
	}
	needs, _ := f.references(func(i int) bool { return lack[i] > 0 && lack[f.nodes[i].owner] > 0 })
	components, of := needs.Components()
	for k, members := range components {
		explained := func(i int) bool {
			return circular[i] || slices.ContainsFunc(needs[i], func(j int) bool { return of[j] != k })
		}
		first := members[0]
		if lack[first] == 0 || c.Source.Rules[first].Damaged || slices.ContainsFunc(members, explained) {
			continue
		}
		r := c.Source.Rules[first]
		d := c.diags.Errorf(r.Pos, "rule %s derives no sentence", r.Name)
		if cycle := needs.Cycle(first, of); cycle != nil {
			d.Notef(grammar.Pos{}, "no alternative ends the recursion %s", arrows(c.names(cycle)))
		}
	}
}

func (c *checker) names(rules []int) []string {
	names := make([]string, len(rules))
	for i, r := range rules {
		names[i] = c.Source.Rules[r].Name
	}
	return names
}

func (c *checker) startNames() string {
	var names []string
	for _, r := range c.Starts {
		names = append(names, r.Name)
	}
	return strings.Join(shorten(names), " or ")
}

func arrows(names []string) string { return strings.Join(shorten(names), " -> ") }

// shorten leaves out the middle of a long list.
func shorten(names []string) []string {
	const kept = 10
	if len(names) <= kept+2 {
		return names
	}
	return append(names[:kept:kept], fmt.Sprintf("(%d more)", len(names)-kept-1), names[len(names)-1])
}
