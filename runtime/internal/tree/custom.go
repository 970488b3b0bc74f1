package tree

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// A scanner of the user's own may leave out offsets or whole positions, change texts, and invent
// tokens. So each token is looked for in the text. One that is not found has no text in the tree.

// placing is what the search remembers.
type placing struct {
	line, lineStart int         // a line, from 0, and its offset
	last            input.Place // where the scanner says that the last token ends
}

// reach is how far a token without a position is looked for.
const reach = 4 << 10

// place returns where the text has a token from such a scanner.
func (b *Builder) place(t *scan.Token) (start, end int32) {
	from := int(b.end)
	unplaced := t.Start == b.custom.last || t.Start == input.Place{Line: 1, Column: 1}
	b.custom.last = t.End
	if t.Text == "" || t.Notes != nil && t.File != "" {
		return 0, 0
	}
	base := b.feed.Scanner.Window.Base // a scanner that replaces ours does not see a byte-order mark
	claimed := [...]int{t.Start.Offset, t.Start.Offset + base, b.offsetOf(t.Start, base)}
	for _, at := range claimed {
		if at >= from && at <= len(b.text) && strings.HasPrefix(b.text[at:], t.Text) {
			return int32(at), int32(at + len(t.Text))
		}
	}
	near := b.text[from:min(from+reach+len(t.Text), len(b.text))]
	if rest := strings.TrimLeftFunc(near, unicode.IsSpace); strings.HasPrefix(rest, t.Text) || unplaced && b.replaced() {
		if i := strings.Index(near, t.Text); i >= 0 {
			return int32(from + i), int32(from + i + len(t.Text))
		}
	}
	// A filter may have changed the text of a token.
	if at := t.Start.Offset; at >= from && at < len(b.text) && !b.replaced() {
		if kind, size := b.grammar.firstToken(b.text[at:min(at+reach, len(b.text))]); kind == t.Kind {
			return int32(at), int32(at + size)
		}
	}
	return 0, 0
}

// replaced reports whether the scanner does without ours, which has then read nothing.
func (b *Builder) replaced() bool { return b.feed.Scanner.Offset <= b.feed.Scanner.Window.Base }

// offsetOf returns that of a line and column, or none if the line is behind or beyond.
func (b *Builder) offsetOf(at input.Place, base int) int {
	c := &b.custom
	if at.Offset != 0 || at.Column > reach {
		return none
	}
	for c.lineStart = max(c.lineStart, base); c.line < at.Line-1; c.line++ {
		n := strings.IndexByte(b.text[c.lineStart:], '\n')
		if n < 0 {
			c.lineStart = len(b.text)
			return none
		}
		c.lineStart += n + 1
	}
	if c.line != at.Line-1 {
		return none
	}
	offset := c.lineStart
	for range at.Column - 1 {
		_, size := utf8.DecodeRuneInString(b.text[offset:])
		offset += size
	}
	return offset
}
