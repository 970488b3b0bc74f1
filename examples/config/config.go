// Package config reads a small configuration language, written in struct tags alone:
//
//	name = "shop";
//	server web {
//		port = 8080;
//		hosts = ["a.example", "b.example"];
//	}
//	fallback = &web;
package config

import (
	"fmt"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict

// Config parses configuration files.
//
//coco:grammar File
//coco:comment FROM "#" TO "\n"
//coco:describe Value "a value"
//coco:describe ident "a name"
//coco:syntax
//coco:define block Block.Name
//coco:define setting Setting.Key
//coco:refer block Link.Target
//coco:refer setting Link.Target
//coco:scope Block
type Config struct{}

// A File is a whole configuration.
type File struct {
	Entries []Entry `coco:"{ @@ }"`
}

// An Entry is a *[Setting] or a *[Block].
//
//coco:rule Entry = Setting | Block .
type Entry interface{ entry() }

// A Setting gives a key a value.
type Setting struct {
	Doc   coco.Comments
	Pos   coco.Pos
	Key   string `coco:"@(ident { '.' ident }) '='"`
	Value Value  `coco:"@@ ';'"`
}

// A Block groups entries.
type Block struct {
	Doc     coco.Comments
	Pos     coco.Pos
	Kind    string  `coco:"@ident"`
	Name    string  `coco:"[ @(ident | string) ]"`
	Entries []Entry `coco:"'{' { @@ } '}'"`
}

func (*Setting) entry() {}
func (*Block) entry()   {}

//coco:action
func (b *Block) checkKeys(p *coco.Parser) {
	seen := map[string]coco.Pos{}
	for _, entry := range b.Entries {
		if s, ok := entry.(*Setting); ok {
			if first, repeated := seen[s.Key]; repeated {
				p.Errorf(s.Pos, "%s is already set on line %d", s.Key, first.Line)
			}
			seen[s.Key] = s.Pos
		}
	}
}

// A Value is a [Text], [Number], [Flag], [List] or [Link].
//
//coco:rule Value = Text | Number | Flag | List | Link .
type Value interface{ fmt.Stringer }

// A Text is a string.
type Text struct {
	Text string `coco:"@string"`
}

// A Number may have a sign and a fraction.
type Number struct {
	Number float64 `coco:"@(['-'] (int | float))"`
}

// A Flag is true or false.
type Flag struct {
	On bool `coco:"@('true' | 'false')"`
}

// A List may end in a comma.
type List struct {
	Items []Value `coco:"'[' [ @@ { ',' @@ } [','] ] ']'"`
}

// A Link names a block or a setting.
type Link struct {
	Target string `coco:"'&' @(ident { '.' ident } | string)"`
}

// String returns the text in quotes.
func (t Text) String() string { return fmt.Sprintf("%q", t.Text) }

// String returns the number in its shortest form.
func (n Number) String() string { return fmt.Sprint(n.Number) }

// String returns "true" or "false".
func (f Flag) String() string { return fmt.Sprint(f.On) }

// String returns the items in brackets.
func (l List) String() string { return fmt.Sprint(l.Items) }

// String returns the target after an ampersand.
func (l Link) String() string { return "&" + l.Target }
