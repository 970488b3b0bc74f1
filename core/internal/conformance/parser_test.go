package conformance

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/grammar"
)

// A subject is a random language that compiles, perhaps with warnings.
type subject struct {
	*reference
	*compiled
	dice
	plan string // as explain prints it
}

// addSubjects fills a module with those of some random languages that draw no error.
func addSubjects(m *module, first, count int) (subjects []*subject) {
	var languages []*language
	for i := range count {
		l := randomLanguage(first + i)
		l.syntax = i%2 == 0
		languages = append(languages, l)
		m.add(l.name, l.source())
	}
	all := m.load()
	for i, l := range languages {
		c := all[l.name]
		if c.Plan == nil || c.diags.HasErrors() || slices.ContainsFunc(c.diags, func(d *grammar.Diagnostic) bool { return d.Conflict == "" }) {
			m.remove(l.name)
		} else if s := (&subject{newReference(l), c, newDice(-first - i), c.Plan.Explain(nil)}); s.start.size < huge && s.terminals != nil {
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
		if in := s.spell(s.dice, terminals); !seen[in.text] {
			seen[in.text], inputs = true, append(inputs, in)
		}
	}
	return inputs
}

// A census counts what a test has covered.
type census map[string]int

func (c census) count(s *subject) {
	plan := s.plan
	for kind, is := range map[string]bool{
		"grammars": true, "warned": len(s.diags) > 0, "looked ahead": strings.Contains(plan, " tokens on "), "searched": strings.Contains(plan, "a search"),
		"factored": strings.Contains(plan, "in place"), "with blocks": strings.Contains(plan, "goto after"), "with levels": len(s.levels) > 0,
		"with soft keywords": s.soft != nil, "with pragmas": s.pragmas, "with a mode": s.mode, "wide": s.uses(`"k0"`),
	} {
		c[kind] += 0
		if is {
			c[kind]++
		}
	}
}

// require keeps a test from passing because it met nothing hard.
func (c census) require(t *testing.T) {
	t.Log(c)
	for kind, count := range c {
		if count == 0 {
			t.Errorf("none of %d grammars is %s", c["grammars"], kind)
		}
	}
	if c["accepted"] < 5*c["grammars"] || c["rejected"] < 5*c["grammars"] {
		t.Errorf("too few inputs: %v", c)
	}
}

// judge holds the interpreter to the reference. It returns the interpreter's errors
// and, for a sentence, those of its readings that have the interpreter's tree, if it can list them all.
func (s *subject) judge(in *input, tally census) (faults []fault, readings []*tree, problem string) {
	got, err := s.Plan.Run("", strings.NewReader(in.text), nil)
	faults = faultsOf(err)
	c := s.recognize(in.terminals)
	// In an ambiguous grammar, levels rule out readings that the reference keeps.
	exact := len(s.diags) == 0 || s.levels == nil
	if c.viable() < len(in.terminals) || !c.canEnd() {
		tally["rejected"]++
		switch {
		case faults == nil && exact:
			problem = "accepted, but it is no sentence"
		case !exact || s.catches:
		case faults[0].Offset != in.offsets[c.viable()] || !slices.Equal(slices.Sorted(slices.Values(faults[0].Expected)), c.expected()):
			problem = fmt.Sprintf("first error is %+v; want offset %d and %v", faults[0], in.offsets[c.viable()], c.expected())
		}
		return faults, nil, problem
	}
	if err != nil {
		if exact {
			problem = fmt.Sprintf("a sentence is rejected: %v", err)
		}
		return faults, nil, problem
	}
	tally["accepted"]++
	trees := c.trees()
	if len(trees) > 1 && len(s.diags) == 0 && s.soft == nil && !s.hasHiddenLevels() {
		problem = fmt.Sprintf("no warning, but it reads as both\n%s\n%s", trees[0].outline(in), trees[1].outline(in))
	}
	if len(trees) == maxTrees || !exact {
		return nil, nil, problem
	}
	readings = slices.DeleteFunc(slices.Clone(trees), func(t *tree) bool { return t.outline(in) != outline(got) })
	if len(readings) == 0 {
		problem = fmt.Sprintf("tree is %s\nwant    %s", outline(got), trees[0].outline(in))
	}
	return nil, readings, problem
}

// falseWarning returns a sentence that a warning shows, and to which the reference does not give two readings.
func (s *subject) falseWarning(tally census) (sentence, problem string) {
	for _, d := range s.diags {
		for _, note := range d.Notes {
			sentence, shown := strings.CutPrefix(note.Message, "this input has two readings: ")
			if !shown || s.levels != nil {
				continue
			}
			var terminals []string
			for word := range strings.FieldsSeq(strings.TrimPrefix(sentence, "(the empty input)")) {
				if !slices.Contains(classes, word) {
					word = strconv.Quote(word)
				}
				terminals = append(terminals, word)
			}
			tally["ambiguities"]++
			if c := s.recognize(terminals); c.viable() < len(terminals) || !c.canEnd() || len(c.trees()) < 2 {
				return sentence, "this is not ambiguous:\n" + d.String()
			}
		}
	}
	return "", ""
}

// hasHiddenLevels reports whether precedence reaches further than the reference follows it:
// to other rules, or to operators that have no level and so bind tightest.
func (s *subject) hasHiddenLevels() bool {
	return regexp.MustCompile(`@0|@\d*\?`).MatchString(s.plan) || s.levels != nil && s.wild
}

// TestInterpreter needs no build, and so can try many more grammars than TestGenerated.
func TestInterpreter(t *testing.T) {
	const batch = 250
	tally := census{}
	for first := 0; first < cases(batch, 10*batch); first += batch {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			m, wrong := newModule(t), complaints{}
			for _, s := range addSubjects(m, 100_000+first, batch) {
				tally.count(s)
				sentence, problem := s.falseWarning(tally)
				wrong.add(s.name, sentence, problem)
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
	const batch = 100
	tally := census{"outlooks": 0, "syntax trees": 0}
	for first := 0; first < cases(batch, 5*batch); first += batch {
		t.Run(fmt.Sprint(first), func(t *testing.T) {
			m, wrong := newModule(t), complaints{}
			var requests []request
			var checks []func(reply)
			for _, s := range addSubjects(m, first, batch) {
				tally.count(s)
				for _, in := range s.inputs(100) {
					faults, readings, problem := s.judge(in, tally)
					wrong.add(s.name, in.text, problem)
					requests = append(requests, request{s.name, pick(s.dice, "string", "string", "reader"), in.text, 0})
					checks = append(checks, func(got reply) { wrong.add(s.name, in.text, compare(got, in, faults, readings)) })
					if s.syntax {
						asked, judge := s.checkSyntax(in, readings, tally)
						requests, checks = append(requests, asked), append(checks, func(got reply) { wrong.add(s.name, in.text, judge(got)) })
					}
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
func compare(got reply, in *input, faults []fault, readings []*tree) (problem string) {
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
	}
	for _, reading := range readings {
		switch want := meaningOf(reading, in); {
		case !slices.Equal(overflows, want.overflows):
			problem = fmt.Sprintf("numbers are too large at %v; want %v", overflows, want.overflows)
		case overflows == nil && (got.Value != want.value || !slices.Equal(got.Calls, want.calls)):
			problem = fmt.Sprintf("calls are %v = %s\nwant      %v = %s", got.Calls, got.Value, want.calls, want.value)
		default:
			return ""
		}
	}
	return problem
}
