// Package format2 holds parsers as cocotag generated them with tables of format 2.
// Between them they use all that such parsers can ask of the runtime. This file has the grammars of format1.
//
// Never regenerate them: they stand for the files that users have committed.
package format2

import (
	"errors"
	"fmt"
	"io"
	"net/netip"
	"strings"

	"github.com/cocotag/cocotag/runtime/coco"
)

// Program has values, operators, lookahead and automatic recovery.
//
//coco:grammar File
//coco:ignore CASE
//coco:comment FROM "/*" TO "*/" NESTED
//coco:terminator ";" AFTER ident int float string address ")" "]" ">" ">>" "true" "false" "!"
//coco:token address = digit { digit } "." digit { digit } "." digit { digit } "." digit { digit } .
//coco:soft "show" ">>"
//coco:nonassoc "=="
//coco:left "+" ">>"
type Program struct{}

// A Stmt is a *Host or a Show.
//
//coco:rule Stmt = Host | Show .
type Stmt interface{ fmt.Stringer }

//coco:rule File = { all:Stmt ";" } .
func (Program) file(all []Stmt) string { return fmt.Sprint(all) }

// Host is a tagged struct.
type Host struct {
	Doc     coco.Comments
	Span    coco.Span
	Name    string      `coco:"'host' @(ident { '.' ident })"`
	Address *netip.Addr `coco:"[ @address ]"`
	Ports   []uint16    `coco:"[ '[' @int { ',' @int } ']' ]"`
	On      bool        `coco:"[ @('true' | 'false') ]"`
}

func (h *Host) String() string {
	return fmt.Sprint(len(h.Doc), " ", h.Span.End, " ", h.Name, " ", h.Address, h.Ports, h.On)
}

// Show is a statement made by methods.
type Show string

func (s Show) String() string { return string(s) }

//coco:rule Show = "show" e:Expr | ident ":" e:Type .
func (Program) show(e string) Show { return Show(e) }

//coco:rule Type = name:ident [ "<" inner:Type ">" ] .
func (Program) typ(name coco.Lexeme, inner string) string {
	return fmt.Sprint(name.Text, name.Offset, inner)
}

//coco:rule Expr = x:Expr op:("+" | "==" | ">>") y:Expr .
func (Program) binary(x string, op coco.Token, y string) string {
	return fmt.Sprint("(", x, op.Text, op.Pos, y, ")")
}

//coco:rule Expr = n:(["-"] int) .
func (Program) integer(n int8) (string, error) {
	if n == 13 {
		return "", errors.New("unlucky")
	}
	return fmt.Sprint(n), nil
}

//coco:rule Expr = "@" name:(ident { "." ident }) "!" | "@" ident { "." ident } "?" .
func (Program) path(name coco.Lexeme) string { return name.Text }

//coco:rule Expr = f:float | s:string | "(" s:Expr ")" .
func (Program) other(f float64, s string) string { return fmt.Sprint(f, s) }

// Blocks has layout, modes, a pragma, an error alternative and a filter.
//
//coco:grammar Lines
//coco:indent
//coco:chars plain = ANY - '"' - "\r\n" .
//coco:mode quoted FROM '"' TO '"' TOKENS text
type Blocks struct{ Log []string }

//coco:token text = plain { plain } .
func (*Blocks) text(text string, at coco.Span) string { return fmt.Sprint(text, at.End) }

//coco:pragma hint = "$" letter .
func (b *Blocks) hint(text string) { b.Log = append(b.Log, text) }

//coco:scanner
func (*Blocks) filter(in coco.Scanner) coco.Scanner { return in }

//coco:rule Lines = { all:Line } .
func (*Blocks) lines(all []string) string { return strings.Join(all, " ") }

//coco:rule Line = IF(parser.Peek(2).Text == ":") ident ":" newline indent s:Lines dedent | ident '"' s:text '"' newline .
func (*Blocks) line(s string) string { return "{" + s + "}" }

//coco:rule Line = e:error newline .
func (*Blocks) bad(e *coco.Error) string { return "bad@" + e.Pos.String() }

// Marks has SYNC, WEAK and a scanner of its own.
//
//coco:grammar Words
//coco:token word .
//coco:rule Words = { SYNC "do" word { WEAK "," word } WEAK ";" } .
type Marks struct{}

//coco:scanner
func (Marks) scan(_ string, r io.Reader) coco.Scanner {
	text, _ := io.ReadAll(r)
	return &fields{words: strings.Fields(string(text))}
}

type fields struct {
	words []string
	n     int
}

func (f *fields) Next() (coco.Token, error) {
	if f.n++; f.n > len(f.words) {
		return coco.Token{}, io.EOF
	}
	text := f.words[f.n-1]
	kind := max(map[string]coco.Kind{"do": 2, ",": 3, ";": 4}[text], 1)
	return coco.Token{Kind: kind, Text: text, Pos: coco.Pos{Line: 1, Column: f.n}}, nil
}

// Empty has a loop that can match nothing.
//
//coco:grammar Start
//coco:classic
//coco:rule Start = { Maybe } "a" .
//coco:rule Maybe = IF(parser.Peek(2).Kind != 0) "a" | .
type Empty struct{}

// Check builds nothing, so it gets the quickest paths.
//
//coco:grammar Item
//coco:comment FROM "#" TO "\n"
//coco:rule Item = "[" Pair { "," Pair } "]" | int | string .
//coco:rule Pair = ident ":" Item .
type Check struct{}
