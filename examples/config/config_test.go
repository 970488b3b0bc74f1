package config

import (
	"fmt"
	"os"
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
)

func sample(t *testing.T) string {
	t.Helper()
	src, err := os.ReadFile("testdata/shop.conf")
	if err != nil {
		t.Fatal(err)
	}
	return string(src)
}

func settings(src string) (string, error) {
	file, err := new(Config).ParseString("", src)
	if file == nil {
		return "", err
	}
	return file.String(), err
}

func TestSettings(t *testing.T) {
	for _, c := range []struct{ src, want, errors string }{
		{`a.b = -1.5; s "x y" { t { on = true; l = [1, ["z"],]; } }`, "a.b = -1.5\ns.x y.t.on = true\ns.x y.t.l = [1 [\"z\"]]\n", "<nil>"},
		{"a = 1\nb = 2;", "a = 1\nb = 2\n", `2:1: expected ";", found "b"`},
		{"a = ;\nb = ture;\nc = 3;", "c = 3\n", `1:5: expected a value, found ";"` + "\n" + `2:5: expected a value, found "ture"; did you mean "true"?`},
		{"s {\n a = 1;\n a = 2;\n}", "s.a = 1\ns.a = 2\n", "3:2: a is already set on line 2"},
		{"s {\n a = 1;\n", "s.a = 1\n", `3:1: expected a name or "}", found end of input; unclosed "{" opened at 1:3`},
		{"true = 1; b = 2;", "b = 2\n", `1:1: expected a name or end of input, found keyword "true"`},
	} {
		if got, err := settings(c.src); got != c.want || fmt.Sprint(err) != c.errors {
			t.Errorf("%q:\n got %q, %v\nwant %q, %s", c.src, got, err, c.want, c.errors)
		}
	}
}

func TestCommentsAndPositions(t *testing.T) {
	file, err := new(Config).ParseString("shop.conf", sample(t))
	if err != nil {
		t.Fatal(err)
	}
	timeout := file.Entries[3].(*Block).Entries[2].(*Setting)
	if got := fmt.Sprint(timeout.Pos, timeout.Doc); got != "shop.conf:10:2 [{-1 # Seconds. shop.conf:9:2}]" {
		t.Errorf("got %s", got)
	}
}

func TestOneErrorPerEdit(t *testing.T) {
	check := func(src string) error {
		_, err := settings(src)
		return err
	}
	language := inputtest.Language{Scan: new(Config).Scan, Check: check}
	inputtest.OneErrorPerEdit(t, language, sample(t), 0.96, 0.88)
	inputtest.LostClosers(t, language, sample(t), 0.9, inputtest.Brackets...)
}

func TestAnyBytes(t *testing.T) {
	inputtest.AnyBytes(t, func() inputtest.Grammar[*File] { return new(Config) }, sample(t))
}

func TestSavedForms(t *testing.T) { inputtest.SavedForms(t, sample(t), settings) }
