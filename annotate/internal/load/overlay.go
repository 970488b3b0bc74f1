package load

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/builds"
)

// phantom starts the names of files that exist only in the overlay. They sort
// late, so that the real files name the package.
const phantom = "zzzz_cocotag_"

var importPath = regexp.MustCompile(`^\w[\w./~+-]*$`)

func isImportPath(path string) bool { return path != "C" && importPath.MatchString(path) }

// overlay hides generated files, and adds to each directory a file that imports
// what generated code will. That file claims another package, so go list builds
// the dependencies but spends no time on compiling the package itself.
func (l *loader) overlay(dirs []*directory) map[string][]byte {
	overlay := map[string][]byte{}
	for _, dir := range dirs {
		dir.hideGenerated(overlay)
		for _, file := range dir.generated {
			overlay[probe(file.Path)] = builds.Of(file.Path, file.Data).Constrain([]byte("package phantom\n"))
		}
		text := []byte("package phantom\n")
		for _, path := range l.needs(dir) {
			text = fmt.Appendf(text, "import _ %q\n", path)
		}
		overlay[filepath.Join(dir.path, phantom+"imports.go")] = text
	}
	return overlay
}

func (d *directory) hideGenerated(overlay map[string][]byte) {
	for _, file := range d.generated {
		overlay[file.Path] = []byte("//go:build ignore\n\npackage phantom\n")
	}
}

// probe names a phantom with the constraint of a generated file. By listing it
// or not, the go command tells whether that file is in the build.
func probe(path string) string {
	return filepath.Join(filepath.Dir(path), phantom+strings.TrimSuffix(filepath.Base(path), ".go")+"_probe.go")
}
