// Json checks the JSON files that are named, or standard input, and prints each indented.
package main

import (
	stdjson "encoding/json"
	"flag"
	"os"

	"github.com/cocotag/cocotag/examples/internal/cli"
	"github.com/cocotag/cocotag/examples/json"
)

func main() {
	checkOnly := flag.Bool("check", false, "print nothing but errors")
	flag.Parse()
	out := stdjson.NewEncoder(os.Stdout)
	out.SetIndent("", "  ")
	out.SetEscapeHTML(false)
	os.Exit(cli.EachFile(flag.Args(), func(name, src string) error {
		if *checkOnly {
			return new(json.Validator).ParseString(name, src)
		}
		value, err := new(json.Decoder).ParseString(name, src)
		if err != nil {
			return err
		}
		return out.Encode(value)
	}))
}
