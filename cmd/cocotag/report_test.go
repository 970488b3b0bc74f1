package main

import (
	"os"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/grammar"
)

func TestNullDeviceIsNoTerminal(t *testing.T) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer null.Close()
	if isTerminal(null) {
		t.Errorf("%s counts as a terminal", os.DevNull)
	}
}

func TestPrintRich(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("g.go", []byte("one\r\n\té 世 Itme\x1b\r\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	var diags grammar.Diagnostics
	diags.Errorf(grammar.Pos{File: "g.go", Line: 2, Column: 9}, "undefined").
		Notef(grammar.Pos{File: "g.go", Line: 1, Column: 99}, "see").
		Notef(grammar.Pos{}, "advice")
	diags.Warnf(grammar.Pos{File: "gone.go", Line: 1, Column: 1}, "odd")
	const want = `g.go:2:9: error: undefined
    2 |     é 世 Itme
      |          ^
    g.go:1:99: see
        1 | one
          |    ^
    advice
gone.go:1:1: warning: odd
`
	var plain, coloured strings.Builder
	printRich(&plain, diags, false)
	if plain.String() != want {
		t.Errorf("got\n%swant\n%s", &plain, want)
	}
	printRich(&coloured, diags, true)
	if !strings.Contains(coloured.String(), "\x1b[1;31m^\x1b[0m") {
		t.Errorf("no red caret in %q", &coloured)
	}
}
