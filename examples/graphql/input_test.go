package graphql

import (
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
)

func TestAnyBytes(t *testing.T) {
	inputtest.AnyBytes(t, func() inputtest.Grammar[*Document] { return new(Grammar) }, sample(t, "query"), sample(t, "schema"))
}

func TestSavedForms(t *testing.T) {
	inputtest.SavedForms(t, sample(t, "query"), parse)
	inputtest.SavedForms(t, sample(t, "schema"), parse)
}
