package tree

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/runtime/schema"
)

// formOf returns the form of a comment, unless its brackets have labels.
func (g *grammar) formOf(comment string) (form schema.Comment, ok bool) {
	i := slices.IndexFunc(g.Comments, func(form schema.Comment) bool { return form.Opener == none && strings.HasPrefix(comment, form.From) })
	if i < 0 || g.Comments[i].To == "\n" && strings.ContainsAny(comment, "\r\n") {
		return form, false
	}
	return g.Comments[i], true
}

// isOpenEnded reports whether what is typed right after a comment becomes part of it.
func (g *grammar) isOpenEnded(comment string) bool {
	form, ok := g.formOf(comment)
	return ok && !strings.HasSuffix(comment[len(form.From):], form.To)
}

// Prose returns the text of a comment without its brackets, where those are always the same.
func (n Node) Prose() string {
	text := n.Text()
	if form, ok := n.tree.grammar.formOf(text); ok {
		// Many write a comment that documents with one more slash, star or hash.
		text = strings.TrimSuffix(text[len(form.From):], form.To)
		text = strings.TrimPrefix(text, form.From[len(form.From)-1:])
	}
	return strings.TrimSpace(text)
}
