package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/cocotag/cocotag/annotate"
)

// TestSmallEditSmallDiff adds a terminal that the grammar already has to one rule of the two largest examples.
func TestSmallEditSmallDiff(t *testing.T) {
	const most = 60
	checkout, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOFLAGS", "-buildvcs=false")
	for _, edit := range []struct{ example, file, old, new string }{
		{"graphql", "executable.go", `'fragment' @name`, `'fragment' ':' @name`},
		{"graphql", "executable.go", `'on' @name`, `'on' @name '!'`},
		{"golang", "declarations.go", `keyword:"package" name:Name`, `keyword:"package" "range" name:Name`},
		{"golang", "declarations.go", `keyword:"import" spec:ImportSpec`, `keyword:"import" spec:ImportSpec "goto"`},
	} {
		dir := t.TempDir()
		source := filepath.Join(dir, edit.file)
		if err := errors.Join(os.CopyFS(dir, os.DirFS(filepath.Join(checkout, "examples", edit.example))), writeModule(dir, checkout)); err != nil {
			t.Fatal(err)
		}
		t.Chdir(dir)
		before, text := read(t, "grammar_coco.go"), read(t, source)
		if err := os.WriteFile(source, []byte(strings.Replace(text, edit.old, edit.new, 1)), 0o666); err != nil {
			t.Fatal(err)
		}
		if diags, err := annotate.Generate(nil, annotate.Options{}); err != nil || diags.HasErrors() {
			t.Fatal(diags, err)
		}
		changed := changedLines(before, read(t, "grammar_coco.go"))
		t.Logf("%s: %d lines", edit.new, changed)
		if changed == 0 || changed > most {
			t.Errorf("%s changes %d lines", edit.new, changed)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// changedLines counts those that a diff takes out or puts in.
func changedLines(before, after string) (count int) {
	for line := range strings.Lines(string(diff.Diff("before", []byte(before), "after", []byte(after)))) {
		if (line[0] == '+' || line[0] == '-') && !strings.HasPrefix(line, "+++") && !strings.HasPrefix(line, "---") {
			count++
		}
	}
	return count
}
