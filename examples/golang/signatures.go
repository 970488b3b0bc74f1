package golang

import (
	"errors"
	"go/ast"
	"slices"

	"github.com/cocotag/cocotag/runtime/coco"
)

//coco:rule FuncType = keyword:"func" typ:Signature .
func (g *grammar) funcType(keyword coco.Lexeme, typ *ast.FuncType) *ast.FuncType {
	typ.Func = g.pos(keyword)
	return typ
}

// What can be a result is one: func()(x) is a type, not a conversion.
//
//coco:rule Signature = params:Parameters [ IF(true) results:Result ] .
func (g *grammar) signature(params, results *ast.FieldList) (*ast.FuncType, error) {
	if results != nil && slices.ContainsFunc(results.List, isVariadic) {
		return nil, errors.New(`a result cannot have "..."`)
	}
	return &ast.FuncType{Params: params, Results: results}, nil
}

//coco:rule Result = Parameters .
func (*grammar) _() {}

//coco:rule Result = typ:BareType .
func (g *grammar) result(typ ast.Expr) *ast.FieldList {
	return g.fieldLists.new(ast.FieldList{List: []*ast.Field{g.unnamedField(typ)}})
}

// Only the end of the list shows whether the a of (a, b T) is a name or a type,
// so it is parsed as a type.
//
//coco:rule Parameters = lparen:"(" [ list:Parameter { "," list:Parameter } [","] ] rparen:")" .
func (g *grammar) parameters(lparen coco.Lexeme, list []*ast.Field, rparen coco.Lexeme) (*ast.FieldList, error) {
	if slices.ContainsFunc(list, isNamed) {
		var ok bool
		if list, ok = groupNames(list); !ok {
			return nil, errors.New("either all parameters have a name and a type, or none has a name")
		}
	}
	if i := slices.IndexFunc(list, isVariadic); i >= 0 && (i < len(list)-1 || len(list[i].Names) > 1) {
		return nil, errors.New(`only the last parameter can have "..."`)
	}
	return g.fieldList(lparen, list, rparen), nil
}

// groupNames makes each parameter without a name a name of the next that has one.
func groupNames(list []*ast.Field) (grouped []*ast.Field, ok bool) {
	grouped = list[:0]
	var waiting []*ast.Ident
	for _, param := range list {
		if isNamed(param) {
			if waiting != nil {
				param.Names, waiting = append(waiting, param.Names...), nil
			}
			grouped = append(grouped, param)
		} else if name, ok := param.Type.(*ast.Ident); ok {
			waiting = append(waiting, name)
		} else {
			return nil, false
		}
	}
	return grouped, waiting == nil
}

func isNamed(param *ast.Field) bool { return param.Names != nil }

func isVariadic(param *ast.Field) bool {
	_, ok := param.Type.(*ast.Ellipsis)
	return ok
}

//coco:rule Parameter = [ name:Name ] ( typ:Type | typ:Variadic ) .
func (g *grammar) parameter(name *ast.Ident, typ ast.Expr) *ast.Field {
	if name == nil {
		return g.unnamedField(typ)
	}
	return g.field([]*ast.Ident{name}, typ, nil)
}

//coco:rule Variadic = dots:"..." elem:Type .
func (g *grammar) variadic(dots coco.Lexeme, elem ast.Expr) ast.Expr {
	return &ast.Ellipsis{Ellipsis: g.pos(dots), Elt: elem}
}

//coco:rule TypeParameters = opening:"[" list:TypeParam { "," list:TypeParam } [","] closing:"]" .
func (g *grammar) fieldList(opening coco.Lexeme, list []*ast.Field, closing coco.Lexeme) *ast.FieldList {
	return g.fieldLists.new(ast.FieldList{Opening: g.pos(opening), List: list, Closing: g.pos(closing)})
}

//coco:rule TypeParam = names:Name { "," names:Name } constraint:Union .
func (g *grammar) typeParam(names []*ast.Ident, constraint ast.Expr) *ast.Field {
	return g.field(names, constraint, nil)
}
