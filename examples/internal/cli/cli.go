// Package cli is the part that the examples' commands have in common.
package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/cocotag/cocotag/runtime/coco"
)

// EachFile calls process with each named file, or else with standard input, and
// prints its errors under their source lines. It returns the exit status.
func EachFile(names []string, process func(name, src string) error) (status int) {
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
			err = process(name, string(src))
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, coco.Snippet(err, string(src)))
			status = 1
		}
	}
	return status
}
