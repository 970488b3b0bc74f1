package emit

import (
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/typename"
)

// A source gives the forms of what a capture reads.
type source struct {
	value       jen.Code // of a rule, or the error
	text, token jen.Code
	lexeme      jen.Code
	isLast      bool // it is the token just consumed
}

func (f *function) lastToken() source {
	return source{text: f.self("Text").Call(), token: f.self("Token").Call(), lexeme: f.self("Lexeme").Call(), isLast: true}
}

func (f *function) savedToken(text, token jen.Code) source {
	return source{text: text, token: token, lexeme: f.self("LexemeOf").Call(token)}
}

func (f *function) store(n *plan.Node) (list []jen.Code) {
	captures := func(from source) (list []jen.Code) {
		for _, c := range n.Captures {
			list = append(list, f.capture(c, from)...)
		}
		return list
	}
	v := func() *jen.Statement { return f.variable(n.From) }
	switch n.From.Holds {
	case plan.Token:
		return captures(f.savedToken(v().Dot("Text"), v()))
	case plan.Tokens:
		tok := f.temporary("tok")
		return []jen.Code{jen.For(jen.Id("_,").Id(tok).Op(":=").Range().Add(v())).Block(captures(f.savedToken(jen.Id(tok).Dot("Text"), jen.Id(tok)))...)}
	case plan.Joined:
		return []jen.Code{jen.If(f.self("Whole").Call(jen.Op("&").Add(v()))).Block(captures(f.savedToken(v().Dot("Text").Call(), v().Dot("Token").Call()))...)}
	}
	if len(n.Captures) == 0 {
		return []jen.Code{jen.Id("_").Op("=").Add(v())}
	}
	return captures(source{value: v()})
}

func (f *function) copy(n *plan.Node) []jen.Code {
	to, from := f.variable(n.Var), f.variable(n.From)
	switch {
	case n.Var.Holds == plan.Joined:
		return []jen.Code{to.Dot("Extend").Call(jen.Op("&").Add(from))}
	case f.stacks[n.Var] != nil:
		item := f.temporary("item")
		return []jen.Code{jen.For(jen.Id("_,").Id(item).Op(":=").Range().Add(from)).Block(f.stack(n.Var).Dot("Push").Call(jen.Id(item)))}
	case n.Var.Holds == plan.Slice || n.Var.Holds == plan.Tokens:
		return []jen.Code{to.Op("=").Append(f.variable(n.Var), from.Op("..."))}
	case isFlag(n.Var):
		return []jen.Code{to.Op("=").Add(f.variable(n.Var)).Op("||").Add(from)}
	}
	return []jen.Code{f.assign(n.Var, from)}
}

// isFlag reports whether v is a bool, which several captures may each set.
func isFlag(v *plan.Var) bool {
	if v.Holds != plan.Value {
		return false
	}
	basic, ok := v.Type.Underlying().(*types.Basic)
	return ok && basic.Kind() == types.Bool
}

