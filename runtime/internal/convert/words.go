package convert

import (
	"strconv"
	"unicode"
)

// longText is how many characters of a token a message shows.
const longText = 40

// Quote returns the start of text as a Go string.
func Quote(text string) string { return strconv.Quote(Shorten(text)) }

// Shorten cuts text to the length that a message shows.
func Shorten(text string) string {
	count := 0
	for i := range text {
		count++
		if count > longText {
			return text[:i] + "…"
		}
	}
	return text
}

// IsWordRune reports whether r can be part of a word.
func IsWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
