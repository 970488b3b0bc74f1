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
	at := func(i func() *jen.Statement) *jen.Statement {
		test := inBounds(i(), e.self("Src")).Op("&&").Add(e.self("Src")).Index(i()).Op("==").Add(c())
		if e.Grammar.Source.Indent {
			test.Op("&&").Add(i()).Op("!=").Add(e.self("LineAt"))
		}
		return test
	}
	if e.used["atByte"] {
		list = append(list, comment("atByte reports whether a token of one byte follows at once.").Add(e.method("atByte")).Params(c().Byte()).Bool().Block(
			jen.Return(at(func() *jen.Statement { return e.self("Pos") })),
		))
	}
	if e.used["takeByte"] {
		list = append(list, comment("takeByte consumes a token of one byte, without scanning, if it follows at once.").Add(e.method("takeByte")).
			Params(c().Byte(), kind().Int()).Bool().Block(
			jen.If(i().Op(":=").Add(e.self("Pos")), at(i)).Block(takeByte...),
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
func (e *emitter) scansAlone() bool { return !e.eager && e.Grammar.Source.Scanner == nil }

// soleByte returns the byte that in some mode is a whole token of the one terminal in set, whatever follows it.
func (e *emitter) soleByte(set plan.Set) (c byte, ok bool) {
	if set.Len() != 1 || !e.scansAlone() {
		return 0, false
	}
	g, kind := e.Grammar, set.Kinds()[0]
	literal := g.Terminals[kind].Literal
	if len(literal) != 1 || literal[0] >= utf8.RuneSelf || slices.ContainsFunc(g.Comments, func(c check.Comment) bool { return c.From[0] == literal[0] }) {
		return 0, false
	}
	return literal[0], slices.ContainsFunc(e.Scanner.Modes, func(mode dfa.Mode) bool { return e.isSoleIn(mode, literal[0], kind) })
}

func (e *emitter) isSoleIn(mode dfa.Mode, c byte, kind int) bool {
	class := e.asciiClasses()[c]
	next := e.Scanner.States[mode.Start].Next[class]
	if next == dfa.None || mode.ByHand != nil || mode.Soft != dfa.None && e.Scanner.States[mode.Soft].Next[class] != dfa.None {
		return false
	}
	s := e.Scanner.States[next]
	return s.Accept == kind && s.Context == nil && s.Opens == nil && slices.Max(s.Next) == dfa.None
}

// inModesOf limits a test for a sole byte to the modes in which it is one.
func (e *emitter) inModesOf(c byte, kind int, test *jen.Statement) *jen.Statement {
	var in, out []int
	for i, mode := range e.Scanner.Modes {
		if e.isSoleIn(mode, c, kind) {
			in = append(in, i)
		} else {
			out = append(out, i)
		}
	}
	switch {
	case out == nil:
		return test
	case len(out) == 1:
		return jen.Parens(e.self("Mode").Op("!=").Lit(out[0]).Op("&&").Add(test))
	}
	return jen.Parens(e.self("Mode").Op("==").Lit(in[0]).Op("&&").Add(test)) // in the others it is scanned
}
