package graphql

import (
	"fmt"

	"github.com/cocotag/cocotag/runtime/coco"
)

// A Value is an input value that may use variables.
//
//coco:rule Value = Variable | Int | Float | String | Boolean | Null | Enum | List | Object | malformed .
type Value interface{ value() }

// A ConstValue is an input value with no variable in it, at any depth.
//
//coco:rule ConstValue = Int | Float | String | Boolean | Null | Enum | ConstList | ConstObject | malformed .
type ConstValue interface{ constValue() }

// A Variable is the use of a variable. Name is without its dollar sign.
type Variable struct {
	Pos  coco.Pos
	Name string `coco:"'$' @name"`
}

// An Int is kept as text, because its range is up to the type that receives it.
type Int struct {
	Pos  coco.Pos
	Text string `coco:"@int"`
}

// A Float is a number with a fraction or an exponent, kept as text like an [Int].
type Float struct {
	Pos  coco.Pos
	Text string `coco:"@float"`
}

// A malformed number is always an error, and so never part of a tree.
type malformed struct {
	Text string `coco:"@badNumber"`
}

//coco:action
func (m *malformed) reject() error { return fmt.Errorf("malformed number %s", m.Text) }

// A String holds what a quoted string or a block string stands for.
type String struct {
	Pos   coco.Pos
	Value string `coco:"@string"`
}

// A Boolean is true or false.
type Boolean struct {
	Pos   coco.Pos
	Value bool `coco:"@('true' | 'false')"`
}

// Null is the explicit lack of a value.
type Null struct {
	Pos coco.Pos
	_   struct{} `coco:"'null'"`
}

// An Enum is any name but true, false and null, which are taken as keywords.
type Enum struct {
	Pos  coco.Pos
	Name string `coco:"@name"`
}

// A List is a sequence of values.
type List struct {
	Pos   coco.Pos
	Items []Value `coco:"'[' { @@ } ']'"`
}

// An Object holds named values, in the order written.
type Object struct {
	Pos    coco.Pos
	Fields []*Argument `coco:"'{' { @@ } '}'"`
}

// An Argument is a named value of a field, a directive or an object.
type Argument struct {
	Pos   coco.Pos
	Name  string `coco:"@name ':'"`
	Value Value  `coco:"@@"`
}

// A Directive annotates a part of an executable document.
type Directive struct {
	Pos       coco.Pos
	Name      string      `coco:"'@' @name"`
	Arguments []*Argument `coco:"[ '(' @@ { @@ } ')' ]"`
}

// A ConstList is a [List] without variables.
type ConstList struct {
	Pos   coco.Pos
	Items []ConstValue `coco:"'[' { @@ } ']'"`
}

// A ConstObject is an [Object] without variables.
type ConstObject struct {
	Pos    coco.Pos
	Fields []*ConstArgument `coco:"'{' { @@ } '}'"`
}

// A ConstArgument is an [Argument] without variables.
type ConstArgument struct {
	Pos   coco.Pos
	Name  string     `coco:"@name ':'"`
	Value ConstValue `coco:"@@"`
}

// A ConstDirective is a [Directive] without variables.
type ConstDirective struct {
	Pos       coco.Pos
	Name      string           `coco:"'@' @name"`
	Arguments []*ConstArgument `coco:"[ '(' @@ { @@ } ')' ]"`
}

// A Type refers to a type by Name, or is a list of Elem.
type Type struct {
	Pos     coco.Pos
	Name    string `coco:"( @name"`
	Elem    *Type  `coco:"| '[' @@ ']' )"`
	NonNull bool   `coco:"[ @'!' ]"`
}

func (*Variable) value()  {}
func (*Int) value()       {}
func (*Float) value()     {}
func (*String) value()    {}
func (*Boolean) value()   {}
func (*Null) value()      {}
func (*Enum) value()      {}
func (*List) value()      {}
func (*Object) value()    {}
func (*malformed) value() {}

func (*Int) constValue()         {}
func (*Float) constValue()       {}
func (*String) constValue()      {}
func (*Boolean) constValue()     {}
func (*Null) constValue()        {}
func (*Enum) constValue()        {}
func (*ConstList) constValue()   {}
func (*ConstObject) constValue() {}
func (*malformed) constValue()   {}
