// Package golang parses Go source into the syntax trees of go/ast.
//
// The grammar follows the language specification, a file for each topic:
// tokens.go, declarations.go, types.go, signatures.go, statements.go,
// control.go and expressions.go. Where the specification cannot be decided from
// the tokens alone, a rule accepts a little more and its method sorts it out.
package golang

import (
	"go/ast"
	"go/token"
	"strings"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict

// A grammar parses one file. Rules that only pass a value on stand on blank methods.
//
//coco:grammar SourceFile
//coco:describe Expr "an expression"
//coco:describe Nested "an expression"
//coco:describe Type "a type"
//coco:describe Statement "a statement"
//coco:describe SimpleStmt "a simple statement"
//coco:describe TopLevelDecl "a declaration"
//coco:describe Element "an element"
//coco:describe Parameter "a parameter"
//coco:describe ident "a name"
//coco:describe stringLit "a string"
type grammar struct {
	base     token.Pos // of the file's first byte
	inHeader bool      // between if, for or switch and its block, outside brackets
	nodes
}

// ParseFile parses src and adds it to fset under the given name.
//
// The tree is the one that go/parser builds with SkipObjectResolution, except
// that it has no comments and no GoVersion. Its strings are parts of src.
// Outside strings, a CR without an LF ends a line here, while Go takes it for a space.
//
// The file is never nil. If src has faults, the file holds what did parse and
// the error is a [coco.ErrorList].
func ParseFile(fset *token.FileSet, name, src string) (*ast.File, error) {
	source := fset.AddFile(name, -1, len(src))
	source.SetLines(lineStarts(src))
	g := &grammar{base: token.Pos(source.Base())}

	var file *ast.File
	var err error
	// The runtime would decode UTF-16, and offsets would no longer fit src.
	if !strings.HasPrefix(src, "\xff\xfe") && !strings.HasPrefix(src, "\xfe\xff") {
		file, err = g.ParseString(name, src, lineDirectives(source, src)...)
	}
	if err == nil {
		err = checkCharacters(source, src)
	}
	if file == nil {
		file = &ast.File{Name: new(ast.Ident)}
	}
	file.FileStart, file.FileEnd = g.base, g.base+token.Pos(len(src))
	return file, err
}

// pos returns the position of tok, or NoPos if tok stood in an option that was skipped.
func (g *grammar) pos(tok coco.Lexeme) token.Pos {
	if tok.Kind == 0 {
		return token.NoPos
	}
	return g.base + token.Pos(tok.Offset)
}
