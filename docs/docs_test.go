// Package docs tests the manual: the README and the pages in this directory.
//
// A second word on an opening fence, which renderers hide, makes a block live.
// "go calc/main.go" is a file to write, in whatever language. "console calc" is
// a transcript in that directory: sh runs each line that starts with "$ ", and the
// lines below it are its output, where "..." stands for any number of lines.
// The blocks of a page run in order, in a directory of their own within one
// temporary module; "console ." runs in the root of the checkout.
//
// Directives and tags elsewhere must parse, unless they hold "…".
package docs

import (
	"flag"
	"fmt"
	"go/format"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/cocol"
)

var update = flag.Bool("update", false, "rewrite the output that the pages show")

const goMod = `module example.com/docs

go 1.26.0

require github.com/cocotag/cocotag v0.0.0

require github.com/sourcegraph/jsonrpc2 v0.2.5 // for runtime/lsp

replace github.com/cocotag/cocotag => %q
`

func TestExamples(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the transcripts need sh")
	}
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	bin, module := t.TempDir(), t.TempDir()
	if out, err := exec.Command("go", "build", "-ldflags=-w", "-o", bin, "../cmd/cocotag").CombinedOutput(); err != nil {
		t.Fatalf("building cocotag: %v\n%s", err, out)
	}
	writeFile(t, filepath.Join(module, "go.mod"), fmt.Sprintf(goMod, root))
	sums, err := os.ReadFile(filepath.Join(root, "go.sum"))
	if err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(module, "go.sum"), string(sums))
	env := append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"),
		"GOPROXY=off", "GOWORK=off", "CRFRAMES=")

	for _, p := range manual(t) {
		t.Run(p.name(), func(t *testing.T) {
			t.Parallel()
			var outdated []command
			for _, b := range p.blocks {
				place := filepath.Join(module, p.name(), b.place)
				if b.place == "." {
					place = root
				}
				switch {
				case b.place == "":
				case b.language == "console":
					outdated = append(outdated, runTranscript(t, p, b, place, env)...)
				default:
					checkFormat(t, p, b)
					writeFile(t, place, b.text())
				}
			}
			settle(t, p, outdated)
		})
	}
}

// A command is one step of a transcript.
type command struct {
	index        int // of its line in the page
	text         string
	shown, given []string // its output
}

// runTranscript returns the commands whose output is not what the page shows.
func runTranscript(t *testing.T, p *page, b block, dir string, env []string) (outdated []command) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	var commands []command
	for i, line := range b.lines {
		if text, ok := strings.CutPrefix(line, "$ "); ok {
			commands = append(commands, command{index: b.start + i, text: text})
		} else if last := len(commands) - 1; last >= 0 {
			commands[last].shown = append(commands[last].shown, line)
		} else {
			p.errorf(t, b.start+i, `a transcript must start with "$ "`)
		}
	}
	for _, c := range commands {
		sh := exec.Command("sh", "-c", c.text)
		sh.Dir, sh.Env = dir, env
		out, err := sh.CombinedOutput()
		if err != nil && len(c.shown) == 0 && (len(out) == 0 || !*update) {
			p.errorf(t, c.index, "%s: %v\n%s", c.text, err, out)
			t.FailNow()
		}
		for line := range strings.Lines(string(out)) {
			c.given = append(c.given, strings.TrimRight(line, " \t\r\n"))
		}
		if !matches(c.shown, c.given) {
			outdated = append(outdated, c)
		}
	}
	return outdated
}

func matches(shown, given []string) bool {
	switch {
	case len(shown) == 0:
		return len(given) == 0
	case shown[0] == "...":
		return matches(shown[1:], given) || len(given) > 0 && matches(shown, given[1:])
	}
	return len(given) > 0 && shown[0] == given[0] && matches(shown[1:], given[1:])
}

// settle reports outdated output or, with -update, replaces it.
func settle(t *testing.T, p *page, outdated []command) {
	if !*update || len(outdated) == 0 {
		for _, c := range outdated {
			p.errorf(t, c.index, "%s prints\n%s\nbut the page shows\n%s", c.text, strings.Join(c.given, "\n"), strings.Join(c.shown, "\n"))
		}
		return
	}
	for _, c := range slices.Backward(outdated) {
		p.lines = slices.Replace(p.lines, c.index+1, c.index+1+len(c.shown), c.given...)
	}
	writeFile(t, p.path, strings.Join(p.lines, "\n"))
}

func checkFormat(t *testing.T, p *page, b block) {
	if b.language != "go" {
		return
	}
	if text, err := format.Source([]byte(b.text())); err != nil {
		p.errorf(t, b.start, "%v", err)
	} else if string(text) != b.text() {
		p.errorf(t, b.start, "gofmt would write\n%s", text)
	}
}

func writeFile(t *testing.T, path, text string) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

var (
	codeSpan  = regexp.MustCompile("`[^`]+`")
	directive = regexp.MustCompile(`^//coco:(\w+) (.*)`)
	tag       = regexp.MustCompile(`\bcoco:"([^"]+)"`)
)

func TestFragments(t *testing.T) {
	for _, p := range manual(t) {
		for _, b := range p.blocks {
			if b.language == "go" && b.place == "" {
				parseFragment(t, p, b.start, b.lines)
			}
		}
		for i, line := range p.prose {
			for _, span := range codeSpan.FindAllString(line, -1) {
				parseFragment(t, p, i, []string{strings.ReplaceAll(strings.Trim(span, "`"), `\|`, "|")})
			}
		}
	}
}

// parseFragment parses the directives in some lines, and their tags as those of one struct.
func parseFragment(t *testing.T, p *page, start int, lines []string) {
	directives := map[string]string{}
	var tags []cocol.Source
	for _, line := range lines {
		if strings.Contains(line, "…") {
			continue
		}
		if match := directive.FindStringSubmatch(line); match != nil {
			directives[match[1]] += match[2] + "\n"
		} else if match := tag.FindStringSubmatch(line); match != nil && match[1] != "-" {
			tags = append(tags, cocol.Source{Text: match[1]})
		}
	}
	for word, text := range directives {
		if _, diags := cocol.ParseDirective(word, cocol.Source{Text: text}); diags.HasErrors() {
			p.errorf(t, start, "//coco:%s: %s", word, diags[0].Message)
		}
	}
	if _, diags := cocol.ParseTags(tags); diags.HasErrors() {
		p.errorf(t, start, "tag: %s", diags[0].Message)
	}
}

var (
	link        = regexp.MustCompile(`\]\(([^) ]+)[^)]*\)`)
	heading     = regexp.MustCompile(`^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestLinks(t *testing.T) {
	for _, p := range manual(t) {
		for i, line := range p.prose {
			for _, match := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(line, ""), -1) {
				if strings.Contains(match[1], "://") {
					continue
				}
				file, anchor, _ := strings.Cut(match[1], "#")
				path := p.path
				if file != "" {
					path = filepath.Join(filepath.Dir(p.path), file)
				}
				if _, err := os.Stat(path); err != nil {
					p.errorf(t, i, "there is no file %s", file)
				} else if anchor != "" && !readPage(t, path).hasAnchor(anchor) {
					p.errorf(t, i, "%s has no heading #%s", path, anchor)
				}
			}
		}
	}
}

func (p *page) hasAnchor(anchor string) bool {
	for _, line := range p.prose {
		if match := heading.FindStringSubmatch(line); match != nil {
			if strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-") == anchor {
				return true
			}
		}
	}
	return false
}
