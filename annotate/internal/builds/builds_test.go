package builds

import (
	"slices"
	"testing"
)

func set(expr string) Set { return Of("g.go", []byte("//go:build "+expr+"\n\npackage p\n")) }

func TestOf(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"g.go", "package p", ""},
		{"linux.go", "package p", ""},
		{"my_grammar_test.go", "package p", ""},
		{"g_linux_test.go", "package p", "linux"},
		{"my_grammar_arm64.go", "package p", "arm64"},
		{"g_linux_windows.go", "package p", "windows"},
		{"g_windows_386.go", "//go:build a || b\n\npackage p", "(a || b) && windows && 386"},
		{"g.go", "// +build a,b\n\npackage p", "a && b"},
		{"g.go", "//go:build a\n// +build a\n\npackage p", "a"},
		{"g.go", "package p\n\n//go:build a\nimport \"C\"", "cgo"},
		{"g.go", "//go:build cgo && a\n\npackage p\nimport \"C\"", "cgo && a"},
		{"g.go", "<<<<<<< ours", ""},
	} {
		if got := Of(c.name, []byte(c.text)).String(); got != c.want {
			t.Errorf("%s with %q: got %q, want %q", c.name, c.text, got, c.want)
		}
	}
}

func TestWithin(t *testing.T) {
	for _, c := range []struct {
		inner, outer string
		want         bool
	}{
		{"linux", "!windows", true},
		{"linux", "unix", true},
		{"android", "linux", true},
		{"amd64", "!wasm", true},
		{"ignore", "a", true},
		{"a", "b || !b", true},
		{"unix", "linux", false},
		{"!unix", "windows", false},
		{"linux", "!arm64", false},
		{"a", "!b", false},
	} {
		if got := set(c.inner).Within(set(c.outer)); got != c.want {
			t.Errorf("%s within %s: got %v", c.inner, c.outer, got)
		}
	}
}

func TestMissing(t *testing.T) {
	if got, ok := set("(a && b || c) && d && !e").Missing([]string{"d"}); !ok || !slices.Equal(got, []string{"c"}) {
		t.Errorf("got %q, %v", got, ok)
	}
	for _, expr := range []string{"!d", "plan9 && a", "ignore"} {
		if got, ok := set(expr).Missing([]string{"d"}); ok {
			t.Errorf("%s holds with %q", expr, got)
		}
	}
}

func TestConstrainJoinsFrame(t *testing.T) {
	got := set("!a").Not().Constrain([]byte("// Licence\n\n//go:build b\n\npackage p\n"))
	if want := "// Licence\n\n//go:build a && b\n\npackage p\n"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
