package rewrite

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// maxTokenClasses bounds the attempts to factor one decision in part.
const maxTokenClasses = 12

// inPart factors branches on those of their contested tokens for which that ends, and returns nil if there are none.
// Most often it is one opening bracket that keeps them from being factored, and then only that takes a search.
//
//	Stmt = Query | Into .   Query = "select" … | "(" Query ")" .   Into = Query "into" … | "(" Into ")" .
//
// becomes   ON("select") Query [ "into" … ] | ON("(") Query | ON("(") Into
func (f *factorer) inPart(branches []*plan.Branch, contested plan.Set) []*plan.Branch {
	key, classes := firstAlternative(branches[0]), tokenClasses(branches, contested)
	if len(classes) < 2 || len(classes) > maxTokenClasses || f.copies[key] > 0 || f.partial[key] ||
		slices.ContainsFunc(branches, func(b *plan.Branch) bool { return b.Start().Nullable }) {
		return nil
	}
	f.partial[key] = true // the branches that are left must not be tried again
	attempt := func(tokens plan.Set) []*plan.Branch {
		defer func() { f.endless[key], f.copies[key] = true, 0 }()
		f.endless[key] = false
		return f.expanded(limitedTo(branches, tokens), history{opened: true})
	}
	var easy plan.Set
	var factored []*plan.Branch
	for _, tokens := range classes {
		if own := attempt(tokens); own != nil {
			easy, factored = easy.Union(tokens), append(factored, own...)
		}
	}
	if factored == nil {
		return nil
	}
	if together := attempt(easy); together != nil { // which makes less code
		factored = together
	}
	return append(factored, f.shared(limitedTo(branches, (&plan.Node{Op: plan.OneOf, Branches: branches}).Start().First.Minus(easy)))...)
}

// limitedTo returns copies of the branches that can start with some tokens, for only those.
func limitedTo(branches []*plan.Branch, tokens plan.Set) (limited []*plan.Branch) {
	for _, b := range branches {
		if only := b.Start().First.Intersect(tokens); !only.Empty() {
			c := b.Clone()
			c.Only = only
			limited = append(limited, c)
		}
	}
	return limited
}

// tokenClasses splits tokens by the rules that the branches can start with on them.
func tokenClasses(branches []*plan.Branch, tokens plan.Set) []plan.Set {
	classes, seen := []plan.Set{tokens}, map[*plan.Rule]bool{}
	var visit func(steps []*plan.Node)
	visit = func(steps []*plan.Node) {
		leadingSteps(steps, func(n *plan.Node) bool {
			if n.Op != plan.Match && !seen[n.Rule] {
				seen[n.Rule] = true
				var split []plan.Set
				for _, class := range classes {
					split = append(split, class.Intersect(n.Rule.Start.First), class.Minus(n.Rule.Start.First))
				}
				classes = slices.DeleteFunc(split, plan.Set.Empty)
				visit(n.Rule.Body)
			}
			return n.Start().Nullable
		})
	}
	for _, b := range branches {
		visit(b.Body)
	}
	return classes
}
