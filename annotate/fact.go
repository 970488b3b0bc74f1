package annotate

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// A directivesFact is a digest of the directives in a package and in those it
// imports. Drivers cache results by the types and facts of imports, and comments
// are no part of the types: the fact makes a change in them count.
type directivesFact struct{ Digest [sha256.Size]byte }

// AFact implements [analysis.Fact].
func (*directivesFact) AFact() {}

// String implements [fmt.Stringer].
func (f *directivesFact) String() string { return fmt.Sprintf("directives %.4x", f.Digest) }

func exportDirectives(pass *analysis.Pass) {
	var text []byte
	for _, imported := range pass.Pkg.Imports() {
		if fact := new(directivesFact); pass.ImportPackageFact(imported, fact) {
			text = append(text, fact.Digest[:]...)
		}
	}
	for _, file := range pass.Files {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if strings.Contains(comment.Text, "coco:") {
					text = fmt.Appendln(text, pass.Fset.Position(comment.Pos()), comment.Text)
				}
			}
		}
	}
	if len(text) > 0 {
		pass.ExportPackageFact(&directivesFact{sha256.Sum256(text)})
	}
}
