package main

import (
	_ "embed"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate"
)

const modulePath = "github.com/cocotag/cocotag"

var (
	//go:embed starter/calc.go.txt
	starterGrammar string
	//go:embed starter/calc_test.go.txt
	starterTest string
	//go:embed starter/main.go.txt
	serverGrammar string
	//go:embed starter/main_test.go.txt
	serverTest string
	//go:embed starter/example.routes
	serverExample string

	toolLine = regexp.MustCompile(`(?m)^\s*(tool\s+)?` + regexp.QuoteMeta(modulePath) + `/cmd/cocotag\s*(//.*)?$`)
)

var initCommand = &command{
	name:    "init",
	args:    "[dir]",
	summary: "start a small working grammar with a test",
	details: `Init writes calc.go and calc_test.go into the directory, the current one by
default, and says what to run next. It never overwrites a file.

With -lsp it writes a program instead: main.go, which has a small language and
its language server, main_test.go, and example.routes to try in an editor.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		server := flags.Bool("lsp", false, "start a language with a language server")
		return func(args []string) error {
			if *server {
				return initialise(args, serverStarter)
			}
			return initialise(args, calcStarter)
		}
	},
}

// A starter is what init writes.
type starter struct {
	files     map[string]string
	grammar   string // the file that has it
	imports   string // the package of the runtime that brings all it needs
	isProgram bool
}

var (
	calcStarter = starter{
		files:   map[string]string{"calc.go": starterGrammar, "calc_test.go": starterTest},
		grammar: "calc.go", imports: "coco",
	}
	serverStarter = starter{
		files:   map[string]string{"main.go": serverGrammar, "main_test.go": serverTest, "example.routes": serverExample},
		grammar: "main.go", imports: "lsp", isProgram: true,
	}
)

func initialise(args []string, s starter) error {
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
	if s.isProgram && hasGoFiles(abs) {
		return fmt.Errorf("a language server is a program of its own, but Go code already exists in %s; nothing was written", dir)
	}
	goMod, inModule := enclosingGoMod(abs)
	generate := "cocotag"
	if toolLine.MatchString(goMod) {
		generate = "go tool cocotag"
	}
	name := annotate.PackageName(abs)
	adapt := strings.NewReplacer(
		"package starter", "package "+name,
		"//go:generate cocotag", "//go:generate "+generate)
	files := map[string]string{}
	for file, text := range s.files {
		files[file] = adapt.Replace(text)
	}
	if err := createFiles(dir, files); err != nil {
		return err
	}

	fmt.Printf("Wrote %s and its test. ", filepath.Join(dir, s.grammar))
	if !inModule {
		fmt.Print("There is no go.mod yet, so start a module. ")
	}
	fmt.Print("Next:\n\n")
	if dir != "." {
		fmt.Printf("  cd %s\n", dir)
	}
	if !inModule {
		fmt.Printf("  go mod init example.com/%s\n", name)
	}
	if !strings.Contains(goMod, modulePath) {
		fmt.Printf("  go get %s/runtime/%s\n", modulePath, s.imports)
	} else if s.isProgram {
		fmt.Print("  go mod tidy\n") // a server has a dependency that a parser has not
	}
	fmt.Print("  go generate\n  go test\n")
	if s.isProgram {
		fmt.Print("  go build -o routes-lsp\n\nThen have your editor start routes-lsp for files that end in .routes, and open example.routes.\n")
		fmt.Print("The page docs/language-server.md of cocotag's manual shows how.\n")
	}
	return nil
}

func hasGoFiles(dir string) bool {
	entries, _ := os.ReadDir(dir) // one that is missing will be made
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) == ".go" })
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
