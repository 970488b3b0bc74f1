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

func TestOneErrorPerEdit(t *testing.T) {
	language := inputtest.Language{Scan: new(Grammar).Scan, Check: func(src string) error {
		_, err := parse(src)
		return err
	}}
	inputtest.OneErrorPerEdit(t, language, sample(t, "query")+sample(t, "schema"), 0.96, 0.88)
	inputtest.LostClosers(t, language, sample(t, "query")+sample(t, "schema"), 0.9, inputtest.Brackets...)
}
