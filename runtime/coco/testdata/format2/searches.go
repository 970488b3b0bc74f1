package format2

import (
	"fmt"
	"net/netip"
	"strings"

	"github.com/cocotag/cocotag/runtime/coco"
)

// Arrows has searches, a left-recursive cycle, a list with a trailing separator, and words for messages.
//
//coco:grammar Stmts
//coco:left "+"
//coco:right "^"
//coco:right NEG
//coco:describe Expr "an expression"
//coco:describe ident "a name"
//coco:hint "[a,];" "no comma at the end"
type Arrows struct{}

//coco:rule Stmts = { all:Stmt ";" } .
func (Arrows) stmts(all []string) string { return strings.Join(all, " ") }

//coco:rule Stmt = to:Place "=" x:Expr | x:Expr .
func (Arrows) stmt(to, x string) string { return to + "=" + x }

//coco:rule Expr = "(" p:Pattern ")" "=>" body:Expr PREC(NEG) .
func (Arrows) arrow(p, body string, at coco.Span) string {
	return fmt.Sprint("fn(", p, ",", body, ")@", at.End.Offset)
}

//coco:rule Pattern = p:ident | "(" p:Pattern ")" .
func (Arrows) pattern(p string) string { return p }

//coco:rule Expr = x:Expr op:("+" | "^") y:Expr .
func (Arrows) binary(x, op, y string) string { return "(" + x + op + y + ")" }

//coco:rule Expr = "-" x:Expr PREC(NEG) .
func (Arrows) negate(x string) string { return "(-" + x + ")" }

//coco:rule Expr = "[" all:Expr { "," all:Expr } "]" | "{" { all:Expr "," } all:Expr "}" .
func (Arrows) list(all []string) string { return fmt.Sprint(all) }

//coco:rule Expr = x:Prefix .
//coco:rule Prefix = x:Place | x:Call | "(" x:Expr ")" .
func (Arrows) same(x string) string { return x }

//coco:rule Place = name:ident | of:Prefix "." name:ident .
func (Arrows) place(of, name string) string { return of + "." + name }

//coco:rule Call = f:Prefix "!" | f:Prefix error ">" .
func (Arrows) call(f string) string { return f + "!" }

//coco:rule Expr = "if" x:Expr "then" y:Expr "else" z:Expr | "if" x:Expr "then" y:Expr PREC(NEG) .
func (Arrows) choice(x, y, z string) string { return "if(" + x + "," + y + "," + z + ")" }

//coco:rule Expr = texts:(string { string }) .
func (Arrows) texts(texts netip.Addr, at coco.Pos) string { return texts.String() + "@" + at.String() }

// Values puts what its methods return into interfaces.
//
//coco:grammar Value
//coco:token heredoc = "<<" tag:letter+ UNTIL("\n" tag) .
//coco:rule Value = "(" Value ")" .
type Values struct{}

//coco:rule Value = "nil" .
func (Values) none() any { return nil }

//coco:rule Value = f:float .
func (Values) number(f float64) float64 { return f }

//coco:rule Value = s:string | s:heredoc .
func (Values) text(s string) string { return s }

//coco:rule Value = "[" all:Value* "]" .
func (Values) list(all []any) []any { return all }

// Wide has a rule so large that its branches become functions.
//
//coco:grammar Rows
type Wide struct{}

//coco:rule Rows = { all:Row } .
func (Wide) rows(all []int) string { return fmt.Sprint(all) }

//coco:rule Row = "(" n:Row ")" | "*" ANY n:int
//coco:rule   | "a" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "b" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "c" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "d" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "e" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "f" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "g" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "h" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "i" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "j" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "k" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "l" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "m" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "n" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "o" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "p" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "q" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "r" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "s" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "t" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "u" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "v" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "w" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "x" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "y" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "."
//coco:rule   | "z" n:int [ "," ] ident "." "." "." "." "." "." "." "." "." "." "." "." "." "." .
func (Wide) row(n int) int { return n }
