package dfa

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// faultf reports something that can never be scanned. Coco/R lets that pass,
// and a hand-written scanner may make up for it.
func (b *builder) faultf(pos grammar.Pos, format string, args ...any) *grammar.Diagnostic {
	if b.g.Source.Classic || b.g.Source.Scanner != nil {
		return b.diags.Warnf(pos, format, args...)
	}
	return b.diags.Errorf(pos, format, args...)
}

// checkScanned reports the terminals that are never scanned, and the modes that
// can never be entered or left.
func (b *builder) checkScanned() {
	scanned := b.scannedKinds()
	for _, t := range b.g.Terminals {
		if t.Pattern != nil && !scanned[t.Kind] && !b.faulty[t.Kind] {
			takers := b.takersOf(t)
			d := b.faultf(t.Pos, "token %s can never be scanned: %s", t.Name, b.whyNotScanned(t, takers))
			if len(takers) == 1 && b.g.Terminals[takers[0]].IsClass() && b.g.Terminals[takers[0]].Role != check.Pragma && !b.g.Source.Classic {
				d.Notef(grammar.Pos{}, "to have %s scanned only where it can come, write soft %[1]s", b.g.Terminals[takers[0]].Name)
			}
		}
	}
	modes := b.g.Modes
	scans := func(mode int, kinds []int) bool {
		return len(kinds) == 0 || slices.ContainsFunc(kinds, func(kind int) bool { return b.ofMode[mode].has[kind] })
	}
	entered := make([]bool, len(modes))
	entered[0] = true
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for i, m := range modes {
			if !entered[i] && scans(queue[0], m.From) {
				entered[i], queue = true, append(queue, i)
			}
		}
	}
	for i, m := range modes {
		var d *grammar.Diagnostic
		if !entered[i] {
			d = b.faultf(m.Pos, "mode %s can never be entered: %s is not scanned in any mode before it", m.Name, names(b.g, m.From, " or "))
		} else if !scans(i, m.To) {
			d = b.faultf(m.Pos, "mode %s can never be left: %s is not scanned in it", m.Name, names(b.g, m.To, " or "))
		}
		if d != nil {
			d.Notef(grammar.Pos{}, "what a mode lists under TOKENS leaves the default mode, unless mode default TOKENS lists it too")
		}
	}
}

// scannedKinds tells, by kind, which terminals the parser can be given.
func (b *builder) scannedKinds() []bool {
	scanned := make([]bool, len(b.g.Terminals))
	for _, st := range b.scanner.States {
		if st.Accept != None {
			scanned[st.Accept] = true
		}
		for _, end := range st.Endings {
			scanned[end.Kind] = scanned[end.Kind] || b.g.Terminals[end.Kind].IsSoftClass()
		}
	}
	for _, keywords := range b.scanner.Keywords {
		for _, kind := range keywords {
			scanned[kind] = true
		}
	}
	for _, class := range b.scanner.SoftClass {
		scanned[class] = true
	}
	return scanned
}

// takersOf returns the tokens that take t's texts.
func (b *builder) takersOf(t *check.Terminal) (takers []int) {
	for _, lex := range b.lexicons {
		for _, st := range lex.automaton.states {
			if slices.ContainsFunc(st.ends, func(br *branch) bool { return br.Terminal == t }) {
				takers = append(takers, st.winner.Kind)
			}
		}
	}
	slices.Sort(takers)
	return slices.Compact(takers)
}

// whyNotScanned names the tokens that take t's texts. If there are none, the texts are lost to skipping.
func (b *builder) whyNotScanned(t *check.Terminal, takers []int) string {
	switch {
	case len(takers) > 4:
		return "its texts all go to " + names(b.g, takers[:3], ", ") + " and others"
	case len(takers) > 0:
		return "its texts all go to " + names(b.g, takers, " or ")
	case b.g.Source.Terminator != nil && startsOnlyWith(t.Pattern, crlf):
		return "with a terminator, line ends are skipped"
	case b.g.Source.Indent && startsOnlyWith(t.Pattern, crlf):
		return "with indent, a line end is the token newline"
	}
	return "it starts with a character that is ignored"
}

