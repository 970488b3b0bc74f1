package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

// The sections start on line 2.
var faults = []struct{ sections, want string }{
	{`PRODUCTIONS G = Itme Ident String. Item = "x".`,
		`2:17: error: undefined rule or token Itme; did you mean Item?
2:22: error: undefined rule or token Ident; did you mean ident?
2:28: error: undefined rule or token String; did you mean string?`},
	{`TOKENS number = digit. PRODUCTIONS G = numbr.`,
		`2:40: error: undefined rule or token numbr; did you mean number?`},
	{`classic PRODUCTIONS G = ident.`,
		`2:25: error: undefined rule or token ident`},
	{`PRODUCTIONS G = indent.`,
		`2:17: error: undefined rule or token indent; the indent directive declares it`},
	{`PRODUCTIONS G = "a". B = "b". A = B A | B.`,
		`2:31: error: rule A is unreachable from G`},
	{`classic PRODUCTIONS G = "a". A = "b".`,
		`2:30: warning: rule A is unreachable from G`},
	{`PRODUCTIONS G = A. A = "(" B. B = A ")".`,
		`2:20: error: rule A derives no sentence`},
	{`PRODUCTIONS G = ["x"] A | "y". A = G {"z"}.`,
		`2:23: error: rule G is circular: it derives itself alone, by G -> A -> G`},
	{`PRODUCTIONS G = G.`,
		`2:17: error: rule G is circular: it derives itself alone, by G -> G`},
	{`PRODUCTIONS G = G "+" G | int.`, ``},
	{`TERMINATOR ";" AFTER ident "retrun"
PRODUCTIONS G = "return" ident ";".`,
		`2:28: warning: terminator names "retrun", but no rule uses it; did you mean "return"?`},
	{`INDENT PRODUCTIONS G = ident newline indent ident.`,
		`1:10: warning: indent emits tokens that no rule uses: dedent`},
	{`INDENT PRODUCTIONS G = { ident newline }.`, ``},
	{`PRODUCTIONS G = { A }. A = ["a"].`,
		`2:17: error: loop in G can match nothing, so it could repeat for ever`},
	{`classic PRODUCTIONS G = { "a" | (. .) }.`,
		`2:25: warning: loop in G can match nothing, so it could repeat for ever`},
	{`PRAGMAS p = "$" digit. PRODUCTIONS G = digit p.`,
		`2:40: error: digit is a character set, which cannot stand in a rule; declare a token for it
2:46: error: p is a pragma, which may occur anywhere and cannot stand in a rule`},
	{`PRODUCTIONS G = WEAK A. A = "a".`,
		`2:17: error: only a terminal can be WEAK, and A is a rule`},
	{`PRODUCTIONS G<n int> = A<1> A<1, n> A<out n, out n> int<1>. A<a int, out b int> = "a".`,
		`2:24: error: rule A takes 2 attributes, but is given 1
2:34: error: attribute 2 of A is an out attribute; write out n
2:43: error: attribute 1 of A is not an out attribute
2:53: error: int is a terminal and takes no attributes`},
	{`PRODUCTIONS G = A A<1, 2>. A<xs ...int> = "a".`, ``},
	{`classic PRODUCTIONS G = A<x, y> A B<x>. A<VAR a: T; b: T> = "a". B = "b".`,
		`2:33: error: rule A takes attributes, but is given none
2:35: error: rule B takes no attributes`},
	{`classic PRODUCTIONS G = A<x, y>. A<n int> = "a".`,
		`2:25: error: rule A takes 1 attribute, but is given 2`},
	{`CHARACTERS a = b. b = a + leter. PRODUCTIONS G = .`,
		`2:23: error: character set a is defined by itself: a -> b -> a
2:27: error: undefined character set leter; did you mean letter?`},
	{`CHARACTERS a = UNICODE("Greec"). b = "x" - "x". c = a + b. a = "y". PRODUCTIONS G = .`,
		`2:16: error: unknown Unicode category, script or property "Greec"; did you mean Greek?
2:34: error: character set b is empty
2:60: error: character set a is declared twice`},
	{`TOKENS a = "a" b. b = a. PRODUCTIONS G = a.`,
		`2:23: error: token a is defined by itself: a -> b -> a`},
	{`TOKENS a = digt G. PRODUCTIONS G = a.`,
		`2:12: error: undefined character set or token digt; did you mean digit?
2:17: error: G is a rule, which a token's pattern cannot hold`},
	{`TOKENS a = "a" CONTEXT("b") "c". b = "b" {CONTEXT("c")}. PRODUCTIONS G = a b.`,
		`2:16: error: CONTEXT must end an alternative of the token
2:43: error: CONTEXT must end an alternative of the token`},
	{`TOKENS a = "a" CONTEXT("b"). b = a "c". PRODUCTIONS G = a b.`,
		`2:34: error: token a has CONTEXT, so it must end an alternative`},
	{`TOKENS hex = "0x" hex {hex}. ident = ident {"-" ident}. PRODUCTIONS G = hex ident.`, ``},
	{`TOKENS a = "x". b = "x". a = "y". PRODUCTIONS G = a b.`,
		`2:17: error: tokens a and b cannot be told apart: both are "x"
2:26: error: token a is declared twice`},
	{`TOKENS A = "x". PRODUCTIONS G = A. A = "y".`,
		`2:36: error: A is declared both as a rule and as a token`},
	{`TOKENS a = "a". b. PRODUCTIONS G = b.`,
		`2:8: warning: token a is never used
2:17: warning: token b has no pattern, and there is no scanner to supply it`},
	{`TOKENS a = "a". PRODUCTIONS G = ANY.`, ``},
	{`INDENT TOKENS newline = ";". PRODUCTIONS G = newline.`,
		`2:15: error: newline cannot have a pattern: indent emits it`},
	{`LEFT "+" "-"
RIGHT "+" G neg
PRODUCTIONS G = "+" G PREC(nge) | int.`,
		`2:10: warning: "-" has a precedence, but no rule uses it
3:7: error: "+" already has a precedence
3:11: error: G is a rule; a precedence level takes terminals, or new names for PREC
4:23: error: PREC names nge, which is in no left, right or nonassoc level; did you mean neg?`},
	{`SOFT "gte" PRODUCTIONS G = "get" ident.`,
		`2:6: warning: "gte" is soft, but no rule uses it; did you mean "get"?`},
	{`NAMES A = "a". A = "a". func = "a". B = flaot. PRODUCTIONS G = "a".`,
		`2:16: error: name A is declared twice
2:25: error: func cannot be the name of a Go constant
2:41: error: undefined token flaot; did you mean float?`},
	{`PREFER int int
PREFER int float
PREFER float int
PREFER G int
PRODUCTIONS G = int float.`,
		`2:12: error: int cannot be preferred to itself
4:8: error: float and int are each preferred to the other
5:8: error: G is a rule; a terminal is needed here`},
	{`MODE a FROM "(" TO ")"
MODE b FROM "(" TO error
MODE a FROM "[" TO "]"
PRODUCTIONS G = ANY.`,
		`3:13: error: "(" already enters mode a
3:20: error: error is never scanned, so it cannot stand here
4:6: error: mode a is declared twice`},
	{`COMMENTS FROM digit TO "x"
COMMENTS FROM "#" TO "x"
COMMENTS FROM "#" TO "y"
COMMENTS FROM "|" TO "|" NESTED
PRODUCTIONS G = .`,
		`2:15: error: a comment bracket must be one fixed string
4:15: error: "#" already opens a comment
5:15: error: a comment that opens and closes with "|" cannot be NESTED`},
}

