package emit

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// variables places the variables of one function. Each is declared just before
// the first step that uses it, in the innermost block that holds all its uses.
type variables struct {
	before   map[*plan.Node][]*plan.Var
	goNames  map[*plan.Var]string
	read     map[*plan.Var]bool
	shown    map[*plan.Var]bool                // a position that more than an error needs
	spanned  map[*plan.Var]bool                // a position at which a span starts
	filled   map[*plan.Var]bool                // a slice that the grammar gives an element on the way here
	filledAt map[*plan.Rule]map[*plan.Var]bool // likewise, on every way to a block
	declared map[*plan.Var]bool
	defining map[*plan.Var]bool // its next assignment declares it
	stacks   map[*plan.Var]*jen.Statement

	takenAlready map[*plan.Node]bool // by the decision before it
}

// A scopeStep is a step and the block that it stands in.
type scopeStep struct {
	block *plan.Branch // nil for the function's body
	step  *plan.Node
}

func (f *function) placeVariables(r *plan.Rule, hasInlineCode bool) {
	f.rule, f.variables = r, variables{
		before: map[*plan.Node][]*plan.Var{}, goNames: map[*plan.Var]string{}, read: map[*plan.Var]bool{},
		declared: map[*plan.Var]bool{}, defining: map[*plan.Var]bool{}, stacks: map[*plan.Var]*jen.Statement{},
		takenAlready: map[*plan.Node]bool{}, shown: map[*plan.Var]bool{}, filled: map[*plan.Var]bool{},
		spanned: map[*plan.Var]bool{}, filledAt: map[*plan.Rule]map[*plan.Var]bool{},
	}
	var order []*plan.Var
	homes := map[*plan.Var][]scopeStep{}
	use := func(v *plan.Var, path []scopeStep) {
		if v.Shared {
			return
		}
		home, known := homes[v]
		if !known {
			order, homes[v] = append(order, v), slices.Clone(path)
			return
		}
		common := 1
		for common < min(len(home), len(path)) && home[common].block == path[common].block {
			common++
		}
		homes[v] = home[:common]
	}
	var walk func(steps []*plan.Node, block *plan.Branch, outer []scopeStep, guard *plan.Node)
	walk = func(steps []*plan.Node, block *plan.Branch, outer []scopeStep, guard *plan.Node) {
		for _, n := range steps {
			// A guard opens no block, and must see the variables that it restores.
			here := n
			if guard != nil {
				here = guard
			}
			path := append(slices.Clip(outer), scopeStep{block, here})
			n.EachVar(func(v **plan.Var) { use(*v, path) })
			f.noteReads(n)
			walk(n.Body, block, outer, here)
			for _, b := range n.Branches {
				if b.Resolver != nil {
					for _, v := range b.Resolver.Sees {
						use(v, path)
					}
					if b.Resolver.From != nil {
						use(b.Resolver.From, path)
					}
				}
				walk(b.Body, b, path, nil)
			}
		}
	}
	walk(r.Body, nil, nil, nil)
	// What blocks share is declared before the first goto, which may not jump over that.
	for _, block := range r.Blocks {
		walk(block.Body, new(plan.Branch), []scopeStep{{nil, r.Body[len(r.Body)-1]}}, nil)
	}
	if r.Result != nil {
		f.declared[r.Result] = true
	}
	perType := map[string]int{}
	for _, v := range order {
		home := homes[v][len(homes[v])-1].step
		f.before[home] = append(f.before[home], v)
		// Inline code may return before a slice is taken off its stack.
		if v.Holds == plan.Slice && !hasInlineCode && reducedOnly(r, v) {
			element := v.Type.Underlying().(*types.Slice).Elem()
			perType[element.String()]++
			f.stacks[v] = f.field("Stack", element, perType[element.String()])
		}
	}
}

func (f *function) noteReads(n *plan.Node) {
	switch n.Op {
	case plan.Reduce:
		n.EachVar(func(v **plan.Var) { f.read[*v] = f.read[*v] || v != &n.Reduction.Result })
		if plan.Needs(plan.Values(n.Reduction.Handler), grammar.FromPos) {
			f.shown[n.Reduction.Start] = true
		}
	case plan.Store:
		// That a token matched says nothing of the token.
		ignored := n.From.Holds == plan.Token && !slices.ContainsFunc(n.Captures, func(c plan.Capture) bool { return c.Convert != grammar.ToMatched })
		f.read[n.From] = f.read[n.From] || !ignored
	case plan.Mark, plan.Copy:
		f.read[n.From], f.shown[n.From], f.spanned[n.From] = true, true, n.Op == plan.Mark
	}
}

// reducedOnly reports whether the slice v is read by a handler, and by nothing else.
func reducedOnly(r *plan.Rule, v *plan.Var) bool {
	reduced, other := false, false
	r.Walk(func(n *plan.Node) {
		reduced, other = reduced || n.Op == plan.Reduce && slices.Contains(n.Reduction.Vars, v), other || n.From == v
	})
	return reduced && !other
}

