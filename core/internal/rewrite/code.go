package rewrite

import (
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// runsCode reports whether n is inline code that does something.
func runsCode(n *plan.Node) bool { return n.Op == plan.Code && !n.AlwaysTrue() }

// returns reports whether n is inline code that may leave its rule.
func returns(n *plan.Node) (found bool) {
	if n.Op != plan.Code || n.IsResolver() || !strings.Contains(n.Code.Text, "return") {
		return false
	}
	whole, err := parser.ParseExpr("func() {" + n.Code.Text + "\n}")
	if err != nil {
		return true
	}
	ast.Inspect(whole, func(node ast.Node) bool {
		_, isReturn := node.(*ast.ReturnStmt)
		_, isFunc := node.(*ast.FuncLit)
		found = found || isReturn
		return node == whole || !isFunc
	})
	return found
}

// inlineWords returns the identifiers in the inline code and arguments of e.
func inlineWords(e *grammar.Expr) map[string]bool {
	words := map[string]bool{}
	e.Walk(func(e *grammar.Expr) bool {
		code := e.Code
		if e.Args != nil {
			code = e.Args.Code
		}
		if code == nil {
			return true
		}
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(code.Text)), []byte(code.Text), nil, 0)
		for _, tok, text := s.Scan(); tok != token.EOF; _, tok, text = s.Scan() {
			if tok == token.IDENT {
				words[text] = true
			}
		}
		return true
	})
	return words
}
