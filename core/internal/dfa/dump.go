package dfa

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// Dump returns the scanner as text, with the terminals of g by name: a line for
// each mode, for each state and for each entry of the tables.
func (s *Scanner) Dump(g *check.Grammar) string {
	var b strings.Builder
	for i, m := range s.Modes {
		fmt.Fprintf(&b, "mode %s: start %d, skip %v\n", g.Modes[i].Name, m.Start, m.Skip)
		if m.Soft != None {
			fmt.Fprintf(&b, "mode %s: soft %d\n", g.Modes[i].Name, m.Soft)
		}
	}
	for i, st := range s.States {
		fmt.Fprintf(&b, "%d:", i)
		if st.Accept != None {
			fmt.Fprintf(&b, " accept %s", g.Terminals[st.Accept].Name)
		}
		if st.Context != nil {
			fmt.Fprintf(&b, " context %d/%d", st.Context.Head, st.Context.Tail)
		}
		if st.Endings != nil {
			fmt.Fprintf(&b, " ends %s", names(g, kindsOf(st.Endings), ","))
		}
		if st.Within != nil {
			fmt.Fprintf(&b, " within %s", names(g, st.Within, ","))
		}
		for _, d := range st.Opens {
			fmt.Fprintf(&b, " opens %v", s.Delimiters[d].Closer)
		}
		if st.Toward != None {
			fmt.Fprintf(&b, " toward %s", g.Terminals[st.Toward].Name)
		}
		for class, to := range st.Next {
			if to != None && slices.Index(st.Next, to) == class {
				fmt.Fprintf(&b, " %v>%d", s.leadingTo(st, to), to)
			}
		}
		b.WriteByte('\n')
	}
	entry := func(title string, kinds []int) {
		if len(kinds) > 0 {
			fmt.Fprintf(&b, "%s: %s\n", title, names(g, kinds, " "))
		}
	}
	for _, t := range g.Terminals {
		entry("keywords of "+t.Name, s.Keywords[t.Kind])
		if class, ok := s.SoftClass[t.Kind]; ok {
			entry("soft "+t.Name, []int{class})
		}
		for _, split := range s.Splits[t.Kind] {
			entry("split "+t.Name, split[:])
		}
	}
	entry("line ends", s.LineEnds)
	return b.String()
}

func (s *Scanner) leadingTo(from State, to int) runeset.Set {
	var set runeset.Set
	for class, next := range from.Next {
		if next == to {
			set = set.Union(s.Classes[class])
		}
	}
	return set
}

func names(g *check.Grammar, kinds []int, separator string) string {
	list := make([]string, len(kinds))
	for i, kind := range kinds {
		list[i] = g.Terminals[kind].Name
	}
	return strings.Join(list, separator)
}
