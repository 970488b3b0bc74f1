package port

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

// hints returns one for each %error, by its position. In the example, a rule becomes the fewest tokens that it can be.
func (p *porter) hints() map[grammar.Pos]*grammar.Hint {
	hints, shortest := map[grammar.Pos]*grammar.Hint{}, map[*yacc.Symbol][]string{}
	spell := func(symbols []*yacc.Symbol) (words []string, ok bool) {
		for _, s := range symbols {
			inner, known := shortest[s]
			if s.IsToken && !s.IsError() {
				inner, known = []string{wordFor(s)}, true
			}
			if words = append(words, inner...); !known {
				return nil, false
			}
		}
		return words, true
	}
	for changed := p.Examples != nil; changed; {
		changed = false
		for _, prod := range p.Productions {
			var symbols []*yacc.Symbol
			for _, item := range prod.Items {
				symbols = append(symbols, item.Symbol)
			}
			best, known := shortest[prod.Rule]
			if words, ok := spell(symbols); ok && (!known || len(words) < len(best)) {
				shortest[prod.Rule], changed = words, true
			}
		}
	}
	for _, e := range p.Examples {
		if words, ok := spell(e.Symbols); ok && strings.TrimSpace(e.Message) != "" {
			hints[e.Pos] = &grammar.Hint{Pos: e.Pos, Example: strings.Join(words, " "), Text: strings.Join(strings.Fields(e.Message), " ")}
		} else {
			p.note(e.Pos, "this %error is left out, since it makes no hint")
		}
	}
	return hints
}

// wordFor spells a token as it stands in an example.
func wordFor(s *yacc.Symbol) string {
	switch {
	case s.Char == 0:
		return s.Name
	case unicode.IsSpace(s.Char):
		return strconv.QuoteToASCII(string(s.Char))
	}
	return string(s.Char)
}
