package golang

import (
	"errors"
	"go/ast"
	"go/token"

	"github.com/cocotag/cocotag/runtime/coco"
)

//coco:rule TopLevelDecl = Declaration | FuncDecl .
func (*grammar) _() {}

//coco:rule SourceFile = file:PackageClause { decls:ImportDecl ";" } { decls:TopLevelDecl ";" } .
func (g *grammar) sourceFile(file *ast.File, decls []ast.Decl) *ast.File {
	file.Decls = decls
	for _, decl := range decls {
		imports, ok := decl.(*ast.GenDecl)
		if !ok || imports.Tok != token.IMPORT {
			break
		}
		for _, spec := range imports.Specs {
			file.Imports = append(file.Imports, spec.(*ast.ImportSpec))
		}
	}
	return file
}

//coco:rule PackageClause = keyword:"package" name:Name ";" .
func (g *grammar) packageClause(keyword coco.Lexeme, name *ast.Ident) *ast.File {
	return &ast.File{Package: g.pos(keyword), Name: name}
}

// A broken clause would otherwise take the whole file with it.
//
//coco:rule PackageClause = error .
func (g *grammar) badPackageClause() *ast.File {
	return &ast.File{Name: new(ast.Ident)}
}

//coco:rule ImportDecl = keyword:"import" spec:ImportSpec .
//coco:rule Declaration = keyword:"const" spec:ConstSpec | keyword:"var" spec:VarSpec | keyword:"type" spec:TypeSpec .
func (g *grammar) declaration(keyword coco.Lexeme, spec ast.Spec) ast.Decl {
	return &ast.GenDecl{TokPos: g.pos(keyword), Tok: goToken(keyword), Specs: []ast.Spec{spec}}
}

//coco:rule ImportDecl = keyword:"import" lparen:"(" [ specs:ImportSpec { ";" specs:ImportSpec } [";"] ] rparen:")" .
//coco:rule Declaration = keyword:"const" lparen:"(" [ specs:ConstSpec { ";" specs:ConstSpec } [";"] ] rparen:")" .
//coco:rule Declaration = keyword:"var" lparen:"(" [ specs:VarSpec { ";" specs:VarSpec } [";"] ] rparen:")" .
//coco:rule Declaration = keyword:"type" lparen:"(" [ specs:TypeSpec { ";" specs:TypeSpec } [";"] ] rparen:")" .
func (g *grammar) group(keyword, lparen coco.Lexeme, specs []ast.Spec, rparen coco.Lexeme) ast.Decl {
	return &ast.GenDecl{TokPos: g.pos(keyword), Tok: goToken(keyword), Lparen: g.pos(lparen), Specs: specs, Rparen: g.pos(rparen)}
}

//coco:rule ImportSpec = [ name:Name | name:Dot ] path:String .
func (g *grammar) importSpec(name *ast.Ident, path *ast.BasicLit) ast.Spec {
	return &ast.ImportSpec{Name: name, Path: path}
}

//coco:rule Dot = dot:"." .
func (g *grammar) dot(dot coco.Lexeme) *ast.Ident { return g.name(dot) }

//coco:rule ConstSpec = names:Name { "," names:Name } [ typ:Type ] [ "=" values:ExprList ] .
//coco:rule VarSpec = names:Name { "," names:Name } ( typ:Type [ "=" values:ExprList ] | "=" values:ExprList ) .
func (g *grammar) valueSpec(names []*ast.Ident, typ ast.Expr, values []ast.Expr) ast.Spec {
	return &ast.ValueSpec{Names: names, Type: typ, Values: values}
}

//coco:rule FuncDecl = keyword:"func" ( name:Name [ params:TypeParameters ] | recv:Parameters name:Name )
//coco:rule   typ:Signature [ body:Block ] .
func (g *grammar) funcDecl(keyword coco.Lexeme, recv *ast.FieldList, name *ast.Ident, params *ast.FieldList, typ *ast.FuncType, body *ast.BlockStmt) ast.Decl {
	typ.Func, typ.TypeParams = g.pos(keyword), params
	return &ast.FuncDecl{Recv: recv, Name: name, Type: typ, Body: body}
}

//coco:rule TypeSpec = name:Name [ params:TypeParameters ] [ assign:"=" ] typ:Type .
func (g *grammar) typeSpec(name *ast.Ident, params *ast.FieldList, assign coco.Lexeme, typ ast.Expr) ast.Spec {
	return &ast.TypeSpec{Name: name, TypeParams: params, Assign: g.pos(assign), Type: typ}
}

// startsAmbiguously reports whether a TypeSpec starts like T[P *C] or T[P (C)].
func startsAmbiguously(p *coco.Parser) bool {
	if peek(p, 2) != token.LBRACK || peek(p, 3) != token.IDENT {
		return false
	}
	next := peek(p, 4)
	return next == token.MUL || next == token.LPAREN
}

// In T[P *C] and T[P (C)] the brackets hold an array's length, unless a comma
// follows or a part of the expression can only be a type.
//
//coco:rule TypeSpec = IF(startsAmbiguously(parser)) name:Name
//coco:rule   lbrack:"[" first:Nested [ comma:"," [ more:TypeParam { "," more:TypeParam } [","] ] ] rbrack:"]"
//coco:rule   [ assign:"=" ] typ:Type .
func (g *grammar) arrayOrGenericSpec(name *ast.Ident, lbrack coco.Lexeme, first ast.Expr, comma bool, more []*ast.Field, rbrack, assign coco.Lexeme, typ ast.Expr) (ast.Spec, error) {
	if param := asTypeParam(first, comma); param != nil {
		list := append([]*ast.Field{param}, more...)
		return g.typeSpec(name, g.fieldList(lbrack, list, rbrack), assign, typ), nil
	}
	if comma || g.pos(assign).IsValid() {
		return nil, errors.New("the brackets must start with a type parameter and its constraint")
	}
	return g.typeSpec(name, nil, assign, g.arrayType(lbrack, first, typ)), nil
}

// asTypeParam turns x into a type parameter if it can be one and, unless sure
// is set, cannot be a length. Otherwise it returns nil and leaves x alone.
func asTypeParam(x ast.Expr, sure bool) *ast.Field {
	first := &x // the first term of a union, where the name is
	for {
		union, ok := (*first).(*ast.BinaryExpr)
		if !ok || union.Op != token.OR {
			break
		}
		first, sure = &union.X, sure || cannotBeValue(union.Y)
	}
	var head, operand, term ast.Expr
	switch e := (*first).(type) {
	case *ast.BinaryExpr:
		if e.Op == token.MUL {
			head, operand, term = e.X, e.Y, &ast.StarExpr{Star: e.OpPos, X: e.Y}
		}
	case *ast.CallExpr:
		if len(e.Args) == 1 && !e.Ellipsis.IsValid() {
			head, operand, term = e.Fun, e.Args[0], &ast.ParenExpr{Lparen: e.Lparen, X: e.Args[0], Rparen: e.Rparen}
		}
	}
	name, ok := head.(*ast.Ident)
	if !ok || !sure && !cannotBeValue(operand) {
		return nil
	}
	*first = term
	return &ast.Field{Names: []*ast.Ident{name}, Type: x}
}

// cannotBeValue reports whether x is a type literal or ~T, or has one as an operand.
func cannotBeValue(x ast.Expr) bool {
	for {
		switch e := ast.Unparen(x).(type) {
		case *ast.BinaryExpr:
			if cannotBeValue(e.Y) {
				return true
			}
			x = e.X
		case *ast.UnaryExpr:
			return e.Op == token.TILDE
		default:
			return isTypeLiteral(e)
		}
	}
}
