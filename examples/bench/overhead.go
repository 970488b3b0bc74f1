package main

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// To see what recovery and limits cost on valid input, the JSON example is built
// twice, once with all that is only there for them taken out of a scratch copy.

// stripped lists what is replaced, and by what. The constants let the compiler drop the rest.
var stripped = map[string]string{
	`(?m)^\s*p\.(Frames\[.*|Opened\(.*|Faults \+= p\.Taint)$`: "",
	`p\.HasFrame\(|p\.Faults == |!p\.MadeUp\(`:                "true || $0",
	`p\.Faults != `: "false && $0",
}

// repeats is how often the repeater parses for each byte.
const repeats = 10

// repeater is a program that validates or decodes a file for each byte that it reads, and answers with a byte.
var repeater = `package main

import (
	"os"

	"copy/json"
)

func main() {
	data, _ := os.ReadFile(os.Args[2])
	src := string(data)
	for b := []byte{0}; ; os.Stdout.Write(b) {
		_, err := os.Stdin.Read(b)
		for i := 0; i < ` + strconv.Itoa(repeats) + ` && err == nil; i++ {
			if os.Args[1] == "validate" {
				err = new(json.Validator).ParseString("", src)
			} else {
				_, err = new(json.Decoder).ParseString("", src)
			}
		}
		if err != nil {
			return
		}
	}
}
`

// buildRepeater builds the repeater on a copy of the JSON example, and returns its path.
func buildRepeater(name string, strip bool) (string, error) {
	files := map[string]string{"main.go": repeater}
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
		files[filepath.Join("json", filepath.Base(path))] = string(text)
	}
	if strip && len(changed) < len(stripped) {
		return "", fmt.Errorf("generated code has changed: only %d of %d patterns match", len(changed), len(stripped))
	}
	dir, err := writeModule(name, "copy", files)
	if err == nil {
		_, err = goOutput("build", "-C", dir, "-o", name, ".")
	}
	return filepath.Join(dir, name), err
}

// startRepeater returns a function that has a repeater do its work once. The repeater ends with this process.
func startRepeater(program, work, file string) (func() (struct{}, error), error) {
	cmd := exec.Command(program, work, file)
	ask, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	answers := bufio.NewReader(out)
	return verdict(func() error {
		if _, err := io.WriteString(ask, "."); err != nil {
			return err
		}
		_, err := answers.ReadByte()
		return err
	}), cmd.Start()
}

func recoveryOverhead(work string) func() ([]pair, error) {
	return func() ([]pair, error) {
		whole, err := buildRepeater("whole", false)
		if err != nil {
			return nil, err
		}
		bare, err := buildRepeater("bare", true)
		if err != nil {
			return nil, err
		}
		pairs, err := perJSONFile(func(src string) (pair, error) {
			file := filepath.Join(filepath.Dir(whole), fmt.Sprint(len(src), ".json"))
			if err := os.WriteFile(file, []byte(src), 0o666); err != nil {
				return pair{}, err
			}
			ours, err := startRepeater(whole, work, file)
			if err != nil {
				return pair{}, err
			}
			peer, err := startRepeater(bare, work, file)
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
