package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/tables"
)

// A grammar with syntax trees has one parser for both purposes, so that they cannot differ.
// It tells a builder of each step if it has one. Any other grammar gets none of this code.

const syntaxPath = "github.com/cocotag/cocotag/runtime/syntax"

// The places in a tree that need no mark, as the builder numbers them.
const (
	here        = -1
	startOfRule = 0
)

type treeWriter struct {
	tables.Written
	name, field string                   // of the constant with the text, and of the parser's builder
	rules       map[*grammar.Rule]string // their constants
	places      map[*plan.Node]place
}

// A place holds the numbers of the marks between which a Wrap reaches. A Mark has one of the two.
type place struct{ from, to int }

func (e *emitter) surveyTrees() {
	if !e.Grammar.Source.Syntax.Wanted {
		return
	}
	e.notesKind = true
	prefix := lowerFirst(e.Grammar.Source.Name)
	e.trees = &treeWriter{Written: tables.AsWritten(e.Program), name: e.names.fresh(prefix + "Rules"), rules: map[*grammar.Rule]string{}, places: map[*plan.Node]place{}}
	e.trees.field, _ = e.member("tree", "")
	e.fields = append(e.fields, jen.Id(e.trees.field).Op("*").Add(e.syntax("Builder")))
	for _, r := range e.Grammar.Source.Rules {
		e.trees.rules[r] = e.names.fresh(prefix + "Rule" + grammar.Camel(r.Name))
	}
	for _, r := range e.Rules {
		e.trees.numberMarks(r)
	}
}

// numberMarks leaves out the marks that the builder can do without: those at the start of the rule, and those just before their Wrap.
func (t *treeWriter) numberMarks(r *plan.Rule) {
	isMark := func(n *plan.Node) bool { return n.Op == plan.Mark && n.Var.Holds == plan.TreeMark }
	sets, needed, ends := map[*plan.Var]int{}, map[*plan.Var]bool{}, map[*plan.Var]bool{}
	survey := func(steps []*plan.Node) {
		for i, n := range steps {
			if isMark(n) {
				sets[n.Var]++
			} else if n.Op == plan.Wrap {
				ends[n.From], needed[n.Var] = true, true
				needed[n.From] = needed[n.From] || i == 0 || !isMark(steps[i-1]) || steps[i-1].Var != n.From
			}
		}
	}
	for _, part := range r.Parts() {
		survey(part.Body)
	}
	r.Walk(func(n *plan.Node) {
		survey(n.Body)
		for _, b := range n.Branches {
			survey(b.Body)
		}
	})
	numbers, last := map[*plan.Var]int{}, startOfRule
	for _, n := range r.Body {
		if n.Op != plan.Mark || ends[n.Var] {
			break
		}
		if isMark(n) && sets[n.Var] == 1 {
			numbers[n.Var] = startOfRule
		}
	}
	number := func(v *plan.Var) int {
		if _, known := numbers[v]; known {
			return numbers[v]
		}
		if numbers[v] = here; needed[v] {
			last++
			numbers[v] = last
		}
		return numbers[v]
	}
	r.Walk(func(n *plan.Node) {
		switch {
		case n.Op == plan.Wrap:
			t.places[n] = place{from: number(n.Var), to: number(n.From)}
		case isMark(n) && ends[n.Var]:
			t.places[n] = place{to: number(n.Var)}
		case isMark(n):
			t.places[n] = place{from: number(n.Var)}
		}
	})
}

func (e *emitter) syntax(name string) *jen.Statement { return e.qualified(syntaxPath, "syntax", name) }

// syntaxMethod returns the method Syntax, which runs the given one of the parser, and the constants that it needs.
func (e *emitter) syntaxMethod(run string) []jen.Code {
	if e.trees == nil {
		return nil
	}
	names := e.names.function()
	a, builder, err := e.arguments(names), names.fresh("builder"), names.fresh("err")
	start := e.Starts[0][0].Rule
	results := jen.Id(err)
	if start.Result != nil {
		results = jen.Id("_,").Id(err)
	}
	parse := jen.Func().Params(jen.Id(builder).Op("*").Add(e.syntax("Builder"))).Error().Block(
		e.self(e.trees.field).Op("=").Id(builder),
		results.Op(":=").Add(e.self(run)).Call(jen.Id(a.name), jen.Id(a.src), jen.Nil(), jen.Id(a.opts)),
		jen.Return(jen.Id(err)),
	)
	var rules []jen.Code
	for i, r := range e.Grammar.Source.Rules {
		line := jen.Id(e.trees.rules[r])
		if i == 0 {
			line.Op("=").Iota()
		}
		rules = append(rules, line)
	}
	e.helpers = append(e.helpers,
		jen.Const().Defs(rules...),
		comment(e.trees.name+" describes the rules as they are written, for syntax trees.").Const().Id(e.trees.name).Op("=").Id("`"+e.trees.Text+"`"),
	)
	doc := "parses as ParseString does, and returns a tree of all of " + a.src + " with the same error. The tree is never nil."
	return []jen.Code{e.grammarMethod(a, doc, "Syntax", jen.Id(a.src).String()).Params(jen.Op("*").Add(e.syntax("Tree")), jen.Error()).Block(
		e.newParser(a),
		jen.Return(e.syntax("Build").Call(jen.Id(e.tablesName), jen.Id(e.trees.name), e.self("Feed").Call(), jen.Id(a.name), jen.Id(a.src), parse)),
	)}
}

// tell calls a method of the builder, if the parse has one.
func (f *function) tell(method string, args ...jen.Code) []jen.Code {
	builder := func() *jen.Statement { return f.self(f.trees.field) }
	return []jen.Code{jen.If(builder().Op("!=").Nil()).Block(builder().Dot(method).Call(args...))}
}

// tellEntry says that a state has called r, which runs at f's depth.
func (f *function) tellEntry(r *plan.Rule, from jen.Code) []jen.Code {
	if f.trees == nil {
		return nil
	}
	return f.tell("Enter", jen.Id(f.depth), from, jen.Id(f.trees.rules[r.Source]))
}

// tellToken says that a Match has consumed its token.
func (f *function) tellToken(n *plan.Node) []jen.Code {
	if f.trees == nil {
		return nil
	}
	return f.tell("Token", jen.Id(f.depth), f.state(n))
}

// tellPlace passes on a Wrap, or the Mark of a place in the tree.
func (f *function) tellPlace(n *plan.Node) []jen.Code {
	if f.trees == nil {
		return nil
	}
	switch at := f.trees.places[n]; {
	case n.Op == plan.Wrap:
		return f.tell("Wrap", jen.Id(f.depth), jen.Id(f.trees.rules[n.Rule.Source]), jen.Lit(at.from), jen.Lit(at.to))
	case at.from > startOfRule:
		return f.tell("Mark", jen.Id(f.depth), jen.Lit(at.from))
	case at.to > startOfRule:
		return f.tell("Reserve", jen.Id(f.depth), jen.Lit(at.to))
	}
	return nil
}

// tellResolved says that a resolver has chosen its branch.
func (f *function) tellResolved(b *plan.Branch) []jen.Code {
	if f.trees == nil || b.Resolver == nil {
		return nil
	}
	if number, counts := f.trees.Resolvers[b.Resolver.Source]; counts {
		return f.tell("Resolved", jen.Lit(number))
	}
	return nil
}
