package bind

import (
	"go/types"

	"github.com/cocotag/cocotag/core/grammar"
)

// checkDropped warns of an alternative that is one rule with a value and no
// label, on a method whose other alternatives have labels: the method is
// called with nothing, and the value is lost.
func (b *binder) checkDropped(p *grammar.Production) {
	f := b.Methods[p]
	if len(b.labelled[f]) == 0 {
		return
	}
	alternatives := []*grammar.Expr{p.Body}
	if p.Body.Op == grammar.Choice {
		alternatives = p.Body.Items
	}
	for _, e := range alternatives {
		if b.countValues(e) != 1 || len(labels(e)) > 0 || find(e, func(e *grammar.Expr) bool { return e.Code != nil || e.Args != nil }) != nil {
			continue
		}
		ref := find(e, b.isValued)
		b.diags.Warnf(ref.Pos, "the value of %s is dropped: this alternative has no label, so %s is called with zero values", ref.Text, f.Obj.Name()).
			Notef(grammar.Pos{}, "to pass the value on, move the alternative to a directive on the type %s; to hand it to %s, label it", b.g.Name, f.Obj.Name())
	}
}

// checkUncaptured warns of a field whose tag parses a value and has no @, so that the field stays zero.
func (b *binder) checkUncaptured(s *Struct, f *Field) {
	empty, isStruct := f.Var.Type().Underlying().(*types.Struct)
	if f.Var.Name() == "_" || isStruct && empty.NumFields() == 0 || len(s.Actions) > 0 {
		return
	}
	for _, e := range f.Names {
		if b.isValued(e) || b.isPredeclared(e, grammar.IdentToken) || b.isPredeclared(e, grammar.IntToken) ||
			b.isPredeclared(e, grammar.FloatToken) || b.isPredeclared(e, grammar.StringToken) || b.isDeclaredClass(e) {
			b.diags.Warnf(e.Pos, "the value of %s is dropped: the tag of %s has no @, so the field is never set", e.Text, f.Var.Name()).
				Notef(grammar.Pos{}, "write @%s; or, for syntax that stores nothing, make the field _ struct{}", e.Text)
			return
		}
	}
}

func (b *binder) isDeclaredClass(e *grammar.Expr) bool {
	return b.isTerminal(e) && b.declaration(e) != nil && literalOf(b.declaration(e)) == ""
}
