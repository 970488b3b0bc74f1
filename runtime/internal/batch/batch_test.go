package batch_test

import (
	"slices"
	"testing"

	"github.com/cocotag/cocotag/runtime/internal/batch"
)

func TestSlicesAreTheirOwn(t *testing.T) {
	for _, streaming := range []bool{false, true} {
		var s batch.Stack[int]
		var taken [][]int
		for n := range 300 {
			s.Push(-1) // of an outer list
			mark := s.Len()
			for i := range n {
				s.Push(i)
			}
			s.Push(-2)
			s.Cut(mark + n)
			taken = append(taken, s.Take(mark, streaming))
		}
		for _, list := range taken {
			_ = append(list, -3)
		}
		for n, list := range taken {
			if len(list) != n || n == 0 != (list == nil) || !slices.IsSorted(list) || n > 0 && list[0] != 0 {
				t.Fatalf("streaming %v, list %d: %v", streaming, n, list)
			}
		}
		if s.Len() != len(taken) {
			t.Errorf("%d are left of the outer list", s.Len())
		}
	}
}

func TestSlabGivesFreshValues(t *testing.T) {
	var s batch.Slab[int]
	for i := range 1000 {
		p := s.New(i%2 == 0)
		if *p != 0 {
			t.Fatalf("value %d is in use", i)
		}
		*p = 1
	}
}
