package conformance

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/core/yacc"
	"github.com/cocotag/cocotag/core/yacc/port"
)

//go:embed testdata/imports.go
var importsDriver string

// In the forms of a grammar to import, these stand for an action in the middle, and for the token error.
const (
	middleAction = '@'
	errorToken   = '#'
)

// randomBNF returns a grammar that may have any conflict.
func randomBNF(d dice, name string) *operatorGrammar {
	const terminals = "abcde+*"
	g, rules := &operatorGrammar{name: name, levels: make([]level, d.IntN(4))}, "SABCDE"[:2+d.IntN(5)]
	for i := range g.levels {
		g.levels[i] = level{pick(d, "left", "left", "right", "nonassoc"), []string{fmt.Sprint(name, "L", i)}}
	}
	for _, c := range terminals[d.IntN(len(terminals)):] {
		if len(g.levels) > 0 {
			l := &g.levels[d.IntN(len(g.levels))]
			l.names = append(l.names, "'"+string(c)+"'")
		}
	}
	for i, rule := range []byte(rules) {
		for j := range 1 + d.IntN(4) {
			f := form{rule: rule}
			for range pick(d, 0, 1, 1, 2, 2, 2, 3, 3, 4) {
				// The first alternative leads only to later rules, so that each rule has a sentence.
				switch later := rules[i+1:]; {
				case j == 0 && later != "" && d.percent(50):
					f.symbols += string(later[d.IntN(min(2, len(later)))])
				case j > 0 && d.percent(45):
					f.symbols += string(pick(d, rule, rules[d.IntN(len(rules))]))
				case d.percent(5):
					f.symbols += string(middleAction) + string(terminals[d.IntN(len(terminals))])
				default:
					f.symbols += string(terminals[d.IntN(len(terminals))])
				}
			}
			if len(g.levels) > 0 && d.percent(15) {
				f.prec = fmt.Sprint(name, "L", d.IntN(len(g.levels)))
			}
			g.forms = append(g.forms, f)
		}
	}
	return g
}

// randomStatements returns a grammar with error rules, in the places where people put them.
func randomStatements(d dice, name string) *operatorGrammar {
	g := &operatorGrammar{name: name, levels: []level{{"left", []string{"'+'"}}, {pick(d, "left", "right", "nonassoc"), []string{"'*'"}}}}
	add := func(rule byte, symbols ...string) {
		for _, s := range symbols {
			g.forms = append(g.forms, form{rule: rule, symbols: s})
		}
	}
	add('S', "L")
	add('L', pick(d, []string{"", "LT"}, []string{"T", "LT"}, []string{"", "TL"})...)
	add('T', "E;", "{L}", pick(d, "iEtT", "i@EtT", "kE=E;"))
	add('E', "a", "(E)", "E+E", "E*E")
	for _, i := range d.Perm(4)[:1+d.IntN(3)] {
		add("TTEE"[i], []string{pick(d, "#;", "#"), "{#}", "(#)", "#"}[i])
	}
	return g
}

// withActions returns the grammar as a .y file, in which each action tells the lexer its line and its values.
func (g *operatorGrammar) withActions() string {
	var b strings.Builder
	b.WriteString("%{\npackage main\n%}\n%union {\ntree, text string\n}\n%token <text>")
	for _, c := range "abcdeikt+-*<!?:;(){}=" {
		fmt.Fprintf(&b, " '%c'", c)
	}
	b.WriteString("\n%type <tree>")
	for rule := 'A'; rule <= 'Z'; rule++ {
		if slices.ContainsFunc(g.forms, func(f form) bool { return rune(f.rule) == rule }) {
			fmt.Fprintf(&b, " %c", rule)
		}
	}
	for _, l := range g.levels {
		fmt.Fprintf(&b, "\n%%%s %s", l.assoc, strings.ReplaceAll(strings.Join(l.names, " "), g.name, "yy"))
	}
	b.WriteString("\n%%")
	for _, f := range g.forms {
		fmt.Fprintf(&b, "\n%c:", f.rule)
		values := ""
		act := func() {
			fmt.Fprintf(&b, " { $<tree>$ = yylex.(*yyrun).act(%d%s) }", strings.Count(b.String(), "\n")+1, values)
		}
		for i, symbol := range []byte(f.symbols) {
			value := fmt.Sprint(", $", i+1)
			switch {
			case isRule(symbol):
				fmt.Fprintf(&b, " %c", symbol)
			case symbol == errorToken:
				b.WriteString(" error")
				value = ""
			case symbol == middleAction:
				act()
				b.WriteString("\n")
				value = fmt.Sprint(", $<tree>", i+1)
			default:
				fmt.Fprintf(&b, " '%c'", symbol)
			}
			values += value
		}
		if f.prec != "" {
			b.WriteString(" %prec " + strings.ReplaceAll(f.prec, g.name, "yy"))
		}
		act()
	}
	return b.String() + `
%%
type yyrun struct{ *run }

func (r *yyrun) Lex(value *yySymType) (code int) {
	code, value.text = r.next()
	return code
}

func init() { parsers["yy"] = func(r *run) int { return yyParse(&yyrun{r}) } }
`
}

