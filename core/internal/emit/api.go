package emit

import (
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/schema"
)

// hostDeclarations returns the Go text of an .atg file, the grammar's type and the user's constants.
func (e *emitter) hostDeclarations() (list []jen.Code) {
	g := e.Grammar.Source
	declared := !e.DeclareType
	for _, host := range g.Host {
		list = append(list, e.inline.expression(host))
		declared = declared || regexp.MustCompile(`\btype\s+`+regexp.QuoteMeta(g.Name)+`\b`).MatchString(host.Text)
	}
	if !declared {
		list = append(list, comment(g.Name+" is the grammar; its methods parse.").Type().Id(g.Name).Struct())
	}
	var constants []jen.Code
	constant := func(name string, kind int) {
		constants = append(constants, jen.Id(name).Add(e.coco("Kind")).Op("=").Lit(kind).Id("// "+e.Grammar.Terminals[kind].Name))
	}
	for _, c := range e.Grammar.Constants {
		constant(c.Name.Text, c.Kind)
	}
	for _, t := range e.Grammar.Terminals {
		if name := e.publicKinds[t.Kind]; name != "" {
			constant(name, t.Kind)
		}
	}
	if constants != nil {
		list = append(list, comment("The kinds of "+g.Name+"'s tokens.").Const().Defs(constants...))
	}
	return list
}

// arguments are the parameter names of the functions that start a parse.
type arguments struct{ g, name, src, r, opts string }

func (e *emitter) arguments(names *namer) arguments {
	return arguments{names.fresh("g"), names.fresh("name"), names.fresh("src"), names.fresh("r"), names.fresh("opts")}
}

func (e *emitter) reader() *jen.Statement { return e.qualified("io", "io", "Reader") }

func (e *emitter) grammarMethod(a arguments, doc, name string, input jen.Code) *jen.Statement {
	return comment(name+" "+doc).Func().Params(jen.Id(a.g).Op("*").Id(e.Grammar.Source.Name)).Id(name).
		Params(jen.Id(a.name).String(), input, jen.Id(a.opts).Op("...").Add(e.coco("Option")))
}

func (e *emitter) newParser(a arguments) jen.Code {
	return jen.Id(e.p).Op(":=").Add(e.coco("Acquire")).Types(jen.Id(e.parserType)).Call(jen.Id(e.tablesName)).Line().Add(e.self("g")).Op("=").Id(a.g)
}

// entryPoints returns the methods of the grammar type, and the parser's methods behind them.
func (e *emitter) entryPoints() (list []jen.Code) {
	names := e.names.function()
	a, yield := e.arguments(names), names.fresh("yield")
	for i, start := range e.Starts {
		r := start[0].Rule
		name, run := "Parse", fmt.Sprint("start", i+1)
		if i > 0 {
			name += grammar.Camel(r.Source.Name)
		}
		results := jen.Error()
		if r.Result != nil {
			results = jen.Params(e.typeOf(r.Result.Type), jen.Error())
		}
		entry := func(suffix, doc string, input, src, reader jen.Code) {
			list = append(list, e.grammarMethod(a, doc, name+suffix, input).Add(results).Block(
				e.newParser(a),
				jen.Return(e.self(run).Call(jen.Id(a.name), src, reader, jen.Id(a.opts))),
			))
		}
		as := " as one " + r.Source.Name + "; name is for positions. An error is a coco.ErrorList, and comes with what did parse."
		entry("", "streams all of "+a.r+as, jen.Id(a.r).Add(e.reader()), jen.Lit(""), jen.Id(a.r))
		entry("String", "is "+name+" for a string.", jen.Id(a.src).String(), jen.Id(a.src), jen.Nil())
		entry("Bytes", "is "+name+" for bytes, which it copies.", jen.Id(a.src).Index().Byte(), jen.String().Call(jen.Id(a.src)), jen.Nil())
		e.helpers = append(e.helpers, e.start(run, start))
	}
	list = append(list, e.syntaxMethod("start1")...)
	tokenAndError := []jen.Code{e.coco("Token"), jen.Error()}
	list = append(list, e.grammarMethod(a, "returns the tokens of "+a.src+", without the end of input.", "Scan", jen.Id(a.src).String()).
		Add(e.qualified("iter", "iter", "Seq2")).Types(tokenAndError...).Block(
		jen.Return(jen.Func().Params(jen.Id(yield).Func().Params(tokenAndError...).Bool()).Block(
			e.newParser(a),
			e.self("EachToken").Call(jen.Func().Params().Block(e.self("begin").Call(jen.Id(a.name), jen.Id(a.src), jen.Nil(), jen.Id(a.opts))), jen.Id(yield)),
		)),
	))
	e.helpers = append(e.helpers, e.begin(a))
	return list
}

