package golang

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// full asks for the whole of each corpus, and not a sample.
var full = os.Getenv("COCOTAG_FULL") == "1"

// goFiles lists the Go files under a directory of GOROOT, testdata aside.
func goFiles(t testing.TB, dir string) (paths []string) {
	root := filepath.Join(build.Default.GOROOT, dir)
	if _, err := os.Stat(root); err != nil {
		t.Skipf("this Go installation has no sources: %v", err)
	}
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && entry.Name() == "testdata":
			return fs.SkipDir
		case !entry.IsDir() && strings.HasSuffix(path, ".go"):
			paths = append(paths, path)
		}
		return nil
	})
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %d files in %s: %v", len(paths), root, err)
	}
	return paths
}

func read(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// newFileSet returns a set whose next file does not start at position 1.
func newFileSet() *token.FileSet {
	fset := token.NewFileSet()
	fset.AddFile("other.go", -1, 1000)
	return fset
}

// disagreement tells how ParseFile and go/parser differ on src, or returns "".
// They agree if both reject it, or build the same tree with the same lines.
func disagreement(name, src string) string {
	ours, theirs := newFileSet(), newFileSet()
	got, err := ParseFile(ours, name, src)
	want, wantErr := parser.ParseFile(theirs, name, src, parser.SkipObjectResolution)
	switch {
	case err != nil && wantErr != nil:
		return ""
	case err != nil:
		return fmt.Sprintf("only ParseFile rejects it: %v", err)
	case wantErr != nil:
		return fmt.Sprintf("only go/parser rejects it: %v", wantErr)
	}
	want.GoVersion = "" // it comes from a comment
	if !reflect.DeepEqual(got, want) {
		return firstDifference(got, want)
	}
	if !reflect.DeepEqual(ours.File(got.Package).Lines(), theirs.File(want.Package).Lines()) {
		return "the line tables differ"
	}
	for _, decl := range got.Decls {
		if a, b := ours.Position(decl.End()), theirs.Position(decl.End()); a != b {
			return fmt.Sprintf("a declaration ends at %v, want %v", a, b)
		}
	}
	return ""
}

func firstDifference(got, want *ast.File) string {
	a, b := dump(got), dump(want)
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return fmt.Sprintf("the trees differ after\n%s\ngot\n%s\nwant\n%s", strings.Join(a[max(i-8, 0):i], "\n"), a[i], b[i])
		}
	}
	return "the trees differ, though they print alike"
}

func dump(file *ast.File) []string {
	var out strings.Builder
	if err := ast.Fprint(&out, nil, file, nil); err != nil {
		panic(err)
	}
	return strings.Split(out.String(), "\n")
}

func TestGoRoot(t *testing.T) {
	compared := 0
	for i, path := range goFiles(t, "src") {
		if !full && i%20 != 0 {
			continue
		}
		if problem := disagreement(path, read(t, path)); problem != "" {
			t.Errorf("%s: %s", path, problem)
		}
		compared++
	}
	t.Logf("compared %d files", compared)
}
