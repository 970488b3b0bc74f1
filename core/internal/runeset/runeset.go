// Package runeset provides sets of code points. No operation changes its
// operands, so sets may be shared.
package runeset

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Range is the code points from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// A Set is a list of ranges that are sorted, disjoint and not adjacent.
// The zero value is the empty set.
type Set []Range

// All returns the set of all code points.
func All() Set { return Set{{0, unicode.MaxRune}} }

// New returns the union of the ranges, which may come in any order.
func New(ranges ...Range) Set {
	sorted := slices.Clone(ranges)
	slices.SortFunc(sorted, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	var s Set
	for _, r := range sorted {
		s = s.extend(Range{max(r.Lo, 0), min(r.Hi, unicode.MaxRune)})
	}
	return s
}

// Of returns the set of the characters of text.
func Of(text string) Set {
	var ranges []Range
	for _, r := range text {
		ranges = append(ranges, Range{r, r})
	}
	return New(ranges...)
}

// extend adds r, which starts no earlier than the last range, in place.
func (s Set) extend(r Range) Set {
	if r.Lo > r.Hi {
		return s
	}
	if last := len(s) - 1; last >= 0 && r.Lo <= s[last].Hi+1 {
		s[last].Hi = max(s[last].Hi, r.Hi)
		return s
	}
	return append(s, r)
}

// Contains reports whether r is in s.
func (s Set) Contains(r rune) bool {
	i, _ := slices.BinarySearchFunc(s, r, func(x Range, r rune) int { return cmp.Compare(x.Hi, r) })
	return i < len(s) && s[i].Lo <= r
}

// Size returns the number of code points in s.
func (s Set) Size() int {
	n := 0
	for _, r := range s {
		n += int(r.Hi-r.Lo) + 1
	}
	return n
}

// Equal reports whether s and t hold the same code points.
func (s Set) Equal(t Set) bool { return slices.Equal(s, t) }

// Union returns the code points that are in s or in t.
func (s Set) Union(t Set) Set {
	var u Set
	for len(s)+len(t) > 0 {
		if len(s) == 0 || len(t) > 0 && t[0].Lo < s[0].Lo {
			s, t = t, s
		}
		u, s = u.extend(s[0]), s[1:]
	}
	return u
}

// Intersect returns the code points that are in both s and t.
func (s Set) Intersect(t Set) Set {
	var u Set
	for len(s) > 0 && len(t) > 0 {
		if t[0].Hi < s[0].Hi {
			s, t = t, s
		}
		u, s = u.extend(Range{max(s[0].Lo, t[0].Lo), s[0].Hi}), s[1:]
	}
	return u
}

// Complement returns the code points that are not in s.
func (s Set) Complement() Set {
	var u Set
	next := rune(0)
	for _, r := range s {
		u, next = u.extend(Range{next, r.Lo - 1}), r.Hi+1
	}
	return u.extend(Range{next, unicode.MaxRune})
}

// Minus returns the code points of s that are not in t.
func (s Set) Minus(t Set) Set { return s.Intersect(t.Complement()) }

// String returns s as a character class such as [0-9a-f], or as a negated one
// if it holds the last code point.
func (s Set) String() string {
	var b strings.Builder
	b.WriteByte('[')
	if s.Contains(unicode.MaxRune) {
		b.WriteByte('^')
		s = s.Complement()
	}
	for _, r := range s {
		b.WriteString(spell(r.Lo))
		if r.Hi > r.Lo+1 {
			b.WriteByte('-')
		}
		if r.Hi > r.Lo {
			b.WriteString(spell(r.Hi))
		}
	}
	return b.String() + "]"
}

func spell(r rune) string {
	switch {
	case strings.ContainsRune(`[]^-\`, r):
		return `\` + string(r)
	case r == '\'':
		return "'"
	case unicode.Is(unicode.Cs, r):
		return `\u` + strconv.FormatInt(int64(r), 16)
	}
	quoted := strconv.QuoteRune(r)
	return quoted[1 : len(quoted)-1]
}
