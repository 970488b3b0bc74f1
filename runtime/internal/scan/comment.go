package scan

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/schema"
)

// comments are those that wait for their token, in a grammar that keeps them.
type comments struct {
	gathered []Token // since the last token
	carried  []Token // from the lines above, past tokens that are line ends
}

func hasLineEnd(text string) bool { return strings.ContainsAny(text, "\r\n") }

// An opening is the opener of a comment in the input.
type opening struct {
	form      *schema.Comment
	end       int
	delimiter *schema.Delimiter // if it has labels
}

// commentAt returns the longest opener at Offset. Its form is nil if there is none.
func (s *Scanner) commentAt() (longest opening) {
	for i := range s.Comments {
		form := &s.Comments[i]
		if !s.hasPrefix(s.Offset, form.From) {
			continue
		}
		found := opening{form: form, end: s.Offset + len(form.From)}
		if form.Opener != none {
			r := s.run(form.Opener, s.Offset, nil, &s.softDeadEnds)
			found.end, found.delimiter = r.openerEnd, r.delimiter
		}
		if found.end > longest.end {
			longest = found
		}
		if form.Opener == none {
			break
		}
	}
	return longest
}

// passComment moves past the comment at Offset and returns it.
func (s *Scanner) passComment(o opening) Token {
	opener, closer := o.form.From, o.form.To
	var end int
	var closed bool
	if o.delimiter == nil {
		end, closed = s.passFixed(o)
	} else {
		opener = strings.Clone(s.rest(s.Offset)[:o.end-s.Offset])
		closer = s.closerOf(o.delimiter, opener)
		var nested *seeker
		if o.form.Nested {
			nested = newSeeker(opener, false, o.delimiter.AnyLineEnd)
		}
		end, closed = s.passTo(o.end, newSeeker(closer, false, o.delimiter.AnyLineEnd), nested)
	}
	if !closed {
		s.blame(s.Offset, o.end, "unclosed comment: "+convert.Quote(opener)+" has no "+convert.Quote(closer))
	}
	if o.form.Only != nil {
		s.checkComment(o, end, closer)
	}
	t := s.cut(CommentKind, end)
	if s.layout != nil {
		s.layout.marginEnded = true
	}
	if s.KeepsComments {
		s.gathered = append(s.gathered, t)
	}
	if s.OnComment != nil && s.own.after == 0 && end > s.reported {
		s.reported = end
		s.OnComment(new(t))
	}
	return t
}

// passFixed returns the end of a comment whose brackets have no labels, and whether it is closed.
func (s *Scanner) passFixed(o opening) (end int, closed bool) {
	for w, at, depth := &s.Window, o.end, 1; ; s.Refill() {
		var i int
		i, depth = search(o.form, w.Text, at-w.Base, depth, w.Complete())
		if at = w.Base + i; depth == 0 {
			return at, true
		}
		if w.Complete() {
			return w.Base + len(w.Text), o.form.To == "\n"
		}
	}
}

// checkComment blames the first character that a comment's form does not allow within it.
func (s *Scanner) checkComment(o opening, end int, closer string) {
	text := strings.TrimSuffix(s.rest(o.end)[:end-o.end], closer)
	i := s.forbidden(o.form, text)
	if i < 0 {
		return
	}
	if r, size := utf8.DecodeRuneInString(text[i:]); s.isBadByte(r, size) {
		s.blameEncoding(o.end + i)
	} else {
		s.blame(o.end+i, o.end+i+size, "invalid character "+convert.Quote(string(r))+" in comment")
	}
}

// forbidden returns the index of the first character of text that is not among a form's Only, or -1.
func (s *Scanner) forbidden(form *schema.Comment, text string) int {
	low, high := 0, 0 // the range of the last character
	for i, r := range text {
		if r == utf8.RuneError && s.isBadByte(utf8.DecodeRuneInString(text[i:])) {
			return i
		}
		if int(r) < low || int(r) >= high {
			above, _ := slices.BinarySearch(form.Only, int(r)+1)
			if above%2 == 0 {
				return i
			}
			low, high = form.Only[above-1], form.Only[above]
		}
	}
	return -1
}

// search looks for the end of a comment from text[i], at a depth of nesting.
// It returns the end and 0, or where to go on once there is more text.
func search(c *schema.Comment, text string, i, depth int, complete bool) (next, left int) {
	if c.To == "\n" {
		end := len(text)
		// Look in steps, lest a file with only CR be searched to its end for LF each time.
		for ; i < len(text); i = end {
			end = min(i+1024, len(text))
			line := text[i:end]
			if n := strings.IndexByte(line, '\n'); n >= 0 {
				line = line[:n]
			}
			if n := strings.IndexByte(line, '\r'); n >= 0 {
				line = line[:n]
			}
			if i+len(line) < end {
				return i + len(line), 0
			}
		}
		return end, depth
	}
	if !c.Nested {
		if n := strings.Index(text[i:], c.To); n >= 0 {
			return i + n + len(c.To), 0
		}
		return max(i, len(text)-len(c.To)+1), depth
	}
	for i < len(text) {
		switch rest := text[i:]; {
		case strings.HasPrefix(rest, c.To):
			i, depth = i+len(c.To), depth-1
			if depth == 0 {
				return i, 0
			}
		case !complete && len(rest) < max(len(c.From), len(c.To)):
			return i, depth
		case strings.HasPrefix(rest, c.From):
			i, depth = i+len(c.From), depth+1
		default:
			i++
		}
	}
	return i, depth
}

// SkipComment returns the end of the comment of the given form at Src[i], or 0
// if generated code must leave it to this scanner.
func (s *Scanner) SkipComment(form int, i uint) uint {
	c, r := &s.Comments[form], s.Registers
	if s.KeepsComments || s.OnComment != nil || c.Opener != none {
		return 0
	}
	end, depth := search(c, r.Src, int(i)+len(c.From), 1, r.Final)
	if depth > 0 || c.To != "\n" && s.TerminatorAfter.Has(r.LastKind) && hasLineEnd(r.Src[i:end]) {
		return 0
	}
	if c.Only != nil && s.forbidden(c, strings.TrimSuffix(r.Src[int(i)+len(c.From):end], c.To)) >= 0 {
		return 0
	}
	return uint(end)
}

// unfinishedLine returns the line that the last token ends in, or 0 if nothing can trail that token.
func (s *Scanner) unfinishedLine() int {
	if !s.KeepsComments || s.Terminals[s.Previous].LineEnd {
		return 0
	}
	at := s.Window.At(s.Offset - s.Window.Base)
	if at.Column == 1 {
		return 0
	}
	return at.Line
}

// commentsOf returns the comments that belong to t. Those that trail an earlier
// line do not, and those on lines of their own also go to the token after a line end.
func (s *Scanner) commentsOf(t *Token, line int) []Token {
	comments, trailing := s.gathered, 0
	s.gathered = nil
	for ; trailing < len(comments) && s.StartOf(&comments[trailing]).Line == line; trailing++ {
		line = s.EndOf(&comments[trailing]).Line
	}
	if s.Terminals[t.Kind].LineEnd {
		s.carried = append(s.carried, comments[trailing:]...)
		return comments
	}
	if trailing > 0 && s.StartOf(t).Line > line {
		comments = comments[trailing:]
	}
	comments, s.carried = append(s.carried, comments...), nil
	return comments
}
