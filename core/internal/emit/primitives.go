package emit

import (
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
	kind, c, i := id("kind"), id("c"), id("i")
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
		comment("peek returns the kind of the next token, or coco.Pending if it takes the engine to scan that.").Add(e.peeker("peek", "ScanToken")),
		comment("take consumes the next token.").Add(e.method("take")).Params().Block(take...),
	}
	if e.used["atByte"] {
		list = append(list, comment("atByte reports whether a token of one byte follows at once.").Add(e.method("atByte")).Params(c().Byte()).Bool().Block(
			jen.Return(inBounds(e.self("Pos"), e.self("Src")).Op("&&").Add(e.self("Src")).Index(e.self("Pos")).Op("==").Add(c())),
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

// peeker declares a method that returns the kind of the next token, calling scan if that is not known.
func (e *emitter) peeker(name, scan string) jen.Code {
	return e.method(name).Params().Int().Block(
		jen.If(e.self("Kind").Op("==").Add(e.coco("Pending"))).Block(jen.Return(e.self(scan).Call())),
		jen.Return(e.self("Kind")),
	)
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

// scansAlone reports whether generated code gets its tokens straight from the text, as a rule.
func (e *emitter) scansAlone() bool {
	g := e.Grammar
	return !e.eager && len(g.Modes) == 1 && !g.Source.Indent && g.Source.Scanner == nil
}

// soleByte returns the byte that is a whole token of the one terminal in set, whatever follows it.
func (e *emitter) soleByte(set plan.Set) (c byte, ok bool) {
	if set.Len() != 1 || !e.scansAlone() {
		return 0, false
	}
	g, kind := e.Grammar, set.Kinds()[0]
	literal := g.Terminals[kind].Literal
	if len(literal) != 1 || literal[0] >= utf8.RuneSelf || slices.ContainsFunc(g.Comments, func(c check.Comment) bool { return c.From[0] == literal[0] }) {
		return 0, false
	}
	mode, class := e.Scanner.Modes[0], e.asciiClasses()[literal[0]]
	next := e.Scanner.States[mode.Start].Next[class]
	if next == dfa.None || mode.ByHand != nil || mode.Soft != dfa.None && e.Scanner.States[mode.Soft].Next[class] != dfa.None {
		return 0, false
	}
	s := e.Scanner.States[next]
	return literal[0], s.Accept == kind && s.Context == nil && s.Opens == nil && slices.Max(s.Next) == dfa.None
}
