package json

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Unquote returns the value of a JSON string that a scanner has accepted.
// Half a surrogate pair becomes U+FFFD, as in encoding/json.
func Unquote(text string) string {
	text = text[1 : len(text)-1]
	plain := strings.IndexByte(text, '\\')
	if plain < 0 {
		return text
	}
	var value strings.Builder
	value.Grow(len(text))
	for ; plain >= 0; plain = strings.IndexByte(text, '\\') {
		value.WriteString(text[:plain])
		r, size := unescape(text[plain:])
		value.WriteRune(r)
		text = text[plain+size:]
	}
	value.WriteString(text)
	return value.String()
}

// unescape decodes the escape that text starts with.
func unescape(text string) (r rune, size int) {
	const unitSize = len(`\u0000`)
	if text[1] != 'u' {
		return rune("\"\\/\b\f\n\r\t"[strings.IndexByte(`"\/bfnrt`, text[1])]), 2
	}
	r = codeUnit(text)
	if utf16.IsSurrogate(r) && strings.HasPrefix(text[unitSize:], `\u`) {
		if pair := utf16.DecodeRune(r, codeUnit(text[unitSize:])); pair != utf8.RuneError {
			return pair, 2 * unitSize
		}
	}
	return r, unitSize
}

func codeUnit(escape string) (r rune) {
	for _, digit := range []byte(escape[2:6]) {
		if digit > '9' {
			digit += 9 // a and A both end in 1
		}
		r = r<<4 | rune(digit&0xF)
	}
	return r
}
