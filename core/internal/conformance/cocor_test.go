package conformance

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// Where Debian's packages coco-cpp and coco-doc put their files.
const (
	cocoFrames   = "/usr/share/coco-cpp"
	cocoExamples = "/usr/share/doc/coco-doc/examples"
)

func needCoco(t *testing.T, programs ...string) {
	for _, program := range append(programs, "cococpp") {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed, so there is no Coco/R to compare with", program)
		}
	}
	if _, err := os.Stat(cocoFrames); err != nil {
		t.Skipf("Coco/R's frames are missing: %v", err)
	}
}

func compileFile(name, text string, k int) (*core.Plan, grammar.Diagnostics) {
	g, diags := cocol.ParseFile(name, []byte(text))
	if diags.HasErrors() {
		return nil, diags
	}
	p, more := core.Compile(g, core.Options{Lookahead: k})
	return p, append(diags, more...)
}

// runCoco has Coco/R generate a parser into a new directory, and returns its verdict.
func runCoco(t *testing.T, dir, text string) (refused, conflicts bool) {
	must(t, os.Mkdir(dir, 0o777))
	must(t, os.WriteFile(filepath.Join(dir, "g.atg"), []byte(text), 0o666))
	out, err := exec.Command("cococpp", filepath.Join(dir, "g.atg"), "-frames", cocoFrames, "-namespace", filepath.Base(dir)).CombinedOutput()
	return err != nil, strings.Contains(string(out), "LL1 warning")
}

// randomClassic returns a language without left recursion, and its .atg file.
func randomClassic(number int) (*language, string) {
	a := &author{dice: newDice(number), language: &language{name: fmt.Sprint("C", number)}}
	for a.declared = 1 + a.IntN(4); len(a.rules) < a.declared; {
		a.addRule(withMethods)
	}
	for i, r := range a.rules {
		for range 1 + a.IntN(2) {
			r.add(a.items(i, 2, true, 2+a.IntN(4))...)
		}
	}
	a.connect()
	syncs, productions := a.percent(80), ""
	for _, r := range a.rules {
		var alternatives []string
		for _, p := range r.productions {
			p.body.walk(func(e *expr) {
				if e.op == sequence && len(e.items) > 0 && syncs && a.percent(25) {
					e.items = slices.Insert(e.items, a.IntN(len(e.items)+1), &expr{op: sync})
				}
				// This Coco/R tests for ANY only in a decision: elsewhere it even takes the end of input.
				if (e.op == option || e.op == loop || e.op == choice) && e.items[0].items[0].op == terminal && a.percent(20) {
					e.items[0].items[0].text = "ANY"
				}
				e.weak = e.op == terminal && e.text != "ANY" && a.percent(20)
			})
			alternatives = append(alternatives, p.body.format(nil))
		}
		productions += r.name + " = " + strings.Join(alternatives, " | ") + " .\n"
	}
	const scanner = "CHARACTERS letter = 'a'..'z'. digit = '0'..'9'.\nTOKENS ident = letter {letter}. int = digit {digit}.\n"
	return a.language, fmt.Sprintf("COMPILER %s\n%sPRODUCTIONS\n%sEND %[1]s.\n", a.rules[0].name, scanner, productions)
}

const cocoMain = `
#include <string.h>
template <class S, class P> void parse(const char *text) {
	S scanner((const unsigned char *)text, strlen(text));
	P(&scanner).Parse();
	wprintf(L"end\n");
}
int main() {
	int number;
	char text[10000];
	while (scanf("%%d%%[^\n]", &number, text) == 2) switch (number) {
%s	}
}
`

var cocoColumn = regexp.MustCompile(`-- line 1 col (\d+)`)

