package annotate

import (
	"go/parser"
	"go/token"
	"path/filepath"
	"testing"

	"github.com/cocotag/cocotag/annotate/internal/load"
)

func TestSettingsReadBack(t *testing.T) {
	dir := t.TempDir()
	want := settings{
		name: "G", output: filepath.Join(dir, "out", "my parser.go"), renamed: true,
		lookahead: 3, names: true, driver: true,
		frames: filepath.Join(dir, "frames"), atg: filepath.Join(dir, `"G".atg`),
	}
	if got := recorded(load.Generated{Path: want.output, Command: want.command()}); got != want {
		t.Errorf("%s reads back as %+v", want.command(), got)
	}
}

func TestBuildConstraint(t *testing.T) {
	for _, c := range []struct{ name, head, want string }{
		{"g.go", "", ""},
		{"linux.go", "", ""},
		{"my_grammar_test.go", "", ""},
		{"g_linux_test.go", "", "//go:build linux"},
		{"my_grammar_arm64.go", "", "//go:build arm64"},
		{"g_windows_386.go", "//go:build a || b\n\n", "//go:build (a || b) && windows && 386"},
	} {
		file, err := parser.ParseFile(token.NewFileSet(), c.name, c.head+"package p", parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		if got := buildConstraint(file, c.name); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestConstrainJoinsFrame(t *testing.T) {
	got := constrain([]byte("// Licence\n\n//go:build b\n\npackage p\n"), "//go:build a")
	if want := "// Licence\n\n//go:build a && b\n\npackage p\n"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
