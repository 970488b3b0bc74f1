// Package json reads JSON (RFC 8259) with three grammars: [Validator] only
// checks it, [Decoder] builds Go values with methods, and [Tagged] builds a
// syntax tree from struct tags.
package json

//go:generate go run ../../cmd/cocotag -strict

// Validator checks JSON, and that it is valid UTF-8.
//
//coco:grammar Value
//coco:chars plain = ANY - '"' - "\\" - CHR(0)..CHR(31) .
//coco:token quoted = '"' { plain | "\\" (escape | "u" hex hex hex hex) } '"' .
//coco:chars escape = "\"\\/bfnrt" .
//coco:token number = ["-"] ("0" | '1'..'9' {digit}) ["." digit {digit}] [("e" | "E") ["+" | "-"] digit {digit}] .
//coco:rule Value = Object | Array | quoted | number | "true" | "false" | "null" .
//coco:rule Object = "{" [ Member { "," Member } ] "}" .
//coco:rule Member = quoted ":" Value .
//coco:rule Array = "[" [ Value { "," Value } ] "]" .
//coco:describe Value "a value"
//coco:describe quoted "a string"
//coco:hint "[1,]" "a list cannot end in a comma"
//coco:hint "{\"a\":1,}" "an object cannot end in a comma"
//coco:hint "{a:1}" "a name goes in double quotes"
type Validator struct{}