// checkComments warns of terminals that a comment takes wherever they could be
// scanned. Exclusive modes have no comments.
func (b *builder) checkComments() {
	// An opener with labels may fail to match after its first characters.
	comments := slices.DeleteFunc(slices.Clone(b.g.Comments), func(c check.Comment) bool { return c.Pattern != nil })
	if len(comments) == 0 {
		return
	}
	s := b.scanner
	scanned, besideComments := b.scannedKinds(), make([]bool, len(b.g.Terminals))
	for _, start := range []int{s.Modes[0].Start, s.Modes[0].Soft} {
		if start != None {
			s.acceptedBeside(comments, start, "", map[int]bool{None: true}, besideComments)
		}
	}
	for _, t := range b.g.Terminals {
		if t.Pattern == nil || !scanned[t.Kind] || slices.ContainsFunc(b.lexicons, func(lex *lexicon) bool { return lex.exclusive && lex.has[t.Kind] }) {
			continue
		}
		i := slices.IndexFunc(comments, func(c check.Comment) bool { return strings.HasPrefix(t.Literal, c.From) })
		if t.IsClass() && !besideComments[t.Kind] {
			i = slices.IndexFunc(comments, func(c check.Comment) bool {
				kinds := make([]bool, len(b.g.Terminals))
				s.acceptedFrom(s.walk(s.Modes[0].Start, c.From), map[int]bool{None: true}, kinds)
				s.acceptedFrom(s.walk(s.Modes[0].Soft, c.From), map[int]bool{None: true}, kinds)
				return kinds[t.Kind]
			})
		}
		if i >= 0 {
			b.diags.Warnf(t.Pos, "token %s can never be scanned: %q opens a comment", t.Name, comments[i].From).
				Notef(grammar.Pos{}, "a comment beats every token; declare the comment as a pragma, so that the longer match wins, or read comments with coco.Comments")
		}
	}
}

// markAccepted marks the kinds that end in a state, or whose opener does.
func (s *Scanner) markAccepted(state int, kinds []bool) {
	for _, end := range s.States[state].Ends() {
		kinds[end.Kind] = true
	}
	for _, i := range s.States[state].Opens {
		kinds[s.Delimiters[i].Kind] = true
	}
}

// acceptedBeside marks the kinds accepted from a state on, by texts that open
// no comment. The text so far is the start of some opener.
func (s *Scanner) acceptedBeside(comments []check.Comment, state int, text string, seen map[int]bool, kinds []bool) {
	s.markAccepted(state, kinds)
	var onward, completing runeset.Set
	for _, c := range comments {
		rest, ok := strings.CutPrefix(c.From, text)
		if !ok {
			continue
		}
		r, size := utf8.DecodeRuneInString(rest)
		onward = onward.Union(runeset.Of(string(r)))
		if size == len(rest) {
			completing = completing.Union(runeset.Of(string(r)))
		}
	}
	for class, next := range s.States[state].Next {
		if next == None {
			continue
		}
		if len(s.Classes[class].Minus(onward)) > 0 {
			s.acceptedFrom(next, seen, kinds)
		}
		for _, span := range s.Classes[class].Intersect(onward).Minus(completing) {
			for r := span.Lo; r <= span.Hi; r++ {
				s.acceptedBeside(comments, next, text+string(r), seen, kinds)
			}
		}
	}
}

// acceptedFrom marks the kinds accepted in a state or after it.
func (s *Scanner) acceptedFrom(state int, seen map[int]bool, kinds []bool) {
	if seen[state] {
		return
	}
	seen[state] = true
	s.markAccepted(state, kinds)
	for _, next := range s.States[state].Next {
		s.acceptedFrom(next, seen, kinds)
	}
}
