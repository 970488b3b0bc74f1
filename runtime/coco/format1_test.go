package coco_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cocotag/cocotag/runtime/coco/testdata/format1"
)

// TestFormat1 runs parsers that an earlier cocotag generated.
func TestFormat1(t *testing.T) {
	program := func(src string) string {
		whole := outcome(new(format1.Program).ParseString("", src))
		if streamed := outcome(new(format1.Program).Parse("", iotest.OneByteReader(strings.NewReader(src)))); streamed != whole {
			t.Errorf("%q: %s from a string, but %s from a reader", src, whole, streamed)
		}
		return whole
	}
	blocks := func(src string) string {
		var g format1.Blocks
		return outcome(g.ParseString("", src)) + fmt.Sprint(g.Log)
	}
	marks := func(src string) string { return outcome("", new(format1.Marks).ParseString("", src)) }
	check := func(src string) string { return outcome("", new(format1.Check).ParseString("", src)) }
	for _, c := range []struct {
		parse     func(string) string
		src, want string
	}{
		{program, "/* a /* b */ */ HOST é.b 10.0.0.1 [80, 443] TRUE\nhost c", "[1 1:49 é.b 10.0.0.1 [80 443] true 0 2:7 c <nil> [] false]"},
		{program, `show -1 + 2.5 == ("ü\t" >> @a.b!); show: a<b<c>>`, "[((-1+1:92.5)==1:150(0ü\t>>1:25a.b)) a42b44c46]"},
		{program, "show 13\nshow 300\nshow 1 == 2 == 3\nhost a [1 2]\nshow (4", "[0 4:13 a <nil> [1 2] false 04] !1:6 !2:6 !3:13 !4:11 !5:8"},
		{blocks, "a:\n  b \"x y\" $p\n  c c\nd \"z\"", "{{x y2:9} bad@3:5} {z4:5} !3:5[$p]"},
		{marks, "do a , b ; do c d ; x do e", " !1:8 !1:10"},
		{check, "[a: 1, é: \"日本語 and more\" # note\n, c: [d: 2]]", ""},
		{func(src string) string { return outcome("", new(format1.Empty).ParseString("", src)) }, "a a a", ""},
		{check, "[a 1, b: [c: 2]", " !1:4 !1:16"},
	} {
		if got := c.parse(c.src); got != c.want {
			t.Errorf("%q:\n got %q\nwant %q", c.src, got, c.want)
		}
	}
}
