package editortest

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"
)

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string
	Range textRange
}

type textEdit struct {
	Range   textRange
	NewText string
}

type workspaceEdit struct {
	Changes         map[string][]textEdit
	DocumentChanges []struct {
		TextDocument struct {
			URI     string
			Version *int
		}
		Edits []textEdit
	}
}

// Write writes a file to disk, and does not tell the server.
func (c *Client) Write(name, text string) {
	c.t.Helper()
	c.must(os.MkdirAll(filepath.Dir(c.path(name)), 0o777))
	c.must(os.WriteFile(c.path(name), []byte(text), 0o666))
}

// Text returns the text of a file: its buffer's if it is open, and otherwise that on disk.
func (c *Client) Text(name string) string {
	c.t.Helper()
	if text, ok := c.texts[name]; ok {
		return text
	}
	text, err := os.ReadFile(c.path(name))
	c.must(err)
	return string(text)
}

// Open opens a file that is on disk.
func (c *Client) Open(name string) {
	c.t.Helper()
	c.Set(name, c.Text(name))
}

// Set gives a file's buffer a text, without saving it. It opens the file if need be.
func (c *Client) Set(name, text string) {
	c.t.Helper()
	if _, open := c.texts[name]; open {
		c.change(name, text, Object{"text": text})
		return
	}
	c.texts[name] = text
	c.versions[name]++
	c.Notify("textDocument/didOpen", Object{"textDocument": Object{"uri": c.URI(name), "version": c.versions[name], "text": text}})
}

// Replace changes the first old in an open file to new, by an incremental edit.
func (c *Client) Replace(name, old, new string) {
	c.t.Helper()
	text, start := c.Text(name), c.find(name, "^"+old)
	span := textRange{c.position(text, start), c.position(text, start+len(old))}
	c.change(name, text[:start]+new+text[start+len(old):], Object{"range": span, "text": new})
}

func (c *Client) change(name, text string, change Object) {
	c.t.Helper()
	c.texts[name] = text
	c.versions[name]++
	c.Notify("textDocument/didChange", Object{
		"textDocument": Object{"uri": c.URI(name), "version": c.versions[name]}, "contentChanges": []Object{change},
	})
}

// Save writes an open file to disk.
func (c *Client) Save(name string) {
	c.t.Helper()
	c.Write(name, c.Text(name))
	c.Notify("textDocument/didSave", c.Document(name))
}

// Close closes a file without saving it.
func (c *Client) Close(name string) {
	c.t.Helper()
	delete(c.texts, name)
	c.Notify("textDocument/didClose", c.Document(name))
}

// Document returns the parameters of a request about a file.
func (c *Client) Document(name string) Object {
	return Object{"textDocument": Object{"uri": c.URI(name)}}
}

// At returns the parameters of a request about a place.
func (c *Client) At(name, marked string) Object {
	c.t.Helper()
	params := c.Document(name)
	params["position"] = c.position(c.Text(name), c.find(name, marked))
	return params
}

func (c *Client) find(name, marked string) int {
	c.t.Helper()
	before, after, ok := strings.Cut(marked, "^")
	at := strings.Index(c.Text(name), before+after)
	if !ok || at < 0 {
		c.t.Fatalf("%s has no place %q", name, marked)
	}
	return at + len(before)
}

func (c *Client) position(text string, offset int) position {
	line := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	p := position{strings.Count(text[:offset], "\n"), len(line)}
	if !c.utf8 {
		p.Character = len(utf16.Encode([]rune(line)))
	}
	return p
}

// offset ends the test unless the position is between two characters of the text.
func (c *Client) offset(text string, p position) int {
	c.t.Helper()
	start, n := 0, 0
	for line := range strings.SplitSeq(text, "\n") {
		if n == p.Line {
			for i := range strings.TrimSuffix(line, "\r") + "\n" {
				if c.position(line, i).Character == p.Character {
					return start + i
				}
			}
		}
		start, n = start+len(line)+1, n+1
	}
	c.t.Fatalf("there is no position %v in %q", p, text)
	return 0
}

func (c *Client) name(uri string) string {
	c.t.Helper()
	u, err := url.Parse(uri)
	c.must(err)
	root, err := url.Parse(c.URI(""))
	c.must(err)
	name, err := filepath.Rel(root.Path, u.Path)
	c.must(err)
	return filepath.ToSlash(name)
}

// place returns "file:line:column text".
func (c *Client) place(l location) string {
	c.t.Helper()
	name := c.name(l.URI)
	text := c.Text(name)
	start, end := c.offset(text, l.Range.Start), c.offset(text, l.Range.End)
	return fmt.Sprintf("%s:%d:%d %s", name, l.Range.Start.Line+1, start-strings.LastIndexByte(text[:start], '\n'), text[start:end])
}

// apply makes edits in buffers, and opens the files that have none.
func (c *Client) apply(edit workspaceEdit) {
	c.t.Helper()
	for uri, edits := range edit.Changes {
		c.edit(c.name(uri), edits)
	}
	for _, change := range edit.DocumentChanges {
		name := c.name(change.TextDocument.URI)
		if v := change.TextDocument.Version; v != nil && *v != c.versions[name] {
			c.t.Fatalf("an edit is for version %d of %s, which is at %d", *v, name, c.versions[name])
		}
		c.edit(name, change.Edits)
	}
}

func (c *Client) edit(name string, edits []textEdit) {
	c.t.Helper()
	old := c.Text(name)
	slices.SortStableFunc(edits, func(a, b textEdit) int { return c.offset(old, a.Range.Start) - c.offset(old, b.Range.Start) })
	var text strings.Builder
	done := 0
	for _, e := range edits {
		start := c.offset(old, e.Range.Start)
		if start < done {
			c.t.Fatalf("edits of %s overlap: %v", name, edits)
		}
		text.WriteString(old[done:start] + e.NewText)
		done = c.offset(old, e.Range.End)
	}
	c.Set(name, text.String()+old[done:])
}
