// Package typename finds how code in one package can write a Go type. Binding
// and generated code both go by it, so what the first accepts the second can spell.
package typename

import (
	"go/types"
	"slices"
	"strings"
)

// In returns a type identical to t that code in pkg can write: each unexported
// or internal part of it gives way to an alias that pkg can reach. If some part
// has none, hidden is its name.
func In(pkg *types.Package, t types.Type) (written types.Type, hidden *types.TypeName) {
	w := writer{pkg: pkg}
	return w.write(t), w.hidden
}

type writer struct {
	pkg    *types.Package
	hidden *types.TypeName // the first
}

// A named is a defined type or an alias.
type named interface {
	types.Type
	Obj() *types.TypeName
	TypeArgs() *types.TypeList
}

func (w *writer) write(t types.Type) types.Type {
	inner := writer{pkg: w.pkg}
	written := inner.parts(t)
	if inner.hidden == nil {
		return written
	}
	if alias := w.aliasOf(t); alias != nil {
		return alias
	}
	if w.hidden == nil {
		w.hidden = inner.hidden
	}
	return t
}

// parts writes t from what it is made of.
func (w *writer) parts(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Alias:
		inner := writer{pkg: w.pkg}
		if written := inner.instance(t, t.Origin()); inner.hidden == nil {
			return written
		}
		return w.write(t.Rhs())
	case *types.Named:
		return w.instance(t, t.Origin())
	case *types.Pointer:
		return types.NewPointer(w.write(t.Elem()))
	case *types.Slice:
		return types.NewSlice(w.write(t.Elem()))
	case *types.Array:
		return types.NewArray(w.write(t.Elem()), t.Len())
	case *types.Chan:
		return types.NewChan(t.Dir(), w.write(t.Elem()))
	case *types.Map:
		return types.NewMap(w.write(t.Key()), w.write(t.Elem()))
	case *types.Signature:
		return types.NewSignatureType(nil, nil, nil, w.tuple(t.Params()), w.tuple(t.Results()), t.Variadic())
	case *types.Struct:
		var fields []*types.Var
		var tags []string
		for f := range t.Fields() {
			tags = append(tags, t.Tag(len(fields)))
			fields = append(fields, types.NewField(f.Pos(), f.Pkg(), f.Name(), w.write(f.Type()), f.Embedded()))
		}
		return types.NewStruct(fields, tags)
	}
	return t
}

func (w *writer) tuple(t *types.Tuple) *types.Tuple {
	var list []*types.Var
	for v := range t.Variables() {
		list = append(list, types.NewParam(v.Pos(), v.Pkg(), v.Name(), w.write(v.Type())))
	}
	return types.NewTuple(list...)
}

// instance writes origin with the type arguments of t.
func (w *writer) instance(t, origin named) types.Type {
	if !w.sees(origin.Obj()) {
		w.hidden = origin.Obj()
		return t
	}
	var args []types.Type
	for arg := range t.TypeArgs().Types() {
		args = append(args, w.write(arg))
	}
	if len(args) == 0 {
		return t
	}
	written, _ := types.Instantiate(nil, origin, args, false) // only validation fails
	return written
}

// aliasOf looks for another name of t in the package, and then in its imports,
// the nearest first.
func (w *writer) aliasOf(t types.Type) types.Type {
	queue := []*types.Package{w.pkg}
	for i := 0; i < len(queue); i++ {
		scope := queue[i].Scope()
		for _, name := range scope.Names() {
			if found := w.match(scope.Lookup(name), t); found != nil {
				return found
			}
		}
		for _, imported := range queue[i].Imports() {
			if !slices.Contains(queue, imported) {
				queue = append(queue, imported)
			}
		}
	}
	return nil
}

// match returns t under the name of obj, if that is an alias of it.
func (w *writer) match(obj types.Object, t types.Type) types.Type {
	alias, ok := obj.Type().(*types.Alias)
	if !ok || alias.Obj() != obj || !w.sees(alias.Obj()) {
		return nil
	}
	var found types.Type = alias
	if alias.TypeParams().Len() > 0 {
		instance, _ := types.Unalias(t).(*types.Named)
		target, _ := types.Unalias(alias).(*types.Named)
		if instance == nil || target == nil || instance.Obj() != target.Obj() || instance.TypeArgs().Len() != alias.TypeParams().Len() {
			return nil
		}
		inner := writer{pkg: w.pkg}
		if found = inner.instance(instance, alias); inner.hidden != nil {
			return nil
		}
	}
	if !types.Identical(found, t) {
		return nil
	}
	return found
}

func (w *writer) sees(obj *types.TypeName) bool {
	return obj.Pkg() == nil || obj.Pkg() == w.pkg || obj.Exported() && importable(obj.Pkg(), w.pkg)
}

func importable(pkg, from *types.Package) bool {
	at := strings.LastIndex("/"+pkg.Path()+"/", "/internal/")
	return at < 0 || strings.HasPrefix(strings.TrimSuffix(from.Path(), "_test")+"/", pkg.Path()[:at])
}
