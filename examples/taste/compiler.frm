{{/*
The built-in driver only parses. This one also runs what was compiled.
*/ -}}
{{.Header}}

package {{.Package}}

import (
	"os"

	"github.com/cocotag/cocotag/examples/internal/cli"
)

func main() {
	os.Exit(cli.EachFile(os.Args[1:], func(name, src string) error {
		var compiler {{.Grammar}}
		if err := compiler.ParseString(name, src); err != nil {
			return err
		}
		return compiler.run(os.Stdin, os.Stdout)
	}))
}
