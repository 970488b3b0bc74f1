package conformance

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A contested class overlaps the others and the literals of a random language. Of two that tie, the earlier wins.
type contested struct {
	name, pattern string
	texts         []string
	soft          bool
}

var contestedClasses = []contested{
	{"ident", `[a-z]+`, []string{"x", "ab", "iff"}, false},
	{"key", `[a-z0-9]+`, []string{"1x", "if", "x"}, true},
	{"dotted", `[(.][a-z.]*\)`, []string{"(x)", ".if.)"}, true},
	{"rest", `[=,][^;\r\n]*`, []string{"=", "= x (", ",1"}, true},
}

// A softLanguage is a random language in which soft classes have taken the place of some terminals.
type softLanguage struct {
	*reference
	source   string
	patterns map[string]*regexp.Regexp // by terminal
}

func randomSoftLanguage(number int) *softLanguage {
	l, d := randomLanguage(number), newDice(-number)
	if l.levels != nil || l.catches {
		return nil
	}
	l.soft, l.pragmas, l.mode = nil, false, false
	for _, r := range l.rules {
		r.kind = plain
		for _, p := range r.productions {
			p.method = ""
			p.body.walk(func(e *expr) {
				if e.label = nil; e.op == terminal && (e.text == "int" || d.percent(20)) {
					e.text = pick(d, contestedClasses[1:]...).name
				}
			})
		}
	}
	s := &softLanguage{reference: newReference(l), patterns: map[string]*regexp.Regexp{}}
	var directives string
	var earlier []string
	for _, name := range s.terminals {
		if text, err := strconv.Unquote(name); err == nil {
			s.patterns[name] = regexp.MustCompile("^" + regexp.QuoteMeta(text))
		}
	}
	for _, c := range contestedClasses {
		if !slices.Contains(s.terminals, c.name) {
			continue
		}
		s.patterns[c.name] = regexp.MustCompile("^" + c.pattern)
		directives += fmt.Sprintf("//coco:token %s = /%s/ .\n", c.name, c.pattern)
		if c.soft {
			directives += "//coco:soft " + c.name + "\n"
		}
		for _, winner := range earlier {
			directives += fmt.Sprintf("//coco:prefer %s %s\n", winner, c.name)
		}
		earlier = append(earlier, c.name)
	}
	if s.start.size == huge || !strings.Contains(directives, "soft") {
		return nil
	}
	s.source = strings.Replace(l.source(), "//coco:grammar "+l.rules[0].name+"\n", "//coco:grammar Top"+l.name+"\n"+directives, 1) +
		fmt.Sprintf("\n//coco:rule Top%s = %s .\nfunc (%[1]s) top() string { return \"\" }\n", l.name, l.rules[0].name)
	return s
}

func classNamed(name string) int {
	return slices.IndexFunc(contestedClasses, func(c contested) bool { return c.name == name })
}

func isSoft(name string) bool {
	return classNamed(name) >= 0 && contestedClasses[classNamed(name)].soft
}

// longest returns the terminal, of some, that wins at the start of text.
func (s *softLanguage) longest(among []string, text string) (winner string, size int) {
	for _, name := range among {
		if s.patterns[name] == nil {
			continue
		}
		if n := len(s.patterns[name].FindString(text)); n > size || n == size && n > 0 && classNamed(name) < classNamed(winner) {
			winner, size = name, n
		}
	}
	return winner, size
}

// read scans text as the manual says, asking the Earley parser what can come.
// It returns the tokens as the driver logs them, less their kinds, and the offset of the first error or -1.
func (s *softLanguage) read(text string) (tokens []string, fault, softs int) {
	var terminals []string
	for at := 0; ; {
		c, rest := s.recognize(terminals), strings.TrimLeft(text[at:], " \n")
		if at = len(text) - len(rest); rest == "" && c.canEnd() {
			return tokens, -1, softs
		}
		among := c.expected()
		if _, size := s.longest(slices.DeleteFunc(c.expected(), func(name string) bool { return !isSoft(name) }), rest); size == 0 {
			among = slices.DeleteFunc(slices.Clone(s.terminals), isSoft)
		}
		winner, size := s.longest(among, rest)
		if !slices.Contains(c.expected(), winner) {
			return tokens, at, softs
		}
		if isSoft(winner) {
			softs++
		}
		terminals, tokens, at = append(terminals, winner), append(tokens, fmt.Sprintf("<%s@%d>", rest[:size], at)), at+size
	}
}