func (e *emitter) inputParameters(a arguments) []jen.Code {
	return []jen.Code{jen.Id(a.name), jen.Id(a.src).String(), jen.Id(a.r).Add(e.reader()), jen.Id(a.opts).Index().Add(e.coco("Option"))}
}

func (e *emitter) start(name string, steps []*plan.Node) jen.Code {
	names := e.names.function()
	a, value, err := e.arguments(names), names.fresh("value"), names.fresh("err")
	call, end := steps[0], steps[1]
	results, targets := []jen.Code{jen.Id(err).Error()}, []jen.Code(nil)
	if r := call.Rule.Result; r != nil {
		results, targets = slices.Insert(results, 0, jen.Code(jen.Id(value).Add(e.typeOf(r.Type)))), []jen.Code{jen.Id(value)}
	}
	body := []jen.Code{
		jen.Defer().Add(e.coco("Release")).Call(jen.Id(e.p)),
		jen.Defer().Add(e.self("Finish")).Call(jen.Op("&").Id(err)),
		e.self("begin").Call(jen.Id(a.name), jen.Id(a.src), jen.Id(a.r), jen.Id(a.opts)),
	}
	if e.ContextAfter != nil {
		body = append(body, e.self("Await").Call(e.state(call), jen.Lit(0)))
	}
	args := []jen.Code{jen.Lit(1), e.state(call)}
	if call.Rule.Ranked {
		args = append(args, jen.Lit(0))
	}
	for _, attr := range attributesOf(call.Rule.Source) {
		if attr.Out {
			targets = append(targets, jen.Id("_"))
			continue
		}
		zero := names.fresh("zero")
		code := &grammar.Code{Text: attr.typeName, Lines: attr.Code.Lines}
		body, args = append(body, jen.Var().Id(zero).Add(e.inline.expression(code))), append(args, jen.Id(zero))
	}
	parse := e.self(e.ruleNames[call.Rule]).Call(args...)
	if call.Rule.Result != nil {
		parse = jen.List(targets...).Op("=").Add(parse)
	}
	body = append(body, parse)
	if !e.Grammar.Source.Options.AllowTrailing {
		body = append(body, jen.If(e.self("Next").Call().Op("!=").Add(e.kind(0))).Block(e.self("Expect").Call(e.state(end), jen.Lit(0))))
	}
	return e.method(name).Params(e.inputParameters(a)...).Params(results...).Block(append(body, jen.Return())...)
}

func (e *emitter) begin(a arguments) jen.Code {
	body := []jen.Code{e.self("Begin").Call(jen.Id(e.tablesName), jen.Id(e.p), jen.Id(a.name), jen.Id(a.src), jen.Id(a.r), jen.Id(a.opts))}
	if pragmas := e.pragmas(); pragmas != nil {
		e.helpers = append(e.helpers, pragmas)
		body = append(body, e.self("OnPragma").Op("=").Add(e.self("pragma")))
	}
	for _, t := range e.Grammar.Terminals {
		if t.ByHand != "" {
			body = append(body, e.self("ScanByHand").Call(e.kind(t.Kind), e.self("g").Dot(t.ByHand)))
		}
	}
	if hook := e.Grammar.Source.Scanner; e.Grammar.Source.HasLexer() {
		e.fields = append(e.fields, jen.Id("values").Add(e.coco("Values")).Types(e.typeOf(hook.Value)))
		body = append(body, e.self("UseLexer").Call(jen.Id(e.p), jen.Op("&").Add(e.self("values"))))
	} else if hook != nil {
		how := "Filter"
		if hook.Replaces {
			how = "Replace"
		}
		body = append(body, e.self(how).Call(e.self("g").Dot(hook.Method.Text)))
	}
	return e.method("begin").Params(e.inputParameters(a)...).Block(body...)
}

