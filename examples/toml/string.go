package toml

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

//coco:chars basicUnescaped = nonEOL - "\"\\" .
//coco:chars literalChar = nonEOL - "'" .
//coco:token escaped = /\\(["\\bfnrt]|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})/ .
//coco:token mlbContent = basicUnescaped | escaped | newline | /\\[ \t]*/ newline .
//coco:token mllContent = literalChar | newline .
func (*document) _() {}

//coco:token basicString = '"' { basicUnescaped | escaped } '"' .
func (*document) basicString(text string) (string, error) { return unescape(text[1 : len(text)-1]) }

//coco:token mlBasicString = '"""' { /"{0,2}/ mlbContent } /"{0,2}/ '"""' .
func (*document) mlBasicString(text string) (string, error) { return unescape(body(text)) }

//coco:token literalString = "'" { literalChar } "'" .
func (*document) literalString(text string) string { return text[1 : len(text)-1] }

//coco:token mlLiteralString = "'''" { /'{0,2}/ mllContent } /'{0,2}/ "'''" .
func (*document) mlLiteralString(text string) string { return body(text) }

// body returns what stands between triple quotes, less a line end at its start.
func body(text string) string {
	return strings.TrimPrefix(strings.TrimPrefix(text[3:len(text)-3], "\r"), "\n")
}

func unescape(text string) (string, error) {
	if !strings.Contains(text, `\`) {
		return text, nil
	}
	var value strings.Builder
	for {
		plain, rest, escaped := strings.Cut(text, `\`)
		if value.WriteString(plain); !escaped {
			return value.String(), nil
		}
		switch rest[0] {
		case 'u', 'U':
			size := 1 + 4
			if rest[0] == 'U' {
				size += 4
			}
			code, _ := strconv.ParseUint(rest[1:size], 16, 32) // the token has only such digits
			if !utf8.ValidRune(rune(code)) {
				return "", fmt.Errorf(`\%s is not a Unicode scalar value`, rest[:size])
			}
			value.WriteRune(rune(code))
			text = rest[size:]
		case ' ', '\t', '\r', '\n':
			text = strings.TrimLeft(rest, " \t\r\n")
		default:
			value.WriteByte("\"\\\b\f\n\r\t"[strings.IndexByte(`"\bfnrt`, rest[0])])
			text = rest[1:]
		}
	}
}
