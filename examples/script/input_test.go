package script

import (
	"context"
	"testing"
	"time"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
	"github.com/cocotag/cocotag/runtime/coco"
)

// alsoRuns tries the interpreter on each damaged sample that still parses.
type alsoRuns struct{ *Grammar }

func (g alsoRuns) ParseString(name, src string, opts ...coco.Option) (*Program, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	_, _ = runUntil(ctx, src) // any result will do, but not a panic
	return g.Grammar.ParseString(name, src, opts...)
}

func TestAnyBytes(t *testing.T) {
	inputtest.AnyBytes(t, func() inputtest.Grammar[*Program] { return alsoRuns{new(Grammar)} }, sample(t, "cafe"), sample(t, "primes"))
}

func TestSavedForms(t *testing.T) { inputtest.SavedForms(t, sample(t, "cafe"), run) }
