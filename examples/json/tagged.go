package json

// Tagged builds a syntax tree from the tags of [Value] and the structs in it.
//
//coco:grammar Value
//coco:chars plain = ANY - '"' - "\\" - CHR(0)..CHR(31) .
//coco:chars escape = "\"\\/bfnrt" .
//coco:token number = ["-"] ("0" | '1'..'9' {digit}) ["." digit {digit}] [("e" | "E") ["+" | "-"] digit {digit}] .
//coco:describe Value "a value"
//coco:describe quoted "a string"
type Tagged struct{}

//coco:token quoted = '"' { plain | "\\" (escape | "u" hex hex hex hex) } '"' .
func (*Tagged) quoted(text string) string { return Unquote(text) }

// A Value has one of its fields set.
type Value struct {
	Object *Object  `coco:"  @@"`
	Array  *Array   `coco:"| @@"`
	String *string  `coco:"| @quoted"`
	Number *float64 `coco:"| @number"`
	Bool   *bool    `coco:"| @('true' | 'false')"`
	Null   bool     `coco:"| @'null'"`
}

// An Object keeps its members in order, repeated keys too.
type Object struct {
	Members []Member `coco:"'{' [ @@ { ',' @@ } ] '}'"`
}

// A Member is a key and its value.
type Member struct {
	Key   string `coco:"@quoted ':'"`
	Value Value  `coco:"@@"`
}

// An Array is a list of values.
type Array struct {
	Items []Value `coco:"'[' [ @@ { ',' @@ } ] ']'"`
}
