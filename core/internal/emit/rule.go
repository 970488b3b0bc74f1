package emit

import (
	"maps"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A function is a rule's method while it is being written.
type function struct {
	*emitter
	rule         *plan.Rule // whose steps are being written
	names        *namer
	depth, level string
	temporaries  map[string]string
	loops        int // and options that hold a list, around the step being written
	catching     int // decisions around that step to which an error may unwind
	variables

	outlines        bool // its branches become methods
	outlinedMethods []jen.Code
}

func (e *emitter) newFunction() *function {
	return &function{emitter: e, names: e.names.function(), temporaries: map[string]string{}}
}

// temporary returns a name for variables that live for one statement.
func (f *function) temporary(base string) string {
	if f.temporaries[base] == "" {
		f.temporaries[base] = f.names.fresh(base)
	}
	return f.temporaries[base]
}

// ruleMethods returns the method of r, and after it those of its branches.
func (e *emitter) ruleMethods(r *plan.Rule) []jen.Code {
	f := e.newFunction()
	f.outlines = isLarge(r) && r.Source.Attributes == nil
	f.depth, f.level = f.names.fresh("depth"), f.names.fresh("level")
	from, inline := f.names.fresh("from"), codeOf(r)
	f.placeVariables(r, len(inline) > 0)

	params, results := []jen.Code{jen.Id(f.depth).Uint(), jen.Id(from).Int()}, []jen.Code(nil)
	if r.Ranked {
		params = append(params, jen.Id(f.level).Int())
	}
	if r.Result != nil {
		results = append(results, f.variable(r.Result).Add(e.typeOf(r.Result.Type)))
	}
	for _, a := range attributesOf(r.Source) {
		if a.Out {
			results = append(results, e.inline.expression(a.Code))
		} else {
			params = append(params, e.inline.expression(a.Code))
		}
	}
	body := []jen.Code{
		jen.If(f.hasFrame()).Block(
			f.frame().Dot("From").Op("=").Id(from),
		).Else().If(jen.Op("!").Add(e.self("Descend")).Call(jen.Id(f.depth), jen.Op("&").Id(from))).Block(jen.Return()),
	}
	body = append(body, f.tellEntry(r, jen.Id(from))...)
	steps, words := f.parts(r), wordsOf(inline...)
	body = append(body, f.givens(inline, localNames(r))...)
	if words["g"] || words["parser"] {
		steps = []jen.Code{jen.Block(steps...)} // the code declares one of those names itself
	}
	body = append(body, steps...)
	if parts := r.Parts(); results != nil && !f.alwaysJumps(parts[len(parts)-1].Body) {
		body = append(body, jen.Return())
	}
	declaration := productionsIn(r).Add(e.method(e.ruleNames[r])).Params(params...)
	if results != nil {
		declaration.Params(results...)
	}
	return append([]jen.Code{declaration.Block(body...)}, f.outlinedMethods...)
}

// parts returns the statements of r, and after them those of its blocks.
func (f *function) parts(r *plan.Rule) []jen.Code {
	list, previous := f.block(r.Body), r
	for _, block := range r.Blocks {
		if !f.alwaysJumps(previous.Body) {
			list = append(list, jen.Return())
		}
		f.loops, f.filled, previous = 0, map[*plan.Var]bool{}, block
		maps.Copy(f.filled, f.filledAt[block])
		if block.Source != nil {
			f.loops = 1 // the blocks of left corners make one
		}
		list = append(list, jen.Id(block.Label).Op(":").Line().Block(f.block(block.Body)...))
	}
	return list
}

// alwaysJumps reports whether Go takes the end of the steps for unreachable.
func (f *function) alwaysJumps(steps []*plan.Node) bool {
	if len(steps) == 0 {
		return false
	}
	n := steps[len(steps)-1]
	if n.Op != plan.OneOf || f.Decisions[n].Default == plan.None || f.Decisions[n].Catches {
		return n.Op == plan.Jump
	}
	return !slices.ContainsFunc(n.Branches, func(b *plan.Branch) bool { return !f.alwaysJumps(b.Body) })
}

func (f *function) jump(n *plan.Node) jen.Code {
	if f.filledAt[n.Rule] == nil {
		f.filledAt[n.Rule] = maps.Clone(f.filled)
	}
	maps.DeleteFunc(f.filledAt[n.Rule], func(v *plan.Var, _ bool) bool { return !f.filled[v] })
	jump := jen.Goto().Id(n.Rule.Label)
	if f.catching > 0 {
		return jen.If(jen.Op("!").Add(f.self("Unwinding")).Call()).Block(jump)
	}
	return jump
}

// productionsIn returns the rules that r's function parses as comments: r, and its left corners.
func productionsIn(r *plan.Rule) *jen.Statement {
	rules := []*grammar.Rule{r.Source}
	r.Walk(func(n *plan.Node) {
		if n.Op == plan.Wrap && r.Blocks != nil && !slices.Contains(rules, n.Rule.Source) {
			rules = append(rules, n.Rule.Source)
		}
	})
	s := jen.Null()
	for _, rule := range rules {
		s.Add(productions(rule))
	}
	return s
}

// productions returns a rule as it is written, as a comment.
func productions(r *grammar.Rule) *jen.Statement {
	s := jen.Null()
	for _, p := range r.Productions {
		s.Add(comment(cocol.FormatProduction(r, p)))
	}
	return s
}

// givens declares g and parser if the inline code names them and they are no labels or attributes.
func (f *function) givens(inline []*grammar.Code, local map[string]bool) (list []jen.Code) {
	values := map[string]jen.Code{"g": f.self("g"), "parser": f.self("Parser").Call()}
	words := wordsOf(inline...)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if _, named := words[name]; named && !local[name] {
			list = append(list, jen.Id(name).Op(":=").Add(values[name]), jen.Id("_").Op("=").Id(name))
		}
	}
	return list
}

