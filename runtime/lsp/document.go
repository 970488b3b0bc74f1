package lsp

import (
	"fmt"
	"path/filepath"
	"sort"
	"strings"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/runtime/internal/tree"
	"github.com/cocotag/cocotag/runtime/syntax"
)

// A document is what the server knows of one version of a file. It does not change once it is read.
type document struct {
	version      *editor.File
	*editor.File // in which offsets count: that version or, if it is UTF-16, its text as UTF-8

	diagnostics []editor.Diagnostic
	names       []name         // in the order of the text
	scopes      []scope        // the first is the top of the file; each comes after the one around it
	unparsed    map[string]int // where recovery has first skipped each word, by its key
	opaque      bool           // parse gave no tree, so any of the text may be a name

	stripped bool       // the rest has been dropped
	tree     *tree.Tree // nil if parse gave none
	scopeOf  map[tree.Node]int
}

// A name is a definition or a reference.
type name struct {
	editor.Span
	text, key  string // names with the same key are the same
	quote      byte
	kinds      []string
	defines    bool
	unfinished bool
	rule       editor.Span
	scope      int
	// meaning is the index of the first of the definitions that it stands for, or elsewhere if the document has none.
	meaning int
}

const elsewhere = -1

// A scope holds the names that lie directly in it, by their indexes.
type scope struct {
	outer int
	names []int
	inner []int
}

const top = 0

// An identity is what two definitions in one scope share if they are of the same thing.
type identity struct{ kind, key string }

func (n *name) identity() identity { return identity{n.kinds[0], n.key} }

// withQuotes returns the span of all of the token.
func (n *name) withQuotes() editor.Span {
	if n.quote == 0 {
		return n.Span
	}
	return editor.Span{Start: n.Start - 1, End: n.End + 1}
}

func spanOf(n tree.Node) editor.Span {
	start, end := n.Offsets()
	return editor.Span{Start: start, End: end}
}

// read parses the document.
func (d *document) read(parse func(name, src string) (*syntax.Tree, error)) {
	d.scopes = []scope{{outer: top}}
	cause, wreck := tree.Salvage(d.Text, func() {
		t, err := parse(d.Path, d.Text)
		d.setTree((*tree.Tree)(t))
		d.report(err) // which calls the user's code too
	})
	if cause != nil {
		at := d.firstLine()
		if wreck.Tree != nil {
			d.setTree(wreck.Tree)
			at = editor.Span{Start: wreck.Start, End: wreck.End}
		}
		d.diagnostics = append(d.diagnostics, d.diagnostic(at, fmt.Sprint("panic: ", cause)))
	}
	if d.opaque = d.tree == nil; !d.opaque {
		d.findNames()
		d.findUnparsed()
		d.resolve(top, map[identity][]int{})
	}
}

// setTree takes a tree if its offsets fit the file. One of a text that parse has made of that would misplace every edit.
func (d *document) setTree(t *tree.Tree) {
	if t == nil || t.Root().Kind() != tree.Rule || len(t.Source()) != len(d.Text) {
		return
	}
	if d.tree = t; t.Root().Text() != t.Source() {
		d.File = &editor.File{Path: d.Path, Text: t.Root().Text()}
	}
}

func (d *document) withoutTree() *document {
	stripped := *d
	stripped.stripped, stripped.tree, stripped.scopeOf = true, nil, nil
	return &stripped
}

func (d *document) findNames() {
	d.scopeOf = map[tree.Node]int{{}: top}
	for i, n := range d.tree.Names() {
		in := d.addScope(n.Scope)
		d.scopes[in].names = append(d.scopes[in].names, i)
		d.names = append(d.names, name{
			Span: editor.Span{Start: n.Start, End: n.End}, text: n.Text, key: d.tree.Key(n.Text), quote: n.Quote,
			kinds: n.Kinds, defines: n.Defines, unfinished: n.Unfinished, rule: spanOf(n.Rule), scope: in, meaning: elsewhere,
		})
	}
}

func (d *document) addScope(node tree.Node) int {
	if i, known := d.scopeOf[node]; known {
		return i
	}
	outer := d.addScope(node.Outer())
	i := len(d.scopes)
	d.scopes, d.scopeOf[node] = append(d.scopes, scope{outer: outer}), i
	d.scopes[outer].inner = append(d.scopes[outer].inner, i)
	return i
}

func (d *document) findUnparsed() {
	if d.diagnostics == nil {
		return
	}
	d.unparsed = map[string]int{}
	for n := range d.tree.Root().Descendants() {
		if n.Kind() != tree.Skipped {
			continue
		}
		key := d.tree.Key(strings.TrimFunc(n.Text(), func(r rune) bool { return r < 0x80 && tree.IsQuote(byte(r)) }))
		if _, known := d.unparsed[key]; !known {
			d.unparsed[key] = spanOf(n).Start
		}
	}
}

// resolve finds the meaning of the names in a scope and in those within it. Visible holds the definitions so far, innermost last.
func (d *document) resolve(in int, visible map[identity][]int) {
	var added []identity
	for _, i := range d.scopes[in].names {
		if n := &d.names[i]; n.defines && !n.unfinished {
			list := visible[n.identity()]
			if len(list) == 0 || d.names[list[len(list)-1]].scope != in {
				list, added = append(list, i), append(added, n.identity())
			}
			visible[n.identity()], n.meaning = list, list[len(list)-1]
		}
	}
	for _, i := range d.scopes[in].names {
		n := &d.names[i]
		if n.defines || n.unfinished {
			continue
		}
		for _, kind := range n.kinds {
			list := visible[identity{kind, n.key}]
			if last := len(list) - 1; last >= 0 && (n.meaning == elsewhere || d.names[list[last]].scope > d.names[n.meaning].scope) {
				n.meaning = list[last]
			}
		}
	}
	for _, inner := range d.scopes[in].inner {
		d.resolve(inner, visible)
	}
	for _, id := range added {
		visible[id] = visible[id][:len(visible[id])-1]
	}
}

// nameAt returns the innermost name that a cursor is in or, failing that, at the end of; or nil.
func (d *document) nameAt(offset int) (found *name) {
	for i := d.namesBefore(offset+2) - 1; i >= 0 && offset-d.names[i].Start <= tree.LongestName; i-- {
		n := &d.names[i]
		switch span := n.withQuotes(); {
		case n.unfinished || !span.Touches(offset):
		case offset < span.End:
			return n
		case found == nil:
			found = n
		}
	}
	return found
}

// namesBefore returns how many names start before an offset.
func (d *document) namesBefore(offset int) int {
	return sort.Search(len(d.names), func(i int) bool { return d.names[i].Start >= offset })
}

func (d *document) at(span editor.Span) editor.Location {
	return editor.Location{File: d.File, Span: span}
}

// place returns the file's name and the line of an offset, for a message.
func (d *document) place(offset int) string {
	before := d.Text[:offset]
	return fmt.Sprintf("%s:%d", filepath.Base(d.Path), 1+strings.Count(before, "\n")+strings.Count(before, "\r")-strings.Count(before, "\r\n"))
}

// lineAround returns the line that holds an offset, without its end.
func (d *document) lineAround(offset int) editor.Span {
	line := editor.Span{Start: strings.LastIndexAny(d.Text[:offset], "\r\n") + 1, End: len(d.Text)}
	if n := strings.IndexAny(d.Text[offset:], "\r\n"); n >= 0 {
		line.End = offset + n
	}
	return line
}

func (d *document) firstLine() editor.Span { return d.lineAround(0) }
