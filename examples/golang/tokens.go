package golang

import (
	"errors"
	"go/ast"
	"go/token"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/runtime/coco"
)

//coco:comment FROM "//" TO "\n"
//coco:comment FROM "/*" TO "*/"
//coco:terminator ";" AFTER ident intLit floatLit imaginaryLit runeLit stringLit
//coco:terminator ";" AFTER "break" "continue" "fallthrough" "return" "++" "--" ")" "]" "}"
func (*grammar) _() {}

// The predeclared ident is Go's identifier.
//
//coco:rule Name = name:ident .
func (g *grammar) name(name coco.Lexeme) *ast.Ident {
	return g.idents.new(ast.Ident{NamePos: g.pos(name), Name: name.Text})
}

//coco:chars bit = '0'..'1' .
//coco:chars octal = '0'..'7' .
//coco:chars nonzero = '1'..'9' .
//coco:token digits = digit { ["_"] digit } .
//coco:token hexDigits = hex { ["_"] hex } .
//coco:token decimalInt = nonzero { ["_"] digit } .
//coco:token binaryInt = ("0b" | "0B") ["_"] bit { ["_"] bit } .
//coco:token octalInt = "0" [ ["o" | "O"] ["_"] octal { ["_"] octal } ] .
//coco:token hexInt = ("0x" | "0X") ["_"] hexDigits .
//coco:token intLit = decimalInt | binaryInt | octalInt | hexInt .
//coco:token exponent = ("e" | "E") ["+" | "-"] digits .
//coco:token decimalFloat = digits "." [digits] [exponent] | digits exponent | "." digits [exponent] .
//coco:token hexMantissa = ["_"] hexDigits [ "." [hexDigits] ] | "." hexDigits .
//coco:token hexFloat = ("0x" | "0X") hexMantissa ("p" | "P") ["+" | "-"] digits .
//coco:token floatLit = decimalFloat | hexFloat .
//coco:token imaginaryLit = (digits | intLit | floatLit) "i" .
func (*grammar) _() {}

//coco:rule Number = lit:(intLit | floatLit | imaginaryLit) .
func (g *grammar) literal(lit coco.Lexeme) *ast.BasicLit {
	start := g.pos(lit)
	end := start + token.Pos(len(lit.Text))
	return g.literals.new(ast.BasicLit{ValuePos: start, ValueEnd: end, Kind: goToken(lit), Value: lit.Text})
}

// Runes and strings take any escape, so that a wrong one is reported as such.
//
//coco:chars inLine = ANY - "\n" .
//coco:chars inRune = inLine - "'\\" .
//coco:token runeLit = "'" { inRune | "\\" inLine } "'" .
//coco:chars inString = inLine - "\"\\" .
//coco:chars inRawString = ANY - "`" .
//coco:token stringLit = '"' { inString | "\\" inLine } '"' | "`" { inRawString } "`" .
func (*grammar) _() {}

//coco:rule Rune = lit:runeLit .
func (g *grammar) runeLiteral(lit coco.Lexeme) (*ast.BasicLit, error) {
	_, _, rest, err := strconv.UnquoteChar(lit.Text[1:], '\'')
	if err != nil || rest != "'" {
		return nil, errors.New("a rune literal must hold one character or one valid escape")
	}
	return g.literal(lit), nil
}

//coco:rule String = lit:stringLit .
func (g *grammar) stringLiteral(lit coco.Lexeme) (*ast.BasicLit, error) {
	node := g.literal(lit)
	if lit.Text[0] == '`' {
		node.Value = strings.ReplaceAll(lit.Text, "\r", "")
		return node, nil
	}
	for rest := lit.Text; ; {
		i := strings.IndexByte(rest, '\\')
		if i < 0 {
			return node, nil
		}
		var err error
		if _, _, rest, err = strconv.UnquoteChar(rest[i:], '"'); err != nil {
			return nil, errors.New("string has an invalid escape")
		}
	}
}

// goTokens holds go/token's name for each kind of terminal.
var goTokens [128]token.Token

// init fills goTokens by scanning a sample of every token.
func init() {
	samples := map[string]token.Token{
		"a": token.IDENT, "1": token.INT, "1.0": token.FLOAT, "1i": token.IMAG, "'a'": token.CHAR, `""`: token.STRING,
	}
	for t := range token.TILDE + 1 {
		if t.IsOperator() || t.IsKeyword() {
			samples[t.String()] = t
		}
	}
	for sample, t := range samples {
		for tok := range new(grammar).Scan("", sample) {
			goTokens[tok.Kind] = t
			break
		}
	}
}

// goToken returns go/token's name for the kind of tok.
func goToken(tok coco.Lexeme) token.Token { return goTokens[tok.Kind] }

// peek returns go/token's name for the kind of the nth token from here.
func peek(p *coco.Parser, n int) token.Token { return goTokens[p.Peek(n).Kind] }
