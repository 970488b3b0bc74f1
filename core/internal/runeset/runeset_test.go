package runeset

import (
	"testing"
	"unicode"
)

// fromBits returns the set that has base+i for each bit i.
func fromBits(base rune, bits int) Set {
	var ranges []Range
	for i := rune(5); i >= 0; i-- {
		if bits>>i&1 == 1 {
			ranges = append(ranges, Range{base + i, base + i})
		}
	}
	return New(ranges...)
}

func TestOperationsAgreeWithBits(t *testing.T) {
	for _, base := range []rune{0, unicode.MaxRune - 5} {
		for x := range 64 {
			s := fromBits(base, x)
			for i := range rune(6) {
				if s.Contains(base+i) != (x>>i&1 == 1) || s.Contains(base+i) == s.Complement().Contains(base+i) {
					t.Fatalf("%v: wrong about %U", s, base+i)
				}
			}
			for y := range 64 {
				u := fromBits(base, y)
				if !s.Union(u).Equal(fromBits(base, x|y)) || !s.Intersect(u).Equal(fromBits(base, x&y)) || !s.Minus(u).Equal(fromBits(base, x&^y)) {
					t.Fatalf("%v and %v: union %v, intersection %v, difference %v", s, u, s.Union(u), s.Intersect(u), s.Minus(u))
				}
			}
		}
	}
}

func TestString(t *testing.T) {
	for want, s := range map[string]Set{
		`[]`:        New(Range{'z', 'a'}),
		`[^]`:       New(Range{-5, 1 << 30}),
		`[a-cxy]`:   Of("yxcbaa"),
		`[^\n\-\]]`: Of("]-\n").Complement(),
		"[Kk]":      Of("k").Fold(),
		`[\ud800]`:  {{0xD800, 0xD800}},
	} {
		if got := s.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestUnicode(t *testing.T) {
	upper := FromTable(unicode.Lu)
	for r := range rune(unicode.MaxRune + 1) {
		if upper.Contains(r) != unicode.IsUpper(r) {
			t.Fatalf("FromTable is wrong about %U", r)
		}
		if f := unicode.SimpleFold(r); f != r && (Set{{r, r}}).Fold().Contains(f) != ((r < 128) == (f < 128)) {
			t.Fatalf("Fold of %U is wrong about %U", r, f)
		}
	}
}
