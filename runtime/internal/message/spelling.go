package message

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// Misspelt returns the expected keyword that t is a slip for, or none.
func (w *Writer) Misspelt(t *scan.Token) int {
	if w.Terminals[t.Kind].Literal != "" {
		return none
	}
	return w.nearestKeyword(t.Text, slices.Values(t.Expected.Kinds))
}

// misspeltBefore looks for a slip in the word before the ith token of the
// queue. That was taken for a name, so the error shows only after it.
func (w *Writer) misspeltBefore(at stack.Point, i int) (word string, meant int) {
	const levels, enough = 3, 3 // of rules that the word may have started, and of tokens that must fit after it
	defer w.Trial.Rewind(w.Trial.Mark())
	word = trailingWord(w.Feed.Last().Text)
	if i > 0 {
		word = w.Feed.Peek(i - 1).Text
	}
	for level := 0; level < levels && at.Depth > 0 && word != ""; level++ {
		if i == 0 || level > 0 {
			at = w.Stack.Caller(at.Depth)
		}
		var keywords tables.Set
		for s := range w.Stack.Passable(at) {
			keywords = keywords.Union(s.Listed)
		}
		meant = w.nearestKeyword(word, keywords.All())
		if meant != none && !strings.EqualFold(word, w.Terminals[meant].Literal) &&
			w.Trial.Progress(w.Trial.Take(w.Trial.At(at), meant), w.Feed.Path(i), i, i+enough) == i+enough {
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
	return text[len(strings.TrimRightFunc(text, convert.IsWordRune)):]
}

func (w *Writer) nearestKeyword(text string, kinds iter.Seq[int]) int {
	if first, _ := utf8.DecodeRuneInString(text); !convert.IsWordRune(first) || len(text) > longestWord {
		return none
	}
	typed := []rune(strings.ToLower(text))
	meant, best := none, (len(typed)+1)/3+1
	for kind := range kinds {
		word := w.Terminals[kind].Literal
		if first, _ := utf8.DecodeRuneInString(word); convert.IsWordRune(first) && len(word) > 1 {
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
