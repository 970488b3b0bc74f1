package editor

import (
	"regexp"
	"strings"
)

// A Passage is a part of a hover. Whatever its text, the editor shows it as it stands: it never
// becomes a link, an image or any other markup.
type Passage struct {
	Text     string
	Code     bool   // set it as a block of code
	Language string // for the colours of code; may be empty
}

// render returns the passages in Markdown or as plain text, or nil if all are blank.
func render(passages []Passage, markdown bool) *markup {
	var parts []string
	for _, p := range passages {
		text := strings.Trim(lineEnds.Replace(p.Text), "\n")
		switch {
		case strings.TrimSpace(text) == "":
		case !markdown:
			parts = append(parts, text)
		case p.Code:
			parts = append(parts, fence(text, p.Language))
		default:
			parts = append(parts, escape(text))
		}
	}
	if len(parts) == 0 {
		return nil
	}
	kind := "plaintext"
	if markdown {
		kind = "markdown"
	}
	return &markup{Kind: kind, Value: strings.Join(parts, "\n\n")}
}

var (
	lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	// Some editors show the backslashes, so only what could have a meaning gets one. In both
	// patterns that is the last byte of the match.
	inlineMarkup = regexp.MustCompile("[\\\\`*_\\[\\]<>&|~$@]|:/|(?i:www)\\.")
	blockMarkup  = regexp.MustCompile(`(?m)^(?:[-+=#:]|\d+[.)])`)
	indentation  = regexp.MustCompile(`(?m)^[ \t]+`)
	backquotes   = regexp.MustCompile("`+")
)

// escape returns Markdown that reads as the text.
func escape(text string) string {
	quoteLast := func(s string) string { return s[:len(s)-1] + `\` + s[len(s)-1:] }
	text = inlineMarkup.ReplaceAllStringFunc(text, quoteLast)
	text = blockMarkup.ReplaceAllStringFunc(text, quoteLast)
	return indentation.ReplaceAllStringFunc(text, func(s string) string { return strings.Repeat("\u00a0", len(s)) })
}

// fence returns a block of code that nothing in the text can close.
func fence(text, language string) string {
	mark := "```"
	for _, run := range backquotes.FindAllString(text, -1) {
		if len(run) >= len(mark) {
			mark = run + "`"
		}
	}
	if strings.ContainsAny(language, "`\r\n") {
		language = ""
	}
	return mark + language + "\n" + text + "\n" + mark
}
