package editor

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/editor/editortest"
)

func TestPositions(t *testing.T) {
	f := &File{Text: byteOrderMark + "a🙂\xffb\r\nc\rd\n"}
	for offset, want := range map[int]position{-1: {0, 0}, 3: {0, 0}, 8: {0, 3}, 9: {0, 4}, 11: {0, 5}, 12: {1, 0}, 14: {2, 0}, 99: {3, 0}} {
		if got := utf16Units.position(f, offset); got != want {
			t.Errorf("offset %d is at %v, want %v", offset, got, want)
		}
	}
	for p, want := range map[position]int{{-1, -1}: 3, {0, 2}: 4, {0, 3}: 8, {0, 99}: 10, {2, 1}: 15, {9, 0}: 16} {
		if got := utf16Units.offset(f, p); got != want {
			t.Errorf("%v is at offset %d, want %d", p, got, want)
		}
	}
}

func TestURIs(t *testing.T) {
	if filepath.Separator != '/' {
		t.Skip("the paths are those of Unix")
	}
	for uri, want := range map[string]string{
		"file:///a%20b/%c3%a9.go": "/a b/é.go",
		"file:///a b/é#1.go":      "/a b/é#1.go",
		"FILE://localhost/a/../b": "/b",
		"file:/100%.go":           "/100%.go",
		"untitled:Untitled-1":     "untitled:Untitled-1",
	} {
		if got := pathOf(uri); got != want {
			t.Errorf("%s is %q, want %q", uri, got, want)
		}
	}
}

func TestCodeCannotLeaveItsBlock(t *testing.T) {
	got := render([]Passage{{Text: "a\n````\n[b](c)", Code: true, Language: "go"}, {Text: " "}}, true).Value
	if want := "`````go\na\n````\n[b](c)\n`````"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestScan(t *testing.T) {
	root := editortest.Folder(t, map[string]string{"a.x": "a", "b.y": "", "sub/c.x": "c", ".git/d.x": "", "node_modules/e.x": ""})
	outside := editortest.Folder(t, map[string]string{"f.x": ""})
	for link, target := range map[string]string{"out": outside, "f.x": filepath.Join(outside, "f.x"), "loop": root} {
		if err := os.Symlink(target, filepath.Join(root, link)); err != nil {
			t.Skip(err)
		}
	}
	scan := func(adjust func(*disk), want string, wantWarnings int) {
		t.Helper()
		warnings := 0
		w := &Workspace{folders: []string{root, filepath.Join(root, "sub")}, disk: newDisk(func(string) { warnings++ })}
		adjust(w.disk)
		first, _, _ := w.Files(t.Context(), ".x")
		files, complete, err := w.Files(t.Context(), ".x")
		got := ""
		for _, f := range files {
			got += filepath.Base(f.Path)
		}
		if got != want || err != nil || warnings != wantWarnings || complete != (warnings == 0) || !slices.Equal(first, files) {
			t.Errorf("got %s, complete: %v, error: %v, %d warnings; want %s", got, complete, err, warnings, want)
		}
	}
	scan(func(*disk) {}, "a.xc.x", 0)
	scan(func(d *disk) { d.maxFiles = 1 }, "a.x", 1)
	scan(func(d *disk) { d.maxTotalSize = 1 }, "a.x", 1)
	scan(func(d *disk) { d.maxEntries = 8 }, "a.x", 1)
	if err := os.WriteFile(filepath.Join(root, "big.x"), make([]byte, MaxFileSize+1), 0o666); err != nil {
		t.Fatal(err)
	}
	scan(func(*disk) {}, "a.xc.x", 1)
}

// The first scan of 1,000 files should cost about ten times that of 100.
func BenchmarkScan(b *testing.B) {
	for _, n := range []int{100, 1000} {
		files := map[string]string{}
		for i := range n {
			files[fmt.Sprintf("d%d/f%d.x", i/10, i)] = strings.Repeat("some text\n", 100)
		}
		root := editortest.Folder(b, files)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				w := &Workspace{folders: []string{root}, disk: newDisk(nil)}
				if found, _, _ := w.Files(b.Context(), ".x"); len(found) != n {
					b.Fatalf("found %d files", len(found))
				}
			}
		})
	}
}
