package annotate

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/builds"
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
	varies    bool // other builds have another parser for a type of this name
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

// vary gives the parser a file of its own among those for other builds.
func (s *settings) vary(set builds.Set) {
	s.varies = true
	if at := strings.LastIndex(s.output, "_coco"); !s.renamed {
		s.output = s.output[:at] + "_" + set.Slug() + s.output[at:]
	}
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
	if s.renamed || s.varies {
		words = append(words, "-type", s.name)
	}
	if s.renamed {
		words = append(words, "-o", path(s.output))
	}
	if s.atg != "" {
		words = append(words, path(s.atg))
	}
	return strings.Join(words, " ")
}

// recorded reads back the settings in a file's header. The grammar's name is
// there only if the file's own does not tell it.
func recorded(g load.Generated) settings {
	c, _ := parseCall(filepath.Dir(g.Path), splitWords(strings.TrimPrefix(g.Command, "cocotag")))
	s := settings{
		name: c.Type, output: cmp.Or(c.Output, g.Path), renamed: c.Output != "",
		lookahead: c.Lookahead, names: c.Names, driver: c.Driver, frames: c.Frames,
	}
	if len(c.args) > 0 {
		s.atg = c.args[0]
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
	candidates := slices.DeleteFunc(slices.Clone(files), func(g load.Generated) bool { return !g.Active })
	if !s.varies {
		candidates = append(candidates, files...) // a frame may have put it out of this build
	}
	for _, g := range candidates {
		if old := recorded(g); s.owns(g) && old.output == g.Path && g.Path != s.driverOutput() && (!s.renamed || g.Path == s.output) {
			if old.renamed {
				s.output, s.renamed = g.Path, true
			}
			s.lookahead = cmp.Or(s.lookahead, old.lookahead)
			s.names = s.names || old.names
			s.driver = s.driver || old.driver
			s.frames = cmp.Or(s.frames, old.frames)
			return true
		}
	}
	return false
}
