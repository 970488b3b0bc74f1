package input_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cocotag/cocotag/runtime/internal/input"
)

// forgetful keeps only the end of the window.
type forgetful struct{ w *input.Window }

func (f forgetful) BeforeSlide() (keep int, reusable bool) {
	return f.w.Base + max(len(f.w.Text)-1, 0), true
}

func TestPositions(t *testing.T) {
	const src = "a\né😀b\r\nc\rd"
	var w input.Window
	w.Open("f", src, nil)
	// They are asked for out of order too.
	for _, c := range []struct {
		before       string
		line, column int
	}{{"b", 2, 3}, {"d", 4, 1}, {"a", 1, 1}, {"c", 3, 1}, {"😀", 2, 2}} {
		offset := strings.Index(src, c.before)
		want := input.Pos{Filename: "f", Offset: offset, Line: c.line, Column: c.column}
		if got := w.At(offset); got != want || input.Advance(w.At(0), src[:offset]) != want {
			t.Errorf("%s: got %+v, want %+v", c.before, got, want)
		}
	}
}

func TestWindowSlides(t *testing.T) {
	const lines = 100_000
	var w input.Window
	w.Open("", "", iotest.HalfReader(strings.NewReader(strings.Repeat("é\r\n", lines)+"x")))
	longest := 0
	for w.Fill(forgetful{&w}) != io.EOF {
		longest = max(longest, len(w.Text))
	}
	if got := w.At(len(w.Text)); got != (input.Pos{Offset: 4*lines + 1, Line: lines + 1, Column: 2}) || longest > 2*lines {
		t.Errorf("it ends at %+v, and has held %d bytes", got, longest)
	}
}

func TestMarksChooseTheEncoding(t *testing.T) {
	for _, src := range []string{"\xff\xfea\x00\xe9\x00", "\xfe\xff\x00a\x00\xe9", "\xef\xbb\xbfaé"} {
		var w input.Window
		w.Open("", src, nil)
		if !strings.HasSuffix(w.Text, "aé") || w.At(len(w.Text)).Column != 3 {
			t.Errorf("%q: got %q, to %+v", src, w.Text, w.At(len(w.Text)))
		}
	}
}
