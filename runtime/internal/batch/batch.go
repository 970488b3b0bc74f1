// Package batch allocates the slices and structs of a parse in few pieces. What
// it hands out is the caller's to keep, and is never handed out again.
package batch

import "unsafe"

// slabItems is the most values that one allocation of a slab holds.
const slabItems = 128

// growth is how many values have been used for each that a new batch holds, so that little is left over after a short input.
const growth = 4

// fewItems is how many are copied faster one by one.
const fewItems = 8

// A Slab allocates values of one type in batches.
//
// A batch stays in memory while any of its values does, and so does all that
// those point to. A parse that streams must not keep what its methods let go,
// so it allocates each value alone.
type Slab[T any] struct {
	batch []T
	used  int32
	total int32 // of all batches, up to what makes the largest
}

// New returns a pointer to a zero value.
func (s *Slab[T]) New(streaming bool) *T {
	if int(s.used) == len(s.batch) {
		s.renew(1, streaming)
	}
	s.used++
	return &s.batch[s.used-1]
}

// renew starts a batch of at least n values.
func (s *Slab[T]) renew(n int, streaming bool) {
	if !streaming {
		n = max(n, int(s.total)/growth)
		s.total = min(s.total+int32(n), growth*slabItems)
	}
	s.batch, s.used = make([]T, n), 0
}

// Box returns v in an interface, as a conversion would, but takes the memory from s. The interface
// like must hold a T, which is a number, a string or a slice: for those, its second word points to the value.
func Box[I, T any](like I, v T, s *Slab[T], streaming bool) I {
	if isSlice := unsafe.Sizeof(v) == unsafe.Sizeof([]T{}); streaming && !isSlice && int(s.used) == len(s.batch) {
		s.renew(fewItems, true) // these lead to no other values, so one can keep but little alive
	}
	at := s.New(streaming)
	*at = v
	(*[2]unsafe.Pointer)(unsafe.Pointer(&like))[1] = unsafe.Pointer(at)
	return like
}

// A Stack collects the elements of slices that are being parsed, innermost
// last, so that each slice is allocated once. The outermost is handed out where it lies.
type Stack[T any] struct {
	items []T
	slab  Slab[T]
	given int // how many have been handed out in place, up to what makes the largest batch
}

// Len returns the number of elements, which marks the start of a slice.
func (s *Stack[T]) Len() int { return len(s.items) }

// Push adds an element.
func (s *Stack[T]) Push(item T) {
	if len(s.items) == cap(s.items) {
		// This doubles, where append would grow a long list by a quarter at a time.
		s.items = append(make([]T, 0, 2*len(s.items)+fewItems+s.given/growth), s.items...)
	}
	s.items = append(s.items, item)
}

// Cut drops the elements from mark on.
func (s *Stack[T]) Cut(mark int) { s.items = s.items[:mark] }

// Take removes the elements from mark on and returns them, or nil if there are none.
func (s *Stack[T]) Take(mark int, streaming bool) []T {
	if mark == len(s.items) {
		return nil
	}
	return s.take(mark, streaming)
}

func (s *Stack[T]) take(mark int, streaming bool) []T {
	items := s.items[mark:]
	s.items = s.items[:mark]
	n := len(items)
	if mark == 0 && !streaming && cap(items) <= 2*(n+slabItems) {
		s.items, s.given = items[n:], min(s.given+n, growth*slabItems)
		return items[:n:n]
	}
	if streaming || n > slabItems/4 {
		taken := append(make([]T, 0, n), items...)
		clear(items)
		return taken
	}
	slab := &s.slab
	if len(slab.batch)-int(slab.used) < n {
		slab.renew(n, false)
	}
	taken := slab.batch[slab.used:][:n:n]
	slab.used += int32(n)
	if n > fewItems {
		copy(taken, items)
		return taken
	}
	for i := range taken {
		taken[i] = items[i]
	}
	return taken
}
