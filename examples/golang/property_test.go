package golang

import (
	"go/ast"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
)

func cornerSources() (sources []string) {
	for _, group := range corners {
		for _, text := range slices.Concat(group.valid, group.invalid) {
			sources = append(sources, strings.Replace(group.frame, "$", text, 1))
		}
	}
	return sources
}

// damage replaces a few bytes of src with a random byte or a piece of other.
func damage(random *rand.Rand, src, other string) string {
	piece := string([]byte{byte(random.IntN(256))})
	if random.IntN(4) > 0 {
		piece = other[random.IntN(len(other)+1):]
		piece = piece[:random.IntN(len(piece)+1)]
	}
	start := random.IntN(len(src) + 1)
	return src[:start] + piece + src[min(start+random.IntN(4), len(src)):]
}

func TestAnyBytes(t *testing.T) {
	inputtest.AnyBytes(t, func() inputtest.Grammar[*ast.File] { return new(grammar) }, cornerSources()...)
}

// checkTree checks that what ParseFile makes of src is a tree that go/ast can
// work with, whose methods panic on a node that lacks a part. It returns ParseFile's error.
func checkTree(t *testing.T, src string) error {
	defer func() {
		if problem := recover(); problem != nil {
			t.Fatalf("%q: %v", src, problem)
		}
	}()
	file, err := ParseFile(token.NewFileSet(), "in", src)
	for node := range ast.Preorder(file) {
		// A bracket that recovery supplies can stand at the end of the file.
		if node.Pos() > file.FileEnd || node.End() > file.FileEnd+1 {
			t.Fatalf("%q: a %T lies outside the file", src, node)
		}
	}
	return err
}

func TestDamagedSourcesGiveWholeTrees(t *testing.T) {
	sources, random, rounds := cornerSources(), rand.New(rand.NewPCG(3, 4)), 500
	if full {
		rounds = 4000
	}
	for range rounds {
		src := sources[random.IntN(len(sources))]
		for range random.IntN(5) {
			src = damage(random, src, sources[random.IntN(len(sources))])
		}
		checkTree(t, src)
	}
}

func FuzzParseFile(f *testing.F) {
	for _, group := range corners {
		f.Add(strings.Replace(group.frame, "$", group.valid[0], 1))
	}
	f.Fuzz(func(t *testing.T, src string) { checkTree(t, src) })
}
