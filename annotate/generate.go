package annotate

import (
	"cmp"
	"errors"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/core"
	"github.com/cocotag/cocotag/core/grammar"
)

// generate returns the unit's files, type-checked and formatted, or none if
// there is any error.
func (u *unit) generate() ([]*output, grammar.Diagnostics) {
	files, diags := u.drafts()
	if files == nil {
		return nil, diags
	}
	var formatting sync.WaitGroup
	failures := make([]error, len(files))
	for i, file := range files {
		formatting.Go(func() { failures[i] = file.finish() })
	}
	diags = append(diags, u.typeCheck(files)...)
	formatting.Wait()
	for i, err := range failures {
		if err != nil && !diags.HasErrors() {
			diags.Errorf(files[i].job.Model.Pos, "cannot format %s: %v", load.Display(files[i].path), err)
		}
	}
	if u.failed(diags) {
		return nil, diags
	}
	for _, file := range files {
		file.supersedes = u.superseded(file, files)
	}
	return files, diags
}

func (u *unit) failed(diags grammar.Diagnostics) bool {
	return diags.HasErrors() || u.strict && len(diags) > 0
}

// drafts returns the unit's files as the emitter writes them, or none if there is any error.
func (u *unit) drafts() ([]*output, grammar.Diagnostics) {
	if u.pkg == nil || len(u.jobs) == 0 {
		return nil, nil
	}
	diags := u.checkRuntime()
	if u.failed(diags) || u.failed(u.diags) {
		return nil, diags
	}
	u.reserveNames()
	var files []*output
	for _, j := range u.jobs {
		drafted, faults := u.draft(j)
		files, diags = append(files, drafted...), append(diags, faults...)
	}
	if u.failed(diags) {
		return nil, diags
	}
	return files, diags
}

func (u *unit) checkRuntime() grammar.Diagnostics {
	var diags grammar.Diagnostics
	if _, err := u.pkg.Import(load.Runtime); err != nil {
		d := diags.Errorf(u.jobs[0].Model.Pos, "generated code needs cocotag's runtime, which this module lacks; run: go get %s", load.Runtime)
		if u.pkg.Vendored() {
			d.Notef(grammar.Pos{}, "then, with import _ %q in any file, run: go mod vendor", load.Runtime)
		}
		if !strings.HasPrefix(err.Error(), "no required module") {
			d.Notef(grammar.Pos{}, "go says: %v", err)
		}
	}
	return diags
}

// reserveNames adds to the package's scope the names that only its tests, or its
// files for other systems, declare, so that generated code stays clear of them.
func (u *unit) reserveNames() {
	for _, file := range u.pkg.Bystanders() {
		for d := range declarations(file) {
			if d.owner == "" && d.name.Name != "main" {
				u.types.Scope().Insert(types.NewVar(token.NoPos, u.types, d.name.Name, types.Typ[types.Invalid]))
			}
		}
	}
}

// draft generates a grammar's parser and, if asked, its driver.
func (u *unit) draft(j *job) (files []*output, diags grammar.Diagnostics) {
	frame := func(name string) core.Frame {
		found, err := j.findFrame(name)
		if err != nil {
			diags.Errorf(j.Model.Pos, "cannot read frames: %v", err)
		}
		return found
	}
	target := core.Target{
		Package:      u.types,
		Path:         load.Display(j.output),
		Command:      j.command(),
		DeclareType:  j.declareType,
		Names:        j.names || j.Model.Options.Names,
		ScannerFrame: frame("scanner.frm"),
		ParserFrame:  frame("parser.frm"),
	}
	draft, faults := j.Plan.Generate(target)
	if diags = append(diags, faults...); !diags.HasErrors() {
		files = append(files, &output{job: j, path: j.output, source: draft.Source, format: draft.Format})
	}

	switch {
	case !j.hasDriver():
	case u.types.Name() != "main":
		diags.Errorf(j.Model.Pos, "a driver needs package main, but this is package %s", u.types.Name())
	case load.IsTest(j.output):
		diags.Errorf(j.Model.Pos, "a grammar in a test file cannot have a driver")
	default:
		target.Path = load.Display(j.driverOutput())
		text, faults := j.Plan.Driver(target, frame("compiler.frm"))
		diags = append(diags, faults...)
		files = append(files, &output{job: j, path: j.driverOutput(), source: text, format: func() ([]byte, error) { return text, nil }})
	}
	for _, file := range files {
		if old, err := os.ReadFile(file.path); err == nil && !load.Ours(file.path, old) {
			diags.Errorf(fileStart(file.path),
				"this file lacks cocotag's header, so the parser of %s will not replace it; move or delete it", j.Model.Name)
		}
	}
	return files, diags
}

// findFrame returns the zero frame where the built-in one is to serve.
func (s *settings) findFrame(name string) (core.Frame, error) {
	if _, err := os.Stat(cmp.Or(s.frames, s.dir)); err != nil {
		return core.Frame{}, err
	}
	for _, dir := range slices.Concat([]string{s.frames, s.dir}, filepath.SplitList(os.Getenv("CRFRAMES"))) {
		if dir == "" {
			continue
		}
		path := filepath.Join(dir, name)
		if text, err := os.ReadFile(path); !errors.Is(err, fs.ErrNotExist) {
			return core.Frame{Path: load.Display(path), Text: strings.TrimPrefix(string(text), "\ufeff")}, err
		}
	}
	return core.Frame{}, nil
}
