package emit

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// primitives returns the small methods that rules are written in. The compiler inlines them.
func (e *emitter) primitives() []jen.Code {
	names := e.names.function()
	id := func(base string) func() *jen.Statement {
		name := names.fresh(base)
		return func() *jen.Statement { return jen.Id(name) }
	}
	kind, state, depth, c, i := id("kind"), id("state"), id("depth"), id("c"), id("i")
	pending := e.self("Kind").Op("=").Add(e.coco("Pending"))

	take, takeByte := []jen.Code{}, []jen.Code{}
	if e.notesKind {
		take, takeByte = append(take, e.self("LastKind").Op("=").Add(e.self("Kind"))), append(takeByte, e.self("LastKind").Op("=").Add(kind()))
	}
	if e.tracksLast {
		take, takeByte = append(take, e.self("LastStart").Op("=").Add(e.self("Start"))), append(takeByte, e.self("LastStart").Op("=").Add(i()))
	}
	if e.breaks {
		take = append(take, e.self("Faults").Op("+=").Add(e.self("Taint")))
	}
	take = append(take, e.self("Pos").Op("=").Add(e.self("End")), pending)
	takeByte = append(takeByte, e.self("Pos").Op("=").Add(i()).Op("+").Lit(1), pending, jen.Return(jen.True()))

	list := []jen.Code{
		comment("peek returns the kind of the next token.").Add(e.method("peek")).Params().Int().Block(
			jen.If(e.self("Kind").Op("==").Add(e.coco("Pending"))).Block(e.self("ScanToken").Call()),
			jen.Return(e.self("Kind")),
		),
		comment("take consumes the next token.").Add(e.method("take")).Params().Block(take...),
	}
	if e.used["expect"] {
		list = append(list, comment("expect consumes a token of the given kind, or recovers.").Add(e.method("expect")).
			Params(kind(), state().Int(), depth().Uint()).Block(
			jen.If(e.self("peek").Call().Op("==").Add(kind()).Op("||").Add(e.self("Expect")).Call(state(), depth())).Block(e.self("take").Call()),
		))
	}
	if e.used["takeByte"] {
		list = append(list, comment("takeByte consumes a token of one byte, without scanning, if it follows at once.").Add(e.method("takeByte")).
			Params(c().Byte(), kind().Int()).Bool().Block(
			jen.If(i().Op(":=").Add(e.self("Pos")), inBounds(i(), e.self("Src")).Op("&&").Add(e.self("Src")).Index(i()).Op("==").Add(c())).Block(takeByte...),
			jen.Return(jen.False()),
		))
	}
	return list
}

// primitive selects a primitive that is declared only if it is used.
func (e *emitter) primitive(name string) *jen.Statement {
	e.used[name] = true
	return e.self(name)
}

// inBounds tests an index that may be negative in one comparison.
func inBounds(index, text jen.Code) *jen.Statement {
	return jen.Uint().Call(index).Op("<").Uint().Call(jen.Len(text))
}

// soleByte returns the byte that is a whole token of n's terminal whatever follows it.
func (e *emitter) soleByte(n *plan.Node) (c byte, ok bool) {
	g := e.Grammar
	if n.Op != plan.Match || n.Set.Len() != 1 || n.Kind == plan.None || len(n.Captures) > 0 ||
		e.eager || len(g.Modes) > 1 || g.Source.Indent || g.Source.Scanner != nil {
		return 0, false
	}
	literal := g.Terminals[n.Kind].Literal
	if len(literal) != 1 || literal[0] >= utf8.RuneSelf || slices.ContainsFunc(g.Comments, func(c check.Comment) bool { return c.From[0] == literal[0] }) {
		return 0, false
	}
	next := e.Scanner.States[e.Scanner.Modes[0].Start].Next[e.asciiClasses()[literal[0]]]
	if next == dfa.None {
		return 0, false
	}
	s := e.Scanner.States[next]
	return literal[0], s.Accept == n.Kind && s.Context == nil && slices.Max(s.Next) == dfa.None
}

// isIn tests whether a kind is in a set.
func (e *emitter) isIn(kind jen.Code, set plan.Set) *jen.Statement {
	if set.Len() == 1 {
		return jen.Add(kind).Op("==").Add(e.kindList(set)[0])
	}
	key := fmt.Sprint(set)
	if e.setNames[key] == "" {
		name, k := fmt.Sprint("inSet", len(e.setNames)+1), e.names.function().fresh("kind")
		e.setNames[key] = name
		body := []jen.Code{jen.Return(jen.False())}
		if !set.Empty() {
			body = slices.Insert(body, 0, jen.Code(jen.Switch(jen.Id(k)).Block(caseOf(e.kindList(set), jen.Return(jen.True())))))
		}
		e.helpers = append(e.helpers, e.method(name).Params(jen.Id(k).Int()).Bool().Block(body...))
	}
	return e.self(e.setNames[key]).Call(kind)
}

func caseOf(labels []jen.Code, body ...jen.Code) jen.Code {
	const perLine = 6
	return jen.Case(wrapped(labels, perLine)...).Block(body...)
}
