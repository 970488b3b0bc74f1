package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

var scratch string

// tools builds cocotag and stringer into the scratch directory.
var tools = sync.OnceValue(func() (err error) {
	if scratch, err = os.MkdirTemp("", "bench"); err != nil {
		return err
	}
	if _, err = goOutput("build", "-C", "../..", "-o", scratch+string(filepath.Separator), "./cmd/cocotag"); err != nil {
		return err
	}
	_, err = goOutput("build", "-o", scratch+string(filepath.Separator), "golang.org/x/tools/cmd/stringer")
	return err
})

func removeScratch() { _ = os.RemoveAll(scratch) }

// tool returns a function that runs one of the tools in dir.
func tool(dir, name string, args ...string) func() (struct{}, error) {
	return verdict(func() error {
		cmd := exec.Command(filepath.Join(scratch, name), args...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %w\n%s", name, err, out)
		}
		return nil
	})
}

func generateExample(name string) func() ([]pair, error) {
	return func() ([]pair, error) {
		if err := tools(); err != nil {
			return nil, err
		}
		p, err := agreeing(tool("../"+name, "cocotag", "-strict"),
			tool("testdata/weekday", "stringer", "-type", "Weekday", "-output", filepath.Join(scratch, "weekday.txt")))
		return []pair{p}, err
	}
}

func generateLarge() ([]pair, error) {
	if err := tools(); err != nil {
		return nil, err
	}
	var runs []func() (struct{}, error)
	for _, rules := range []int{1000, 100} {
		dir := filepath.Join(scratch, fmt.Sprint("rules", rules))
		if err := writeLargeGrammar(dir, rules); err != nil {
			return nil, err
		}
		runs = append(runs, tool(dir, "cocotag", "-strict"))
	}
	p, err := agreeing(runs[0], runs[1])
	return []pair{p}, err
}

// writeLargeGrammar writes a module with a statement and a clause for each of rules/2 keywords.
func writeLargeGrammar(dir string, rules int) error {
	checkout, err := filepath.Abs("../..")
	if err != nil {
		return err
	}
	var src strings.Builder
	src.WriteString("package large\n\n//coco:grammar File\n//coco:rule File = { Stmt } .\n")
	for i := range rules / 2 {
		fmt.Fprintf(&src, "//coco:rule Stmt = Stmt%d .\n", i)
	}
	src.WriteString("type G struct{}\n")
	for i := range rules / 2 {
		fmt.Fprintf(&src, `
//coco:rule Stmt%[1]d = "word%[1]d" name:ident [ "=" n:Clause%[1]d ] ( ";" | "{" { Stmt } "}" ) .
func (*G) stmt%[1]d(name string, n int) {}

//coco:rule Clause%[1]d = "(" n:int { "," Clause%[2]d } ")" .
func (*G) clause%[1]d(n int) int { return n }
`, i, (i+1)%(rules/2))
	}
	mod := "module large\n\ngo 1.26.0\n\nrequire github.com/cocotag/cocotag v0.0.0\n\nreplace github.com/cocotag/cocotag => " + checkout + "\n"
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte(mod), 0o666); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "large.go"), []byte(src.String()), 0o666)
}
