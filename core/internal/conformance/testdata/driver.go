// The driver runs generated parsers on the requests that it reads, and reports what they do.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"log"
	"os"
	"reflect"
	"runtime/debug"
	"strings"
	"testing/iotest"
	"time"

	"github.com/cocotag/cocotag/runtime/coco"
)

type parser[T any] interface {
	Parse(string, io.Reader, ...coco.Option) (T, error)
	ParseString(string, string, ...coco.Option) (T, error)
	Scan(string, string, ...coco.Option) iter.Seq2[coco.Token, error]
}

var (
	grammars = map[string]func(request) (any, error){}
	current  reply
)

type request struct {
	Grammar, How, Input string
	Offset              int
}

type reply struct {
	Value, Panic string
	Calls        []string
	Broken       bool
	Errors       []fault
	Tree         syntaxTree
}

type fault struct {
	Offset   int
	Text     string
	Expected []string
}

func register[T any](name string, g parser[T]) {
	grammars[name] = func(r request) (any, error) {
		input := r.Input
		switch r.How {
		case "syntax":
			return nil, buildTree(g, r)
		case "string":
			return g.ParseString("", input)
		case "reader":
			return g.Parse("", iotest.OneByteReader(strings.NewReader(input)))
		}
		for token, err := range g.Scan("", input) {
			if err != nil {
				return nil, err
			}
			note(fmt.Sprint(int(token.Kind)), token)
		}
		return nil, nil
	}
}

func show(value any) string {
	v := reflect.ValueOf(value)
	switch x := value.(type) {
	case coco.Pos:
		return fmt.Sprint("@", x.Offset)
	case coco.Span:
		if x.End.Offset <= x.Start.Offset {
			return "_"
		}
		return fmt.Sprint(x.Start.Offset, "..", x.End.Offset)
	case coco.Token:
		if x.Text != "" {
			return fmt.Sprint(x.Text, "@", x.Pos.Offset)
		}
	}
	switch {
	case !v.IsValid() || v.IsZero() && (v.Kind() != reflect.Struct || v.Type() == reflect.TypeFor[coco.Token]()):
		return "_"
	case v.Kind() == reflect.Pointer:
		return show(v.Elem().Interface())
	case v.Kind() == reflect.Slice:
		var elements []string
		for i := range v.Len() {
			elements = append(elements, show(v.Index(i).Interface()))
		}
		return "[" + strings.Join(elements, " ") + "]"
	}
	return fmt.Sprint(value)
}

// whole notes if value, or an element of it, is missing.
func whole(value any) any {
	if v := reflect.ValueOf(value); v.Kind() == reflect.Slice {
		for i := range v.Len() {
			whole(v.Index(i).Interface())
		}
	} else if show(value) == "_" {
		current.Broken = true
	}
	return value
}

func apply(name string, args ...any) string {
	var shown []string
	for _, arg := range args {
		shown = append(shown, show(arg))
	}
	return name + "<" + strings.Join(shown, " ") + ">"
}

// note logs the call of a handler, and returns its value.
func note(name string, args ...any) string {
	call := apply(name, args...)
	current.Calls = append(current.Calls, call)
	return call
}

func serve(r request) {
	defer time.AfterFunc(20*time.Second, func() { log.Fatalf("%s hangs on %q", r.Grammar, r.Input) }).Stop()
	defer func() {
		if cause := recover(); cause != nil {
			current.Panic = fmt.Sprint(cause, "\n", string(debug.Stack()))
		}
	}()
	value, err := grammars[r.Grammar](r)
	if err == nil {
		current.Value = show(value)
		return
	}
	list, ok := errors.AsType[coco.ErrorList](err)
	if !ok {
		list = coco.ErrorList{err.(*coco.Error)}
	}
	for _, e := range list {
		current.Errors = append(current.Errors, fault{e.Pos.Offset, e.Error(), e.Expected})
	}
}

func main() {
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for in := json.NewDecoder(os.Stdin); in.More(); {
		var r request
		if err := in.Decode(&r); err != nil {
			log.Fatal(err)
		}
		current = reply{}
		serve(r)
		if err := json.NewEncoder(out).Encode(current); err != nil {
			log.Fatal(err)
		}
	}
}
