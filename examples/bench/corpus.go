package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
)

var jsonCorpus = []string{"twitter_status", "citm_catalog", "canada_geometry", "golang_source", "synthea_fhir"}

// goOutput runs the go command and returns what it prints.
func goOutput(args ...string) (string, error) {
	out, err := exec.Command("go", args...).Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", strings.Join(args, " "), err)
	}
	return strings.TrimSpace(string(out)), nil
}

// moduleDir returns where a module that this one requires is.
func moduleDir(path string) (string, error) { return goOutput("list", "-m", "-f", "{{.Dir}}", path) }

func jsonTestData() (dir string, err error) {
	root, err := goOutput("env", "GOROOT")
	return filepath.Join(root, "src/encoding/json/internal/jsontest/testdata"), err
}

func decompress(path string) (string, error) {
	packed, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	decoder, err := zstd.NewReader(nil)
	if err != nil {
		return "", err
	}
	defer decoder.Close()
	text, err := decoder.DecodeAll(packed, nil)
	return string(text), err
}

// perJSONFile makes a pair for each file of the corpus.
func perJSONFile(sides func(src string) (pair, error)) func() ([]pair, error) {
	return func() (pairs []pair, err error) {
		dir, err := jsonTestData()
		if err != nil {
			return nil, err
		}
		for _, name := range jsonCorpus {
			src, err := decompress(filepath.Join(dir, name+".json.zst"))
			if err != nil {
				return nil, err
			}
			p, err := sides(src)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			p.name, p.bytes = name, len(src)
			pairs = append(pairs, p)
		}
		return pairs, nil
	}
}

// countAll returns a function that adds up what parse finds in each source.
func countAll(sources []string, parse func(src string) (int, error)) func() (int, error) {
	return func() (total int, err error) {
		for i, src := range sources {
			n, err := parse(src)
			if total += n; err != nil {
				return 0, fmt.Errorf("file %d: %w", i+1, err)
			}
		}
		return total, nil
	}
}
