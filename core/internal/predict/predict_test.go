package predict_test

import (
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/plantest"
	"github.com/cocotag/cocotag/core/internal/predict"
)

// expect holds each grammar to what settles those of its decisions that one token does not, and to its witnesses or conflicts.
func expect(t *testing.T, lookahead int, cases ...string) {
	t.Helper()
	for i := 0; i < len(cases); i += 2 {
		p, _ := plantest.Plan(t, cases[i], lookahead)
		decided, doubts, diags := predict.Decide(p, lookahead)
		var got []string
		for _, r := range p.Rules {
			dump := &plan.Dump{Parser: p}
			dump.Rule(r)
			for _, n := range dump.Decisions {
				d := decided.Decisions[n]
				if method := dump.Method(d); method != "one token" {
					got = append(got, r.Source.Name+": "+method)
				}
				if !d.Holds.Empty() {
					got = append(got, r.Source.Name+": holds "+dump.Terminals(d.Holds))
				}
			}
		}
		for _, d := range doubts {
			got = append(got, witnessOf(p, d)...)
		}
		for _, d := range diags {
			got = append(got, d.Message)
		}
		if text := plantest.Bare(strings.Join(got, " / ")); text != cases[i+1] {
			t.Errorf("%s\ngot  %s\nwant %s", cases[i], text, cases[i+1])
		}
	}
}

func witnessOf(p *plan.Parser, d *predict.Doubt) []string {
	for w := range d.Witnesses {
		words := []string{map[bool]string{false: "ambiguous:", true: "dead:"}[d.Dead]}
		for _, kind := range w.Tokens {
			words = append(words, p.Word(kind))
		}
		return []string{strings.Join(words, " ")}
	}
	return nil
}

func TestLookahead(t *testing.T) {
	expect(t, 0,
		`S -> a | b .`,
		``,
		`S -> A | B . A -> a b x . B -> a b y .`,
		`S: 3 tokens on a`,
		`S -> { a , } a ; .`,
		`S: 2 tokens on a`,
		`S -> x A a | y A b . A -> c [ a b ] .`,
		`A: 2 tokens on a`,
		`S -> A x | B y . A -> l A r | a . B -> l B r | a .`,
		`S: 2 tokens on a; a search at run time on l`,
		`S -> { a } x | { a } { b } y | (. go1() .) { a } z .`,
		`S: a search at run time on a`,
		`SOFT m S -> m ident : | ident ; .`,
		`S: 2 tokens on m`,
		`S -> IF(true) a b | a c .`,
		`S: a resolver on a`,
	)
}

func TestAmbiguity(t *testing.T) {
	expect(t, 0,
		`S -> a | i S [ e S ] .`,
		`S: holds e / ambiguous: i i a e a`,
		`S -> a | i S | i S e S .`,
		`S: a search at run time on e / ambiguous: i i a e a`,
		`S -> { L } . L -> a { a } .`,
		`L: holds a / ambiguous: a a`,
		`E -> a | E + E .`,
		`E: holds + / ambiguous: a + a + a`,
		`S -> A | B . A -> a . B -> a .`,
		`dead: a`,
		`S -> A ; | B ; . A -> l A r | a | b . B -> l B r | a | c .`,
		`S: a search at run time on l / ambiguous: a ;`,
		`S -> l { I } r . I -> d a l { I } r | d | a [ l { I } r ] .`,
		`I: 2 tokens on a / ambiguous: l d a l r r`,
		`S -> l { I } r . I -> d a l { I } r | d | a [ l { I | b } r ] .`,
		`I: a search at run time on a / ambiguous: l d a l r r`,
		`S -> a | i S [ IF(true) e S ] .`,
		`S: a resolver on e / S: holds e`,
	)
}

func TestLevelsSettle(t *testing.T) {
	expect(t, 0,
		`LEFT + LEFT * E -> a | E + E | E * E .`,
		`E: holds + *`,
		`NONASSOC low NONASSOC e S -> a | i S PREC(low) | i S e S .`,
		`S: holds e`,
		`NONASSOC e NONASSOC high S -> a | i S PREC(high) | i S e S .`,
		`S: a search at run time on e`,
		`RIGHT e S -> a | i S PREC(e) | i S e S .`,
		`S: holds e`,
		`LEFT e S -> a | i S PREC(e) | i S e S .`,
		`S: a search at run time on e`,
		`LEFT + LEFT b E -> a | E + E | E b E + E .`,
		`E: a search at run time on + / E: holds b`,
		`LEFT + RIGHT ! E -> a | N | E + E . N -> ! E .`,
		`E: holds +`,
		`LEFT + E -> a | E + E | ! E .`,
		`E: holds + / ambiguous: ! a + a`,
	)
}

func TestLimitedLookahead(t *testing.T) {
	expect(t, 2,
		`S -> { a , } a ; .`,
		`S: 2 tokens on a`,
		`S -> A x | B y . A -> l A r | a . B -> l B r | a .`,
		`S: 2 tokens on a / conflict in S: on l two alternatives are possible`,
		`S -> a | i S [ e S ] .`,
		`conflict in S: on e the parser can take this option or skip it`,
	)
}
