package main

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
	"github.com/cocotag/cocotag/core/yacc/port"
)

func importYacc(source, output, prefix string) error {
	if !token.IsIdentifier(prefix) {
		return usagef("-p takes the start of a Go identifier")
	}
	if output == "-" || filepath.Ext(output) == ".go" {
		return usagef("a .y file becomes two files, so -o takes a directory")
	}
	data, err := os.ReadFile(source)
	if err != nil {
		return usageError{err}
	}
	dir := cmp.Or(output, filepath.Dir(source))
	rules, adapter := port.FileNames(source)
	for _, name := range []string{rules, adapter} {
		if _, err := os.Lstat(filepath.Join(dir, name)); !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s already exists; remove it, or name another directory with -o", filepath.Join(dir, name))
		}
	}
	file, diags := yacc.Read(source, data, prefix)
	if file == nil {
		return report(diags)
	}
	files, remains := readBesideGoyacc(dir, prefix, filepath.Base(source))
	result, diags := port.Import(file, port.Target{Prefix: prefix, Command: commandIn(dir), Files: files})
	if result == nil {
		return report(diags)
	}
	if err := createFiles(dir, map[string]string{rules: string(result.Rules), adapter: string(result.Adapter)}); err != nil {
		return err
	}
	fmt.Printf("Wrote %s and %s.\n", filepath.Join(dir, rules), filepath.Join(dir, adapter))
	listToPort(os.Stdout, append(result.ToPort, remains...))
	return nil
}

// readBesideGoyacc returns the Go files in dir but for goyacc's output, and what has to go with goyacc. They need not compile.
func readBesideGoyacc(dir, prefix, source string) (files []*ast.File, remains []grammar.Note) {
	entries, _ := os.ReadDir(dir) // it may not exist yet
	fset := token.NewFileSet()
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		text, err := os.ReadFile(path)
		if err != nil || filepath.Ext(path) != ".go" {
			continue
		}
		if strings.Contains(string(text), "\nvar "+prefix+"Pact = ") {
			remains = append(remains, grammar.Note{Pos: grammar.Pos{File: path}, Message: "delete this output of goyacc, and then run go generate"})
			continue
		}
		file, _ := parser.ParseFile(fset, path, text, parser.ParseComments|parser.SkipObjectResolution)
		files = append(files, file)
		for _, group := range file.Comments {
			for _, c := range group.List {
				if at := fset.Position(c.Pos()); strings.HasPrefix(c.Text, "//go:generate ") && strings.Contains(c.Text, source) {
					remains = append(remains, grammar.Note{Pos: grammar.Pos{File: path, Line: at.Line, Column: at.Column}, Message: "delete this line, which runs goyacc"})
				}
			}
		}
	}
	return files, remains
}
