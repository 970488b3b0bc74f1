package repair

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A slip can mislead the scanner too. Then the tokens after it are not those that were meant, and the witness is no judge of them.

// isInsideOut reports whether a fault may come from a lost or stray quote: it is on the line of the last, and
// the text there has a terminal that both enters and leaves a mode, an odd number of times, or the fault is that such a mode never ends.
func (r *Recovery) isInsideOut(err *scan.Fault) bool {
	at := err.Pos
	const longestLine = 256
	w := &r.Feed.Scanner.Window
	if at.Line != r.recorded.Line || at.Offset-w.Base < 0 || at.Offset-w.Base > len(w.Text) || r.Feed.Scanner.IsCustom() || r.HasSync {
		return false
	}
	return slices.ContainsFunc(r.Modes, func(m tables.Mode) bool {
		quote := m.To.Only()
		if quote == none || !m.From.Has(quote) || r.Terminals[quote].Literal == "" {
			return false
		}
		literal, start := r.Terminals[quote].Literal, at.Offset-w.Base
		before := w.Text[max(start-longestLine, 0):start]
		quotes := strings.Count(before[strings.LastIndexAny(before, "\r\n")+1:], literal)
		return err.OpensMode || (quotes+strings.Count(r.Feed.Scanner.RestOfLine(at.Offset, longestLine), literal))%2 == 1
	})
}

// followsBrokenLine reports whether t could start a line, and is out of place only for want of
// a block that the line before would have opened or closed, had it not been in error.
func (r *Recovery) followsBrokenLine(t *scan.Token) bool {
	if r.IndentKind == none || r.Feed.Kept == (scan.Mark{}) || r.Feed.Scanner.StartOf(t).Line != r.recorded.Line+1 {
		return false
	}
	if t.Kind == r.IndentKind {
		return true
	}
	if r.Feed.LastEnd().Column > 1 || t.Kind == eof {
		return false
	}
	if r.afterBlock == nil {
		r.afterBlock = predict.NewStretch(r.Stack)
		r.afterBlock.Pass(r.DedentKind)
	}
	return r.afterBlock.Has(t.Kind)
}
