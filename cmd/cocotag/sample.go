package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/core"
)

var sampleCommand = &command{
	name:    "sample",
	args:    "[-n N] [-seed S] [-o dir] [-fuzz type] [flags] [package or file.atg]",
	summary: "write valid inputs that together cover every alternative",
	details: `Sample makes inputs for the first start rule that together take every
alternative, take and skip every option, and skip and repeat every loop. If that
needs more than N, it writes more. It names what it could not cover, and leaves
out error alternatives. Each input is checked as by "cocotag run", so methods
may still refuse it. The same grammar and seed give the same inputs.

To seed a fuzz test FuzzParse whose argument is a string:

	cocotag sample -fuzz string -o testdata/fuzz/FuzzParse`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		opts := grammarFlags(flags)
		count := flags.Int("n", 10, "write at least `N` inputs; 0 for just those that cover the grammar")
		seed := flags.Uint64("seed", 1, "start the random choices from `S`")
		dir := flags.String("o", "", "write a file for each input into this `dir`, instead of printing them")
		fuzz := flags.String("fuzz", "", "write Go's fuzz corpus format, for an argument of this `type`: string or bytes")
		return func(args []string) error {
			fuzzType, known := map[string]string{"": "", "string": "string", "bytes": "[]byte", "[]byte": "[]byte"}[*fuzz]
			switch {
			case *count < 0:
				return usagef("-n must not be negative")
			case !known:
				return usagef("-fuzz takes string or bytes, not %q", *fuzz)
			case *fuzz != "" && *dir == "":
				return usagef("-fuzz needs a directory, such as -o testdata/fuzz/FuzzParse")
			}
			g, err := loadGrammar(args, opts)
			if err != nil {
				return err
			}
			for _, limit := range g.Plan.RunLimits() {
				fmt.Fprintf(os.Stderr, "cocotag: %s\n", limit)
			}
			inputs, gaps := g.Plan.Samples(*count, *seed)
			if err := report(gaps); err != nil {
				return err
			}
			switch {
			case len(inputs) == 0:
				return errors.New("found no valid input")
			case len(inputs) < *count:
				fmt.Fprintf(os.Stderr, "cocotag: found no more different inputs than %d\n", len(inputs))
			case len(inputs) > *count && *count > 0:
				fmt.Fprintf(os.Stderr, "cocotag: covering the grammar took %d inputs, not %d\n", len(inputs), *count)
			}
			if *dir == "" {
				return printSamples(g.Plan, inputs)
			}
			return writeSamples(*dir, inputs, fuzzType)
		}
	},
}

func sampleName(i, count int) string {
	return fmt.Sprintf("sample-%0*d", max(3, len(strconv.Itoa(count))), i+1)
}

var markerLine = regexp.MustCompile(`(?m)^-- .* --\r?$`)

// printSamples prints the inputs as a txtar archive, or a single one as it is.
func printSamples(plan *core.Plan, inputs []string) error {
	var text strings.Builder
	for i, input := range inputs {
		if len(inputs) == 1 {
			text.WriteString(input)
			break
		}
		// The format has no escape, so such a line is indented if the grammar allows.
		if line := markerLine.FindString(input); line != "" {
			indented := markerLine.ReplaceAllString(input, " $0")
			if !sameTerminals(plan, input, indented) {
				return fmt.Errorf("a sample has the line %q, which would read as the start of another; write them to files with -o", line)
			}
			input = indented
		}
		fmt.Fprintf(&text, "-- %s --\n%s\n", sampleName(i, len(inputs)), strings.TrimSuffix(input, "\n"))
	}
	_, err := os.Stdout.WriteString(text.String())
	return err
}

// sameTerminals reports whether two inputs are the same to the parser.
func sameTerminals(plan *core.Plan, a, b string) bool {
	var lists [2][]string
	for i, input := range []string{a, b} {
		for token, err := range plan.Tokens("", strings.NewReader(input)) {
			if err != nil {
				return false
			}
			lists[i] = append(lists[i], token.Terminal)
		}
	}
	return slices.Equal(lists[0], lists[1])
}

func writeSamples(dir string, inputs []string, fuzzType string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for i, input := range inputs {
		if fuzzType != "" {
			input = fmt.Sprintf("go test fuzz v1\n%s(%q)\n", fuzzType, input)
		}
		if err := os.WriteFile(filepath.Join(dir, sampleName(i, len(inputs))), []byte(input), 0o666); err != nil {
			return err
		}
	}
	return nil
}
