package message

import (
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// Expectation returns what can come after the readings.
func (w *Writer) Expectation(from predict.Readings) *scan.Expectation {
	x := new(scan.Expectation)
	var seen, possible tables.Set
	words, brief := summary{Writer: w}, summary{Writer: w, namesRules: true}
	if w.ErrorKind != none {
		seen.Add(w.ErrorKind)
	}
	seen.Add(w.InvalidKind)
	var previous *tables.State
	for s := range w.Trial.Offers(from) {
		if s == previous {
			continue // right recursion repeats a state at every depth
		}
		previous = s
		for kind := range s.Listed.All() {
			if !seen.Has(kind) && (!w.Terminals[kind].NonAssoc || w.Trial.Fits(from, kind)) {
				x.Kinds = append(x.Kinds, kind)
				possible.Add(kind)
			}
			seen.Add(kind)
		}
		words.add(s, possible)
		brief.add(s, possible)
	}
	x.Words, x.Brief = words.list(), brief.list()
	if i := slices.Index(x.Kinds, eof); i >= 0 {
		x.Kinds = append(slices.Delete(x.Kinds, i, i+1), eof)
	}
	return x
}

// A summary is the words for what some states can consume.
type summary struct {
	*Writer
	namesRules bool // also those without a description
	words      []string
	said       tables.Set
}

// list returns the words, with the end of input last.
func (m *summary) list() []string {
	if i := slices.Index(m.words, m.Terminals[eof].Name); i >= 0 {
		return append(slices.Delete(m.words, i, i+1), m.Terminals[eof].Name)
	}
	return m.words
}

func (m *summary) say(word string) {
	if !slices.Contains(m.words, word) {
		m.words = append(m.words, word)
	}
}

// add says what s can consume, of the kinds that are possible and not yet said.
func (m *summary) add(s *tables.State, possible tables.Set) {
	var fresh []int
	for kind := range s.Listed.All() {
		if !m.said.Has(kind) && possible.Has(kind) {
			fresh = append(fresh, kind)
		}
	}
	if fresh == nil {
		return
	}
	// Of rules that start with one another, the innermost says best what may come.
	for s.Op == tables.Call && !s.Described && !m.States[s.Entry].Skippable && (m.States[s.Entry].Op == tables.Call || m.States[s.Entry].Described) {
		s = &m.States[s.Entry]
	}
	switch {
	case s.Described || m.namesRules && len(fresh) > 1 && s.Label != "":
		m.say(s.Label)
		fresh, m.said = nil, m.said.Union(tables.SetOf(fresh...))
	case !m.namesRules && !m.HasDescribedRules:
	case s.Op == tables.Call && m.HasDescribedRules:
		m.add(&m.States[s.Entry], possible)
	case s.Op == tables.Choose && (len(fresh) > 1 || m.HasDescribedRules):
		for _, b := range s.Branches {
			if entry := &m.States[b.Entry]; entry != s && b.Entry != s.Next {
				m.add(entry, possible)
			}
		}
	}
	for _, kind := range fresh {
		if !m.said.Has(kind) {
			m.said.Add(kind)
			m.say(m.Terminals[kind].Words())
		}
	}
}
