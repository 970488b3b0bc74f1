package server_test

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/core/editor/editortest"
	"github.com/google/go-cmp/cmp"
)

type files = map[string]string

var checkout, _ = filepath.Abs("../../..")

func serve(ctx context.Context, in io.Reader, out io.Writer) error {
	return annotate.Serve(ctx, in, out, "", annotate.Options{})
}

// module writes files, in which ´ stands for a backquote, into a module example.com/m that requires this checkout.
func module(t testing.TB, parts ...files) string {
	all := files{"go.mod": fmt.Sprintf("module example.com/m\n\ngo 1.26.0\n\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", "github.com/cocotag/cocotag", checkout)}
	for _, part := range parts {
		maps.Copy(all, part)
	}
	for name, text := range all {
		all[name] = strings.ReplaceAll(text, "´", "`")
	}
	return editortest.Folder(t, all)
}

func start(t *testing.T, parts ...files) *editortest.Client {
	return editortest.Start(t, module(t, parts...), serve)
}

// example returns the Go files and grammars of one of the examples, without its tests.
func example(t testing.TB, name string) files {
	paths, _ := filepath.Glob(filepath.Join(checkout, "examples", name, "*.*"))
	all := files{}
	for _, path := range paths {
		if text, err := os.ReadFile(path); err != nil {
			t.Fatal(err)
		} else if !strings.HasSuffix(path, "_test.go") {
			all[filepath.Base(path)] = string(text)
		}
	}
	return all
}

func want(t *testing.T, got []string, wanted ...string) {
	t.Helper()
	if diff := cmp.Diff(wanted, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func wantText(t *testing.T, got, wanted string) {
	t.Helper()
	if diff := cmp.Diff(wanted, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

// calc has a grammar in two files, which reaches structs of another package.
var calc = files{
	"g.go": `package m

import "example.com/m/geo"

//coco:grammar File
//coco:chars vowel = "aeiou" .
//coco:token unit = "%" vowel { vowel | digit } .
//coco:describe Sum "a sum"
//coco:soft unit
//coco:left "+"
//coco:right Unary
type G struct{}

// A File is *all* of it.
type File struct {
	Sums   []int       ´json:"sums" coco:"{ '🙂' @Sum }"´
	Shapes []geo.Shape ´coco:"{ @@ }"´
}

// Sums add up.
//
//coco:rule Sum = left:Sum "+" right:Sum .
func (G) sum(left, right int) int {
	if right := left; right < 0 {
		return right
	}
	return left + right + limit
}

//coco:rule Sum = "-" x:Sum PREC(Unary)
//coco:rule   | "~" x:Sum PREC(Unary) .
func (G) negate(x int) int { return -x }

var limit = len(File{}.Sums)
`,
	"atom.go": `package m

//coco:rule Sum = Atom .
func (G) _() {}

// An Atom is one operand.
//
//coco:rule Atom = n:int [ IF(n > 0) "+" ] .
func (G) atom(n int) int { return n }
`,
	"geo/geo.go": `package geo

//coco:rule Shape = Point | Line .
type Shape interface{}

// A Point is a place.
type Point struct {
	X    int    ´coco:"'at' @int"´
	Unit string ´coco:"@unit"´
}

type Line struct {
	From  *Point ´coco:"'line' @@"´
	Point ´coco:"@Point"´
}
`,
	"user/user.go": `package user

import "example.com/m/geo"

type Point struct{}

func End(l geo.Line) geo.Point { return l.Point }
`,
}
