package editortest

import (
	"encoding/json"
	"fmt"
	"strings"
)

// Diagnostics waits for the next diagnostics of a file: if it is open, for those of its present
// version. Each is "place: error: message" or "place: warning: message", with a line "\tplace: message"
// for each related place. The server repeats nothing, so a second call needs a change before it.
func (c *Client) Diagnostics(name string) []string {
	c.t.Helper()
	type diagnostic struct {
		Range              textRange
		Severity           int
		Message            string
		RelatedInformation []struct {
			Location location
			Message  string
		}
	}
	_, open := c.texts[name]
	for {
		var p struct {
			URI         string
			Version     int
			Diagnostics []diagnostic
		}
		m := c.Await(func(m Message) bool {
			var about struct{ URI string }
			return m.Method == "textDocument/publishDiagnostics" && json.Unmarshal(m.Params, &about) == nil && about.URI == c.URI(name)
		})
		c.must(json.Unmarshal(m.Params, &p))
		if open && p.Version != c.versions[name] || !open && p.Version != 0 {
			continue
		}
		var lines []string
		for _, d := range p.Diagnostics {
			line := fmt.Sprintf("%s: %s: %s", c.place(location{p.URI, d.Range}), map[int]string{1: "error", 2: "warning"}[d.Severity], d.Message)
			for _, r := range d.RelatedInformation {
				line += fmt.Sprintf("\n\t%s: %s", c.place(r.Location), r.Message)
			}
			lines = append(lines, line)
		}
		return lines
	}
}

// Fix applies the first code action at a place, and returns its title, or "" if there is none.
func (c *Client) Fix(name, marked string) string {
	c.t.Helper()
	params := c.At(name, marked)
	params["range"], params["context"] = Object{"start": params["position"], "end": params["position"]}, Object{}
	var actions []struct {
		Title string
		Edit  workspaceEdit
	}
	c.must(c.Call("textDocument/codeAction", params, &actions))
	if len(actions) == 0 {
		return ""
	}
	c.apply(actions[0].Edit)
	return actions[0].Title
}

type completion struct {
	Label    string
	TextEdit textEdit
}

func (c *Client) completions(name, marked string) []completion {
	c.t.Helper()
	var list struct{ Items []completion }
	c.must(c.Call("textDocument/completion", c.At(name, marked), &list))
	return list.Items
}

// Completions returns what is offered at a place.
func (c *Client) Completions(name, marked string) []string {
	c.t.Helper()
	var labels []string
	for _, item := range c.completions(name, marked) {
		labels = append(labels, item.Label)
	}
	return labels
}

// Accept makes the edit of one of the completions at a place.
func (c *Client) Accept(name, marked, label string) {
	c.t.Helper()
	for _, item := range c.completions(name, marked) {
		if item.Label == label {
			c.edit(name, []textEdit{item.TextEdit})
			return
		}
	}
	c.t.Fatalf("%s is not offered at %q", label, marked)
}

// Definition returns the places that define the name at a place.
func (c *Client) Definition(name, marked string) []string {
	c.t.Helper()
	return c.places("textDocument/definition", c.At(name, marked))
}

// References returns the places that use the name at a place.
func (c *Client) References(name, marked string, withDefinitions bool) []string {
	c.t.Helper()
	params := c.At(name, marked)
	params["context"] = Object{"includeDeclaration": withDefinitions}
	return c.places("textDocument/references", params)
}

func (c *Client) places(method string, params Object) []string {
	c.t.Helper()
	var found []location
	c.must(c.Call(method, params, &found))
	var places []string
	for _, l := range found {
		places = append(places, c.place(l))
	}
	return places
}

// PrepareRename returns the place of the name that a rename would change, or "".
func (c *Client) PrepareRename(name, marked string) (string, error) {
	c.t.Helper()
	var answer *struct{ Range textRange }
	if err := c.Call("textDocument/prepareRename", c.At(name, marked), &answer); err != nil || answer == nil {
		return "", err
	}
	return c.place(location{c.URI(name), answer.Range}), nil
}

// Rename renames what is at a place. It opens the files that change, and saves none.
func (c *Client) Rename(name, marked, to string) error {
	c.t.Helper()
	params := c.At(name, marked)
	params["newName"] = to
	var edit workspaceEdit
	err := c.Call("textDocument/rename", params, &edit)
	c.apply(edit)
	return err
}

// Hover returns the text of the hover at a place, or "".
func (c *Client) Hover(name, marked string) string {
	c.t.Helper()
	var hover struct{ Contents struct{ Value string } }
	c.must(c.Call("textDocument/hover", c.At(name, marked), &hover))
	return hover.Contents.Value
}

type symbol struct {
	Name, Detail string
	Children     []symbol
}

// Outline returns "name detail" for each symbol of a file, after a tab for each one around it.
func (c *Client) Outline(name string) []string {
	c.t.Helper()
	var symbols []symbol
	c.must(c.Call("textDocument/documentSymbol", c.Document(name), &symbols))
	return outline(nil, symbols, "")
}

func outline(lines []string, symbols []symbol, indent string) []string {
	for _, s := range symbols {
		lines = append(lines, indent+strings.TrimSpace(s.Name+" "+s.Detail))
		lines = outline(lines, s.Children, indent+"\t")
	}
	return lines
}

// Folds returns "first-last" for the lines of each fold of a file, from 1.
func (c *Client) Folds(name string) []string {
	c.t.Helper()
	var folds []struct{ StartLine, EndLine int }
	c.must(c.Call("textDocument/foldingRange", c.Document(name), &folds))
	var lines []string
	for _, f := range folds {
		lines = append(lines, fmt.Sprintf("%d-%d", f.StartLine+1, f.EndLine+1))
	}
	return lines
}

// Tokens returns "type text" for each semantic token of a file, with ! after the type of a definition.
func (c *Client) Tokens(name string) []string {
	c.t.Helper()
	var answer struct{ Data []int }
	c.must(c.Call("textDocument/semanticTokens/full", c.Document(name), &answer))
	text := c.Text(name)
	var tokens []string
	var at position
	for data := answer.Data; len(data) > 0; data = data[5:] {
		if data[0] > 0 {
			at = position{Line: at.Line + data[0]}
		}
		at.Character += data[1]
		start, end := c.offset(text, at), c.offset(text, position{at.Line, at.Character + data[2]})
		tokens = append(tokens, c.legend[data[3]]+strings.Repeat("!", data[4])+" "+text[start:end])
	}
	return tokens
}
