// Config lists the settings of the files that are named, or of standard input.
// Of a file with errors it lists those that are right.
package main

import (
	"fmt"
	"os"

	"github.com/cocotag/cocotag/examples/config"
	"github.com/cocotag/cocotag/examples/internal/cli"
)

func main() {
	os.Exit(cli.EachFile(os.Args[1:], func(name, src string) error {
		file, err := new(config.Config).ParseString(name, src)
		if file != nil {
			fmt.Print(file)
		}
		return err
	}))
}
