package railroad

import (
	"os"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

func checked(t *testing.T, src string) *check.Grammar {
	t.Helper()
	source, diags := cocol.ParseFile("dir/g.atg", []byte(src))
	g, more := check.Check(source)
	if diags = append(diags, more...); diags.HasErrors() {
		t.Fatal(diags)
	}
	return g
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func dump(s shape) string {
	if s.form == labelledBox {
		return s.label.Text
	}
	var items []string
	for _, item := range s.items {
		items = append(items, dump(item))
	}
	return [...]string{inRow: "row", oneOf: "or", optional: "opt", repeated: "loop"}[s.form] + "(" + strings.Join(items, " ") + ")"
}

func TestShapes(t *testing.T) {
	for body, want := range map[string]string{
		`SYNC (. act() .) WEAK "a" ("b" "c")`: `row(a b c)`,
		`"a" | ("b" | )`:                      `or(a b row())`,
		`"a" {"b"}`:                           `row(a opt(loop(b row())))`,
		`"a" {"a"}`:                           `loop(a row())`,
		`"x" "a" "b" {"," "a" "b"}`:           `row(x loop(row(a b) ,))`,
		`"a" {"," ";" "a"}`:                   `row(a opt(loop(row(, ; a) row())))`,
		`"a" {["," ";"] "a"}`:                 `row(a opt(loop(row(opt(row(, ;)) a) row())))`,
		`"\n" "a b" plus`:                     `row("\n" "a b" +)`,
	} {
		p := &pager{g: checked(t, `COMPILER G $cocotag TOKENS plus = "+". PRODUCTIONS G = `+body+". END G.")}
		if got := dump(p.exprShape(p.g.Starts[0].Productions[0].Body, p.leafOfRule)); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", body, got, want)
		}
	}
}

func TestContent(t *testing.T) {
	g := checked(t, readFile(t, "testdata/json.atg"))
	var diags grammar.Diagnostics
	second := g.Source.Rules[3].Productions[0].Body.Items[1]
	diags.Warnf(second.Pos, "both start alike").Notef(grammar.Pos{}, "the first wins").Conflict = "Member"
	diags.Warnf(second.Pos, "something else")
	page := string(Page(g, nil, diags))
	for _, want := range []string{
		`<p>A value is anything that can stand by itself.</p>`,
		`<p>A number has no leading zeros.</p>`,
		`Used by <a href="#rule-JSON">JSON</a>, <a href="#rule-Member">Member</a>, <a href="#rule-Array">`,
		`Conflicts</b> in <a href="#rule-Member">`,
		`at g.atg:21:48: both start alike`,
		`<pre>the first wins</pre>`,
		`<g class="token marked">`,
		`<section id="token-string">`,
		`<section id="set-plain">`,
		`Precedence`,
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	if strings.Contains(page, "something else") || diags[0].Pos.File != "dir/g.atg" {
		t.Error("the page shows what is no conflict, or changed a diagnostic")
	}
	if page != string(Page(g, nil, diags)) {
		t.Error("the page differs from run to run")
	}
}

func FuzzPage(f *testing.F) {
	f.Add("COMPILER G CHARACTERS s = . TOKENS t = | CONTEXT(). u PRODUCTIONS G = {[]} X | IF( t")
	f.Add(hostile)
	f.Fuzz(func(t *testing.T, src string) {
		source, diags := cocol.ParseFile("g", []byte(src))
		g, _ := check.Check(source)
		Page(g, nil, diags)
	})
}
