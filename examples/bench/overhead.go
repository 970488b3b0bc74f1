package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// To see what recovery and limits cost on valid input, the JSON example is built
// twice, once with all that is only there for them taken out of a scratch copy.

// stripped lists what is replaced, and by what. The constants let the compiler drop the rest.
var stripped = map[string]string{
	`(?m)^\s*p\.(Frames\[.*|Opened\(.*|Faults \+= p\.Taint)$`: "",
	`p\.HasFrame\(|p\.Faults == |!p\.MadeUp\(`:                "true || $0",
	`p\.Faults != `: "false && $0",
}

// What the repeaters do.
const (
	validating = `0, new(grammar.Validator).ParseString("", src)`
	decoding   = `func(_ any, err error) (int, error) { return 0, err }(new(grammar.Decoder).ParseString("", src))`
)

// buildCopy builds a repeater on a copy of the JSON example, and returns its path.
func buildCopy(name, work string, strip bool) (string, error) {
	files := map[string]string{"main.go": repeater(work)}
	paths, _ := filepath.Glob("../json/*.go")
	changed := map[string]bool{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		for _, pattern := range slices.Sorted(maps.Keys(stripped)) {
			if re := regexp.MustCompile(pattern); strip && re.Match(text) {
				text, changed[pattern] = re.ReplaceAll(text, []byte(stripped[pattern])), true
			}
		}
		files[filepath.Join("grammar", filepath.Base(path))] = string(text)
	}
	if strip && len(changed) < len(stripped) {
		return "", fmt.Errorf("generated code has changed: only %d of %d patterns match", len(changed), len(stripped))
	}
	dir, err := writeModule(name, "copy", files)
	if err != nil {
		return "", err
	}
	return buildRepeater(dir)
}

func recoveryOverhead(work string) func() ([]pair, error) {
	return func() ([]pair, error) {
		whole, err := buildCopy("whole", work, false)
		if err != nil {
			return nil, err
		}
		bare, err := buildCopy("bare", work, true)
		if err != nil {
			return nil, err
		}
		pairs, err := perJSONFile(func(src string) (pair, error) {
			ours, err := startRepeater(whole, src)
			if err != nil {
				return pair{}, err
			}
			peer, err := startRepeater(bare, src)
			if err != nil {
				return pair{}, err
			}
			return agreeing(ours, peer)
		})()
		for i := range pairs {
			pairs[i].bytes, pairs[i].elsewhere = pairs[i].bytes*repeats, true
		}
		return pairs, err
	}
}
