package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"cocotag": main}) }

// TestScript runs testdata/script/*.txtar. A script starts in a module
// example.com/m that requires this checkout, with no network. It may use
// $CHECKOUT, the program $REPLAY, the commands below, and [full], which holds
// with COCOTAG_FULL=1.
func TestScript(t *testing.T) {
	checkout, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	var shared map[string]string
	if out, err := exec.Command("go", "env", "-json", "GOCACHE", "GOMODCACHE").Output(); err != nil || json.Unmarshal(out, &shared) != nil {
		t.Fatalf("go env: %v", err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		UpdateScripts:       os.Getenv("COCOTAG_UPDATE") == "1",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status":   statusCmd,
			"replace":  replaceCmd,
			"snapshot": snapshotCmd,
		},
		Condition: func(name string) (bool, error) {
			if name != "full" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return os.Getenv("COCOTAG_FULL") == "1", nil
		},
		Setup: func(env *testscript.Env) error {
			for name, value := range shared {
				env.Setenv(name, value)
			}
			env.Setenv("CHECKOUT", checkout)
			env.Setenv("REPLAY", filepath.Join(checkout, "cmd/cocotag/testdata/replay.go"))
			env.Setenv("GOFLAGS", "-buildvcs=false")
			env.Setenv("GOPROXY", "off")
			env.Setenv("GOTOOLCHAIN", "local")
			return writeModule(env.WorkDir, checkout)
		},
	})
}

// writeModule leaves alone a script that brings its own go.mod.
func writeModule(dir, checkout string) error {
	if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
		return nil
	}
	sums, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	if err != nil {
		return err
	}
	return createFiles(dir, map[string]string{
		"go.sum": string(sums),
		"go.mod": fmt.Sprintf("module example.com/m\n\ngo 1.26.0\n\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", modulePath, checkout),
	})
}

// statusCmd is "status N program args...": run it, and expect that exit status.
func statusCmd(ts *testscript.TestScript, neg bool, args []string) {
	if neg || len(args) < 2 {
		ts.Fatalf("usage: status N program args...")
	}
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := err.(*exec.ExitError)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if strconv.Itoa(got) != args[0] || strings.Contains(ts.ReadFile("stderr"), "goroutine 1 [") {
		ts.Fatalf("exit status %d, want %s and no panic", got, args[0])
	}
}

// replaceCmd is "replace file old new".
func replaceCmd(ts *testscript.TestScript, neg bool, args []string) {
	if neg || len(args) != 3 {
		ts.Fatalf("usage: replace file old new")
	}
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not contain %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], args[2])), 0o666))
}

// snapshotCmd is "snapshot dir": copy what builds the command out of the checkout.
func snapshotCmd(ts *testscript.TestScript, neg bool, args []string) {
	if neg || len(args) != 1 {
		ts.Fatalf("usage: snapshot dir")
	}
	checkout := os.DirFS(ts.Getenv("CHECKOUT"))
	for _, root := range []string{"go.mod", "go.sum", "annotate", "cmd", "core", "runtime"} {
		ts.Check(fs.WalkDir(checkout, root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") || strings.Contains(path, "testdata/") {
				return err
			}
			data, err := fs.ReadFile(checkout, path)
			if err != nil {
				return err
			}
			return createFiles(ts.MkAbs(filepath.Join(args[0], filepath.Dir(path))), map[string]string{entry.Name(): string(data)})
		}))
	}
}
