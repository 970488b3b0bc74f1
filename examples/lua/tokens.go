package lua

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Lua reads bytes, and has no use for an encoding.
//
//coco:allow BYTES
//coco:forbid UTF16
//coco:ignore "\f\v"
//coco:comment FROM "--" TO "\n"
//coco:comment FROM "--[" level:{ "=" } "[" TO "]" level "]"
//coco:token shebang = /#[^\r\n]*/ .
//coco:soft shebang
//coco:token Name = /[A-Za-z_]\w*/ .
//coco:token inDecimal = /[\w.]|[eE][+-]/ .
//coco:token inHex = /[\w.]|[pP][+-]/ .
//coco:token lineEnd = /\n\r?|\r\n?/ .
//coco:token escape = /\\([abfnrtv\\"']|x[[:xdigit:]]{2}|\d{1,3}|u\{[[:xdigit:]]+\}|z[[:space:]]*)/ | "\\" lineEnd .
func (Grammar) _() {}

// A numeral takes all that could be meant as part of it, as in Lua's own lexer. So 3x is malformed, and not 3 and x.
//
//coco:token Numeral = /[1-9]|\.\d/ { inDecimal } | "0" [ /[^\WxX]|\.|[eE][+-]/ { inDecimal } ] | /0[xX]/ { inHex } .
func (Grammar) numeral(text string) (Exp, error) {
	digits, isHex := strings.CutPrefix(strings.ToLower(text), "0x")
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return Integer(n), nil
	}
	if isHex && digits != "" && strings.Trim(digits, "0123456789abcdef") == "" {
		n, _ := strconv.ParseUint(digits[max(len(digits)-16, 0):], 16, 64) // it wraps around
		return Integer(n), nil
	}
	exponent := ""
	if isHex && !strings.Contains(digits, "p") {
		exponent = "p0"
	}
	f, err := strconv.ParseFloat(text+exponent, 64)
	if errors.Is(err, strconv.ErrSyntax) || strings.Contains(text, "_") {
		return nil, fmt.Errorf("malformed number %s", text)
	}
	return Float(f), nil
}

//coco:token LiteralString = '"' { /[^"\\\r\n]/ | escape } '"' | "'" { /[^'\\\r\n]/ | escape } "'"
//coco:token   | "[" level:{ "=" } "[" UNTIL("]" level "]") .
func (Grammar) literalString(text string) (String, error) {
	if text[0] != '[' {
		return unescape(text[1 : len(text)-1])
	}
	bracket := strings.IndexByte(text[1:], '[') + 2
	return String(strings.TrimPrefix(lineEnds.Replace(text[bracket:len(text)-bracket]), "\n")), nil
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n")

func unescape(text string) (String, error) {
	var value []byte
	for {
		plain, rest, escaped := strings.Cut(text, `\`)
		if !escaped && value == nil {
			return String(plain), nil
		}
		if value = append(value, plain...); !escaped {
			return String(value), nil
		}
		var err error
		if value, text, err = appendEscape(value, rest); err != nil {
			return "", err
		}
	}
}

// appendEscape appends what the escape stands for whose backslash came just before text. It returns what follows that.
func appendEscape(value []byte, text string) (longer []byte, rest string, err error) {
	switch c := text[0]; {
	case c == 'z':
		return value, strings.TrimLeft(text[1:], " \t\n\v\f\r"), nil
	case strings.HasPrefix(text, "\r\n") || strings.HasPrefix(text, "\n\r"):
		return append(value, '\n'), text[2:], nil
	case c == 'x':
		code, _ := strconv.ParseUint(text[1:3], 16, 8) // the token has only such digits
		return append(value, byte(code)), text[3:], nil
	case c == 'u':
		digits, rest, _ := strings.Cut(text[2:], "}")
		code, err := strconv.ParseUint(digits, 16, 31)
		if err != nil {
			return nil, "", fmt.Errorf(`\u{%s} is too large for UTF-8`, digits)
		}
		return appendUTF8(value, uint32(code)), rest, nil
	case '0' <= c && c <= '9':
		most := text[:min(len(text), 3)]
		size := len(most) - len(strings.TrimLeft(most, "0123456789"))
		code, err := strconv.ParseUint(text[:size], 10, 8)
		if err != nil {
			return nil, "", fmt.Errorf(`\%s is too large for a byte`, text[:size])
		}
		return append(value, byte(code)), text[size:], nil
	}
	return append(value, "\a\b\f\n\r\t\v\\\"'\n\n"[strings.IndexByte("abfnrtv\\\"'\r\n", text[0])]), text[1:], nil
}

// appendUTF8 appends a code of up to 31 bits in the original UTF-8, which has up to six bytes and takes surrogates.
func appendUTF8(value []byte, code uint32) []byte {
	if code < 0x80 {
		return append(value, byte(code))
	}
	following := 1
	for code>>(6+5*following) != 0 {
		following++
	}
	value = append(value, ^byte(0)<<(7-following)|byte(code>>(6*following)))
	for following--; following >= 0; following-- {
		value = append(value, 0x80|byte(code>>(6*following))&0x3F)
	}
	return value
}
