// Package treelang holds the grammars that the tests of syntax trees and of the language server parse with.
package treelang

import (
	"errors"
	"io"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../../cmd/cocotag -strict

// Script has names and scopes, and all that takes the plan away from the rules as they are written.
//
//coco:grammar File
//coco:syntax
//coco:comment FROM "#" TO "\n"
//coco:comment FROM "/*" TO "*/" NESTED
//coco:pragma option = "$" letter { letter } .
//coco:soft "var"
//coco:left "+"
//coco:left "*"
//coco:define function Func.name
//coco:define parameter Param.name
//coco:define variable Var.name
//coco:define type Stmt.declared
//coco:refer function Call.callee
//coco:refer variable Assign.target
//coco:refer variable Expr.name
//coco:refer parameter Expr.name
//coco:refer type Stmt.typeName
//coco:scope Func Block
//coco:rule File = { Stmt } .
//coco:rule Stmt = Func | Var | Block | Assign | Call ";" | "type" declared:(ident | string) ";" .
//coco:rule Stmt = "cast" ( ident | IF(isUpper(parser)) typeName:ident ) ";" .
//coco:rule Func = "func" name:ident "(" [ Param { "," Param } ] ")" Block .
//coco:rule Param = name:ident .
//coco:rule Block = "{" { Stmt } "}" .
//coco:rule Path = Word { "." Word } .
//coco:rule Word = ident .
//coco:rule Assign = target:Path "=" Expr ";" .
//coco:rule Call = callee:Path "(" [ Expr { "," Expr } ] ")" .
//coco:rule Expr = Expr ("+" | "*") Expr | name:Path | int | string | "(" Expr ")" .
type Script struct{}

func isUpper(p *coco.Parser) bool { return strings.ContainsFunc(p.Peek(1).Text, unicode.IsUpper) }

//coco:rule Var = "var" name:Path [ "=" Expr ] ";" .
func (*Script) declare(name string) {}

//coco:rule Stmt = "raw" { words:ANY } ";" .
func (*Script) raw(words []string) {}

//coco:rule Stmt = "do" what:ident ";" .
func (*Script) do(p *coco.Parser, what string) error {
	switch what {
	case "accept":
		p.Accept()
	case "abort":
		p.Abort(errors.New("told to abort"))
	case "skip":
		p.Skip()
	case "fail":
		return errors.New("told to fail")
	case "panic":
		panic("told to panic")
	}
	return nil
}

// Layout has indentation, modes, a soft class and the terminal error.
//
//coco:grammar Lines
//coco:syntax
//coco:indent
//coco:comment FROM "#" TO "\n"
//coco:comment FROM "--[" level:{ "=" } "[" TO "]" level "]"
//coco:token text = /[^'$]+/ .
//coco:token rest = /[^ \r\n][^\r\n]*/ .
//coco:soft rest
//coco:mode quoted FROM "'" TO "'" TOKENS text "${"
//coco:mode hole FROM "${" TO "}"
//coco:define variable Line.name
//coco:refer variable Value.name
//coco:scope Suite
//coco:rule Lines = { Line } .
//coco:rule Line = "let" name:ident "=" Value newline | "say" rest newline | "if" Value Suite [ "else" Suite ] | error newline .
//coco:rule Suite = ":" newline indent Line { Line } dedent .
//coco:rule Value = name:ident | int | "(" Value ")" | "'" { text | "${" Value "}" } "'" .
type Layout struct{}

// Terse has terminators, an operator that splits, a token by hand and Coco/R's recovery, and ignores case.
//
//coco:grammar Decls
//coco:syntax
//coco:ignore CASE
//coco:comment FROM "/*" TO "*/"
//coco:terminator ";" AFTER ident ">" ">>" counted
//coco:soft ">>"
//coco:token counted .
//coco:define type Decl.name
//coco:refer type Type.name
//coco:rule Decls = { SYNC Decl ";" } .
//coco:rule Decl = "kind" name:ident WEAK "=" Type | "shift" ident ">>" ident | "data" counted | "@use" ident .
//coco:rule Type = name:ident [ "<" Type { WEAK "," Type } ">" ] .
type Terse struct{}

//coco:scanner counted
func (Terse) scanCounted(rest string, _ bool) (int, error) {
	if rest == "" || rest[0] < '1' || rest[0] > '9' {
		return 0, nil
	}
	if n := 1 + int(rest[0]-'0'); n <= len(rest) {
		return n, nil
	}
	return 0, coco.ErrMore
}

// Words takes its tokens from a function, which may read those of the generated scanner.
//
//coco:grammar List
//coco:syntax
//coco:comment FROM "#" TO "\n"
//coco:name Ident = ident .
//coco:name Comma = "," .
//coco:rule List = { Pair } .
//coco:rule Pair = ident "," .
type Words struct {
	Next func(in coco.Scanner) (coco.Token, error)
}

type scannerFunc func() (coco.Token, error)

func (f scannerFunc) Next() (coco.Token, error) { return f() }

//coco:scanner
func (w *Words) filter(in coco.Scanner) coco.Scanner {
	return scannerFunc(func() (coco.Token, error) { return w.Next(in) })
}

// Fields scans by itself, and gives no positions. It takes the fields of the text for words, but for those that start with a percent sign.
//
//coco:grammar All
//coco:syntax
//coco:token field .
//coco:name Field = field .
//coco:rule All = { field } .
type Fields struct{}

//coco:scanner
func (Fields) scan(_ string, r io.Reader) coco.Scanner {
	text, err := io.ReadAll(r)
	fields := strings.Fields(string(text))
	return scannerFunc(func() (coco.Token, error) {
		for err == nil && len(fields) > 0 {
			field := fields[0]
			if fields = fields[1:]; field[0] != '%' {
				return coco.Token{Kind: Field, Text: field}, nil
			}
		}
		return coco.Token{}, err
	})
}
