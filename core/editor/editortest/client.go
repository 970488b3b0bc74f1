// Package editortest is an editor for the tests of language servers. It runs the server in the
// test's process, and shares no code with it, so that it can tell when the server counts wrongly.
//
// Files are named relative to the workspace's folder, with slashes. A place is given as a piece of
// the file's text with ^ at the cursor, such as "left:A^tom". Places come back as
// "file:line:column text", from 1 and in bytes.
package editortest

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"
)

// How long a test waits for the server.
const patience = 2 * time.Minute

// An Object is a JSON object.
type Object = map[string]any

// An Error is the server's refusal of a request.
type Error struct {
	Code    int
	Message string
}

func (e *Error) Error() string { return e.Message }

// A Message is anything that the server sent.
type Message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *Error
}

// A Client is an editor that is connected to a server. Its methods end the test if the server
// fails, unless they return an error.
type Client struct {
	t      testing.TB
	root   string
	in     *io.PipeWriter
	ended  chan struct{}
	result error // of the server, once it has ended

	serial   int
	texts    map[string]string // of the open files
	versions map[string]int
	utf8     bool
	legend   []string

	mu       sync.Mutex
	received []Message
	arrived  chan struct{}
}

// Serve is the signature of a server.
type Serve func(ctx context.Context, in io.Reader, out io.Writer) error

// Program returns a server that is another process.
func Program(name string, args ...string) Serve {
	return func(ctx context.Context, in io.Reader, out io.Writer) error {
		cmd := exec.CommandContext(ctx, name, args...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = in, out, os.Stderr, time.Second
		return cmd.Run()
	}
}

// Folder writes files into a new folder, whose name has a space and an accent, and returns its path.
func Folder(t testing.TB, files map[string]string) string {
	t.Helper()
	root := filepath.Join(t.TempDir(), "my café")
	c := Client{t: t, root: root}
	if err := os.Mkdir(root, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range files {
		c.Write(name, text)
	}
	return root
}

// Start runs a server on a folder until the test ends, and initializes it as a modern editor does.
func Start(t testing.TB, root string, serve Serve) *Client {
	t.Helper()
	c := Connect(t, root, serve)
	markdown := []string{"markdown"}
	c.Initialize(Object{
		"workspace": Object{"workspaceEdit": Object{"documentChanges": true}},
		"textDocument": Object{
			"hover":          Object{"contentFormat": markdown},
			"completion":     Object{"completionItem": Object{"documentationFormat": markdown}},
			"documentSymbol": Object{"hierarchicalDocumentSymbolSupport": true},
		},
	})
	return c
}

// Connect runs a server until the test ends, and sends it nothing.
func Connect(t testing.TB, root string, serve Serve) *Client {
	requests, in := io.Pipe()
	answers, out := io.Pipe()
	c := &Client{
		t: t, root: root, in: in, ended: make(chan struct{}), arrived: make(chan struct{}, 1),
		texts: map[string]string{}, versions: map[string]int{},
	}
	go func() {
		c.result = serve(t.Context(), requests, out)
		requests.Close()
		out.Close()
	}()
	go c.listen(bufio.NewReader(answers))
	t.Cleanup(func() { c.Hangup() })
	return c
}

func (c *Client) listen(answers *bufio.Reader) {
	defer close(c.ended)
	for {
		var m Message
		if err := (jsonrpc2.VSCodeObjectCodec{}).ReadObject(answers, &m); err != nil {
			if err != io.EOF {
				c.t.Errorf("the server wrote no sound message: %v", err)
				io.Copy(io.Discard, answers)
			}
			return
		}
		c.mu.Lock()
		c.received = append(c.received, m)
		c.mu.Unlock()
		select {
		case c.arrived <- struct{}{}:
		default:
		}
	}
}

// Initialize opens the session with the capabilities.
func (c *Client) Initialize(capabilities Object) {
	c.t.Helper()
	var answer struct {
		Capabilities struct {
			PositionEncoding       string
			SemanticTokensProvider struct{ Legend struct{ TokenTypes []string } }
		}
	}
	folders := []Object{{"uri": c.URI(""), "name": "test"}}
	c.must(c.Call("initialize", Object{"workspaceFolders": folders, "capabilities": capabilities}, &answer))
	c.utf8 = answer.Capabilities.PositionEncoding == "utf-8"
	c.legend = answer.Capabilities.SemanticTokensProvider.Legend.TokenTypes
	c.Notify("initialized", Object{})
}

// Hangup closes the server's input, and returns what the server returned.
func (c *Client) Hangup() error {
	c.t.Helper()
	c.in.Close()
	return c.Wait()
}

// Wait waits for the server to end, and returns what it returned.
func (c *Client) Wait() error {
	c.t.Helper()
	select {
	case <-c.ended:
	case <-time.After(patience):
		c.t.Fatal("the server does not end")
	}
	return c.result
}

// SendRaw writes bytes to the server as they are.
func (c *Client) SendRaw(data string) {
	c.t.Helper()
	_, err := io.WriteString(c.in, data)
	c.must(err)
}

func (c *Client) send(message Object) {
	c.t.Helper()
	message["jsonrpc"] = "2.0"
	body, err := json.Marshal(message)
	c.must(err)
	c.SendRaw(fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body))
}

// Notify sends a notification.
func (c *Client) Notify(method string, params Object) {
	c.t.Helper()
	c.send(Object{"method": method, "params": params})
}

// Ask sends a request, and returns its ID for [Client.Answer].
func (c *Client) Ask(method string, params Object) int {
	c.t.Helper()
	c.serial++
	c.send(Object{"id": c.serial, "method": method, "params": params})
	return c.serial
}

// Answer waits for the response to a request, and decodes it into result unless that is nil.
// Its error is an [*Error].
func (c *Client) Answer(id int, result any) error {
	c.t.Helper()
	m := c.Await(func(m Message) bool { return m.Method == "" && string(m.ID) == fmt.Sprint(id) })
	if m.Error != nil {
		return m.Error
	}
	if result != nil {
		c.must(json.Unmarshal(m.Result, result))
	}
	return nil
}

// Call is [Client.Ask] and then [Client.Answer].
func (c *Client) Call(method string, params Object, result any) error {
	c.t.Helper()
	return c.Answer(c.Ask(method, params), result)
}

// Await waits for a message that is wanted, and takes it from those received.
func (c *Client) Await(wanted func(Message) bool) Message {
	c.t.Helper()
	timeout := time.After(patience)
	for ended := false; ; {
		if m, ok := c.take(wanted); ok {
			return m
		}
		if ended {
			c.t.Fatalf("the server has ended: %v", c.result)
		}
		select {
		case <-c.arrived:
		case <-c.ended:
			ended = true
		case <-timeout:
			c.t.Fatal("the server does not answer")
		}
	}
}

func (c *Client) take(wanted func(Message) bool) (Message, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for i, m := range c.received {
		if wanted(m) {
			c.received = append(c.received[:i], c.received[i+1:]...)
			return m, true
		}
	}
	return Message{}, false
}

// URI returns the address of a file.
func (c *Client) URI(name string) string {
	path := filepath.ToSlash(c.path(name))
	if path[0] != '/' {
		path = "/" + path
	}
	return (&url.URL{Scheme: "file", Path: path}).String()
}

func (c *Client) path(name string) string { return filepath.Join(c.root, filepath.FromSlash(name)) }

func (c *Client) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}
