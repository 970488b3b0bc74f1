package editor

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/sourcegraph/jsonrpc2"
)

type initializeParams struct {
	RootURI          string
	RootPath         string
	WorkspaceFolders []workspaceFolder
	Capabilities     json.RawMessage
}

func (c *session) initialize(_ context.Context, p initializeParams) (any, error) {
	if c.workspace != nil {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is initialized already"}
	}
	// A capability of the wrong type counts as absent: clients in Lua write [] for an empty object.
	json.Unmarshal(p.Capabilities, &c.client)
	c.units = utf16Units
	if slices.Contains(c.client.General.PositionEncodings, utf8Units) {
		c.units = utf8Units
	}
	folders := p.WorkspaceFolders
	if len(folders) == 0 && p.RootURI != "" {
		folders = []workspaceFolder{{p.RootURI}}
	} else if len(folders) == 0 {
		folders = []workspaceFolder{{p.RootPath}}
	}
	c.workspace = Workspace{open: map[string]*File{}, disk: newDisk(c.warn)}.withFolders(folders, nil)

	const incremental = 2
	_, folds := c.Language.(Folding)
	return object{
		"serverInfo": object{"name": c.Name, "version": c.Version},
		"capabilities": object{
			"positionEncoding":       c.units,
			"textDocumentSync":       object{"openClose": true, "change": incremental, "save": object{"includeText": false}},
			"completionProvider":     object{"triggerCharacters": append([]string{}, c.Triggers...)},
			"definitionProvider":     true,
			"referencesProvider":     true,
			"renameProvider":         object{"prepareProvider": true},
			"hoverProvider":          true,
			"documentSymbolProvider": true,
			"codeActionProvider":     object{"codeActionKinds": []string{quickFix}},
			"foldingRangeProvider":   folds,
			"semanticTokensProvider": object{"legend": legend(), "full": true},
			"workspace":              object{"workspaceFolders": object{"supported": true, "changeNotifications": true}},
		},
	}, nil
}

// initialized asks the client to report changes on disk, if it can.
func (c *session) initialized(json.RawMessage) error {
	if len(c.Watch) == 0 || !c.client.Workspace.DidChangeWatchedFiles.DynamicRegistration {
		return nil
	}
	var watchers []object
	for _, pattern := range c.Watch {
		watchers = append(watchers, object{"globPattern": pattern})
	}
	_, err := c.conn.DispatchCall(c.ctx, "client/registerCapability", object{"registrations": []object{{
		"id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": object{"watchers": watchers},
	}}})
	return err
}

func (c *session) shutdown(context.Context, json.RawMessage) (any, error) {
	c.shutDown = true
	if c.diagnosis != nil {
		c.diagnosis.cancel()
	}
	return nil, nil
}

// notifications has the handlers of what the editor tells the server, by method.
var notifications = map[string]func(*session, json.RawMessage) error{
	"initialized":                         (*session).initialized,
	"textDocument/didOpen":                change((*session).didOpen),
	"textDocument/didChange":              change((*session).didChange),
	"textDocument/didSave":                change((*session).didSave),
	"textDocument/didClose":               change((*session).didClose),
	"workspace/didChangeWatchedFiles":     change((*session).didChangeFiles),
	"workspace/didChangeWorkspaceFolders": change((*session).didChangeFolders),
}

// change makes the handler of a notification after which the diagnostics may be others.
func change[P any](apply func(*session, P) error) func(*session, json.RawMessage) error {
	return func(c *session, params json.RawMessage) error {
		var p P
		if err := json.Unmarshal(params, &p); err != nil {
			return err
		}
		if err := apply(c, p); err != nil {
			return err
		}
		c.diagnose()
		return nil
	}
}

func (c *session) didOpen(p documentParams) error {
	d := p.TextDocument
	if d.URI == "" {
		return errors.New("it names no document")
	}
	c.workspace = c.workspace.with(p.path(), &File{Path: p.path(), Text: d.Text, uri: d.URI, version: &d.Version})
	return nil
}

type changeParams struct {
	documentParams
	ContentChanges []struct {
		Range *textRange // nil for the whole text
		Text  *string
	}
}

func (c *session) didChange(p changeParams) error {
	f := c.workspace.open[p.path()]
	if f == nil {
		return errors.New(p.TextDocument.URI + " is not open")
	}
	for _, change := range p.ContentChanges {
		if change.Text == nil {
			return errors.New("a change has no text")
		}
		old := Span{0, len(f.Text)}
		if change.Range != nil {
			old = c.units.span(f, *change.Range)
		}
		f = &File{Path: f.Path, Text: f.Text[:old.Start] + *change.Text + f.Text[old.End:], uri: f.uri, version: &p.TextDocument.Version}
	}
	c.workspace = c.workspace.with(f.Path, f)
	return nil
}

func (c *session) didSave(p documentParams) error {
	c.workspace.disk.distrust(p.path())
	return nil
}

func (c *session) didClose(p documentParams) error {
	c.workspace = c.workspace.with(p.path(), nil)
	return nil
}

func (c *session) didChangeFiles(p struct{ Changes []struct{ URI string } }) error {
	for _, change := range p.Changes {
		c.workspace.disk.distrust(pathOf(change.URI))
	}
	return nil
}

type foldersParams struct {
	Event struct{ Added, Removed []workspaceFolder }
}

func (c *session) didChangeFolders(p foldersParams) error {
	c.workspace = c.workspace.withFolders(p.Event.Added, p.Event.Removed)
	return nil
}
