// Package script parses and runs a small language with indented blocks and
// string interpolation:
//
//	func greet(name, times):
//	    while times > 0:
//	        print "Hello, {name}! {times - 1} to go."
//	        times = times - 1
//
//	greet("world", 3)
//
// Its values are 64-bit integers, strings, true, false, nil and functions. An
// assignment in a function makes a local variable; a function can read those of
// the functions around it. A comment runs from # to the end of the line.
package script

import (
	"fmt"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict

// Grammar parses scripts.
//
// A quote enters a mode in which only text and escapes are scanned. A brace
// there goes back to scanning code, which may hold strings of its own. The
// words that only start a statement are soft, and so also serve as names.
//
//coco:grammar Program
//coco:indent
//coco:soft "func" "while" "print"
//coco:comment FROM "#" TO "\n"
//coco:chars inLine = ANY - "\r\n" .
//coco:chars plain = inLine - '"' - "{" - "\\" .
//coco:token text = plain { plain } .
//coco:mode quoted FROM '"' TO '"' TOKENS text escape "{"
//coco:mode hole FROM "{" TO "}"
//coco:left "or"
//coco:left "and"
//coco:right "not"
//coco:nonassoc "==" "!=" "<" "<=" ">" ">="
//coco:left "+" "-"
//coco:left "*" "/" "%"
//coco:right negation
//coco:rule Expr = "(" Expr ")" .
//coco:rule Piece = "{" Expr "}" .
//coco:describe Expr "an expression"
//coco:describe Stmt "a statement"
//coco:describe ident "a name"
type Grammar struct{}

//coco:rule Program = { body:Stmt } .
func (Grammar) program(body []stmt) *Program { return &Program{body} }

//coco:rule Block = ":" newline indent body:Stmt { body:Stmt } dedent .
func (Grammar) block(body []stmt) block { return body }

//coco:rule Stmt = "func" name:ident "(" [ params:ident { "," params:ident } ] ")" body:Block .
func (Grammar) define(p *coco.Parser, name string, params []coco.Token, body block) stmt {
	d := &definition{name: name, body: body}
	seen := map[string]bool{}
	for _, param := range params {
		if seen[param.Text] {
			p.Errorf(param.Pos, "%s has two parameters named %s", name, param.Text)
		}
		seen[param.Text] = true
		d.params = append(d.params, param.Text)
	}
	return d
}

//coco:rule Stmt = "if" first:Branch { "elif" more:Branch } [ "else" otherwise:Block ] .
func (Grammar) choose(first branch, more []branch, otherwise block) stmt {
	return &choice{append([]branch{first}, more...), otherwise}
}

//coco:rule Stmt = "while" body:Branch .
func (Grammar) repeat(body branch) stmt { return &loop{body} }

//coco:rule Branch = test:Expr body:Block .
func (Grammar) branch(at coco.Pos, test expr, body block) branch { return branch{at, test, body} }

//coco:rule Stmt = "return" [ result:Expr ] newline .
func (Grammar) leave(result expr) stmt { return &exit{result} }

//coco:rule Stmt = "print" x:Expr newline .
func (Grammar) print(at coco.Pos, x expr) stmt { return &output{at, x} }

//coco:rule Stmt = name:ident "=" x:Expr newline .
func (Grammar) assign(name string, x expr) stmt { return &assignment{name, x} }

//coco:rule Stmt = name:ident args:Arguments newline .
func (g Grammar) perform(at coco.Pos, name string, args []expr) stmt {
	return &call{at, g.variable(at, name), args}
}

//coco:rule Expr = x:Expr op:("or" | "and" | "==" | "!=" | "<" | "<=" | ">" | ">="
//coco:rule   | "+" | "-" | "*" | "/" | "%") y:Expr .
func (Grammar) binary(x expr, op coco.Token, y expr) expr { return &binary{op.Pos, op.Text, x, y} }

//coco:rule Expr = op:"not" x:Expr | op:"-" x:Expr PREC(negation) .
func (Grammar) unary(op coco.Token, x expr) expr { return &unary{op.Pos, op.Text, x} }

//coco:rule Expr = callee:Expr args:Arguments .
func (Grammar) call(at coco.Pos, callee expr, args []expr) expr { return &call{at, callee, args} }

//coco:rule Arguments = "(" [ args:Expr { "," args:Expr } ] ")" .
func (Grammar) arguments(args []expr) []expr { return args }

//coco:rule Expr = name:ident .
func (Grammar) variable(at coco.Pos, name string) expr { return &variable{at, name} }

//coco:rule Expr = n:int .
func (Grammar) number(n int64) expr { return constant{n} }

//coco:rule Expr = b:("true" | "false") .
func (Grammar) boolean(b bool) expr { return constant{b} }

//coco:rule Expr = "nil" .
func (Grammar) nothing() expr { return constant{} }

//coco:rule Expr = '"' { pieces:Piece } '"' .
func (Grammar) quoted(at coco.Pos, pieces []expr) expr { return &template{at, pieces} }

//coco:rule Piece = s:text | s:escape .
func (Grammar) text(s string) expr { return constant{s} }

//coco:token escape = "\\" inLine .
func (Grammar) escape(text string) (string, error) {
	switch text {
	case `\n`:
		return "\n", nil
	case `\t`:
		return "\t", nil
	case `\\`, `\"`, `\{`, `\}`:
		return text[1:], nil
	}
	return "", fmt.Errorf("unknown escape %s", text)
}