// TestAgainstCocoR compares verdicts and the places of errors with those of Coco/R's C++ parsers.
func TestAgainstCocoR(t *testing.T) {
	needCoco(t, "g++")
	dir, d := t.TempDir(), newDice(2)
	plans, sources := map[string]*core.Plan{}, map[string]string{}
	var requests []request
	var includes, calls, stdin string
	for number := 0; len(plans) < cases(30, 200); number++ {
		l, text := randomClassic(number)
		p, diags := compileFile("g.atg", text, 0)
		if p == nil || len(diags) > 0 {
			continue
		}
		if refused, conflicts := runCoco(t, filepath.Join(dir, l.name), text); refused || conflicts {
			t.Logf("Coco/R refuses (%v) or warns of (%v):\n%s", refused, conflicts, text)
			continue
		}
		plans[l.name], sources[l.name] = p, text
		includes += fmt.Sprintf("#include \"%s/Scanner.cpp\"\n#include \"%[1]s/Parser.cpp\"\n", l.name)
		calls += fmt.Sprintf("\tcase %d: parse<%s::Scanner, %[2]s::Parser>(text); break;\n", number, l.name)
		g := newReference(l)
		alphabet := append(slices.DeleteFunc(slices.Clone(g.terminals), func(t string) bool { return t == "ANY" }), "ident", "int", `"?"`)
		for i := range 100 {
			terminals := g.sentence(d, d.IntN(25))
			for j := range terminals {
				if terminals[j] == "ANY" {
					terminals[j] = pick(d, alphabet...)
				}
			}
			for range i % 3 {
				terminals = edit(d, terminals, alphabet)
			}
			input := " " + l.spell(d, terminals).text
			requests, stdin = append(requests, request{Grammar: l.name, Input: input}), stdin+fmt.Sprint(number, input, "\n")
		}
	}
	must(t, os.WriteFile(filepath.Join(dir, "main.cpp"), []byte(includes+fmt.Sprintf(cocoMain, calls)), 0o666))
	execute(t, dir, nil, "g++", "-w", "-o", "parsers.exe", "main.cpp")
	outputs := strings.Split(string(execute(t, dir, []byte(stdin), filepath.Join(dir, "parsers.exe"))), "end\n")

	wrong, tally := complaints{}, census{}
	for i, r := range requests {
		var got, want []string
		for _, match := range cocoColumn.FindAllStringSubmatch(outputs[i], -1) {
			want = append(want, match[1])
		}
		_, err := plans[r.Grammar].Run("", strings.NewReader(r.Input), nil)
		for _, f := range faultsOf(err) {
			got = append(got, fmt.Sprint(f.Offset+1))
		}
		if !strings.Contains(sources[r.Grammar], "SYNC") { // recovery is automatic
			got, want = got[:min(len(got), 1)], want[:min(len(want), 1)]
		}
		if tally[[]string{"accepted", "one error", "several"}[min(len(want), 2)]]++; !slices.Equal(got, want) {
			wrong.add(r.Grammar, r.Input, fmt.Sprintf("errors in columns %v; Coco/R has %v", got, want))
		}
	}
	wrong.report(t, sources)
	if t.Log(len(plans), "grammars:", tally); min(tally["accepted"], tally["one error"], tally["several"]) < len(requests)/50 {
		t.Error("too few cases of one kind")
	}
}

// TestCocoRVerdicts compares what the two generators say of Coco/R's own test grammars.
func TestCocoRVerdicts(t *testing.T) {
	needCoco(t)
	files, _ := filepath.Glob(filepath.Join(cocoExamples, "*.ATG"))
	if files == nil {
		t.Skip("coco-doc is not installed")
	}
	intended := map[string]string{
		"TestReached.ATG": "an unreachable rule is only a warning",
		"TestTokens.ATG":  "NUL is a character like any other, and may be a token",
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		must(t, err)
		_, diags := compileFile(file, string(text), 0)
		refused, warned := runCoco(t, filepath.Join(t.TempDir(), "G"), string(text))
		agree := refused == diags.HasErrors() && (refused || warned == (len(diags) > 0))
		if why, differs := intended[filepath.Base(file)]; agree == differs {
			t.Errorf("%s: Coco/R refuses it: %v, warns: %v; intended difference: %q; we say:\n%v", filepath.Base(file), refused, warned, why, diags)
		}
	}
}
