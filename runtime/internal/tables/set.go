package tables

import (
	"iter"
	"math/bits"
	"slices"
)

// A Set is a set of small numbers.
type Set []uint64

// SetOf returns the set of the members.
func SetOf(members ...int) (s Set) {
	for _, n := range members {
		s.Add(n)
	}
	return s
}

// Has reports whether n, which may be negative, is in s.
func (s Set) Has(n int) bool {
	word := uint(n) / 64
	return word < uint(len(s)) && s[word]&(1<<(uint(n)%64)) != 0
}

// Meets reports whether s and t have a member in common.
func (s Set) Meets(t Set) bool {
	for i := range min(len(s), len(t)) {
		if s[i]&t[i] != 0 {
			return true
		}
	}
	return false
}

// All yields the members in increasing order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Len returns the number of members.
func (s Set) Len() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// Least returns the smallest member, or None.
func (s Set) Least() int {
	for n := range s.All() {
		return n
	}
	return None
}

// Only returns the one member, or None.
func (s Set) Only() int {
	if s.Len() != 1 {
		return None
	}
	return s.Least()
}

// Add puts n into s.
func (s *Set) Add(n int) {
	for n/64 >= len(*s) {
		*s = append(*s, 0)
	}
	(*s)[n/64] |= 1 << (n % 64)
}

// Union returns the members of s or t. It changes neither.
func (s Set) Union(t Set) Set {
	if len(s) < len(t) {
		s, t = t, s
	}
	if len(t) == 0 {
		return s
	}
	union := slices.Clone(s)
	for i, word := range t {
		union[i] |= word
	}
	return union
}

// Minus returns the members of s that are not in t. It changes neither.
func (s Set) Minus(t Set) Set {
	if len(t) == 0 {
		return s
	}
	rest := slices.Clone(s)
	for i := range min(len(s), len(t)) {
		rest[i] &^= t[i]
	}
	return rest
}