// text derives a sentence. Once the budget is spent, it takes the first alternative of each rule that does not end at once.
func (g *operatorGrammar) text(d dice, symbol byte, budget *int) (text string) {
	switch {
	case symbol == middleAction || symbol == errorToken || *budget < -200:
		return ""
	case !isRule(symbol):
		return string(symbol)
	}
	forms := slices.DeleteFunc(slices.Clone(g.forms), func(f form) bool { return f.rule != symbol })
	if *budget--; *budget < 0 {
		forms = forms[:1]
	}
	for _, inner := range []byte(pick(d, forms...).symbols) {
		text += g.text(d, inner, budget)
	}
	return text
}

// A lexerRun is what a parser did, as its lexer saw it.
type lexerRun struct {
	Tree    string
	Actions [][2]int
	Errors  []int
	Status  int
}

func (r lexerRun) clean() bool { return r.Status == 0 && r.Errors == nil }

// An imported is a grammar that both goyacc and cocotag have made a parser of.
type imported struct {
	*operatorGrammar
	source   string
	late     map[int]bool // the lines of the actions that the import warns of
	recovers bool
	settles  bool // levels or defaults take readings away from goyacc
	// It has levels, an empty alternative and a reduce/reduce conflict.
	mayCircle bool
}

// importBoth adds goyacc's parser for g to the module, and the imported one. It returns nil if cocotag cannot serve its left recursion.
func importBoth(m *module, goyacc string, g *operatorGrammar) *imported {
	source := g.withActions()
	prefix := "new" + g.name
	file, diags := yacc.Read("g.y", []byte(strings.ReplaceAll(source, "yy", prefix)), prefix)
	if file == nil {
		m.t.Fatalf("%v\n%s", diags, source)
	}
	result, diags := port.Import(file, port.Target{Prefix: prefix, Command: "cocotag"})
	if result == nil {
		if text := diags.String(); !strings.Contains(text, "left recursion") && !strings.Contains(text, "is circular") {
			m.t.Errorf("%v\n%s", diags, source)
		}
		return nil
	}
	m.write(g.name+"_rules.go", string(result.Rules))
	m.write(g.name+"_adapter.go", string(result.Adapter))
	m.write("g.y", strings.ReplaceAll(source, "yy", "old"+g.name))
	conflicts := execute(m.t, m.dir, nil, goyacc, "-p", "old"+g.name, "-l", "-v", "", "-o", g.name+".txt", "g.y")
	both := &imported{operatorGrammar: g, source: source, late: map[int]bool{}, recovers: strings.Contains(source, " error")}
	both.settles = len(g.levels) > 0 || bytes.Contains(conflicts, []byte("conflicts"))
	both.mayCircle = len(g.levels) > 0 && bytes.Contains(conflicts, []byte("reduce/reduce")) &&
		slices.ContainsFunc(g.forms, func(f form) bool { return f.symbols == "" || strings.ContainsRune(f.symbols, middleAction) })
	for _, note := range result.ToPort {
		both.late[note.Pos.Line] = strings.Contains(note.Message, "may read tokens past it")
	}
	return both
}

