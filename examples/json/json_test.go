package json

import (
	stdjson "encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
	"github.com/cocotag/cocotag/runtime/coco"
)

func sample(t *testing.T) string {
	t.Helper()
	src, err := os.ReadFile("testdata/library.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(src)
}

func validate(src string) error { return new(Validator).ParseString("", src) }

func sameAsEncodingJSON(t *testing.T, src string) {
	t.Helper()
	var want any
	if err := stdjson.Unmarshal([]byte(src), &want); err != nil {
		t.Fatal(err)
	}
	if got, err := new(Decoder).ParseString("", src); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%.60q: got %v, %v; want %v", src, got, err, want)
	}
}

func TestValues(t *testing.T) {
	for _, src := range []string{sample(t), `"\ud83d\ude00 \ud83d x \u00E9\/\b"`, `[-0, 1E+2, 0.9, 123456789012345678901, 0.000001]`, `{"a":1,"a":2}`} {
		sameAsEncodingJSON(t, src)
	}
}

// TestSuite runs Nicolas Seriot's JSONTestSuite, if its y_ and n_ files are in
// $JSONTESTSUITE or in shared/jsontestsuite beside the checkout.
func TestSuite(t *testing.T) {
	dir := os.Getenv("JSONTESTSUITE")
	if dir == "" {
		dir = "../../../shared/jsontestsuite"
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "[yn]_*.json"))
	if len(paths) == 0 {
		t.Skip("no JSONTestSuite files in ", dir)
	}
	for _, path := range paths {
		src, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		valid := strings.HasPrefix(filepath.Base(path), "y_")
		_, errDecoder := new(Decoder).ParseBytes("", src)
		_, errTagged := new(Tagged).ParseBytes("", src)
		for _, err := range []error{validate(string(src)), errDecoder, errTagged} {
			if (err == nil) != valid {
				t.Errorf("%s: %v", filepath.Base(path), err)
			}
		}
		if valid {
			sameAsEncodingJSON(t, string(src))
		}
	}
	t.Log(len(paths), "files")
}

