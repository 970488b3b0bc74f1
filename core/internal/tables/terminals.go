package tables

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A terminal is what recovery needs to know of one.
type terminal struct {
	nesting, closer, class int
}

const openers, closers = "([{", ")]}"

func (w *writer) classifyTerminals() {
	all := w.Grammar.Terminals
	w.terminals = make([]terminal, len(all))
	for kind, t := range all {
		layout := t.Role == check.EOF || t.Role == check.Indent || t.Role == check.Dedent || w.isLineEnd(t)
		if !layout && (t.Literal == "" || strings.ContainsFunc(t.Literal, isWordRune)) {
			w.Valuable = w.Valuable.Union(plan.SetOf(kind))
		}
		w.terminals[kind] = terminal{closer: plan.None, class: w.classOf(t)}
	}
	for kind, t := range all {
		if closer := w.closerOf(t.Literal); closer != plan.None {
			w.terminals[kind].nesting, w.terminals[kind].closer, w.terminals[closer].nesting = 1, closer, -1
		}
	}
	// Punctuation says something too where it is an operator, or the whole of a choice that a handler learns of.
	value := func(set plan.Set) { w.Valuable = w.Valuable.Union(set) }
	w.Walk(func(n *plan.Node) {
		if n.Op == plan.Forbid {
			w.NonAssoc = w.NonAssoc.Union(n.Set)
		}
		for _, b := range n.Branches {
			steps := stateful(b.Body)
			if len(steps) == 0 || steps[0].Op != plan.Match || steps[0].Kind == plan.None {
				continue
			}
			first := steps[0]
			handled := len(steps) == 1 && slices.ContainsFunc(b.Body, func(n *plan.Node) bool { return n.Op == plan.Reduce })
			captured := slices.ContainsFunc(first.Captures, func(c plan.Capture) bool { return c.Var.Holds != plan.Joined }) && len(steps) == 1
			if (handled || captured || b.Level > 0) && w.terminals[first.Kind].nesting == 0 && !w.isLineEnd(w.Grammar.Terminals[first.Kind]) {
				value(first.Listed)
			}
		}
	})
}

// isLineEnd reports whether t is a line end and never more than white space.
func (w *writer) isLineEnd(t *check.Terminal) bool {
	return t.Role == check.Newline || slices.Contains(w.Scanner.LineEnds, t.Kind) && onlyBlanks(t.Pattern)
}

func onlyBlanks(p *check.Pattern) bool {
	return p == nil || (len(p.Set) == 0 || p.Set[len(p.Set)-1].Hi <= ' ') && !slices.ContainsFunc(p.Items, func(p *check.Pattern) bool { return !onlyBlanks(p) })
}

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// closerOf returns the terminal that closes what a literal such as "(", "${" or "[[" opens.
func (w *writer) closerOf(literal string) int {
	if !strings.ContainsAny(literal, openers) || strings.ContainsAny(literal, closers) {
		return plan.None
	}
	mirror := []rune(literal)
	slices.Reverse(mirror)
	for i, r := range mirror {
		if at := strings.IndexRune(openers, r); at >= 0 {
			mirror[i] = rune(closers[at])
		}
	}
	for _, closer := range []string{string(mirror), string(mirror[0])} {
		kind := slices.IndexFunc(w.Grammar.Terminals, func(t *check.Terminal) bool { return t.Literal == closer })
		if kind >= 0 && strings.ContainsAny(closer, closers) {
			return kind
		}
	}
	return plan.None
}

// classOf returns the class whose text the keyword t could be, or plan.None.
func (w *writer) classOf(t *check.Terminal) int {
	for class, words := range w.Scanner.Keywords {
		if slices.Contains(words, t.Kind) {
			return class
		}
	}
	if class, ok := w.Scanner.SoftClass[t.Kind]; ok {
		return class
	}
	return dfa.None
}

func (w *writer) writeTerminal(t *check.Terminal) {
	name, own := t.Name, w.terminals[t.Kind]
	if name == strconv.Quote(t.Literal) {
		name = ""
	}
	w.string(name)
	w.string(t.Literal)
	w.flags(w.Valuable.Has(t.Kind), w.isLineEnd(t), t.Role == check.Pragma, w.NonAssoc.Has(t.Kind))
	splits := w.Scanner.Splits[t.Kind]
	w.ints(own.nesting, own.closer, own.class, len(splits))
	for _, parts := range splits {
		w.ints(parts[0], parts[1])
	}
}
