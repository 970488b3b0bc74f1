package runeset

import (
	"sync"
	"unicode"
)

// FromTable returns the code points of one of package unicode's tables.
func FromTable(table *unicode.RangeTable) Set {
	var s Set
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			s = s.extend(Range{lo, hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			s = s.extend(Range{r, r})
		}
	}
	for _, r := range table.R16 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	for _, r := range table.R32 {
		add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
	}
	return s
}

// cased holds every code point that folds to another. The case mappings alone
// would miss lower-case letters such as ß.
var cased = sync.OnceValue(func() Set {
	var s Set
	for _, r := range unicode.CaseRanges {
		s = s.extend(Range{rune(r.Lo), rune(r.Hi)})
	}
	return s.Union(FromTable(unicode.Ll))
})

// Fold returns s with all the simple case foldings of its code points, but for
// those across the border of ASCII, such as k and the Kelvin sign.
func (s Set) Fold() Set {
	var more []Range
	for _, span := range s.Intersect(cased()) {
		for r := span.Lo; r <= span.Hi; r++ {
			for f := unicode.SimpleFold(r); f != r; f = unicode.SimpleFold(f) {
				if !s.Contains(f) && (f <= unicode.MaxASCII) == (r <= unicode.MaxASCII) {
					more = append(more, Range{f, f})
				}
			}
		}
	}
	return s.Union(New(more...))
}
