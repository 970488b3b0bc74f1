package railroad

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cocotag/cocotag/core/grammar"
)

const hostile = `/* </p><img src=x> */
COMPILER G $cocotag
CHARACTERS s = "<img src=x>" .
TOKENS
  /* <script>document.title = "run"</script> */
  t = s "</text></svg><img src=x>" CONTEXT("]]><!--") .
COMMENTS FROM "<img src=x>" TO "-->"
PRODUCTIONS
  G = t "<script>" "&amp;" "\"'><img src=x>" "日本語😀" "﷽" "שלום" "\u202e" IF(a<b && "<img src=x>")
    ` + "`\"><img src=x> %41`" + ` .
  ` + "`\"><img src=x> %41`" + ` = "WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW" .
END G.`

// large has long sequences and long choices within each other.
func large() string {
	words := func(n int, separator string) string {
		list := make([]string, n)
		for i := range list {
			list[i] = fmt.Sprintf(`"%s%d"`, strings.Repeat("w", i%9), i)
		}
		return strings.Join(list, separator)
	}
	long := words(20, " ")
	return fmt.Sprintf(`COMPILER G $cocotag PRODUCTIONS G = A B int float.
		A = %[1]s [ %[1]s { %[1]s | %[2]s } ( %[1]s | ) ] { %[1]s }.
		B = %[3]s | %[1]s. END G.`, long, words(30, " | "), words(200, " | ")) + "\n"
}

// A report is what testdata/inspect.js finds.
type report struct {
	Faults     []string
	Labels     []string
	Background string
}

// inspect shows the page in headless Chromium.
func inspect(t *testing.T, page []byte, flags ...string) report {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on PATH")
	}
	dir := t.TempDir()
	file := filepath.Join(dir, "page.html")
	if err := os.WriteFile(file, fmt.Appendf(page, "<script>%s</script>", readFile(t, "testdata/inspect.js")), 0o666); err != nil {
		t.Fatal(err)
	}
	flags = append(flags, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir="+filepath.Join(dir, "profile"), "--window-size=1280,900", "--dump-dom")
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // it does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, chromium, append(flags, (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String())...)
	cmd.Stderr, cmd.WaitDelay = &stderr, 10*time.Second
	dom, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	_, text, _ := strings.Cut(string(dom), "<output>")
	text, _, _ = strings.Cut(text, "</output>")
	var r report
	if err := json.Unmarshal([]byte(html.UnescapeString(text)), &r); err != nil {
		t.Fatalf("no report: %v\n%s", err, &stderr)
	}
	for _, fault := range r.Faults {
		t.Error(fault)
	}
	return r
}

func TestInBrowser(t *testing.T) {
	t.Run("light", func(t *testing.T) {
		r := inspect(t, Page(checked(t, readFile(t, "testdata/json.atg")), nil, nil), "--blink-settings=preferredColorScheme=1")
		if r.Background != "rgb(255, 255, 255)" || len(r.Labels) < 100 {
			t.Errorf("background %s, %d labels", r.Background, len(r.Labels))
		}
	})
	t.Run("large and dark", func(t *testing.T) {
		r := inspect(t, Page(checked(t, large()), nil, nil), "--blink-settings=preferredColorScheme=0")
		if r.Background != "rgb(13, 17, 23)" || len(r.Labels) < 350 {
			t.Errorf("background %s, %d labels", r.Background, len(r.Labels))
		}
	})
	t.Run("hostile", func(t *testing.T) {
		var diags grammar.Diagnostics
		diags.Warnf(grammar.Pos{File: "<img src=x>"}, "<img src=x>").Notef(grammar.Pos{}, "</pre><img src=x>").Conflict = "G"
		r := inspect(t, Page(checked(t, hostile), nil, diags))
		if labels := strings.Join(r.Labels, " "); !strings.Contains(labels, "<script> &amp;") {
			t.Errorf("labels: %s", labels)
		}
	})
}
