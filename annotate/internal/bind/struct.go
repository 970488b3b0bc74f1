package bind

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// bindStruct gives each field of a tagged struct its value.
func (b *binder) bindStruct(rule *grammar.Rule, p *grammar.Production) {
	p.Handler = &grammar.Handler{Struct: b.fill(b.Structs[rule], p, labels(p.Body), map[string]bool{})}
}

// fill binds the fields of s. Taken holds the names of the slots so far, which
// the fields of embedded structs may repeat.
func (b *binder) fill(s *Struct, p *grammar.Production, captures []*label, taken map[string]bool) *grammar.Struct {
	filled := &grammar.Struct{Type: s.Type}
	for _, f := range s.Fields {
		field, t := grammar.Field{Name: f.Var.Name()}, f.Var.Type()
		at := slices.IndexFunc(captures, func(l *label) bool { return l.Field == f.Tag })
		switch {
		case f.Embedded != nil:
			field.Embedded, field.Pointer = b.fill(f.Embedded, p, captures, taken), pointee(t) != nil
		case f.Tag == NoTag:
			field.Value.Source, _ = Special(t)
		case at < 0:
			b.checkUncaptured(s, f)
			continue
		case field.Name == "_":
			b.diags.Errorf(captures[at].Pos, "a field named _ cannot hold a value; drop the @, or name the field")
			continue
		case !b.valid(t, f.Pos, "field "+field.Name):
			continue
		default:
			slot := &grammar.Slot{Name: field.Name, Type: t}
			for taken[slot.Name] {
				slot.Name += "_"
			}
			taken[slot.Name] = true
			b.bindLabel(p, captures[at], slot, "field "+field.Name)
			field.Value.Slot = slot
		}
		if !f.Var.Exported() && f.Var.Pkg() != b.Package {
			b.diags.Errorf(f.Pos, "field %s of %s is not exported, so the parser in package %s cannot set it", field.Name, b.spell(s.Type), b.Package.Name())
		} else if hidden := Hidden(t, b.Package); hidden != nil {
			b.diags.Errorf(f.Pos, "field %s has the type %s, which the parser in package %s cannot name", field.Name, b.spell(hidden.Type()), b.Package.Name())
		}
		filled.Fields = append(filled.Fields, field)
	}
	for _, f := range s.Actions {
		filled.Actions = append(filled.Actions, b.bindAction(f))
	}
	return filled
}

func (b *binder) bindAction(f *Func) *grammar.Method {
	call, _ := b.call(f)
	if call.Result != nil {
		b.diags.Errorf(f.Pos, "action %s may return only an error", call.Name)
	}
	if !f.Obj.Exported() && f.Obj.Pkg() != b.Package {
		b.diags.Errorf(f.Pos, "action %s is not exported, so the parser in package %s cannot call it", call.Name, b.Package.Name())
	}
	params := f.Obj.Signature().Params()
	for i := range params.Len() {
		t := params.At(i).Type()
		if source, ok := Special(t); ok {
			call.Args = append(call.Args, grammar.Value{Source: source})
		} else if b.valid(t, f.paramPos(i), "a parameter of "+call.Name) {
			b.diags.Errorf(f.paramPos(i), "an action takes only coco.Pos, coco.Span, coco.Comments and *coco.Parser, not %s", b.spell(t))
		}
	}
	return call
}
