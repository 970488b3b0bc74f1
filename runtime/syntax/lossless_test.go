package syntax_test

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/internal/treelang"
	"github.com/cocotag/cocotag/runtime/syntax"
)

func TestMain(m *testing.M) {
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.checks", "1500")
	flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

// A parser is a grammar whose start rule has no value.
type parser interface {
	ParseString(name, src string, opts ...coco.Option) error
	Syntax(name, src string, opts ...coco.Option) (*syntax.Tree, error)
}

// meddler returns a filter that drops, repeats, changes, misplaces and invents tokens, by their length.
func meddler() *treelang.Words {
	var last coco.Token
	return &treelang.Words{Next: func(in coco.Scanner) (coco.Token, error) {
		tok, err := in.Next()
		switch len(tok.Text) {
		case 2:
			tok.Text = strings.ToUpper(tok.Text) + "!"
		case 3:
			tok, err = in.Next()
		case 4:
			tok = last
		case 5:
			tok.Pos = coco.Pos{Offset: -7, Line: 3, Column: 9}
		case 6:
			tok = coco.Token{Kind: treelang.Comma, Text: ",", Pos: coco.Pos{Filename: "other", Offset: 1 << 40, Line: 1, Column: 1}}
		case 7:
			err = io.ErrUnexpectedEOF
		}
		last = tok
		return tok, err
	}}
}

var languages = map[string]struct {
	parser func() parser
	pieces string // separated by |
}{
	"Script": {func() parser { return new(treelang.Script) },
		`func f(a, b) {|}|{|var a.b = 1 + c * (2);|var|a = "é";|f.g(x, y);|cast T;|cast t;|type "a b";|raw a + ;|do accept;|do abort;|do skip;|do fail;|$opt|/*|*/|(|)|;|.|=|a`},
	"Layout": {func() parser { return new(treelang.Layout) },
		"let a = b\n|if a:\n|else:\n|  |\t|    |say it's (so\n|let s = 'a ${b} # c'\n|'|${|}|(|)|--[=[|]=]|let|:|1"},
	"Terse": {func() parser { return new(treelang.Terse) },
		"kind a = b<c<d>>\n|KIND|\u212Aind|shift a >> b;|data 3a;b\n|data 9|/*\n*/|/*|<|>>|,|=|a|;"},
	"Words":  {func() parser { return meddler() }, "a,|b|,|cd|efg|hijk|lmnop|qrstuv|wxyzabc| "},
	"Fields": {func() parser { return new(treelang.Fields) }, "a|bc|%a|%bc| | "},
}

func utf16Of(text string) string {
	encoded := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = append(encoded, byte(unit), byte(unit>>8))
	}
	return string(encoded)
}

func TestLossless(t *testing.T) {
	done, cancel := context.WithCancel(t.Context())
	cancel()
	options := [][]coco.Option{
		nil, nil, nil, {coco.MaxErrors(1)}, {coco.MaxDepth(3)}, {coco.MaxLookahead(1)}, {coco.ErrorDistance(0)},
		{coco.Context(t.Context())}, {coco.Context(done)}, {coco.OnComment(func(coco.Token) {})},
	}
	for name, l := range languages {
		own := rapid.SampledFrom(strings.Split(l.pieces, "|"))
		common := rapid.SampledFrom([]string{" ", " ", "\n", "\r\n", "\r", "# note", "\"", "\xff", "\x00", "\uFEFF", "é", "🙂"})
		pieces := rapid.SliceOfN(rapid.OneOf(own, own, own, common), 0, 40)
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			text := strings.Join(pieces.Draw(t, "pieces"), "")
			src, opts := text, rapid.SampledFrom(options).Draw(t, "options")
			if rapid.IntRange(0, 9).Draw(t, "encoding") == 9 {
				text = strings.ToValidUTF8(text, "?")
				src = utf16Of(text)
			} else if strings.HasPrefix(src, "\xff\xfe") {
				t.Skip()
			}
			tree, err := l.parser().Syntax("in", src, opts...)
			if want := l.parser().ParseString("in", src, opts...); fmt.Sprint(err) != fmt.Sprint(want) {
				t.Fatalf("Syntax returns %v, but ParseString %v", err, want)
			}
			if tree.String() != src || tree.Root().Text() != text {
				t.Fatalf("%q gives %q, with the root %q", src, tree, tree.Root().Text())
			}
			checkNodes(t, tree, text, err == nil && name != "Words" && name != "Fields" && !strings.Contains(text, "do "))
		}))
	}
}

// checkNodes holds a tree to all that holds of any.
func checkNodes(t *rapid.T, tree *syntax.Tree, text string, whole bool) {
	var all []syntax.Node
	offset := 0
	var visit func(n syntax.Node)
	visit = func(n syntax.Node) {
		span := n.Span()
		if span.Start.Offset != offset || text[offset:span.End.Offset] != n.Text() {
			t.Fatalf("%v %q lies at %+v, after text up to %d", n.Kind(), n.Text(), span, offset)
		}
		for child := range n.Children() {
			if all = append(all, child); child.Parent() != n {
				t.Fatalf("%v %q is a child of %s, but its parent is %s", child.Kind(), child.Text(), n.Name(), child.Parent().Name())
			}
			visit(child)
		}
		for ; n.Kind() != syntax.Rule && offset < span.End.Offset; offset++ {
			if at := tree.At(offset); at != n {
				t.Fatalf("at %d is %v %q, not %v %q", offset, at.Kind(), at.Text(), n.Kind(), n.Text())
			}
		}
		if offset != span.End.Offset {
			t.Fatalf("the children of %s %q end at %d", n.Name(), n.Text(), offset)
		}
		if kind := n.Kind(); whole && (kind == syntax.Skipped || kind == syntax.Missing) || kind == syntax.Space && strings.Trim(n.Text(), " \t\r\n\uFEFF") != "" {
			t.Fatalf("%q is %v", n.Text(), kind)
		}
		n.Label()
	}
	visit(tree.Root())
	if !slices.Equal(all, slices.Collect(tree.Root().Descendants())) {
		t.Fatal("Descendants are not the children and theirs")
	}
	tree.Expected(rapid.IntRange(-1, len(text)+1).Draw(t, "offset"))
}
