package tree

import (
	"sync"
	"unsafe"
)

// A panic in a method passes through Build, as it does through any parse. A language server
// wants to say where it happened and go on with what was parsed, so it can ask for that beforehand.

// A Wreck is what is left of a parse that has panicked.
type Wreck struct {
	Tree       *Tree // nil if the panic was not in a parse of this text
	Start, End int   // of the token consumed last
}

// A text stands for one string, and not for others that are equal to it.
type text struct {
	data *byte
	size int
}

func textOf(src string) text { return text{unsafe.StringData(src), len(src)} }

var wanted sync.Map // of *Wreck, by text

// Salvage calls parse. If that panics, it returns the cause and the wreck of the parse of src.
func Salvage(src string, parse func()) (cause any, wreck Wreck) {
	if src != "" { // all empty strings are one
		wanted.Store(textOf(src), &wreck)
		defer wanted.Delete(textOf(src))
	}
	defer func() { cause = recover() }()
	parse()
	return nil, Wreck{}
}

// abandon is called while a parse panics.
func (b *Builder) abandon(t *Tree) {
	found, ok := wanted.Load(textOf(t.src))
	if !ok {
		return
	}
	wreck := found.(*Wreck)
	b.finish(t)
	wreck.Tree = t
	if last, _ := t.tokensAround(maxOffset); last != none {
		wreck.Start, wreck.End = t.node(last).Offsets()
	}
}
