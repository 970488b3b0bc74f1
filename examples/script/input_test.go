package script

import (
	"context"
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
	"github.com/cocotag/cocotag/runtime/coco"
)

// alsoRuns tries the interpreter on each damaged sample that still parses.
type alsoRuns struct{ *Grammar }

func (g alsoRuns) ParseString(name, src string, opts ...coco.Option) (*Program, error) {
	_, _ = runUntil(&countdown{context.Background(), 5000}, src) // any result will do, but not a panic
	return g.Grammar.ParseString(name, src, opts...)
}

func TestAnyBytes(t *testing.T) {
	inputtest.AnyBytes(t, func() inputtest.Grammar[*Program] { return alsoRuns{new(Grammar)} }, sample(t, "cafe"), sample(t, "primes"))
}

func TestSavedForms(t *testing.T) { inputtest.SavedForms(t, sample(t, "cafe"), run) }

func TestOneErrorPerEdit(t *testing.T) {
	language := inputtest.Language{Scan: new(Grammar).Scan, Check: func(src string) error {
		_, err := new(Grammar).ParseString("", src)
		return err
	}}
	inputtest.OneErrorPerEdit(t, language, sample(t, "cafe")+sample(t, "primes"), 0.95, 0.8)
}
