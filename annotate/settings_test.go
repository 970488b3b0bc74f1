package annotate

import (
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
