package editor_test

import (
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/editor/editortest"
)

func TestFeatures(t *testing.T) {
	for name, capabilities := range map[string]object{
		"UTF-16":     {},
		"UTF-8":      {"general": object{"positionEncodings": []string{"utf-16", "utf-8"}}},
		"versions":   {"workspace": object{"workspaceEdit": object{"documentChanges": true}}},
		"Lua's maps": {"workspace": []int{}},
	} {
		t.Run(name, func(t *testing.T) {
			root := editortest.Folder(t, files{"a #1.txt": "🙂 été\r\n🙂 bad été\r\n", "dé jà/b%20.txt": "🙂🙂 été bad"})
			c := editortest.Connect(t, root, server.Serve)
			c.Initialize(capabilities)
			const a, b = "a #1.txt", "dé jà/b%20.txt"
			c.Open(a)
			want(t, c.Diagnostics(a), a+":2:6 bad: error: not good")
			want(t, c.Diagnostics(b), b+":1:16 bad: warning: not good\n\t"+a+":2:6 bad: first here")
			want(t, c.Definition(b, "ét^é"), a+":1:6 été")
			want(t, c.References(a, "^été", false), a+":2:10 été", b+":1:10 été")
			want(t, c.Folds(a), "1-2")

			wantText(t, c.Fix(a, "^été"), "")
			wantText(t, c.Fix(a, "b^ad"), "Make it good")
			want(t, c.Diagnostics(a))
			want(t, c.Diagnostics(b), b+":1:16 bad: error: not good")

			place, _ := c.PrepareRename(a, "good é^té")
			wantText(t, place, a+":2:11 été")
			place, _ = c.PrepareRename(a, "^🙂")
			wantText(t, place, "")
			wantCode(t, c.Rename(a, "^été", "good"), -32803)
			if err := c.Rename(a, "^été", "hiver"); err != nil {
				t.Fatal(err)
			}
			c.Accept(b, "b^ad", "whole")
			c.Accept(b, "hi^ver", "inserted")
			wantText(t, c.Text(a), "🙂 hiver\r\n🙂 good hiver\r\n")
			wantText(t, c.Text(b), "🙂🙂 hiinsertedver whole")

			c.Replace(a, "hiver\r\n🙂", "é\n\n🙂🙂")
			c.Replace(a, "good", "\"x\r\ny\"")
			wantText(t, c.Hover(a, "^é"), "🙂 é\n\n🙂🙂 \"x\ny\" hiver")
			want(t, c.Tokens(a), "variable! é", `string "x`, `string y"`, "variable hiver")
		})
	}
}

func TestOutline(t *testing.T) {
	root := editortest.Folder(t, files{"a.txt": "outer inner"})
	want(t, editortest.Start(t, root, server.Serve).Outline("a.txt"), "outer", "\tinner")
	old := editortest.Connect(t, root, server.Serve)
	old.Initialize(nil)
	want(t, old.Outline("a.txt"), "outer", "inner")
}

func TestTextStaysTextInAHover(t *testing.T) {
	c := start(t, nil)
	c.Set("a.txt", "# a ![b](c) <i>*d*</i> &lt; `e` \\\n    - f\r1. www.g https://h, i-j.\n===")
	wantText(t, c.Hover("a.txt", "^a"),
		"\\# a !\\[b\\](c) \\<i\\>\\*d\\*\\</i\\> \\&lt; \\`e\\` \\\\\n\u00a0\u00a0\u00a0\u00a0- f\n1\\. www\\.g https:\\//h, i-j.\n\\===")
}

func TestDiagnosticsFollowTheDisk(t *testing.T) {
	c := editortest.Connect(t, editortest.Folder(t, files{"a.txt": "one"}), server.Serve)
	c.Initialize(object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}})
	m := c.Await(func(m editortest.Message) bool { return m.Method == "client/registerCapability" })
	if !strings.Contains(string(m.Params), "**/*.txt") {
		t.Errorf("the server watches %s", m.Params)
	}
	c.Write("a.txt", "bad")
	c.Notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": c.URI("a.txt"), "type": 2}}})
	want(t, c.Diagnostics("a.txt"), "a.txt:1:1 bad: error: not good")

	c.Set("a.txt", "two")
	want(t, c.Diagnostics("a.txt"))
	c.Close("a.txt")
	want(t, c.Diagnostics("a.txt"), "a.txt:1:1 bad: error: not good")

	c.Write("a.txt", "old")
	want(t, c.Definition("a.txt", "^old"), "a.txt:1:1 old")
	c.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"removed": []object{{"uri": c.URI("")}}}})
	want(t, c.Diagnostics("a.txt"))
	wantCode(t, c.Call("textDocument/hover", c.At("a.txt", "^old"), nil), -32602)
}
