package main

import (
	"runtime"
	"testing"

	"github.com/cocotag/cocotag/examples/bench/searched"
	"github.com/cocotag/cocotag/runtime/coco"
)

func TestSearchMemoryIsLinear(t *testing.T) {
	for _, shape := range searchShapes {
		allocated := func(n int) float64 {
			src := shape.text(n)
			var before, after runtime.MemStats
			runtime.GC() // two collections empty the pool of parsers
			runtime.GC()
			runtime.ReadMemStats(&before)
			if _, err := new(searched.Arrows).ParseString("", src, coco.MaxErrors(0), coco.MaxDepth(0)); (err != nil) != shape.broken {
				t.Fatalf("%s: %.200v", shape.name, err)
			}
			runtime.ReadMemStats(&after)
			return float64(after.TotalAlloc - before.TotalAlloc)
		}
		allocated(1) // decodes the tables
		// Small slices grow by doubling, and so leave less garbage than large ones. Both sizes are large.
		growth := allocated(30_000) / allocated(3000)
		t.Logf("%s: ten times the input allocates %.1f times the bytes", shape.name, growth)
		if growth > 13 {
			t.Errorf("%s: more than 13 times", shape.name)
		}
	}
}
