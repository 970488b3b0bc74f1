package editor

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/sourcegraph/jsonrpc2"
)

type handler func(*session, context.Context, json.RawMessage) (any, error)

// requests has the handlers of what the editor asks, by method.
var requests = map[string]handler{
	"initialize":                       decoded((*session).initialize),
	"shutdown":                         (*session).shutdown,
	"textDocument/codeAction":          decoded((*session).codeActions),
	"textDocument/completion":          atCursor((*session).complete),
	"textDocument/definition":          atCursor((*session).definition),
	"textDocument/references":          atCursor((*session).references),
	"textDocument/prepareRename":       atCursor((*session).prepareRename),
	"textDocument/rename":              atCursor((*session).rename),
	"textDocument/hover":               atCursor((*session).hover),
	"textDocument/documentSymbol":      inFile((*session).outline),
	"textDocument/foldingRange":        inFile((*session).folds),
	"textDocument/semanticTokens/full": inFile((*session).tokens),
}

func invalidParams(why string) error {
	return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: why}
}

func decoded[P any](handle func(*session, context.Context, P) (any, error)) handler {
	return func(c *session, ctx context.Context, params json.RawMessage) (any, error) {
		var p P
		if err := json.Unmarshal(params, &p); err != nil {
			return nil, invalidParams(err.Error())
		}
		return handle(c, ctx, p)
	}
}

// file returns the file that a request is about. One that is not open must be in the workspace.
func (c *session) file(p documentParams) (*File, error) {
	path := p.path()
	if c.workspace.open[path] == nil && !c.workspace.Contains(path) {
		return nil, invalidParams(fmt.Sprintf("%q is neither open nor in the workspace", p.TextDocument.URI))
	}
	return c.workspace.Read(path)
}

func inFile(handle func(*session, context.Context, *File) (any, error)) handler {
	return decoded(func(c *session, ctx context.Context, p documentParams) (any, error) {
		f, err := c.file(p)
		if err != nil {
			return nil, err
		}
		return handle(c, ctx, f)
	})
}

func atCursor(handle func(*session, context.Context, Cursor, cursorParams) (any, error)) handler {
	return decoded(func(c *session, ctx context.Context, p cursorParams) (any, error) {
		f, err := c.file(p.documentParams)
		if err != nil {
			return nil, err
		}
		return handle(c, ctx, Cursor{c.workspace, f, c.units.offset(f, p.Position)}, p)
	})
}

type completionItem struct {
	Label         string   `json:"label"`
	Kind          int      `json:"kind"`
	Detail        string   `json:"detail,omitempty"`
	Documentation *markup  `json:"documentation,omitempty"`
	SortText      string   `json:"sortText"`
	TextEdit      textEdit `json:"textEdit"`
}

func (c *session) complete(ctx context.Context, at Cursor, _ cursorParams) (any, error) {
	found, err := c.Language.Complete(ctx, at)
	markdown := slices.Contains(c.client.TextDocument.Completion.CompletionItem.DocumentationFormat, "markdown")
	items := []completionItem{}
	// The protocol wants a range on one line, around the cursor.
	line := at.File.line(at.File.lineOf(at.Offset))
	for i, item := range found {
		typed := Span{max(item.Replace.Start, line.Start), min(item.Replace.End, line.End)}
		if !typed.Touches(at.Offset) {
			typed = Span{at.Offset, at.Offset}
		}
		items = append(items, completionItem{
			Label: item.Text, Kind: kinds[item.Kind].completion, Detail: item.Detail, Documentation: render(item.Doc, markdown),
			SortText: fmt.Sprintf("%06d", i), TextEdit: textEdit{c.units.textRange(at.File, typed), item.Text},
		})
	}
	return object{"isIncomplete": false, "items": items}, err
}

func (c *session) definition(ctx context.Context, at Cursor, _ cursorParams) (any, error) {
	found, err := c.Language.Definition(ctx, at)
	return c.locations(found), err
}

func (c *session) references(ctx context.Context, at Cursor, p cursorParams) (any, error) {
	found, err := c.Language.References(ctx, at, p.Context.IncludeDeclaration)
	return c.locations(found), err
}

func (c *session) locations(found []Location) []location {
	out := []location{}
	for _, l := range found {
		out = append(out, c.units.location(l))
	}
	return out
}

