package docs

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// TestRealClients has editors that are not ours drive both servers. Their scripts in
// testdata/clients work on a copy of testdata/workspace, and fail with what went wrong.
func TestRealClients(t *testing.T) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	clients, bin := filepath.Join(root, "docs/testdata/clients"), t.TempDir()
	built := false
	run := func(t *testing.T, name string, args ...string) {
		if !built {
			if out, err := exec.Command("go", "build", "-ldflags=-w", "-o", bin, "../cmd/cocotag", "../examples/config/cmd/config-lsp").CombinedOutput(); err != nil {
				t.Fatalf("building the servers: %v\n%s", err, out)
			}
			built = true
		}
		home := t.TempDir()
		dir := filepath.Join(home, "my café")
		if err := os.CopyFS(dir, os.DirFS("testdata/workspace")); err != nil {
			t.Fatal(err)
		}
		writeFile(t, filepath.Join(dir, "go.mod"), fmt.Sprintf(goMod, root))
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
		defer cancel()
		cmd := exec.CommandContext(ctx, name, args...)
		cache, _ := exec.Command("go", "env", "GOCACHE").Output()
		cmd.Dir, cmd.WaitDelay = dir, time.Second
		cmd.Env = append(cmd.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"), "GOPROXY=off", "GOWORK=off",
			"GOCACHE="+strings.TrimSpace(string(cache)), "XDG_CACHE_HOME="+home, "XDG_STATE_HOME="+home, "XDG_DATA_HOME="+home)
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "all steps passed") {
			t.Errorf("%v\n%s", err, out)
		}
	}

	t.Run("Neovim", func(t *testing.T) {
		if err := exec.Command("nvim", "--clean", "--headless", "+if !has('nvim-0.7') | cquit | endif", "+quit").Run(); err != nil {
			t.Skipf("it needs nvim 0.7 or later, which Debian has as neovim: %v", err)
		}
		// The page has the set-up for new versions, and then that for old ones.
		var setups []string
		for _, b := range readPage(t, "editors.md").blocks {
			if b.language == "lua" {
				setups = append(setups, b.text())
			}
		}
		ownLanguage := strings.NewReplacer(`{ "cocotag", "lsp" }`, `{ "config-lsp" }`, `"cocotag"`, `"conf"`,
			`"*.go", "*.atg"`, `"*.conf"`, `"go", "cocol"`, `"conf"`, `atg = "cocol"`, `conf = "conf"`)
		init := filepath.Join(t.TempDir(), "init.lua")
		writeFile(t, init, fmt.Sprintf("if vim.fn.has('nvim-0.11') == 1 then\n%s%selse\n%s%send\n",
			setups[0], ownLanguage.Replace(setups[0]), setups[1], ownLanguage.Replace(setups[1])))
		run(t, "nvim", "--clean", "--headless", "-n", "-u", init, "-S", filepath.Join(clients, "neovim.lua"))
	})

	t.Run("vscode-languageserver-protocol", func(t *testing.T) {
		if err := exec.Command("node", "-e", `require("vscode-languageserver-protocol/node")`).Run(); err != nil {
			t.Skipf("it needs node, and that package from npm in NODE_PATH: %v", err)
		}
		run(t, "node", filepath.Join(clients, "protocol.js"))
	})
}