func (f *function) capture(c plan.Capture, from source) []jen.Code {
	text := from.text
	if c.Unquote {
		text = f.self("Unquote").Call(text)
	}
	if c.Var.Holds == plan.Joined {
		add := f.self("Join").Call(jen.Op("&").Add(f.variable(c.Var)), text)
		if from.isLast && !c.Unquote {
			add = f.self("JoinText").Call(jen.Op("&").Add(f.variable(c.Var)))
		}
		if !c.Placed {
			return []jen.Code{add}
		}
		return []jen.Code{jen.If(jen.Op("!").Add(f.variable(c.Var)).Dot("Matched")).Block(f.variable(c.Var).Dot("First").Op("=").Add(from.token)), add}
	}
	switch c.Convert {
	case grammar.ToText:
		return f.put(c, f.converted(text, c.Type, types.String))
	case grammar.ToToken:
		return f.put(c, f.token(c.Type, from))
	case grammar.ToBool:
		return f.put(c, f.converted(f.self("Bool").Call(text), c.Type, types.Bool))
	case grammar.ToMatched:
		return f.put(c, f.converted(jen.True(), c.Type, types.Bool))
	case grammar.ToInt:
		return f.number(c, "Int", types.Int64, text, from)
	case grammar.ToUint:
		return f.number(c, "Uint", types.Uint64, text, from)
	case grammar.ToFloat:
		return f.number(c, "Float", types.Float64, text, from)
	case grammar.ToDuration:
		return f.number(c, "Duration", types.Int64, text, from)
	case grammar.ToBigNumber:
		text = f.self("Numeral").Call(text)
		fallthrough
	case grammar.ByUnmarshal:
		v, err := f.temporary("v"), f.temporary("err")
		call := jen.Id(err).Op(":=").Id(v).Dot("UnmarshalText").Call(jen.Index().Byte().Call(text))
		return f.unlessMadeUp(from, jen.Var().Id(v).Add(f.typeOf(c.Type)), f.checked(call, from, f.put(c, jen.Id(v))))
	case grammar.ByMethod:
		return f.tokenMethod(c, from)
	case grammar.FromLexer:
		return f.put(c, f.lexedValue(c.Field))
	}
	return f.put(c, from.value)
}

// token returns a token as a t, which is coco.Token, coco.Lexeme or defined from one.
func (f *function) token(t types.Type, from source) jen.Code {
	if t == nil {
		return from.token
	}
	value, name := from.token, ".Token"
	if fields := t.Underlying().(*types.Struct); fields.Field(fields.NumFields()-1).Name() == "Offset" {
		value, name = from.lexeme, ".Lexeme"
	}
	if t.String() != RuntimePath+name {
		return f.typeOf(t).Call(value)
	}
	return value
}

// converted returns a value of a basic type as a t.
func (f *function) converted(value jen.Code, t types.Type, basic types.BasicKind) jen.Code {
	if types.Identical(t, types.Typ[basic]) {
		return value
	}
	return f.typeOf(t).Call(value)
}

var sizeInBits = map[types.BasicKind]int{
	types.Int8: 8, types.Int16: 16, types.Int32: 32, types.Int64: 64, types.Uint8: 8, types.Uint16: 16,
	types.Uint32: 32, types.Uint64: 64, types.Float32: 32, types.Float64: 64,
}

func (f *function) number(c plan.Capture, how string, wide types.BasicKind, text jen.Code, from source) []jen.Code {
	args, v := []jen.Code{text}, f.temporary("v")
	if c.Convert != grammar.ToDuration {
		args = append(args, jen.Lit(sizeInBits[c.Type.Underlying().(*types.Basic).Kind()]))
	}
	call := jen.Id(v + ",").Id(f.temporary("err")).Op(":=").Add(f.self(how)).Call(append(args, jen.Lit(grammar.SpellType(c.Type, f.Package)))...)
	return []jen.Code{f.checked(call, from, f.put(c, f.converted(jen.Id(v), c.Type, wide)))}
}

// checked runs a statement that declares err, and then either rejects the token or goes on.
func (f *function) checked(statement jen.Code, from source, then []jen.Code) jen.Code {
	err := f.temporary("err")
	return jen.If(statement, jen.Id(err).Op("!=").Nil()).Block(f.self("Reject").Call(from.token, jen.Id(err))).Else().Block(then...)
}

func (f *function) unlessMadeUp(from source, body ...jen.Code) []jen.Code {
	return []jen.Code{jen.If(jen.Op("!").Add(f.self("MadeUp")).Call(from.text)).Block(body...)}
}

func (f *function) tokenMethod(c plan.Capture, from source) []jen.Code {
	var before []jen.Code
	if c.Method.Fails && plan.Needs(c.Method.Args, grammar.FromParser) {
		tok := f.temporary("at") // the method may look ahead
		before, from.token = []jen.Code{jen.Id(tok).Op(":=").Add(from.token)}, jen.Id(tok)
	}
	call := f.self("g").Dot(c.Method.Name).Call(f.tokenArguments(c.Method, from)...)
	if !c.Method.Fails {
		return f.unlessMadeUp(from, f.put(c, call)...)
	}
	v := f.temporary("v")
	return f.unlessMadeUp(from, append(before, f.checked(jen.Id(v+",").Id(f.temporary("err")).Op(":=").Add(call), from, f.put(c, jen.Id(v))))...)
}

