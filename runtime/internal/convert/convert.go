// Package convert turns the text of tokens into Go values, and into words for
// messages. It keeps no state, and no text makes it panic.
package convert

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// Convert holds the conversions of token text. They are methods so that a parser can embed them.
type Convert struct{}

// A conversionError says why text is no value of a type.
type conversionError struct {
	text, typeName string
	cause          error // strconv.ErrRange or strconv.ErrSyntax
}

func (e *conversionError) Error() string {
	if e.cause == strconv.ErrRange {
		return fmt.Sprintf("%s is out of range for %s", Shorten(e.text), e.typeName)
	}
	return fmt.Sprintf("%s is not a valid %s", Quote(e.text), e.typeName)
}

func (e *conversionError) Unwrap() error { return e.cause }

// splitInteger reads a sign and then decimal digits, or digits after 0x, 0o or 0b.
func splitInteger(text string) (magnitude uint64, negative bool, cause error) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		negative, text = text[0] == '-', text[1:]
	}
	const surelyFits = 19 // digits
	i := 0
	for ; i < len(text) && i < surelyFits && text[i]-'0' <= 9; i++ {
		magnitude = magnitude*10 + uint64(text[i]-'0')
	}
	if i == len(text) && i > 0 {
		return magnitude, negative, nil
	}
	magnitude, err := strconv.ParseUint(Convert{}.Numeral(text), 0, 64)
	if err != nil {
		return 0, false, err.(*strconv.NumError).Err
	}
	return magnitude, negative, nil
}

// Numeral returns the text of a number as Go's own parsers take it: a decimal
// one has no underscores, and no leading zeros that would make it octal.
func (Convert) Numeral(text string) string {
	digits := strings.TrimLeft(text, "+-")
	sign := text[:len(text)-len(digits)]
	if hasRadix(digits) || strings.HasPrefix(digits, "_") {
		return text
	}
	plain := strings.ReplaceAll(digits, "_", "")
	for len(plain) > 1 && plain[0] == '0' && plain[1]-'0' <= 9 {
		plain = plain[1:]
	}
	if hasRadix(plain) {
		return text // as in 00x1, which is no number
	}
	return sign + plain
}

func hasRadix(digits string) bool {
	return len(digits) > 2 && digits[0] == '0' && strings.IndexByte("xXoObB", digits[1]) >= 0
}

// Int returns text as a signed integer of the given size in bits; 0 is that of int.
func (Convert) Int(text string, size int, typeName string) (int64, error) {
	if size == 0 {
		size = bits.UintSize
	}
	magnitude, negative, cause := splitInteger(text)
	switch bound := uint64(1) << (size - 1); {
	case cause != nil:
	case negative && magnitude <= bound:
		return int64(-magnitude), nil
	case !negative && magnitude < bound:
		return int64(magnitude), nil
	default:
		cause = strconv.ErrRange
	}
	return 0, &conversionError{text, typeName, cause}
}

// Uint returns text as an unsigned integer of the given size in bits; 0 is that of uint.
func (Convert) Uint(text string, size int, typeName string) (uint64, error) {
	if size == 0 {
		size = bits.UintSize
	}
	magnitude, negative, cause := splitInteger(text)
	if cause == nil && (bits.Len64(magnitude) > size || negative && magnitude > 0) {
		cause = strconv.ErrRange
	}
	if cause != nil {
		return 0, &conversionError{text, typeName, cause}
	}
	return magnitude, nil
}

// Float returns text as a float of the given size in bits.
func (Convert) Float(text string, size int, typeName string) (float64, error) {
	if size == 64 {
		if f, ok := exactFloat(text); ok {
			return f, nil
		}
	}
	if f, err := strconv.ParseFloat(text, size); err == nil {
		return f, nil
	}
	numeral := Convert{}.Numeral(text)
	digits := strings.TrimLeft(numeral, "+-")
	if hasRadix(digits) {
		numeral = numeral[:len(numeral)-len(digits)] + hexFloat(digits)
	}
	f, err := strconv.ParseFloat(numeral, size)
	if err != nil {
		return 0, &conversionError{text, typeName, errors.Unwrap(err)}
	}
	return f, nil
}

