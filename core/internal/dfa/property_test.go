package dfa

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// A sample is one pattern in both notations.
type sample struct{ cocol, regexp string }

const sampleSets = `CHARACTERS ab = "ab". notA = ANY - "a" - "\r\n". greek = UNICODE("Greek").`

var sampleText = rapid.StringOfN(rapid.SampledFrom([]rune("aabbcAλΛ😀")), 1, 6, -1)

func drawPattern(t *rapid.T, depth int) sample {
	form := rapid.IntRange(0, min(6, 1+5*depth)).Draw(t, "form")
	switch form {
	case 0:
		text := rapid.SampledFrom([]string{"a", "b", "c", "ab", "λ", "😀"}).Draw(t, "text")
		return sample{strconv.Quote(text), text}
	case 1:
		return rapid.SampledFrom([]sample{{"ab", "[ab]"}, {"notA", `[^a\r\n]`}, {"greek", `\p{Greek}`}}).Draw(t, "set")
	}
	x := drawPattern(t, depth-1)
	switch form {
	case 2:
		return sample{"[" + x.cocol + "]", "(?:" + x.regexp + ")?"}
	case 3:
		return sample{"{" + x.cocol + "}", "(?:" + x.regexp + ")*"}
	}
	y := drawPattern(t, depth-1)
	if form == 4 {
		return sample{"(" + x.cocol + "|" + y.cocol + ")", "(?:" + x.regexp + "|" + y.regexp + ")"}
	}
	return sample{x.cocol + " " + y.cocol, x.regexp + y.regexp}
}

// TestAgainstRegexp holds the scanner to the longest match of any token, where
// ties go to a literal and then, by prefer, to the earlier class.
func TestAgainstRegexp(t *testing.T) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, func(rt *rapid.T) {
		sections, flags, rule := sampleSets+"\nTOKENS", "", "\nPRODUCTIONS G = ANY"
		if rapid.Bool().Draw(rt, "ignorecase") {
			sections, flags = "IGNORECASE "+sections, "(?i)"
		}
		literals := rapid.SliceOfN(sampleText, 0, 3).Draw(rt, "literals")
		var patterns []string
		for _, text := range literals {
			patterns, rule = append(patterns, text), rule+" "+strconv.Quote(text)
		}
		var prefers string
		for i := range rapid.IntRange(1, 3).Draw(rt, "classes") {
			first, rest := drawPattern(rt, 0), drawPattern(rt, 4)
			sections += fmt.Sprintf(" t%d = %s %s.", i, first.cocol, rest.cocol)
			patterns = append(patterns, first.regexp+rest.regexp)
			for j := range i {
				prefers += fmt.Sprintf("\nPREFER t%d t%d", j, i)
			}
		}
		g := checked(t, sections+prefers+rule+".")
		s, diags := Build(g)
		for _, d := range diags {
			if !strings.Contains(d.Message, "never be scanned") {
				rt.Fatal(d)
			}
		}
		checkMinimal(rt, s)

		var expressions []*regexp.Regexp
		for _, p := range patterns {
			re := regexp.MustCompile(flags + "^(?:" + p + ")")
			re.Longest()
			expressions = append(expressions, re)
		}
		for _, input := range append(rapid.SliceOfN(sampleText, 30, 30).Draw(rt, "inputs"), literals...) {
			wantKind, wantSize := None, 0
			for i, re := range expressions {
				if size := len(re.FindString(input)); size > wantSize {
					if wantKind, wantSize = i-len(literals)+1, size; i < len(literals) {
						wantKind = g.Literal(literals[i]).Kind
					}
				}
			}
			if kind, size := longest(g, s, input); kind != wantKind || size != wantSize {
				rt.Fatalf("%q: got kind %d of %d bytes, want %d of %d\n%s", input, kind, size, wantKind, wantSize, s.Dump(g))
			}
		}
	})
}

// checkMinimal tells the states apart by Moore's plain algorithm.
func checkMinimal(t *rapid.T, s *Scanner) {
	blocks := make([]int, len(s.States))
	for count := 0; count < len(s.States); {
		numbers, old := map[string]int{}, slices.Clone(blocks)
		for i, st := range s.States {
			row := []int{st.Accept, old[i]}
			for _, to := range st.Next {
				if to != None {
					to = old[to]
				}
				row = append(row, to)
			}
			key := string(appendKey(nil, row))
			if _, ok := numbers[key]; !ok {
				numbers[key] = len(numbers)
			}
			blocks[i] = numbers[key]
		}
		if len(numbers) == count {
			t.Fatalf("%d states would do in place of %d", count, len(s.States))
		}
		count = len(numbers)
	}
}
