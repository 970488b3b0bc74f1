package dfa

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

// chooseWinners decides in each state which of the tokens that match is
// accepted. It returns false after reporting that this takes too long.
func (b *builder) chooseWinners(a *automaton) bool {
	// The states stand for the texts: one class is a subset of another exactly
	// if its states are.
	states := make(map[int][]int)
	for i, st := range a.states {
		for _, br := range st.ends {
			states[br.Kind] = append(states[br.Kind], i)
		}
	}
	within := map[[2]int]bool{}
	a.beats = func(x, y *branch) bool {
		b.work++
		pair, xs, ys := [2]int{x.Kind, y.Kind}, states[x.Kind], states[y.Kind]
		if x.Role == check.Invalid || y.Role == check.Invalid {
			return y.Role == check.Invalid
		}
		if b.prefers[pair] {
			return true
		}
		if b.g.Source.Classic || x.delimited != nil || len(xs) >= len(ys) || b.prefers[[2]int{y.Kind, x.Kind}] {
			return false
		}
		subset, known := within[pair]
		if !known {
			b.work += len(xs)
			subset = !slices.ContainsFunc(xs, func(i int) bool { _, found := slices.BinarySearch(ys, i); return !found })
			within[pair] = subset
		}
		return subset
	}
	for i := range a.states {
		st := &a.states[i]
		st.opens = ranked(st.opens, a.beats)
		if len(st.ends) == 0 {
			continue
		}
		if st.winner, st.rival = choose(st.ends, a.beats); b.work > maxWork {
			b.tooComplex(st.winner.Terminal)
			return false
		}
	}
	return true
}

// choose returns the literal among ends, or else the one class that no other
// beats. If there are several or none, it returns two of the contenders.
func choose(ends []*branch, beats func(x, y *branch) bool) (winner, rival *branch) {
	if i := slices.IndexFunc(ends, func(br *branch) bool { return br.Literal != "" }); i >= 0 {
		return ends[i], nil
	}
	for _, y := range ends {
		if slices.ContainsFunc(ends, func(x *branch) bool { return x != y && beats(x, y) }) {
			continue
		}
		if winner != nil {
			return winner, y
		}
		winner = y
	}
	if winner == nil {
		return ends[0], ends[1]
	}
	return winner, nil
}

// ranked returns the branches in the order in which they win, each if those before it cannot come.
func ranked(list []*branch, beats func(x, y *branch) bool) (order []*branch) {
	for list = slices.Clone(list); len(list) > 0; {
		winner, _ := choose(list, beats)
		order, list = append(order, winner), slices.DeleteFunc(list, func(br *branch) bool { return br == winner })
	}
	return order
}

// rank orders the ends of each state of a, which has soft classes, and notes the ties of those.
func (b *builder) rank(a *automaton) {
	for i := range a.states {
		st := &a.states[i]
		st.ends = ranked(st.ends, a.beats)
		for _, list := range [][]*branch{st.ends, st.opens} {
			for j, x := range list {
				for _, y := range list[j+1:] {
					kinds := [2]int{min(x.Kind, y.Kind), max(x.Kind, y.Kind)}
					known := slices.ContainsFunc(b.scanner.Ties, func(t Tie) bool { return t.Kinds == kinds })
					if x.Literal == "" && (x.Soft || y.Soft) && !known && !a.beats(x, y) {
						b.scanner.Ties = append(b.scanner.Ties, Tie{kinds, b.overlap(x, y, b.textTo(a, i))})
					}
				}
			}
		}
	}
}

// reportOverlaps reports each pair of classes that cannot be told apart, with
// the first text, and so a shortest one, that both match.
func (b *builder) reportOverlaps(a *automaton) {
	reported := map[[2]int]bool{}
	for i, st := range a.states {
		x, y := st.winner, st.rival
		if y == nil && len(st.opens) > 1 && !a.beats(st.opens[0], st.opens[1]) {
			x, y = st.opens[0], st.opens[1]
		}
		if y == nil || reported[[2]int{x.Kind, y.Kind}] {
			continue
		}
		reported[[2]int{x.Kind, y.Kind}] = true
		b.faulty[x.Kind], b.faulty[y.Kind] = true, true
		d := b.overlap(x, y, b.textTo(a, i))
		if x.Role != check.Pragma && y.Role != check.Pragma && !b.g.Source.Classic {
			d.Notef(grammar.Pos{}, "or have one scanned only where it can come: soft %s", later(x, y).Name)
		}
		b.diags = append(b.diags, d)
	}
}

// later returns the one that is declared last.
func later(x, y *branch) *branch {
	if y.Decl == nil || x.Decl != nil && y.Pos.Compare(x.Pos) < 0 {
		return x
	}
	return y
}

// overlap words the error for two classes that match the same text.
func (b *builder) overlap(x, y *branch, text string) *grammar.Diagnostic {
	if later(x, y) == x {
		x, y = y, x
	}
	verb := "match"
	if x.delimited != nil {
		verb = "open with"
	}
	d := new(grammar.Diagnostics).Errorf(y.Pos, "tokens %s and %s cannot be told apart: both %s %q", x.Name, y.Name, verb, text)
	if x.Decl != nil {
		d.Notef(x.Pos, "%s is declared here", x.Name)
	}
	if b.prefers[[2]int{x.Kind, y.Kind}] || b.prefers[[2]int{y.Kind, x.Kind}] {
		return d.Notef(grammar.Pos{}, "the preferences among the tokens that match it form a circle")
	}
	word := "prefer"
	if b.g.Source.Classic {
		word = "PREFER"
	}
	return d.Notef(grammar.Pos{}, "say which wins: %[1]s %[2]s %[3]s, or %[1]s %[3]s %[2]s", word, y.Name, x.Name)
}

// textTo returns a shortest text that leads to state i.
func (b *builder) textTo(a *automaton, i int) string {
	var text []rune
	for ; i != 0; i = a.states[i].from {
		text = append(text, example(b.alphabet.classes[a.states[i].via]))
	}
	slices.Reverse(text)
	return string(text)
}
