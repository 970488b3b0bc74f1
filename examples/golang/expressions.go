package golang

import (
	"errors"
	"go/ast"

	"github.com/cocotag/cocotag/runtime/coco"
)

//coco:left "||"
//coco:left "&&"
//coco:left "==" "!=" "<" "<=" ">" ">="
//coco:left "+" "-" "|" "^"
//coco:left "*" "/" "%" "<<" ">>" "&" "&^"
//coco:right unary
//coco:rule Expr = Primary .
//coco:rule Primary = Operand .
//coco:rule Operand = Name | Number | Rune | String | OperandType .
//coco:rule Element = Value .
//coco:rule Value = Nested | LiteralValue .
func (*grammar) _() {}

// These stand in brackets, where a brace cannot start the block of a header.
//
//coco:rule Nested = (. outer := g.inHeader; g.inHeader = false .) Expr (. g.inHeader = outer .) .
//coco:rule FuncBody = (. outer := g.inHeader; g.inHeader = false .) Block (. g.inHeader = outer .) .
func (*grammar) _() {}

//coco:rule Expr = x:Expr op:( "||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">="
//coco:rule   | "+" | "-" | "|" | "^" | "*" | "/" | "%" | "<<" | ">>" | "&" | "&^" ) y:Expr .
func (g *grammar) binary(x ast.Expr, op coco.Lexeme, y ast.Expr) ast.Expr {
	return g.binaries.new(ast.BinaryExpr{X: x, OpPos: g.pos(op), Op: goToken(op), Y: y})
}

// The tilde is here for constraints that are parsed as expressions.
//
//coco:rule Expr = op:("+" | "-" | "!" | "^" | "&" | "~") x:Expr PREC(unary) .
func (g *grammar) unary(op coco.Lexeme, x ast.Expr) ast.Expr {
	return g.unaries.new(ast.UnaryExpr{OpPos: g.pos(op), Op: goToken(op), X: x})
}

// Before a channel type the arrow is part of the type. If that chan has an
// arrow already, it passes it on: <-chan<- chan T is <-chan (<-chan T).
//
//coco:rule Expr = op:"<-" x:Expr PREC(unary) .
func (g *grammar) receive(op coco.Lexeme, x ast.Expr) (ast.Expr, error) {
	if _, ok := x.(*ast.ChanType); !ok {
		return g.unary(op, x), nil
	}
	for arrow, next := g.pos(op), x; arrow.IsValid(); {
		typ, ok := next.(*ast.ChanType)
		if !ok || typ.Dir == ast.RECV {
			return nil, errors.New(`this channel type has more "<-" than "chan"`)
		}
		typ.Begin, typ.Dir = arrow, ast.RECV
		typ.Arrow, arrow, next = arrow, typ.Arrow, typ.Value
	}
	return x, nil
}

//coco:rule ExprList = list:Expr { "," list:Expr } .
func (g *grammar) exprList(list []ast.Expr) []ast.Expr { return list }

//coco:rule Operand = typ:FuncType [ IF(true) body:FuncBody ] .
func (g *grammar) funcLiteral(typ *ast.FuncType, body *ast.BlockStmt) ast.Expr {
	if body == nil {
		return typ
	}
	return &ast.FuncLit{Type: typ, Body: body}
}

//coco:rule Primary = x:Primary "." name:Name .
func (g *grammar) selector(x ast.Expr, name *ast.Ident) ast.Expr {
	return g.selectors.new(ast.SelectorExpr{X: x, Sel: name})
}

//coco:rule Primary = x:Primary "." lparen:"(" ( typ:Type | "type" ) rparen:")" .
func (g *grammar) typeAssertion(x ast.Expr, lparen coco.Lexeme, typ ast.Expr, rparen coco.Lexeme) ast.Expr {
	return &ast.TypeAssertExpr{X: x, Lparen: g.pos(lparen), Type: typ, Rparen: g.pos(rparen)}
}

//coco:rule Primary = x:Primary lbrack:"[" list:Nested { "," list:Nested } [","] rbrack:"]" .
func (g *grammar) index(x ast.Expr, lbrack coco.Lexeme, list []ast.Expr, rbrack coco.Lexeme) ast.Expr {
	if len(list) == 1 {
		return &ast.IndexExpr{X: x, Lbrack: g.pos(lbrack), Index: list[0], Rbrack: g.pos(rbrack)}
	}
	return &ast.IndexListExpr{X: x, Lbrack: g.pos(lbrack), Indices: list, Rbrack: g.pos(rbrack)}
}

//coco:rule Primary = x:Primary lbrack:"[" [ low:Nested ] ":" [ high:Nested [ ":" limit:Nested ] ] rbrack:"]" .
func (g *grammar) slice(x ast.Expr, lbrack coco.Lexeme, low, high, limit ast.Expr, rbrack coco.Lexeme) ast.Expr {
	return &ast.SliceExpr{X: x, Lbrack: g.pos(lbrack), Low: low, High: high, Max: limit, Slice3: limit != nil, Rbrack: g.pos(rbrack)}
}

//coco:rule Primary = fun:Primary lparen:"(" [ args:Nested { "," args:Nested } [ dots:"..." ] [","] ] rparen:")" .
func (g *grammar) call(fun ast.Expr, lparen coco.Lexeme, args []ast.Expr, dots, rparen coco.Lexeme) ast.Expr {
	return g.calls.new(ast.CallExpr{Fun: fun, Lparen: g.pos(lparen), Args: args, Ellipsis: g.pos(dots), Rparen: g.pos(rparen)})
}

//coco:rule Primary = typ:Primary IF(g.isLiteralType(typ)) lit:LiteralValue .
func (g *grammar) compositeLiteral(typ ast.Expr, lit *ast.CompositeLit) ast.Expr {
	lit.Type = typ
	return lit
}

// isLiteralType reports whether a brace after x starts a composite literal.
// In a header, a brace after a name starts the block.
func (g *grammar) isLiteralType(x ast.Expr) bool {
	switch x.(type) {
	case *ast.ArrayType, *ast.MapType, *ast.StructType:
		return true
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.IndexListExpr:
		return !g.inHeader
	}
	return false
}

//coco:rule LiteralValue = lbrace:"{" [ elems:Element { "," elems:Element } [","] ] rbrace:"}" .
func (g *grammar) literalValue(lbrace coco.Lexeme, elems []ast.Expr, rbrace coco.Lexeme) *ast.CompositeLit {
	return &ast.CompositeLit{Lbrace: g.pos(lbrace), Elts: elems, Rbrace: g.pos(rbrace)}
}

//coco:rule Element = key:Value colon:":" value:Value .
func (g *grammar) keyValue(key ast.Expr, colon coco.Lexeme, value ast.Expr) ast.Expr {
	return g.keyValues.new(ast.KeyValueExpr{Key: key, Colon: g.pos(colon), Value: value})
}