func TestFaults(t *testing.T) {
	for _, test := range faults {
		_, diags := check.Check(parse(t, test.sections))
		if got := brief(diags); got != test.want {
			t.Errorf("%s\ngot  %s\nwant %s", test.sections, got, test.want)
		}
	}
}

// brief leaves out file names and notes.
func brief(diags grammar.Diagnostics) string {
	var lines []string
	for _, d := range diags {
		lines = append(lines, fmt.Sprintf("%d:%d: %s: %s", d.Pos.Line, d.Pos.Column, d.Severity, d.Message))
	}
	return strings.Join(lines, "\n")
}

// Later passes start from the sound rules, and see a faulty one as a terminal.
func TestFaultyRulesAreIsolated(t *testing.T) {
	g, _ := check.Check(parse(t, `PRODUCTIONS G = A Nothing B. A = "a" Endless Circle C. B = "b". C = "c".
		Endless = "e" Endless. Circle = Circle | "o". Loop = { ["l"] }. Apart = Loop B.`))
	var starts, terminals []string
	for _, r := range g.Starts {
		starts = append(starts, r.Name)
	}
	for e, term := range g.TerminalOf {
		if e.Op == grammar.Symbol && g.RuleOf[e] == nil && g.Terminals[term.Kind] == term {
			terminals = append(terminals, term.Name)
		}
	}
	slices.Sort(starts)
	slices.Sort(terminals)
	if got, want := fmt.Sprint(starts, slices.Compact(terminals)), "[Apart C] [A Circle Endless Loop]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestBrokenModel(t *testing.T) {
	at := func(line int) grammar.Pos { return grammar.Pos{Line: line, Column: 1} }
	_, diags := check.Check(&grammar.Grammar{
		Starts:     []grammar.Name{{Text: "Fiel", Pos: at(1)}},
		Sets:       []*grammar.CharSet{{}},
		Comments:   []*grammar.Comment{{}},
		Constants:  []*grammar.Constant{{Name: grammar.Name{Text: "C"}}},
		Terminator: &grammar.Terminator{},
		Rules: []*grammar.Rule{
			{Name: "File", Pos: at(2), Productions: []*grammar.Production{{}, {Body: &grammar.Expr{Op: grammar.Literal, Pos: at(3)}}}},
			{Name: "File", Pos: at(4), Productions: []*grammar.Production{{}}},
		},
	})
	const want = `1:1: error: undefined start rule Fiel; did you mean File?
3:1: error: empty literal
4:1: error: rule File is declared twice`
	if got := brief(diags); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestPatternThatDoubles(t *testing.T) {
	sections := `TOKENS t0 = "a".`
	for i := range 70 {
		sections += fmt.Sprintf("\nt%d = t%d t%[2]d.", i+1, i)
	}
	_, diags := check.Check(parse(t, sections+" PRODUCTIONS G = t70."))
	if got, want := brief(diags), "17:1: error: token t15 is too large"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
