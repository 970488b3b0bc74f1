package scan_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cocotag/cocotag/runtime/internal/rig"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

func TestTokens(t *testing.T) {
	g := rig.Grammar("S=a")
	g.KeepsComments = true
	for src, want := range map[string]string{
		"a b\n c":      "a1:1 b1:3 c2:2 $2:3",
		"a\n# note\n;": "a1:1 ;3:1(# note) $3:2",
		"a é b":        "a1:1 ?1:3 b1:5 $1:6",
		"a \xff b":     "a1:1 ?1:3! b1:5 $1:6",
		"":             "$1:1",
	} {
		for _, r := range []*rig.Rig{rig.New(g, src, nil), rig.New(g, "", iotest.OneByteReader(strings.NewReader(src)))} {
			var got []string
			for kind := -1; kind != tables.EOF; {
				token := r.Feed.Scanner.Next()
				at := r.Feed.Scanner.StartOf(&token)
				text := fmt.Sprintf("%s%d:%d", r.Name(token.Kind), at.Line, at.Column)
				if token.Notes != nil && len(token.Comments) > 0 {
					text += "(" + token.Comments[0].Text + ")"
				}
				if token.Faulty() {
					text += "!"
				}
				kind, got = token.Kind, append(got, text)
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%q: got %v, want %s", src, got, want)
			}
		}
	}
}

func TestReadsNoFurtherThanTheToken(t *testing.T) {
	r := rig.New(rig.Grammar("S=a"), "", io.MultiReader(strings.NewReader("abcd ;"), iotest.ErrReader(io.ErrClosedPipe)))
	for range 5 {
		r.Feed.Scanner.Next()
	}
	if r.Limits.Cause != nil {
		t.Error(r.Limits.Cause)
	}
}
