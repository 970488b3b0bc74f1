package toml

import (
	"fmt"
	"strconv"
	"strings"
)

// This file holds the rules that no grammar can: nothing is defined twice.

// A key is the names between the dots.
type key []string

func (k key) String() string { return strconv.Quote(strings.Join(k, ".")) }

type pair struct {
	key   key
	value any
}

// An origin tells how a table came to be, and so what may still be done with it.
type origin int

const (
	implied origin = iota // by the header of a table within it
	headed
	dotted
	element // of an array of tables
)

type table struct {
	values map[string]any
	origin origin
	// inner holds those of the values that are still open: no inline table, and of an array of tables the last.
	inner map[string]*table
}

func newTable(o origin) *table { return &table{values: map[string]any{}, origin: o} }

func (t *table) add(name string, o origin) *table {
	if t.inner == nil {
		t.inner = map[string]*table{}
	}
	inner := newTable(o)
	t.inner[name] = inner
	return inner
}

// within returns the table of a name, which it makes if the name is new; or nil if that has another value.
func (t *table) within(name string, o origin) *table {
	if _, taken := t.values[name]; taken {
		return t.inner[name]
	}
	inner := t.add(name, o)
	t.values[name] = inner.values
	return inner
}

func (t *table) assign(p pair) error {
	last := len(p.key) - 1
	for i, name := range p.key[:last] {
		if t = t.within(name, dotted); t == nil || t.origin == headed || t.origin == element {
			return fmt.Errorf("%v is already defined, so a dotted key cannot add to it", p.key[:i+1])
		}
		t.origin = dotted
	}
	if _, taken := t.values[p.key[last]]; taken {
		return fmt.Errorf("%v is already defined", p.key)
	}
	t.values[p.key[last]] = p.value
	return nil
}

// open returns the table of a header, which start makes from its last name. After an error it is one that belongs nowhere.
func (t *table) open(k key, start func(*table, string) *table) (*table, error) {
	for i, name := range k {
		if i < len(k)-1 {
			t = t.within(name, implied)
		} else {
			t = start(t, name)
		}
		if t == nil {
			return newTable(headed), fmt.Errorf("%v is already defined", k[:i+1])
		}
	}
	return t, nil
}

// define starts the table [name], or returns nil.
func (t *table) define(name string) *table {
	if t = t.within(name, implied); t == nil || t.origin != implied {
		return nil
	}
	t.origin = headed
	return t
}

// extend starts a table [[name]], or returns nil.
func (t *table) extend(name string) *table {
	old, taken := t.values[name]
	if last := t.inner[name]; taken && (last == nil || last.origin != element) {
		return nil
	}
	array, _ := old.([]any)
	last := t.add(name, element)
	t.values[name] = append(array, last.values)
	return last
}
