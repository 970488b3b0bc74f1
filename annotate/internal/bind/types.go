package bind

import (
	"fmt"
	"go/types"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/typename"
)

const runtimePath = "github.com/cocotag/cocotag/runtime/coco"

var (
	errorType  = types.Universe.Lookup("error").Type()
	stringType = types.Typ[types.String]
)

// A fault is a reason that is reported only if it turns out to matter.
type fault struct {
	pos     grammar.Pos
	message string
	advice  string
}

func faultf(pos grammar.Pos, format string, args ...any) *fault {
	return &fault{pos: pos, message: fmt.Sprintf(format, args...)}
}

func (f *fault) advise(format string, args ...any) *fault {
	f.advice = fmt.Sprintf(format, args...)
	return f
}

func (b *binder) report(f *fault) *grammar.Diagnostic {
	d := b.diags.Errorf(f.pos, "%s", f.message)
	if f.advice != "" {
		d.Notef(grammar.Pos{}, "%s", f.advice)
	}
	return d
}

// spell writes a type as the user would.
func (b *binder) spell(t types.Type) string { return grammar.SpellType(t, b.Package) }

func isNamed(t types.Type, path, name string) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == name && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == path
}

// pointee returns what t points to, or nil.
func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return nil
}

// element returns the element type of a slice, or nil.
func element(t types.Type) types.Type {
	if slice, ok := t.Underlying().(*types.Slice); ok {
		return slice.Elem()
	}
	return nil
}

func isBasic(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func isBytes(t types.Type) bool {
	return element(t) != nil && types.Identical(element(t), types.Typ[types.Byte])
}

// isToken reports whether t is coco.Token, coco.Lexeme or a type defined from one.
func (b *binder) isToken(t types.Type) bool {
	for _, name := range []string{"Token", "Lexeme"} {
		if token := b.runtimeType(name); isNamed(t, runtimePath, name) || token != nil && types.Identical(t.Underlying(), token.Underlying()) {
			return true
		}
	}
	return false
}

func (b *binder) runtimeType(name string) types.Type {
	if b.Runtime == nil || b.Runtime.Scope().Lookup(name) == nil {
		return nil
	}
	return b.Runtime.Scope().Lookup(name).Type()
}

// unmarshaler returns the method by which *t is an encoding.TextUnmarshaler, or nil.
func unmarshaler(t types.Type) *types.Func {
	obj, _, _ := types.LookupFieldOrMethod(types.NewPointer(t), false, nil, "UnmarshalText")
	fn, ok := obj.(*types.Func)
	if !ok {
		return nil
	}
	params, results := fn.Signature().Params(), fn.Signature().Results()
	if params.Len() != 1 || !isBytes(params.At(0).Type()) || results.Len() != 1 || !types.Identical(results.At(0).Type(), errorType) {
		return nil
	}
	return fn
}

// TakesText reports whether the text of a terminal can fill the struct t.
func TakesText(t types.Type) bool { return unmarshaler(t) != nil }

// Special tells what fills a parameter or field of type t that has no label.
func Special(t types.Type) (source grammar.Source, ok bool) {
	switch {
	case isNamed(t, runtimePath, "Pos"):
		return grammar.FromPos, true
	case isNamed(t, runtimePath, "Span"):
		return grammar.FromSpan, true
	case isNamed(t, runtimePath, "Comments"):
		return grammar.FromComments, true
	case pointee(t) != nil && isNamed(pointee(t), runtimePath, "Parser"):
		return grammar.FromParser, true
	}
	return 0, false
}

// Invalid reports whether t, or a type that it is spelt with, is one that Go
// could not make out.
func Invalid(t types.Type) bool {
	return t.Underlying() == types.Typ[types.Invalid] || strings.Contains(types.Unalias(t).String(), "invalid type")
}

// valid reports whether Go could make out a type written at pos, and if not, why.
func (b *binder) valid(t types.Type, pos grammar.Pos, what string) bool {
	if !Invalid(t) {
		return true
	}
	b.diags = append(b.diags, Explain(b.Faults, pos, what))
	return false
}

// Explain reports that the type of what is declared at pos is invalid, if
// possible in the words of the Go error that made it so.
func Explain(faults grammar.Diagnostics, pos grammar.Pos, what string) *grammar.Diagnostic {
	var failedImport *grammar.Diagnostic
	for _, d := range faults {
		switch {
		case d.Pos.File != pos.File:
		case d.Pos.Line == pos.Line:
			return d
		case strings.HasPrefix(d.Message, "could not import"):
			failedImport = d
		}
	}
	if failedImport != nil {
		return failedImport
	}
	return &grammar.Diagnostic{Pos: pos, Message: fmt.Sprintf(`the type of %s has errors; "go build" shows them`, what)}
}

// Hidden returns a type within t that code in pkg cannot name, or nil.
func Hidden(t types.Type, pkg *types.Package) *types.TypeName {
	_, hidden := typename.In(pkg, t)
	return hidden
}
