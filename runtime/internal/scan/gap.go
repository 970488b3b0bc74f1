package scan

import (
	"math"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A Gaps cuts up the text between the tokens that a parser has consumed: comments, pragmas,
// and whatever it dropped or never read. It scans as the default mode does, without soft classes.
type Gaps struct {
	scanner   Scanner
	registers registers.Registers
	limits    limit.Limits
	text      string
}

// Open starts on a text. The gaps must be asked for in order.
func (g *Gaps) Open(t *tables.Tables, text string) {
	*g = Gaps{text: text, limits: limit.Limits{MaxDepth: math.MaxInt}}
	s := &g.scanner
	s.Tables, s.Registers, s.Limits, s.Context = t, &g.registers, &g.limits, tables.Set(nil)
	s.Window.Open("", "", nil)
}

// Next returns the first comment or token between two offsets, which is never empty. Its kind is that of the end of input if there is none.
func (g *Gaps) Next(from, to int) (kind, start, end int) {
	s := &g.scanner
	if to > len(s.Window.Text) {
		s.deadEnds, s.softDeadEnds = deadEnds{}, deadEnds{} // they hold for the text so far
	}
	s.Window.Text, s.Offset, s.progress, s.suspect = g.text[:to], from, progress{}, nil
	for {
		start = s.Offset
		r, size := s.runeAt(start)
		if size == 0 {
			return eof, to, to
		}
		if opening := s.commentAt(); opening.form != nil {
			s.passComment(opening)
			return CommentKind, start, s.Offset
		}
		if s.isBadByte(r, size) || !s.Modes[0].Skip.Has(s.ClassOf(r)) {
			break
		}
		s.Offset += size
	}
	if s.Modes[0].Start != none && !s.Modes[0].Exclusive {
		if t := s.match(); s.Offset > start {
			return t.Kind, start, s.Offset
		}
	}
	_, size := utf8.DecodeRuneInString(s.rest(start))
	return s.InvalidKind, start, start + size
}

// Blanks returns the bytes that are white space wherever they stand in a gap.
func Blanks(t *tables.Tables) (blank [256]bool) {
	for c := range rune(utf8.RuneSelf) {
		blank[c] = t.Modes[0].Skip.Has(t.ClassOf(c))
	}
	for _, form := range t.Comments {
		if form.From == "" {
			return [256]bool{}
		}
		blank[form.From[0]] = false
	}
	return blank
}
