// Scripts copy this file beside their grammars, which a function grammars returns by name.

package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"testing/iotest"

	"github.com/cocotag/cocotag/runtime/coco"
)

type grammar interface {
	Parse(string, io.Reader, ...coco.Option) (string, error)
	ParseString(string, string, ...coco.Option) (string, error)
}

func outcome(value string, err error) string {
	if err != nil {
		value += " ! " + strings.ReplaceAll(err.Error(), "\n", " ! ")
	}
	return strings.TrimSpace(value)
}

// main prints the file of cases again, with the results that it gets. A reader
// of single bytes, and CR LF line ends, must make no difference.
func main() {
	cases, _ := os.ReadFile("cases")
	for line := range strings.Lines(string(cases)) {
		name, rest, _ := strings.Cut(line, " ")
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil {
			fmt.Print(line)
			continue
		}
		src, _ := strconv.Unquote(quoted)
		got := outcome(grammars()[name].ParseString("", src))
		fmt.Println(strings.TrimSpace(name + " " + quoted + " => " + got))
		for _, src := range []string{src, strings.ReplaceAll(src, "\n", "\r\n")} {
			if other := outcome(grammars()[name].Parse("", iotest.OneByteReader(strings.NewReader(src)))); other != got {
				fmt.Printf("\tbut from a reader %q => %s\n", src, other)
			}
		}
	}
}
