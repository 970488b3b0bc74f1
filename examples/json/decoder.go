package json

// Decoder builds the values that encoding/json builds in an interface value.
// Strings without escapes share the memory of the input.
//
//coco:grammar Value
//coco:chars plain = ANY - '"' - "\\" - CHR(0)..CHR(31) .
//coco:chars escape = "\"\\/bfnrt" .
//coco:token number = ["-"] ("0" | '1'..'9' {digit}) ["." digit {digit}] [("e" | "E") ["+" | "-"] digit {digit}] .
//coco:describe Value "a value"
//coco:describe quoted "a string"
//coco:hint "[1,]" "a list cannot end in a comma"
//coco:hint "{\"a\":1,}" "an object cannot end in a comma"
//coco:hint "{a:1}" "a name goes in double quotes"
type Decoder struct{}

type member struct {
	key   string
	value any
}

//coco:token quoted = '"' { plain | "\\" (escape | "u" hex hex hex hex) } '"' .
func (*Decoder) quoted(text string) string { return Unquote(text) }

//coco:rule Value = "{" [ members:Member { "," members:Member } ] "}" .
func (*Decoder) object(members []member) any {
	object := make(map[string]any, len(members))
	for _, m := range members {
		object[m.key] = m.value
	}
	return object
}

//coco:rule Member = key:quoted ":" value:Value .
func (*Decoder) member(key string, value any) member { return member{key, value} }

//coco:rule Value = "[" [ items:Value { "," items:Value } ] "]" .
func (*Decoder) array(items []any) []any {
	if items == nil {
		return []any{}
	}
	return items
}

//coco:rule Value = s:quoted .
func (*Decoder) text(s string) string { return s }

//coco:rule Value = n:number .
func (*Decoder) number(n float64) float64 { return n }

//coco:rule Value = b:("true" | "false") .
func (*Decoder) boolean(b bool) any { return b }

//coco:rule Value = "null" .
func (*Decoder) null() any { return nil }
