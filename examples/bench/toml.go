package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	gotoml "github.com/pelletier/go-toml/v2"

	"github.com/cocotag/cocotag/examples/toml"
)

// lockFile returns a document in the shape of a package manager's lock file.
func lockFile() string {
	var src strings.Builder
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 500 {
		fmt.Fprintf(&src, "[[package]]\nname = \"crate-%d\"\nversion = \"%d.%d.0\"\n", i, random.IntN(3), random.IntN(30))
		fmt.Fprintf(&src, "checksum = \"%016x%016x\"\ndependencies = [\n", random.Uint64(), random.Uint64())
		for range random.IntN(7) {
			fmt.Fprintf(&src, " \"crate-%d\",\n", random.IntN(500))
		}
		src.WriteString("]\n\n")
	}
	return src.String()
}

// settingsFile returns one in the shape of a server's settings.
func settingsFile() string {
	var src strings.Builder
	for i := range 300 {
		fmt.Fprintf(&src, `# The host number %d.
[hosts.web-%[1]d]
enabled = true
ports = [80, 443, %d]
timeout = 2.5   # seconds
limits = { memory = 512, cpu.share = 0.25 }
motd = 'Welcome to web-%[1]d'
grid = [[1, 2], [3, 4]]

`, i, 8000+i)
	}
	return src.String()
}

func tomlDocuments() (pairs []pair, err error) {
	for i, src := range []string{lockFile(), settingsFile()} {
		data := []byte(src)
		p, err := agreeing(
			func() (map[string]any, error) { return toml.ParseString("", src) },
			func() (document map[string]any, err error) {
				err = gotoml.Unmarshal(data, &document)
				return document, err
			})
		if err != nil {
			return nil, err
		}
		p.name, p.bytes = []string{"lock file", "settings"}[i], len(src)
		pairs = append(pairs, p)
	}
	return pairs, nil
}
