package dfa

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

// The sections start on line 2.
var faults = []struct{ sections, want string }{
	{`TOKENS word = (letter | digit) {"x"}. PRODUCTIONS G = word ident.`,
		`2:8: error: tokens ident and word cannot be told apart: both match "a"`},
	{`TOKENS a = "xx" {digit} "y". b = "x" {"x"} "12y". PRODUCTIONS G = a b.`,
		`2:30: error: tokens a and b cannot be told apart: both match "xx12y"`},
	{`TOKENS a = digit. b = digit. PRODUCTIONS G = a b.`,
		`2:19: error: tokens a and b cannot be told apart: both match "0"`},
	{`TOKENS a = "x" | "y". b = "x" | "z". PRODUCTIONS G = a b "x".`, ``},
	{`classic TOKENS a = "x" {"x"}. b = "x" "x". PRODUCTIONS G = a b.`,
		`2:31: error: tokens a and b cannot be told apart: both match "xx"`},
	{`TOKENS a = "x" | "a". b = "x" | "b". c = "x" | "c".
PREFER a b
PREFER b c
PREFER c a
PRODUCTIONS G = a b c.`,
		`2:23: error: tokens a and b cannot be told apart: both match "x"`},
	{`TOKENS a = {"x"}. b = ["y"] CONTEXT("z"). PRODUCTIONS G = a b.`,
		`2:8: error: token a can be empty
2:19: error: token b can be empty`},
	{`CHARACTERS rest = ANY - "\n". TOKENS line = "#" {rest}. PRODUCTIONS G = line.`,
		`2:38: warning: token line cannot contain LF but can end in CR, so it would misread Windows files`},
	{`TOKENS op = "++" | "--". PRODUCTIONS G = op "++" "--".`,
		`2:8: error: token op can never be scanned: its texts all go to "++" or "--"`},
	{`TOKENS x = "x" {"x"}. PREFER ident x PRODUCTIONS G = x ident.`,
		`2:8: error: token x can never be scanned: its texts all go to ident`},
	{`IGNORE "," PRODUCTIONS G = ",".`,
		`2:28: error: token "," can never be scanned: it starts with a character that is ignored`},
	{`classic IGNORE "," PRODUCTIONS G = ",".`,
		`2:36: warning: token "," can never be scanned: it starts with a character that is ignored`},
	{`TERMINATOR ";" AFTER int PRODUCTIONS G = int ";" newline.`,
		`2:50: error: token newline can never be scanned: with a terminator, line ends are skipped`},
	{`COMMENTS FROM "--" TO "\n" PRODUCTIONS G = "-" "-->".`,
		`2:48: warning: token "-->" can never be scanned: "--" opens a comment`},
	{`SOFT "get" "+=" PRODUCTIONS G = "get" "+=" "+".`,
		`2:6: error: "get" cannot be soft: no token class of the grammar matches it
2:12: error: "+=" cannot be soft: no token class matches it, and it does not split into two literals`},
	{`SOFT ALL PRODUCTIONS G = "get" "@at" ident.`, ``},
	{`MODE m FROM "<" TO ">" TOKENS "<"
PRODUCTIONS G = "<" ">".`,
		`2:6: error: mode m can never be entered: "<" is not scanned in any mode before it`},
	{`MODE a FROM "<" TO ">" TOKENS "}"
MODE b FROM "{" TO "}"
PRODUCTIONS G = ANY.`,
		`3:6: error: mode b can never be left: "}" is not scanned in it`},
}

func TestFaults(t *testing.T) {
	for _, test := range faults {
		_, diags := Build(checked(t, test.sections))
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

func TestOverlapSuggestsPrefer(t *testing.T) {
	_, diags := Build(checked(t, `TOKENS color = hex hex. PRODUCTIONS G = color ident.`))
	if want := "prefer color ident"; !strings.Contains(diags.String(), want) {
		t.Errorf("%s lacks %q", diags, want)
	}
}

func TestBlowUp(t *testing.T) {
	for _, pattern := range []string{
		`{letter} "a"` + strings.Repeat(" letter", 40) + ` "!"`,
		`/[ab]*a[ab]{30}!/`,
		`"x"` + strings.Repeat(` ["a" | CONTEXT("b")]`, 5000),
	} {
		_, diags := Build(checked(t, "TOKENS plain = letter {letter} '?'.\nwild = "+pattern+". PRODUCTIONS G = plain wild string."))
		if got, want := brief(diags), "3:1: error: token wild is too complex: the scanner's automaton grows too large"; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

// FuzzBuild passes on even what check has refused.
func FuzzBuild(f *testing.F) {
	for _, test := range faults {
		f.Add("COMPILER G $cocotag\n" + test.sections + "\nEND G.")
	}
	for _, test := range scans {
		f.Add("COMPILER G $cocotag\n" + test.sections + "\nPRODUCTIONS G = ANY. END G.")
	}
	f.Fuzz(func(t *testing.T, src string) {
		source, _ := cocol.ParseFile("g", []byte(src))
		g, _ := check.Check(source)
		s, _ := Build(g)
		s.Dump(g)
	})
}
