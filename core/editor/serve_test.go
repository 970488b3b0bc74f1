package editor_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/core/editor/editortest"
)

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func TestLifecycle(t *testing.T) {
	c := editortest.Connect(t, editortest.Folder(t, nil), server.Serve)
	wantCode(t, c.Call("shutdown", nil, nil), -32002)
	c.Initialize(nil)
	wantCode(t, c.Call("initialize", nil, nil), -32600)
	wantCode(t, c.Call("textDocument/unheardOf", nil, nil), -32601)
	wantCode(t, c.Call("textDocument/hover", object{"position": "here"}, nil), -32602)
	if err := c.Call("shutdown", nil, nil); err != nil {
		t.Fatal(err)
	}
	wantCode(t, c.Call("textDocument/hover", nil, nil), -32600)
	c.Notify("exit", nil)
	if err := c.Wait(); err != nil {
		t.Error(err)
	}
}

func TestEnds(t *testing.T) {
	c := start(t, nil)
	c.Notify("exit", nil)
	if err := c.Wait(); err != editor.ErrNoShutdown {
		t.Errorf("exit without shutdown: %v", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	c = editortest.Start(t, t.TempDir(), func(_ context.Context, in io.Reader, out io.Writer) error { return server.Serve(ctx, in, out) })
	c.Set("a.txt", "slow")
	cancel()
	if err := c.Wait(); err != context.Canceled {
		t.Errorf("end of the context: %v", err)
	}

	script := framed(`{"id":1,"method":"initialize"}`) + framed(`{"id":"last","method":"shutdown"}`)
	var out strings.Builder
	if err := server.Serve(t.Context(), strings.NewReader(script), &out); err != nil || !strings.Contains(out.String(), `"id":"last"`) {
		t.Errorf("end of the input: %v, after %s", err, &out)
	}

	gone, broken := io.Pipe()
	gone.Close()
	if err := server.Serve(t.Context(), strings.NewReader(script), broken); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("failure of the output: %v", err)
	}
}

func TestBadMessagesLoseNothing(t *testing.T) {
	c := start(t, nil)
	c.Set("a.txt", "unsaved")
	for _, test := range []struct {
		name, raw, id string
		code          int
	}{
		{"not JSON", framed("{]"), "null", -32700},
		{"cut short", framed(`{"id":900,"method":"x","params":{`), "900", -32700},
		{"empty", framed(""), "null", -32700},
		{"no method", framed(`{"id":"a"}`), `"a"`, -32600},
		{"a number", framed("1"), "null", -32600},
		{"null", framed("null"), "null", -32600},
		{"a batch", framed(`[{"id":1,"method":"shutdown"}]`), "null", -32600},
		{"odd ID", framed(`{"id":{},"method":"shutdown"}`), "null", -32600},
		{"deep", framed(strings.Repeat("[", 1<<16)), "null", -32700},
		{"no length", "Content-Type: text\r\n\r\n{}", "null", -32700},
		{"negative length", "Content-Length: -2\r\n\r\n{}", "null", -32700},
		{"length too small", "Content-Length: 3\r\n\r\n{\"a\":1}", "null", -32700},
		{"length too great", "Content-Length: 40\r\n\r\n{}", "null", -32700},
		{"huge length, no body", "Content-Length: 99999999999999999999999\r\n\r\n", "null", -32600},
		{"oversized", framed(`{"id":901,"method":"x","params":"` + strings.Repeat(`Content-Length: 2\r\n\r\n{}`, editor.MaxMessageSize/27+1) + `"}`), "901", -32600},
	} {
		c.SendRaw(test.raw)
		wantText(t, c.Hover("a.txt", "^unsaved"), "unsaved")
		m := c.Await(func(m editortest.Message) bool { return m.Error != nil })
		if string(m.ID) != test.id || m.Error.Code != test.code {
			t.Errorf("%s: got %s, %+v", test.name, m.ID, *m.Error)
		}
	}

	change := c.Document("a.txt")
	change["contentChanges"] = []object{{"text": "lost"}, {}}
	c.Notify("textDocument/didChange", change)
	wantText(t, c.Hover("a.txt", "^unsaved"), "unsaved")

	c.SendRaw(framed(`{"method":"textDocument/didChange","params":`))
	c.Await(func(m editortest.Message) bool { return strings.Contains(string(m.Params), "open it again") })
}

func TestPanicsLoseNothing(t *testing.T) {
	c := start(t, nil)
	c.Set("a.txt", "bad boom\nmore")
	want(t, c.Diagnostics("a.txt"), "a.txt:1:1 bad boom: error: panic: boom")
	wantCode(t, c.Call("textDocument/definition", c.At("a.txt", "^boom"), nil), -32603)
	c.Replace("a.txt", "boom", "")
	want(t, c.Diagnostics("a.txt"), "a.txt:1:1 bad: error: not good")
}

func TestCancellation(t *testing.T) {
	language := words{stalled: make(chan struct{})}
	c := editortest.Start(t, editortest.Folder(t, nil), editor.Server{Language: language}.Serve)
	c.Set("a.txt", "slow bad")
	actions := c.Ask("textDocument/codeAction", c.Document("a.txt"))
	running := c.Ask("textDocument/definition", c.At("a.txt", "^slow"))
	queued := c.Ask("textDocument/definition", c.At("a.txt", "^slow"))
	<-language.stalled
	c.Notify("$/cancelRequest", object{"id": queued})
	c.Notify("$/cancelRequest", object{"id": running})
	wantCode(t, c.Answer(running, nil), -32800)
	wantCode(t, c.Answer(queued, nil), -32800)

	// The diagnosis is still at work. It holds up no request, and gives way to the next.
	want(t, c.Definition("a.txt", "^bad"), "a.txt:1:6 bad")
	c.Replace("a.txt", "slow", "quick")
	wantCode(t, c.Answer(actions, nil), -32801)
	want(t, c.Diagnostics("a.txt"), "a.txt:1:7 bad: error: not good")
}
