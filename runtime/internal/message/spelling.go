package message

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// Misspelt returns the expected keyword that t is a slip for, or none.
func (w *Writer) Misspelt(t *scan.Token) int {
	if w.Terminals[t.Kind].Literal != "" {
		return none
	}
	return w.nearestKeyword(t.Text, slices.Values(t.Expected.Kinds))
}

// misspeltBefore looks for a slip in the last few words before the ith token of the
// queue. That was taken for a name, so the error shows only after it.
func (w *Writer) misspeltBefore(i int) (word string, meant int) {
	const mostBack, enough = 6, 3 // tokens before the error, and from it on that must fit
	end := w.Feed.Consumed()
	if i > 0 {
		end = w.Feed.Peek(i - 1).End.Offset
	}
	start := w.lineStart(end)
	if start == none {
		return "", none
	}
	line := w.Feed.Scanner.Reread(start, end, func(int) bool { return true })
	if len(line) == 0 || line[len(line)-1].End.Offset != end {
		return "", none
	}
	for at := len(line) - 1; at >= max(len(line)-mostBack, 0); at-- {
		word = line[at].Text
		if w.Terminals[line[at].Kind].Literal != "" {
			continue
		}
		for keyword := range w.Terminals {
			if w.nearestKeyword(word, slices.Values([]int{keyword})) != none && w.fitsWith(line, at, keyword) &&
				w.stretch.Progress(w.stretch.Readings, w.Feed.Path(i), i, i+enough) == i+enough {
				return word, keyword
			}
		}
	}
	return "", none
}

// fitsWith reports whether some tokens can stand together once one of them is a keyword. The stretch then stands after them.
func (w *Writer) fitsWith(line []scan.Token, at, keyword int) bool {
	if w.stretch == nil {
		w.stretch = predict.NewStretch(w.Stack)
	}
	w.stretch.Restart()
	for i, t := range line {
		kinds := []int{t.Kind}
		if i == at {
			kinds[0] = keyword
		} else if t.Kind == w.InvalidKind {
			kinds = slices.Collect(w.Contextual.All())
		}
		if !w.stretch.Pass(kinds...) {
			return false
		}
	}
	return true
}

// longestWord bounds the bytes of a word that may be a slip for a keyword.
const longestWord = 64

func (w *Writer) nearestKeyword(text string, kinds iter.Seq[int]) int {
	if first, _ := utf8.DecodeRuneInString(text); !convert.IsWordRune(first) || len(text) > longestWord {
		return none
	}
	typed := []rune(strings.ToLower(text))
	const short, long = 2, 6 // the letters from which a word may have one slip, and two
	meant, best := none, 1
	if len(typed) >= long {
		best = 3
	} else if len(typed) >= short {
		best = 2
	}
	for kind := range kinds {
		word := w.Terminals[kind].Literal
		if first, _ := utf8.DecodeRuneInString(word); convert.IsWordRune(first) && len(word) > 1 && word != text {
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
	if len(a)-len(b) >= limit || len(b)-len(a) >= limit {
		return limit
	}
	rest := min(slips(a[1:], b, limit-1), slips(a, b[1:], limit-1), slips(a[1:], b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, slips(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}
