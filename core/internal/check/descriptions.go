package check

import (
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

func (c *checker) checkDescriptions() {
	c.Described = map[*grammar.Rule]string{}
	seen := map[string]grammar.Pos{}
	for _, d := range c.Source.Descriptions {
		name := d.Name.Text
		first, repeated := seen[name]
		switch t, r := c.terminals[name], c.rules[name]; {
		case repeated:
			c.diags.Errorf(d.Name.Pos, "%s is described twice", name).Notef(first, "the other description is here")
		case t != nil:
			t.Description = d.Text
		case r != nil:
			c.Described[r] = d.Text
		case !c.Source.Damaged:
			c.suggest(c.diags.Errorf(d.Name.Pos, "the grammar has no rule or token %s to describe", name), name, func() []string {
				return slices.Concat(slices.Sorted(maps.Keys(c.rules)), slices.Sorted(maps.Keys(c.terminals)))
			})
		}
		seen[name] = d.Name.Pos
	}
}
