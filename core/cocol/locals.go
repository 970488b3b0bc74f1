package cocol

import (
	"go/ast"
	goparser "go/parser"
	"go/scanner"
	gotoken "go/token"
	"regexp"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// In Name = (. code .) A | B the code belongs to A by Cocol's syntax, yet
// people write a rule's variables there. This file tells the two uses apart.

// plainDeclarations matches variables without initial values, in the styles of
// Go and Modula-2 (var x T) and of C (T x, y;).
var plainDeclarations = regexp.MustCompile(`^((?i:var)\s[^=()]+|([\w.<>\[\]]+[\s*]+\w+(\s*,[\s*]*\w+)*\s*;\s*)+)$`)

// opensWithLocals reports whether body starts with an action that is meant for
// all its alternatives.
func opensWithLocals(body *grammar.Expr, classic bool) bool {
	if body.Op != grammar.Choice || len(body.Items) == 0 {
		return false
	}
	first := body.Items[0]
	if first.Op == grammar.Sequence && len(first.Items) > 0 {
		first = first.Items[0]
	}
	if first.Op != grammar.Action {
		return false
	}
	if classic && plainDeclarations.MatchString(first.Code.Text) {
		return true
	}
	names, onlyDeclarations := declaredNames(first.Code.Text)
	return onlyDeclarations && slices.ContainsFunc(body.Items[1:], func(alternative *grammar.Expr) bool {
		return borrows(alternative, names)
	})
}

// hoistLocals moves the action that prod opens with into its locals.
func hoistLocals(prod *grammar.Production) {
	first := prod.Body.Items[0]
	var rest []*grammar.Expr
	start := first.Pos
	if first.Op == grammar.Sequence {
		first, rest = first.Items[0], first.Items[1:]
		start = startOf(rest[0])
	}
	prod.Locals = first.Code
	prod.Body.Pos, prod.Body.Items[0] = start, join(grammar.Sequence, start, rest)
}

// declaredNames returns the names that some Go statements declare, and whether
// they do nothing else.
func declaredNames(code string) (names []string, onlyDeclarations bool) {
	file, err := goparser.ParseFile(gotoken.NewFileSet(), "", "package p; func _() {"+code+"\n}", goparser.SkipObjectResolution)
	if err != nil {
		return nil, false
	}
	onlyDeclarations = true
	for _, stmt := range file.Decls[0].(*ast.FuncDecl).Body.List {
		before := len(names)
		switch stmt := stmt.(type) {
		case *ast.AssignStmt:
			for _, left := range stmt.Lhs {
				if id, ok := left.(*ast.Ident); ok && stmt.Tok == gotoken.DEFINE {
					names = append(names, id.Name)
				}
			}
		case *ast.DeclStmt:
			for _, spec := range stmt.Decl.(*ast.GenDecl).Specs {
				if spec, ok := spec.(*ast.ValueSpec); ok {
					for _, id := range spec.Names {
						names = append(names, id.Name)
					}
				}
			}
		}
		onlyDeclarations = onlyDeclarations && len(names) > before
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "_" }), onlyDeclarations
}

// borrows reports whether the code in e uses one of the names without having
// declared it.
func borrows(e *grammar.Expr, names []string) (found bool) {
	own := map[string]bool{}
	e.Walk(func(e *grammar.Expr) bool {
		code := e.Code
		if e.Args != nil {
			code = e.Args.Code
		}
		if e.Op == grammar.Action {
			declared, _ := declaredNames(code.Text)
			for _, name := range declared {
				own[name] = true
			}
		}
		if code != nil {
			found = found || slices.ContainsFunc(identifiers(code.Text), func(name string) bool {
				return !own[name] && slices.Contains(names, name)
			})
		}
		if e.Label != nil {
			own[e.Label.Name] = true
		}
		return !found
	})
	return found
}

// identifiers returns the identifiers in Go code, selectors aside.
func identifiers(code string) []string {
	var s scanner.Scanner
	s.Init(gotoken.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	var names []string
	for previous := gotoken.ILLEGAL; previous != gotoken.EOF; {
		_, tok, text := s.Scan()
		if tok == gotoken.IDENT && previous != gotoken.PERIOD {
			names = append(names, text)
		}
		previous = tok
	}
	return names
}
