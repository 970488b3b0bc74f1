package source

import (
	"go/ast"
	"go/token"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// This file reads annotations for an editor, which wants them wherever they stand and has no use for faults.

// DirectivesIn returns the directives in a comment, and those meant as such.
func DirectivesIn(fset *token.FileSet, comment *ast.CommentGroup) []Directive {
	r := reader{Package: &Package{fset: fset}}
	return r.directives(comment)
}

// DocOf returns the doc comment of one of the types in a declaration, or nil.
func DocOf(decl *ast.GenDecl, spec *ast.TypeSpec) *ast.CommentGroup {
	if spec.Doc == nil && len(decl.Specs) == 1 {
		return decl.Doc
	}
	return spec.Doc
}

// TagOf returns the value of the key coco in a field's tag, or nil.
func TagOf(fset *token.FileSet, field *ast.Field) *cocol.Source {
	if field.Tag == nil || len(field.Tag.Value) < len(`""`) {
		return nil
	}
	tag, offsets, _ := unquote(field.Tag.Value)
	place := func(i int) grammar.Pos { return Pos(fset.PositionFor(field.Tag.Pos()+token.Pos(offsets[i]), false)) }
	for at := 0; ; {
		match := tagPair.FindStringSubmatchIndex(tag[at:])
		if match == nil {
			return nil
		}
		if tag[at+match[2]:at+match[3]] == "coco" {
			return tagValue(tag, at+match[4], at+match[5], place, new(grammar.Diagnostics))
		}
		at += match[5]
	}
}
