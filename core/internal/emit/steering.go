package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// Some terminals steer the scanner: they switch its mode, or with the off-side rule they end a line,
// or open or close a block or a bracket. They take effect when they are consumed, so no other token pays for them.

type steering struct {
	steers, switches plan.Set    // all, and those of modes
	nesting          map[int]int // of the brackets that hide line ends
}

func (e *emitter) findSteering() {
	for _, m := range e.Grammar.Modes {
		e.switches = e.switches.Union(plan.SetOf(slices.Concat(m.From, m.To, m.Brackets)...))
	}
	e.steers, e.nesting = e.switches, map[int]int{}
	if !e.Grammar.Source.Indent {
		return
	}
	for _, t := range e.Grammar.Terminals {
		if partner := e.Grammar.PartnerOf(t); partner != nil {
			e.steers, e.nesting[t.Kind], e.nesting[partner.Kind] = e.steers.Union(plan.SetOf(t.Kind, partner.Kind)), 1, -1
		}
		if t.Role == check.Newline || t.Role == check.Indent || t.Role == check.Dedent {
			e.steers = e.steers.Union(plan.SetOf(t.Kind))
		}
	}
}

// steer returns what gives effect to a token of a set, once it is consumed.
func (e *emitter) steer(set plan.Set) []jen.Code {
	if !set.Meets(e.steers) {
		return nil
	}
	if set.Len() > 1 {
		return []jen.Code{e.self("Steer").Call(e.self("LastKind"))}
	}
	switch kind := set.Kinds()[0]; {
	case e.switches.Has(kind):
	case e.nesting[kind] != 0:
		return []jen.Code{e.self("Nest").Call(jen.Lit(e.nesting[kind]))}
	case e.Grammar.Terminals[kind].Role == check.Newline:
		return []jen.Code{e.self("EndLine").Call()}
	}
	return []jen.Code{e.self("Steer").Call(e.kindList(set)...)}
}

// startLine returns the statement that passes a margin, with the off-side rule.
func (s *scannerWriter) startLine(goesOn string) jen.Code {
	if !s.Grammar.Source.Indent {
		return jen.Null()
	}
	return jen.If(s.self("Pos").Op("==").Add(s.self("LineAt"))).Block(
		jen.Var().Id(goesOn).Bool(),
		jen.If(jen.List(s.i(), jen.Id(goesOn)).Op("=").Add(s.self("StartLine")).Call(), jen.Op("!").Id(goesOn)).Block(jen.Return(s.self("Kind"))),
	)
}

// lineEnd returns the test for a line end that stands for a token, and the kind of that. The test is nil if there is none such.
func (s *scannerWriter) lineEnd() (counts jen.Code, kind int) {
	if terminator := s.Grammar.Terminator; terminator != nil {
		return s.isIn(s.self("LastKind"), plan.SetOf(terminator.After...)), terminator.Kind
	}
	if !s.Grammar.Source.Indent {
		return nil, plan.None
	}
	return s.self("Brackets").Op("==").Lit(0), slices.IndexFunc(s.Grammar.Terminals, func(t *check.Terminal) bool { return t.Role == check.Newline })
}