func variableName(name string) string {
	if name = lowerFirst(grammar.Camel(name)); name == "" || name == "underscore" {
		return "v"
	}
	return name
}

func (f *function) variable(v *plan.Var) *jen.Statement {
	switch {
	case v.Shared:
		name, isNew := f.member("last"+grammar.Camel(v.Name), fmt.Sprintf("%p", v))
		if isNew {
			f.fields = append(f.fields, jen.Id(name).Add(f.typeOfVariable(v)))
		}
		return f.self(name)
	case f.goNames[v] != "":
	case v.Pinned:
		f.goNames[v] = v.Name
	case f.stacks[v] != nil:
		f.goNames[v] = f.names.fresh(variableName(v.Name) + "Mark")
	default:
		f.goNames[v] = f.names.fresh(variableName(v.Name))
	}
	return jen.Id(f.goNames[v])
}

// declarations declares the variables whose first use is in n.
func (f *function) declarations(n *plan.Node) (list []jen.Code) {
	for _, v := range f.before[n] {
		switch {
		case f.declared[v] || v.Holds > plan.Joined && !f.read[v]:
		case f.definedBy(n, v) && f.read[v]:
			f.declared[v], f.defining[v] = true, true
		default:
			list = append(list, f.declare(v)...)
		}
	}
	return list
}

// definedBy reports whether n is a plain assignment to v, of a value of exactly its type.
func (f *function) definedBy(n *plan.Node, v *plan.Var) bool {
	if n.Op == plan.Mark {
		return n.Var == v
	}
	if n.Op == plan.Copy {
		return n.Var == v && v.Holds == plan.Value && !isFlag(v)
	}
	if len(n.Captures) != 1 || n.Captures[0].Var != v || v.Holds != plan.Value {
		return false
	}
	c := n.Captures[0]
	plain := c.Adapt == grammar.AsIs && !c.Fallible() && c.Type != nil && types.Identical(c.Type, v.Type)
	return plain && (n.Op == plan.Call || n.Op == plan.Match && f.Tested[n] || n.Op == plan.Store && n.From.Holds == plan.Value)
}

func (f *function) declare(v *plan.Var) []jen.Code {
	f.declared[v] = true
	if f.stacks[v] != nil {
		return []jen.Code{f.variable(v).Op(":=").Add(f.stack(v)).Dot("Len").Call()}
	}
	if v.Holds == plan.Joined {
		return []jen.Code{f.variable(v).Op(":=").Add(f.coco("Joined")).Values(jen.Id("Faults").Op(":").Add(f.self("Faults")))}
	}
	list := []jen.Code{jen.Var().Add(f.variable(v), f.typeOfVariable(v))}
	if !f.read[v] {
		list = append(list, jen.Id("_").Op("=").Add(f.variable(v)))
	}
	return list
}

func (f *function) typeOfVariable(v *plan.Var) *jen.Statement {
	switch v.Holds {
	case plan.Value, plan.Slice:
		return f.typeOf(v.Type)
	case plan.Tokens:
		return jen.Index().Add(f.coco("Token"))
	case plan.Faults, plan.Outcome:
		return jen.Int()
	}
	return f.coco(map[plan.Holding]string{
		plan.Joined: "Joined", plan.Token: "Token", plan.Pos: "Pos", plan.Span: "Span", plan.Comments: "Comments",
	}[v.Holds])
}

func (f *function) stack(v *plan.Var) *jen.Statement { return jen.Add(f.stacks[v]) }

func (f *function) assign(v *plan.Var, value jen.Code) *jen.Statement {
	if f.defining[v] {
		delete(f.defining, v)
		return f.variable(v).Op(":=").Add(value)
	}
	return f.variable(v).Op("=").Add(value)
}

// snapshot returns the statements that note, and that restore, the slices
// declared so far that the steps append to; with scalars, other variables too.
func (f *function) snapshot(steps []*plan.Node, scalars bool) (save, restore []jen.Code) {
	var changed []*plan.Var
	note := func(v *plan.Var) {
		if f.declared[v] && !slices.Contains(changed, v) && (scalars || v.Holds == plan.Slice || v.Holds == plan.Tokens) {
			changed = append(changed, v)
		}
	}
	plan.Walk(steps, func(n *plan.Node) {
		for _, c := range n.Captures {
			note(c.Var)
		}
		if n.Op == plan.Copy {
			note(n.Var)
		}
	})
	for _, v := range changed {
		kept := f.names.fresh("kept")
		if f.stacks[v] != nil {
			save, restore = append(save, jen.Id(kept).Op(":=").Add(f.stack(v)).Dot("Len").Call()), append(restore, f.stack(v).Dot("Cut").Call(jen.Id(kept)))
		} else {
			save, restore = append(save, jen.Id(kept).Op(":=").Add(f.variable(v))), append(restore, f.variable(v).Op("=").Id(kept))
		}
	}
	return save, restore
}
