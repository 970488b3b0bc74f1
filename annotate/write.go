package annotate

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/cocotag/cocotag/annotate/internal/load"
)

// A change replaces, creates or removes one file.
type change struct {
	path    string
	text    []byte // nil removes the file
	existed bool
}

// writeAll brings the files of one directory up to date, all or none.
func writeAll(files []*output) error {
	var changes []*change
	for _, o := range files {
		if ok, _ := o.current(); !ok {
			changes = append(changes, &change{path: o.path, text: o.text})
		}
		for _, path := range o.supersedes {
			changes = append(changes, &change{path: path})
		}
	}
	for _, c := range changes {
		defer os.Remove(c.beside("new"))
		defer os.Remove(c.beside("old"))
		if err := c.prepare(); err != nil {
			return c.failure(err)
		}
	}
	for i, c := range changes {
		if err := c.apply(); err != nil {
			err = c.failure(err)
			for _, done := range slices.Backward(changes[:i]) {
				err = errors.Join(err, done.undo())
			}
			return err
		}
	}
	return nil
}

// beside names a temporary file. The go command passes over a name that starts with a dot.
func (c *change) beside(kind string) string {
	return filepath.Join(filepath.Dir(c.path), fmt.Sprintf(".%s.%d.%s", filepath.Base(c.path), os.Getpid(), kind))
}

// prepare does all that needs space, so that applying and undoing only rename.
func (c *change) prepare() error {
	if c.text != nil {
		if err := os.WriteFile(c.beside("new"), c.text, 0o666); err != nil {
			return err
		}
	}
	if _, err := os.Lstat(c.path); err != nil {
		return nil
	}
	c.existed = true
	if os.Link(c.path, c.beside("old")) == nil {
		return nil
	}
	old, err := os.ReadFile(c.path) // not every file system has links
	if err != nil {
		return err
	}
	return os.WriteFile(c.beside("old"), old, 0o666)
}

func (c *change) apply() error {
	if c.text == nil {
		return os.Remove(c.path)
	}
	return os.Rename(c.beside("new"), c.path)
}

func (c *change) undo() error {
	if c.existed {
		return os.Rename(c.beside("old"), c.path)
	}
	return os.Remove(c.path)
}

func (c *change) failure(err error) error {
	verb := "write"
	if c.text == nil {
		verb = "remove"
	}
	return fmt.Errorf("cannot %s %s: %w", verb, load.Display(c.path), errors.Unwrap(err))
}
