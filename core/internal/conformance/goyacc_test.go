package conformance

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/grammar"
)

// An operatorGrammar is plain BNF with levels, which both goyacc and cocotag can read.
// Terminals are single characters, and rules are capitals.
type operatorGrammar struct {
	name   string
	levels []level
	forms  []form
}

type form struct {
	rule    byte
	symbols string
	prec    string
}

func isRule(symbol byte) bool { return 'A' <= symbol && symbol <= 'Z' }

func randomOperators(d dice, name string) *operatorGrammar {
	g := &operatorGrammar{name: name, forms: []form{{'S', "E", ""}, {'E', "a", ""}}, levels: make([]level, 2+d.IntN(4))}
	for i := range g.levels {
		g.levels[i] = level{pick(d, "left", "left", "right", "nonassoc"), []string{fmt.Sprint(name, "L", i)}}
	}
	const operators = "+-*<!?:ie"
	for _, op := range operators {
		l := &g.levels[d.IntN(len(g.levels))]
		l.names = append(l.names, "'"+string(op)+"'")
	}
	spare := byte('F')
	for _, shapes := range d.Perm(len(operatorShapes))[:2+d.IntN(5)] {
		op := string(operators[d.IntN(5)])
		for symbols := range strings.FieldsSeq(strings.ReplaceAll(operatorShapes[shapes], "o", op)) {
			f := form{rule: 'E', symbols: symbols}
			if d.percent(25) {
				f.prec = fmt.Sprint(name, "L", d.IntN(len(g.levels)))
			}
			if slices.ContainsFunc(g.forms, func(other form) bool { return other.symbols == symbols }) {
				continue
			}
			// The alternative may have a rule of its own, and that another.
			for range pick(d, 0, 0, 0, 1, 1, 2) {
				g.forms, f.rule = append(g.forms, form{f.rule, string(spare), ""}), spare
				spare++
			}
			g.forms = append(g.forms, f)
		}
	}
	if d.percent(30) {
		g.forms = append(g.forms, form{'S', pick(d, "k<E", "kE;E", "k!E"), ""})
	}
	return g
}

// In these o stands for any operator. Those on one line go together.
var operatorShapes = []string{"EoE", "EoE", "EoE", "oE", "oE", "Eo", "(E)", "E?E:E", "iEtE iEtEeE", "Eo(E)", "E?a:E", "iatE iatEeE"}

func (g *operatorGrammar) levelOf(name string) int {
	return slices.IndexFunc(g.levels, func(l level) bool { return slices.Contains(l.names, name) })
}

// sides returns how yacc has a form bind: to the left by its first terminal, and to the right by its last or its %prec.
func (g *operatorGrammar) sides(f form) (left, right string) {
	var terminals []string
	for _, symbol := range []byte(f.symbols) {
		if !isRule(symbol) {
			terminals = append(terminals, "'"+string(symbol)+"'")
		}
	}
	if terminals == nil {
		return "", ""
	}
	left, right = terminals[0], terminals[len(terminals)-1]
	if f.prec != "" {
		right = f.prec
	}
	if g.levelOf(right) < 0 {
		return "", ""
	}
	if !isRule(f.symbols[0]) {
		left = right
	}
	return left, right
}

// write returns the levels, each after a prefix, some text between, and the forms.
func (g *operatorGrammar) write(levelPrefix, between string, spell func(f form, words []string) string) string {
	var text strings.Builder
	for _, l := range g.levels {
		fmt.Fprintf(&text, "%s%s %s\n", levelPrefix, l.assoc, strings.Join(l.names, " "))
	}
	text.WriteString(between)
	for _, f := range g.forms {
		var words []string
		for _, symbol := range []byte(f.symbols) {
			if isRule(symbol) {
				words = append(words, string(symbol))
			} else {
				words = append(words, "'"+string(symbol)+"'")
			}
		}
		text.WriteString(spell(f, words))
	}
	return text.String()
}

func (g *operatorGrammar) cocotag() string {
	return grammarFile(g.name, "//coco:grammar S\n"+g.write("//coco:", "", func(f form, words []string) string {
		// Where cocotag's own rule gives the same, it is left to do so.
		left, right := g.sides(f)
		first := slices.IndexFunc(words, func(word string) bool { return g.levelOf(word) >= 0 })
		if right != "" && (left != right || first < 0 || words[first] != right) {
			words = append(words, "PREC("+left+", "+right+")")
		}
		return fmt.Sprintf("//coco:rule %c = %s .\n", f.rule, strings.Join(words, " "))
	}), "")
}

