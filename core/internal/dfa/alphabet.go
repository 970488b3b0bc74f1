package dfa

import (
	"iter"
	"slices"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// An alphabet partitions the code points so that each set of the grammar is a
// union of classes. Classes are ordered by their least member.
type alphabet struct {
	classes []runeset.Set
	// The code points from cuts[i] up to cuts[i+1] are all in class classAt[i].
	cuts    []rune
	classAt []int
	members map[*check.Pattern][]int // remembers classesOf for each set of a pattern
}

func newAlphabet(lexicons []*lexicon) *alphabet {
	a := &alphabet{members: map[*check.Pattern][]int{}, cuts: []rune{0, unicode.MaxRune + 1}}
	sets := []runeset.Set{cr, lf}
	seen := map[*runeset.Range]bool{} // uses of one named set share its array
	for _, lex := range lexicons {
		sets = append(sets, lex.skip)
		for _, t := range lex.tokens {
			anyNode(t.pattern, func(n *check.Pattern) bool {
				if n.Op == grammar.Chars && len(n.Set) > 0 && !seen[&n.Set[0]] {
					seen[&n.Set[0]], sets = true, append(sets, n.Set)
				}
				return false
			})
		}
	}
	for _, set := range sets {
		for _, r := range set {
			a.cuts = append(a.cuts, r.Lo, r.Hi+1)
		}
	}
	slices.Sort(a.cuts)
	a.cuts = slices.Compact(a.cuts)
	a.partition(sets)
	return a
}

// partition lets each set in turn move its part of every class to a new one.
func (a *alphabet) partition(sets []runeset.Set) {
	a.classAt = make([]int, len(a.cuts)-1)
	fresh := 1
	moved := map[int]int{}
	for _, set := range sets {
		clear(moved)
		for i := range a.pieces(set) {
			old := a.classAt[i]
			if moved[old] == 0 {
				moved[old] = fresh
				fresh++
			}
			a.classAt[i] = moved[old]
		}
	}
	numbers := map[int]int{}
	for i, old := range a.classAt {
		class, ok := numbers[old]
		if !ok {
			class, numbers[old] = len(a.classes), len(a.classes)
			a.classes = append(a.classes, nil)
		}
		a.classAt[i] = class
		a.classes[class] = append(a.classes[class], runeset.Range{Lo: a.cuts[i], Hi: a.cuts[i+1] - 1})
	}
}

// pieces yields the indexes of the cuts at which the pieces of set start.
func (a *alphabet) pieces(set runeset.Set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, r := range set {
			for i, _ := slices.BinarySearch(a.cuts, r.Lo); a.cuts[i] <= r.Hi; i++ {
				if !yield(i) {
					return
				}
			}
		}
	}
}

// classesOf returns the classes that make up set.
func (a *alphabet) classesOf(set runeset.Set) []int {
	var classes []int
	for i := range a.pieces(set) {
		// A class is wholly in the set, so its first piece stands for it.
		if class := a.classAt[i]; a.classes[class][0].Lo == a.cuts[i] {
			classes = append(classes, class)
		}
	}
	return classes
}

// classesIn is classesOf for the set of a pattern.
func (a *alphabet) classesIn(p *check.Pattern) []int {
	classes, ok := a.members[p]
	if !ok {
		classes = a.classesOf(p.Set)
		a.members[p] = classes
	}
	return classes
}

// examples lists the characters that read best in a message, the best first.
var examples = []runeset.Set{{{Lo: 'a', Hi: 'z'}}, {{Lo: '0', Hi: '9'}}, {{Lo: 'A', Hi: 'Z'}}, {{Lo: '!', Hi: '~'}}, {{Lo: 0xA1, Hi: 0xD7FF}}}

// example returns a character of set for a message.
func example(set runeset.Set) rune {
	for _, good := range examples {
		if both := set.Intersect(good); len(both) > 0 {
			return both[0].Lo
		}
	}
	return set[0].Lo
}
