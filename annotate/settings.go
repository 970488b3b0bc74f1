package annotate

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/core/grammar"
)

// Settings are what shapes a generated file besides its grammar. Its header
// records them, so that later commands need not be told again.
type settings struct {
	name      string // of the grammar
	dir       string // of the grammar; all paths here are absolute
	output    string
	renamed   bool // by -o
	lookahead int
	names     bool
	driver    bool
	frames    string
	atg       string // the grammar file, if there is one
}

func settle(g *grammar.Grammar, dir string, opts Options) settings {
	s := settings{name: g.Name, dir: dir, lookahead: opts.Lookahead, names: opts.Names, driver: opts.Driver}
	// The go command would pass over a file that starts with an underscore.
	s.output = filepath.Join(dir, strings.TrimLeft(strings.ToLower(g.Name), "_")+"_coco.go")
	if load.IsTest(g.Pos.File) {
		s.output = strings.TrimSuffix(s.output, ".go") + "_test.go"
	}
	if opts.Output != "" {
		s.output, _ = filepath.Abs(opts.Output)
		s.renamed = true
	}
	if opts.Frames != "" {
		s.frames, _ = filepath.Abs(opts.Frames)
	}
	return s
}

func (s *settings) driverOutput() string {
	base := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(s.output), ".go"), "_coco")
	return filepath.Join(filepath.Dir(s.output), base+"_driver_coco.go")
}

// command spells the settings as a call made in the generated file's directory.
func (s *settings) command() string {
	path := func(abs string) string {
		rel, err := filepath.Rel(filepath.Dir(s.output), abs)
		if rel = filepath.ToSlash(rel); err != nil {
			rel = filepath.Base(abs)
		}
		if quoted := strconv.Quote(rel); strings.Contains(rel, " ") || quoted != `"`+rel+`"` {
			return quoted
		}
		return rel
	}
	words := []string{"cocotag"}
	if s.lookahead > 0 {
		words = append(words, "-k", strconv.Itoa(s.lookahead))
	}
	if s.names {
		words = append(words, "-names")
	}
	if s.driver {
		words = append(words, "-driver")
	}
	if s.frames != "" {
		words = append(words, "-frames", path(s.frames))
	}
	if s.renamed {
		words = append(words, "-type", s.name, "-o", path(s.output))
	}
	if s.atg != "" {
		words = append(words, path(s.atg))
	}
	return strings.Join(words, " ")
}

var commandWord = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\S+`)

// recorded reads back the settings in a file's header. The grammar's name is
// there only with -o.
func recorded(g load.Generated) settings {
	s := settings{output: g.Path}
	words := commandWord.FindAllString(strings.TrimPrefix(g.Command, "cocotag"), -1)
	next := func() (word string) {
		if len(words) > 0 {
			word, words = words[0], words[1:]
		}
		if text, err := strconv.Unquote(word); err == nil {
			return text
		}
		return word
	}
	path := func(rel string) string { return filepath.Join(filepath.Dir(g.Path), filepath.FromSlash(rel)) }
	for len(words) > 0 {
		switch word := next(); word {
		case "-k":
			s.lookahead, _ = strconv.Atoi(next())
		case "-names":
			s.names = true
		case "-driver":
			s.driver = true
		case "-frames":
			s.frames = path(next())
		case "-type":
			s.name = next()
		case "-o":
			s.output, s.renamed = path(next()), true
		default:
			s.atg = path(word)
		}
	}
	return s
}

// owns reports whether a file was generated for this grammar.
func (s *settings) owns(g load.Generated) bool {
	old := recorded(g)
	return old.atg == s.atg && (g.Path == s.output || g.Path == s.driverOutput() || old.name == s.name)
}

// recall completes the settings from the grammar's generated file, and reports
// whether there is one.
func (s *settings) recall(files []load.Generated) bool {
	for _, g := range files {
		if old := recorded(g); s.owns(g) && old.output == g.Path && g.Path != s.driverOutput() && (!s.renamed || g.Path == s.output) {
			s.output, s.renamed = g.Path, s.renamed || old.renamed
			s.lookahead = cmp.Or(s.lookahead, old.lookahead)
			s.names = s.names || old.names
			s.driver = s.driver || old.driver
			s.frames = cmp.Or(s.frames, old.frames)
			return true
		}
	}
	return false
}
