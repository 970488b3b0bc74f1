package untuned

import "github.com/cocotag/cocotag/runtime/coco"

// URLs reads a URL with an authority. It decodes no escapes.
//
//coco:grammar URL
//coco:ignore NONE
//coco:token word = /[A-Za-z][A-Za-z0-9]*/ .
//coco:token number = /[0-9]+/ .
//coco:token escape = /%[[:xdigit:]]{2}/ .
//coco:rule Char = word | number | escape | "-" | "." | "_" | "~" | "+" | "=" | "&" .
//coco:name At = "@" .
type URLs struct{}

// A URL has its parts as they were written.
type URL struct {
	Scheme   string `coco:"@(word { word | number | '+' | '-' | '.' }) ':' '/' '/'"`
	User     string `coco:"[ IF(g.hasUser(parser)) @word '@' ]"`
	Host     string `coco:"@(Char { Char })"`
	Port     string `coco:"[ ':' @number ]"`
	Path     string `coco:"@{ '/' { Char } }"`
	Query    string `coco:"[ '?' @{ Char | '/' | '?' } ]"`
	Fragment string `coco:"[ '#' @{ Char | '/' | '?' } ]"`
}

func (URLs) hasUser(p *coco.Parser) bool { return p.Peek(2).Kind == At }
