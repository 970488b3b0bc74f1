package coco_test

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/cocotag/cocotag/examples/calc"
	"github.com/cocotag/cocotag/examples/json"
	"github.com/cocotag/cocotag/runtime/coco"
)

func ExampleSnippet() {
	src := "{\n  \"sizes\": [1 2]\n}"
	err := new(json.Validator).ParseString("shop.json", src)
	fmt.Println(coco.Snippet(err, src))
	// Output:
	// shop.json:2:15: expected "," or "]", found "2"
	//   "sizes": [1 2]
	//               ^
}

func ExampleErrorList() {
	err := new(calc.Calc).ParseString("input", "1 / 0\n2 + * 3\n")
	fmt.Println(errors.Is(err, calc.ErrDivisionByZero))
	if list, ok := errors.AsType[coco.ErrorList](err); ok {
		for _, e := range list {
			fmt.Printf("line %d: %s\n", e.Pos.Line, e.Msg)
		}
	}
	// Output:
	// true
	// line 1: division by zero
	// line 2: expected ident, "(", "-", int or float, found "*"
}

func ExampleMaxErrors() {
	fmt.Println(new(calc.Calc).ParseString("input", "a\nb\nc\n", coco.MaxErrors(1)))
	// Output:
	// input:1:1: a has no value
}

func ExampleMaxDepth() {
	err := new(json.Validator).ParseString("input", strings.Repeat("[", 1000), coco.MaxDepth(100))
	fmt.Println(errors.Is(err, coco.ErrTooDeep))
	// Output: true
}

func ExampleMaxTokenSize() {
	r := strings.NewReader(`"` + strings.Repeat("a", 5000) + `"`)
	err := new(json.Validator).Parse("input", r, coco.MaxTokenSize(1000))
	fmt.Println(errors.Is(err, coco.ErrTokenTooLong))
	// Output: true
}

func ExampleContext() {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	err := new(json.Validator).Parse("input", strings.NewReader("[1, 2]"), coco.Context(ctx))
	fmt.Println(errors.Is(err, context.Canceled))
	// Output: true
}

// A prompt shows each error as it happens, between the answers.
func ExampleOnError() {
	c := calc.Calc{Answer: func(value float64) { fmt.Println(value) }}
	show := coco.OnError(func(e *coco.Error) { fmt.Println(e) })
	_ = c.Parse("stdin", strings.NewReader("1 + 2\n1 / 0\n3 * 4\n"), show)
	// Output:
	// 3
	// stdin:2:1: division by zero
	// 12
}

func ExampleOnComment() {
	show := coco.OnComment(func(t coco.Token) { fmt.Println(t.Pos, t.Text) })
	fmt.Println(new(calc.Calc).ParseExprString("input", "6 * 7 # the answer", show))
	// Output:
	// input:1:7 # the answer
	// 42 <nil>
}
