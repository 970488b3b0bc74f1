package emit

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// The Go compiler's time and memory grow with the square of a function's size.
// So in a large rule each branch becomes a method of its own.
const (
	largeRule     = 400 // steps
	leastOutlined = 2
)

func isLarge(r *plan.Rule) bool {
	count := 0
	r.Walk(func(*plan.Node) { count++ })
	return count > largeRule
}

// canOutline reports whether some steps can do without the function around them, and are worth a method.
func (f *function) canOutline(steps []*plan.Node) bool {
	if !f.outlines {
		return false
	}
	count, tied := 0, false
	plan.Walk(steps, func(n *plan.Node) {
		count++
		tied = tied || n.Op == plan.Jump || n.Op == plan.Code || n.Op == plan.Call && n.Source.Args != nil
	})
	return !tied && count >= leastOutlined && count <= largeRule
}

// outlined returns what write makes of the steps of a branch, or a call of a method that holds that.
func (f *function) outlined(b *plan.Branch, write func([]*plan.Node) []jen.Code) []jen.Code {
	steps, jump := b.Body, []*plan.Node(nil)
	if last := len(steps) - 1; last >= 0 && steps[last].Op == plan.Jump {
		steps, jump = steps[:last], steps[last:]
	}
	if !f.canOutline(steps) {
		return write(b.Body)
	}
	params, args := []jen.Code{jen.Id(f.depth).Uint()}, []jen.Code{jen.Id(f.depth)}
	if f.rule.Ranked {
		params, args = append(params, jen.Id(f.level).Int()), append(args, jen.Id(f.level))
	}
	var changed, results []jen.Code
	shared, set, calls := f.sharedWith(steps)
	for _, v := range shared {
		kind := jen.Int()
		if f.stacks[v] == nil {
			kind = f.typeOfVariable(v)
		}
		params, args = append(params, f.variable(v).Add(kind)), append(args, f.variable(v))
		if set[v] && f.stacks[v] == nil {
			changed, results = append(changed, f.variable(v)), append(results, kind)
		}
	}
	var body []jen.Code
	if calls {
		deep := jen.Op("!").Add(f.self("HasFrame")).Call(jen.Id(f.depth))
		body = append(body, jen.If(deep).Block(f.self("Weigh").Call(jen.Op("&").Id(f.depth))))
	}
	f.outlines = false
	body = append(body, write(steps)...)
	f.outlines = true

	name := f.ruleNames[f.rule] + "On"
	if first := f.byName(b.Start().Listed); len(first) > 0 {
		name += terminalName(f.Grammar.Terminals[first[0]])
	}
	name, _ = f.member(name, fmt.Sprint(len(f.outlinedMethods), f.ruleNames[f.rule]))
	call, method := f.self(name).Call(args...), f.method(name).Params(params...)
	if changed != nil {
		call, body = jen.List(changed...).Op("=").Add(call), append(body, jen.Return(changed...))
		method.Params(results...)
	}
	f.outlinedMethods = append(f.outlinedMethods, method.Block(body...))
	return append([]jen.Code{call}, f.block(jump)...)
}

// sharedWith returns the variables from outside that some steps use, which of them they set, and whether they call a rule.
func (f *function) sharedWith(steps []*plan.Node) (shared []*plan.Var, set map[*plan.Var]bool, calls bool) {
	set = map[*plan.Var]bool{}
	plan.Walk(steps, func(n *plan.Node) {
		n.EachVar(func(v **plan.Var) {
			if f.declared[*v] && !slices.Contains(shared, *v) {
				shared = append(shared, *v)
			}
		})
		set[n.Var], calls = true, calls || n.Op == plan.Call
		for _, c := range n.Captures {
			set[c.Var] = true
		}
		if n.Reduction != nil {
			set[n.Reduction.Result] = true
		}
	})
	return shared, set, calls
}
