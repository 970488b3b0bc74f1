package annotate

import (
	"cmp"
	"errors"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/assemble"
	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

// A unit is the grammars that are type-checked together: those of one package,
// or that of one .atg file.
type unit struct {
	pkg     *load.Package // nil if no Go code is to be generated
	types   *types.Package
	jobs    []*job
	parts   []part
	lines   []generateLine
	parsers map[string][]string // memo of parsersIn
	atg     bool
	strict  bool
	diags   grammar.Diagnostics // from reading
	ofGo    grammar.Diagnostics // those of them that pass on an error of the type checker
}

// A job is one grammar and how to generate it.
type job struct {
	Grammar
	settings
	variant
	declareType bool
	syntax      grammar.Diagnostics // the faults in its own text
}

func (j *job) hasDriver() bool { return j.driver || j.Model.Options.Driver }

// read finds, assembles and compiles the grammars that args name.
func read(args []string, opts Options, goal goal) (units []*unit, diags grammar.Diagnostics, err error) {
	patterns, files, err := sortArguments(args)
	if err != nil {
		return nil, nil, err
	}
	if units, err = readPackages(patterns, opts, goal); err != nil {
		return nil, nil, err
	}
	for _, file := range files {
		data, err := os.ReadFile(file)
		if err != nil {
			return nil, nil, argumentf("%s: %v", file, errors.Unwrap(err))
		}
		u, err := readATG(file, data, load.Disk{}, opts, goal)
		if err != nil {
			return nil, nil, err
		}
		u.compile()
		units = append(units, u)
	}

	var jobs []*job
	for _, u := range units {
		u.strict = opts.Strict
		u.claimOutputs(jobs, goal)
		jobs, diags = append(jobs, u.jobs...), append(diags, u.diags...)
	}
	where := cmp.Or(strings.Join(args, " "), "this directory")
	switch {
	case opts.Output != "" && len(jobs) > 1:
		return nil, nil, argumentf("-o names one file, but there are %d grammars; choose one with -type", len(jobs))
	case opts.Output != "" && filepath.Ext(opts.Output) != ".go":
		return nil, nil, argumentf("-o must name a .go file")
	case len(jobs) == 1 && jobs[0].atg == "" && filepath.Dir(jobs[0].output) != jobs[0].dir:
		return nil, nil, argumentf("-o must name a file in the grammar's directory, since the parser is methods of its type")
	case len(jobs) > 0 || diags.HasErrors():
	case opts.Type != "":
		return nil, diags, argumentf("there is no grammar %s in %s", opts.Type, where)
	default:
		diags.Errorf(grammar.Pos{}, "there is no grammar in %s", where).
			Notef(grammar.Pos{}, `a grammar is a type with "//coco:grammar StartRule" in its doc comment; "cocotag init" writes one`).
			Notef(grammar.Pos{}, "a file with build constraints may need -tags, and an .atg file must be named as an argument")
	}
	return units, diags, nil
}

// sortArguments tells package patterns from grammar files.
func sortArguments(args []string) (patterns, files []string, err error) {
	if len(args) == 0 {
		return []string{"."}, nil, nil
	}
	for _, arg := range args {
		path, _, wild := strings.Cut(arg, "...")
		info, err := os.Stat(cmp.Or(path, "."))
		looksLocal := filepath.IsAbs(arg) || strings.HasPrefix(arg, ".")
		switch {
		case err != nil && !wild && (looksLocal || isATG(arg) || yacc.IsFile(arg) || strings.HasSuffix(arg, ".go")):
			return nil, nil, argumentf("%s: %v", arg, errors.Unwrap(err))
		case err != nil:
			patterns = append(patterns, arg)
		case !info.IsDir() && !strings.HasSuffix(arg, ".go"):
			files = append(files, arg)
		default:
			if !info.IsDir() {
				arg = filepath.Dir(arg)
			}
			if !filepath.IsAbs(arg) && !strings.HasPrefix(arg, ".") {
				arg = "./" + arg
			}
			patterns = append(patterns, arg)
		}
	}
	return patterns, files, nil
}

func isATG(name string) bool { return strings.EqualFold(filepath.Ext(name), ".atg") }

func readPackages(patterns []string, opts Options, goal goal) ([]*unit, error) {
	if len(patterns) == 0 {
		return nil, nil
	}
	pkgs, err := load.Annotated(patterns, loadConfig(opts))
	if errors.As(err, new(load.PatternError)) {
		return nil, &ArgumentError{err}
	}
	var units []*unit
	for _, pkg := range pkgs {
		u := readPackage(pkg, opts, goal)
		u.compile()
		units = append(units, u)
	}
	if opts.Type == "" && goal != reading {
		warnOfOrphans(units)
	}
	return units, err
}

func loadConfig(opts Options) load.Config {
	config := load.Config{Tags: withGenerateTags(opts.Tags)}
	if opts.Driver {
		config.Imports = []string{"fmt", "os"}
	}
	return config
}

func readPackage(pkg *load.Package, opts Options, goal goal) *unit {
	u := &unit{pkg: pkg}
	for _, fault := range pkg.Syntax {
		u.diags.Errorf(source.Pos(fault.Pos), "%s", fault.Msg)
	}
	if len(u.diags) > 0 {
		u.suspectOldGo(u.diags)
		return u // the parser may have lost any directive after the error
	}
	// What an .atg file declares is in its generated file alone.
	declared, faults := pkg.Declarations(pkg.ParseGenerated(func(g load.Generated) bool { return recorded(g).atg != "" })...)
	u.types = declared
	grammars, diags := assemble.Grammars(assemble.Input{
		Fset:     pkg.Fset,
		Types:    declared,
		Files:    pkg.Files,
		Faults:   faults,
		Sources:  func(obj types.Object) []string { return pkg.Sources(obj.Pkg()) },
		ReadFile: pkg.ReadFile,
		Import:   pkg.Import,
	}, func(name string, pos grammar.Pos) bool {
		return load.IsTest(pos.File) == pkg.Test && (opts.Type == "" || opts.Type == name)
	})
	u.diags, u.parts, u.lines = diags, partsOf(pkg), generateLines(pkg)
	for _, g := range grammars {
		j := &job{Grammar: Grammar{Model: g.Model, Package: declared}, variant: variantOf(g.Model, u.parts), syntax: g.Syntax}
		j.settings = settle(g.Model, pkg.Dir, opts)
		if filepath.Base(opts.Output) == opts.Output {
			j.output = filepath.Join(pkg.Dir, opts.Output)
		}
		if j.rivalled {
			j.vary(j.builds)
		}
		u.followLines(j, opts)
		if goal != writing {
			j.recall(pkg.Generated)
		}
		if goal != reading {
			u.guardOutput(j)
			u.warnOfGaps(j)
		}
		u.ofGo = append(u.ofGo, fromGo(slices.Concat(g.Syntax, g.Binding), faults)...)
		if goal == reading {
			for _, d := range g.Binding {
				d.Severity = grammar.Warning
			}
		}
		u.diags = slices.Concat(u.diags, g.Syntax, g.Binding)
		u.jobs = append(u.jobs, j)
	}
	u.suspectOldGo(u.ofGo)
	return u
}

// compile plans the unit's grammars.
func (u *unit) compile() {
	for _, j := range u.jobs {
		var diags grammar.Diagnostics
		j.Plan, diags = compile(j.Model, j.syntax, j.lookahead)
		u.diags = append(u.diags, diags...)
	}
}
