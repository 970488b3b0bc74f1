{{/*
This frame is the whole driver file. .Grammar is the name of the grammar's type,
and .HasResult says whether Parse returns a value before its error.
*/ -}}
{{.Header}}

package {{.Package}}

import (
	"fmt"
	"io"
	"os"

	"github.com/cocotag/cocotag/runtime/coco"
)

// main parses each file that is named, or else standard input.
func main() {
	names, status := os.Args[1:], 0
	if len(names) == 0 {
		names = []string{"-"}
	}
	for _, name := range names {
		var src []byte
		var err error
		if name == "-" {
			name = "<stdin>"
			src, err = io.ReadAll(os.Stdin)
		} else {
			src, err = os.ReadFile(name)
		}
		if err == nil {
			warn := coco.OnWarning(func(w *coco.Error) { fmt.Fprintf(os.Stderr, "%s: warning: %s\n", w.Pos, w.Msg) })
			{{if .HasResult}}_, {{end}}err = new({{.Grammar}}).ParseBytes(name, src, warn)
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, coco.Snippet(err, string(src)))
			status = 1
		}
	}
	os.Exit(status)
}
