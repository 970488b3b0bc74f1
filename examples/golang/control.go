package golang

import (
	"errors"
	"go/ast"
	"go/token"

	"github.com/cocotag/cocotag/runtime/coco"
)

// Between these two, a brace after a name starts the block and not a composite literal.
//
//coco:rule Header = (. g.inHeader = true .) .
//coco:rule EndHeader = (. g.inHeader = false .) .
func (*grammar) _() {}

//coco:rule IfStmt = keyword:"if" Header [ [ init:SimpleStmt ] ";" ] cond:Expr EndHeader
//coco:rule   body:Block [ "else" ( otherwise:IfStmt | otherwise:Block ) ] .
func (g *grammar) ifStmt(keyword coco.Lexeme, init ast.Stmt, cond ast.Expr, body *ast.BlockStmt, otherwise ast.Stmt) ast.Stmt {
	return g.ifs.new(ast.IfStmt{If: g.pos(keyword), Init: init, Cond: cond, Body: body, Else: otherwise})
}

//coco:rule ForStmt = keyword:"for" Header
//coco:rule   [ cond:Expr | [ init:SimpleStmt ] ";" [ cond:Expr ] ";" [ post:SimpleStmt ] ] EndHeader body:Block .
func (g *grammar) forStmt(keyword coco.Lexeme, init ast.Stmt, cond ast.Expr, post ast.Stmt, body *ast.BlockStmt) ast.Stmt {
	return &ast.ForStmt{For: g.pos(keyword), Init: init, Cond: cond, Post: post, Body: body}
}

//coco:rule ForStmt = keyword:"for" Header [ vars:ExprList op:("=" | ":=") ] over:"range" x:Expr EndHeader body:Block .
func (g *grammar) rangeStmt(keyword coco.Lexeme, vars []ast.Expr, op, over coco.Lexeme, x ast.Expr, body *ast.BlockStmt) (ast.Stmt, error) {
	var pair [2]ast.Expr
	if copy(pair[:], vars) < len(vars) {
		return nil, errors.New("range gives at most two values")
	}
	return &ast.RangeStmt{
		For: g.pos(keyword), Key: pair[0], Value: pair[1], TokPos: g.pos(op), Tok: goToken(op),
		Range: g.pos(over), X: x, Body: body,
	}, nil
}

// The two kinds of switch differ only in what stands before the brace.
//
//coco:rule SwitchStmt = keyword:"switch" Header [ [ init:SimpleStmt ] ";" ] [ subject:SimpleStmt ] EndHeader body:Cases .
func (g *grammar) switchStmt(keyword coco.Lexeme, init, subject ast.Stmt, body *ast.BlockStmt) (ast.Stmt, error) {
	if isTypeSwitchGuard(subject) {
		return &ast.TypeSwitchStmt{Switch: g.pos(keyword), Init: init, Assign: subject, Body: body}, nil
	}
	stmt := &ast.SwitchStmt{Switch: g.pos(keyword), Init: init, Body: body}
	if tag, ok := subject.(*ast.ExprStmt); ok {
		stmt.Tag = tag.X
	} else if subject != nil {
		return nil, errors.New("switch needs an expression or x.(type), not a statement")
	}
	return stmt, nil
}

// isTypeSwitchGuard reports whether s is x.(type) or v := x.(type).
func isTypeSwitchGuard(s ast.Stmt) bool {
	var x ast.Expr
	switch s := s.(type) {
	case *ast.ExprStmt:
		x = s.X
	case *ast.AssignStmt:
		if s.Tok == token.DEFINE && len(s.Lhs) == 1 && len(s.Rhs) == 1 {
			x = s.Rhs[0]
		}
	}
	assertion, ok := x.(*ast.TypeAssertExpr)
	return ok && assertion.Type == nil
}

//coco:rule SelectStmt = keyword:"select" body:Comms .
func (g *grammar) selectStmt(keyword coco.Lexeme, body *ast.BlockStmt) ast.Stmt {
	return &ast.SelectStmt{Select: g.pos(keyword), Body: body}
}

//coco:rule Cases = lbrace:"{" { clauses:CaseClause } rbrace:"}" .
//coco:rule Comms = lbrace:"{" { clauses:CommClause } rbrace:"}" .
func (g *grammar) clauses(lbrace coco.Lexeme, clauses []ast.Stmt, rbrace coco.Lexeme) *ast.BlockStmt {
	return g.block(lbrace, clauses, rbrace)
}

//coco:rule CaseClause = ( keyword:"case" list:ExprList | keyword:"default" ) colon:":" body:ClauseBody .
func (g *grammar) caseClause(keyword coco.Lexeme, list []ast.Expr, colon coco.Lexeme, body []ast.Stmt) ast.Stmt {
	return &ast.CaseClause{Case: g.pos(keyword), List: list, Colon: g.pos(colon), Body: body}
}

//coco:rule CommClause = ( keyword:"case" comm:Communication | keyword:"default" ) colon:":" body:ClauseBody .
func (g *grammar) commClause(keyword coco.Lexeme, comm ast.Stmt, colon coco.Lexeme, body []ast.Stmt) ast.Stmt {
	return &ast.CommClause{Case: g.pos(keyword), Comm: comm, Colon: g.pos(colon), Body: body}
}

// Only the last clause may leave out its last semicolon.
//
//coco:rule ClauseBody = list:Statements .
func (g *grammar) clauseBody(p *coco.Parser, list []ast.Stmt) []ast.Stmt {
	list, terminated := closeList(list)
	if !terminated && (peek(p, 1) == token.CASE || peek(p, 1) == token.DEFAULT) {
		p.Errorf(p.Peek(1).Pos, `expected ";" or a line end before %q`, p.Peek(1).Text)
	}
	return list
}
