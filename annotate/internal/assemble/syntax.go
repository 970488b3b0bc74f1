package assemble

import (
	"go/types"

	"github.com/cocotag/cocotag/core/grammar"
)

// resolveQualified gives the rules that define, refer and scope spell as geo.Point their names in this grammar.
func (b *builder) resolveQualified() {
	names := map[string]string{}
	for _, s := range b.shared {
		if named, ok := types.Unalias(s.typ).(*types.Named); ok && named.TypeArgs().Len() == 0 {
			own := s.name
			if own == "" {
				own = named.Obj().Name()
			}
			names[named.Obj().Pkg().Name()+"."+own] = s.rule.Name
		}
	}
	resolve := func(rule *grammar.Name) {
		if name, ok := names[rule.Text]; ok && b.rules[rule.Text] == nil {
			rule.Text = name
		}
	}
	for _, n := range b.Model.Syntax.Namings {
		resolve(&n.Rule)
	}
	for i := range b.Model.Syntax.Scopes {
		resolve(&b.Model.Syntax.Scopes[i])
	}
}