// TestImportsAsGoyacc holds imported grammars to goyacc itself, whatever their conflicts.
func TestImportsAsGoyacc(t *testing.T) {
	goyacc := filepath.Join(t.TempDir(), "goyacc.exe")
	execute(t, ".", nil, "go", "build", "-o", goyacc, "golang.org/x/tools/cmd/goyacc")
	m, wrong, grammars := newModule(t), complaints{}, map[string]*imported{}
	m.write("driver.go", importsDriver)
	m.remove("trees")
	var requests []request
	var stdin bytes.Buffer
	for i := range cases(48, 400) {
		d := newDice(300_000 + i)
		g := importBoth(m, goyacc, pick(d, randomBNF, randomBNF, randomBNF, randomBNF, randomOperators, randomStatements)(d, fmt.Sprint("G", i)))
		if g == nil {
			continue
		}
		grammars[g.name], m.sources[g.name] = g, g.source
		for range 150 {
			input := []byte(g.text(d, 'S', new(2+d.IntN(pick(d, 8, 14, 60)))))
			for len(input) > 0 && d.percent(30) {
				at := d.IntN(len(input))
				input = slices.Replace(input, at, at+d.IntN(2), []byte{pick(d, input...)}[:d.IntN(2)]...)
			}
			requests = append(requests, request{Grammar: g.name, Input: string(input)})
			must(t, json.NewEncoder(&stdin).Encode(requests[len(requests)-1]))
		}
	}
	diags, err := annotate.Generate(nil, annotate.Options{})
	if must(t, err); len(diags) > 0 {
		t.Fatal(diags)
	}
	if out, err := exec.Command("go", "vet").CombinedOutput(); err != nil {
		t.Errorf("go vet: %s", out)
	}
	for name := range grammars {
		must(t, os.Rename(filepath.Join(m.dir, name+".txt"), filepath.Join(m.dir, name+".go")))
	}
	answers, counts := json.NewDecoder(bytes.NewReader(execute(t, m.dir, stdin.Bytes(), "go", "run", "-gcflags=-N -l", "."))), map[string]int{}
	for _, r := range requests {
		var runs [2]lexerRun
		must(t, answers.Decode(&runs))
		outcome, ok := grammars[r.Grammar].compare(runs[0], runs[1])
		if counts[outcome]++; !ok {
			wrong.add(r.Grammar, r.Input, fmt.Sprintf("%s\ngoyacc  %+v\ncocotag %+v", outcome, runs[0], runs[1]))
		}
	}
	wrong.report(t, m.sources)
	t.Logf("%d grammars: %v", len(grammars), counts)
	if counts["accepted"] < 1500 || counts["rejected"] < 300 || counts["recovered"] < 100 {
		t.Error("too few")
	}
	if counts["read otherwise"]*2000 > counts["accepted"] {
		t.Error("too many are read otherwise")
	}
}

// compare says what became of an input, and whether that is as it should be.
func (g *imported) compare(want, got lexerRun) (outcome string, ok bool) {
	switch {
	case want.clean():
		sameAction := func(a, b [2]int) bool { return a[0] == b[0] && (a[1] == b[1] || g.late[a[0]] && a[1] < b[1]) }
		if !got.clean() || got.Tree != want.Tree {
			// Levels and the order of rules can prefer three steps in a circle. Goyacc then goes by the order of its tables.
			return "read otherwise", g.mayCircle
		}
		return "accepted", slices.EqualFunc(want.Actions, got.Actions, sameAction)
	case want.Status < 0:
		return "endless in goyacc", true
	case g.recovers:
		if strings.Contains(g.source, "L: T L") {
			// Yacc ends such a list on a token that could follow it in another place, and so recovers further out.
			return "recovered", len(got.Errors) > 0 && len(want.Errors) > 0 && got.Errors[0] == want.Errors[0]
		}
		return "recovered", got.Status == want.Status && slices.Equal(got.Errors, want.Errors) && (got.Status != 0 || got.Tree == want.Tree)
	case got.clean():
		return "accepted only by cocotag", g.settles
	case g.mayCircle && len(got.Errors) == 1 && got.Errors[0] < want.Errors[0]:
		return "read otherwise", true // on the way to the error
	}
	return "rejected", got.Status == 1 && len(got.Errors) == 1 && (got.Errors[0] == want.Errors[0] || g.settles && got.Errors[0] > want.Errors[0])
}
