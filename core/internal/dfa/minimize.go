package dfa

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// An arrow is a transition, seen from its target.
type arrow struct{ from, class int }

func (s *Scanner) incoming() [][]arrow {
	in := make([][]arrow, len(s.States))
	for from, st := range s.States {
		for class, to := range st.Next {
			if to != None {
				in[to] = append(in[to], arrow{from, class})
			}
		}
	}
	return in
}

// spread gives value to the states that lead to those in queue and whose entry
// in values is still None.
func spread(in [][]arrow, queue []int, values []int, value int) {
	for ; len(queue) > 0; queue = queue[1:] {
		for _, a := range in[queue[0]] {
			if values[a.from] == None {
				values[a.from], queue = value, append(queue, a.from)
			}
		}
	}
}

// minimize merges equivalent states, by Hopcroft's algorithm. Every state of a
// pattern's automaton can be completed, so none is equivalent to None.
func (s *Scanner) minimize() {
	type outcome struct {
		accept  int
		context *Context
		rare    string
	}
	p := newPartition(len(s.States))
	alike := map[outcome][]int{}
	for i, st := range s.States {
		key := outcome{accept: st.Accept, context: st.Context}
		if st.Endings != nil || st.Opens != nil || st.Within != nil {
			key.rare = fmt.Sprint(st.Endings, st.Opens, st.Within)
		}
		alike[key] = append(alike[key], i)
	}
	for _, states := range alike { // the order changes no result
		p.split(states)
	}
	// A block that splits keeps its number for the larger part, so visiting
	// each number once uses every smaller part as a splitter.
	in, sources := s.incoming(), make([][]int, len(s.Classes))
	for block := 0; block < len(p.blocks); block++ {
		var classes []int
		for _, to := range p.members(block) {
			for _, a := range in[to] {
				if len(sources[a.class]) == 0 {
					classes = append(classes, a.class)
				}
				sources[a.class] = append(sources[a.class], a.from)
			}
		}
		for _, class := range classes {
			p.split(sources[class])
			sources[class] = sources[class][:0]
		}
	}
	s.renumber(p)
}

// renumber keeps one state of each block, in breadth-first order.
func (s *Scanner) renumber(p *partition) {
	var kept []State
	numbers := slices.Repeat([]int{None}, len(p.blocks))
	number := func(old int) int {
		if old == None {
			return None
		}
		block := p.blockOf[old]
		if numbers[block] == None {
			numbers[block], kept = len(kept), append(kept, s.States[old])
		}
		return numbers[block]
	}
	for i, m := range s.Modes {
		s.Modes[i].Start = number(m.Start)
	}
	for i, m := range s.Modes {
		s.Modes[i].Soft = number(m.Soft)
	}
	for _, pattern := range slices.SortedFunc(maps.Keys(s.Comments), func(a, b *check.Pattern) int { return s.Comments[a] - s.Comments[b] }) {
		s.Comments[pattern] = number(s.Comments[pattern])
	}
	for i, d := range s.Delimiters {
		for j, part := range d.Parts {
			d.Parts[j] = number(part)
		}
		s.Delimiters[i].Tail = number(d.Tail)
	}
	done := map[*Context]bool{nil: true}
	for i := 0; i < len(kept); i++ {
		st := kept[i]
		for class, to := range st.Next {
			st.Next[class] = number(to)
		}
		for _, end := range st.Ends() {
			if c := end.Context; !done[c] {
				done[c], c.Head, c.Tail = true, number(c.Head), number(c.Tail)
			}
		}
	}
	s.States = kept
}

// mergeClasses joins the classes that no state and no mode tells apart.
func (s *Scanner) mergeClasses() {
	var kept []int // the first old class of each new one
	var merged [][]runeset.Range
	index := map[string]int{}
	column := make([]int, 0, len(s.States)+len(s.Modes))
	for class, set := range s.Classes {
		column = column[:0]
		for _, st := range s.States {
			column = append(column, st.Next[class])
		}
		for i, m := range s.Modes {
			if m.Skip.Contains(set[0].Lo) {
				column = append(column, i)
			}
		}
		key := string(appendKey(nil, column))
		if _, known := index[key]; !known {
			index[key], kept, merged = len(kept), append(kept, class), append(merged, nil)
		}
		merged[index[key]] = append(merged[index[key]], set...)
	}
	s.Classes = make([]runeset.Set, len(kept))
	for class, ranges := range merged {
		s.Classes[class] = runeset.New(ranges...)
	}
	for i, st := range s.States {
		for class, old := range kept {
			st.Next[class] = st.Next[old]
		}
		s.States[i].Next = slices.Clip(st.Next[:len(kept)])
	}
}

// findToward fills in each state's Toward.
func (s *Scanner) findToward(g *check.Grammar) {
	accepting := make([][]int, len(g.Terminals))
	for i, st := range s.States {
		for _, end := range st.Ends() {
			accepting[end.Kind] = append(accepting[end.Kind], i)
		}
	}
	in, toward := s.incoming(), slices.Repeat([]int{None}, len(s.States))
	for _, t := range g.Terminals {
		if t.IsClass() {
			spread(in, accepting[t.Kind], toward, t.Kind)
		}
	}
	for i, st := range s.States {
		if st.Ends() == nil {
			s.States[i].Toward = toward[i]
		}
	}
}
