package convert

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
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

// CodePoint returns, for a message, the code of the first character of text that is not ASCII; or "" if there is none.
// Such a character may be invisible, or look like another.
func CodePoint(text string) string {
	for _, r := range Shorten(text) {
		what := ""
		switch {
		case r < utf8.RuneSelf || r == utf8.RuneError || r == '…' && !strings.ContainsRune(text, r):
			continue
		case unicode.Is(unicode.M, r):
			what = ", a combining mark"
		case unicode.Is(unicode.Z, r):
			what = ", which is no ordinary space"
		case unicode.Is(unicode.C, r):
			what = ", an invisible character"
		case unicode.Is(unicode.Quotation_Mark, r):
			what = ", a typographic quote"
		case unicode.Is(unicode.Dash, r):
			what = ", which is no ordinary hyphen"
		}
		return fmt.Sprintf(" (%U%s)", r, what)
	}
	return ""
}
