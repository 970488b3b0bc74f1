package server

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
)

// This file tries a rename out. Rather than foresee each way in which names can clash, it makes the
// edits in a copy, and demands that every name means what it did and that nothing new is wrong.

// A fault is an error in Go or in a grammar.
type fault struct {
	path    string
	line    int // which no rename changes
	message string
}

// try refuses edits that clash or capture.
func (r *renaming) try() error {
	slices.SortFunc(r.edits, func(a, b editor.Edit) int { return a.Compare(b.Location) })
	r.edits = slices.Compact(r.edits)
	if err := r.checkTaken(); err != nil {
		return err
	}
	bindings, faults := r.bindings(r.view), r.faults(r.view)
	after := r.with(r.applied())

	now := r.bindings(after)
	for _, at := range slices.SortedFunc(maps.Keys(bindings), compareSpots) {
		var want []spot
		for _, target := range bindings[at] {
			want = append(want, r.moved(target))
		}
		if got, ok := now[r.moved(at)]; ok && !slices.Equal(got, want) {
			return r.captures(at)
		}
	}
	names, err := after.goNames(r.goUnits, r.tests, r.old, r.new)
	if err != nil {
		return err
	}
	if err := firstNew(r.before.faults, names.faults); err != nil {
		return err
	}
	for _, at := range slices.SortedFunc(maps.Keys(r.before.meanings), compareSpots) {
		// What becomes unknown without an error is reached through the generated file, which is out of date now.
		was, is := r.before.meanings[at], names.meanings[r.moved(at)]
		if is.known && (!was.known || is.declared != r.moved(was.declared)) {
			return r.captures(at)
		}
	}
	if err := firstNew(faults, r.faults(after)); err != nil {
		return err
	}
	return r.ctx.Err()
}

func compareSpots(a, b spot) int {
	if a.path != b.path {
		return strings.Compare(a.path, b.path)
	}
	return a.offset - b.offset
}

// checkTaken words the most common clash better than its effects could, and finds one with a
// variable in inline code, which no index knows.
func (r *renaming) checkTaken() error {
	kind := r.symbols[0].Kind
	isSymbol := func(k xref.Kind) bool { return k == xref.Rule || k == xref.Struct || k == xref.Token }
	for _, m := range r.mentions {
		if m.Word == nil || m.Word.Name != r.old {
			continue
		}
		for _, w := range m.Word.Decl.Words {
			if kind == xref.Label && w.Name == r.new && (w.Role == cocol.CodeName || w.Role == cocol.LabelName) {
				return fmt.Errorf("the declaration at %s has that name already", where(w.Location))
			}
		}
	}
	for _, offer := range r.index(r.units[0]).Offers(&xref.Word{Location: r.at, Role: cocol.SymbolUse, Decl: r.word.Decl}) {
		if offer.Name == r.new && offer.Symbol.Path != "" && isSymbol(kind) {
			return fmt.Errorf("there is a %s of that name already", offer.Symbol.Kind)
		}
	}
	return nil
}

// applied returns the files that the edits make.
func (r *renaming) applied() map[string]*editor.File {
	byFile := map[*editor.File][]editor.Edit{}
	for _, e := range r.edits {
		byFile[e.File] = append(byFile[e.File], e)
	}
	files := map[string]*editor.File{}
	for f, edits := range byFile {
		files[f.Path] = f.With(edits)
	}
	return files
}

// moved returns where a place is after the edits.
func (r *renaming) moved(at spot) spot {
	shift := 0
	for _, e := range r.edits {
		if e.File.Path == at.path && e.End <= at.offset {
			shift += len(e.New) - (e.End - e.Start)
		}
	}
	return spot{at.path, at.offset + shift}
}

// bindings returns, for each name in the Cocol of the units, the definitions that it refers to.
func (r *renaming) bindings(v *view) map[spot][]spot {
	all := map[spot][]spot{}
	for _, u := range r.units {
		index := v.index(u)
		for _, m := range index.Mentions {
			at := spotOf(m.Location)
			all[at] = append(all[at], spot{m.Symbol.Path, m.Symbol.Offset})
		}
		// A name that is undefined must stay so.
		for _, path := range index.Paths {
			for _, w := range v.scan(path).Words {
				if at := spotOf(w.Location); w.Role > cocol.OtherName && all[at] == nil {
					all[at] = nil
				}
			}
		}
	}
	for at, targets := range all {
		slices.SortFunc(targets, compareSpots)
		all[at] = slices.Compact(targets)
	}
	return all
}

func (r *renaming) captures(at spot) error {
	name := r.nameAt(at)
	return fmt.Errorf("%s at %s would mean something else", cmp.Or(name.Text(), "@@"), where(name))
}

// faults returns the errors in the grammars of the units.
func (r *renaming) faults(v *view) (list []fault) {
	for _, u := range r.units {
		c := v.startCheck(u)
		c.compile()
		for _, d := range c.finish() {
			if !d.Warning {
				list = append(list, fault{d.File.Path, lineOf(d.Location), d.Message})
			}
		}
	}
	return list
}

// firstNew returns the first error on a line that has more than it had.
func firstNew(before, after []fault) error {
	had := map[fault]int{}
	for _, f := range before {
		had[fault{path: f.path, line: f.line}]++
	}
	for _, f := range after {
		line := fault{path: f.path, line: f.line}
		if had[line]--; had[line] < 0 {
			message, _, _ := strings.Cut(f.message, "\n")
			return fmt.Errorf("that makes an error at %s:%d: %s", filepath.Base(f.path), f.line, strings.TrimSpace(message))
		}
	}
	return nil
}
