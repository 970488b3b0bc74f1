package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSameValuesAsEncodingJSON(t *testing.T) {
	dir, err := jsonTestData()
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "*.json.zst"))
	if len(paths) == 0 {
		t.Skip("this GOROOT has no JSON test data")
	}
	for _, path := range paths {
		src, err := decompress(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, compare := range []func(string) (pair, error){decodeBeside(json.Unmarshal), validateJSON, yaccJSON, importedJSON, streamDecode} {
			if _, err := compare(src); err != nil {
				t.Errorf("%s: %v", filepath.Base(path), err)
			}
		}
	}
}

// The row is fair only while the imported parser is what cocotag makes of the grammar, and has the same lexer.
func TestImportIsFresh(t *testing.T) {
	fresh := t.TempDir()
	if _, err := goOutput("tool", "cocotag", "import", "-o", fresh, "yaccjson/json.y"); err != nil {
		t.Fatal(err)
	}
	for name, dir := range map[string]string{"lexer.go": "yaccjson", "json_rules.go": fresh, "json_adapter.go": fresh} {
		want, errWant := os.ReadFile(filepath.Join(dir, name))
		got, errGot := os.ReadFile(filepath.Join("yaccjson", "imported", name))
		if err := errors.Join(errWant, errGot); err != nil || strings.Replace(string(got), "go tool cocotag", "cocotag", 1) != string(want) {
			t.Errorf("%s is out of date: %v", name, err)
		}
	}
}
