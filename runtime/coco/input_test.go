package coco_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/coco/internal/testlang"
)

// positionAt works out a position the slow way.
func positionAt(src string, offset int) coco.Pos {
	before := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(src[:offset])
	lastLine := before[strings.LastIndex(before, "\n")+1:]
	return coco.Pos{Filename: "f", Offset: offset, Line: strings.Count(before, "\n") + 1, Column: utf8.RuneCountInString(lastLine) + 1}
}

func TestPositions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	gaps := []string{" ", "\n", "\r\n", "\r", "\t", "# é\r\n", "/* \xff /* 😀\n */ */", strings.Repeat(" ", 700), "/*" + strings.Repeat("é\n", 900) + "*/"}
	words := []string{"a", "größe", `"😀"`, "`x\ny`", strings.Repeat("long", 300)}
	var text strings.Builder
	var want []coco.Span
	var offsets [][2]int
	for text.Len() < 150_000 {
		text.WriteString(gaps[random.IntN(len(gaps))])
		start := text.Len()
		text.WriteString(words[random.IntN(len(words))])
		offsets = append(offsets, [2]int{start, text.Len()})
	}
	src := text.String()
	for _, at := range offsets {
		want = append(want, coco.Span{Start: positionAt(src, at[0]), End: positionAt(src, at[1])})
	}
	for name, r := range map[string]io.Reader{
		"string": nil, "reader": strings.NewReader(src),
		"bytewise": iotest.OneByteReader(strings.NewReader(src)), "data with EOF": iotest.DataErrReader(strings.NewReader(src)),
	} {
		var g testlang.Lists
		var err error
		if r == nil {
			_, err = g.ParseString("f", src)
		} else {
			_, err = g.Parse("f", r)
		}
		if err != nil || len(g.Spans) != len(want) {
			t.Fatalf("%s: %d of %d words, %v", name, len(g.Spans), len(want), err)
		}
		for i, span := range g.Spans {
			if span != want[i] {
				t.Fatalf("%s: word %d is at %#v, want %#v", name, i, span, want[i])
			}
		}
	}
}

