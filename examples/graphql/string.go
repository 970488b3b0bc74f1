package graphql

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/coco"
)

const blockQuote = `"""`

// unquote gives a string token its value. In a block string, up to two quotes
// may come before any other character, and three only after a backslash.
//
//coco:chars inLine = ANY - "\r\n" .
//coco:chars plain = inLine - '"' - "\\" .
//coco:chars inBlock = ANY - '"' - "\\" .
//coco:token string = '"' { plain | "\\" inLine } '"'
//coco:token   | '"""' { [ '"' | '""' ] ( inBlock | "\\" { [ '"' | '""' ] "\\" } ( [ '"' | '""' ] inBlock | '"""' ) ) } '"""' .
func (Grammar) unquote(text string) (string, error) {
	if strings.HasPrefix(text, blockQuote) {
		return blockValue(text[len(blockQuote) : len(text)-len(blockQuote)]), nil
	}
	return unescape(text[1 : len(text)-1])
}

// unclosed keeps three quotes that close nowhere from being read as an empty
// string and the start of another.
//
//coco:pragma unclosedBlock = '"""' .
func (Grammar) unclosed(p *coco.Parser) { p.Abort(errors.New("unclosed block string")) }

// unescape replaces the escapes in s. It allocates only if there are any.
func unescape(s string) (string, error) {
	before, rest, found := strings.Cut(s, `\`)
	if !found {
		return s, nil
	}
	var value strings.Builder
	value.Grow(len(s))
	for found {
		r, size := escape(rest)
		if !utf8.ValidRune(r) {
			return "", fmt.Errorf(`invalid escape \%s in string`, rest[:size])
		}
		value.WriteString(before)
		value.WriteRune(r)
		before, rest, found = strings.Cut(rest[size:], `\`)
	}
	value.WriteString(before)
	return value.String(), nil
}

// escape reads what follows a backslash. If that is faulty, r is not a valid rune.
func escape(s string) (r rune, size int) {
	if i := strings.IndexByte(`"\/bfnrt`, s[0]); i >= 0 {
		return rune("\"\\/\b\f\n\r\t"[i]), 1
	}
	if s[0] != 'u' {
		_, size = utf8.DecodeRuneInString(s)
		return -1, size
	}
	if strings.HasPrefix(s, "u{") {
		if digits, _, closed := strings.Cut(s[2:], "}"); closed {
			return hexadecimal(digits), len("u{}") + len(digits)
		}
	}
	const width = len("uFFFF")
	if len(s) < width {
		return -1, 1
	}
	if r = hexadecimal(s[1:width]); r < 0 {
		return -1, 1
	}
	if next, ok := strings.CutPrefix(s[width:], `\u`); ok && len(next) >= 4 {
		if pair := utf16.DecodeRune(r, hexadecimal(next[:4])); pair != utf8.RuneError {
			return pair, len(`uFFFF\uFFFF`)
		}
	}
	return r, width
}

// hexadecimal returns the value of digits, or -1.
func hexadecimal(digits string) rune {
	n, err := strconv.ParseUint(digits, 16, 31)
	if err != nil {
		return -1
	}
	return rune(n)
}

// blockValue removes from the text of a block string the indentation that its
// later lines share, and the blank lines at both ends. It allocates only if
// more than one line remains, or for an escape or a carriage return.
func blockValue(raw string) string {
	raw = strings.ReplaceAll(raw, `\`+blockQuote, blockQuote)
	if strings.Contains(raw, "\r") {
		raw = strings.ReplaceAll(strings.ReplaceAll(raw, "\r\n", "\n"), "\r", "\n")
	}
	// raw[start:end] runs from the first line with text to the last.
	start, end, margin, offset := -1, 0, len(raw), 0
	for line := range strings.SplitSeq(raw, "\n") {
		if text := strings.TrimLeft(line, " \t"); text != "" {
			if start < 0 {
				start = offset
			}
			if offset > 0 {
				margin = min(margin, len(line)-len(text))
			}
			end = offset + len(line)
		}
		offset += len(line) + 1
	}
	if start < 0 {
		return ""
	}
	if start > 0 {
		start += margin
	}
	first, rest, more := strings.Cut(raw[start:end], "\n")
	if !more || margin == 0 {
		return raw[start:end]
	}
	var value strings.Builder
	value.Grow(end - start)
	value.WriteString(first)
	for line := range strings.SplitSeq(rest, "\n") {
		value.WriteByte('\n')
		value.WriteString(line[min(margin, len(line)):])
	}
	return value.String()
}
