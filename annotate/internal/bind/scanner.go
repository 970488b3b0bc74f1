package bind

import (
	"go/types"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file checks the methods that scan.

func (b *binder) bindScanner() {
	f := b.Scanner
	if f == nil {
		return
	}
	sig := f.Obj.Signature()
	if !b.valid(sig, f.Pos, f.Obj.Name()) {
		return
	}
	if b.g.HasLexer() {
		b.bindLexer(f)
		return
	}
	params, results := sig.Params(), sig.Results()
	filters := params.Len() == 1 && isNamed(params.At(0).Type(), runtimePath, "Scanner")
	replaces := params.Len() == 2 && types.Identical(params.At(0).Type(), stringType) && isNamed(params.At(1).Type(), "io", "Reader")
	if !filters && !replaces || results.Len() != 1 || !isNamed(results.At(0).Type(), runtimePath, "Scanner") {
		b.diags.Errorf(f.Pos, "%s cannot supply the scanner", f.Obj.Name()).
			Notef(grammar.Pos{}, "to filter the generated one, it must be func(in coco.Scanner) coco.Scanner").
			Notef(grammar.Pos{}, "to replace it, func(name string, r io.Reader) coco.Scanner").
			Notef(grammar.Pos{}, "to be a lexer, func(value *V) int, with its tokens declared by //coco:lexed").
			Notef(grammar.Pos{}, "to scan one token, name that in the directive, as in //coco:scanner heredoc")
	}
	b.g.Scanner = &grammar.ScannerHook{Method: grammar.Name{Text: f.Obj.Name(), Pos: f.Pos}, Replaces: replaces}
}

func (b *binder) bindHandToken(t *grammar.HandToken) {
	f := b.ByHand[t]
	if f == nil || !b.valid(f.Obj.Signature(), f.Pos, f.Obj.Name()) {
		return
	}
	pair := func(first, second types.Type) *types.Tuple {
		return types.NewTuple(types.NewParam(0, nil, "", first), types.NewParam(0, nil, "", second))
	}
	want := types.NewSignatureType(nil, nil, nil, pair(stringType, types.Typ[types.Bool]), pair(types.Typ[types.Int], types.Universe.Lookup("error").Type()), false)
	if !types.Identical(f.Obj.Signature(), want) {
		b.diags.Errorf(f.Pos, "%s cannot scan the token %s", f.Obj.Name(), t.Token.Text).
			Notef(grammar.Pos{}, "it must be func(rest string, atEOF bool) (n int, err error)")
	}
}
