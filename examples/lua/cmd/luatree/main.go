// Luatree parses the Lua files that are named, or standard input, and prints the tree of each.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/cocotag/cocotag/examples/internal/cli"
	"github.com/cocotag/cocotag/examples/lua"
)

func main() {
	checkOnly := flag.Bool("check", false, "print nothing but errors")
	flag.Parse()
	os.Exit(cli.EachFile(flag.Args(), func(name, src string) error {
		chunk, err := new(lua.Grammar).ParseString(name, src)
		if err != nil || *checkOnly {
			return err
		}
		_, err = fmt.Print(chunk)
		return err
	}))
}
