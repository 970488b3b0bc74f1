package core

import (
	"go/types"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/railroad"
)

// Page returns one self-contained HTML page with a syntax diagram for each rule
// and token of g. Of diags, it shows the conflicts, each with its rule. A
// grammar with faults is drawn as far as it goes. Doc links are resolved in
// pkg, which is nil for an .atg file.
func Page(g *grammar.Grammar, pkg *types.Package, diags grammar.Diagnostics) []byte {
	checked, _ := check.Check(g)
	return railroad.Page(checked, pkg, diags)
}