func (f *function) frame() *jen.Statement { return f.self("Frames").Index(jen.Id(f.depth)) }

func (f *function) hasFrame() jen.Code {
	return f.self("HasFrame").Call(jen.Id(f.depth))
}

// engine calls a method of the engine that needs to know where the parser is.
func (f *function) engine(name string, n *plan.Node) *jen.Statement {
	return f.self(name).Call(f.state(n), jen.Id(f.depth))
}

// block returns the statements of some steps that share a scope.
func (f *function) block(steps []*plan.Node) (list []jen.Code) {
	for _, n := range steps {
		list = append(list, f.declarations(n)...)
		list = append(list, f.step(n)...)
	}
	return list
}

func (f *function) step(n *plan.Node) []jen.Code {
	switch n.Op {
	case plan.Match:
		return f.match(n)
	case plan.Call:
		return append(f.call(n), f.pass(n)...)
	case plan.Jump:
		return []jen.Code{f.jump(n)}
	case plan.OneOf, plan.Option, plan.Repeat:
		if f.rule.Closed > 0 && n.HasLevels() {
			return []jen.Code{jen.If(jen.Id(f.level).Op("<").Lit(f.rule.Closed)).Block(f.decision(n)...)}
		}
		return f.decision(n)
	case plan.Guard:
		for _, inner := range n.Body {
			for _, c := range inner.Captures {
				f.filled[c.Var] = c.Var.Holds == plan.Slice
			}
		}
		return f.guard(n.Body)
	case plan.Sync:
		return []jen.Code{f.engine("Sync", n)}
	case plan.Forbid:
		return []jen.Code{jen.If(f.isIn(f.self("Next").Call(), n.Set)).Block(f.engine("Forbid", n))}
	case plan.Code:
		if n.IsResolver() {
			return []jen.Code{jen.Id("_").Op("=").Func().Params().Bool().Block(jen.Return(f.inline.expression(n.Code)))}
		}
		return []jen.Code{f.inline.statements(n.Code)}
	case plan.Mark:
		return f.mark(n)
	case plan.Wrap:
		return f.tellPlace(n)
	case plan.Store:
		return f.store(n)
	case plan.Copy:
		return f.copy(n)
	case plan.Reduce:
		return f.reduce(n.Reduction)
	case plan.Note:
		return []jen.Code{f.assign(n.Var, jen.Lit(n.Level))}
	case plan.Recall:
		var cases []jen.Code
		for i, b := range n.Branches {
			cases = append(cases, jen.Case(jen.Lit(i)).Block(f.block(b.Body)...))
		}
		return []jen.Code{jen.Switch(f.variable(n.From)).Block(cases...)}
	case plan.Settle:
		return []jen.Code{f.self("Settle").Call()}
	}
	return nil
}

