package scan

import (
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/schema"
)

// comments are those that wait for their token, in a grammar that keeps them.
type comments struct {
	gathered []Token // since the last token
	carried  []Token // from the lines above, past tokens that are line ends
}

func hasLineEnd(text string) bool { return strings.ContainsAny(text, "\r\n") }

func (s *Scanner) commentAt(offset int) *schema.Comment {
	for i := range s.Comments {
		if s.hasPrefix(offset, s.Comments[i].From) {
			return &s.Comments[i]
		}
	}
	return nil
}

// passComment moves past the comment at Offset and returns it.
func (s *Scanner) passComment(form *schema.Comment) Token {
	w := &s.Window
	at, depth := s.Offset+len(form.From), 1
	for {
		var i int
		i, depth = search(form, w.Text, at-w.Base, depth, w.Complete())
		at = w.Base + i
		if depth == 0 {
			break
		}
		if w.Complete() {
			at = w.Base + len(w.Text)
			if form.To != "\n" {
				s.blame(s.Offset, s.Offset+len(form.From), "unclosed comment: "+convert.Quote(form.From)+" has no "+convert.Quote(form.To))
			}
			break
		}
		s.Refill()
	}
	t := s.cut(CommentKind, at)
	if s.layout != nil {
		s.layout.marginEnded = true
	}
	if s.KeepsComments {
		s.gathered = append(s.gathered, t)
	}
	if s.OnComment != nil {
		s.OnComment(new(t))
	}
	return t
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
	if s.KeepsComments || s.OnComment != nil {
		return 0
	}
	c, r := &s.Comments[form], s.Registers
	end, depth := search(c, r.Src, int(i)+len(c.From), 1, r.Final)
	if depth > 0 || c.To != "\n" && s.TerminatorAfter.Has(r.LastKind) && hasLineEnd(r.Src[i:end]) {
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