func (f *function) tokenArguments(m *grammar.Method, from source) (args []jen.Code) {
	for _, arg := range m.Args {
		switch arg.Source {
		case grammar.FromText:
			args = append(args, f.converted(from.text, arg.Type, types.String))
		case grammar.FromToken:
			args = append(args, from.token)
		case grammar.FromPos:
			args = append(args, jen.Add(from.token).Dot("Pos"))
		case grammar.FromSpan:
			args = append(args, f.self("SpanOf").Call(from.token))
		case grammar.FromParser:
			args = append(args, f.self("Parser").Call())
		default:
			args = append(args, jen.Nil())
		}
	}
	return args
}

// allocate returns a pointer to a new t.
func (f *function) allocate(t types.Type) *jen.Statement {
	return f.field("Slab", t, 1).Dot("New").Call(f.self("Streaming"))
}

// put stores a converted value in the capture's variable.
func (f *function) put(c plan.Capture, value jen.Code) []jen.Code {
	switch c.Adapt {
	case grammar.Address:
		pointer := f.names.fresh("ptr")
		return []jen.Code{jen.Id(pointer).Op(":=").Add(f.allocate(c.Type)), jen.Op("*").Id(pointer).Op("=").Add(value), f.keep(c.Var, jen.Id(pointer))}
	case grammar.Dereference:
		pointer := f.temporary("ptr") // nil if the rule broke
		return []jen.Code{jen.If(jen.Id(pointer).Op(":=").Add(value), jen.Id(pointer).Op("!=").Nil()).Block(f.keep(c.Var, jen.Op("*").Id(pointer)))}
	}
	return []jen.Code{f.keep(c.Var, f.boxed(value, c.Type, c.Var))}
}

// boxed returns a value of type t as v takes it. If that is in an interface, which would allocate, it comes from a batch.
func (f *function) boxed(value jen.Code, t types.Type, v *plan.Var) jen.Code {
	target := v.Type
	if v.Holds == plan.Slice {
		target = target.Underlying().(*types.Slice).Elem()
	}
	if t == nil || target == nil || !types.IsInterface(target) {
		return value
	}
	if _, hidden := typename.In(f.Package, t); hidden != nil {
		return value
	}
	var zero *jen.Statement
	switch u := t.Underlying().(type) {
	case *types.Slice:
		zero = jen.Parens(f.typeOf(t)).Call(jen.Nil())
	case *types.Basic:
		if u.Kind() == types.String {
			zero = f.typeOf(t).Call(jen.Lit(""))
		} else if u.Info()&types.IsNumeric != 0 {
			zero = f.typeOf(t).Call(jen.Lit(0))
		}
	}
	if zero == nil {
		return value
	}
	return f.coco("Box").Types(f.typeOf(target)).Call(zero, value, jen.Op("&").Add(f.field("Slab", t, 1)), f.self("Streaming"))
}

func (f *function) keep(v *plan.Var, value jen.Code) jen.Code {
	switch {
	case f.stacks[v] != nil:
		return f.stack(v).Dot("Push").Call(value)
	case v.Holds == plan.Slice || v.Holds == plan.Tokens:
		return f.variable(v).Op("=").Append(f.variable(v), value)
	}
	return f.assign(v, value)
}

// A reducer writes the call of a handler.
type reducer struct {
	*function
	*plan.Reduction
	slices map[*plan.Var]string // taken off their stacks
}

