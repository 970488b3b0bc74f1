// Package port writes a yacc grammar as Go: its rules as directives, its actions as
// typed methods, and an adapter with the names that goyacc's output has.
//
// The package serves cocotag's own tools and is not part of the compatibility
// promise.
package port

import (
	"go/ast"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

// A Target describes the package that the files will be part of.
type Target struct {
	Prefix  string      // as given to goyacc with -p
	Command string      // that runs cocotag
	Files   []*ast.File // of the package and its tests, without goyacc's output
}

// A Result is the files of an import.
type Result struct {
	Rules, Adapter []byte
	// ToPort lists what is not carried over, or behaves otherwise.
	ToPort []grammar.Note
}

// FileNames returns those of the rules and the adapter, for a grammar in the file source.
func FileNames(source string) (rules, adapter string) {
	base, _, _ := strings.Cut(strings.TrimLeft(filepath.Base(source), "._"), ".")
	return base + "_rules.go", base + "_adapter.go"
}

type porter struct {
	*yacc.File
	Target
	model *yacc.Model
	host  host
	// mentioned holds the identifiers of the package and of the grammar's Go code.
	mentioned map[string]bool
	values
	attributes map[*yacc.Symbol][]attribute
	methods    map[string]bool // the names that are taken
	stops      bool            // some action ends the parse

	notes []grammar.Note
	diags grammar.Diagnostics
}

// Import returns the files that take the place of goyacc's output for f, or nil if there are errors.
func Import(f *yacc.File, t Target) (*Result, grammar.Diagnostics) {
	p := &porter{File: f, Target: t, model: f.Model(), notes: slices.Clone(f.Left), methods: map[string]bool{"lexer": true, "status": true, "lex": true, "report": true, "parse": true, "lookahead": true}}
	p.model.Name = t.Prefix + "Grammar"
	if p.readHost(); p.diags.HasErrors() {
		return nil, p.diags
	}
	p.traceValues()
	p.declareAttributes()
	methods := p.writeMethods()
	plan := p.compile()
	if plan == nil {
		return nil, p.diags.Sorted()
	}
	p.noteEarlyReads(plan)
	result := &Result{Rules: p.rulesFile(methods), Adapter: p.adapterFile()}
	if p.diags.HasErrors() {
		return nil, p.diags
	}
	result.ToPort = slices.SortedStableFunc(slices.Values(p.notes), func(a, b grammar.Note) int { return a.Pos.Compare(b.Pos) })
	return result, nil
}

func (p *porter) note(pos grammar.Pos, message string) {
	if n := (grammar.Note{Pos: pos, Message: message}); !slices.Contains(p.notes, n) {
		p.notes = append(p.notes, n)
	}
}

// compile checks the grammar, with a hint for each %error that makes one. Its warnings will come again, at their new places.
func (p *porter) compile() *core.Plan {
	hints := p.hints()
	for {
		p.model.Hints = slices.SortedFunc(maps.Values(hints), func(a, b *grammar.Hint) int { return a.Pos.Compare(b.Pos) })
		plan, diags := core.Compile(p.model.Grammar, core.Options{})
		if plan != nil {
			return plan
		}
		for _, d := range diags {
			if hints[d.Pos] != nil {
				delete(hints, d.Pos)
				p.note(d.Pos, "this %error is left out, since it makes no hint: "+d.Message)
			}
		}
		if len(hints) == len(p.model.Hints) {
			p.diags = append(p.diags, diags...)
			return nil
		}
	}
}