func (c *session) prepareRename(ctx context.Context, at Cursor, _ cursorParams) (any, error) {
	name, err := c.Language.PrepareRename(ctx, at)
	if err != nil || name.Start == name.End {
		return nil, err
	}
	return object{"range": c.units.textRange(at.File, name), "placeholder": Location{at.File, name}.Text()}, nil
}

func (c *session) rename(ctx context.Context, at Cursor, p cursorParams) (any, error) {
	c.workspace.disk.distrust()
	edits, err := c.Language.Rename(ctx, at, p.NewName)
	if err != nil || len(edits) == 0 {
		return nil, err
	}
	return c.workspaceEdit(edits), nil
}

// workspaceEdit groups edits by file, with the versions that they are for if the client can check those.
func (c *session) workspaceEdit(edits []Edit) object {
	edits = slices.Compact(slices.SortedStableFunc(slices.Values(edits), func(a, b Edit) int { return a.Compare(b.Location) }))
	changes := map[string][]textEdit{}
	var files []*File
	for _, e := range edits {
		uri := e.File.address()
		if changes[uri] == nil {
			files = append(files, e.File)
		}
		changes[uri] = append(changes[uri], textEdit{c.units.textRange(e.File, e.Span), e.New})
	}
	if !c.client.Workspace.WorkspaceEdit.DocumentChanges {
		return object{"changes": changes}
	}
	versioned := []object{}
	for _, f := range files {
		versioned = append(versioned, object{"textDocument": object{"uri": f.address(), "version": f.version}, "edits": changes[f.address()]})
	}
	return object{"documentChanges": versioned}
}

func (c *session) hover(ctx context.Context, at Cursor, _ cursorParams) (any, error) {
	span, passages, err := c.Language.Hover(ctx, at)
	contents := render(passages, slices.Contains(c.client.TextDocument.Hover.ContentFormat, "markdown"))
	if err != nil || contents == nil {
		return nil, err
	}
	return object{"contents": contents, "range": c.units.textRange(at.File, span)}, nil
}

func (c *session) outline(ctx context.Context, f *File) (any, error) {
	symbols, err := c.Language.Outline(ctx, c.workspace, f)
	if c.client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return c.symbolTree(f, symbols), err
	}
	return c.symbolList([]object{}, f, symbols, ""), err
}

// symbolTree mends what editors refuse: a blank name, and a name outside its definition.
func (c *session) symbolTree(f *File, symbols []Symbol) []object {
	out := []object{}
	for _, s := range symbols {
		whole := Span{min(s.Span.Start, s.NameSpan.Start), max(s.Span.End, s.NameSpan.End)}
		out = append(out, object{
			"name": cmp.Or(strings.TrimSpace(s.Name), `""`), "detail": s.Detail, "kind": kinds[s.Kind].symbol,
			"range": c.units.textRange(f, whole), "selectionRange": c.units.textRange(f, s.NameSpan),
			"children": c.symbolTree(f, s.Children),
		})
	}
	return out
}

func (c *session) symbolList(out []object, f *File, symbols []Symbol, container string) []object {
	for _, s := range symbols {
		out = append(out, object{
			"name": s.Name, "kind": kinds[s.Kind].symbol, "containerName": container,
			"location": c.units.location(Location{f, s.Span}),
		})
		out = c.symbolList(out, f, s.Children, s.Name)
	}
	return out
}

type foldingRange struct {
	StartLine int `json:"startLine"`
	EndLine   int `json:"endLine"`
}

func (c *session) folds(ctx context.Context, f *File) (any, error) {
	language, ok := c.Language.(Folding)
	if !ok {
		return nil, nil
	}
	spans, err := language.Folds(ctx, c.workspace, f)
	folds := []foldingRange{}
	for _, s := range spans {
		if first, last := f.lineOf(s.Start), f.lineOf(s.End-1); first < last {
			folds = append(folds, foldingRange{first, last})
		}
	}
	slices.SortFunc(folds, func(a, b foldingRange) int { return cmp.Or(a.StartLine-b.StartLine, b.EndLine-a.EndLine) })
	return slices.CompactFunc(folds, func(a, b foldingRange) bool { return a.StartLine == b.StartLine }), err
}
