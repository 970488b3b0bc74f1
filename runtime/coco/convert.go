package coco

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Convert holds the conversions of token text. It is for generated code only.
type Convert struct{}

// A conversionError says why text is no value of a type.
type conversionError struct {
	text, typeName string
	cause          error // strconv.ErrRange or strconv.ErrSyntax
}

func (e *conversionError) Error() string {
	if e.cause == strconv.ErrRange {
		return fmt.Sprintf("%s is out of range for %s", shorten(e.text), e.typeName)
	}
	return fmt.Sprintf("%s is not a valid %s", quote(e.text), e.typeName)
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
	base := 10
	if hasRadix(text) {
		base = 0
	} else if !strings.HasPrefix(text, "_") {
		text = strings.ReplaceAll(text, "_", "")
	}
	magnitude, err := strconv.ParseUint(text, base, 64)
	if err != nil {
		return 0, false, err.(*strconv.NumError).Err
	}
	return magnitude, negative, nil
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
	f, err := strconv.ParseFloat(text, size)
	if err == nil {
		return f, nil
	}
	cause := err.(*strconv.NumError).Err
	if digits := strings.TrimLeft(text, "+-"); hasRadix(digits) && len(text)-len(digits) <= 1 {
		if f, cause = radixFloat(digits, size); text[0] == '-' {
			f = -f
		}
		if cause == nil {
			return f, nil
		}
	}
	return 0, &conversionError{text, typeName, cause}
}

// radixFloat converts an integer with a prefix such as 0x.
func radixFloat(digits string, size int) (f float64, cause error) {
	if digits[1]|0x20 == 'x' {
		f, cause = strconv.ParseFloat(digits+"p0", size) // of any length
		return f, errors.Unwrap(cause)
	}
	n, _, cause := splitInteger(digits)
	return float64(n), cause
}

// exactFloat converts short decimals, for which one division rounds correctly.
func exactFloat(text string) (float64, bool) {
	const exactDigits = 15
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || len(digits) > exactDigits {
		return 0, false
	}
	var mantissa int64
	point := -1
	for i := range len(digits) {
		switch c := digits[i]; {
		case c-'0' <= 9:
			mantissa = mantissa*10 + int64(c-'0')
		case c == '.' && point < 0 && i > 0:
			point = i
		default:
			return 0, false
		}
	}
	f := float64(mantissa)
	if point >= 0 {
		f /= math.Pow10(len(digits) - point - 1)
	}
	if len(digits) < len(text) {
		f = -f
	}
	return f, true
}

// Bool reports whether text is the word true, in any case.
func (Convert) Bool(text string) bool { return text != "" && text[0]|0x20 == 't' }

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
func (Convert) Fold(buffer []byte, text string) []byte {
	for _, r := range text {
		if r >= utf8.RuneSelf {
			for first, other := r, unicode.SimpleFold(r); other != first; other = unicode.SimpleFold(other) {
				r = min(r, other)
			}
		}
		if 'A' <= r && r <= 'Z' {
			r += 'a' - 'A'
		}
		buffer = utf8.AppendRune(buffer, r)
	}
	return buffer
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

// Joined gathers the texts of a group of terminals. It is for generated code only.
type Joined struct {
	Faults  int // of the engine, when the group began
	Matched bool
	First   Token // set by generated code if it needs the position
	text    string
	more    []byte
}

// Add appends the text of a terminal.
func (j *Joined) Add(text string) {
	switch {
	case !j.Matched:
		j.Matched, j.text = true, text
	case j.more == nil && len(j.text) < 64:
		j.text += text
	default:
		j.more = append(j.more, text...)
	}
}

// Extend appends what other has gathered.
func (j *Joined) Extend(other *Joined) {
	if !j.Matched {
		*j = *other
	} else if other.Matched {
		j.Add(other.Text())
	}
}

// Text returns the joined text.
func (j *Joined) Text() string {
	if j.more != nil {
		j.text, j.more = j.text+string(j.more), nil
	}
	return j.text
}

// Token returns the first token with the joined text.
func (j *Joined) Token() Token { return Token{j.First.Kind, j.Text(), j.First.Pos} }
