package bind

import (
	"go/constant"
	"go/types"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file binds a lexer: a method that returns the code of each token, and fills in a value.

func (b *binder) bindLexer(f *Func) {
	b.g.Scanner = &grammar.ScannerHook{Method: grammar.Name{Text: f.Obj.Name(), Pos: f.Pos}, Replaces: true}
	params, results := f.Obj.Signature().Params(), f.Obj.Signature().Results()
	if params.Len() != 1 || pointee(params.At(0).Type()) == nil || results.Len() != 1 || !types.Identical(results.At(0).Type(), types.Typ[types.Int]) {
		b.diags.Errorf(f.Pos, "%s cannot supply the lexed tokens", f.Obj.Name()).
			Notef(grammar.Pos{}, "it must be func(value *V) int, for any type V")
		return
	}
	b.g.Scanner.Value = pointee(params.At(0).Type())
	owners := map[int64]*grammar.Token{}
	for _, t := range b.g.Tokens {
		if !t.Lexed {
			continue
		}
		if t.Field.Text != "" && b.lexedType(t) == nil {
			b.diags.Errorf(t.Field.Pos, "%s has no field %s", b.spell(b.g.Scanner.Value), t.Field.Text)
		}
		switch code := b.codeOf(t); {
		case code <= 0:
			b.diags.Errorf(t.Name.Pos, "token %s has no code: the package needs a constant of that name, an integer above 0", t.Name.Text)
		case owners[code] != nil && owners[code].Name.Text != t.Name.Text:
			b.diags.Errorf(t.Name.Pos, "tokens %s and %s have the same code, %d", owners[code].Name.Text, t.Name.Text, code)
		default:
			owners[code] = t
		}
	}
}

// codeOf returns what the lexer returns for t, or 0.
func (b *binder) codeOf(t *grammar.Token) int64 {
	if t.Quoted {
		return int64([]rune(t.Name.Text)[0])
	}
	c, ok := b.Package.Scope().Lookup(t.Name.Text).(*types.Const)
	if !ok || c.Val().Kind() != constant.Int {
		return 0
	}
	code, _ := constant.Int64Val(c.Val())
	return code
}

// lexedType returns the type of the field of t, or of the lexer's whole value if it names none. It is nil after a fault.
func (b *binder) lexedType(t *grammar.Token) types.Type {
	if b.g.Scanner == nil || b.g.Scanner.Value == nil {
		return nil
	}
	if t == nil || t.Field.Text == "" {
		return b.g.Scanner.Value
	}
	found, _, _ := types.LookupFieldOrMethod(b.g.Scanner.Value, true, b.Package, t.Field.Text)
	if field, ok := found.(*types.Var); ok {
		return field.Type()
	}
	return nil
}

// convertLexed is convert for a grammar whose tokens have values, and no texts.
func (p *placer) convertLexed(e *grammar.Expr) (*grammar.Capture, *fault) {
	token := p.declaration(e)
	own, whole := p.lexedType(token), p.lexedType(nil)
	hasField := token != nil && token.Field.Text != ""
	switch {
	case !p.isTerminal(e):
		return nil, faultf(e.Pos, "lexed tokens have no texts to join for %s", p.target).advise("label each of them")
	case own == nil:
		return &grammar.Capture{Convert: grammar.FromLexer, Type: p.want}, nil // the fault is reported
	case hasField && types.AssignableTo(own, p.want):
		return &grammar.Capture{Convert: grammar.FromLexer, Type: own, Field: token.Field.Text}, nil
	case hasField && pointee(p.want) != nil && types.AssignableTo(own, pointee(p.want)):
		return &grammar.Capture{Convert: grammar.FromLexer, Type: pointee(p.want), Field: token.Field.Text, Adapt: grammar.Address}, nil
	case types.AssignableTo(whole, p.want):
		return &grammar.Capture{Convert: grammar.FromLexer, Type: whole}, nil
	case isBasic(p.want, types.IsBoolean):
		return &grammar.Capture{Convert: grammar.ToMatched, Type: p.want}, nil
	}
	f := faultf(e.Pos, "token %s has type %s, which does not fit %s, of type %s", e.Text, p.spell(own), p.target, p.spell(p.slot.Type))
	if !hasField {
		f.advise("to get one field of that, declare the token as in //coco:lexed <field> %s", e.Text)
	}
	return nil, f
}
