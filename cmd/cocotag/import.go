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
	"github.com/cocotag/cocotag/core/yacc"
)

var importCommand = &command{
	name:    "import",
	args:    "[-o path] [-p prefix] file.atg or file.y",
	summary: "turn a Coco/R or goyacc grammar into annotated Go",
	details: `Import writes an .atg grammar as directives into <name in lower case>.go, beside
it. Code in Go stays live; code in another language is kept in comments.

From parser.y it writes parser_rules.go, with a typed method for each action, and
parser_adapter.go. After go generate they take the place of goyacc's output.

It lists what is left to port, and never overwrites a file.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		output := flags.String("o", "", "write to this `file` or directory, or with - to standard output")
		prefix := flags.String("p", "yy", "the `prefix` of goyacc's names, as given to goyacc")
		return func(args []string) error {
			switch {
			case len(args) != 1:
				return usagef("import takes one .atg or .y file")
			case yacc.IsFile(args[0]):
				return importYacc(args[0], *output, *prefix)
			case *prefix != "yy":
				return usagef("-p is for a .y file")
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
	dir := filepath.Dir(path)
	target := port.Target{Command: commandIn(dir)}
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

// commandIn returns how go generate runs cocotag in a directory.
func commandIn(dir string) string {
	if abs, err := filepath.Abs(dir); err == nil {
		if goMod, _ := enclosingGoMod(abs); toolLine.MatchString(goMod) {
			return "go tool cocotag"
		}
	}
	return "cocotag"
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
