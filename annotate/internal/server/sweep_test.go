package server_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/core/editor/editortest"
)

var full = os.Getenv("COCOTAG_FULL") == "1"

// In an example, every name has a definition or is predeclared, and a rename of it leaves the grammar sound.
func TestEveryNameOfTheExamples(t *testing.T) {
	t.Parallel()
	names, renames := []string{"calc"}, 5
	if full {
		names, renames = []string{"calc", "config", "golang", "graphql", "json", "lua", "script", "taste", "toml"}, 6
	}
	for _, name := range names {
		texts := example(t, name)
		root := module(t, texts)
		c := editortest.Start(t, root, serve)
		var places [][2]string
		for _, file := range slices.Sorted(maps.Keys(texts)) {
			text := texts[file]
			for _, w := range xref.Scan(&editor.File{Path: file, Text: text}).Words {
				if w.Role <= cocol.OtherName || w.Role == cocol.CodeName {
					continue
				}
				at := text[:w.Start] + "^"
				if strings.Count(at, "^") > 1 {
					at = at[strings.LastIndex(text[:w.Start], "^")+1:] + text[w.Start:]
				}
				if c.Definition(file, at) == nil && !strings.Contains(c.Hover(file, at), "Predeclared") {
					t.Errorf("%s/%s: %s at offset %d means nothing", name, file, w.Name, w.Start)
				} else if place, _ := c.PrepareRename(file, at); place != "" {
					places = append(places, [2]string{file, at})
				}
			}
		}
		random := rand.New(rand.NewPCG(1, 2))
		for range renames {
			place := places[random.IntN(len(places))]
			if err := c.Rename(place[0], place[1], "Fresh"); err != nil && !strings.Contains(err.Error(), "the parser's Go type") {
				t.Errorf("%s: %v", name, err)
			}
			for file := range texts {
				c.Write(file, c.Text(file))
			}
			if diags, err := annotate.Generate([]string{filepath.Join(root, filepath.Base(place[0]))}, annotate.Options{}); err != nil || diags != nil {
				t.Errorf("%s, after a rename at %q: %v %v", name, place[1][max(len(place[1])-30, 0):], err, diags)
			}
			for file, text := range texts {
				if c.Write(file, text); c.Text(file) != text {
					c.Set(file, text)
				}
			}
		}
	}
}

// Whatever is typed wherever, every request has an answer, with positions that exist.
func TestAnyEdit(t *testing.T) {
	t.Parallel()
	texts := files{"calc.atg": atg}
	maps.Copy(texts, calc)
	maps.Copy(texts, named)
	c := start(t, texts)
	pieces := []string{"", "`", `"`, "'", "(.", "IF(", "<", "/*", "(", "}", "@", ":", ".", "=", "\n", "é🙂", `\`, " Sum ", "//coco:", "\n//coco:rule ", "END", "$start="}
	random := rand.New(rand.NewPCG(3, 4))
	rounds := 60
	if full {
		rounds = 500
	}
	for range rounds {
		file := []string{"g.go", "atom.go", "names.go", "geo/geo.go", "calc.atg"}[random.IntN(5)]
		saved := c.Text(file)
		text := []rune(saved)
		first := len([]rune(saved[:strings.Index(saved, "\n\n//coco:")+1])) // an edit above might run go list
		at := first + random.IntN(len(text)-first)
		before := string(text[:at]) + pieces[random.IntN(len(pieces))]
		c.Set(file, before+string(text[min(at+random.IntN(4), len(text)):]))
		for _, d := range c.Diagnostics(file) {
			if strings.Contains(d, "fault in cocotag") || strings.Contains(d, "panic") {
				t.Fatalf("%s\nin\n%s", d, c.Text(file))
			}
		}
		cursor := before + "^"
		c.Completions(file, cursor)
		c.Hover(file, cursor)
		c.References(file, cursor, true)
		c.Outline(file)
		c.Tokens(file)
		params := c.At(file, cursor)
		params["newName"] = "Fresh"
		if err := c.Call("textDocument/rename", params, nil); err != nil && strings.Contains(err.Error(), "fault in cocotag") {
			t.Fatalf("%v\nin\n%s", err, c.Text(file))
		}
		c.Set(file, saved)
	}
}

// BenchmarkEdit compares the time from an edit of the Go example to its diagnostics with that of
// "cocotag check", by turns. The edits leave the grammar sound, so that every pass runs.
func BenchmarkEdit(b *testing.B) {
	command := filepath.Join(b.TempDir(), "cocotag")
	if out, err := exec.Command("go", "build", "-o", command, filepath.Join(checkout, "cmd/cocotag")).CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	c := editortest.Start(b, checkout, editortest.Program(command, "lsp"))
	const name = "examples/golang/statements.go"
	saved := c.Text(name)
	c.Open(name)
	c.Diagnostics(name)
	var edits, checks []time.Duration
	for b.Loop() {
		start := time.Now()
		c.Set(name, strings.Replace(saved, `"goto"`, fmt.Sprintf(`"goto%d"`, len(edits)), 1))
		if found := c.Diagnostics(name); found != nil || c.Text(name) == saved {
			b.Fatalf("the edit is none, or unsound: %q", found)
		}
		edits, start = append(edits, time.Since(start)), time.Now()
		if out, err := exec.Command(command, "check", filepath.Join(checkout, filepath.Dir(name))).CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, out)
		}
		checks = append(checks, time.Since(start))
	}
	median := func(times []time.Duration) float64 {
		return slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1000*median(edits), "ms/edit")
	b.ReportMetric(1000*median(checks), "ms/check")
	b.ReportMetric(median(edits)/median(checks), "edit/check")
}

// BenchmarkWorkspace finds the uses of a shared rule from a cold start, among packages of ten files
// that all import it, of which every tenth has a grammar.
func BenchmarkWorkspace(b *testing.B) {
	for _, n := range []int{100, 1000} {
		texts := files{"geo/geo.go": "package geo\n\n//coco:rule Shape = Point .\ntype Shape any\n\ntype Point struct {\n\tX int ´coco:\"@int\"´\n}\n"}
		const head = "package p\n\nimport \"example.com/m/geo\"\n\n"
		for i := range n {
			text := head + fmt.Sprintf("var V%d geo.Point\n", i)
			if i%100 == 0 {
				text = head + "//coco:grammar File\ntype G struct{}\n\ntype File struct {\n\tP geo.Point ´coco:\"@@\"´\n}\n"
			}
			texts[fmt.Sprintf("p%d/f%d.go", i/10, i)] = text
		}
		root := module(b, texts)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				c := editortest.Start(b, root, serve)
				if found := c.References("geo/geo.go", "= ^Point", false); len(found) != 1+n/100 {
					b.Fatalf("found %q", found)
				}
				c.Hangup()
			}
		})
	}
}
