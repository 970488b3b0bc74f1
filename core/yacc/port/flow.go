package port

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/cocotag/cocotag/core/yacc"
)

// This file follows the ways through an action.

// A flow finds out whether an action can see, or leave, what one field of $$ starts as.
type flow struct {
	*yacc.Action
	field    string
	exits    []ast.Stmt
	seesCopy bool
}

// keepsCopy reports whether it matters to a, which may be nil, that a field of $$ starts as a copy of $1.
func keepsCopy(a *yacc.Action, field string) bool {
	if a == nil {
		return true
	}
	f := &flow{Action: a, field: field, exits: exitsOf(a.Body)}
	return !f.sets(a.Body.List...) || f.seesCopy
}

// sets reports whether no way gets through some statements without setting the field.
func (f *flow) sets(list ...ast.Stmt) bool {
	return slices.ContainsFunc(list, func(stmt ast.Stmt) bool {
		switch stmt := stmt.(type) {
		case nil:
			return false
		case *ast.AssignStmt:
			if at := slices.IndexFunc(stmt.Lhs, f.isField); at >= 0 && stmt.Tok == token.ASSIGN {
				for _, other := range slices.Concat(stmt.Lhs[:at], stmt.Lhs[at+1:], stmt.Rhs) {
					f.look(other)
				}
				return true
			}
		case *ast.BlockStmt:
			return f.sets(stmt.List...)
		case *ast.IfStmt:
			if f.sets(stmt.Init) {
				return true
			}
			f.look(stmt.Cond)
			then, otherwise := f.sets(stmt.Body), f.sets(stmt.Else)
			return then && otherwise
		case *ast.SwitchStmt:
			return f.casesSet(stmt, stmt.Body)
		case *ast.TypeSwitchStmt:
			return f.casesSet(stmt, stmt.Body)
		}
		f.look(stmt)
		return neverEnds(stmt)
	})
}

func (f *flow) casesSet(stmt ast.Stmt, cases *ast.BlockStmt) bool {
	f.look(&ast.BadStmt{From: stmt.Pos(), To: cases.Pos()})
	for _, clause := range cases.List {
		f.look(&ast.BadStmt{From: clause.Pos(), To: clause.(*ast.CaseClause).Colon})
	}
	return everyCase(cases, func(body []ast.Stmt) bool { return f.sets(body...) }) && !hasBreak(cases)
}

func (f *flow) isField(e ast.Expr) bool {
	v := f.ValueAt(e)
	return v != nil && v.IsResult && v.Field == f.field
}

// look notes whether n, which runs while the field is not set, mentions that or may leave the action.
func (f *flow) look(n ast.Node) {
	from, to := f.Offset(n.Pos()), f.Offset(n.End())
	f.seesCopy = f.seesCopy || slices.ContainsFunc(f.Values, func(v yacc.Value) bool {
		return v.IsResult && from <= v.Start && v.Start < to && (v.Field == f.field || v.Field == "" || f.field == "")
	}) || slices.ContainsFunc(f.exits, func(exit ast.Stmt) bool { return isBreak(exit) && n.Pos() <= exit.Pos() && exit.Pos() < n.End() })
}

// exitsOf returns the statements that leave an action: return, goto ret0 or ret1, and a break that is in no loop or switch.
func exitsOf(body *ast.BlockStmt) (exits []ast.Stmt) {
	ast.PreorderStack(body, nil, func(n ast.Node, around []ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt:
			exits = append(exits, n)
		case *ast.BranchStmt:
			if isBreak(n) && !slices.ContainsFunc(around, takesBreak) || statusOf(n) != "" {
				exits = append(exits, n)
			}
		}
		return true
	})
	return exits
}

func isBreak(stmt ast.Stmt) bool {
	branch, ok := stmt.(*ast.BranchStmt)
	return ok && branch.Tok == token.BREAK && branch.Label == nil
}

func takesBreak(n ast.Node) bool {
	switch n.(type) {
	case *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
		return true
	}
	return false
}

// statusOf returns what the parse returns if n jumps to one of the labels that goyacc has for that.
func statusOf(n *ast.BranchStmt) string {
	if n.Tok != token.GOTO {
		return ""
	}
	return map[string]string{"ret0": "0", "ret1": "1"}[n.Label.Name]
}

// neverEnds reports whether the statement after stmt is plainly never reached, because the parse ends.
func neverEnds(stmt ast.Stmt) bool {
	switch stmt := stmt.(type) {
	case *ast.ReturnStmt:
		return true
	case *ast.BranchStmt:
		return statusOf(stmt) != ""
	}
	return panics(stmt)
}

func panics(stmt ast.Stmt) bool {
	if expr, ok := stmt.(*ast.ExprStmt); ok {
		call, ok := expr.X.(*ast.CallExpr)
		return ok && types.ExprString(call.Fun) == "panic"
	}
	return false
}

// terminates reports whether Go takes what follows stmt for unreachable, once the exits are rewritten.
func terminates(stmt ast.Stmt, exits []ast.Stmt) bool {
	var cases *ast.BlockStmt
	switch stmt := stmt.(type) {
	case *ast.BlockStmt:
		return len(stmt.List) > 0 && terminates(stmt.List[len(stmt.List)-1], exits)
	case *ast.IfStmt:
		return terminates(stmt.Body, exits) && terminates(stmt.Else, exits)
	case *ast.SwitchStmt:
		cases = stmt.Body
	case *ast.TypeSwitchStmt:
		cases = stmt.Body
	default:
		return panics(stmt) || isBreak(stmt) && slices.Contains(exits, stmt)
	}
	return !hasBreak(cases) && everyCase(cases, func(body []ast.Stmt) bool { return terminates(&ast.BlockStmt{List: body}, exits) })
}

func hasBreak(cases *ast.BlockStmt) bool {
	for n := range ast.Preorder(cases) {
		if branch, ok := n.(*ast.BranchStmt); ok && branch.Tok == token.BREAK {
			return true
		}
	}
	return false
}

// everyCase reports whether a switch has a default, and each of its cases passes a test.
func everyCase(cases *ast.BlockStmt, test func(body []ast.Stmt) bool) bool {
	hasDefault, all := false, true
	for _, stmt := range cases.List {
		clause := stmt.(*ast.CaseClause)
		hasDefault, all = hasDefault || clause.List == nil, test(clause.Body) && all
	}
	return hasDefault && all
}
