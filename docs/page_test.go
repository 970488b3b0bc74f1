package docs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A page is a Markdown file.
type page struct {
	path   string
	lines  []string
	prose  map[int]string // the lines outside blocks, by index
	blocks []block
}

// A block is fenced code. Its opening fence reads ```language place.
type block struct {
	language, place string
	start           int // the index of its first line in the page
	lines           []string
}

func (b block) text() string { return strings.Join(b.lines, "\n") + "\n" }

// manual reads the README and the pages of this directory.
func manual(t *testing.T) (pages []*page) {
	for _, pattern := range []string{"../README.md", "*.md"} {
		paths, err := filepath.Glob(pattern)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			pages = append(pages, readPage(t, path))
		}
	}
	return pages
}

func readPage(t *testing.T, path string) *page {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	p := &page{path: path, prose: map[int]string{}}
	p.lines = strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")
	var open *block
	for i, line := range p.lines {
		info, fence := strings.CutPrefix(line, "```")
		switch {
		case fence && open == nil:
			open = &block{start: i + 1}
			open.language, open.place, _ = strings.Cut(info, " ")
		case fence:
			open.lines = p.lines[open.start:i]
			p.blocks, open = append(p.blocks, *open), nil
		case open == nil:
			p.prose[i] = line
		}
	}
	if open != nil {
		t.Fatalf("%s:%d: this block is never closed", path, open.start)
	}
	return p
}

func (p *page) name() string { return strings.TrimSuffix(filepath.Base(p.path), ".md") }

// errorf reports a fault in the line with this index.
func (p *page) errorf(t *testing.T, index int, format string, args ...any) {
	t.Helper()
	t.Errorf("%s:%d: "+format, append([]any{p.path, index + 1}, args...)...)
}
