package calc

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
	"github.com/cocotag/cocotag/runtime/coco"
)

const sample = "café = 2 # two\n\n-café ^ 2 ^ 3 + 10 % 4\n(1 + 0x2) * 1.5 / 9\n"

func TestPrecedence(t *testing.T) {
	for src, want := range map[string]float64{"1 + 6 / 2": 4, "8 - 2 - 1": 5, "2 ^ 3 ^ 2": 512, "-2 ^ 2": -4, "2 ^ -1": 0.5, "(1 + 2) * -3": -9} {
		if got, err := new(Calc).ParseExprString("", src); got != want || err != nil {
			t.Errorf("%s: got %v, %v; want %v", src, got, err, want)
		}
	}
	if _, err := new(Calc).ParseExprString("", "1 + 2 / 0"); !errors.Is(err, ErrDivisionByZero) || err.Error() != "1:5: division by zero" {
		t.Errorf("got %v", err)
	}
}

// typist gives one line at a time, and notes each in the transcript when it is asked for.
type typist struct {
	lines      []string
	transcript *strings.Builder
}

func (t *typist) Read(p []byte) (int, error) {
	if len(t.lines) == 0 {
		return 0, io.EOF
	}
	fmt.Fprintln(t.transcript, ">", t.lines[0])
	n := copy(p, t.lines[0]+"\n")
	t.lines = t.lines[1:]
	return n, nil
}

func TestAnswersLineByLine(t *testing.T) {
	var transcript strings.Builder
	c := &Calc{Answer: func(value float64) { fmt.Fprintln(&transcript, value) }}
	in := &typist{[]string{"1 + 2", "3 + * 4", ") 1", "x = (2", "x = 2", "y", "x / 0", "x * x", "quit", "never read"}, &transcript}
	err := c.Parse("", in, coco.OnError(func(err *coco.Error) { fmt.Fprintln(&transcript, err) }))
	const want = `> 1 + 2
3
> 3 + * 4
2:5: expected ident, "(", "-", int or float, found "*"
> ) 1
3:1: expected Line or end of input, found ")"
> x = (2
4:7: expected an operator or ")", found newline; unclosed "(" opened at 4:5
> x = 2
> y
6:1: y has no value
> x / 0
7:1: division by zero
> x * x
4
> quit
`
	if transcript.String() != want || len(err.(coco.ErrorList)) != 5 {
		t.Errorf("got\n%s\nwant\n%s", &transcript, want)
	}
}

func recording() inputtest.Grammar[string] {
	var answers strings.Builder
	return inputtest.WithValue(&Calc{Answer: func(value float64) { fmt.Fprintln(&answers, value) }}, answers.String)
}

func TestAnyBytes(t *testing.T) { inputtest.AnyBytes(t, recording, sample) }

func TestSavedForms(t *testing.T) {
	inputtest.SavedForms(t, sample, func(src string) (string, error) { return recording().ParseString("", src) })
}

func TestShortExpressionAllocatesNothing(t *testing.T) {
	c := new(Calc)
	if n := testing.AllocsPerRun(10, func() { _, _ = c.ParseExprString("", "(1.5 + 23) * 4 - 567 / (8 + 9)") }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}
