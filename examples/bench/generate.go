package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

// tools builds cocotag and stringer into the scratch directory.
var tools = sync.OnceValue(func() error {
	if _, err := goOutput("build", "-C", "../..", "-o", scratch+string(filepath.Separator), "./cmd/cocotag"); err != nil {
		return err
	}
	_, err := goOutput("build", "-o", scratch+string(filepath.Separator), "golang.org/x/tools/cmd/stringer")
	return err
})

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

func stringer() func() (struct{}, error) {
	return tool("testdata/weekday", "stringer", "-type", "Weekday", "-output", filepath.Join(scratch, "weekday.txt"))
}

func generateExample(name string) func() ([]pair, error) {
	return func() ([]pair, error) {
		if err := tools(); err != nil {
			return nil, err
		}
		p, err := agreeing(tool("../"+name, "cocotag", "-strict"), stringer())
		p.elsewhere = true
		return []pair{p}, err
	}
}

func generateLarge() ([]pair, error) {
	if err := tools(); err != nil {
		return nil, err
	}
	var runs []func() (struct{}, error)
	for _, rules := range []int{1000, 100} {
		dir, err := writeModule(fmt.Sprint("rules", rules), "large", map[string]string{"large.go": largeGrammar(rules)})
		if err != nil {
			return nil, err
		}
		runs = append(runs, tool(dir, "cocotag", "-strict"))
	}
	p, err := agreeing(runs[0], runs[1])
	p.elsewhere = true
	return []pair{p}, err
}

// largeGrammar returns a package with a statement and a clause for each of rules/2 keywords.
func largeGrammar(rules int) string {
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
	return src.String()
}