func (f *function) reduce(reduction *plan.Reduction) (list []jen.Code) {
	r := &reducer{f, reduction, map[*plan.Var]string{}}
	for _, v := range r.Vars {
		if f.stacks[v] != nil {
			r.slices[v] = f.names.fresh(variableName(v.Name))
			list = append(list, jen.Id(r.slices[v]).Op(":=").Add(f.stack(v)).Dot("Take").Call(f.variable(v), f.self("Streaming")))
		}
	}
	for _, v := range r.Vars {
		// If every element broke, the handler would get less than its rule promises.
		if f.filled[v] {
			list = append(list, jen.If(r.slot(v).Op("==").Nil()).Block(f.self("Faults").Op("++")))
		}
	}
	switch h := r.Handler; {
	case h.Method != nil:
		return append(list, r.callMethod(f.self("g"), h.Method, r.Result))
	case h.Pass != nil:
		return append(list, f.assign(r.Result, r.value(grammar.Value{Slot: h.Pass})))
	case types.Identical(r.Result.Type, h.Struct.Type):
		list = append(list, f.assign(r.Result, r.literal(h.Struct)))
	default:
		list = append(list, f.assign(r.Result, f.allocate(h.Struct.Type)), jen.Op("*").Add(f.variable(r.Result)).Op("=").Add(r.literal(h.Struct)))
	}
	return append(list, r.actions(f.variable(r.Result), r.Handler.Struct)...)
}

func (r *reducer) literal(s *grammar.Struct) *jen.Statement {
	var fields []jen.Code
	for _, field := range s.Fields {
		value := jen.Null()
		if field.Pointer {
			value.Op("&")
		}
		if field.Embedded != nil {
			value.Add(r.literal(field.Embedded))
		} else {
			value.Add(r.value(field.Value))
		}
		fields = append(fields, jen.Id(field.Name).Op(":").Add(value))
	}
	return r.typeOf(s.Type).Values(fields...)
}

func (r *reducer) actions(receiver jen.Code, s *grammar.Struct) (list []jen.Code) {
	for _, field := range s.Fields {
		if field.Embedded != nil {
			list = append(list, r.actions(jen.Add(receiver).Dot(field.Name), field.Embedded)...)
		}
	}
	for _, m := range s.Actions {
		list = append(list, r.callMethod(receiver, m, nil))
	}
	return list
}

// callMethod calls m unless a part of its alternative broke.
func (r *reducer) callMethod(receiver jen.Code, m *grammar.Method, result *plan.Var) jen.Code {
	var args []jen.Code
	for _, arg := range m.Args {
		args = append(args, r.value(arg))
	}
	if m.Variadic {
		args[len(args)-1] = jen.Add(args[len(args)-1]).Op("...")
	}
	call, keeps := jen.Add(receiver).Dot(m.Name).Call(args...), m.Result != nil && result != nil
	switch {
	case m.Fails:
		v, err, targets := r.temporary("v"), r.temporary("err"), jen.Null()
		if keeps {
			targets = jen.Id(v + ",")
		} else if m.Result != nil {
			targets = jen.Id("_,")
		}
		call = jen.If(targets.Id(err).Op(":=").Add(call), jen.Id(err).Op("!=").Nil()).Block(r.self("Fail").Call(r.variable(r.Start), jen.Id(err)))
		if keeps {
			call.Else().Block(r.assign(result, r.boxed(jen.Id(v), m.Result, result)))
		}
	case keeps:
		call = r.assign(result, r.boxed(call, m.Result, result))
	}
	return jen.If(r.self("Faults").Op("==").Add(r.variable(r.Faults))).Block(call)
}

func (r *reducer) slot(v *plan.Var) *jen.Statement {
	if name := r.slices[v]; name != "" {
		return jen.Id(name)
	}
	return r.variable(v)
}

func (r *reducer) value(v grammar.Value) jen.Code {
	switch v.Source {
	case grammar.FromSlot:
		return r.slot(r.Vars[slices.Index(r.Slots, v.Slot)])
	case grammar.FromAttribute:
		return jen.Id(v.Name)
	case grammar.FromPos:
		return r.variable(r.Start)
	case grammar.FromSpan:
		return r.variable(r.Span)
	case grammar.FromComments:
		return r.variable(r.Comments)
	}
	return r.self("Parser").Call()
}
