package lua

import (
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/editor/editortest"
	"github.com/cocotag/cocotag/runtime/lsp"
	"github.com/cocotag/cocotag/runtime/syntax"
)

func TestServer(t *testing.T) {
	parse := func(name, src string) (*syntax.Tree, error) { return new(Grammar).Syntax(name, src) }
	root := editortest.Folder(t, map[string]string{"q.lua": sample(t), "other.lua": "local print"})
	c := editortest.Start(t, root, func(ctx context.Context, in io.Reader, out io.Writer) error { return lsp.Serve(ctx, in, out, parse) })
	for marked, want := range map[string]string{
		"push(i^tem) end":   "q.lua:9:10 item",
		"] = i^tem --":      "q.lua:13:21 item",
		"format(^i,":        "q.lua:30:5 i",
		"goto do^ne":        "q.lua:37:3 done",
		"function ^Queue:p": "q.lua:4:7 Queue",
		"pri^nt(":           "",
	} {
		if got := strings.Join(c.Definition("q.lua", marked), ", "); got != want {
			t.Errorf("%s leads to %q, not %q", marked, got, want)
		}
	}
	if err := c.Rename("q.lua", "local Q^ueue", "Line"); err != nil || c.Text("q.lua") != strings.ReplaceAll(sample(t), "Queue", "Line") {
		t.Errorf("%v\n%s", err, c.Text("q.lua"))
	}
	if want := []string{"2-3", "7-11", "13-16", "18-27", "19-23", "30-36", "31-35"}; !slices.Equal(c.Folds("q.lua"), want) {
		t.Errorf("the folds are %v", c.Folds("q.lua"))
	}
	c.Set("q.lua", "do local gone end\nlocal function f(a)\n  repeat local b until ")
	if got := strings.Join(c.Completions("q.lua", "until ^"), " "); !strings.HasPrefix(got, "b a f ") || strings.Contains(got, "gone") {
		t.Errorf("offered %s", got)
	}
}
