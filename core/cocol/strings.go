package cocol

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// quoteEnd returns the end of the quoted text at off, if it closes on its
// line, and else the end of the line.
func quoteEnd(text string, off int, escapes bool) (end int, ok bool) {
	for end = off + 1; end < len(text) && text[end] != '\n'; end++ {
		switch {
		case text[end] == text[off]:
			return end + 1, true
		case escapes && text[end] == '\\' && end+1 < len(text) && text[end+1] != '\n':
			end++
		}
	}
	return end, false
}

func (l *lexer) lexString(t *token) {
	end, closed := quoteEnd(l.text, t.start, !l.plainBackslash)
	t.kind, t.end = stringToken, end
	if !closed {
		mark := l.text[t.start : t.start+1]
		t.text = l.text[t.start+1 : end]
		t.chars = []rune(t.text)
		t.fault = &fault{t.start, "string is not closed; expected a second " + mark + " on this line"}
		if strings.Contains(t.text, `\`+mark) {
			t.fault.message += ` (a backslash is written \\)`
		}
		return
	}
	var asBytes []byte // Go's reading, in which \xc3\xa9 is one character
	for off := t.start + 1; off < end-1; {
		rest := l.text[off : end-1]
		r, size := utf8.DecodeRuneInString(rest)
		isByte := false
		if r == '\\' && !l.plainBackslash {
			var problem string
			if r, size, problem = l.escape(rest); problem != "" && t.fault == nil {
				t.fault = &fault{off, problem}
			}
			isByte = rest[1] == 'x' || isDigit(rest[1])
		}
		if n := len(t.chars) - 1; n >= 0 && utf16.DecodeRune(t.chars[n], r) != unicode.ReplacementChar {
			t.chars[n] = utf16.DecodeRune(t.chars[n], r)
			asBytes = append(asBytes, 0xff) // Go has no such pairs
		} else if t.chars = append(t.chars, r); isByte {
			asBytes = append(asBytes, byte(r))
		} else {
			asBytes = utf8.AppendRune(asBytes, r)
		}
		off += size
	}
	if l.dialect != inFile && utf8.Valid(asBytes) && utf8.RuneCount(asBytes) < len(t.chars) {
		t.chars = []rune(string(asBytes))
	}
	t.text = string(t.chars)
}

// escape reads the escape sequence that s starts with. Files have Coco/R's
// escapes and annotations have Go's; they differ in \x and \0.
func (l *lexer) escape(s string) (r rune, size int, problem string) {
	if i := strings.IndexByte(`abfnrtv\'"`, s[1]); i >= 0 {
		return rune("\a\b\f\n\r\t\v\\'\""[i]), 2, ""
	}
	number := func(start, digits, base int) bool {
		if len(s) < start+digits {
			return false
		}
		n, err := strconv.ParseUint(s[start:start+digits], base, 32)
		r, size = rune(n), start+digits
		return err == nil && n <= unicode.MaxRune
	}
	file := l.dialect == inFile
	switch c := s[1]; {
	case c == 'u' && number(2, 4, 16), c == 'U' && number(2, 8, 16),
		c == 'x' && (file && number(2, 4, 16) || number(2, 2, 16)),
		!file && number(1, 3, 8) && r <= 0xff:
		return r, size, ""
	case c == '0' && file:
		return 0, 2, ""
	case c == '0':
		problem = `an octal escape takes three digits; NUL is \000`
	case c == 'x' && !file:
		problem = `\x takes two hex digits`
	case c == 'x' || c == 'u':
		problem = s[:2] + " takes four hex digits"
	case c == 'U':
		problem = `\U takes eight hex digits, up to 0010FFFF`
	default:
		r, _ = utf8.DecodeRuneInString(s[1:])
		problem = fmt.Sprintf(`unknown escape \%c; a backslash is written \\`, r)
	}
	return '\\', 1, problem
}

// quote spells s with only those escapes that files and annotations share.
func quote(s string) string {
	if strings.Contains(s, `"`) && !strings.Contains(s, "'") {
		return quoteWith('\'', s)
	}
	return quoteWith('"', s)
}

func quoteWith(mark rune, s string) string {
	var b strings.Builder
	b.WriteRune(mark)
	for _, r := range s {
		switch i := strings.IndexRune("\a\b\f\n\r\t\v", r); {
		case r == mark || r == '\\':
			b.WriteString(`\` + string(r))
		case i >= 0:
			b.WriteString(`\` + "abfnrtv"[i:i+1])
		case unicode.IsPrint(r):
			b.WriteRune(r)
		case r <= 0xffff:
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			fmt.Fprintf(&b, `\U%08x`, r)
		}
	}
	b.WriteRune(mark)
	return b.String()
}
