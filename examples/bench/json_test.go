package main

import (
	"encoding/json"
	"path/filepath"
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
		for _, compare := range []func(string) (pair, error){decodeBeside(json.Unmarshal), validateJSON, yaccJSON, streamDecode} {
			if _, err := compare(src); err != nil {
				t.Errorf("%s: %v", filepath.Base(path), err)
			}
		}
	}
}
