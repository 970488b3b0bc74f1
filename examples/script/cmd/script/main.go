// Script runs programs in the language of the script package.
//
//	script [file...]
package main

import (
	"context"
	"os"

	"github.com/cocotag/cocotag/examples/internal/cli"
	"github.com/cocotag/cocotag/examples/script"
)

func main() { os.Exit(cli.EachFile(os.Args[1:], run)) }

func run(name, src string) error {
	program, err := new(script.Grammar).ParseString(name, src)
	if err != nil {
		return err
	}
	return program.Run(context.Background(), os.Stdout)
}
