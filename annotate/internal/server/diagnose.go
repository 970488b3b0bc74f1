package server

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/core/grammar"
)

const (
	// maxDependents bounds the packages that are checked because they import an open one.
	maxDependents = 20
	// maxKept is the number of units at which those that are not being checked are forgotten.
	maxKept = 100
)

// Diagnose checks the units of the open files, and the grammars that may use their shared rules.
func (s *Server) Diagnose(ctx context.Context, w *editor.Workspace) ([]editor.Diagnostic, error) {
	units, err := inTurn(ctx, s, w, (*view).watched)
	var all []editor.Diagnostic
	for _, u := range units {
		if err != nil {
			break
		}
		var c *check
		if c, err = inTurn(ctx, s, w, func(v *view) (*check, error) { return v.startCheck(u), nil }); err != nil {
			break
		}
		c.compile() // the longest step, during which requests are answered
		var found []editor.Diagnostic
		found, err = inTurn(ctx, s, w, func(*view) ([]editor.Diagnostic, error) { return c.finish(), nil })
		for _, d := range found {
			// Two grammars find the same fault in a rule that they share.
			if !slices.ContainsFunc(all, func(e editor.Diagnostic) bool { return e.Location == d.Location && e.Message == d.Message }) {
				all = append(all, d)
			}
		}
	}
	return all, err
}

// watched returns the units to check.
func (v *view) watched() (units []unit, err error) {
	var dependents []unit
	for _, f := range v.workspace.Open() {
		u := unitOf(f)
		if !filepath.IsAbs(f.Path) || !u.isATG() && filepath.Ext(f.Path) != ".go" {
			continue
		}
		hasDirectives := func(f *editor.File) bool { return load.HasDirectives(f.Text) }
		if !slices.Contains(units, u) && (u.isATG() || slices.ContainsFunc(v.goFiles(string(u)), hasDirectives)) {
			units = append(units, u)
		}
		if mayHaveCocol(f) && slices.ContainsFunc(v.scan(f.Path).Hosts, (*xref.Host).Shared) {
			more, err := v.dependents(string(u), func(f *editor.File) bool { return strings.Contains(f.Text, "//coco:grammar") })
			if err != nil {
				return nil, err
			}
			dependents = append(dependents, more...)
		}
	}
	limit := len(units) + maxDependents
	for _, u := range dependents {
		if !slices.Contains(units, u) && len(units) < limit {
			units = append(units, u)
		}
	}
	if len(v.indexes)+len(v.diagnosed) > maxKept+2*len(units) {
		v.cache.Keep(func(dir string) bool {
			return slices.ContainsFunc(units, func(u unit) bool { return v.diagnosed[u].versions[dir] != nil })
		})
		maps.DeleteFunc(v.diagnosed, func(u unit, _ kept[[]editor.Diagnostic]) bool { return !slices.Contains(units, u) })
		clear(v.indexes)
		clear(v.texts)
	}
	return units, nil
}

// A check finds the faults of one unit, in three steps.
type check struct {
	*view
	kept[[]editor.Diagnostic]
	unit     unit
	readings []Reading
	failure  error // to load
	done     bool
}

func (v *view) startCheck(u unit) *check {
	c := &check{view: v, unit: u}
	if k := v.diagnosed[u]; holds(v, k) {
		c.kept, c.done = k, true
		return c
	}
	c.versions = map[string]*load.Version{}
	if !u.isATG() {
		loaded := c.load(string(u))
		if c.failure = loaded.Err; loaded.Err == nil {
			for _, pkg := range loaded.Packages {
				c.readings = append(c.readings, v.reader.Package(pkg))
			}
		}
		return c
	}
	f, err := v.file(string(u))
	if err != nil {
		return c
	}
	c.files = append(c.files, f)
	var r Reading
	if r, c.failure = v.reader.File(f.Path, []byte(f.Text), c); c.failure == nil {
		c.readings = []Reading{r}
	}
	return c
}

func (c *check) load(dir string, imports ...string) load.Loaded {
	loaded := c.cache.Load(dir, c.view, false, imports...)
	c.versions[dir], c.damaged = loaded.Version, loaded.Damaged
	return loaded
}

// Generated implements [load.Directories].
func (c *check) Generated(dir string) []load.Generated {
	files := c.cache.GeneratedIn(dir, c.view)
	c.versions[dir] = nil // unless it is loaded, nothing tells when it gets a parser
	return files
}

