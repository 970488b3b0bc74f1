package main

import (
	_ "embed"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cocotag/cocotag/annotate"
)

const modulePath = "github.com/cocotag/cocotag"

var (
	//go:embed starter/calc.go.txt
	starterGrammar string
	//go:embed starter/calc_test.go.txt
	starterTest string

	toolLine = regexp.MustCompile(`(?m)^\s*(tool\s+)?` + regexp.QuoteMeta(modulePath) + `/cmd/cocotag\s*(//.*)?$`)
)

var initCommand = &command{
	name:    "init",
	args:    "[dir]",
	summary: "start a small working grammar with a test",
	details: `Init writes calc.go and calc_test.go into the directory, the current one by
default, and says what to run next. It never overwrites a file.`,
	setup: func(*flag.FlagSet) func([]string) error { return initialise },
}

func initialise(args []string) error {
	if len(args) > 1 {
		return usagef("init takes one directory")
	}
	dir := "."
	if len(args) == 1 {
		dir = filepath.Clean(args[0])
	}
	abs, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	goMod, inModule := enclosingGoMod(abs)
	generate := "cocotag"
	if toolLine.MatchString(goMod) {
		generate = "go tool cocotag"
	}
	adapt := strings.NewReplacer(
		"package starter", "package "+annotate.PackageName(abs),
		"//go:generate cocotag", "//go:generate "+generate)
	err = createFiles(dir, map[string]string{
		"calc.go":      adapt.Replace(starterGrammar),
		"calc_test.go": adapt.Replace(starterTest),
	})
	if err != nil {
		return err
	}

	fmt.Printf("Wrote %s and its test. ", filepath.Join(dir, "calc.go"))
	if !inModule {
		fmt.Print("There is no go.mod yet, so start a module. ")
	}
	fmt.Print("Next:\n\n")
	if dir != "." {
		fmt.Printf("  cd %s\n", dir)
	}
	if !inModule {
		fmt.Printf("  go mod init example.com/%s\n", annotate.PackageName(abs))
	}
	if !strings.Contains(goMod, modulePath) {
		fmt.Printf("  go get %s/runtime/coco\n", modulePath)
	}
	fmt.Print("  go generate\n  go test\n")
	return nil
}

// enclosingGoMod returns the text of the go.mod file that governs dir.
func enclosingGoMod(dir string) (text string, ok bool) {
	for {
		if data, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil {
			return string(data), true
		}
		if filepath.Dir(dir) == dir {
			return "", false
		}
		dir = filepath.Dir(dir)
	}
}
