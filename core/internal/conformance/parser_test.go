package conformance

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/predict"
	"github.com/cocotag/cocotag/core/internal/rewrite"
)

// A subject is a random language that compiles, perhaps with warnings.
type subject struct {
	*reference
	*compiled
	dice
}

// addSubjects fills a module with those of some random languages that draw no error.
func addSubjects(m *module, first, count int) (subjects []*subject) {
	var languages []*language
	for i := range count {
		l := randomLanguage(first + i)
		languages = append(languages, l)
		m.add(l.name, l.source())
	}
	all := m.load()
	for i, l := range languages {
		c := all[l.name]
		if c.Plan == nil || c.diags.HasErrors() || slices.ContainsFunc(c.diags, func(d *grammar.Diagnostic) bool { return d.Conflict == "" }) {
			m.remove(l.name)
		} else if s := (&subject{newReference(l), c, newDice(-first - i)}); s.start.size < huge && s.terminals != nil {
			subjects = append(subjects, s)
		} else {
			m.remove(l.name)
		}
	}
	return subjects
}

// inputs returns sentences, and as many edits of them.
func (s *subject) inputs(count int) (inputs []*input) {
	seen := map[string]bool{}
	for i := range count {
		terminals := s.sentence(s.dice, s.IntN(25))
		if i%2 == 1 {
			terminals = edit(s.dice, terminals, s.terminals)
		}
		if in := spell(s.dice, terminals); !seen[in.text] {
			seen[in.text], inputs = true, append(inputs, in)
		}
	}
	return inputs
}

// decidedBy reports whether k tokens decide the grammar without factoring.
func (s *subject) decidedBy(k int) bool {
	checked, _ := check.Check(s.Model)
	scanner, _ := dfa.Build(checked)
	p, _ := rewrite.Plan(checked, scanner, rewrite.Options{})
	_, _, diags := predict.Decide(p, k)
	return len(diags) == 0
}

// A census counts what a test has covered.
type census map[string]int

func (c census) count(s *subject) {
	switch c["grammars"]++; {
	case len(s.diags) > 0:
		c["warned"]++
		return
	case s.decidedBy(1):
		c["LL(1)"]++
	case s.decidedBy(4):
		c["looked ahead"]++
	default:
		c["factored"]++
	}
	if len(s.levels) > 0 {
		c["with precedence"]++
	}
}

// require keeps a test from passing because it met nothing hard.
func (c census) require(t *testing.T) {
	t.Log(c)
	for _, kind := range []string{"warned", "LL(1)", "looked ahead", "factored", "with precedence"} {
		if c[kind] < c["grammars"]/25 {
			t.Errorf("only %d of %d grammars are %s", c[kind], c["grammars"], kind)
		}
	}
	if c["accepted"] < 5*c["grammars"] || c["rejected"] < 5*c["grammars"] {
		t.Errorf("too few inputs: %v", c)
	}
}

// judge holds the interpreter to the reference. It returns the interpreter's
// errors and, for a sentence that has just one reading, the tree of that.
func (s *subject) judge(in *input, tally census) (faults []fault, reading *tree, problem string) {
	got, err := s.Plan.Run("", strings.NewReader(in.text), nil)
	faults = faultsOf(err)
	c := s.recognize(in.terminals)
	if c.viable() < len(in.terminals) || !c.canEnd() {
		tally["rejected"]++
		switch {
		case faults == nil:
			problem = "accepted, but it is no sentence"
		case len(s.diags) > 0 || s.catches:
		case faults[0].Offset != in.offsets[c.viable()] || !slices.Equal(slices.Sorted(slices.Values(faults[0].Expected)), c.expected()):
			problem = fmt.Sprintf("first error is %+v; want offset %d and %v", faults[0], in.offsets[c.viable()], c.expected())
		}
		return faults, nil, problem
	}
	if err != nil {
		if len(s.diags) == 0 {
			problem = fmt.Sprintf("a sentence is rejected: %v", err)
		}
		return faults, nil, problem
	}
	tally["accepted"]++
	trees := c.trees()
	switch {
	case len(trees) < maxTrees && !slices.ContainsFunc(trees, func(t *tree) bool { return t.outline(in) == outline(got) }):
		return nil, nil, fmt.Sprintf("tree is %s\nwant    %s", outline(got), trees[0].outline(in))
	case len(trees) == 1:
		return nil, trees[0], ""
	case len(s.diags) == 0 && !s.hasUnrankedPostfix():
		problem = fmt.Sprintf("no warning, but it reads as both\n%s\n%s", trees[0].outline(in), trees[1].outline(in))
	}
	return nil, nil, problem
}

