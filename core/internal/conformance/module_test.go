package conformance

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/runtime/coco"
)

var seed, _ = strconv.ParseUint(os.Getenv("COCOTAG_SEED"), 10, 64)

// cases returns how many cases to try.
func cases(quick, full int) int {
	if os.Getenv("COCOTAG_FULL") != "" {
		return full
	}
	return quick
}

//go:embed testdata/driver.go
var driver string

//go:embed testdata/trees.go
var treeDriver string

const checkoutModule = "github.com/cocotag/cocotag"

// A module is a temporary program with a file for each of many grammars.
type module struct {
	t       *testing.T
	dir     string
	sources map[string]string // by grammar
}

// A compiled is a grammar of a module with its diagnostics.
type compiled struct {
	annotate.Grammar
	diags grammar.Diagnostics
}

func grammarFile(name, directives, decls string) string {
	return fmt.Sprintf("package main\n\nimport %q\n\nvar _ coco.Pos\n\n%stype %s struct{}\n%s", checkoutModule+"/runtime/coco", directives, name, decls)
}

// newModule makes a module and enters it.
func newModule(t *testing.T) *module {
	checkout, err := filepath.Abs("../../..")
	must(t, err)
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	must(t, err)
	m := &module{t, t.TempDir(), map[string]string{}}
	t.Chdir(m.dir)
	for name, value := range map[string]string{"GOFLAGS": "-buildvcs=false", "GOPROXY": "off", "GOTOOLCHAIN": "local", "GOWORK": "off"} {
		t.Setenv(name, value)
	}
	m.write("go.mod", fmt.Sprintf("module example.com/m\n\ngo 1.26.0\n\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", checkoutModule, checkout))
	m.write("go.sum", string(sums))
	m.write("driver.go", driver)
	m.write("trees.go", treeDriver)
	return m
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (m *module) write(name, text string) {
	must(m.t, os.WriteFile(filepath.Join(m.dir, name), []byte(text), 0o666))
}

func (m *module) add(name, source string) {
	m.sources[name] = source
	m.write(name+".go", source)
}

func (m *module) remove(name string) {
	delete(m.sources, name)
	must(m.t, os.Remove(filepath.Join(m.dir, name+".go")))
}

// load compiles every grammar, without generating it.
func (m *module) load() map[string]*compiled {
	grammars, diags, err := annotate.Load(nil, annotate.Options{})
	must(m.t, err)
	all := map[string]*compiled{}
	for _, g := range grammars {
		all[g.Model.Name] = &compiled{Grammar: *g}
	}
	for _, d := range diags {
		c := all[grammarAt(d.Pos)]
		if c == nil {
			m.t.Fatal(d)
		}
		c.diags = append(c.diags, d)
	}
	return all
}

func grammarAt(pos grammar.Pos) string {
	return strings.ToUpper(strings.TrimSuffix(strings.TrimSuffix(filepath.Base(pos.File), ".go"), "_coco"))
}

// build generates, vets and compiles all the grammars.
func (m *module) build() {
	diags, err := annotate.Generate(nil, annotate.Options{})
	must(m.t, err)
	for _, d := range diags {
		if d.Severity == grammar.Error {
			m.t.Fatalf("%v\n%s", d, m.sources[grammarAt(d.Pos)])
		}
	}
	registry := "package main\n\nfunc init() {\n"
	for name := range m.sources {
		registry += fmt.Sprintf("\tregister(%q, new(%[1]s))\n", name)
	}
	m.write("registry.go", registry+"}\n")
	execute(m.t, m.dir, nil, "go", "build", "-o", "driver.exe")
	if out, err := exec.Command("go", "vet").CombinedOutput(); err != nil {
		m.t.Errorf("go vet: %s", out)
	}
}

func execute(t *testing.T, dir string, stdin []byte, program string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(stdin), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%.4000s", cmd, err, stderr.String())
	}
	return out
}

// A request asks the driver to parse a "string" or a one-byte "reader", to "scan", or to build a "syntax" tree and say what it expects at an offset.
type request struct {
	Grammar, How, Input string
	Offset              int
}

type reply struct {
	Value, Panic string
	Calls        []string
	Broken       bool // a handler got a part that had failed
	Errors       []fault
	Tree         syntaxTree
}

type fault struct {
	Offset   int
	Text     string
	Expected []string
}

func faultsOf(err error) (faults []fault) {
	list, _ := errors.AsType[coco.ErrorList](err)
	for _, e := range list {
		faults = append(faults, fault{e.Pos.Offset, e.Error(), e.Expected})
	}
	return faults
}

func (m *module) run(requests []request) []reply {
	var in bytes.Buffer
	for _, r := range requests {
		must(m.t, json.NewEncoder(&in).Encode(r))
	}
	out := json.NewDecoder(bytes.NewReader(execute(m.t, m.dir, in.Bytes(), filepath.Join(m.dir, "driver.exe"))))
	replies := make([]reply, len(requests))
	for i := range replies {
		must(m.t, out.Decode(&replies[i]))
	}
	return replies
}

// A complaints reports the shortest input that goes wrong with each grammar.
type complaints map[string]struct{ input, problem string }

func (c complaints) add(grammar, input, problem string) {
	if old, ok := c[grammar]; problem != "" && (!ok || len(input) < len(old.input)) {
		c[grammar] = struct{ input, problem string }{input, problem}
	}
}

func (c complaints) report(t *testing.T, sources map[string]string) {
	for name, worst := range c {
		t.Errorf("%s (seed %d) on %q: %s\n%s", name, seed, worst.input, worst.problem, sources[name])
	}
}
