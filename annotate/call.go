package annotate

import (
	"flag"
	"go/ast"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/builds"
	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/core/grammar"
)

// A call is a generating call of cocotag, as a header or a go:generate line spells it.
type call struct {
	Options // with absolute paths
	args    []string
}

var commandWord = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\S+`)

func splitWords(command string) []string {
	words := commandWord.FindAllString(command, -1)
	for i, word := range words {
		if text, err := strconv.Unquote(word); err == nil && word[0] == '"' {
			words[i] = text
		}
	}
	return words
}

// parseCall reads the arguments of a call made in dir, as far as they are valid.
func parseCall(dir string, words []string) (c call, ok bool) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	file := func(into *string) func(string) error {
		return func(name string) error {
			*into = resolve(dir, name)
			return nil
		}
	}
	flags.StringVar(&c.Type, "type", "", "")
	flags.StringVar(&c.Tags, "tags", "", "")
	flags.IntVar(&c.Lookahead, "k", 0, "")
	flags.BoolVar(&c.Strict, "strict", false, "")
	flags.BoolVar(&c.Names, "names", false, "")
	flags.BoolVar(&c.Driver, "driver", false, "")
	flags.Func("o", "", file(&c.Output))
	flags.Func("frames", "", file(&c.Frames))
	for flags.Parse(words) == nil {
		if flags.NArg() == 0 {
			return c, c.Lookahead >= 0 && c.Lookahead <= MaxLookahead
		}
		c.args, words = append(c.args, resolve(dir, flags.Arg(0))), flags.Args()[1:]
	}
	return c, false
}

func resolve(dir, name string) string {
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(dir, name)
}

// A generateLine is a //go:generate line that has cocotag generate.
type generateLine struct {
	call
	pos     grammar.Pos
	builds  builds.Set // of its file
	active  bool       // its file is in this build
	running bool       // it made the present call
}

// generateLines finds the lines in a package's directory, of this build or not.
func generateLines(pkg *load.Package) (lines []generateLine) {
	running := runningLine()
	for name, text := range pkg.Written() {
		active := slices.ContainsFunc(pkg.Files, func(file *ast.File) bool { return pkg.FileName(file) == name })
		known := map[string]string{"GOFILE": filepath.Base(name), "GOPACKAGE": pkg.Name, "DOLLAR": "$"}
		expand := func(variable string) string {
			if value, ok := known[variable]; ok {
				return value
			}
			return os.Getenv(variable)
		}
		aliases := map[string][]string{}
		for i, line := range strings.Split(string(text), "\n") {
			if !strings.HasPrefix(line, "//go:generate") {
				continue
			}
			words := splitWords(line)[1:]
			if len(words) > 1 && words[0] == "-command" {
				aliases[words[1]] = words[2:]
				continue
			}
			if len(words) > 0 && aliases[words[0]] != nil {
				words = slices.Concat(aliases[words[0]], words[1:])
			}
			for i, word := range words {
				words[i] = os.Expand(word, expand)
			}
			args, generates := generateArguments(words)
			if c, ok := parseCall(pkg.Dir, args); generates && ok {
				pos := grammar.Pos{File: name, Line: i + 1, Column: 1}
				lines = append(lines, generateLine{c, pos, builds.Of(name, text), active, pos == running})
			}
		}
	}
	return lines
}

// generateArguments returns the arguments of a command that has cocotag generate,
// directly or through go tool or go run.
func generateArguments(words []string) (args []string, ok bool) {
	at := slices.IndexFunc(words, func(word string) bool {
		program, _, _ := strings.Cut(filepath.ToSlash(word), "@")
		return strings.TrimSuffix(path.Base(program), ".exe") == "cocotag"
	})
	if at < 0 || at > 0 && (words[0] != "go" || words[1] != "tool" && words[1] != "run") {
		return nil, false
	}
	args = words[at+1:]
	if len(args) > 0 && args[0] == "generate" {
		return args[1:], true
	}
	// A bare word is another command.
	return args, len(args) == 0 || strings.HasPrefix(args[0], "-") || strings.ContainsAny(args[0], `./\`)
}

// runningLine returns the place of the line that go generate is running, if any.
func runningLine() grammar.Pos {
	line, err := strconv.Atoi(os.Getenv("GOLINE"))
	if err != nil || os.Getenv("GOFILE") == "" {
		return grammar.Pos{}
	}
	return grammar.Pos{File: load.Display(os.Getenv("GOFILE")), Line: line, Column: 1}
}

// names reports whether the line's arguments take in a grammar file or, without
// one, the package in dir.
func (l *generateLine) names(dir, atg string) bool {
	if atg != "" {
		return slices.Contains(l.args, atg)
	}
	return len(l.args) == 0 || slices.ContainsFunc(l.args, func(arg string) bool {
		return arg == dir || filepath.Dir(arg) == dir && (filepath.Base(arg) == "..." || filepath.Ext(arg) == ".go")
	})
}

var tagsFlag = regexp.MustCompile(`(?:^|\s)--?tags=(\S*)`)

// withGenerateTags adds the tags of go generate -tags, which it does not pass
// on. They show in that it runs a line of a file that needs them.
func withGenerateTags(tags string) string {
	name := runningLine().File
	text, err := os.ReadFile(name)
	if err != nil {
		return tags
	}
	list := tags
	if match := tagsFlag.FindStringSubmatch(os.Getenv("GOFLAGS")); match != nil && tags == "" {
		list = match[1]
	}
	given := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
	missing, _ := builds.Of(name, text).Missing(given)
	if len(missing) == 0 {
		return tags
	}
	// Tags that bring in no annotations only guard the line, as "generate" does.
	for _, set := range load.AnnotatedBuilds(".") {
		before, _ := set.Missing(given)
		after, ok := set.Missing(slices.Concat(given, missing))
		if ok && len(before) > 0 && len(after) == 0 {
			return strings.Join(slices.Concat(given, missing), ",")
		}
	}
	return tags
}
