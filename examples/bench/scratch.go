package main

import (
	"fmt"
	"os"
	"path/filepath"
)

// scratch is a directory that lasts for one run.
var scratch string

// writeModule writes a module that uses this checkout into the scratch directory, and returns where.
func writeModule(name, module string, files map[string]string) (dir string, err error) {
	checkout, err := filepath.Abs("../..")
	if err != nil {
		return "", err
	}
	const cocotag = "github.com/cocotag/cocotag"
	files["go.mod"] = fmt.Sprintf("module %s\n\ngo 1.26.0\n\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", module, cocotag, checkout)
	dir = filepath.Join(scratch, name)
	for file, text := range files {
		path := filepath.Join(dir, file)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return "", err
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			return "", err
		}
	}
	return dir, nil
}
