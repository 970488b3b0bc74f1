package sample

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
)

// lineWidth is the column after which a line ends where it may.
const lineWidth = 72

// A writer lays tokens out as the scanner allows.
type writer struct {
	*speller
	text    strings.Builder
	column  int
	last    *check.Terminal
	state   int    // of the automaton, after the last token
	context string // that the last token needs
	modes   []entered
	blocks  int // open under the off-side rule
}

// entered is a mode, and how many brackets are open in it whose partner would otherwise close it.
type entered struct{ mode, brackets int }

// write returns a text for a derivation, and the kinds that it should scan as.
func (s *speller) write(terminals [][]int) (text string, kinds []int, ok bool) {
	w := &writer{speller: s, modes: []entered{{}}, last: s.Grammar.Terminals[0], state: dfa.None}
	for _, choices := range terminals {
		t := s.Grammar.Terminals[choices[s.rand.IntN(len(choices))]]
		if t.Role == check.EOF {
			continue
		}
		if !w.token(t) {
			return "", nil, false
		}
		kinds, w.last = append(kinds, t.Kind), t
		w.switchMode(t.Kind)
	}
	if w.context != "" {
		w.put(w.context)
	} else if w.column > 0 && w.mayEndLine() {
		w.put("\n")
	}
	return w.text.String(), kinds, true
}

func (w *writer) mode() int { return w.modes[len(w.modes)-1].mode }

func (w *writer) skips(r rune) bool { return w.Scanner.Modes[w.mode()].Skip.Contains(r) }

// separates reports whether r is skipped here, and not taken for more of the last token.
func (w *writer) separates(r rune) bool { return w.skips(r) && w.run(w.state, string(r)) == dfa.None }

func (w *writer) put(text string) {
	w.text.WriteString(text)
	if i := strings.LastIndexAny(text, "\r\n"); i >= 0 {
		w.column, text = 0, text[i+1:]
	}
	w.column += len(text)
}

func (w *writer) token(t *check.Terminal) bool {
	switch {
	case t.Role == check.Indent:
		w.blocks++
	case t.Role == check.Dedent:
		w.blocks--
	case w.Grammar.Source.HasLexer():
		w.put(w.gap(t.Name) + w.Word(t.Kind))
	case w.fromLayout(t), w.isTerminator(t.Kind) && w.lineEndTerminates():
		w.put("\n")
	default:
		text, context, ok := w.spell(t, w.mode())
		if !ok {
			return false
		}
		w.put(w.gap(text) + text)
		w.context, w.state = context, w.run(w.startOf(t, w.mode()), text)
	}
	return true
}

// gap returns what to put between the last token and the next.
func (w *writer) gap(next string) string {
	switch {
	case w.context != "":
		return w.context[:len(w.context)-len(strings.TrimLeftFunc(w.context, w.skips))]
	case w.column == 0 && w.skips(' '):
		return strings.Repeat("    ", max(w.blocks, 0))
	case w.column == 0 || next == "\n":
		return ""
	case w.mayEndLine() && (w.column > lineWidth || w.last.Literal == ";"):
		return "\n"
	case w.separates(' '):
		return " "
	case w.separates('\t'):
		return "\t"
	case w.mayEndLine():
		return "\n"
	}
	return ""
}

func (w *writer) lineEndTerminates() bool {
	return w.Grammar.Terminator != nil && w.skips('\n') && slices.Contains(w.Grammar.Terminator.After, w.last.Kind)
}

// mayEndLine reports whether a line end here would mean nothing.
func (w *writer) mayEndLine() bool {
	return w.skips('\n') && !w.Grammar.Source.Indent && !w.lineEndTerminates()
}

func (w *writer) switchMode(kind int) {
	modes, top := w.Grammar.Modes, &w.modes[len(w.modes)-1]
	switch closes := slices.Contains(modes[top.mode].To, kind); {
	case closes && top.brackets > 0:
		top.brackets--
	case closes:
		w.modes = w.modes[:len(w.modes)-1]
	case slices.Contains(modes[top.mode].Brackets, kind):
		top.brackets++
	default:
		if i := slices.IndexFunc(modes, func(m check.Mode) bool { return slices.Contains(m.From, kind) }); i > 0 {
			w.modes = append(w.modes, entered{mode: i})
		}
	}
}
