package lsp_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/cocotag/cocotag/core/editor/editortest"
)

// BenchmarkWorkspace starts a server on 100 files and on 1,000 by turns, and asks for the uses of a name that each file has.
// The first answer takes a scan and a parse of them all. The ratios should be about 10.
func BenchmarkWorkspace(b *testing.B) {
	sizes := [...]int{100, 1000}
	var roots [len(sizes)]string
	for i, size := range sizes {
		workspace := files{"a.s": "func shared() {}"}
		for n := range size {
			var text strings.Builder
			for f := range 40 {
				fmt.Fprintf(&text, "# A function.\nfunc f%d_%d(a, b) { var c = a + b * 2; f%d_%[2]d(c, 1); }\n", n, f, (n+1)%size)
			}
			workspace[fmt.Sprintf("d%d/%d.s", n/25, n)] = text.String() + "shared();"
		}
		roots[i] = editortest.Folder(b, workspace)
	}
	var first, again [len(sizes)]time.Duration
	for b.Loop() {
		for i, size := range sizes {
			c := editortest.Start(b, roots[i], serving(script))
			for _, total := range []*time.Duration{&first[i], &again[i]} {
				var found []struct{}
				start := time.Now()
				if err := c.Call("textDocument/references", c.At("a.s", "^shared"), &found); err != nil || len(found) != size {
					b.Fatalf("%d references, %v", len(found), err)
				}
				*total += time.Since(start)
			}
			c.Hangup()
		}
	}
	b.ReportMetric(first[1].Seconds()*1000/float64(b.N), "ms/first-1000")
	b.ReportMetric(again[1].Seconds()*1000/float64(b.N), "ms/again-1000")
	b.ReportMetric(first[1].Seconds()/first[0].Seconds(), "first-ratio")
	b.ReportMetric(again[1].Seconds()/again[0].Seconds(), "again-ratio")
}
