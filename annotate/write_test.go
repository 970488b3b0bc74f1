package annotate

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWriteAllOrNone(t *testing.T) {
	for name, last := range map[string]*output{
		"while preparing": {path: "missing/c.go", text: []byte("new")},
		"while applying":  {path: "c.go", text: []byte("new"), supersedes: []string{"gone.go"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, path := range []string{"a.go", "old.go"} {
				if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			err := writeAll([]*output{{path: "a.go", text: []byte("new")}, {path: "b.go", text: []byte("new"), supersedes: []string{"old.go"}}, last})
			if err == nil || !strings.HasPrefix(err.Error(), "cannot ") {
				t.Errorf("got error %v", err)
			}
			names, _ := filepath.Glob("*")
			if text, _ := os.ReadFile("a.go"); string(text) != "old" || strings.Join(names, " ") != "a.go old.go" {
				t.Errorf("a.go holds %q, and the files are %q", text, names)
			}
		})
	}
}
