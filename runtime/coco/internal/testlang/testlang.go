// Package testlang holds the grammars that the runtime's tests parse with.
package testlang

import (
	"errors"
	"strings"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../../../cmd/cocotag -strict

// Lists parses nested lists of words.
//
//coco:grammar Items
//coco:comment FROM "/*" TO "*/" NESTED
//coco:comment FROM "#" TO "\n"
type Lists struct {
	Spans []coco.Span // of the words
	Kept  *coco.Parser
}

// ErrStop is what the word abort ends the parse with.
var ErrStop = errors.New("told to stop")

//coco:rule Items = { items:Item } .
func (*Lists) items(items []string) string { return strings.Join(items, " ") }

//coco:rule Item = "(" inner:Items ")" .
func (*Lists) list(inner string) string { return "(" + inner + ")" }

//coco:rule Item = word:(ident | string) .
func (l *Lists) word(p *coco.Parser, at coco.Span, word string) (string, error) {
	l.Spans, l.Kept = append(l.Spans, at), p
	switch word {
	case "fail":
		return "", errors.New("failed")
	case "placed":
		return "", &coco.Error{Pos: at.End, Msg: "failed"}
	case "abort":
		p.Abort(ErrStop)
	case "accept":
		p.Accept()
	case "skip":
		p.Skip()
	case "warn":
		p.Warnf(at.Start, "before %s", p.Peek(2).Text)
	case "panic":
		panic(word)
	}
	return word, nil
}

//coco:rule Item = "bang" "!" .
func (*Lists) bang() string { return "!" }

// Dots has a token that makes the scanner back up as far as there are dots.
//
//coco:grammar Text
//coco:token long = "." { "." } "!" .
//coco:rule Text = { "." | long } .
type Dots struct{}

// Chain nests to the right, so that every level can end wherever the innermost does.
//
//coco:grammar Links
//coco:rule Links = Link ";" { Link ";" } .
//coco:rule Link = ident [ "=" Link ] .
type Chain struct{}

// Sums refuses every term after the first, with an error at the start of the whole sum.
//
//coco:grammar Sum
type Sums struct{}

//coco:rule Sum = ident .
func (Sums) first() []string { return nil }

//coco:rule Sum = Sum "+" ident .
func (Sums) next() ([]string, error) { return nil, errors.New("refused") }
