package load

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/builds"
)

// A directory is what a look at the text of Go files tells before go list runs.
type directory struct {
	path      string
	annotated bool // some file seems to have directives
	tests     bool // some test file does
	imports   []string
	written   map[string][]byte // the files that people wrote, by path
	generated []Generated

	cached map[string]*cachedFile // by path; only in a [Cache]
}

var (
	directiveLine = regexp.MustCompile(`(?m)(?:^|\s)(?://|/\*) *coco:(\w*)(.*)`)
	quotedPath    = regexp.MustCompile("[\"'`]([^\"'`]+)[\"'`]")
)

// readDirectory passes over what it cannot read, which go list reports better.
func readDirectory(path string) *directory {
	dir := &directory{path: path, written: map[string][]byte{}}
	for _, name := range goFiles(path) {
		if data, err := os.ReadFile(name); err == nil {
			dir.add(name, data, Ours(name, data))
		}
	}
	return dir
}

// goFiles returns the paths of the Go files in a directory.
func goFiles(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if isGoFile(entry.Name()) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

func isGoFile(name string) bool { return strings.HasSuffix(name, ".go") && !hidden(name) }

func (d *directory) add(name string, data []byte, ours bool) {
	if ours {
		command, _ := Header(data)
		d.generated = append(d.generated, Generated{Path: name, Command: command, Data: data})
		return
	}
	d.written[name] = data
	d.note(name, data)
}

func (d *directory) note(name string, data []byte) {
	for line := range bytes.Lines(data) {
		if !bytes.Contains(line, []byte("coco:")) {
			continue
		}
		match := directiveLine.FindSubmatch(line)
		if match == nil {
			continue
		}
		d.annotated = true
		d.tests = d.tests || IsTest(name)
		switch string(match[1]) {
		case "syntax":
			d.imports = append(d.imports, Syntax)
		case "import":
			for _, quoted := range quotedPath.FindAllSubmatch(match[2], -1) {
				d.imports = append(d.imports, string(quoted[1]))
			}
		}
	}
}

// HasDirectives reports whether a Go file seems to have directives, or slips for them.
func HasDirectives(text string) bool {
	for line := range strings.Lines(text) {
		if strings.Contains(line, "coco:") && directiveLine.MatchString(line) {
			return true
		}
	}
	return false
}

// AnnotatedBuilds returns the builds of each file in a directory that seems to
// have directives or tags.
func AnnotatedBuilds(dir string) (sets []builds.Set) {
	for name, data := range readDirectory(dir).written {
		if directiveLine.Match(data) || bytes.Contains(data, []byte(`coco:"`)) {
			sets = append(sets, builds.Of(name, data))
		}
	}
	return sets
}

// IsTest reports whether the Go file of this name belongs to tests.
func IsTest(name string) bool { return strings.HasSuffix(name, "_test.go") }

func hidden(name string) bool { return name[0] == '.' || name[0] == '_' }

// localDirectories returns at least the directories that a pattern such as
// "./a" or "./a/..." matches.
func localDirectories(pattern string) []string {
	root, _, wild := strings.Cut(pattern, "...")
	if wild {
		root = filepath.Dir(root + "x")
	}
	root, _ = filepath.Abs(root)
	if !wild {
		return []string{root}
	}
	var dirs []string
	// The final separator makes the walk follow a root that is a symbolic link.
	start := root + string(filepath.Separator)
	filepath.WalkDir(start, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return nil
		}
		if name := entry.Name(); path != start && (hidden(name) || name == "testdata" || name == "vendor") {
			return filepath.SkipDir
		}
		dirs = append(dirs, filepath.Clean(path))
		return nil
	})
	return dirs
}

// Display returns the path to print for a file: relative to the working
// directory if it is below it, and otherwise absolute.
func Display(path string) string {
	abs, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	if wd, err := os.Getwd(); err == nil {
		if rel, err := filepath.Rel(wd, abs); err == nil && filepath.IsLocal(rel) {
			return rel
		}
	}
	return abs
}
