// Package tables numbers the states of a plan and writes the tables that the
// runtime reads for everything that generated code leaves to it.
//
// Generated files keep their tables for ever, so the runtime must go on reading
// every format that this package has written. docs/architecture.md describes it.
package tables

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/coco"
)

const lineWidth = 110

type writer struct {
	*plan.Parser
	states     []*state
	entries    map[*plan.Rule]int
	stackWords map[*plan.Rule]int
	terminals  []terminal

	sets      []plan.Set
	setIndex  map[string]int
	text      []byte
	lineStart int
}

// Write sets the State and Slot of each step of p, and returns the tables. The text holds no back quote.
func Write(p *plan.Parser) string {
	w := &writer{Parser: p, entries: map[*plan.Rule]int{}, stackWords: map[*plan.Rule]int{}, setIndex: map[string]int{}}
	w.set(nil)
	w.classifyTerminals()
	w.number()

	w.writeOptions()
	w.section("terminals", len(p.Grammar.Terminals))
	for _, t := range p.Grammar.Terminals {
		w.writeTerminal(t)
	}
	w.section("states", len(w.states))
	for _, s := range w.states {
		w.writeState(s)
	}
	w.writeLexicon()
	body := w.text

	w.text = nil
	w.section("format", coco.Format1)
	w.section("sets", len(w.sets))
	for _, set := range w.sets {
		w.writeSet(set)
	}
	text := append(append(w.text, body...), '\n')
	digest := sha256.Sum256(text)
	return fmt.Sprintf("%x%s", digest[:16], text)
}

// TracksLast reports whether generated code must keep the kind and start of the last token.
func TracksLast(p *plan.Parser) bool {
	tracks := slices.ContainsFunc(p.Grammar.Source.Tokens, func(t *grammar.Token) bool {
		return t.Pragma || t.Method != nil && plan.Needs(t.Method.Args, grammar.FromParser)
	})
	p.Walk(func(n *plan.Node) {
		tracks = tracks || n.Op == plan.Code || n.Op == plan.Call && n.Source != nil && n.Source.Args != nil ||
			n.Op == plan.Reduce && plan.Needs(plan.Values(n.Reduction.Handler), grammar.FromParser)
	})
	return tracks
}

// keepsComments reports whether a rule asks for the comments before it.
func (w *writer) keepsComments() (keeps bool) {
	w.Walk(func(n *plan.Node) { keeps = keeps || n.Op == plan.Mark && n.Var.Holds == plan.Comments })
	return keeps
}

// sharesText reports whether any text of the input can outlive its token.
func (w *writer) sharesText() bool {
	shares := TracksLast(w.Parser) || w.keepsComments() || w.Grammar.Source.Scanner != nil || len(w.Grammar.Modes) > 1 || w.Grammar.Source.Indent
	w.Walk(func(n *plan.Node) { shares = shares || n.Op == plan.Match && len(n.Captures) > 0 })
	return shares
}

func (w *writer) writeOptions() {
	g := w.Grammar
	var anySync plan.Set
	w.Walk(func(n *plan.Node) {
		if n.Op == plan.Sync {
			anySync = anySync.Union(n.Set)
		}
	})
	role := func(role check.Role) int {
		return slices.IndexFunc(g.Terminals, func(t *check.Terminal) bool { return t.Role == role })
	}
	newline, terminator := plan.None, check.Terminator{Kind: plan.None}
	if g.Source.Indent {
		newline = role(check.Newline)
	}
	if g.Terminator != nil {
		terminator = *g.Terminator
	}
	w.section("options")
	w.flags(g.Source.Classic, !anySync.Empty(), g.Source.IgnoreCase, w.keepsComments(), TracksLast(w.Parser), w.sharesText())
	w.ints(w.Lookahead, role(check.Error), role(check.Invalid), newline, role(check.Indent), role(check.Dedent))
	w.ints(terminator.Kind, w.set(plan.SetOf(terminator.After...)), w.set(anySync))
}

func (w *writer) everything() plan.Set {
	kinds := make([]int, len(w.terminals))
	for kind := range kinds {
		kinds[kind] = kind
	}
	return plan.SetOf(kinds...)
}

// set returns the index of s among the sets.
func (w *writer) set(s plan.Set) int {
	var key []byte
	for _, word := range s {
		key = append(strconv.AppendUint(key, word, 36), ' ')
	}
	index, ok := w.setIndex[string(key)]
	if !ok {
		index, w.sets = len(w.sets), append(w.sets, s)
		w.setIndex[string(key)] = index
	}
	return index
}

// writeSet writes the runs of s: their number, and the start and length of each.
func (w *writer) writeSet(s plan.Set) {
	var runs []int
	for kind := range s.All() {
		if n := len(runs); n > 0 && runs[n-2]+runs[n-1] == kind {
			runs[n-1]++
		} else {
			runs = append(runs, kind, 1)
		}
	}
	w.ints(len(runs) / 2)
	w.ints(runs...)
}

func (w *writer) section(name string, counts ...int) {
	w.text = append(w.text, '\n')
	w.lineStart = len(w.text)
	w.text = append(w.text, name...)
	w.ints(counts...)
}

func (w *writer) space() {
	if len(w.text)-w.lineStart < lineWidth {
		w.text = append(w.text, ' ')
		return
	}
	w.text = append(w.text, '\n', '\t')
	w.lineStart = len(w.text)
}

func (w *writer) ints(numbers ...int) {
	for _, n := range numbers {
		w.space()
		w.text = strconv.AppendInt(w.text, int64(n), 10)
	}
}

// flags writes one number with a bit for each flag, lowest first.
func (w *writer) flags(flags ...bool) {
	bits := 0
	for i, flag := range flags {
		if flag {
			bits |= 1 << i
		}
	}
	w.ints(bits)
}

func (w *writer) string(s string) {
	w.space()
	w.text = append(w.text, strings.ReplaceAll(strconv.QuoteToASCII(s), "`", `\x60`)...)
}
