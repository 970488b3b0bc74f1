// Graphql checks GraphQL documents and lists their definitions.
//
//	graphql [file...]
package main

import (
	"cmp"
	"fmt"
	"os"

	"github.com/cocotag/cocotag/examples/graphql"
	"github.com/cocotag/cocotag/examples/internal/cli"
)

func main() { os.Exit(cli.EachFile(os.Args[1:], list)) }

// list prints the definitions that parsed, even if others did not.
func list(name, src string) error {
	doc, err := new(graphql.Grammar).ParseString(name, src)
	if doc != nil {
		for _, definition := range doc.Definitions {
			fmt.Println(summary(definition))
		}
	}
	return err
}

func summary(definition graphql.Definition) string {
	switch d := definition.(type) {
	case *graphql.Operation:
		return line(graphql.Head{Pos: d.Pos, Description: d.Description}, cmp.Or(d.Kind, "query"), d.Name)
	case *graphql.Fragment:
		return line(graphql.Head{Pos: d.Pos, Description: d.Description}, "fragment", d.Name)
	case *graphql.Schema:
		return line(d.Head, "schema", "")
	case *graphql.ScalarType:
		return line(d.Head, "scalar", d.Name)
	case *graphql.ObjectType:
		if d.Interface {
			return line(d.Head, "interface", d.Name)
		}
		return line(d.Head, "type", d.Name)
	case *graphql.UnionType:
		return line(d.Head, "union", d.Name)
	case *graphql.EnumType:
		return line(d.Head, "enum", d.Name)
	case *graphql.InputType:
		return line(d.Head, "input", d.Name)
	case *graphql.DirectiveDefinition:
		return line(graphql.Head{Pos: d.Pos, Description: d.Description}, "directive", "@"+d.Name)
	case *graphql.DirectiveExtension:
		return line(graphql.Head{Pos: d.Pos, Extension: true}, "directive", "@"+d.Name)
	}
	panic(fmt.Sprintf("unknown definition %T", definition))
}

func line(head graphql.Head, text, name string) string {
	if head.Extension {
		text = "extend " + text
	}
	if name != "" {
		text += " " + name
	}
	if head.Description != "" {
		text += fmt.Sprintf(" %q", head.Description)
	}
	return fmt.Sprintf("%d: %s", head.Pos.Line, text)
}
