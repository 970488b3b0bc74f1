package grammar

import (
	"fmt"
	"strings"
)

// Suggest adds "did you mean" and a fix to d if one of the candidates is close
// to the word written at d.Pos. It returns d.
func (d *Diagnostic) Suggest(word string, candidates []string) *Diagnostic {
	if near, ok := Nearest(word, candidates); ok {
		d.Message += fmt.Sprintf("; did you mean %s?", near)
		d.Fix = &Fix{Pos: d.Pos, Old: word, New: near}
	}
	return d
}

// Nearest returns the first of the candidates closest to word, if it is near
// enough to be a slip of the fingers.
func Nearest(word string, candidates []string) (near string, ok bool) {
	typed := []rune(strings.ToLower(word))
	best := (len(typed)+1)/3 + 1
	for _, candidate := range candidates {
		if d := editDistance(typed, []rune(strings.ToLower(candidate))); d < best && candidate != word {
			near, best, ok = candidate, d, true
		}
	}
	return near, ok
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