// hexFloat respells an integer with a prefix such as 0b, of any length, for
// strconv.ParseFloat. It leaves other text as it is.
func hexFloat(number string) string {
	_, err := strconv.ParseUint(number, 0, 64)
	if errors.Is(err, strconv.ErrSyntax) || strings.ContainsAny(number, ".pP") {
		return number
	}
	width := map[byte]int{'b': 1, 'o': 3}[number[1]|0x20]
	if width == 0 {
		return number + "p0"
	}
	digits := strings.ReplaceAll(number[2:], "_", "")
	hex, bits, pending := []byte("0x0"), 0, -len(digits)*width&3
	for _, digit := range []byte(digits) {
		if int(digit-'0') >= 1<<width {
			return number
		}
		bits, pending = bits<<width|int(digit-'0'), pending+width
		if pending >= 4 {
			pending -= 4
			hex = strconv.AppendInt(hex, int64(bits>>pending&15), 16)
		}
	}
	return string(hex) + "p0"
}

// Duration returns text such as 5s as a time.Duration. A bare integer counts nanoseconds.
func (c Convert) Duration(text, typeName string) (int64, error) {
	n, err := c.Int(text, 64, typeName)
	if !errors.Is(err, strconv.ErrSyntax) {
		return n, err
	}
	d, unitErr := time.ParseDuration(text)
	if unitErr != nil {
		return 0, err
	}
	return int64(d), nil
}

// Bool reports whether text is anything but the word false, in any case.
func (Convert) Bool(text string) bool {
	return len(text) != len("false") || !strings.EqualFold(text, "false")
}

// Unquote returns the value of a Go string literal that the scanner has accepted.
func (Convert) Unquote(text string) string {
	if len(text) < 2 {
		return text
	}
	special := byte('\\')
	if text[0] == '`' {
		special = '\r'
	}
	inner := text[1 : len(text)-1]
	if strings.IndexByte(inner, special) < 0 {
		return inner
	}
	if special == '\r' {
		return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(inner)
	}
	if value, err := strconv.Unquote(text); err == nil {
		return value
	}
	return inner
}

// Fold appends to buffer a form of text that all its spellings in other cases share.
// No letter beyond ASCII folds to one within.
func (Convert) Fold(buffer []byte, text string) []byte {
	for _, r := range text {
		if r >= utf8.RuneSelf {
			buffer = utf8.AppendRune(buffer, foldWide(r))
			continue
		}
		var caseBit byte
		if uint32(r-'A') <= 'Z'-'A' {
			caseBit = 'a' - 'A'
		}
		buffer = append(buffer, byte(r)|caseBit)
	}
	return buffer
}

// FoldRune is Fold for one character.
func FoldRune(r rune) rune {
	if 'A' <= r && r <= 'Z' {
		return r + 'a' - 'A'
	}
	if r >= utf8.RuneSelf {
		return foldWide(r)
	}
	return r
}

func foldWide(r rune) rune {
	least := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		if other >= utf8.RuneSelf {
			least = min(least, other)
		}
	}
	return least
}

// Word returns the first eight bytes of text, the first in the lowest bits.
func (Convert) Word(text string) uint64 {
	_ = text[7]
	return uint64(text[0]) | uint64(text[1])<<8 | uint64(text[2])<<16 | uint64(text[3])<<24 |
		uint64(text[4])<<32 | uint64(text[5])<<40 | uint64(text[6])<<48 | uint64(text[7])<<56
}

// RuneSize returns the size of the character beyond ASCII that a Word starts with, or 0 if it is no such.
func (Convert) RuneSize(word uint64) uint {
	if word&0xC0C0F0 == 0x8080E0 && word&0x200F != 0 && word&0x200F != 0x200D { // neither overlong nor a surrogate
		return 3
	}
	if word&0xC0E0 == 0x80C0 && word&0x1E != 0 {
		return 2
	}
	if word&0xC0C0C0F8 == 0x808080F0 && (word&7<<2|word>>12&3)-1 < 16 { // in planes 1 to 16
		return 4
	}
	return 0
}
