package yacc

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// An Action is the Go code of a production, with its braces.
type Action struct {
	Code
	Values []Value
	// Body is the code as Go, where a name of the same length stands for each of Values.
	Body *ast.BlockStmt
}

// A Value is a $$ or a $n.
type Value struct {
	Start, End int // in the action
	IsResult   bool
	// Index counts the items of the production from 1. Those from 0 down come before its rule.
	Index int
	Field string // empty for all of the union
}

// wrapper comes before an action, to make it an expression.
const wrapper = "func()"

// Offset returns that of a position of Body in the text.
func (a *Action) Offset(pos token.Pos) int { return int(pos) - 1 - len(wrapper) }

// ValueAt returns the one that n is, or nil.
func (a *Action) ValueAt(n ast.Node) *Value {
	i := slices.IndexFunc(a.Values, func(v Value) bool { return v.Start == a.Offset(n.Pos()) && v.End == a.Offset(n.End()) })
	if i < 0 {
		return nil
	}
	return &a.Values[i]
}

// bare yields the offsets of Go text that lie outside its strings and comments.
func bare(text string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := 0; i < len(text); i++ {
			if n := opaqueLength(text[i:]); n > 0 {
				i += n - 1
			} else if !yield(i) {
				return
			}
		}
	}
}

// opaqueLength returns that of the string or comment with which text starts, or 0.
func opaqueLength(text string) int {
	for _, pair := range [][2]string{{"//", "\n"}, {"/*", "*/"}, {"`", "`"}} {
		if rest, ok := strings.CutPrefix(text, pair[0]); ok {
			_, after, _ := strings.Cut(rest, pair[1])
			return len(text) - len(after)
		}
	}
	if text[0] != '"' && text[0] != '\'' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0], '\n':
			return i + 1
		}
	}
	return len(text)
}

var (
	// $$, $2, $-1, $expr or $expr@2, perhaps with a <field>.
	dollarForm = regexp.MustCompile(`^\$(?:<([^>\n]*)>)?(?:(\$)|(-?\d+)|([\pL_][\pL\d_]*)(?:@(\d+))?)`)
	// The same in the words of goyacc's output: yyVAL, yyDollar[2] and yyS[yypt-1].
	outputForm = regexp.MustCompile(`^(\w+?)(?:(VAL)|Dollar\[(\d+)\]|S\[\w+pt(?:\s*-\s*(\d+))?\])(?:\.(\w+))?`)
)

// action reads the code that stands after some items of p. For one in the middle, they come before the rule that stands for it.
func (r *resolver) action(code Code, p *Production, inMiddle bool) *Action {
	a, goText, next := &Action{Code: code}, []byte(code.Text), 0
	for i := range bare(code.Text) {
		if i < next {
			continue
		}
		v, ok := r.valueAt(code, i, p)
		if !ok {
			continue
		}
		if inMiddle {
			v.Index -= len(p.Items)
		}
		a.Values, next = append(a.Values, v), v.End
		copy(goText[i:], strings.Repeat("_", v.End-i))
	}
	whole, err := parser.ParseExprFrom(token.NewFileSet(), "", wrapper+string(goText), parser.SkipObjectResolution)
	if faults, ok := errors.AsType[scanner.ErrorList](err); ok {
		r.diags.Errorf(code.At(faults[0].Pos.Offset-len(wrapper)), "%s", faults[0].Msg)
		return nil
	}
	a.Body = whole.(*ast.FuncLit).Body
	return a
}

// valueAt returns the value that starts at an offset of the code, if one does.
func (r *resolver) valueAt(code Code, i int, p *Production) (v Value, ok bool) {
	if code.Text[i] != '$' {
		return r.outputValueAt(code, i, p)
	}
	m := dollarForm.FindStringSubmatch(code.Text[i:])
	if m == nil {
		return v, false
	}
	v = Value{Start: i, End: i + len(m[0]), Field: strings.TrimSpace(m[1]), IsResult: m[2] != ""}
	v.Index, _ = strconv.Atoi(m[3])
	if m[4] != "" {
		nth, _ := strconv.Atoi(m[5])
		v.Index = 1 + slices.IndexFunc(p.Items, func(item Item) bool {
			if item.Name == m[4] {
				nth--
			}
			return item.Name == m[4] && nth <= 0
		})
	}
	owner := p.Rule
	switch {
	case v.Index > len(p.Items) || m[4] != "" && v.Index == 0:
		r.diags.Errorf(code.At(i), "there is no %s before this action", m[0])
		return v, true
	case v.Field != "" || !r.typed:
		return v, true
	case v.Index > 0:
		owner = p.Items[v.Index-1].Symbol
	}
	switch v.Field = owner.Field; {
	case owner.Parent != nil || !v.IsResult && v.Index <= 0:
		r.diags.Errorf(code.At(i), "%s has no type; write $<field>%s", m[0], m[0][1:])
	case v.Field == "" && (owner.IsToken || r.defined[owner.Name]):
		r.diags.Errorf(code.At(i), "%s has no type; declare one for %s, or write $<field>%s", m[0], owner.Name, m[0][1:])
	}
	return v, true
}

func (r *resolver) outputValueAt(code Code, i int, p *Production) (v Value, ok bool) {
	if !strings.HasPrefix(code.Text[i:], r.prefix) || isWordByte(code.Text[i-1]) {
		return v, false
	}
	m := outputForm.FindStringSubmatch(code.Text[i:])
	if m == nil || m[1] != r.prefix || isWordByte(code.Text[i+len(m[0])]) {
		return v, false
	}
	v = Value{Start: i, End: i + len(m[0]), IsResult: m[2] != "", Field: m[5]}
	back, _ := strconv.Atoi(m[4])
	if v.Index = len(p.Items) - back; m[3] != "" {
		v.Index, _ = strconv.Atoi(m[3])
	}
	return v, v.Index <= len(p.Items)
}

func isWordByte(c byte) bool {
	return c == '_' || c == '.' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// passesOn reports whether all that a does is $$ = $1, which needs no saying.
func (a *Action) passesOn() bool {
	if len(a.Body.List) != 1 || len(a.Values) != 2 || strings.Contains(a.Text, "/") {
		return false
	}
	assign, ok := a.Body.List[0].(*ast.AssignStmt)
	if !ok || assign.Tok != token.ASSIGN || len(assign.Lhs) != 1 {
		return false
	}
	to, from := a.ValueAt(assign.Lhs[0]), a.ValueAt(assign.Rhs[0])
	return to != nil && from != nil && to.IsResult && !from.IsResult && from.Index == 1 && to.Field == from.Field
}