func (g *operatorGrammar) yacc() string {
	var rules []string
	for _, f := range g.forms {
		rules = append(rules, string(f.rule))
	}
	slices.Sort(rules)
	header := "%{\npackage main\n%}\n%union {\ntree string\n}\n%type <tree> " + strings.Join(slices.Compact(rules), " ") + "\n"
	top := fmt.Sprintf("%%%%\ntop: S { %slex.(*%[1]slexer).tree = $1 };\n", g.name)
	return header + g.write("%", top, func(f form, words []string) string {
		value := fmt.Sprintf("\"%c{ \"", f.rule)
		for i, symbol := range []byte(f.symbols) {
			if isRule(symbol) {
				value += fmt.Sprint(" + $", i+1)
			} else {
				value += fmt.Sprintf(" + \"%c \"", symbol)
			}
		}
		if f.prec != "" {
			words = append(words, "%prec "+f.prec)
		}
		return fmt.Sprintf("%c: %s { $$ = %s + \"} \" };\n", f.rule, strings.Join(words, " "), value)
	}) + strings.ReplaceAll(yaccLexer, "G", g.name)
}

const yaccLexer = `%%
type Glexer struct{ input, tree string }

func (l *Glexer) Error(string) {}

func (l *Glexer) Lex(*GSymType) (c int) {
	if l.input != "" {
		c, l.input = int(l.input[0]), l.input[1:]
	}
	return c
}

func init() {
	parsers["G"] = func(input string) string {
		if l := (&Glexer{input: input}); GParse(l) == 0 {
			return l.tree
		}
		return ""
	}
}
`

const yaccMain = `package main

import "fmt"

var parsers = map[string]func(string) string{}

func main() {
	for name, input := "", ""; ; fmt.Println(parsers[name](input)) {
		if _, err := fmt.Scan(&name, &input); err != nil {
			return
		}
	}
}
`

func (g *operatorGrammar) sentence(d dice, symbol byte, budget *int) (text string) {
	if !isRule(symbol) {
		return string(symbol)
	}
	*budget--
	if symbol == 'E' && *budget < 0 {
		return "a"
	}
	forms := slices.DeleteFunc(slices.Clone(g.forms), func(f form) bool { return f.rule != symbol })
	symbols := pick(d, forms...).symbols
	parts := make([]string, len(symbols))
	for _, i := range d.Perm(len(symbols)) {
		parts[i] = g.sentence(d, symbols[i], budget)
	}
	return strings.Join(parts, "")
}

// TestLevelsAsInYacc holds levels to goyacc: where it has no conflict cocotag has none, and what it accepts gets its tree.
func TestLevelsAsInYacc(t *testing.T) {
	goyacc := filepath.Join(t.TempDir(), "goyacc.exe")
	execute(t, ".", nil, "go", "build", "-o", goyacc, "golang.org/x/tools/cmd/goyacc")
	peer, m, wrong := &module{t: t, dir: t.TempDir()}, newModule(t), complaints{}
	peer.write("go.mod", "module peer\n")
	peer.write("main.go", yaccMain)
	var grammars []*operatorGrammar
	for i := range cases(120, 1000) {
		g := randomOperators(newDice(200_000+i), fmt.Sprint("G", i))
		peer.write("g.y", g.yacc())
		cmd := exec.Command(goyacc, "-p", g.name, "-l", "-o", g.name+".txt", "g.y")
		cmd.Dir = peer.dir
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("goyacc: %v\n%s\n%s", err, out, g.yacc())
		}
		if !bytes.Contains(out, []byte("conflicts")) && !bytes.Contains(out, []byte("never reduced")) {
			must(t, os.Rename(filepath.Join(peer.dir, g.name+".txt"), filepath.Join(peer.dir, g.name+".go")))
			grammars = append(grammars, g)
			m.add(g.name, g.cocotag())
		}
	}
	var requests []request
	var stdin bytes.Buffer
	all, d := m.load(), newDice(-1)
	for _, g := range grammars {
		if at := slices.IndexFunc(all[g.name].diags, func(d *grammar.Diagnostic) bool { return d.Conflict != "" || d.Severity == grammar.Error }); at >= 0 {
			wrong.add(g.name, "", all[g.name].diags[at].String())
			continue
		}
		for range 100 {
			requests = append(requests, request{Grammar: g.name, Input: g.sentence(d, 'S', new(2+d.IntN(12)))})
			fmt.Fprintln(&stdin, g.name, requests[len(requests)-1].Input)
		}
	}
	compared := 0
	for i, want := range strings.Split(string(execute(t, peer.dir, stdin.Bytes(), "go", "run", ".")), "\n")[:len(requests)] {
		if want == "" {
			continue // levels leave cocotag more than they leave yacc
		}
		compared++
		r := requests[i]
		tree, err := all[r.Grammar].Plan.Run("", strings.NewReader(strings.Join(strings.Split(r.Input, ""), " ")), nil)
		if err != nil || outline(tree) != want {
			wrong.add(r.Grammar, r.Input, fmt.Sprintf("%v\ntree is  %s\ngoyacc's %s", err, outline(tree), want))
		}
	}
	wrong.report(t, m.sources)
	t.Logf("%d trees of %d grammars", compared, len(grammars))
	if compared < 3000 {
		t.Error("too few")
	}
}
