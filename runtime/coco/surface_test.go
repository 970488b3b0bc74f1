package coco_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

func goOutput(t *testing.T, args ...string) string {
	t.Helper()
	out, err := exec.Command("go", args...).Output()
	if err != nil {
		t.Fatalf("go %s: %v", args[0], err)
	}
	return string(out)
}

// What generated code calls must stay out of the manual that go doc shows.
func TestDocIsForUsers(t *testing.T) {
	const most = 45
	if count := len(regexp.MustCompile(`(?m)^func `).FindAllString(goOutput(t, "doc", "-all", "."), -1)); count == 0 || count > most {
		t.Errorf("go doc shows %d functions and methods", count)
	}
}

func TestNeedsOnlyTheStandardLibrary(t *testing.T) {
	for path := range strings.FieldsSeq(goOutput(t, "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", ".")) {
		if !strings.HasPrefix(path, "github.com/cocotag/cocotag/runtime/") {
			t.Errorf("it imports %s", path)
		}
	}
}

// A grammar without //coco:syntax, and any other program that imports only this package, pays nothing for trees or servers.
func TestLinksNoTrees(t *testing.T) {
	deps := goOutput(t, "list", "-deps", ".", "./internal/testlang")
	if !strings.Contains(deps, "runtime/internal/feed\n") {
		t.Fatalf("go list gives %s", deps)
	}
	for _, path := range []string{"runtime/syntax", "runtime/lsp", "runtime/internal/tree", "core/editor", "encoding/json", "net"} {
		if regexp.MustCompile(`(?m)(^|/)` + path + `$`).MatchString(deps) {
			t.Errorf("it links %s", path)
		}
	}
}
