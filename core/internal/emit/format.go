package emit

import (
	"fmt"
	"go/format"
	"go/token"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

var markPattern = regexp.MustCompile(regexp.QuoteMeta(markPrefix) + `(\d+|end)\*/`)

// Draft returns the text of a file made of these parts for the type checker:
// unformatted, with each line of inline code mapped to its exact column.
func (p *Parts) Draft(text string) []byte {
	in := p.inline
	if len(in.places) == 0 {
		return []byte(strings.ReplaceAll(text, endMark, ""))
	}
	var out strings.Builder
	copied, line := 0, 1
	for _, at := range markPattern.FindAllStringSubmatchIndex(text, -1) {
		out.WriteString(text[copied:at[0]])
		line += strings.Count(text[copied:at[0]], "\n")
		if index, err := strconv.Atoi(text[at[2]:at[3]]); err == nil && index < len(in.places) {
			place := in.places[index]
			fmt.Fprintf(&out, "/*line %s:%d:%d*/", in.relative(place.File), place.Line, max(place.Column, 1))
		} else if end := strings.IndexByte(text[at[1]:], '\n'); end >= 0 && !strings.Contains(text[at[1]:][:end], markPrefix) {
			// What is missing at the end of the code is blamed on the rest of its line.
			fmt.Fprintf(&out, "%s\n/*line %s:%d:1*/", text[at[1]:][:end], filepath.Base(in.path), line+1)
			copied, line = at[1]+end+1, line+1
			continue
		}
		copied = at[1]
	}
	return []byte(out.String() + text[copied:])
}

// Format returns the final text of a file made of these parts, with a comment
// above inline code that says where it is from.
//
// A line directive would not do. Coverage files its lines under the generated
// file's name, and the compiler takes a relative path as it stands, so no
// directive can lead back to the real path of that file.
func (p *Parts) Format(text string) ([]byte, error) {
	if len(p.inline.places) == 0 {
		return format.Source([]byte(strings.ReplaceAll(text, endMark, "")))
	}
	// Formatting moves code between lines, so the comments go in afterwards.
	formatted, err := format.Source([]byte(text))
	if err != nil {
		return nil, err
	}
	return format.Source([]byte(p.inline.withOrigins(string(formatted))))
}

// withOrigins replaces the marks in formatted text by comments. They have the
// form of a directive, which keeps them out of documentation.
func (in *inliner) withOrigins(text string) string {
	startsWithToken := map[int]bool{} // by the offset of the line
	for _, t := range tokensOf(text) {
		start := strings.LastIndexByte(text[:t.offset], '\n') + 1
		if strings.TrimSpace(text[start:t.offset]) == "" && (t.kind != token.COMMENT || strings.HasPrefix(t.text, markPrefix)) {
			startsWithToken[start] = true
		}
	}
	var out strings.Builder
	offset, current := 0, -1 // the place whose code the line goes on with
	file, next := "", 0      // where the comments so far put the line
	for line := range strings.Lines(text) {
		own := current
		marks := markPattern.FindAllStringSubmatch(line, -1)
		for i, mark := range marks {
			index, err := strconv.Atoi(mark[1])
			current = index
			if err != nil || index >= len(in.places) {
				current = -1
			} else if i == 0 {
				own = index
			}
		}
		plain := markPattern.ReplaceAllString(line, "")
		switch {
		case !startsWithToken[offset] || strings.TrimSpace(plain) == "":
		case own >= 0 && (in.places[own].File != file || in.places[own].Line != next):
			file, next = in.places[own].File, in.places[own].Line
			fmt.Fprintf(&out, "//cocotag:from %s:%d\n", in.relative(file), next)
		case own < 0:
			file = ""
		}
		offset += len(line)
		if marks == nil || strings.TrimSpace(plain) != "" {
			out.WriteString(plain)
			next++
		}
	}
	return out.String()
}
