package main

import (
	"errors"
	"flag"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/cocol/port"
	"github.com/cocotag/cocotag/core/grammar"
)

var importCommand = &command{
	name:    "import",
	args:    "[-o file.go] file.atg",
	summary: "turn a Coco/R grammar into an annotated Go file",
	details: `Import writes the grammar as directives into <name in lower case>.go, beside the
.atg file. Code in Go stays live; code in another language is kept in comments,
and what is left to port is listed. It never overwrites a file.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		output := flags.String("o", "", "write to this `file` or directory, or with - to standard output")
		return func(args []string) error {
			if len(args) != 1 {
				return usagef("import takes one .atg file")
			}
			return importGrammar(args[0], *output)
		}
	},
}

func importGrammar(source, output string) error {
	data, err := os.ReadFile(source)
	if err != nil {
		return usageError{err}
	}
	g, diags := cocol.ParseFile(source, data)
	if !diags.HasErrors() {
		_, diags = core.Compile(g, core.Options{})
	}
	if diags.HasErrors() { // warnings will come again, at their new places
		return report(diags)
	}

	path := importPath(g, source, output)
	file, err := port.Import(g, importTarget(path, g))
	if err != nil {
		return err
	}
	if output == "-" {
		listToPort(os.Stderr, file.ToPort)
		_, err := os.Stdout.Write(file.Source)
		return err
	}
	if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s already exists; remove it, or name another file with -o", path)
	}
	if err := createFiles(filepath.Dir(path), map[string]string{filepath.Base(path): string(file.Source)}); err != nil {
		return err
	}
	fmt.Printf("Wrote %s.\n", path)
	listToPort(os.Stdout, file.ToPort)
	return nil
}

// importPath returns the file to write. An output with no extension is a directory.
func importPath(g *grammar.Grammar, source, output string) string {
	switch info, err := os.Stat(output); {
	case output == "" || output == "-":
		return filepath.Join(filepath.Dir(source), port.FileName(g))
	case err == nil && info.IsDir(), filepath.Ext(output) == "":
		return filepath.Join(output, port.FileName(g))
	}
	return output
}

// importTarget describes the package that path is in, less that file and the
// parser generated from g. The package need not exist or compile.
func importTarget(path string, g *grammar.Grammar) port.Target {
	dir, target := filepath.Dir(path), port.Target{Command: "cocotag"}
	if abs, err := filepath.Abs(dir); err == nil {
		if goMod, _ := enclosingGoMod(abs); toolLine.MatchString(goMod) {
			target.Command = "go tool cocotag"
		}
	}
	pkg, _ := build.ImportDir(dir, 0)
	target.Package = pkg.Name
	for _, name := range slices.Concat(pkg.GoFiles, pkg.CgoFiles) {
		file, _ := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		if file == nil || name == filepath.Base(path) {
			continue
		}
		if !ast.IsGenerated(file) || !strings.HasPrefix(name, strings.ToLower(g.Name)+"_") {
			target.Declared = append(target.Declared, port.DeclaredNames(file)...)
		}
	}
	return target
}

func listToPort(w io.Writer, notes []grammar.Note) {
	if len(notes) > 0 {
		fmt.Fprintln(w, "Left to port:")
	}
	for _, note := range notes {
		if note.Pos.File != "" {
			note.Message = note.Pos.String() + ": " + note.Message
		}
		fmt.Fprintf(w, "  %s\n", note.Message)
	}
}
