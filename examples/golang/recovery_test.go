package golang

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
	"github.com/cocotag/cocotag/runtime/coco"
)

// A lexeme is where a token stands in its source.
type lexeme struct{ start, end int }

// lexemes returns the tokens that are written in src.
func lexemes(src string) (all []lexeme) {
	file := token.NewFileSet().AddFile("", -1, len(src))
	var s scanner.Scanner
	s.Init(file, []byte(src), nil, 0)
	for {
		pos, tok, text := s.Scan()
		if tok == token.EOF {
			return all
		}
		if text == "" {
			text = tok.String()
		}
		if text != "\n" {
			all = append(all, lexeme{file.Offset(pos), file.Offset(pos) + len(text)})
		}
	}
}

// editToken deletes or replaces one token of src, or inserts one before it.
// The new token is a copy of another from src.
func editToken(random *rand.Rand, src string) string {
	all := lexemes(src)
	at, other := all[random.IntN(len(all))], all[random.IntN(len(all))]
	word := " " + src[other.start:other.end] + " "
	switch random.IntN(3) {
	case 0:
		return src[:at.start] + " " + src[at.end:]
	case 1:
		return src[:at.start] + word + src[at.start:]
	}
	return src[:at.start] + word + src[at.end:]
}

func TestErrorsPerBrokenFile(t *testing.T) {
	paths, random, edits := goFiles(t, "src"), rand.New(rand.NewPCG(1, 2)), 200
	if full {
		edits = 2000
	}
	var broken, ours, theirs int
	for i := range edits {
		path := paths[random.IntN(len(paths))]
		src := editToken(random, read(t, path))
		var got coco.ErrorList
		var want scanner.ErrorList
		_, err := ParseFile(token.NewFileSet(), path, src)
		_, wantErr := parser.ParseFile(token.NewFileSet(), path, src, parser.AllErrors|parser.SkipObjectResolution)
		if errors.As(err, &got) != errors.As(wantErr, &want) {
			t.Errorf("edit %d: ParseFile says %v, but go/parser %v", i, err, wantErr)
		} else if err != nil {
			broken, ours, theirs = broken+1, ours+len(got), theirs+len(want)
		}
	}
	t.Logf("%d edits broke %d files; errors per broken file: %.2f, against %.2f from go/parser",
		edits, broken, float64(ours)/float64(broken), float64(theirs)/float64(broken))
	if broken < edits/2 || ours > theirs {
		t.Errorf("%d broken files gave %d errors, against %d from go/parser", broken, ours, theirs)
	}
}

func TestKeepsWhatParsed(t *testing.T) {
	for _, test := range []struct{ src, names, errors string }{
		{"package p\nvar a = )\nvar b int", "p b int", "2:9"},
		{"package p\nfunc f() { a(); b +; c() }\nfunc g() { d(e h) }", "p f a b c g d e h", "2:20 3:16"},
		{"package p\nfunc f() { go a; b() }", "p f b", "2:12"},
		{"package p\nfunc f() { if a + { b() }; c(T{}) }", "p f c T", "2:19"},
		{"package\nvar a int", " a int", "2:1"},
		{"var a int", " a int", "1:1"},
		{"package p // é\x00\nvar a int", "p a int", "1:15"},
		{"", "", "1:1"},
	} {
		file, err := ParseFile(token.NewFileSet(), "", test.src)
		var names, places []string
		for node := range ast.Preorder(file) {
			if name, ok := node.(*ast.Ident); ok {
				names = append(names, name.Name)
			}
		}
		list, _ := errors.AsType[coco.ErrorList](err)
		for _, e := range list {
			places = append(places, e.Pos.String())
		}
		if strings.Join(names, " ") != test.names || !slices.Equal(places, strings.Fields(test.errors)) {
			t.Errorf("%q: got names %q and errors\n%v\nwant %q and errors at %s", test.src, names, err, test.names, test.errors)
		}
	}
}

func TestDeepNesting(t *testing.T) {
	for _, opening := range []string{"(", "!", "[]", "T{", "func(){", "f("} {
		_, err := ParseFile(token.NewFileSet(), "", "package p; var v = "+strings.Repeat(opening, 200_000))
		if !errors.Is(err, coco.ErrTooDeep) {
			t.Errorf("%s: got %.200v, want ErrTooDeep", opening, err)
		}
	}
}

func TestOneErrorPerEdit(t *testing.T) {
	language := inputtest.Language{Scan: new(grammar).Scan, Check: func(src string) error {
		_, err := ParseFile(token.NewFileSet(), "", src)
		return err
	}}
	inputtest.OneErrorPerEdit(t, language, read(t, "testdata/queue.go.txt"), 0.96, 0.88)
	inputtest.LostClosers(t, language, read(t, "testdata/queue.go.txt"), 0.9, inputtest.Brackets...)
}
