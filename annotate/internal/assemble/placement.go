package assemble

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/grammar"
)

// checkPlacement reports directives that stand where they have no effect.
func (w *world) checkPlacement() grammar.Diagnostics {
	var diags grammar.Diagnostics
	told := map[string]bool{} // a missing //coco:grammar is one fault, however many methods
	for _, decl := range w.local.Decls {
		for _, d := range decl.Directives {
			reason, once := w.misplaced(decl, d.Word)
			if reason != "" && !(once && told[reason]) {
				told[reason] = true
				diags.Errorf(d.Pos, "//coco:%s has no effect here: %s", d.Word, reason)
			}
		}
	}
	for _, decl := range w.grammars {
		if reason := unfit(decl.Type); reason != "" {
			diags.Errorf(decl.Pos, "%s cannot be a grammar, since it is %s; a struct type will do", decl.Type.Name(), reason)
		}
	}
	return diags
}

func (w *world) misplaced(decl *source.Decl, word string) (reason string, once bool) {
	name := decl.Type.Name()
	owner := slices.IndexFunc(w.grammars, func(g *source.Decl) bool { return g.Type == decl.Type })
	switch {
	case word == "action":
		if decl.Method == "" || !hasTags(decl.Type.Type()) {
			return "it belongs on a method of a struct with coco tags", false
		}
	case word == "scanner" && decl.Method == "":
		return "it belongs on a method of the grammar type", false
	case word == "grammar" && decl.Method != "":
		return "it belongs on a type", false
	case owner >= 0:
		if load.IsTest(decl.Pos.File) && !load.IsTest(w.grammars[owner].Pos.File) {
			return fmt.Sprintf("grammar %s is built without test files", name), true
		}
	case len(w.grammars) > 0 && slices.Contains([]string{"syntax", "define", "refer", "scope"}, word):
		return "it belongs on the grammar type, " + w.grammars[0].Type.Name(), false
	case types.IsInterface(decl.Type.Type()):
		if word != "rule" {
			return "an interface takes only //coco:rule", false
		}
	default:
		return fmt.Sprintf("%s is not a grammar; //coco:grammar on that type would make it one", name), true
	}
	return "", false
}

// unfit tells why a type cannot have the Parse methods.
func unfit(name *types.TypeName) string {
	named, ok := name.Type().(*types.Named)
	if !ok || name.IsAlias() {
		return "an alias"
	}
	if named.TypeParams().Len() > 0 {
		return "generic"
	}
	switch named.Underlying().(type) {
	case *types.Interface:
		return "an interface"
	case *types.Pointer:
		return "a pointer"
	}
	return ""
}
