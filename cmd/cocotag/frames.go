package main

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/cocotag/cocotag/core"
)

var framesCommand = &command{
	name:    "frames",
	args:    "dir",
	summary: "write the built-in frames into a directory, for editing",
	details: `Frames are Go text templates around the generated scanner, parser and driver.
Generate looks for them in -frames, beside the grammar, then in $CRFRAMES.
This command never overwrites a file.`,
	setup: func(*flag.FlagSet) func([]string) error {
		return func(args []string) error {
			if len(args) != 1 {
				return usagef("frames takes one directory")
			}
			return createFiles(args[0], core.BuiltinFrames())
		}
	},
}

// createFiles writes files into dir, or none if any of them exists.
func createFiles(dir string, files map[string]string) error {
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return fmt.Errorf("%s already exists; nothing was written", filepath.Join(dir, name))
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(files[name]), 0o666); err != nil {
			return err
		}
	}
	return nil
}
