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
		s.ascii[r] = p.Scanner.ClassOf(rune(r))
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

// run returns the state that text leads to, or dfa.None.
func (s *speller) run(state int, text string) int {
	for _, r := range text {
		switch {
		case state == dfa.None:
		case r < utf8.RuneSelf:
			state = s.Scanner.States[state].Next[s.ascii[r]]
		default:
			state = s.Scanner.States[state].Next[s.Scanner.ClassOf(r)]
		}
	}
	return state
}

// ending reports whether a token of some kind can end in a state, and how.
func (s *speller) ending(state, kind int) (dfa.Ending, bool) {
	if state != dfa.None {
		for _, e := range s.Scanner.States[state].Ends() {
			if e.Kind == kind {
				return e, true
			}
		}
	}
	return dfa.Ending{}, false
}

// startOf returns the state from which t is scanned in a mode, or dfa.None.
func (s *speller) startOf(t *check.Terminal, mode int) int {
	if t.IsSoftClass() {
		return s.Scanner.Modes[mode].Soft
	}
	return s.Scanner.Modes[mode].Start
}

func (s *speller) distancesTo(kind int) []int {
	if s.distances[kind] != nil {
		return s.distances[kind]
	}
	distance := slices.Repeat([]int{never}, len(s.Scanner.States))
	var queue []int
	for i := range s.Scanner.States {
		if _, ends := s.ending(i, kind); ends {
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
	if t.Role == check.EOF || s.fromLayout(t) || s.isTerminator(kind) || t.Decl != nil && t.Decl.Lexed {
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
	start := s.startOf(t, mode)
	if start == dfa.None {
		return "", "", false
	}
	delimiters := slices.DeleteFunc(slices.Clone(s.Scanner.Delimiters), func(d dfa.Delimiter) bool { return d.Kind != t.Kind })
	known := slices.DeleteFunc(slices.Clone(familiar), func(text string) bool {
		e, ends := s.ending(s.run(start, text), t.Kind)
		return !ends || e.Context != nil
	})
	for range tries {
		var candidate, rest string
		switch {
		case len(delimiters) > 0 && s.rand.IntN(2) == 0:
			candidate = s.delimit(delimiters[s.rand.IntN(len(delimiters))])
		case len(known) > 0 && (s.rand.IntN(8) > 0 || t.Role != check.Ordinary || known[0] == "\n"):
			candidate = known[s.rand.IntN(len(known))]
		default:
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

// delimit returns a text whose closer repeats parts of its opener.
func (s *speller) delimit(d dfa.Delimiter) string {
	parts := make([]string, len(d.Parts))
	for i, start := range d.Parts {
		parts[i], _ = s.invent(start, d.Kind)
	}
	text := strings.Join(parts, "") + []string{"", "text", "two words"}[s.rand.IntN(3)]
	for _, piece := range d.Closer {
		if text += piece.Text; piece.Text == "" {
			text += parts[piece.Part]
		}
	}
	if d.Tail != dfa.None {
		tail, _ := s.invent(d.Tail, d.Kind)
		text += tail
	}
	return text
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
	if e, _ := s.ending(state, kind); e.Context != nil {
		c := e.Context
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
