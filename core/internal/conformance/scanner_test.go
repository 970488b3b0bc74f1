package conformance

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const characterSets = `//coco:chars ab = "ab" .
//coco:chars notA = ANY - "a \t\r\n" .
//coco:chars inner = ANY - "c\r\n" .
//coco:chars greek = UNICODE("Greek") .
`

// A pattern is a token's definition in both notations.
type pattern struct{ cocol, regexp string }

func randomPattern(d dice, depth int) pattern {
	switch d.IntN(min(10, 2+8*depth)) {
	case 0:
		text := pick(d, "a", "b", "c", "ab", "0", "λ", "é", "😀")
		return pattern{strconv.Quote(text), text}
	case 1:
		sets := []pattern{{"ab", "[ab]"}, {"notA", `[^a \t\r\n]`}, {"greek", `\p{Greek}`}, {"digit", `\d`}, {"letter", `[\pL_]`}}
		if depth > 0 {
			sets = append(sets, pattern{"inner", `[^c\r\n]`})
		}
		return pick(d, sets...)
	case 2:
		x := randomPattern(d, depth-1)
		return pattern{"[" + x.cocol + "]", "(?:" + x.regexp + ")?"}
	case 3:
		x := randomPattern(d, 0)
		if d.percent(50) {
			x = x.then(randomPattern(d, depth-1))
		}
		return pattern{"{" + x.cocol + "}", "(?:" + x.regexp + ")*"}
	case 4:
		x, y := randomPattern(d, depth-1), randomPattern(d, depth-1)
		return pattern{"(" + x.cocol + "|" + y.cocol + ")", "(?:" + x.regexp + "|" + y.regexp + ")"}
	case 5, 6:
		x := "(?:" + randomPattern(d, 0).regexp + ")" + pick(d, "", "+", "{2}", "{1,3}", "{2,}") + randomPattern(d, depth-1).regexp
		x = pick(d, x, x, "(?i)"+x, "("+x+`|\x{3bb}[[:upper:]])`, `\w`+x)
		return pattern{"/" + x + "/", "(?:" + x + ")"}
	}
	return randomPattern(d, depth-1).then(randomPattern(d, depth-1))
}

func (p pattern) then(q pattern) pattern {
	return pattern{p.cocol + " " + q.cocol, p.regexp + q.regexp}
}

func randomText(d dice, length int) (text string) {
	for range length {
		text += pick(d, "a", "a", "b", "b", "c", "A", "0", "λ", "Λ", "é", "😀")
	}
	return text
}

// A lexicon is random tokens: some classes, the earlier preferred, and then some literals.
type lexicon struct {
	source   string
	tokens   []*regexp.Regexp // by kind, from 1
	literals []string
}

func randomLexicon(d dice, name string) *lexicon {
	l, directives, flags := new(lexicon), "//coco:grammar All\n//coco:syntax\n"+characterSets, ""
	if d.percent(20) {
		directives, flags = directives+"//coco:ignore CASE\n", "(?i)"
	}
	var names, patterns []string
	for i := range 1 + d.IntN(3) {
		p := randomPattern(d, 0).then(randomPattern(d, 4))
		directives += fmt.Sprintf("//coco:token t%d = %s [ \"#\" ] .\n", i, p.cocol)
		for _, earlier := range names {
			directives += fmt.Sprintf("//coco:prefer %s t%d\n", earlier, i)
		}
		names, patterns = append(names, fmt.Sprint("t", i)), append(patterns, p.regexp)
	}
	for range d.IntN(5) {
		text := randomText(d, 1+d.IntN(4))
		if !slices.ContainsFunc(l.literals, func(other string) bool { return strings.EqualFold(text, other) }) {
			l.literals, names, patterns = append(l.literals, text), append(names, strconv.Quote(text)), append(patterns, text)
		}
	}
	methods := fmt.Sprintf("\n//coco:rule All = { Item } .\nfunc (%s) All() string { return \"\" }\n", name)
	for i, p := range patterns {
		l.tokens = append(l.tokens, regexp.MustCompile(flags+"^(?:"+p+")"))
		l.tokens[i].Longest()
		methods += fmt.Sprintf("\n//coco:rule Item = t:%s .\nfunc (%s) M%d(t coco.Token) { note(\"%[3]d\", t) }\n", names[i], name, i+1)
	}
	l.source = grammarFile(name, directives, methods)
	return l
}

// scan returns the tokens of text as the driver logs them, up to the first text that is none.
func (l *lexicon) scan(text string) (tokens []string, end int) {
	for {
		rest := strings.TrimLeft(text[end:], " \n")
		end = len(text) - len(rest)
		kind, longest := 0, 0
		for i, re := range l.tokens {
			isLiteral := i >= len(l.tokens)-len(l.literals)
			if n := len(re.FindString(rest)); n > longest || n == longest && isLiteral {
				kind, longest = i+1, n
			}
		}
		if longest == 0 {
			return tokens, end
		}
		tokens, end = append(tokens, fmt.Sprintf("%d<%s@%d>", kind, rest[:longest], end)), end+longest
	}
}

// input returns a text that mostly scans, with runs long enough for the scanner's fast loops.
func (l *lexicon) input(d dice) (text string) {
	for range 1 + d.IntN(20) {
		longer := text + pick(d, " ", "\n", randomText(d, 1), randomText(d, 3), strings.Repeat(randomText(d, 1), d.IntN(20)), pick(d, append(l.literals, "ab")...))
		if _, end := l.scan(longer); end == len(longer) || d.percent(4) {
			text = longer
		}
	}
	return text
}

// TestScanner holds generated scanners to regexp's longest match.
func TestScanner(t *testing.T) {
	m, d, lexicons := newModule(t), newDice(1), map[string]*lexicon{}
	count := cases(25, 200)
	for i := range count {
		name := fmt.Sprint("L", i)
		lexicons[name] = randomLexicon(d, name)
		m.add(name, lexicons[name].source)
	}
	all := m.load()
	var requests []request
	for i := range count {
		name := fmt.Sprint("L", i)
		if all[name].diags.HasErrors() { // one class hides another
			m.remove(name)
			continue
		}
		for range 40 {
			text := lexicons[name].input(d)
			requests = append(requests, request{name, "scan", text, 0}, request{name, "string", text, 0}, request{name, "reader", text, 0}, request{name, "syntax", text, 0})
		}
	}
	m.build()
	wrong, tokens := complaints{}, 0
	for i, got := range m.run(requests) {
		r := requests[i]
		want, end := lexicons[r.Grammar].scan(r.Input)
		tokens += len(want)
		if end < len(r.Input) && r.How != "scan" {
			got.Calls = got.Calls[:min(len(want), len(got.Calls))] // Parse recovers
		}
		if !slices.Equal(got.Calls, want) || got.Panic != "" || (end < len(r.Input)) != (got.Errors != nil) || got.Errors != nil && got.Errors[0].Offset < end {
			wrong.add(r.Grammar, r.Input, fmt.Sprintf("%s gives %+v\nwant %v up to offset %d", r.How, got, want, end))
		}
	}
	wrong.report(t, m.sources)
	if t.Logf("%d lexicons, %d runs, %d tokens", len(m.sources), len(requests), tokens); len(m.sources) < count/2 || tokens < len(requests) {
		t.Error("too few cases")
	}
}
