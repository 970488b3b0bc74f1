package main

import (
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
)

func TestAnyBytes(t *testing.T) {
	inputtest.AnyBytes(t, func() inputtest.Grammar[program] {
		compiler := new(Taste)
		return inputtest.WithValue(compiler, func() program { return compiler.program })
	}, sample(t, "hanoi"), sample(t, "fractions"))
}

func TestSavedForms(t *testing.T) {
	inputtest.SavedForms(t, sample(t, "hanoi"), func(src string) (string, error) { return run(src, "") })
}