// hasUnrankedPostfix reports whether a rule without precedence starts with itself
// and calls itself again. That postfix operators bind tightest may then settle an ambiguity.
func (s *subject) hasUnrankedPostfix() bool {
	return slices.ContainsFunc(s.rules, func(r *rule) bool {
		calls := 0
		count := func(e *expr) {
			if e.rule == r {
				calls++
			}
		}
		for _, p := range r.productions {
			// Recursion passes through an alternative that is just a struct.
			if items := p.body.items; len(items) == 1 && items[0].rule != nil && items[0].rule != r && items[0].rule.kind == tagged {
				p = items[0].rule.productions[0]
			}
			p.body.walk(count)
		}
		return !r.ranked && calls > 1
	})
}

// TestInterpreter needs no build, and so can try many more grammars than TestGenerated.
func TestInterpreter(t *testing.T) {
	const batch = 250
	tally := census{}
	for first := 0; first < cases(batch, 12*batch); first += batch {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			m, wrong := newModule(t), complaints{}
			for _, s := range addSubjects(m, 100_000+first, batch) {
				tally.count(s)
				for _, in := range s.inputs(60) {
					_, _, problem := s.judge(in, tally)
					wrong.add(s.name, in.text, problem)
				}
			}
			wrong.report(t, m.sources)
		})
	}
	tally.require(t)
}

// TestGenerated holds compiled parsers to the interpreter's errors and the reference's values.
func TestGenerated(t *testing.T) {
	const batch = 60
	tally := census{}
	for first := 0; first < cases(batch, 8*batch); first += batch {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			m, wrong := newModule(t), complaints{}
			var requests []request
			var checks []func(reply)
			for _, s := range addSubjects(m, first, batch) {
				tally.count(s)
				for _, in := range s.inputs(100) {
					faults, reading, problem := s.judge(in, tally)
					wrong.add(s.name, in.text, problem)
					requests = append(requests, request{s.name, pick(s.dice, "string", "string", "reader"), in.text})
					checks = append(checks, func(got reply) { wrong.add(s.name, in.text, compare(got, in, faults, reading)) })
				}
			}
			m.build()
			for i, got := range m.run(requests) {
				checks[i](got)
			}
			wrong.report(t, m.sources)
		})
	}
	tally.require(t)
}

// compare returns what is wrong with a generated parser's reply, if anything.
func compare(got reply, in *input, faults []fault, reading *tree) string {
	// The interpreter converts nothing, so it cannot know that a number is too large.
	var overflows []int
	syntax := slices.DeleteFunc(slices.Clone(got.Errors), func(f fault) bool {
		tooLarge := f.Expected == nil && strings.Contains(f.Text, "int8")
		if tooLarge {
			overflows = append(overflows, f.Offset)
		}
		return tooLarge
	})
	switch {
	case got.Panic != "":
		return "panic: " + got.Panic
	case got.Broken:
		return fmt.Sprintf("a handler got a broken part: %v\nerrors: %v", got.Calls, got.Errors)
	case len(syntax)+len(faults) > 0 && !reflect.DeepEqual(syntax, faults):
		return fmt.Sprintf("errors are       %v\nthe interpreter's %v", syntax, faults)
	case reading == nil:
		return ""
	}
	switch want := meaningOf(reading, in); {
	case !slices.Equal(overflows, want.overflows):
		return fmt.Sprintf("numbers are too large at %v; want %v", overflows, want.overflows)
	case overflows == nil && (got.Value != want.value || !slices.Equal(got.Calls, want.calls)):
		return fmt.Sprintf("calls are %v = %s\nwant      %v = %s", got.Calls, got.Value, want.calls, want.value)
	}
	return ""
}
