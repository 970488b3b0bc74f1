package emit

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// maxLabels is the most kinds that are listed at each use. A language in which
// hundreds of keywords may be names would list them at every place for a name.
const maxLabels = 40

// isIn tests whether a kind is in a set.
func (e *emitter) isIn(kind jen.Code, set plan.Set) *jen.Statement {
	if set.Len() == 1 {
		return jen.Add(kind).Op("==").Add(e.kindList(set)[0])
	}
	base := "in"
	for _, first := range e.byName(set)[:min(set.Len(), 2)] {
		base += terminalName(e.Grammar.Terminals[first])
	}
	name, isNew := e.member(base+"Set", fmt.Sprint(set))
	if isNew {
		k := e.names.function().fresh("kind")
		body := e.membership(jen.Id(k), set)
		e.helpers = append(e.helpers, e.method(name).Params(jen.Id(k).Int()).Bool().Block(body...))
	}
	return e.self(name).Call(kind)
}

// membership returns the statements that test a set. A large one is told by how it differs from an earlier one.
func (e *emitter) membership(kind jen.Code, set plan.Set) []jen.Code {
	var like plan.Set
	distance := func(other plan.Set) int { return set.Minus(other).Len() + other.Minus(set).Len() }
	for _, other := range e.largeSets {
		if set.Len() > maxLabels && distance(other) < min(distance(like), set.Len()/2) {
			like = other
		}
	}
	otherwise := jen.False()
	if like != nil {
		otherwise = e.isIn(kind, like)
	} else if set.Len() > maxLabels {
		e.largeSets = append(e.largeSets, set)
	}
	var cases []jen.Code
	if more := set.Minus(like); !more.Empty() {
		cases = append(cases, caseOf(e.kindList(more), jen.Return(jen.True())))
	}
	if less := like.Minus(set); !less.Empty() {
		cases = append(cases, caseOf(e.kindList(less), jen.Return(jen.False())))
	}
	if cases == nil {
		return []jen.Code{jen.Return(otherwise)}
	}
	return []jen.Code{jen.Switch(kind).Block(cases...), jen.Return(otherwise)}
}

func caseOf(labels []jen.Code, body ...jen.Code) jen.Code {
	const perLine = 6
	return jen.Case(wrapped(labels, perLine)...).Block(body...)
}
