package server

import (
	"go/parser"
	"go/token"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/editor"
)

// A packageGraph tells which directories of the workspace import which. It is read off the text, as
// go list would take too long for packages that mostly have nothing to do with grammars.
type packageGraph struct {
	complete  bool                      // the scan met no limit
	files     map[string][]*editor.File // by directory
	importers map[string][]string       // directories, by import path
}

// A heading is the imports of a file.
type heading struct {
	file    *editor.File
	imports []string
}

func (v *view) graph() (*packageGraph, error) {
	if v.packages != nil {
		return v.packages, nil
	}
	files, complete, err := v.workspace.Files(v.ctx, ".go")
	if err != nil {
		return nil, err
	}
	g := &packageGraph{complete, map[string][]*editor.File{}, map[string][]string{}}
	headings := map[string]heading{}
	for _, f := range files {
		h := v.headings[f.Path]
		if h.file != f {
			h = readHeading(f)
		}
		dir := filepath.Dir(f.Path)
		headings[f.Path], g.files[dir] = h, append(g.files[dir], f)
		for _, imported := range h.imports {
			g.importers[imported] = append(g.importers[imported], dir)
		}
	}
	v.Server.headings, v.packages = headings, g
	return g, nil
}

func readHeading(f *editor.File) heading {
	h := heading{file: f}
	file, _ := parser.ParseFile(token.NewFileSet(), f.Path, f.Text, parser.ImportsOnly|parser.SkipObjectResolution)
	for _, spec := range file.Imports {
		if imported, err := strconv.Unquote(spec.Path.Value); err == nil {
			h.imports = append(h.imports, imported)
		}
	}
	return h
}

// dependents returns the directories that import one, directly or not, and have a file that is wanted.
func (v *view) dependents(dir string, wanted func(*editor.File) bool) ([]unit, error) {
	g, err := v.graph()
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{dir: true}
	for queue := []string{dir}; len(queue) > 0; queue = queue[1:] {
		for _, importer := range g.importers[v.importPath(queue[0])] {
			if !seen[importer] {
				seen[importer], queue = true, append(queue, importer)
			}
		}
	}
	var units []unit
	for _, other := range slices.Sorted(maps.Keys(seen)) {
		if other != dir && slices.ContainsFunc(g.files[other], wanted) {
			units = append(units, unit(other))
		}
	}
	return units, nil
}

var moduleLine = regexp.MustCompile(`(?m)^\s*module\s+"?([^\s"]+)`)

// importPath returns that of a directory, or "" outside a module.
func (v *view) importPath(dir string) string {
	for root := dir; ; root = filepath.Dir(root) {
		if text, err := v.Text(filepath.Join(root, "go.mod")); err == nil {
			if match := moduleLine.FindStringSubmatch(text); match != nil {
				return path.Join(match[1], filepath.ToSlash(strings.TrimPrefix(dir, root)))
			}
		}
		if root == filepath.Dir(root) {
			return ""
		}
	}
}

// count returns how often a name stands in a text as a whole word.
func count(text, name string) (n int) {
	for at := 0; name != ""; {
		i := strings.Index(text[at:], name)
		if i < 0 {
			break
		}
		start := at + i
		if at = start + len(name); wordAround(text, start) == (editor.Span{Start: start, End: at}) {
			n++
		}
	}
	return n
}

// wordAround returns the letters and digits on both sides of an offset.
func wordAround(text string, offset int) editor.Span {
	inWord := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	return editor.Span{Start: len(strings.TrimRightFunc(text[:offset], inWord)), End: len(text) - len(strings.TrimLeftFunc(text[offset:], inWord))}
}
