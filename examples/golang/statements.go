package golang

import (
	"fmt"
	"go/ast"
	"go/token"

	"github.com/cocotag/cocotag/runtime/coco"
)

//coco:rule Statement = SimpleStmt | Block | IfStmt | SwitchStmt | SelectStmt | ForStmt .
func (*grammar) _() {}

//coco:rule Block = lbrace:"{" list:Statements rbrace:"}" .
func (g *grammar) block(lbrace coco.Lexeme, list []ast.Stmt, rbrace coco.Lexeme) *ast.BlockStmt {
	list, _ = closeList(list)
	return g.blocks.new(ast.BlockStmt{Lbrace: g.pos(lbrace), List: list, Rbrace: g.pos(rbrace)})
}

// The last semicolon of a block may be left out, so semicolons separate
// statements here, and an empty one follows the last.
//
//coco:rule Statements = list:Statement { ";" list:Statement } .
func (g *grammar) statements(list []ast.Stmt) []ast.Stmt { return list }

// closeList drops the empty statement after the last semicolon of list, and
// reports whether nothing but that follows the semicolon.
func closeList(list []ast.Stmt) (closed []ast.Stmt, terminated bool) {
	if len(list) == 0 {
		return nil, true
	}
	last := list[len(list)-1]
	if _, ok := last.(*ast.EmptyStmt); ok {
		if len(list) == 1 {
			return nil, true
		}
		return list[:len(list)-1], true
	}
	for {
		switch s := last.(type) {
		case *ast.LabeledStmt:
			last = s.Stmt
			continue
		case *ast.EmptyStmt:
			s.Implicit = true
		}
		return list, false
	}
}

//coco:rule Statement = .
func (g *grammar) emptyStmt(next coco.Pos) ast.Stmt {
	return g.empties.new(ast.EmptyStmt{Semicolon: g.base + token.Pos(next.Offset)})
}

//coco:rule Statement = decl:Declaration .
func (g *grammar) declStmt(decl ast.Decl) ast.Stmt { return &ast.DeclStmt{Decl: decl} }

//coco:rule Statement = label:Name colon:":" stmt:Statement .
func (g *grammar) labeledStmt(label *ast.Ident, colon coco.Lexeme, stmt ast.Stmt) ast.Stmt {
	return &ast.LabeledStmt{Label: label, Colon: g.pos(colon), Stmt: stmt}
}

//coco:rule Statement = keyword:"return" [ results:ExprList ] .
func (g *grammar) returnStmt(keyword coco.Lexeme, results []ast.Expr) ast.Stmt {
	return g.returns.new(ast.ReturnStmt{Return: g.pos(keyword), Results: results})
}

//coco:rule Statement = keyword:("break" | "continue") [ label:Name ] | keyword:"goto" label:Name | keyword:"fallthrough" .
func (g *grammar) branchStmt(keyword coco.Lexeme, label *ast.Ident) ast.Stmt {
	return &ast.BranchStmt{TokPos: g.pos(keyword), Tok: goToken(keyword), Label: label}
}

//coco:rule Statement = keyword:("go" | "defer") x:Expr .
func (g *grammar) goOrDeferStmt(keyword coco.Lexeme, x ast.Expr) (ast.Stmt, error) {
	call, ok := x.(*ast.CallExpr)
	switch {
	case !ok:
		return nil, fmt.Errorf("%s needs a call, with no parentheses around it", keyword.Text)
	case goToken(keyword) == token.GO:
		return &ast.GoStmt{Go: g.pos(keyword), Call: call}, nil
	}
	return &ast.DeferStmt{Defer: g.pos(keyword), Call: call}, nil
}

//coco:rule SimpleStmt = x:Expr .
//coco:rule Communication = x:Expr .
func (g *grammar) exprStmt(x ast.Expr) ast.Stmt { return g.exprStmts.new(ast.ExprStmt{X: x}) }

//coco:rule SimpleStmt = channel:Expr arrow:"<-" value:Expr .
//coco:rule Communication = channel:Expr arrow:"<-" value:Expr .
func (g *grammar) sendStmt(channel ast.Expr, arrow coco.Lexeme, value ast.Expr) ast.Stmt {
	return &ast.SendStmt{Chan: channel, Arrow: g.pos(arrow), Value: value}
}

//coco:rule SimpleStmt = x:Expr op:("++" | "--") .
func (g *grammar) incDecStmt(x ast.Expr, op coco.Lexeme) ast.Stmt {
	return &ast.IncDecStmt{X: x, TokPos: g.pos(op), Tok: goToken(op)}
}

//coco:rule SimpleStmt = left:ExprList op:( "=" | ":=" | "+=" | "-=" | "|=" | "^="
//coco:rule   | "*=" | "/=" | "%=" | "<<=" | ">>=" | "&=" | "&^=" ) right:ExprList .
func (g *grammar) assignment(left []ast.Expr, op coco.Lexeme, right []ast.Expr) ast.Stmt {
	return g.assigns.new(ast.AssignStmt{Lhs: left, TokPos: g.pos(op), Tok: goToken(op), Rhs: right})
}

//coco:rule Communication = left:ExprList op:("=" | ":=") right:Expr .
func (g *grammar) receiveStmt(left []ast.Expr, op coco.Lexeme, right ast.Expr) ast.Stmt {
	return g.assignment(left, op, []ast.Expr{right})
}
