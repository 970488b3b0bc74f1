package rewrite_test

import (
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/plantest"
)

// expect holds each grammar to the dump of its plan, or to its first error.
func expect(t *testing.T, cases ...string) {
	t.Helper()
	for i := 0; i < len(cases); i += 2 {
		p, diags := plantest.Plan(t, cases[i], 0)
		var got []string
		if p == nil {
			got = []string{diags[0].Message}
		} else {
			for _, r := range p.Rules {
				got = append(got, (&plan.Dump{Parser: p}).Rule(r))
			}
		}
		if text := plantest.Bare(strings.Join(got, " ")); text != cases[i+1] {
			t.Errorf("%s\ngot  %s\nwant %s", cases[i], text, cases[i+1])
		}
	}
}

func TestLeftRecursion(t *testing.T) {
	expect(t,
		`A -> a | A b | A c d .`,
		`A = a { b | c d } .`,
		`A -> [ A , ] a .`,
		`A = a { , a } .`,
		`E -> a | C | F . C -> E c . F -> E f a .`,
		`E = a { c | f a } .`,
		`V -> a | H f . H -> V | C . C -> H c .`,
		`V = a goto afterV . afterV: [ goto afterH ] . afterH: ( c goto afterH | f goto afterV ) .`,
		`E -> a | C . C -> N E c . N -> [ n ] .`,
		`the left recursion E -> C -> E cannot be parsed: what comes before E here can match nothing`,
		`C -> H IF(true) c . H -> a | C .`,
		`C = a goto afterH . afterC: [ goto afterH | ON(c) IF(true) goto afterH ] . afterH: ( IF(true) c goto afterC ) .`,
	)
}

func TestAbsorbing(t *testing.T) {
	expect(t,
		`S -> V = a | C . V -> a | H f . H -> V | C . C -> H c .`,
		`S = a goto afterV . afterV: ( goto afterH | = a ) . afterH: ( c goto afterC | f goto afterV ) . afterC: ( goto afterH | ) .`,
		`P -> R x N y . R -> a | R x N y . N -> n { n } .`,
		`P = a goto afterR . afterR: x N y ( goto afterR | ) . N = n { n } .`,
		`P -> R x z . R -> a | R x y .`,
		`P = R x z . R = a { x y } .`,
		`P -> R x N y . R -> a | - R | R x N y . N -> n { n } .`,
		`P = R x N y . R = ( a | - R@0 ) { x N y } . N = n { n } .`,
		`S -> R ; | R = a . R -> a | R x .`,
		`S = R ( ; | = a ) . R = a { x } .`,
	)
}

func TestLevels(t *testing.T) {
	expect(t,
		`LEFT + RIGHT * E -> a | E ( + | * ) E .`,
		`E = a { @1: ON(+) ( + | * ) E@2 | @2: ON(*) ( + | * ) E@2 } .`,
		`NONASSOC < = : E -> a | E < E | E = E | b E : .`,
		`E = ( a | b E : ) { @1: < E@2 NOT(< =) | @1: = E@2 NOT(< =) } .`,
		`LEFT + RIGHT sign E -> a | E + E | - E PREC(sign) | E ! .`,
		`E = ( a | - E@2 ) { @1: + E@2 | ! } .`,
		`LEFT n LEFT i E -> a | E [ n ] i x E y | n E .`,
		`E = ( a | n E@2 ) { @2: [ n ] i x E y } .`,
		`LEFT i LEFT j E -> a | E [ n ] ( i | j ) x E y .`,
		`E = a { @1: [ n ] i x E y | @2: [ n ] j x E y } .`,
		`RIGHT i LEFT , LEFT s E -> a | E , E | E s a i E PREC(s / i) .`,
		`E = a { @2: , E@3 | @3: s a i E@1 } .`,
		`E -> a | - E | E ! .`,
		`E = ( a | - E@0 ) { ! } .`,
		`LEFT + E -> a | B . B -> E + E .`,
		`E = a { @1: + E@2 } .`,
	)
}

