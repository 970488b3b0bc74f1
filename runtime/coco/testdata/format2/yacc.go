package format2

import "strings"

// The codes of the lexer of Yacc.
const (
	Name = iota + 57346
	If
	Else
	Def
	Arrow
)

type word struct{ text string }

// Yacc has a lexer and yacc's meaning: ties, levels, error rules, and rules that are parsed as one.
//
//coco:grammar Body
//coco:yacc
//coco:lexed <text> Name
//coco:lexed If Else Def Arrow
//coco:nonassoc "<"
//coco:left "+"
//coco:left "*"
type Yacc struct {
	Words []string
	Log   []string // each word as it is read, and each statement as it is parsed
}

//coco:scanner
func (y *Yacc) lex(w *word) int {
	if len(y.Words) == 0 {
		return 0
	}
	w.text, y.Words = y.Words[0], y.Words[1:]
	y.Log = append(y.Log, w.text)
	if code, ok := map[string]int{"if": If, "else": Else, "def": Def, "=>": Arrow}[w.text]; ok {
		return code
	}
	if strings.Contains("()<+*;$?", w.text) {
		return int(w.text[0])
	}
	return Name
}

//coco:rule Body = s:Defs | s:Query .
//coco:rule Query = s:Stmts .
//coco:rule Expr = s:Name | "(" s:Expr ")" .
//coco:rule Pattern = "$" s:Name | "(" s:Pattern ")" "*" .
//coco:rule Defs = .
func (*Yacc) same(s string) string { return s }

//coco:rule Defs = Def s:Defs .
func (*Yacc) defs(s string) string { return "D" + s }

//coco:rule Query = Def s:Query .
func (*Yacc) query(s string) string { return "Q" + s }

//coco:rule Stmts = s:Stmt | all:Stmts s:Stmt .
func (y *Yacc) stmts(all, s string) string {
	y.Log = append(y.Log, "<"+s+">")
	return all + s + ";"
}

//coco:rule Stmt = If s:Stmt | If s:Stmt Else other:Stmt .
func (*Yacc) choice(s, other string) string { return "if(" + s + "," + other + ")" }

//coco:rule Stmt = x:Expr ";" | error ";" .
func (*Yacc) simple(x string) string { return x }

//coco:rule Expr = "(" p:Pattern ")" Arrow body:Name .
func (*Yacc) arrow(p, body string) string { return "fn(" + p + "," + body + ")" }

//coco:rule Expr = x:Expr "+" y:Expr .
func (*Yacc) add(x, y string) string { return "(" + x + "+" + y + ")" }

//coco:rule Expr = x:Expr "*" y:Expr | x:Expr "<" y:Expr .
func (*Yacc) other(x, y string) string { return "(" + x + " " + y + ")" }
