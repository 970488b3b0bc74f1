package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// A parser that is built during the run works in a process of its own, a repeater.

// repeats is how often a repeater parses its files when it is asked.
const repeats = 10

// repeater returns a program that answers each byte that it reads with the sum of an expression over its files.
// The expression is of src and the package grammar, and gives an int and an error.
func repeater(count string) string {
	return fmt.Sprintf(`package main

import (
	"fmt"
	"log"
	"os"

	grammar "copy/grammar"
)

func count(src string) (int, error) { return %s }

func main() {
	var sources []string
	for _, path := range os.Args[1:] {
		data, _ := os.ReadFile(path)
		sources = append(sources, string(data))
	}
	for {
		if _, err := os.Stdin.Read(make([]byte, 1)); err != nil {
			return
		}
		sum := 0
		for range %d {
			for _, src := range sources {
				n, err := count(src)
				if sum += n; err != nil {
					log.Fatal(err)
				}
			}
		}
		fmt.Println(sum / %[2]d)
	}
}
`, count, repeats)
}

// buildRepeater builds the module in dir, and returns the path of the program.
func buildRepeater(dir string) (string, error) {
	program, err := os.CreateTemp(scratch, "repeater")
	if err != nil {
		return "", err
	}
	if err := program.Close(); err != nil {
		return "", err
	}
	_, err = goOutput("build", "-C", dir, "-o", program.Name(), ".")
	return program.Name(), err
}

// startRepeater returns a function that has a repeater do its work once. The repeater ends with this process.
func startRepeater(program string, sources ...string) (func() (int, error), error) {
	dir, err := os.MkdirTemp(scratch, "input")
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(program)
	for i, src := range sources {
		path := filepath.Join(dir, fmt.Sprint(i))
		if err := os.WriteFile(path, []byte(src), 0o666); err != nil {
			return nil, err
		}
		cmd.Args = append(cmd.Args, path)
	}
	cmd.Stderr = os.Stderr
	ask, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	answers := bufio.NewReader(out)
	return func() (sum int, err error) {
		if _, err = io.WriteString(ask, "."); err == nil {
			_, err = fmt.Fscanln(answers, &sum)
		}
		return sum, err
	}, cmd.Start()
}
