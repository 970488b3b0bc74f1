// Package port turns the grammar of an .atg file into an annotated Go file.
//
// Go code in the grammar stays live. Code in any other language is taken out
// of the rules and kept in comments, so that the file generates as it is.
package port

import (
	"fmt"
	"go/format"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// A Target describes the package that the file is for.
type Target struct {
	Package  string   // "" if there is none yet
	Declared []string // the names that it declares
	Command  string   // runs cocotag, for the go:generate line
}

// A File is an imported grammar.
type File struct {
	Source []byte
	ToPort []grammar.Note // what is left to do by hand
}

// FileName returns a name for the Go file of g.
func FileName(g *grammar.Grammar) string {
	// Underscores could hide the file from Go, as in _x.go or x_test.go.
	return strings.ReplaceAll(strings.ToLower(identifier(g.Name)), "_", "") + ".go"
}

// Import writes g, which has no errors, as a Go file.
func Import(g *grammar.Grammar, t Target) (*File, error) {
	g = inlineStructs(g)
	w := &writer{original: g, target: t, live: isGo(g, t.Declared)}
	w.ported, w.toPort = adapt(g, w.live)
	if err := w.file(); err != nil {
		return nil, err
	}
	source, err := format.Source([]byte(w.String()))
	if err == nil { // gofmt may need a second pass to settle a doc comment
		source, err = format.Source(source)
	}
	if err != nil {
		return nil, fmt.Errorf("the imported grammar is not valid Go: %w", err)
	}
	return &File{source, w.toPort}, nil
}

// packageName returns the name of the file's package.
func (w *writer) packageName() string {
	switch o := w.original.Options; {
	case w.target.Package != "":
		return w.target.Package
	case w.hasDriver():
		return "main"
	case o.Package != "":
		return o.Package
	}
	name := strings.TrimSuffix(FileName(w.original), ".go")
	if token.IsKeyword(name) || name == "main" || name == "init" {
		name += "parser"
	}
	return name
}

// hasDriver reports whether to ask for a main function. A foreign $C asked for
// one in its own language, and must not keep the package from being imported.
func (w *writer) hasDriver() bool {
	inMain := w.target.Package == "" || w.target.Package == "main"
	return w.original.Options.Driver && w.live && inMain && !slices.Contains(w.target.Declared, "main")
}

// generateCommand returns the call that has the options of the .atg file.
func (w *writer) generateCommand() string {
	command, o := w.target.Command, w.original.Options
	if o.Lookahead > 1 {
		command += fmt.Sprintf(" -k %d", o.Lookahead)
	}
	if o.Names {
		command += " -names"
	}
	if w.hasDriver() {
		command += " -driver"
	}
	return command
}

// identifier returns name without what a Go identifier cannot hold or start with.
func identifier(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return -1
	}, name)
	if name = strings.TrimLeftFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }); name == "" {
		return "Grammar"
	}
	return name
}

func capitalised(name string) string {
	runes := []rune(identifier(name))
	runes[0] = unicode.ToUpper(runes[0])
	return string(runes)
}

// fresh returns name, numbered if need be to differ from those taken.
func fresh(name string, taken func(string) bool) string {
	candidate := name
	for n := 2; taken(candidate); n++ {
		candidate = fmt.Sprint(name, n)
	}
	return candidate
}

// typeName returns a name for the grammar's type that clashes with none taken.
func typeName(grammarName string, taken []string) string {
	name := identifier(grammarName)
	if token.IsKeyword(name) || types.Universe.Lookup(name) != nil || slices.Contains([]string{"main", "init", "coco", "g", "parser"}, name) {
		name = capitalised(name)
	}
	if slices.Contains(taken, name) {
		name += "Grammar"
	}
	return fresh(name, func(name string) bool { return slices.Contains(taken, name) })
}

// production returns one production of r in Cocol, with all its code.
func production(r *grammar.Rule, p *grammar.Production) string {
	one := *r
	one.Productions = []*grammar.Production{p}
	return cocol.Directives(&grammar.Grammar{Rules: []*grammar.Rule{&one}})[0].Text
}
