package coco

import (
	"github.com/cocotag/cocotag/runtime/internal/batch"
	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// These names are for generated code only. They keep working for every file
// that cocotag has generated, but using them by hand is not supported.
const (
	Format1 = 1 // a file names its format, so that it does not build against a runtime that is too old
	Format2 = 2
	Pending = registers.Pending
)

// These names are for generated code only.
type (
	Engine        = machine
	Joined        = joined
	Frame         = registers.Frame
	Convert       = convert.Convert
	Slab[T any]   = batch.Slab[T]
	Stack[T any]  = batch.Stack[T]
	Values[V any] = values[V]
)

// Box is for generated code only. It returns v in an interface of the same types as like.
func Box[I, T any](like I, v T, s *Slab[T], streaming bool) I {
	return batch.Box(like, v, s, streaming)
}

// A reusable is a pointer to a generated parser, which embeds an Engine.
type reusable[T any] interface {
	*T
	engine() *machine
}

func (m *machine) engine() *machine { return m }

// Acquire is for generated code only. It returns a new parser for the grammar with these tables.
func Acquire[T any, P reusable[T]](text string) P {
	t := tables.Load(text)
	p, ok := t.Spare.Get().(P)
	if !ok {
		p = new(T)
	}
	p.engine().tables = t
	return p
}

// Release is for generated code only. It lets a later parse use the memory of one that is over.
func Release[T any, P reusable[T]](p P) {
	m := p.engine()
	if m.parser != nil {
		m.parser.m = nil
	}
	m.feed.Scanner.Window.Close()
	if m.customScanner {
		return // it may outlive the parse
	}
	if m.trials != nil {
		m.trials.Reset()
	}
	if m.searches != nil {
		m.searches.Reset()
	}
	if m.prospect != nil {
		m.prospect.Reset()
	}
	m.frames = m.stack.Spare
	t, kept := m.tables, m.spare
	*p = *new(T)
	m.spare = kept
	t.Spare.Put(p)
}