func (s *softLanguage) input(d dice) (text string) {
	terminals := s.sentence(d, d.IntN(20))
	if d.percent(30) {
		terminals = edit(d, terminals, s.terminals)
	}
	for _, name := range terminals {
		word, err := strconv.Unquote(name)
		if err != nil {
			word = pick(d, contestedClasses[max(classNamed(name), 0)].texts...)
		}
		text += word + pick(d, "", " ", "\n", "\n", "\n", "\n")
	}
	return text
}

// TestSoftClasses holds generated parsers to a scanner that asks an Earley parser before each token.
func TestSoftClasses(t *testing.T) {
	m, d, languages := newModule(t), newDice(2), map[string]*softLanguage{}
	var names []string
	for i := range cases(60, 600) {
		if s := randomSoftLanguage(200_000 + i); s != nil {
			languages[s.name], names = s, append(names, s.name)
			m.add(s.name, s.source)
		}
	}
	all, tally := m.load(), map[string]int{"searching grammars": 0, "accepted": 0, "rejected": 0, "soft tokens": 0}
	var requests []request
	for _, name := range names {
		if c := all[name]; c.Plan == nil || c.diags.HasErrors() {
			m.remove(name)
			continue
		} else if strings.Contains(c.Plan.Explain(nil), "a search") {
			tally["searching grammars"]++
		}
		for range 40 {
			text := languages[name].input(d)
			requests = append(requests, request{name, "scan", text, 0}, request{name, "string", text, 0}, request{name, "reader", text, 0})
		}
	}
	m.build()
	wrong, replies := complaints{}, m.run(requests)
	for i := 0; i < len(requests); i += 3 {
		r, scanned, parsed, streamed := requests[i], replies[i], replies[i+1], replies[i+2]
		want, fault, softs := languages[r.Grammar].read(r.Input)
		tally["soft tokens"] += softs
		tally[map[bool]string{true: "accepted", false: "rejected"}[fault < 0]]++
		for j, call := range scanned.Calls {
			scanned.Calls[j] = strings.TrimLeft(call, "0123456789")
		}
		// A fault within a token is reported there, and not at its start.
		inToken := func(offset int) bool { return offset >= fault && !strings.ContainsAny(r.Input[fault:offset], " \n") }
		switch {
		case scanned.Panic+parsed.Panic+streamed.Panic != "":
			wrong.add(r.Grammar, r.Input, scanned.Panic+parsed.Panic+streamed.Panic)
		case !slices.Equal(scanned.Calls[:min(len(want), len(scanned.Calls))], want):
			wrong.add(r.Grammar, r.Input, fmt.Sprintf("Scan gives %v\nwant %v", scanned.Calls, want))
		case (fault < 0) != (parsed.Errors == nil) || fault >= 0 && !inToken(parsed.Errors[0].Offset):
			wrong.add(r.Grammar, r.Input, fmt.Sprintf("errors are %v; want the first at %d", parsed.Errors, fault))
		case fmt.Sprint(parsed.Errors) != fmt.Sprint(streamed.Errors):
			wrong.add(r.Grammar, r.Input, fmt.Sprintf("errors are %v, but from a reader %v", parsed.Errors, streamed.Errors))
		}
	}
	wrong.report(t, m.sources)
	t.Log(len(m.sources), "grammars:", tally)
	for what, count := range tally {
		if count == 0 {
			t.Errorf("no %s", what)
		}
	}
}
