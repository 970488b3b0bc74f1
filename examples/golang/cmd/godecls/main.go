// Godecls lists what Go files declare, and shows their syntax errors.
//
// Usage:
//
//	godecls [file ...]
//
// With no file it reads standard input. It exits with 1 if any file has a fault.
package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"io"
	"os"

	"github.com/cocotag/cocotag/examples/golang"
	"github.com/cocotag/cocotag/examples/internal/cli"
)

func main() {
	os.Exit(cli.EachFile(os.Args[1:], func(name, src string) error { return list(os.Stdout, name, src) }))
}

// list prints the declarations of src that parse, and returns the faults of the others.
func list(w io.Writer, name, src string) error {
	fset := token.NewFileSet()
	file, err := golang.ParseFile(fset, name, src)
	show := func(at ast.Node, keyword token.Token, text string) {
		fmt.Fprintf(w, "%s: %s %s\n", fset.Position(at.Pos()), keyword, text)
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			receiver := ""
			if decl.Recv.NumFields() > 0 {
				receiver = "(" + types.ExprString(decl.Recv.List[0].Type) + ")."
			}
			show(decl.Name, token.FUNC, receiver+decl.Name.Name)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.ImportSpec:
					show(spec, decl.Tok, spec.Path.Value)
				case *ast.TypeSpec:
					show(spec, decl.Tok, spec.Name.Name)
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						show(name, decl.Tok, name.Name)
					}
				}
			}
		}
	}
	return err
}
