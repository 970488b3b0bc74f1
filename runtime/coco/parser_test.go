package coco_test

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/cocotag/cocotag/runtime/coco"
	"github.com/cocotag/cocotag/runtime/coco/internal/testlang"
)

// outcome returns the value of a parse and the positions of its errors.
func outcome(value string, err error) string {
	var list coco.ErrorList
	errors.As(err, &list)
	for _, e := range list {
		value += " !" + e.Pos.String()
	}
	return value
}

func TestSteering(t *testing.T) {
	for _, c := range []struct {
		src  string
		opt  coco.Option
		want string
	}{
		{"a (b fail c) d", nil, "a (b c) d !1:6"},
		{"a placed b", nil, "a b !1:9"},
		{"a ) b c abort d", nil, " !1:3 !1:9"},
		{"a accept ) (", nil, "a accept"},
		{"a skip ) b", nil, "a skip b"},
		{"a ) b c ) d e ) f", coco.MaxErrors(2), "a b c !1:3 !1:9"},
		{"fail fail fail a", coco.MaxErrors(2), " !1:1 !1:6"},
		{"a ) b ) c d ) e", coco.ErrorDistance(0), "a b c d e !1:3 !1:7 !1:13"},
		{"a ) b c ) d e f ) g", coco.ErrorDistance(3), "a b c d e f g !1:3 !1:17"},
		{"a ) b c d ) e", coco.ErrorDistance(0), "a b c d e !1:3 !1:11"},
	} {
		var opts []coco.Option
		if c.opt != nil {
			opts = append(opts, c.opt)
		}
		if got := outcome(new(testlang.Lists).ParseString("", c.src, opts...)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.src, got, c.want)
		}
	}
	if _, err := new(testlang.Lists).ParseString("", "abort"); !errors.Is(err, testlang.ErrStop) {
		t.Errorf("abort: %v", err)
	}
}

func TestMessages(t *testing.T) {
	for src, want := range map[string]string{
		"(a (b)":     `1:7: expected "(", ident, string, "bang" or ")", found end of input; unclosed "(" opened at 1:1`,
		"a bnag ! b": `1:8: expected "(", ident, string, "bang" or end of input, found "!"; did you mean "bang" for "bnag"?`,
	} {
		if _, err := new(testlang.Lists).ParseString("", src); fmt.Sprint(err) != want {
			t.Errorf("%s:\n got %v\nwant %s", src, err, want)
		}
	}
}

func TestCallbacks(t *testing.T) {
	var log []string
	_, err := new(testlang.Lists).ParseString("", "/* one */ warn x y # two\n) z",
		coco.OnComment(func(c coco.Token) { log = append(log, c.Pos.String()+" "+c.Text) }),
		coco.OnWarning(func(e *coco.Error) { log = append(log, e.Error()) }),
		coco.OnError(func(e *coco.Error) { log = append(log, e.Found) }))
	if got, want := strings.Join(log, " | "), `1:1 /* one */ | 1:11: before y | 1:20 # two | ")"`; got != want || len(err.(coco.ErrorList)) != 1 {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

func TestPanicOfAMethodPassesThrough(t *testing.T) {
	defer func() {
		if got := recover(); got != "panic" {
			t.Errorf("recovered %v", got)
		}
	}()
	_, _ = new(testlang.Lists).ParseString("", "a panic")
}

func TestParserIsHarmlessAfterItsParse(t *testing.T) {
	var g testlang.Lists
	_, _ = g.ParseString("", "a")
	old := g.Kept
	got := outcome(g.ParseString("", "/**/ b c", coco.OnComment(func(coco.Token) {
		old.Skip()
		old.Errorf(coco.Pos{}, "late")
		old.Abort(nil)
	})))
	if got != "b c" || old.Peek(1) != (coco.Token{}) {
		t.Errorf("got %s", got)
	}
}

func TestParsesAreIndependent(t *testing.T) {
	var parses sync.WaitGroup
	for i := range 8 {
		parses.Go(func() {
			for j := range 200 {
				word := fmt.Sprint("w", i, "x", j)
				if got := outcome(new(testlang.Lists).ParseString("", "("+word)); got != fmt.Sprintf("(%s) !1:%d", word, len(word)+2) {
					t.Errorf("got %s", got)
				}
			}
		})
	}
	parses.Wait()
}

func TestScan(t *testing.T) {
	var got []string
	for tok, err := range new(testlang.Lists).Scan("", "a § (\n\"b") {
		got = append(got, fmt.Sprint(tok.Pos, " ", tok.Text, " ", err))
	}
	want := `1:1 a <nil> | 1:3 § 1:3: no token matches "§" | 1:5 ( <nil> | 2:1 "b 2:1: unclosed string`
	if strings.Join(got, " | ") != want {
		t.Errorf("got %s\nwant %s", strings.Join(got, " | "), want)
	}
}

func TestSnippet(t *testing.T) {
	const src = "\ufeffa\r\n\t\"日本\" ) b"
	_, err := new(testlang.Lists).ParseString("f", src)
	if got, want := coco.Snippet(fmt.Errorf("reading: %w", err), src), "reading: "+err.Error()+"\n\t\"日本\" ) b\n\t       ^"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	long := strings.Repeat("a ", 500) + ")" + strings.Repeat(" b", 500)
	_, err = new(testlang.Lists).ParseString("", long)
	lines := strings.Split(coco.Snippet(err, long), "\n")
	if shown := []rune(lines[1]); len(shown) > 130 || shown[len(lines[2])-1] != ')' {
		t.Errorf("a long line:\n%s\n%s", lines[1], lines[2])
	}
	if got := coco.Snippet(errors.New("plain"), "") + coco.Snippet(nil, ""); got != "plain" {
		t.Errorf("got %q", got)
	}
}

func TestSnippetOfSeveral(t *testing.T) {
	const main, other = "a )\nb c d", "x y\nz ) w"
	parse := func(name, src string) error {
		_, err := new(testlang.Lists).ParseString(name, src)
		return err
	}
	own, foreign := parse("main", main), parse("other", other)
	for want, err := range map[string]error{
		"full\nOWN\na )\n  ^\nlate":  errors.Join(errors.New("full"), own, errors.New("late")),
		"in (OWN), twice\na )\n  ^":  fmt.Errorf("in (%w), twice", own),
		"FOREIGN\nOWN\na )\n  ^":     errors.Join(foreign, own),
		"FOREIGN":                    foreign,
		"it failed\nOWN\na )\n  ^":   opaque{own},
		"main:2:3: mine\nb c d\n  ^": &coco.Error{Pos: coco.Pos{Filename: "main", Line: 2, Column: 3}, Msg: "mine"},
	} {
		want = strings.NewReplacer("OWN", own.Error(), "FOREIGN", foreign.Error()).Replace(want)
		if got := coco.Snippet(err, main); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

type opaque struct{ cause error }

func (opaque) Error() string   { return "it failed" }
func (o opaque) Unwrap() error { return o.cause }
