// Package inputtest holds the checks that every example's parser must pass,
// whatever its language.
package inputtest

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"github.com/cocotag/cocotag/runtime/coco"
)

// A Grammar is a grammar type with its generated methods.
type Grammar[T any] interface {
	Parse(name string, r io.Reader, opts ...coco.Option) (T, error)
	ParseString(name, src string, opts ...coco.Option) (T, error)
	ParseBytes(name string, src []byte, opts ...coco.Option) (T, error)
}

// A Checker is a grammar whose start rule has no value.
type Checker interface {
	Parse(name string, r io.Reader, opts ...coco.Option) error
	ParseString(name, src string, opts ...coco.Option) error
	ParseBytes(name string, src []byte, opts ...coco.Option) error
}

// WithValue makes a Grammar of a Checker. Its value is what result returns after the parse.
func WithValue[T any](c Checker, result func() T) Grammar[T] { return withValue[T]{c, result} }

type withValue[T any] struct {
	checker Checker
	result  func() T
}

func (g withValue[T]) after(err error) (T, error) { return g.result(), err }

func (g withValue[T]) Parse(name string, r io.Reader, opts ...coco.Option) (T, error) {
	return g.after(g.checker.Parse(name, r, opts...))
}

func (g withValue[T]) ParseString(name, src string, opts ...coco.Option) (T, error) {
	return g.after(g.checker.ParseString(name, src, opts...))
}

func (g withValue[T]) ParseBytes(name string, src []byte, opts ...coco.Option) (T, error) {
	return g.after(g.checker.ParseBytes(name, src, opts...))
}

// Check is rapid.Check with a fixed seed, unless -rapid.seed gives another.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := seed.Value.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, property)
}

// AnyBytes checks that random bytes and damaged samples end without a panic,
// and that all the ways to give them to a new grammar yield the same value and errors.
func AnyBytes[T any](t *testing.T, grammar func() Grammar[T], samples ...string) {
	t.Helper()
	Check(t, func(t *rapid.T) {
		for range 5 {
			src := damaged(t, samples)
			want, wantErr := grammar().ParseString("in", src)
			sizes := rapid.SliceOfN(rapid.IntRange(1, 40), 1, 8).Draw(t, "chunks")
			streamed, streamErr := grammar().Parse("in", &chunks{src, sizes})
			copied, copyErr := grammar().ParseBytes("in", []byte(src))
			if !reflect.DeepEqual(streamErr, wantErr) || !reflect.DeepEqual(copyErr, wantErr) {
				t.Fatalf("%q\nParseString: %v\nParse: %v\nParseBytes: %v", src, wantErr, streamErr, copyErr)
			}
			if !reflect.DeepEqual(streamed, want) || !reflect.DeepEqual(copied, want) {
				t.Fatalf("%q\nParseString: %+v\nParse: %+v\nParseBytes: %+v", src, want, streamed, copied)
			}
			if wantErr != nil && !errors.As(wantErr, new(coco.ErrorList)) {
				t.Fatalf("%q: the error is a %T", src, wantErr)
			}
		}
	})
}

// damaged draws random bytes, or a sample with pieces cut, repeated or overwritten.
func damaged(t *rapid.T, samples []string) string {
	noise := func(most int) string { return string(rapid.SliceOfN(rapid.Byte(), 0, most).Draw(t, "noise")) }
	if rapid.IntRange(0, 7).Draw(t, "form") == 7 {
		return noise(60)
	}
	src := rapid.SampledFrom(samples).Draw(t, "sample")
	for range rapid.IntRange(0, 5).Draw(t, "edits") {
		span := func() (from, to int) {
			from = int(rapid.Uint32().Draw(t, "at") * 2654435761 % uint32(len(src)+1)) // spread out, as rapid favours small numbers
			return from, min(from+rapid.IntRange(0, 12).Draw(t, "size"), len(src))
		}
		from, to := span()
		pieceFrom, pieceTo := span()
		src = src[:from] + rapid.SampledFrom([]string{"", src[pieceFrom:pieceTo], noise(2)}).Draw(t, "piece") + src[to:]
	}
	return rapid.SampledFrom([]func(string) string{strings.Clone, strings.Clone, strings.Clone, withCRLF, withMark, littleEndian}).Draw(t, "saved")(src)
}

// chunks reads text in pieces of the given sizes, over and over.
type chunks struct {
	text  string
	sizes []int
}

func (c *chunks) Read(p []byte) (int, error) {
	if c.text == "" {
		return 0, io.EOF
	}
	n := copy(p, c.text[:min(c.sizes[0], len(c.text))])
	c.text, c.sizes = c.text[n:], append(c.sizes[1:], c.sizes[0])
	return n, nil
}

func withCRLF(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") }

func withMark(s string) string { return "\ufeff" + s }

func littleEndian(s string) string { return encodeUTF16(withMark(s), 0, 8) }

func encodeUTF16(s string, firstShift, secondShift int) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		b = append(b, byte(unit>>firstShift), byte(unit>>secondShift))
	}
	return string(b)
}

// SavedForms checks that the sample, saved in the ways that people save files,
// gives the same result or a message that names the cause. The sample must hold
// "é" outside a comment, and the result must not depend on byte offsets.
func SavedForms(t *testing.T, sample string, result func(src string) (string, error)) {
	t.Helper()
	want, err := result(sample)
	if err != nil || !strings.Contains(sample, "é") {
		t.Fatalf("the sample must parse and hold an é: %v", err)
	}
	for name, src := range map[string]string{
		"UTF-8 with a mark":    withMark(sample),
		"little-endian UTF-16": littleEndian(sample),
		"big-endian UTF-16":    encodeUTF16(withMark(withCRLF(sample)), 8, 0),
		"CR LF":                withCRLF(sample),
		"CR":                   strings.ReplaceAll(sample, "\n", "\r"),
		"no final line end":    strings.TrimRight(sample, "\n"),
	} {
		if got, err := result(src); got != want || err != nil {
			t.Errorf("%s: got %s, %v\nwant %s", name, got, err, want)
		}
	}
	for cause, src := range map[string]string{"U+00A0": strings.ReplaceAll(sample, " ", "\u00a0"), "U+201D": strings.ReplaceAll(sample, `"`, "”")} {
		if got, err := result(src); got != want && !strings.Contains(strings.Split(fmt.Sprint(err), "\n")[0], cause) {
			t.Errorf("%.20q…: got %v, want a message that names %s", src, err, cause)
		}
	}
	for src, cause := range map[string]string{
		strings.ReplaceAll(sample, "é", "\xe9"): "UTF-8",
		encodeUTF16(sample, 0, 8):               "UTF-16",
		encodeUTF16(sample, 8, 0):               "UTF-16",
	} {
		if _, err := result(src); err == nil || !strings.Contains(strings.Split(err.Error(), "\n")[0], cause) {
			t.Errorf("%.20q…: got %v, want a message that names %s", src, err, cause)
		}
	}
	if _, err := result(""); err != nil && !strings.Contains(err.Error(), "end of input") {
		t.Errorf("empty file: %v", err)
	}
}