func (e *emitter) pragmas() jen.Code {
	f := e.newFunction()
	kind := f.names.fresh("kind")
	var cases []jen.Code
	for _, t := range e.Grammar.Terminals {
		if t.Role != check.Pragma || t.Decl.Action == nil && t.Decl.Method == nil {
			continue
		}
		var body []jen.Code
		if action := t.Decl.Action; action != nil {
			body = append(f.givens([]*grammar.Code{action}, nil), e.inline.statements(action))
			body = append(body[:len(body)-1], jen.Block(body[len(body)-1]))
		}
		if m := t.Decl.Method; m != nil {
			call := e.self("g").Dot(m.Name).Call(f.tokenArguments(m, f.lastToken())...)
			if m.Fails {
				at, err, targets := f.names.fresh("at"), f.temporary("err"), jen.Null()
				if m.Result != nil {
					targets = jen.Id("_,")
				}
				call = jen.Id(at).Op(":=").Add(e.self("Token")).Call().Dot("Pos").Line().
					If(targets.Id(err).Op(":=").Add(call), jen.Id(err).Op("!=").Nil()).Block(
					e.self("Parser").Call().Dot("Errorf").Call(jen.Id(at), jen.Lit("%w"), jen.Id(err)))
			}
			body = append(body, call)
		}
		cases = append(cases, jen.Case(e.kind(t.Kind)).Block(body...))
	}
	if cases == nil {
		return nil
	}
	return e.method("pragma").Params(jen.Id(kind).Int()).Block(jen.Switch(jen.Id(kind)).Block(cases...))
}

// parserDeclarations returns the parser's type and the kinds of its tokens.
func (e *emitter) parserDeclarations() []jen.Code {
	var kinds []jen.Code
	for _, t := range e.Grammar.Terminals {
		line := e.kind(t.Kind)
		if t.Kind == 0 {
			line.Op("=").Iota()
		}
		kinds = append(kinds, line.Id("// "+t.Name))
	}
	kinds = append(kinds, jen.Empty(), jen.Id(e.branchBase).Id("// plus an index: that branch of a decision is chosen"))
	fields := append([]jen.Code{e.coco("Engine"), jen.Id("g").Op("*").Id(e.Grammar.Source.Name)}, e.fields...)
	return []jen.Code{
		comment("This file needs a runtime that reads its tables.").Const().Id("_").Op("=").Add(e.coco(fmt.Sprint("Format", schema.Version))),
		jen.Const().Defs(kinds...),
		comment("The first state of each rule in the tables.").Const().Defs(e.baseDefinitions()...),
		comment(e.parserType + " is one parse. Each rule is told how deeply it is nested and which state of the tables calls it, " +
			"so that the engine can work out what may follow.").Type().Id(e.parserType).Struct(fields...),
	}
}

// baseDefinitions counts each rule's states on from the rule before, so that an edit of one rule changes one line.
func (e *emitter) baseDefinitions() (list []jen.Code) {
	for i, r := range e.Rules {
		value := jen.Lit(e.Bases[r])
		if i > 0 {
			previous := e.Rules[i-1]
			value = jen.Id(e.ruleBases[previous]).Op("+").Lit(e.Bases[r] - e.Bases[previous])
		}
		list = append(list, jen.Id(e.ruleBases[r]).Op("=").Add(value))
	}
	return list
}

func (e *emitter) tables() jen.Code {
	return comment(e.tablesName + " describes the grammar to the engine, for messages, recovery and refills.").
		Const().Id(e.tablesName).Op("=").Id("`" + e.Tables + "`")
}

// field returns the parser's nth Stack or Slab of some type, which it declares the first time.
func (e *emitter) field(container string, element types.Type, nth int) *jen.Statement {
	spelled := strings.NewReplacer("*", " ", "[", " ", "]", " ", ".", " ").Replace(grammar.SpellType(element, e.Package))
	base := lowerFirst(container) + grammar.Camel(strings.Join(strings.Fields(spelled), "_"))
	name, isNew := e.member(base, fmt.Sprint(nth, element))
	if isNew {
		e.fields = append(e.fields, jen.Id(name).Add(e.coco(container)).Types(e.typeOf(element)))
	}
	return e.self(name)
}
