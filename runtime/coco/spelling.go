package coco

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

// misspelt returns the expected keyword that t is a slip for, or none.
func (e *Engine) misspelt(t *token, expected []int) int {
	if e.terminals[t.kind].literal != "" {
		return none
	}
	return e.nearestKeyword(t.text, slices.Values(expected))
}

// misspeltBefore looks for a slip in the word before the ith token of the
// queue. That was taken for a name, so the error shows only after it.
func (e *Engine) misspeltBefore(at point, i int) (word string, meant int) {
	const levels = 3 // of rules that the word may have started
	if word = trailingWord(e.last.text); i > 0 {
		word = e.upcoming(i - 1).text
	}
	for level := 0; level < levels && at.depth > 0 && word != ""; level++ {
		if i == 0 || level > 0 {
			at = point{state: e.frames[at.depth].From, depth: at.depth - 1}
		}
		var keywords kindSet
		for _, s := range e.passable(at) {
			for kind := range s.listed.all() {
				keywords.add(kind)
			}
		}
		if meant = e.nearestKeyword(word, keywords.all()); meant != none && !strings.EqualFold(word, e.terminals[meant].literal) &&
			e.progress(e.consumeAll([]point{at}, meant), i, i+fewestTokens) == i+fewestTokens {
			return word, meant
		}
	}
	return "", none
}

// longestWord bounds the bytes of a word that may be a slip for a keyword.
const longestWord = 64

// trailingWord returns the letters and digits that text ends in.
func trailingWord(text string) string {
	text = text[max(len(text)-longestWord, 0):]
	return text[len(strings.TrimRightFunc(text, isWordRune)):]
}

func (e *Engine) nearestKeyword(text string, kinds iter.Seq[int]) int {
	if first, _ := utf8.DecodeRuneInString(text); !isWordRune(first) || len(text) > longestWord {
		return none
	}
	typed := []rune(strings.ToLower(text))
	meant, best := none, (len(typed)+1)/3+1
	for kind := range kinds {
		word := e.terminals[kind].literal
		if first, _ := utf8.DecodeRuneInString(word); isWordRune(first) && len(word) > 1 {
			if d := slips(typed, []rune(strings.ToLower(word)), best); d < best {
				meant, best = kind, d
			}
		}
	}
	return meant
}

// slips counts the letters added, lost, changed or swapped between a and b, up to limit.
func slips(a, b []rune, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 || limit == 0 {
		return min(len(a)+len(b), limit)
	}
	limit = min(limit, 4)
	rest := min(slips(a[1:], b, limit-1), slips(a, b[1:], limit-1), slips(a[1:], b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, slips(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}
