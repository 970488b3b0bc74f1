package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/runtime/internal/tree"
)

// What a hover shows at most.
const (
	mostDefinitions = 5
	longestLine     = 200  // bytes
	longestComment  = 4096 // bytes
)

// Hover shows, for each definition of a name, its line, its comments and its place.
func (s *server) Hover(ctx context.Context, at editor.Cursor) (span editor.Span, passages []editor.Passage, err error) {
	sub, err := s.subjectAt(ctx, at, itsMeaning)
	if sub.name == nil {
		return span, nil, err
	}
	for _, symbol := range sub.symbols[:min(len(sub.symbols), mostDefinitions)] {
		n := sub.definition(symbol)
		d, err := s.document(ctx, symbol.version, withTree)
		if err != nil {
			return span, nil, err
		}
		line := d.lineAround(n.Start)
		if n.End-line.Start > longestLine {
			line.Start = n.withQuotes().Start
		}
		passages = append(passages,
			editor.Passage{Text: shortened(strings.Trim(d.Text[line.Start:line.End], " \t\uFEFF"), longestLine), Code: true},
			editor.Passage{Text: shortened(d.commentOn(n), longestComment)},
			editor.Passage{Text: fmt.Sprintf("%s, defined at %s", n.kinds[0], d.place(n.Start))})
	}
	return sub.name.withQuotes(), passages, nil
}

func shortened(text string, most int) string {
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "…"
}

// commentOn returns the comments right above the line on which a definition starts, unless they belong to one that holds it.
func (d *document) commentOn(n *name) string {
	if d.tree == nil {
		return ""
	}
	line := d.lineAround(n.rule.Start)
	for _, other := range d.names[d.namesBefore(line.Start):d.namesBefore(n.Start)] {
		if other.defines && other.rule != n.rule && other.rule.End >= n.End {
			return ""
		}
	}
	var comments []string
	for size := 0; line.Start > 0 && size < longestComment; {
		above := d.lineAround(len(strings.TrimSuffix(strings.TrimSuffix(d.Text[:line.Start], "\n"), "\r")))
		text := strings.TrimRight(d.Text[above.Start:above.End], " \t")
		comment := d.tree.At(above.Start + len(text) - 1)
		if text == "" || comment.Kind() != tree.Comment || !d.startsLine(spanOf(comment).Start) {
			break
		}
		comments, size = append(comments, comment.Prose()), size+len(comment.Text())
		line = d.lineAround(spanOf(comment).Start)
	}
	slices.Reverse(comments)
	return strings.Join(comments, "\n")
}

// startsLine reports whether only blanks stand before an offset on its line.
func (d *document) startsLine(offset int) bool {
	before := strings.TrimRight(d.Text[:offset], " \t\uFEFF")
	return before == "" || before[len(before)-1] == '\n' || before[len(before)-1] == '\r'
}
