// Package cocol reads and writes Cocol, the notation of //coco: directives,
// coco struct tags and .atg files.
//
// The readers report every fault they find and return as much of the model as
// they could read: a grammar is never nil, and no expression has a nil item.
// They check syntax only; names are left unresolved.
//
// The package serves cocotag's own tools and is not part of the compatibility
// promise.
package cocol

import (
	"bytes"
	"encoding/binary"
	"sort"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
)

// A Source is text that may have been pieced together from several places.
type Source struct {
	Text    string
	Anchors []Anchor // sorted by Offset, the first at 0
}

// An Anchor says that the byte at Offset stands at Pos. The following bytes
// count on from it; a newline moves to column 1 of the next line.
type Anchor struct {
	Offset int
	Pos    grammar.Pos
}

// indexed returns s with an anchor at the start of every line, which is what
// pos needs.
func (s Source) indexed() Source {
	anchors := []Anchor{{Pos: grammar.Pos{Line: 1, Column: 1}}}
	given := s.Anchors
	for off := 0; off <= len(s.Text); off++ {
		if off > 0 && s.Text[off-1] == '\n' {
			above := anchors[len(anchors)-1].Pos
			anchors = append(anchors, Anchor{off, grammar.Pos{File: above.File, Line: above.Line + 1, Column: 1}})
		}
		for ; len(given) > 0 && given[0].Offset <= off; given = given[1:] {
			anchors = append(anchors, Anchor{off, given[0].Pos})
		}
	}
	return Source{s.Text, anchors}
}

// pos returns the place of an offset. Of two anchors at one offset, the later counts.
func (s Source) pos(off int) grammar.Pos {
	a := s.Anchors[sort.Search(len(s.Anchors), func(i int) bool { return s.Anchors[i].Offset > off })-1]
	a.Pos.Column += off - a.Offset
	return a.Pos
}

// code returns the text from start to end, less the white space around it.
func (s Source) code(start, end int) *grammar.Code {
	text := strings.TrimLeftFunc(s.Text[start:end], unicode.IsSpace)
	start = end - len(text)
	c := &grammar.Code{Text: strings.TrimRightFunc(text, unicode.IsSpace)}
	for line := range strings.SplitSeq(c.Text, "\n") {
		c.Lines = append(c.Lines, s.pos(start))
		start += len(line) + 1
	}
	return c
}

// decode turns a file into UTF-8 with LF line ends. A byte that is not UTF-8
// is read as Latin-1 and keeps its width of one column.
func decode(name string, data []byte) Source {
	data = bytes.TrimPrefix(fromUTF16(data), []byte("\ufeff"))
	pos := grammar.Pos{File: name, Line: 1, Column: 1}
	anchors := []Anchor{{0, pos}}
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		pos.Column += size
		switch {
		case r == '\r' && len(data) > 1 && data[1] == '\n':
		case r == '\r' || r == '\n':
			text.WriteByte('\n')
			pos.Line, pos.Column = pos.Line+1, 1
		case r == utf8.RuneError && size == 1:
			text.WriteRune(rune(data[0]))
			anchors = append(anchors, Anchor{text.Len(), pos})
		default:
			text.WriteRune(r)
		}
		data = data[size:]
	}
	return Source{text.String(), anchors}
}

// fromUTF16 converts data to UTF-8 if it starts with UTF-16's byte-order mark,
// or with the zero byte that an ASCII character has in it.
func fromUTF16(data []byte) []byte {
	var order binary.ByteOrder
	switch {
	case len(data) < 2:
		return data
	case data[0] == 0xff && data[1] == 0xfe, data[1] == 0:
		order = binary.LittleEndian
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0:
		order = binary.BigEndian
	default:
		return data
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return []byte(string(utf16.Decode(units)))
}
