package toml

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
	"github.com/cocotag/cocotag/runtime/coco"
)

func sample(t testing.TB) string { return read(t, "testdata/shop.toml") }

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestValues(t *testing.T) {
	got, err := ParseString("shop.toml", sample(t))
	const want = `map[1998-04-01:a key that looks like a date hours:map[closed:[sunday holidays] true:false weekdays:map[from:07:30:00 to:18:00:00]] ` +
		`menu:[map[name:Espresso origin:map[altitude:map[metres:1700] country:Peru] sizes:[[25 2.4] [50 3.9]]] ` +
		`map[brewed:map[since:2026-03-02T06:45:00] name:Tea sizes:[[250 3.1] [600 5.5]]]] opened:1998-04-01 ` +
		`till:map[checked:2026-03-01 09:15:00 +0100 +0100 limit:10000 receipt:Thank you, and come again. rounding:0.05 serial:48879] title:Café "Zur Post"]`
	if fmt.Sprint(got) != want || err != nil {
		t.Errorf("got %v, %v\nwant %s", got, err, want)
	}
}

func TestErrors(t *testing.T) {
	for src, want := range map[string]string{
		"a = 1\na = 2":            `2:1: "a" is already defined`,
		"a.b = 1\n[a]":            `2:1: "a" is already defined`,
		"[a.b]\n[a]\nb.c = 1":     `3:1: "b" is already defined, so a dotted key cannot add to it`,
		"a 1\nb = 2":              `1:3: expected "." or "=", found "1"`,
		"a = 1 b-c = 2":           `1:7: expected newline or end of input, found "b"`,
		"a = 2023-02-30":          `1:5: there is no such date or time as 2023-02-30`,
		"a = 9223372036854775808": `1:5: 9223372036854775808 does not fit in 64 bits`,
		`a = "\ud800"`:            `1:5: \ud800 is not a Unicode scalar value`,
		"a = 1 # \x00":            `1:9: invalid character "\x00" in comment`,
		"a = 1\rb = 2":            `1:6: a carriage return without a line feed; end lines in LF or CR LF`,
		"\xff\xfea\x00=\x001\x00": `1:1: the input is in UTF-16; save it as UTF-8`,
	} {
		if _, err := ParseString("", src); fmt.Sprint(err) != want {
			t.Errorf("%q: got %v\nwant %s", src, err, want)
		}
	}
}

// suite returns the files of one half of toml-test, which is looked for in $TOMLTEST or in shared/toml-test beside the checkout.
func suite(t *testing.T, half string) (paths []string) {
	dir := filepath.Join(cmp.Or(os.Getenv("TOMLTEST"), "../../../shared/toml-test"), half)
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".toml") {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || len(paths) == 0 {
		t.Skipf("the TOML 1.0 files of toml-lang/toml-test are not in %s", dir)
	}
	t.Log(len(paths), "files")
	return paths
}

// tagged returns a value in the form of toml-test's JSON, each scalar as one string.
func tagged(value any) any {
	switch v := value.(type) {
	case map[string]any:
		return mapValues(v, tagged)
	case []any:
		return mapItems(v, tagged)
	case time.Time:
		return "datetime " + v.Format(time.RFC3339Nano)
	}
	names := map[string]string{
		"string": "string", "int64": "integer", "float64": "float", "bool": "bool",
		"LocalDateTime": "datetime-local", "LocalDate": "date-local", "LocalTime": "time-local",
	}
	return fmt.Sprint(names[reflect.TypeOf(value).Name()], " ", value)
}

// expected is tagged for what encoding/json has read from the suite.
func expected(value any) any {
	object, ok := value.(map[string]any)
	if !ok {
		return mapItems(value.([]any), expected)
	}
	kind, isScalar := object["type"].(string)
	if !isScalar {
		return mapValues(object, expected)
	}
	text := object["value"].(string)
	layouts := map[string]string{"datetime": time.RFC3339Nano, "datetime-local": dateTimeLayout, "time-local": timeLayout}
	if at, err := time.Parse(layouts[kind], text); err == nil && layouts[kind] != "" {
		text = at.Format(layouts[kind])
	} else if f, err := strconv.ParseFloat(text, 64); err == nil && kind == "float" {
		text = fmt.Sprint(f)
	}
	return kind + " " + text
}

func mapValues(object map[string]any, f func(any) any) map[string]any {
	result := map[string]any{}
	for name, value := range object {
		result[name] = f(value)
	}
	return result
}

func mapItems(array []any, f func(any) any) (result []any) {
	for _, value := range array {
		result = append(result, f(value))
	}
	return result
}

func TestValidFiles(t *testing.T) {
	for _, path := range suite(t, "valid") {
		var want any
		if err := json.Unmarshal([]byte(read(t, strings.TrimSuffix(path, "toml")+"json")), &want); err != nil {
			t.Fatal(err)
		}
		src := read(t, path)
		whole, err := ParseString(path, src)
		streamed, streamErr := Parse(path, iotest.OneByteReader(strings.NewReader(src)))
		if err != nil || streamErr != nil || !reflect.DeepEqual(tagged(whole), expected(want)) || !reflect.DeepEqual(tagged(streamed), expected(want)) {
			t.Errorf("%s: %v, %v\ngot  %q\nwant %q", path, err, streamErr, tagged(whole), expected(want))
		}
	}
}

func TestInvalidFiles(t *testing.T) {
	for _, path := range suite(t, "invalid") {
		src := read(t, path)
		_, err := ParseString(path, src)
		_, streamErr := Parse(path, iotest.OneByteReader(strings.NewReader(src)))
		first, ok := errors.AsType[*coco.Error](err)
		if !ok || first.Pos.Line < 1 || first.Pos.Column < 1 || first.Pos.Filename != path || fmt.Sprint(err) != fmt.Sprint(streamErr) {
			t.Errorf("%s: got %v\nbyte by byte: %v", path, err, streamErr)
		}
	}
}

// fresh gives each parse a document of its own.
type fresh struct{}

func (fresh) Parse(name string, r io.Reader, opts ...coco.Option) (map[string]any, error) {
	return Parse(name, r, opts...)
}

func (fresh) ParseString(name, src string, opts ...coco.Option) (map[string]any, error) {
	return ParseString(name, src, opts...)
}

func (fresh) ParseBytes(name string, src []byte, opts ...coco.Option) (map[string]any, error) {
	return ParseString(name, string(src), opts...)
}

func TestAnyBytes(t *testing.T) {
	inputtest.AnyBytes(t, func() inputtest.Grammar[map[string]any] { return fresh{} }, sample(t))
}

func TestOneErrorPerEdit(t *testing.T) {
	language := inputtest.Language{Scan: newDocument().Scan, Check: func(src string) error {
		_, err := ParseString("", src)
		return err
	}}
	inputtest.OneErrorPerEdit(t, language, sample(t), 0.96, 0.88)
	inputtest.LostClosers(t, language, sample(t), 0.9, inputtest.Brackets...)
}
