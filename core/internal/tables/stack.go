package tables

import (
	"go/types"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// stackWords estimates the Go frame of r's function from above: each value may
// be there as a variable, an argument and a result.
func stackWords(r *plan.Rule) int {
	const fixed, copies, wordSize = 24, 3, 8
	const otherWords = 10 // a span, the largest of the variables without a type
	sizes := types.SizesFor("gc", "amd64")
	words, seen := fixed, map[*plan.Var]bool{}
	count := func(place **plan.Var) {
		v := *place
		if seen[v] || v.Holds == plan.TreeMark || v.Holds == plan.Faults {
			return
		}
		if seen[v] = true; v.Type == nil {
			words += otherWords
			return
		}
		if slice, ok := v.Type.Underlying().(*types.Slice); ok {
			words += copies * int(sizes.Sizeof(slice.Elem())) / wordSize
		}
		words += copies * int(sizes.Sizeof(v.Type)) / wordSize
	}
	plan.Walk(r.Body, func(n *plan.Node) {
		n.EachVar(count)
		if n.Op == plan.Call && n.Rule.Result != nil {
			words += copies * int(sizes.Sizeof(n.Rule.Result.Type)) / wordSize
		}
		if n.Op == plan.Code {
			words += otherWords
		}
	})
	return words
}
