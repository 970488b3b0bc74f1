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
	var seen, possible, said tables.Set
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
		w.summarize(x, s, possible, &said)
	}
	if i := slices.Index(x.Kinds, eof); i >= 0 {
		x.Kinds = append(slices.Delete(x.Kinds, i, i+1), eof)
	}
	return x
}

// summarize adds to x.Brief the words for what s can consume, leaving out the kinds already said.
func (w *Writer) summarize(x *scan.Expectation, s *tables.State, possible tables.Set, said *tables.Set) {
	var fresh []int
	for kind := range s.Listed.All() {
		if !said.Has(kind) && possible.Has(kind) {
			fresh = append(fresh, kind)
		}
	}
	// Of rules that start with one another, the innermost says best what may come.
	for s.Op == tables.Call && w.States[s.Entry].Op == tables.Call && !w.States[s.Entry].Skippable {
		s = &w.States[s.Entry]
	}
	switch {
	case len(fresh) > 1 && s.Label != "":
		if !slices.Contains(x.Brief, s.Label) {
			x.Brief = append(x.Brief, s.Label)
		}
	case len(fresh) > 1 && s.Op == tables.Choose:
		for _, b := range s.Branches {
			if entry := &w.States[b.Entry]; entry != s && b.Entry != s.Next {
				w.summarize(x, entry, possible, said)
			}
		}
		fallthrough
	default:
		for _, kind := range fresh {
			if !said.Has(kind) {
				x.Brief = append(x.Brief, w.Terminals[kind].Name)
			}
		}
	}
	for _, kind := range fresh {
		said.Add(kind)
	}
}
