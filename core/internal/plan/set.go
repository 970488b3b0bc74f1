package plan

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"
)

// A Set is a set of terminals, by kind. Its methods never change it.
type Set []uint64

// SetOf returns the set of the given kinds.
func SetOf(kinds ...int) Set {
	if len(kinds) == 0 {
		return nil
	}
	s := make(Set, slices.Max(kinds)/64+1)
	for _, kind := range kinds {
		s[kind/64] |= 1 << (kind % 64)
	}
	return s
}

// Has reports whether kind is in s.
func (s Set) Has(kind int) bool {
	return kind >= 0 && kind/64 < len(s) && s[kind/64]&(1<<(kind%64)) != 0
}

// Empty reports whether s has no members.
func (s Set) Empty() bool { return len(s) == 0 }

// Len returns the number of members.
func (s Set) Len() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// Equal reports whether s and t have the same members.
func (s Set) Equal(t Set) bool { return slices.Equal(s, t) }

// Within reports whether every member of s is in t.
func (s Set) Within(t Set) bool {
	if len(s) > len(t) {
		return false
	}
	for i, word := range s {
		if word&^t[i] != 0 {
			return false
		}
	}
	return true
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

// Union returns the kinds in s or t.
func (s Set) Union(t Set) Set {
	if len(s) < len(t) {
		s, t = t, s
	}
	if t.Within(s) {
		return s
	}
	union := slices.Clone(s)
	for i, word := range t {
		union[i] |= word
	}
	return union
}

// Minus returns the kinds in s but not in t.
func (s Set) Minus(t Set) Set {
	if !s.Meets(t) {
		return s
	}
	rest := slices.Clone(s)
	for i := range min(len(s), len(t)) {
		rest[i] &^= t[i]
	}
	for len(rest) > 0 && rest[len(rest)-1] == 0 {
		rest = rest[:len(rest)-1]
	}
	return rest
}

// Intersect returns the kinds in both s and t.
func (s Set) Intersect(t Set) Set {
	if s.Within(t) {
		return s
	}
	size := min(len(s), len(t))
	for size > 0 && s[size-1]&t[size-1] == 0 {
		size--
	}
	both := make(Set, size)
	for i := range both {
		both[i] = s[i] & t[i]
	}
	return both
}

// Key returns a text that only equal sets share.
func (s Set) Key() string {
	key := make([]byte, 0, 8*len(s))
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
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

// Kinds returns the members in increasing order.
func (s Set) Kinds() []int { return slices.Collect(s.All()) }