func TestFaultsOfTheText(t *testing.T) {
	for src, want := range map[string]string{
		"a caf\xe9s b":                      "a b ! 1:6: invalid UTF-8 (byte 0xe9): the input may be in a legacy encoding; save it as UTF-8",
		"a \"\xff\" b":                      "a b ! 1:4: invalid UTF-8 (byte 0xff): the input may be in a legacy encoding; save it as UTF-8",
		"a \"\xed\xa0\x80 long\" b":         "a b ! 1:4: invalid UTF-8 (byte 0xed): the input may be in a legacy encoding; save it as UTF-8",
		"a # \xff\nb":                       "a b ! <nil>",
		"a \"b\nc":                          "a c ! 1:3: unclosed string",
		"a\n /* /* */ b":                    `a ! 2:2: unclosed comment: "/*" has no "*/"`,
		"\"\x00\" \x00":                     "\x00 ! 1:5: expected \"(\", ident, string, \"bang\" or end of input, found \"\\x00\"",
		"\xff\xfea\x00 \x00\x00\xd8":        "a ! 1:3: invalid UTF-16: half of a character",
		"\xfe\xff\x00a\x00 \x00b\x00":       "a ! 1:4: invalid UTF-16: half of a character",
		"a\x00 \x00b\x00":                   "a ! 1:1: the input looks like UTF-16 without a byte-order mark; save it as UTF-8, or with the mark",
		"\xef\xbb\xbf":                      " ! <nil>",
		"\xfe\xff\x00\"\xd8=\xde\x00\x00\"": "😀 ! <nil>",
	} {
		value, err := new(testlang.Lists).ParseString("", src)
		streamed, streamErr := new(testlang.Lists).Parse("", iotest.OneByteReader(strings.NewReader(src)))
		if got := fmt.Sprint(value, " ! ", err); got != want || fmt.Sprint(streamed, " ! ", streamErr) != want {
			t.Errorf("%q:\n got %s\n and %s ! %v\nwant %s", src, got, streamed, streamErr, want)
		}
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestReadersAndLimits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	reads := 0
	endless := readerFunc(func(p []byte) (int, error) {
		if reads++; reads == 20 {
			cancel()
		}
		return copy(p, "a b "), nil
	})
	text := func(s string, n int) io.Reader { return strings.NewReader(strings.Repeat(s, n)) }
	for name, c := range map[string]struct {
		in   io.Reader
		opt  coco.Option
		want error
	}{
		"failing":          {io.MultiReader(text("a ", 1), iotest.ErrReader(io.ErrUnexpectedEOF)), coco.MaxErrors(1), io.ErrUnexpectedEOF},
		"stuck":            {readerFunc(func([]byte) (int, error) { return 0, nil }), coco.MaxErrors(1), io.ErrNoProgress},
		"cancelled":        {endless, coco.Context(ctx), context.Canceled},
		"token at limit":   {io.MultiReader(text(" ", 5000), text("a", 100), text(" b", 1)), coco.MaxTokenSize(100), nil},
		"token over limit": {io.MultiReader(text("a ", 5000), text("a", 101), text(" b", 1)), coco.MaxTokenSize(100), coco.ErrTokenTooLong},
		"endless comment":  {io.MultiReader(text("/*", 1), readerFunc(func(p []byte) (int, error) { return len(p), nil })), coco.MaxTokenSize(1 << 20), coco.ErrTokenTooLong},
		"depth at limit":   {io.MultiReader(text("(", 49), text(")", 49)), coco.MaxDepth(99), nil},
		"depth over limit": {io.MultiReader(text("(", 50), text(")", 50)), coco.MaxDepth(99), coco.ErrTooDeep},
		"no depth given":   {text("(", 20_000_000), coco.MaxDepth(0), coco.ErrTooDeep},
	} {
		if _, err := new(testlang.Lists).Parse("", c.in, c.opt); !errors.Is(err, c.want) {
			t.Errorf("%s: got %.200v, want %v", name, err, c.want)
		}
	}
	if _, err := new(testlang.Lists).ParseString("", "a", coco.Context(ctx)); !errors.Is(err, context.Canceled) {
		t.Errorf("a context that is done: %v", err)
	}
}

// Each of these would take hours if it took quadratic time.
func TestLongInputsEnd(t *testing.T) {
	const n = 400_000
	if err := new(testlang.Dots).ParseString("", strings.Repeat(".", n)); err != nil {
		t.Errorf("backing up: %v", err)
	}
	if err := new(testlang.Dots).Parse("", iotest.OneByteReader(strings.NewReader(strings.Repeat(".", n)+"!"))); err != nil {
		t.Errorf("a long token, a byte at a time: %v", err)
	}
	var list coco.ErrorList
	if _, err := new(testlang.Lists).ParseString("", strings.Repeat("é é ) ", n/10), coco.MaxErrors(0)); !errors.As(err, &list) || len(list) != n/10 {
		t.Errorf("all errors on one line: %d errors", len(list))
	}
	deep := strings.Repeat("a = ", 90_000) + strings.Repeat("a ? ? ? ? = ", n/10)
	list, _ = errors.AsType[coco.ErrorList](new(testlang.Chain).ParseString("", deep, coco.MaxErrors(0)))
	if len(list) == 0 || list[0].Pos.Offset != strings.Index(deep, "?") {
		t.Errorf("errors deep down: %.200v", list)
	}
}

// So would these, with errors that methods raise.
func TestManyErrorsOfMethods(t *testing.T) {
	const n = 300_000
	src := strings.Repeat("placed é ", n)
	_, err := new(testlang.Lists).ParseString("", src, coco.MaxErrors(0))
	if got := strings.Count(coco.Snippet(err, src), "^"); got != n {
		t.Errorf("%d carets for %d errors on one line", got, n)
	}
	for _, gap := range []string{" ", "\n"} {
		_, err = new(testlang.Sums).ParseString("", " é"+strings.Repeat(gap+"+ é", n), coco.MaxErrors(0))
		list, _ := errors.AsType[coco.ErrorList](err)
		if len(list) != n || list[n-1].Pos.String() != "1:2" || list[n-1].End.Column != map[string]int{" ": 4*n + 3, "\n": 4}[gap] {
			t.Errorf("%d errors, each from the start of the list", len(list))
		}
	}
}

func TestReaderWithImpossibleCounts(t *testing.T) {
	for _, start := range []string{"", "a ", "\xff\xfea\x00"} {
		for _, count := range []func(int) int{func(int) int { return -1 }, func(size int) int { return size + 1 }} {
			first := start
			_, err := new(testlang.Lists).Parse("", readerFunc(func(p []byte) (int, error) {
				if first == "" {
					return count(len(p)), nil
				}
				n := copy(p, first)
				first = ""
				return n, nil
			}))
			if err == nil || !strings.Contains(err.Error(), "the reader returned a count") {
				t.Errorf("after %q: %v", start, err)
			}
		}
	}
}

func TestContextEndsShortParses(t *testing.T) {
	for _, words := range []int{0, 1, 100, 10_000} {
		ctx, cancel := context.WithCancel(t.Context())
		var g testlang.Lists
		_, err := g.ParseString("", "warn "+strings.Repeat("a ", words), coco.Context(ctx), coco.OnWarning(func(*coco.Error) { cancel() }))
		if !errors.Is(err, context.Canceled) || len(g.Spans) > 20 {
			t.Errorf("cancelled at the first of %d words: %d ran, error %v", words+1, len(g.Spans), err)
		}
	}
}
