package ambiguity

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/core/internal/interp"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/core/internal/predict"
)

// evidence returns the lines that show a sentence and its readings.
func evidence(p *plan.Program, w predict.Witness, first, second interp.Reading) []string {
	words := []string{"(the empty input)"}
	for i, kind := range w.Tokens {
		words = append(words[:i], p.Word(kind))
	}
	texts := [2]string{bracketed(first.Tree, second.Tree), bracketed(second.Tree, first.Tree)}
	switch {
	case texts[0] != texts[1]:
	case first.To == second.To:
		texts = [2]string{texts[0] + ", by the first alternative", texts[1] + ", by the second"}
	default:
		texts = [2]string{marked(first, words), marked(second, words)}
	}
	return []string{"this input has two readings: " + strings.Join(words, " "), "  " + texts[0], "  " + texts[1]}
}

// bracketed writes each rule of a tree as Name[…], but nothing within those that the other tree has too.
func bracketed(t, other *interp.Tree) string {
	if t.Rule == "" {
		return word(t.Text)
	}
	children := t.Children
	if contains(other, t) {
		children = leaves(t)
	}
	var words []string
	for _, child := range children {
		words = append(words, bracketed(child, other))
	}
	return t.Rule + "[" + strings.Join(words, " ") + "]"
}

// word quotes a token that could be taken for a bracket of the reading.
func word(text string) string {
	if strings.ContainsAny(text, "[]") {
		return strconv.Quote(text)
	}
	return text
}

func contains(t, part *interp.Tree) bool {
	return equal(t, part) || slices.ContainsFunc(t.Children, func(child *interp.Tree) bool { return contains(child, part) })
}

func equal(a, b *interp.Tree) bool {
	return a.Rule == b.Rule && a.Span == b.Span && slices.EqualFunc(a.Children, b.Children, equal)
}

func leaves(t *interp.Tree) (list []*interp.Tree) {
	if t.Rule == "" {
		return []*interp.Tree{t}
	}
	for _, child := range t.Children {
		list = append(list, leaves(child)...)
	}
	return list
}

// marked is for readings that have the same rules. It brackets what the alternative in question takes.
func marked(r interp.Reading, words []string) string {
	var quoted []string
	for _, text := range words {
		quoted = append(quoted, word(text))
	}
	from, to := min(r.From, len(words)), min(r.To, len(words))
	taken := "[" + strings.Join(quoted[from:to], " ") + "]"
	return r.Rule + "[" + strings.Join(slices.Concat(quoted[:from], []string{taken}, quoted[to:]), " ") + "]"
}
