package sample

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// familiar holds the texts that a token gets if it matches them. The numbers fit every Go type.
var familiar = []string{
	"a", "b", "x", "y", "name", "item", "Total", "0", "1", "2", "7", "42", "100", "0.5", "3.14", "1e3",
	`""`, `"text"`, `"two words"`, `'c'`, `'text'`, "\n", " ",
}

// alphabet holds the characters to prefer in other texts.
const alphabet = "abcdefghijklmnopqrstuvwxyzABCDEF0123456789"

// A speller finds texts for tokens.
type speller struct {
	*plan.Parser
	rand      *rand.Rand
	sources   [][]int       // by state: the states that lead to it
	distances map[int][]int // by kind, then by state: the characters it takes to get to acceptance
	pools     []string      // by class: its most readable characters
	ascii     [utf8.RuneSelf]int
}

func newSpeller(p *plan.Parser, random *rand.Rand) *speller {
	s := &speller{Parser: p, rand: random, sources: make([][]int, len(p.Scanner.States)), distances: map[int][]int{}}
	for from, state := range p.Scanner.States {
		for _, to := range state.Next {
			if to != dfa.None {
				s.sources[to] = append(s.sources[to], from)
			}
		}
	}
	for _, class := range p.Scanner.Classes {
		s.pools = append(s.pools, readable(class))
	}
	for r := range s.ascii {
		s.ascii[r] = s.findClass(rune(r))
	}
	return s
}

// readable returns some characters of set, the plainest that it has.
func readable(set runeset.Set) string {
	var graphic, other []rune
	for _, span := range set {
		for r := span.Lo; r <= min(span.Hi, span.Lo+utf8.RuneSelf) && len(graphic) < len(alphabet); r++ {
			if unicode.IsPrint(r) && (len(graphic) == 0 || r < utf8.RuneSelf == (graphic[0] < utf8.RuneSelf)) {
				graphic = append(graphic, r)
			} else if other == nil && utf8.ValidRune(r) {
				other = []rune{r}
			}
		}
	}
	if plain := slices.DeleteFunc([]rune(alphabet), func(r rune) bool { return !set.Contains(r) }); len(plain) > 0 {
		return string(plain)
	}
	if graphic != nil {
		return string(graphic)
	}
	return string(other)
}

func (s *speller) findClass(r rune) int {
	return slices.IndexFunc(s.Scanner.Classes, func(class runeset.Set) bool { return class.Contains(r) })
}

// run returns the state that text leads to, or dfa.None.
func (s *speller) run(state int, text string) int {
	for _, r := range text {
		switch {
		case state == dfa.None:
		case r < utf8.RuneSelf:
			state = s.Scanner.States[state].Next[s.ascii[r]]
		default:
			state = s.Scanner.States[state].Next[s.findClass(r)]
		}
	}
	return state
}

func (s *speller) distancesTo(kind int) []int {
	if s.distances[kind] != nil {
		return s.distances[kind]
	}
	distance := slices.Repeat([]int{never}, len(s.Scanner.States))
	var queue []int
	for i, state := range s.Scanner.States {
		if state.Accept == kind {
			distance[i], queue = 0, append(queue, i)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, from := range s.sources[queue[0]] {
			if distance[from] == never {
				distance[from], queue = distance[queue[0]]+1, append(queue, from)
			}
		}
	}
	s.distances[kind] = distance
	return distance
}

// fromLayout reports whether the scanner makes t of line ends and margins.
func (s *speller) fromLayout(t *check.Terminal) bool {
	return s.Grammar.Source.Indent && (t.Role == check.Newline || t.Role == check.Indent || t.Role == check.Dedent)
}

func (s *speller) isTerminator(kind int) bool {
	return s.Grammar.Terminator != nil && s.Grammar.Terminator.Kind == kind
}

func (s *speller) canSpell(kind int) bool {
	t := s.Grammar.Terminals[kind]
	if t.Role == check.EOF || s.fromLayout(t) || s.isTerminator(kind) {
		return true
	}
	return t.Pattern != nil && (t.Literal != "" || slices.Contains(s.distancesTo(kind), 0))
}

// spell returns a text for t in a mode, and what has to follow it as its CONTEXT.
func (s *speller) spell(t *check.Terminal, mode int) (text, context string, ok bool) {
	if t.Literal != "" {
		return t.Literal, "", true
	}
	const tries = 20
	start := s.Scanner.Modes[mode].Start
	known := slices.DeleteFunc(slices.Clone(familiar), func(text string) bool {
		end := s.run(start, text)
		return end == dfa.None || s.Scanner.States[end].Accept != t.Kind || s.Scanner.States[end].Context != nil
	})
	for range tries {
		var candidate, rest string
		if len(known) > 0 && (s.rand.IntN(8) > 0 || t.Role != check.Ordinary || known[0] == "\n") {
			candidate = known[s.rand.IntN(len(known))]
		} else {
			candidate, rest = s.invent(start, t.Kind)
		}
		if candidate != "" && !s.collides(candidate, t, mode) {
			if text, context, ok = candidate, rest, true; rest == "" {
				break
			}
		}
	}
	return text, context, ok
}

// collides reports whether text would be taken for a keyword or a comment.
func (s *speller) collides(text string, t *check.Terminal, mode int) bool {
	if word := s.Grammar.Literal(text); word != nil && slices.Contains(s.Scanner.Keywords[t.Kind], word.Kind) {
		return true
	}
	return !s.Grammar.Modes[mode].Exclusive && slices.ContainsFunc(s.Grammar.Comments, func(c check.Comment) bool { return strings.HasPrefix(text, c.From) })
}

// invent wanders through the automaton for a few characters, and then heads for acceptance.
func (s *speller) invent(start, kind int) (text, context string) {
	state, distance := start, s.distancesTo(kind)
	if distance[state] == never {
		return "", ""
	}
	for free := s.rand.IntN(4); free > 0 || distance[state] > 0; free-- {
		chosen, total := dfa.None, 0
		for class, next := range s.Scanner.States[state].Next {
			if next != dfa.None && s.pools[class] != "" && (distance[next] < distance[state] || free > 0 && distance[next] < never) {
				weight := appeal(s.pools[class])
				if total += weight; s.rand.IntN(total) < weight {
					chosen = class
				}
			}
		}
		if chosen == dfa.None {
			break
		}
		pool := []rune(s.pools[chosen])
		text, state = text+string(pool[s.rand.IntN(len(pool))]), s.Scanner.States[state].Next[chosen]
	}
	if distance[state] > 0 {
		return "", ""
	}
	if c := s.Scanner.States[state].Context; c != nil {
		for cut := len(text); cut > 0; cut-- {
			if utf8.ValidString(text[:cut]) && s.accepts(c.Head, text[:cut]) && s.accepts(c.Tail, text[cut:]) {
				return text[:cut], text[cut:]
			}
		}
	}
	return text, ""
}

func (s *speller) accepts(start int, text string) bool {
	end := s.run(start, text)
	return end != dfa.None && s.Scanner.States[end].Accept != dfa.None
}

// appeal weighs a pool of characters by how well they read.
func appeal(pool string) int {
	switch first, _ := utf8.DecodeRuneInString(pool); {
	case strings.ContainsRune(alphabet, first):
		return 2000 * len(pool)
	case first < utf8.RuneSelf && unicode.IsPrint(first):
		return 1000
	case unicode.IsPrint(first) || first == '\n':
		return 20
	}
	return 1
}
