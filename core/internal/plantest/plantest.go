// Package plantest plans grammars that are written in a line, for the tests of the passes.
package plantest

import (
	"regexp"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/predict"
	"github.com/cocotag/cocotag/core/internal/rewrite"
)

var (
	terminal  = regexp.MustCompile(`\b[a-z]\b|[-+*<!,;=:?]`)
	firstRule = regexp.MustCompile(`\b[A-Z]\w* ->`)
)

// Plan returns the plan of some declarations and rules, or nil with the errors. Rules are
// written A -> b C . with bare letters and punctuation for terminals, and so PREC(a / b). The first is the start rule.
func Plan(t *testing.T, text string, lookahead int) (*plan.Parser, grammar.Diagnostics) {
	t.Helper()
	at := firstRule.FindStringIndex(text)
	start := strings.Fields(text[at[0]:])[0]
	spell := func(text string) string {
		return strings.NewReplacer("→", "=", "/", ",").Replace(terminal.ReplaceAllString(strings.ReplaceAll(text, "->", "→"), `"$0"`))
	}
	file := "COMPILER G $cocotag $start=" + start + "\n" + spell(text[:at[0]]) + "\nPRODUCTIONS\n" + spell(text[at[0]:]) + "\nEND G."
	g, diags := cocol.ParseFile("g.atg", []byte(file))
	if diags.HasErrors() {
		t.Fatalf("%s\n%v", file, diags)
	}
	checked, diags := check.Check(g)
	scanner, faults := dfa.Build(checked)
	if diags = append(diags, faults...); diags.HasErrors() {
		t.Fatalf("%s\n%v", file, diags)
	}
	return rewrite.Plan(checked, scanner, rewrite.Options{Oracle: predict.Oracle(checked, lookahead), Searches: lookahead == 0})
}

// Bare takes the quotes off the terminals in a text.
func Bare(text string) string { return strings.ReplaceAll(text, `"`, "") }
