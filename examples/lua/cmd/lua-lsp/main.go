// Lua-lsp is a language server for Lua. An editor starts it, and speaks to it on standard input and output.
package main

import (
	"context"
	"log"
	"os"

	"github.com/cocotag/cocotag/examples/lua"
	"github.com/cocotag/cocotag/runtime/lsp"
	"github.com/cocotag/cocotag/runtime/syntax"
)

func parse(name, src string) (*syntax.Tree, error) { return new(lua.Grammar).Syntax(name, src) }

func main() {
	if err := lsp.Serve(context.Background(), os.Stdin, os.Stdout, parse); err != nil {
		log.Fatal(err)
	}
}
