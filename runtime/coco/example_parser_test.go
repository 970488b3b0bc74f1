package coco_test

import (
	"fmt"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict -type Guests

// Guests reads names up to the word "end".
//
//coco:grammar List
//coco:rule List = { Guest } [ End ] .
type Guests struct{ seen map[string]bool }

//coco:rule Guest = name:ident .
func (g *Guests) guest(p *coco.Parser, at coco.Pos, name string) {
	if g.seen[name] {
		p.Errorf(at, "%s is already invited", name)
	} else if len(name) == 1 {
		p.Warnf(at, "%s is only an initial", name)
	}
	g.seen[name] = true
}

//coco:rule End = "end" .
func (*Guests) end(p *coco.Parser) { p.Accept() }

// A method gets the Parser by having a parameter of that type.
func ExampleParser() {
	g := Guests{seen: map[string]bool{}}
	warn := coco.OnWarning(func(w *coco.Error) { fmt.Println("warning:", w) })
	fmt.Println(g.ParseString("list", "Ada B Ada end *** not parsed ***", warn))
	// Output:
	// warning: list:1:5: B is only an initial
	// list:1:7: Ada is already invited
}
