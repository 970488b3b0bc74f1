package golang

import (
	"errors"
	"go/ast"
	"go/token"

	"github.com/cocotag/cocotag/runtime/coco"
)

// An OperandType is a type that no other expression starts like.
//
//coco:rule Type = BareType | ParenType .
//coco:rule BareType = NamedType | PointerType | FuncType | ReceiveType | OperandType .
//coco:rule OperandType = ArrayType | StructType | InterfaceType | MapType | ChanType .
func (*grammar) _() {}

//coco:rule ParenType = lparen:"(" x:Type rparen:")" .
//coco:rule Operand = lparen:"(" x:Nested rparen:")" .
func (g *grammar) paren(lparen coco.Lexeme, x ast.Expr, rparen coco.Lexeme) ast.Expr {
	return &ast.ParenExpr{Lparen: g.pos(lparen), X: x, Rparen: g.pos(rparen)}
}

// A type takes all that it can: []a.b[c] selects and indexes nothing. The
// arguments are parsed as expressions because in a field or parameter only what
// follows the brackets tells the type a[T] from the array a [N]T.
//
//coco:rule NamedType = first:Name [ IF(true) "." second:Name ]
//coco:rule   [ IF(true) lbrack:"[" args:Nested { "," args:Nested } [","] rbrack:"]" ] .
func (g *grammar) namedType(first, second *ast.Ident, lbrack coco.Lexeme, args []ast.Expr, rbrack coco.Lexeme) (ast.Expr, error) {
	var name ast.Expr = first
	if second != nil {
		name = g.selector(first, second)
	}
	if args == nil {
		return name, nil
	}
	for _, arg := range args {
		if !canBeType(arg) {
			return nil, errors.New("type arguments must be types")
		}
	}
	return g.index(name, lbrack, args, rbrack), nil
}

// canBeType reports whether the expression x has the form of a type.
func canBeType(x ast.Expr) bool {
	switch x := ast.Unparen(x).(type) {
	case *ast.StarExpr:
		return canBeType(x.X)
	case *ast.IndexExpr:
		return isTypeName(x.X) && canBeType(x.Index)
	case *ast.IndexListExpr:
		return isTypeName(x.X)
	default:
		return isTypeName(x) || isTypeLiteral(x)
	}
}

func isTypeName(x ast.Expr) bool {
	if qualified, ok := x.(*ast.SelectorExpr); ok {
		x = qualified.X
	}
	_, ok := x.(*ast.Ident)
	return ok
}

func isTypeLiteral(x ast.Expr) bool {
	switch x.(type) {
	case *ast.ArrayType, *ast.ChanType, *ast.FuncType, *ast.InterfaceType, *ast.MapType, *ast.StructType:
		return true
	}
	return false
}

//coco:rule PointerType = star:"*" x:Type .
//coco:rule EmbeddedPointer = star:"*" x:NamedType .
//coco:rule Expr = star:"*" x:Expr PREC(unary) .
func (g *grammar) star(star coco.Lexeme, x ast.Expr) ast.Expr {
	return g.stars.new(ast.StarExpr{Star: g.pos(star), X: x})
}

//coco:rule ArrayType = lbrack:"[" [ length:Nested | length:ImpliedLength ] "]" elem:Type .
func (g *grammar) arrayType(lbrack coco.Lexeme, length, elem ast.Expr) ast.Expr {
	return &ast.ArrayType{Lbrack: g.pos(lbrack), Len: length, Elt: elem}
}

//coco:rule ImpliedLength = dots:"..." .
func (g *grammar) impliedLength(dots coco.Lexeme) ast.Expr {
	return &ast.Ellipsis{Ellipsis: g.pos(dots)}
}

//coco:rule MapType = keyword:"map" "[" key:Type "]" value:Type .
func (g *grammar) mapType(keyword coco.Lexeme, key, value ast.Expr) ast.Expr {
	return &ast.MapType{Map: g.pos(keyword), Key: key, Value: value}
}

// An arrow belongs to the leftmost chan that can have it.
//
//coco:rule ChanType = keyword:"chan" [ IF(true) arrow:"<-" ] elem:Type .
func (g *grammar) chanType(keyword, arrow coco.Lexeme, elem ast.Expr) ast.Expr {
	typ := &ast.ChanType{Begin: g.pos(keyword), Arrow: g.pos(arrow), Dir: ast.SEND, Value: elem}
	if !typ.Arrow.IsValid() {
		typ.Dir |= ast.RECV
	}
	return typ
}

//coco:rule ReceiveType = arrow:"<-" "chan" elem:Type .
func (g *grammar) receiveType(arrow coco.Lexeme, elem ast.Expr) ast.Expr {
	return &ast.ChanType{Begin: g.pos(arrow), Arrow: g.pos(arrow), Dir: ast.RECV, Value: elem}
}

//coco:rule StructType = keyword:"struct" lbrace:"{" [ fields:Field { ";" fields:Field } [";"] ] rbrace:"}" .
func (g *grammar) structType(keyword, lbrace coco.Lexeme, fields []*ast.Field, rbrace coco.Lexeme) ast.Expr {
	return &ast.StructType{Struct: g.pos(keyword), Fields: g.fieldList(lbrace, fields, rbrace)}
}

//coco:rule Field = names:Name { "," names:Name } typ:Type [ tag:String ] .
func (g *grammar) field(names []*ast.Ident, typ ast.Expr, tag *ast.BasicLit) *ast.Field {
	return g.fields.new(ast.Field{Names: names, Type: typ, Tag: tag})
}

//coco:rule Field = ( typ:NamedType | typ:EmbeddedPointer ) [ tag:String ] .
func (g *grammar) embeddedField(typ ast.Expr, tag *ast.BasicLit) *ast.Field {
	return g.field(nil, typ, tag)
}

//coco:rule InterfaceType = keyword:"interface"
//coco:rule   lbrace:"{" [ elems:InterfaceElem { ";" elems:InterfaceElem } [";"] ] rbrace:"}" .
func (g *grammar) interfaceType(keyword, lbrace coco.Lexeme, elems []*ast.Field, rbrace coco.Lexeme) ast.Expr {
	return &ast.InterfaceType{Interface: g.pos(keyword), Methods: g.fieldList(lbrace, elems, rbrace)}
}

//coco:rule InterfaceElem = name:Name typ:Signature .
func (g *grammar) methodElem(name *ast.Ident, typ *ast.FuncType) *ast.Field {
	return g.field([]*ast.Ident{name}, typ, nil)
}

//coco:rule InterfaceElem = typ:Union .
func (g *grammar) unnamedField(typ ast.Expr) *ast.Field { return g.field(nil, typ, nil) }

//coco:rule Union = Term .
//coco:rule Term = Type .
func (*grammar) _() {}

//coco:rule Union = x:Union bar:"|" y:Term .
func (g *grammar) union(x ast.Expr, bar coco.Lexeme, y ast.Expr) ast.Expr {
	return g.binary(x, bar, y)
}

//coco:rule Term = tilde:"~" x:Type .
func (g *grammar) underlying(tilde coco.Lexeme, x ast.Expr) ast.Expr {
	return &ast.UnaryExpr{OpPos: g.pos(tilde), Op: token.TILDE, X: x}
}
