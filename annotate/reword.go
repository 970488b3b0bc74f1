package annotate

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// The parts of Go's messages that quote the generated code around inline code.
var (
	notCondition = regexp.MustCompile(`^invalid operation: .* && \(.*\) \(mismatched types (?:untyped )?bool and (.*)\)$|` +
		`^cannot use .* \((?:.* of (?:\w+ )?type (.*)|(untyped \w+) constant.*)\) as bool value in return statement$`)
	inArgument = regexp.MustCompile(` in argument to \w+\.parse[\pL\pN_]+`)
	ruleResult = regexp.MustCompile(`^cannot use \w+\.parse[\pL\pN_]+\(.*\) (\(value of .*?) in (?:multiple )?assignment`)
)

// reword puts an error of Go's in a resolver or an attribute argument at pos
// into the terms of the grammar.
func reword(g *grammar.Grammar, pos grammar.Pos, message string) string {
	switch e := inlineAt(g, pos); {
	case e == nil:
	case e.Op == grammar.Resolver:
		if match := notCondition.FindStringSubmatch(message); match != nil && pos == e.Code.Lines[0] {
			return "the condition of IF must be a bool, not " + strings.Join(match[1:], "")
		}
	case e.Args != nil:
		message = inArgument.ReplaceAllLiteralString(message, " in attribute of "+e.Text)
		return ruleResult.ReplaceAllString(message, "cannot use an out attribute of "+e.Text+" $1")
	}
	return message
}

// blamed returns the place of a fault. Go puts that of an out attribute at the
// generated call, and not at the variables.
func blamed(file *ast.File, fault types.Error) token.Pos {
	if !ruleResult.MatchString(fault.Msg) {
		return fault.Pos
	}
	for node := range ast.Preorder(file) {
		if assign, ok := node.(*ast.AssignStmt); ok && assign.Rhs[0].Pos() == fault.Pos {
			return assign.Pos()
		}
	}
	return fault.Pos
}

// inlineAt returns the last node with inline code that starts at or before pos.
func inlineAt(g *grammar.Grammar, pos grammar.Pos) (last *grammar.Expr) {
	for _, r := range g.Rules {
		for _, p := range r.Productions {
			p.Body.Walk(func(e *grammar.Expr) bool {
				if (e.Code != nil || e.Args != nil) && e.Pos.File == pos.File && e.Pos.Compare(pos) <= 0 &&
					(last == nil || last.Pos.Compare(e.Pos) < 0) {
					last = e
				}
				return true
			})
		}
	}
	return last
}
