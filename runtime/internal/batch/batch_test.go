package batch_test

import (
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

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

func TestOutermostSlicesStayAsTheyWere(t *testing.T) {
	var s batch.Stack[int]
	var taken [][]int
	for n := range 400 {
		for range n {
			s.Push(n)
			s.Push(-1) // an inner list, written just behind it
			s.Take(s.Len()-1, false)
		}
		taken = append(taken, s.Take(0, false))
		_ = append(taken[n], -2)
	}
	for n, list := range taken {
		if !slices.Equal(list, slices.Repeat([]int{n}, n)) {
			t.Fatalf("list %d: %v", n, list)
		}
	}
}

func TestBoxesAreOrdinaryInterfaces(t *testing.T) {
	var texts batch.Slab[string]
	var spans batch.Slab[time.Duration]
	var boxed []any
	for i := range 1000 {
		boxed = append(boxed, batch.Box[any]("", strconv.Itoa(i), &texts, i%2 == 0), batch.Box[fmt.Stringer](time.Duration(0), time.Duration(i), &spans, false))
	}
	texts, spans = batch.Slab[string]{}, batch.Slab[time.Duration]{}
	runtime.GC()
	for i := range 1000 {
		if text, span := boxed[2*i], boxed[2*i+1]; text != strconv.Itoa(i) || span.(fmt.Stringer).String() != time.Duration(i).String() {
			t.Fatalf("%d: got %v and %v", i, text, span)
		}
	}
}
