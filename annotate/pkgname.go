package annotate

import (
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/annotate/internal/load"
)

// PackageName returns the name of the package in a directory or, if there is
// none yet, a name that suits it.
func PackageName(dir string) string {
	return packageName(dir, packageIdentifier(filepath.Base(dir)))
}

// packageName goes by test files if there are no others.
func packageName(dir, fallback string) string {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if ok, _ := build.Default.MatchFile(dir, entry.Name()); !ok || filepath.Ext(path) != ".go" {
			continue
		}
		data, _ := os.ReadFile(path)
		file, err := parser.ParseFile(token.NewFileSet(), path, data, parser.PackageClauseOnly)
		switch {
		case err != nil || load.Ours(path, data):
		case load.IsTest(path):
			fallback = strings.TrimSuffix(file.Name.Name, "_test")
		default:
			return file.Name.Name
		}
	}
	return fallback
}

// packageIdentifier makes any name into one that a package may have.
func packageIdentifier(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
	if !token.IsIdentifier(name) || name == "main" {
		return "parse" + name
	}
	return name
}
