package graphql

import (
	"errors"

	"github.com/cocotag/cocotag/runtime/coco"
)

// An ExecutableDefinition is an [*Operation] or a [*Fragment].
//
//coco:rule ExecutableDefinition = Operation | Fragment .
type ExecutableDefinition interface {
	Definition
	executable()
}

// An Operation is a query, a mutation or a subscription. Kind is empty for a
// query that is written as a bare selection set.
type Operation struct {
	Pos         coco.Pos
	Description string                `coco:"[ [ @string ]"`
	Kind        string                `coco:"@('query' | 'mutation' | 'subscription')"`
	Name        string                `coco:"[ @name ]"`
	Variables   []*VariableDefinition `coco:"[ '(' @@ { @@ } ')' ]"`
	Directives  []*Directive          `coco:"{ @@ } ]"`
	Selections  []Selection           `coco:"'{' @@ { @@ } '}'"`
}

// A Fragment names selections on a type, for a [FragmentSpread] to use.
type Fragment struct {
	Pos         coco.Pos
	Description string                `coco:"[ @string ]"`
	Name        string                `coco:"'fragment' @name"`
	Variables   []*VariableDefinition `coco:"[ '(' @@ { @@ } ')' ]"`
	On          string                `coco:"'on' @name"`
	Directives  []*Directive          `coco:"{ @@ }"`
	Selections  []Selection           `coco:"'{' @@ { @@ } '}'"`
}

// A VariableDefinition declares a variable. Name is without its dollar sign.
type VariableDefinition struct {
	Pos         coco.Pos
	Description string            `coco:"[ @string ]"`
	Name        string            `coco:"'$' @name"`
	Type        *Type             `coco:"':' @@"`
	Default     ConstValue        `coco:"[ '=' @@ ]"`
	Directives  []*ConstDirective `coco:"{ @@ }"`
}

// A Selection is a [*Field], a [*FragmentSpread] or an [*InlineFragment].
//
//coco:rule Selection = Field | FragmentSpread | InlineFragment .
type Selection interface{ selection() }

// A Field asks for one piece of data.
type Field struct {
	Pos        coco.Pos
	Alias      string       `coco:"[ @name ':' ]"`
	Name       string       `coco:"@name"`
	Arguments  []*Argument  `coco:"[ '(' @@ { @@ } ')' ]"`
	Directives []*Directive `coco:"{ @@ }"`
	Selections []Selection  `coco:"[ '{' @@ { @@ } '}' ]"`
}

// A FragmentSpread stands for the selections of a [Fragment].
type FragmentSpread struct {
	Pos        coco.Pos
	Name       string       `coco:"'...' @name"`
	Directives []*Directive `coco:"{ @@ }"`
}

// An InlineFragment puts a type condition or directives on some selections.
type InlineFragment struct {
	Pos        coco.Pos
	On         string       `coco:"'...' [ 'on' @name ]"`
	Directives []*Directive `coco:"{ @@ }"`
	Selections []Selection  `coco:"'{' @@ { @@ } '}'"`
}

//coco:action
func (f *Fragment) check() error {
	if f.Name == "on" {
		return errors.New(`a fragment cannot be named "on"`)
	}
	return nil
}

//coco:action
func (f *FragmentSpread) check() error {
	if f.Name == "on" {
		return errors.New(`"... on" needs a type and a selection set`)
	}
	return nil
}

func (*Operation) definition() {}
func (*Operation) executable() {}
func (*Fragment) definition()  {}
func (*Fragment) executable()  {}

func (*Field) selection()          {}
func (*FragmentSpread) selection() {}
func (*InlineFragment) selection() {}