func TestHandingLevels(t *testing.T) {
	expect(t,
		`LEFT + RIGHT ! E -> a | N | E + E . N -> ! E .`,
		`E = ( a | N ) { @1: + E@2 } . N = ! E@2? .`,
		`LEFT + RIGHT = P -> a = E . E -> a | E + E .`,
		`P = a = E . E = a { @1: + E@2 } .`,
		`LEFT + RIGHT ! E -> a | N | E + E . N -> ! U . U -> E .`,
		`E = ( a | N ) { @1: + E@2 } . N = ! U@2? . U = E@? .`,
		`LEFT + LEFT b E -> a | E + E | E b E + E .`,
		`E = a { @1: + E@2 | @2: b E@2? + E@3 } .`,
		`RIGHT ? LEFT + E -> a | E + E | E ? E : E .`,
		`E = a { @2: + E@3 | @1: ? E : E@1 } .`,
		`LEFT + LEFT t E -> a | E + E | T . T -> t E C . C -> PREC(t) | c a .`,
		`E = ( a | T ) { @1: + E@2 } . T = t E@3? C . C = ( PREC(2) | c a ) .`,
		`NONASSOC low NONASSOC e S -> a | i S PREC(low) | i S e S .`,
		`S = ( a | i S ( PREC(1) | e S ) ) .`,
		`LEFT low LEFT + LEFT e E -> a | E + E | i E PREC(low) | i E e E .`,
		`E = ( a | i E@2? ( PREC(1) | e E@4 ) ) { @2: + E@3 } .`,
		`LEFT i LEFT o S -> M N . M -> | i | o . N -> a | N i N .`,
		`S = M N . M = ( | i | o ) . N = a { @1: i N@2 } .`,
	)
}

func TestFactoring(t *testing.T) {
	expect(t,
		`S -> a b x | a b y | c .`,
		`S = ( a b ( x | y ) | c ) .`,
		`S -> A | B . A -> P = a . B -> P ; . P -> a { , a } .`,
		`S = P ( = a | ; ) . P = a { , a } .`,
		`S -> A | B . A -> a x . B -> a y .`,
		`S = ( A | B ) . A = a x . B = a y .`,
		`S -> [ P : ] P . P -> a { , a } .`,
		`S = P ( : P | ) . P = a { , a } .`,
		`S -> { P , } P . P -> a { b } .`,
		`S = P { , P } . P = a { b } .`,
		`S -> { P , } [ P ] . P -> a { b } .`,
		`S = [ P { , P } ( , | ) ] . P = a { b } .`,
		`S -> A x | B y . A -> l A r | a . B -> l B r | a .`,
		`S = ( A x | B y ) . A = ( l A r | a ) . B = ( l B r | a ) .`,
		`S -> (. go1() .) P x | P y . P -> a { b } .`,
		`S = ( (. … .) P x | P y ) . P = a { b } .`,
		`S -> [ P : | P = P ; ] P x P y P . P -> a { b } .`,
		`S = P ( : goto tail1 | = P ; goto tail1 | x P y P ) . tail1: P x P y P . P = a { b } .`,
		`S -> [ P "[" | P = P "[" ] P x P y P "]" . P -> a { b } .`,
		`S = P ( [ P x P y P ] | = P [ P x P y P ] | x P y P ] ) . P = a { b } .`,
	)
}

func TestAnyLeavesWhatStandsBesideIt(t *testing.T) {
	p, _ := plantest.Plan(t, `S -> { ANY | b c } ; a .`, 0)
	match := p.Rules[0].Body[0].Branches[0].Body[0]
	if got := plantest.Bare((&plan.Dump{Parser: p}).Terminals(match.Set)); got != "c a invalid token" {
		t.Errorf("got %s", got)
	}
}