func TestTagged(t *testing.T) {
	got, err := new(Tagged).ParseString("", `{"a": [1, "x", false], "a": null}`)
	want := &Value{Object: &Object{[]Member{
		{"a", Value{Array: &Array{[]Value{{Number: new(1.0)}, {String: new("x")}, {Bool: new(false)}}}}},
		{"a", Value{Null: true}},
	}}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestErrorsAndWhatIsLeft(t *testing.T) {
	for _, c := range []struct{ src, value, errors string }{
		{`[1 2]`, "[1 2]", `1:4: expected "," or "]", found "2"`},
		{`[1,, 2]`, "[1 2]", `1:4: expected a value, found ","`},
		{`[1, 2,]`, "[1 2]", `1:7: expected a value, found "]"; a list cannot end in a comma`},
		{`{"a" 1, "b": }`, "map[a:1]", `1:6: expected ":", found "1"` + "\n" + `1:14: expected a value, found "}"`},
		{"[\n [1, 2}\n]", "[[1 2]]", `2:7: expected "," or "]", found "}"; unclosed "[" opened at 2:2`},
		{`{"a": [1`, "map[a:[1]]", `1:9: expected "," or "]", found end of input; unclosed "[" opened at 1:7`},
		{`[ture, 2]`, "[2]", `1:2: expected a value or "]", found "ture"; did you mean "true"?`},
		{`["a\qb", 2]`, "[2]", `1:4: invalid escape \q in a string`},
		{"[1, \"a\tb\"]", "[1]", `1:7: invalid character "\t" in a string`},
		{"[\"a,\n 2]", "[2]", `1:2: a string is not closed`},
		{`[1e999, 2]`, "[2]", `1:2: 1e999 is out of range for float64`},
		{`[1] "x"`, "[1]", `1:5: expected end of input, found a string "x"`},
		{`[1, : : x, 3]`, "[1 3]", `1:5: expected a value, found ":"`},
	} {
		value, err := new(Decoder).ParseString("", c.src)
		if fmt.Sprint(value) != c.value || fmt.Sprint(err) != c.errors {
			t.Errorf("%s:\n got %v, %v\nwant %s, %s", c.src, value, err, c.value, c.errors)
		}
	}
}

func TestOneErrorPerEdit(t *testing.T) {
	language := inputtest.Language{Scan: new(Validator).Scan, Check: validate}
	inputtest.OneErrorPerEdit(t, language, sample(t), 0.96, 0.88)
	inputtest.LostClosers(t, language, sample(t), 0.9, inputtest.Brackets...)
	// Where most tokens are brackets, edits cancel out, or end the document early.
	inputtest.OneErrorPerEdit(t, language, "["+strings.Repeat(`[[1,2],[3,4]],{"a":{"b":[]}},`, 12)+"0]", 0.96, 0.8)
}

func TestAnyBytes(t *testing.T) {
	inputtest.AnyBytes(t, func() inputtest.Grammar[any] { return new(Decoder) }, sample(t), `[1,"a"]`)
	inputtest.AnyBytes(t, func() inputtest.Grammar[*Value] { return new(Tagged) }, sample(t))
	inputtest.AnyBytes(t, func() inputtest.Grammar[bool] {
		return inputtest.WithValue(new(Validator), func() bool { return true })
	}, sample(t))
}

func TestSavedForms(t *testing.T) {
	inputtest.SavedForms(t, sample(t), func(src string) (string, error) {
		value, err := new(Decoder).ParseString("", src)
		return fmt.Sprint(value), err
	})
}

func TestNoAllocationPerToken(t *testing.T) {
	src := "[" + strings.Repeat(sample(t)+",", 100) + "0]"
	if n := testing.AllocsPerRun(3, func() { _ = validate(src) }); n > 2 {
		t.Errorf("%v allocations", n)
	}
}

func TestTooDeep(t *testing.T) {
	for _, opener := range []string{"[", `{"a":`, `[0,`} {
		if _, err := new(Tagged).ParseString("", strings.Repeat(opener, 1_000_000)); !errors.Is(err, coco.ErrTooDeep) {
			t.Errorf("%s: %.100v", opener, err)
		}
	}
}

// repeated reads a line again and again, and notes the most memory in use meanwhile.
type repeated struct {
	line       string
	at, left   int
	reads      int
	mostMemory uint64
}

func (r *repeated) Read(p []byte) (n int, err error) {
	if r.reads++; r.reads%256 == 0 {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		r.mostMemory = max(r.mostMemory, stats.HeapInuse)
	}
	for n < len(p) && r.left > 0 {
		copied := copy(p[n:], r.line[r.at:])
		if n, r.at = n+copied, (r.at+copied)%len(r.line); r.at == 0 {
			r.left--
		}
	}
	if n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

func TestGigabyteStreams(t *testing.T) {
	size := 1 << 30
	if testing.Short() {
		size /= 8
	}
	runtime.GC()
	r := &repeated{line: `{"name": "` + strings.Repeat("é and more ", 20) + `", "sizes": [1, 2.5, 3], "open": true},` + "\r\n"}
	r.left = size / len(r.line)
	lines := r.left
	err := new(Validator).Parse("big", io.MultiReader(strings.NewReader("\n  [\n"), r, strings.NewReader(`"é" }`)))
	if want := fmt.Sprintf(`big:%d:5: expected "," or "]", found "}"; unclosed "[" opened at 2:3`, lines+3); fmt.Sprint(err) != want {
		t.Errorf("got %v\nwant %s", err, want)
	}
	if t.Logf("at most %.1f MB in use", float64(r.mostMemory)/1e6); r.mostMemory > 64<<20 {
		t.Errorf("%d bytes in use", r.mostMemory)
	}
}