func (f *function) match(n *plan.Node) []jen.Code {
	taken := f.afterTake(n)
	if f.takenAlready[n] {
		return taken
	}
	take := append([]jen.Code{f.self("take").Call()}, taken...)
	if f.Tested[n] {
		return take
	}
	fits := f.isIn(f.peekFor(n.Set), n.Set).Op("||").Add(f.engine("Expect", n))
	expect := jen.If(fits).Block(take...)
	c, isByte := f.soleByte(n.Set)
	switch {
	case !isByte || f.scanned[n] || len(n.Captures) > 0 || n.Kind == plan.None:
		return []jen.Code{expect}
	case len(taken) == 0:
		return []jen.Code{jen.If(jen.Op("!").Add(f.takeByte(c, n)).Op("&&").Parens(fits)).Block(take...)}
	}
	return []jen.Code{jen.If(f.takeByte(c, n)).Block(taken...).Else().Add(expect)}
}

func (f *function) takeByte(c byte, n *plan.Node) *jen.Statement {
	return f.inModesOf(c, n.Kind, f.primitive("takeByte").Call(jen.LitRune(rune(c)), f.kind(n.Kind)))
}

// pass tells the engine that a Match or Call is done, if the scanner needs to know what can come.
func (f *function) pass(n *plan.Node) []jen.Code {
	if f.ContextAfter == nil {
		return nil
	}
	return []jen.Code{f.self("Pass").Call(f.state(n), jen.Id(f.depth), jen.Lit(f.ContextAfter[n]))}
}

// afterTake returns what is done with a token once it is consumed.
func (f *function) afterTake(n *plan.Node) []jen.Code {
	list := slices.Concat(f.tellToken(n), f.steer(n.Set), f.pass(n))
	if f.States[n].Slot != plan.None {
		list = append(list, f.self("Opened").Call(jen.Id(f.depth), jen.Lit(f.States[n].Slot)))
	}
	from := f.lastToken()
	if n.Kind != plan.None && f.Grammar.Terminals[n.Kind].Role == check.Error {
		skip := f.engine("AfterError", n)
		if len(n.Captures) > 0 {
			cause := f.names.fresh("cause")
			from.value, skip = jen.Id(cause), jen.Id(cause).Op(":=").Add(skip).Line().Id("_").Op("=").Id(cause)
		}
		list = append(list, skip)
	}
	// Conversions come last, since a method or an error can move the engine on.
	for _, fallible := range []bool{false, true} {
		for _, c := range n.Captures {
			if c.Fallible() == fallible {
				list = append(list, f.capture(c, from)...)
			}
		}
	}
	if f.eager && !slices.ContainsFunc(f.Scanner.LineEnds, n.Listed.Has) {
		list = append(list, jen.If(f.self("peek").Call().Op("==").Add(f.coco("Pending"))).Block(f.self("Next").Call()))
	}
	return list
}

func (f *function) mark(n *plan.Node) []jen.Code {
	var value *jen.Statement
	switch {
	case n.Var.Holds == plan.TreeMark:
		return f.tellPlace(n)
	case !f.read[n.Var]:
		return nil
	case n.Var.Holds == plan.Faults:
		value = f.self("Faults")
	case n.Var.Holds == plan.Pos && f.spanned[n.Var]:
		value = f.self("SpanStart").Call(jen.Id(f.depth))
	case n.Var.Holds == plan.Pos:
		value = f.self("StartMark").Call()
		if f.shown[n.Var] {
			value = f.self("StartPos").Call()
		}
	case n.Var.Holds == plan.Span:
		value = f.self("SpanEnd").Call(f.variable(n.From), f.state(n), jen.Id(f.depth))
	default:
		value = f.self("Comments").Call()
	}
	return []jen.Code{f.assign(n.Var, value)}
}

// guard returns the statements of some steps, so that a fault in them drops what they append and goes no further.
func (f *function) guard(steps []*plan.Node) []jen.Code {
	joins := false // a joined text cannot do without one of its parts
	plan.Walk(steps, func(n *plan.Node) {
		joins = joins || slices.ContainsFunc(n.Captures, func(c plan.Capture) bool { return c.Var.Holds == plan.Joined && f.declared[c.Var] })
	})
	if !f.breaks || joins {
		return f.block(steps)
	}
	faults := f.names.fresh("faults")
	save, restore := f.snapshot(steps, false)
	return slices.Concat(
		[]jen.Code{jen.Id(faults).Op(":=").Add(f.self("Faults"))}, save, f.block(steps),
		[]jen.Code{jen.If(f.self("Faults").Op("!=").Id(faults)).Block(append(restore, f.self("Mend").Call(jen.Id(faults)))...)},
	)
}
