// Package annotate reads grammars from Go packages and .atg files, and generates
// their parsers.
//
// [Analyzer] is for editors and linters. The rest of the package serves the
// cocotag command and is not part of the compatibility promise.
package annotate

import (
	"errors"
	"fmt"
	"go/types"
	"maps"
	"slices"

	"github.com/cocotag/cocotag/core"
	"github.com/cocotag/cocotag/core/grammar"
)

// Options are the flags of the cocotag command.
type Options struct {
	Type      string // take only the grammar of this name
	Tags      string // build tags, separated by commas
	Lookahead int    // 0 leaves it to the grammar
	Strict    bool   // warnings are errors

	Output string // the file to generate
	Names  bool   // declare a constant for every terminal
	Driver bool   // also write a main function
	Frames string // the first directory to search for frames
}

// MaxLookahead bounds Options.Lookahead: the analysis can grow exponentially with it.
const MaxLookahead = 16

// A Grammar is a grammar as written and its plan, which is nil after errors.
type Grammar struct {
	Model   *grammar.Grammar
	Plan    *core.Plan
	Package *types.Package // declares it; nil for an .atg file
}

// An ArgumentError tells of a wrong call, as opposed to a fault in a grammar.
type ArgumentError struct{ error }

func argumentf(format string, args ...any) error {
	return &ArgumentError{fmt.Errorf(format, args...)}
}

// A goal is what a call is to do with the grammars it finds.
type goal int

const (
	reading goal = iota
	checking
	writing
)

// Load reads and compiles the grammars in the packages and .atg files that args
// name, by default the package in the working directory. It is for tools that
// need only the language, so faults in binding are mere warnings.
func Load(args []string, opts Options) ([]*Grammar, grammar.Diagnostics, error) {
	units, diags, err := read(args, opts, reading)
	var grammars []*Grammar
	for _, u := range units {
		for _, j := range u.jobs {
			grammars = append(grammars, &j.Grammar)
		}
	}
	return grammars, diags, err
}

// Generate writes the parser of each grammar that args name. In a package with
// any error it writes nothing.
func Generate(args []string, opts Options) (grammar.Diagnostics, error) {
	units, diags, err := read(args, opts, writing)
	// The tests and .atg files of a package are units of their own.
	byDir := map[string][]*output{}
	for _, u := range units {
		files, faults := u.generate()
		diags = append(diags, faults...)
		if len(files) > 0 { // a unit with errors may have no package
			byDir[u.pkg.Dir] = append(byDir[u.pkg.Dir], files...)
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(byDir)) {
		err = errors.Join(err, writeAll(byDir[dir]))
	}
	return strictly(diags, opts), err
}

// Check reports what Generate would, and each file of a package that Generate
// would change, given the flags recorded in its header.
func Check(args []string, opts Options) (grammar.Diagnostics, error) {
	units, diags, err := read(args, opts, checking)
	for _, u := range units {
		files, faults := u.generate()
		diags = append(diags, faults...)
		for _, file := range files {
			if !u.atg {
				diags = append(diags, file.stale()...)
			}
		}
	}
	return strictly(diags, opts), err
}

// strictly makes warnings errors, if the options ask for that.
func strictly(diags grammar.Diagnostics, opts Options) grammar.Diagnostics {
	if opts.Strict {
		for _, d := range diags {
			d.Severity = grammar.Error
		}
	}
	return diags
}

// compile plans a grammar whatever faults it is known to have, so that one run
// finds them all. After a syntax error it leaves out the warnings, which may be
// about what was lost, and a second error at the same place.
func compile(g *grammar.Grammar, syntax grammar.Diagnostics, lookahead int) (*core.Plan, grammar.Diagnostics) {
	plan, diags := core.Compile(g, core.Options{Lookahead: lookahead})
	if !syntax.HasErrors() {
		return plan, diags
	}
	return nil, slices.DeleteFunc(diags, func(d *grammar.Diagnostic) bool {
		return d.Severity == grammar.Warning || slices.ContainsFunc(syntax, func(s *grammar.Diagnostic) bool { return s.Pos == d.Pos })
	})
}
