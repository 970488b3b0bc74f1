package graphql

import (
	"errors"
	"fmt"

	"github.com/cocotag/cocotag/runtime/coco"
)

// A TypeSystemDefinition defines or extends the schema, a type or a directive.
//
//coco:rule TypeSystemDefinition = Schema | ScalarType | ObjectType | UnionType | EnumType | InputType
//coco:rule   | DirectiveDefinition | DirectiveExtension .
type TypeSystemDefinition interface {
	Definition
	typeSystem()
}

// A Head starts what can be either a definition or an extension.
type Head struct {
	Pos         coco.Pos
	Extension   bool   `coco:"[ @'extend'"`
	Description string `coco:"| @string ]"`
}

// In a Document, a brace after a type could also open a query. IF(true) says
// what the specification does: it belongs to the type.

// A Schema names the root types of the operations.
type Schema struct {
	Head
	Directives []*ConstDirective `coco:"'schema' { @@ }"`
	Roots      []*Root           `coco:"[ IF(true) '{' @@ { @@ } '}' ]"`
}

// A Root gives the type at which one kind of operation starts.
type Root struct {
	Pos  coco.Pos
	Kind string `coco:"@('query' | 'mutation' | 'subscription')"`
	Type string `coco:"':' @name"`
}

// A ScalarType is a type without parts.
type ScalarType struct {
	Head
	Name       string            `coco:"'scalar' @name"`
	Directives []*ConstDirective `coco:"{ @@ }"`
}

// An ObjectType is an object type or an interface: the two have one syntax.
type ObjectType struct {
	Head
	Interface  bool               `coco:"( 'type' | @'interface' )"`
	Name       string             `coco:"@name"`
	Implements []string           `coco:"[ 'implements' [ '&' ] @name { '&' @name } ]"`
	Directives []*ConstDirective  `coco:"{ @@ }"`
	Fields     []*FieldDefinition `coco:"[ IF(true) '{' @@ { @@ } '}' ]"`
}

// A FieldDefinition declares a field of an [ObjectType].
type FieldDefinition struct {
	Pos         coco.Pos
	Description string            `coco:"[ @string ]"`
	Name        string            `coco:"@name"`
	Arguments   []*InputValue     `coco:"[ '(' @@ { @@ } ')' ]"`
	Type        *Type             `coco:"':' @@"`
	Directives  []*ConstDirective `coco:"{ @@ }"`
}

// An InputValue declares an argument, or a field of an [InputType].
type InputValue struct {
	Pos         coco.Pos
	Description string            `coco:"[ @string ]"`
	Name        string            `coco:"@name"`
	Type        *Type             `coco:"':' @@"`
	Default     ConstValue        `coco:"[ '=' @@ ]"`
	Directives  []*ConstDirective `coco:"{ @@ }"`
}

// A UnionType is one of several object types.
type UnionType struct {
	Head
	Name       string            `coco:"'union' @name"`
	Directives []*ConstDirective `coco:"{ @@ }"`
	Members    []string          `coco:"[ '=' [ '|' ] @name { '|' @name } ]"`
}

// An EnumType lists its values.
type EnumType struct {
	Head
	Name       string            `coco:"'enum' @name"`
	Directives []*ConstDirective `coco:"{ @@ }"`
	Values     []*EnumValue      `coco:"[ IF(true) '{' @@ { @@ } '}' ]"`
}

// An EnumValue declares a value of an [EnumType].
type EnumValue struct {
	Pos         coco.Pos
	Description string            `coco:"[ @string ]"`
	Name        string            `coco:"@name"`
	Directives  []*ConstDirective `coco:"{ @@ }"`
}

// An InputType is the type of an [Object] value.
type InputType struct {
	Head
	Name       string            `coco:"'input' @name"`
	Directives []*ConstDirective `coco:"{ @@ }"`
	Fields     []*InputValue     `coco:"[ IF(true) '{' @@ { @@ } '}' ]"`
}

// A DirectiveDefinition declares a directive and where it may stand.
type DirectiveDefinition struct {
	Pos         coco.Pos
	Description string            `coco:"[ @string ]"`
	Name        string            `coco:"'directive' '@' @name"`
	Arguments   []*InputValue     `coco:"[ '(' @@ { @@ } ')' ]"`
	Directives  []*ConstDirective `coco:"{ @@ }"`
	Repeatable  bool              `coco:"[ @'repeatable' ]"`
	Locations   []Location        `coco:"'on' [ '|' ] @name { '|' @name }"`
}

// A DirectiveExtension puts further directives on a directive.
type DirectiveExtension struct {
	Pos        coco.Pos
	Name       string            `coco:"'extend' 'directive' '@' @name"`
	Directives []*ConstDirective `coco:"@@ { @@ }"`
}

// A Location is a kind of place for a directive, such as FIELD.
type Location string

// UnmarshalText accepts the locations that the specification lists.
func (l *Location) UnmarshalText(text []byte) error {
	switch *l = Location(text); *l {
	case "QUERY", "MUTATION", "SUBSCRIPTION", "FIELD", "VARIABLE_DEFINITION",
		"FRAGMENT_DEFINITION", "FRAGMENT_SPREAD", "INLINE_FRAGMENT",
		"SCHEMA", "SCALAR", "OBJECT", "INTERFACE", "UNION", "ENUM", "ENUM_VALUE", "INPUT_OBJECT",
		"FIELD_DEFINITION", "ARGUMENT_DEFINITION", "INPUT_FIELD_DEFINITION", "DIRECTIVE_DEFINITION":
		return nil
	}
	return fmt.Errorf("%s is not a directive location", text)
}

// adds rejects an extension that ends at its name. Counting its parts is not
// enough, since recovery leaves out the broken ones.
func (h *Head) adds(p *coco.Parser, name string, parts int) error {
	if h.Extension && parts == 0 && p.Last().Text == name {
		return errors.New("this extension adds nothing")
	}
	return nil
}

//coco:action
func (s *Schema) check(p *coco.Parser) error {
	if !s.Extension && len(s.Roots) == 0 && p.Last().Text != "}" {
		return errors.New("a schema needs its root types in braces")
	}
	return s.adds(p, "schema", len(s.Directives))
}

//coco:action
func (t *ScalarType) check(p *coco.Parser) error { return t.adds(p, t.Name, len(t.Directives)) }

//coco:action
func (t *ObjectType) check(p *coco.Parser) error {
	return t.adds(p, t.Name, len(t.Implements)+len(t.Directives))
}

//coco:action
func (t *UnionType) check(p *coco.Parser) error {
	return t.adds(p, t.Name, len(t.Directives)+len(t.Members))
}

//coco:action
func (t *EnumType) check(p *coco.Parser) error { return t.adds(p, t.Name, len(t.Directives)) }

//coco:action
func (t *InputType) check(p *coco.Parser) error { return t.adds(p, t.Name, len(t.Directives)) }

//coco:action
func (v *EnumValue) check() error {
	if v.Name == "true" || v.Name == "false" || v.Name == "null" {
		return fmt.Errorf("an enum value cannot be named %s", v.Name)
	}
	return nil
}

func (*Head) definition()                {}
func (*Head) typeSystem()                {}
func (*DirectiveDefinition) definition() {}
func (*DirectiveDefinition) typeSystem() {}
func (*DirectiveExtension) definition()  {}
func (*DirectiveExtension) typeSystem()  {}
