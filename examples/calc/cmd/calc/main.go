// Calc evaluates the expression in its arguments, or else each line of
// standard input as it is typed. "x = 2" sets a variable, and "quit" ends.
package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/cocotag/cocotag/examples/calc"
	"github.com/cocotag/cocotag/runtime/coco"
)

// A prompter asks for each line of a terminal.
type prompter struct{ io.Reader }

func (p prompter) Read(line []byte) (int, error) {
	fmt.Print("> ")
	return p.Reader.Read(line)
}

func main() {
	c := &calc.Calc{Answer: func(value float64) { fmt.Println(value) }}
	if len(os.Args) > 1 {
		src := strings.Join(os.Args[1:], " ")
		value, err := c.ParseExprString("", src)
		if err != nil {
			fmt.Fprintln(os.Stderr, coco.Snippet(err, src))
			os.Exit(1)
		}
		c.Answer(value)
		return
	}
	var in io.Reader = os.Stdin
	if info, err := os.Stdin.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
		in = prompter{in}
	}
	report := coco.OnError(func(err *coco.Error) { fmt.Fprintln(os.Stderr, err) })
	if c.Parse("", in, report, coco.MaxErrors(0)) != nil {
		os.Exit(1)
	}
}