// Package implements [load.Directories].
func (c *check) Package(dir string, config load.Config) (*load.Package, error) {
	loaded := c.load(dir, config.Imports...)
	return loaded.Packages[0], loaded.Err
}

func (c *check) compile() {
	for _, r := range c.readings {
		if !c.damaged && c.ctx.Err() == nil {
			r.Compile()
		}
	}
}

// finish returns nothing if a syntax error in Go has spoilt a part of the grammar: gopls reports
// that, and whatever else seems wrong may follow from it.
func (c *check) finish() []editor.Diagnostic {
	if c.done || c.ctx.Err() != nil {
		return c.value
	}
	var faults grammar.Diagnostics
	for _, r := range c.readings {
		if !c.damaged {
			faults = append(faults, r.Faults()...)
		}
	}
	if c.failure != nil {
		faults.Errorf(grammar.Pos{}, "%v", c.failure)
	}
	for _, fault := range faults.Sorted() {
		if d, ok := c.convert(fault); ok {
			c.value = append(c.value, d)
		}
	}
	c.diagnosed[c.unit] = c.kept
	return c.value
}

// convert fails if there is no place at all to show the fault.
func (c *check) convert(fault *grammar.Diagnostic) (d editor.Diagnostic, ok bool) {
	d = editor.Diagnostic{Warning: fault.Severity == grammar.Warning, Message: fault.Message}
	if d.Location, ok = c.locate(fault.Pos); !ok {
		if d.Location, ok = c.firstWord(); !ok {
			return d, false
		}
	}
	for _, note := range fault.Notes {
		if at, ok := c.locate(note.Pos); ok {
			d.Related = append(d.Related, editor.Related{Location: at, Message: note.Message})
		} else {
			d.Message += "\n" + note.Message
		}
	}
	if fix := fault.Fix; fix != nil {
		if at, ok := c.locate(fix.Pos); ok && strings.HasPrefix(at.File.Text[at.Start:], fix.Old) {
			at.End = at.Start + len(fix.Old)
			d.Fixes = []editor.Fix{{Title: title(fix), Edits: []editor.Edit{{Location: at, New: fix.New}}}}
			if fix.Pos == fault.Pos && fix.Old != "" {
				d.Location = at
			}
		}
	}
	return d, true
}

func title(fix *grammar.Fix) string {
	switch old, now := strings.TrimSpace(fix.Old), strings.TrimSpace(fix.New); {
	case old == "":
		return fmt.Sprintf("Insert %q", now)
	case now == "":
		return fmt.Sprintf("Remove %q", old)
	default:
		return fmt.Sprintf("Change %q to %q", old, now)
	}
}

// locate returns what starts at a position: a word of Cocol or Go, or else one character.
func (c *check) locate(pos grammar.Pos) (editor.Location, bool) {
	if pos.File == "" {
		return editor.Location{}, false
	}
	t := c.scan(xref.Path(pos))
	if t == nil {
		return editor.Location{}, false
	}
	c.files = append(c.files, t.File)
	start := t.Offset(pos)
	at := editor.Location{File: t.File, Span: editor.Span{Start: start, End: wordAround(t.File.Text, start).End}}
	if w := t.At(start); w != nil && w.Start == start {
		at.End = w.End
	} else if w := t.At(start + len("//")); w != nil && w.Role == cocol.Section && w.Start == start+len("//") {
		at.End = w.End
	} else if r, size := utf8.DecodeRuneInString(t.File.Text[start:]); at.End == start && r != '\n' && r != '\r' {
		at.End += size
	}
	return at, true
}

// firstWord returns the place for a fault that has none: the first word in the unit, in an open file if possible.
func (c *check) firstWord() (editor.Location, bool) {
	if c.unit.isATG() {
		return c.locate(grammar.Pos{File: string(c.unit), Line: 1, Column: 1})
	}
	texts := c.annotated(string(c.unit))
	if len(texts) == 0 {
		return editor.Location{}, false
	}
	for _, t := range texts {
		c.files = append(c.files, t.File)
	}
	open := c.workspace.Open()
	return texts[max(slices.IndexFunc(texts, func(t *xref.Text) bool { return slices.Contains(open, t.File) }), 0)].Words[0].Location, true
}
