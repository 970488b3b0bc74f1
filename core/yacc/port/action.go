package port

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/yacc"
)

// An editor turns the code of an action into the body of a method. It changes as little of the text as it can.
type editor struct {
	*method
	*yacc.Action
	edits       []edit
	namesResult bool
}

type edit struct {
	start, end int
	text       string
}

func (e *editor) replace(from, to token.Pos, text string) {
	e.edits = append(e.edits, edit{e.Offset(from), e.Offset(to), text})
}

func (e *editor) rewrite() string {
	exits, last := exitsOf(e.Body), lastStatement(e.Body)
	final := e.finalAssignment(last)
	for _, v := range e.Values {
		switch {
		case !v.IsResult:
			e.edits = append(e.edits, edit{v.Start, v.End, e.value(source{v.Index, v.Field})})
		case final != nil && v.Start == e.Offset(final.Pos()):
			e.replace(final.Pos(), final.Rhs[0].Pos(), "return ")
		default:
			e.edits, e.namesResult = append(e.edits, edit{v.Start, v.End, parameter{e.result, e.field}.selector(v.Field)}), true
		}
	}
	for _, exit := range exits {
		e.rewriteExit(exit)
	}
	prefix := e.rewriteLexer()
	e.noteInternals()

	var text strings.Builder
	slices.SortStableFunc(e.edits, func(a, b edit) int { return a.start - b.start })
	at := len("{")
	for _, change := range e.edits {
		text.WriteString(e.Text[at:change.start] + change.text)
		at = change.end
	}
	body := text.String() + e.Text[at:len(e.Text)-len("}")]
	if prefix != "" {
		body = "\n" + prefix + "\n{" + body + "}\n"
	}
	if e.hasResult && final == nil && !terminates(last, exits) {
		body = strings.TrimRight("\n"+strings.TrimSpace(body), "\n") + "\n" + e.leave() + "\n"
	}
	return body
}

func lastStatement(body *ast.BlockStmt) ast.Stmt {
	for _, stmt := range slices.Backward(body.List) {
		if _, empty := stmt.(*ast.EmptyStmt); !empty {
			return stmt
		}
	}
	return nil
}

// finalAssignment returns the last statement if it is $$ = x, which can become return x.
func (e *editor) finalAssignment(last ast.Stmt) *ast.AssignStmt {
	assign, ok := last.(*ast.AssignStmt)
	if !ok || assign.Tok != token.ASSIGN || len(assign.Lhs) != 1 {
		return nil
	}
	if v := e.ValueAt(assign.Lhs[0]); v == nil || !v.IsResult || v.Field != e.field {
		return nil
	}
	return assign
}

// leave returns the statement that ends the method.
func (e *editor) leave() string {
	if !e.hasResult {
		return "return"
	}
	e.namesResult = true
	return "return " + e.result
}

func (e *editor) rewriteExit(exit ast.Stmt) {
	if isBreak(exit) {
		e.replace(exit.Pos(), exit.End(), e.leave())
		return
	}
	if e.parser == "" {
		e.taken["parser"] = mentions(e.Action, "parser")
		e.parser, e.stops = fresh(e.taken, "parser", ""), true
	}
	abort := e.parser + ".Abort(" + e.Prefix + "Return("
	switch exit := exit.(type) {
	case *ast.ReturnStmt:
		if len(exit.Results) != 1 {
			e.diags.Errorf(e.At(e.Offset(exit.Pos())), "return in an action ends the parse, and needs one status")
			return
		}
		e.replace(exit.Pos(), exit.Results[0].Pos(), abort)
		e.replace(exit.End(), exit.End(), "))")
	case *ast.BranchStmt:
		e.replace(exit.Pos(), exit.End(), abort+statusOf(exit)+"))")
	}
}

// rewriteLexer lets the receiver supply yylex. If the code declares that name anew, it returns the statement that must come first.
func (e *editor) rewriteLexer() (first string) {
	name := e.Prefix + "lex"
	if !mentions(e.Action, name) {
		return ""
	}
	if e.receiver = "g"; mentions(e.Action, "g") {
		e.receiver = fresh(e.taken, "grammar", "")
	}
	var uses []*ast.Ident
	declared := false
	ast.PreorderStack(e.Body, nil, func(n ast.Node, around []ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && id.Name == name {
			switch parent := around[len(around)-1].(type) {
			case *ast.SelectorExpr:
				if parent.Sel == id {
					return true
				}
			case *ast.AssignStmt:
				declared = declared || parent.Tok == token.DEFINE && id.Pos() < parent.TokPos
			case *ast.ValueSpec, *ast.Field:
				declared = true
			}
			uses = append(uses, id)
		}
		return true
	})
	if declared {
		return name + " := " + e.receiver + ".lexer\n_ = " + name
	}
	for _, id := range uses {
		e.replace(id.Pos(), id.End(), e.receiver+".lexer")
	}
	return ""
}

// noteInternals lists what the code uses of goyacc's own variables, and where it would change a value that it now has a copy of.
func (e *editor) noteInternals() {
	internals := []string{"Errflag", "Nerrs", "__yyfmt__"}
	for _, name := range strings.Fields("rcvr token state S p pt nt n Dollar stack newstate default") {
		internals = append(internals, e.Prefix+name)
	}
	for n := range ast.Preorder(e.Body) {
		switch n := n.(type) {
		case *ast.Ident:
			if slices.Contains(internals, n.Name) {
				e.note(e.At(e.Offset(n.Pos())), n.Name+" is part of goyacc's own parser and has no counterpart; rewrite this in the method")
			}
		case *ast.AssignStmt:
			for _, target := range n.Lhs {
				if v := e.ValueAt(target); v != nil && !v.IsResult && v.Index <= 0 {
					e.note(e.At(v.Start), "this assignment changes only the method's copy of the value; later actions do not see it")
				}
			}
		}
	}
}
