// Package toml reads TOML 1.0. Its grammar follows the specification's ABNF, and
// shows a soft class: 1979-05-27 or true is a key wherever a key can come.
//
// A value is a string, int64, float64, bool, [time.Time], [LocalDateTime], [LocalDate],
// [LocalTime], []any or map[string]any.
package toml

import (
	"io"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict

// Parse returns the document in r; name is for positions. An error is a [coco.ErrorList], and comes with what did parse.
func Parse(name string, r io.Reader, opts ...coco.Option) (map[string]any, error) {
	d := newDocument()
	return d.root.values, d.Parse(name, r, opts...)
}

// ParseString is [Parse] for a string, whose memory the result may share.
func ParseString(name, src string, opts ...coco.Option) (map[string]any, error) {
	d := newDocument()
	return d.root.values, d.ParseString(name, src, opts...)
}

// A document is the tables read so far.
//
//coco:grammar Toml
//coco:forbid UTF16 CR
//coco:chars nonEOL = ANY - CHR(0)..CHR(31) - CHR(127) + "\t" .
//coco:comment FROM "#" TO "\n" ONLY nonEOL
//coco:token unquotedKey = /[A-Za-z0-9_-]+/ .
//coco:soft unquotedKey "[[" "]]"
//coco:rule Toml = [ Expression ] { newline [ Expression ] } .
//coco:describe Val "a value"
//coco:describe Key "a key"
//coco:describe SimpleKey "a key"
//coco:describe basicString "a string"
//coco:describe literalString "a literal string"
//coco:describe mlBasicString "a multi-line string"
//coco:describe mlLiteralString "a multi-line literal string"
//coco:hint "a = {b = 1,}" "an inline table cannot end in a comma"
//coco:hint "a = word" "text goes in quotes"
type document struct {
	root, current *table
}

func newDocument() *document {
	root := newTable(headed)
	return &document{root, root}
}

//coco:rule Expression = p:Keyval .
func (d *document) keyval(p pair) error { return d.current.assign(p) }

//coco:rule Expression = "[" k:Key "]" .
func (d *document) stdTable(k key) (err error) {
	d.current, err = d.root.open(k, (*table).define)
	return err
}

//coco:rule Expression = "[[" k:Key "]]" .
func (d *document) arrayTable(k key) (err error) {
	d.current, err = d.root.open(k, (*table).extend)
	return err
}

//coco:rule Keyval = k:Key "=" value:Val .
func (*document) pair(k key, value any) pair { return pair{k, value} }

//coco:rule Key = names:SimpleKey { "." names:SimpleKey } .
func (*document) key(names []string) key { return names }

//coco:rule SimpleKey = name:unquotedKey | name:basicString | name:literalString .
func (*document) simpleKey(name string) string { return name }

//coco:rule Val = v:basicString | v:mlBasicString | v:literalString | v:mlLiteralString
//coco:rule   | v:offsetDateTime | v:localDateTime | v:localDate | v:localTime | v:float | v:integer .
func (*document) scalar(v any) any { return v }

//coco:rule Val = b:("true" | "false") .
func (*document) boolean(b bool) any { return b }

//coco:rule Val = "[" { newline } { values:Val { newline } "," { newline } } [ values:Val { newline } ] "]" .
func (*document) array(values []any) []any {
	if values == nil {
		return []any{}
	}
	return values
}

//coco:rule Val = "{" [ pairs:Keyval { "," pairs:Keyval } ] "}" .
func (*document) inlineTable(pairs []pair) (any, error) {
	t := newTable(headed)
	for _, p := range pairs {
		if err := t.assign(p); err != nil {
			return nil, err
		}
	}
	return t.values, nil
}
