package port

import (
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// dedentAll returns a copy of e with [dedent] applied to its code.
func dedentAll(e *grammar.Expr) *grammar.Expr {
	copied := *e
	copied.Code, copied.Items = dedent(e.Code), nil
	for _, item := range e.Items {
		copied.Items = append(copied.Items, dedentAll(item))
	}
	return &copied
}

// dedent moves the further lines of c to the left. Many grammars keep their
// actions in a column far to the right, where the first line no longer is.
func dedent(c *grammar.Code) *grammar.Code {
	if c == nil {
		return nil
	}
	const indent = "       "
	lines := strings.Split(strings.ReplaceAll(c.Text, "\t", "  "), "\n")
	margin := len(c.Text) * 2
	for _, line := range lines[1:] {
		if text := strings.TrimLeft(line, " "); text != "" {
			margin = min(margin, len(line)-len(text))
		}
	}
	for i := 1; i < len(lines); i++ {
		lines[i] = indent + lines[i][min(margin, len(lines[i])):]
	}
	return &grammar.Code{Text: strings.Join(lines, "\n")}
}
