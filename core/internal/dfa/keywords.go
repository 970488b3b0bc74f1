package dfa

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

// findKeywords fills in Keywords and returns, by kind, the literals in it.
func (b *builder) findKeywords() []bool {
	// A class with no loop may consist of keywords alone, which only the
	// automaton would show.
	canHost := make([]bool, len(b.g.Terminals))
	for _, t := range b.g.Terminals {
		canHost[t.Kind] = t.IsClass() && t.Role != check.Pragma && t.Pattern.Has(grammar.Loop) && !t.Pattern.Has(grammar.Context)
	}
	keywords := make([]bool, len(b.g.Terminals))
	for _, t := range b.g.Terminals {
		if t.Literal == "" || t.Pattern == nil || len(t.Pattern.Items) < 2 || t.Role != check.Ordinary || strings.ContainsAny(t.Literal, "\r\n") {
			continue
		}
		class := b.classFor(t)
		differs := func(lex *lexicon) bool {
			return lex.has[t.Kind] != lex.has[class.Kind] || lex.has[t.Kind] && b.classIn(lex, t) != class
		}
		if class != nil && canHost[class.Kind] && !slices.ContainsFunc(b.lexicons, differs) {
			keywords[t.Kind] = true
			b.scanner.Keywords[class.Kind] = append(b.scanner.Keywords[class.Kind], t.Kind)
		}
	}
	return keywords
}

// classFor returns the class that would be scanned if there were no literal t,
// in the first mode that has one; or nil.
func (b *builder) classFor(t *check.Terminal) *check.Terminal {
	for _, lex := range b.lexicons {
		if class := b.classIn(lex, t); class != nil && lex.has[t.Kind] {
			return class
		}
	}
	return nil
}

// classIn returns the class of lex that wins every spelling of the literal t
// and takes it whole, or nil.
func (b *builder) classIn(lex *lexicon, t *check.Terminal) *check.Terminal {
	states := lex.classes.states
	current, next := []int{0}, []int(nil)
	for _, char := range t.Pattern.Items {
		for _, class := range b.alphabet.classesIn(char) {
			for _, from := range current {
				to := states[from].next[class]
				if to == None {
					return nil
				}
				if !slices.Contains(next, to) {
					next = append(next, to)
				}
			}
		}
		current, next = next, current[:0]
	}
	winner := states[current[0]].winner
	for _, i := range current {
		if winner == nil || winner.tail != nil || states[i].winner != winner || states[i].rival != nil {
			return nil
		}
	}
	return winner.Terminal
}

// softClassFor returns the soft class that would be the first to take the literal t, or nil.
func (b *builder) softClassFor(t *check.Terminal) *check.Terminal {
	for _, m := range b.scanner.Modes {
		if st := b.scanner.walk(m.Soft, t.Literal); st != None {
			for _, end := range b.scanner.States[st].Endings {
				if class := b.g.Terminals[end.Kind]; class.IsSoftClass() && end.Context == nil {
					return class
				}
			}
		}
	}
	return nil
}

// findSoft fills in SoftClass and Splits.
func (b *builder) findSoft() {
	listed := map[*check.Terminal]grammar.Pos{}
	for _, e := range slices.Backward(b.g.Source.Soft) {
		listed[b.g.TerminalOf[e]] = e.Pos
	}
	for _, t := range b.g.Terminals {
		if !t.Soft || t.Pattern == nil || t.IsClass() {
			continue
		}
		class := cmp.Or(b.classFor(t), b.softClassFor(t))
		isKeyword := class != nil && class.Role != check.Pragma
		if isKeyword {
			b.scanner.SoftClass[t.Kind] = class.Kind
		}
		// For soft ALL only keywords count. A soft class may match any text, which says nothing of an operator.
		pos, ok := listed[t]
		if !ok || isKeyword && (!class.Soft || strings.ContainsFunc(t.Literal, unicode.IsLetter)) {
			continue
		}
		if splits := b.splits(t.Literal); splits != nil {
			b.scanner.Splits[t.Kind] = splits
		} else if isKeyword {
			continue
		} else if strings.ContainsFunc(t.Literal, unicode.IsLetter) {
			b.diags.Errorf(pos, "%s cannot be soft: no token class of the grammar matches it", t.Name)
		} else {
			b.diags.Errorf(pos, "%s cannot be soft: no token class matches it, and it does not split into two literals", t.Name)
		}
	}
}

func (b *builder) splits(text string) [][2]int {
	var list [][2]int
	for cut := range text {
		first, rest := b.g.Literal(text[:cut]), b.g.Literal(text[cut:])
		if first != nil && rest != nil && first.Role == check.Ordinary && rest.Role == check.Ordinary {
			list = append(list, [2]int{first.Kind, rest.Kind})
		}
	}
	slices.Reverse(list)
	return list
}
