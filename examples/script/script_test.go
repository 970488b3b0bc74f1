package script

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/runtime/coco"
)

func runUntil(ctx context.Context, src string) (string, error) {
	program, err := new(Grammar).ParseString("", src)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = program.Run(ctx, &out)
	return out.String(), err
}

func run(src string) (string, error) { return runUntil(context.Background(), src) }

func sample(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name + ".script")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestOutput(t *testing.T) {
	for src, want := range map[string]string{
		sample(t, "cafe"):   "3 cafés:\t8.40\n1 bun:\t1.05\n{total} is \"9.45\" # with tax\n",
		sample(t, "primes"): "Primes: 2 3 5 7 11 13 17 19 23 29\n",

		"":                                       "",
		"print 10 - 2 - 3 * -2 % 4":              "10\n",
		"print not 1 > 2 and false or true":      "true\n",
		"print false and 1 / 0 or true or 1 / 0": "true\n",
		`print "{"a" < "b"} {1 == "1"} {nil}{""} }"`: "true false nil }\n",
		"print \"{1 + # why\n  2}\"":                 "3\n",

		"x = 1\nfunc f():\n  x = x + 1\n  print x\nf()\nprint \"{x} {f} {f()}\"":                         "2\n2\n1 func f nil\n",
		"func f(n):\n while true:\n  if n > 2:\n   return n\n  n = n + 1\nprint f(0)":                    "3\n",
		"if false:\n  if true:\n    print 1\nelse:\n  print 2":                                           "2\n",
		"func sum(n):\n  if n == 0:\n    return 0\n  return n + sum(n - 1)\nprint sum(10000)":            "50005000\n",
		"func func(print):\n  return print\nwhile = func(1)\nwhile while > 0:\n  while = 0\nprint while": "0\n",
		"print (1 + 2) * 3\nprint(4)": "9\n4\n",
	} {
		if got, err := run(src); got != want || err != nil {
			t.Errorf("%s\ngot %q, %v, want %q", src, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for src, want := range map[string]string{
		"if true:\nprint 1":                `2:1: expected indent, found "print"`,
		"print 1\n  print 2":               "2:3: expected a statement or end of input, found indent",
		"print \"a\nprint 2":               `1:7: unclosed string: no second " follows`,
		"print \"a {1\nprint 2":            `2:1: expected an operator or "}", found "print"; unclosed "{" opened at 1:10`,
		"if true:\n    print 1\n  print 2": "3:3: this line's indentation matches no enclosing block",
		"print \"a {}\"":                   `1:11: expected an expression, found "}"`,
		`print "a\q"`:                      `1:9: unknown escape \q`,
		"print 1 < 2 < 3":                  `1:13: expected an operator or newline, found "<", which does not chain with the operator before it`,
		"func f(a, a):\n  return":          "1:11: f has two parameters named a",
		"print 9223372036854775808":        "1:7: 9223372036854775808 is out of range for int64",
		"x = = 1\nif x\n  print 1\nprint (2 +)": `1:5: expected an expression, found "="
2:5: expected an operator or ":", found newline
4:11: expected an expression, found ")"`,

		`print "é {x}"`:                       "1:11: x is not defined",
		"print 1 % (2 - 2)":                   "1:9: division by zero",
		`print "a" + 1`:                       "1:11: cannot apply + to a string and a number",
		"print -nil":                          "1:7: cannot negate nil",
		"if 1:\n  print 1":                    "1:4: expected true or false, found a number",
		"x = 1\nx(2)":                         "2:1: cannot call a number",
		"func f(a, b):\n  return\nf(1)":       "3:1: wrong number of arguments for f(a, b): 1",
		"x = 2\nwhile true:\n  x = x * x":     "3:9: the result does not fit in 64 bits",
		"print -9223372036854775807 - 2":      "1:28: the result does not fit in 64 bits",
		"s = 1\nwhile true:\n s = \"{s}{s}\"": "3:6: string is longer than 16777216 bytes",
		"func f():\n  f()\nf()":               "2:3: calls or expressions are nested too deeply",
	} {
		if _, err := run(src); err == nil || err.Error() != want {
			t.Errorf("%q\ngot  %v\nwant %s", src, err, want)
		}
	}
}

// A chain of operators parses in a loop, but makes a tree as deep as it is long.
func TestLongChain(t *testing.T) {
	_, err := run("print 0" + strings.Repeat("+1", 2*maxDepth))
	if err == nil || !strings.Contains(err.Error(), "nested too deeply") {
		t.Errorf("got %v", err)
	}
}

// A countdown is a context that is done once it has been asked so many times, however busy the machine is.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left == 0 {
		return context.DeadlineExceeded
	}
	c.left--
	return nil
}

func TestCancel(t *testing.T) {
	_, err := runUntil(&countdown{t.Context(), 1000}, "while true:\n  x = 1")
	if at, ok := errors.AsType[*coco.Error](err); !ok || at.Pos.Line != 1 || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
