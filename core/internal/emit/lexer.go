package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"
)

// This file writes what takes the place of the scanner where the user's lexer supplies the tokens.

func (e *emitter) lexer() []jen.Code {
	code := e.names.function().fresh("code")
	var characters, named []jen.Code
	for _, t := range e.Grammar.Terminals {
		switch kind := jen.Return(e.kind(t.Kind)); {
		case t.Literal != "":
			characters = append(characters, caseOf([]jen.Code{jen.LitRune([]rune(t.Literal)[0])}, kind))
		case t.Decl != nil:
			named = append(named, caseOf([]jen.Code{jen.Int().Call(jen.Id(t.Name))}, kind))
		}
	}
	// Each of the two is dense enough to become a jump table.
	var switches []jen.Code
	for _, cases := range [][]jen.Code{named, characters} {
		if cases != nil {
			switches = append(switches, jen.Switch(jen.Id(code)).Block(cases...))
		}
	}
	next := e.self("Pos").Op("+").Lit(1)
	list := []jen.Code{
		comment("ScanToken returns the kind of the token after the last one. Offsets count tokens.").Add(e.method("ScanToken")).Params().Int().Block(
			jen.If(e.self("Pos").Op("!=").Add(e.self("Lexed"))).Block(jen.Return(e.self("Relex").Call())),
			jen.List(e.self("Start"), e.self("End"), e.self("Lexed")).Op("=").List(e.self("Pos"), next, next),
			e.self("Kind").Op("=").Add(e.self("Lex")).Call(),
			jen.Return(e.self("Kind")),
		),
		comment("Lex asks the lexer for a token, and returns its kind.").Add(e.method("Lex")).Params().Int().Block(slices.Concat(
			[]jen.Code{jen.Id(code).Op(":=").Add(e.self("g")).Dot(e.Grammar.Source.Scanner.Method.Text).Call(jen.Op("&").Add(e.self("values")).Dot("Latest"))},
			switches,
			[]jen.Code{jen.If(jen.Id(code).Op("<=").Lit(0)).Block(jen.Return(e.kind(0))), jen.Return(e.kind(len(e.Grammar.Terminals) - 1))},
		)...),
	}
	if e.used["lexed"] {
		value := e.typeOf(e.Grammar.Source.Scanner.Value)
		list = append(list, comment("lexed returns the value of the token just consumed.").Add(e.method("lexed")).Params().Op("*").Add(value).Block(
			jen.If(e.self("Pos").Op("==").Add(e.self("Lexed"))).Block(jen.Return(jen.Op("&").Add(e.self("values")).Dot("Latest"))),
			jen.Return(e.self("values").Dot("At").Call(e.self("Held").Call())),
		))
	}
	return list
}

// lexedValue returns a field of the value of the token just consumed, or all of that.
func (e *emitter) lexedValue(field string) jen.Code {
	if field == "" {
		return jen.Op("*").Add(e.primitive("lexed")).Call()
	}
	return e.primitive("lexed").Call().Dot(field)
}
