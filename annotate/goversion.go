package annotate

import (
	"fmt"
	"go/types"
	"go/version"
	"runtime"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/assemble"
	"github.com/cocotag/cocotag/core/grammar"
)

// CheckGoVersion returns an error that says how to rebuild cocotag, if code for
// a version such as "go1.27.0" may be beyond the Go parser and type checker in it.
func CheckGoVersion(needed string) error {
	own, _, _ := strings.Cut(strings.TrimPrefix(runtime.Version(), "devel "), " ")
	if !version.IsValid(own) || version.Compare(version.Lang(needed), version.Lang(own)) <= 0 {
		return nil
	}
	if needed == version.Lang(needed) {
		needed += ".0" // a toolchain has a full version
	}
	return fmt.Errorf("this cocotag was built with %s, and cannot read all of %s, which the package uses; "+
		"rebuild it with: GOTOOLCHAIN=%s go install github.com/cocotag/cocotag/cmd/cocotag@latest", own, version.Lang(needed), needed)
}

// suspectOldGo rewords the errors that Go's parser or type checker found, if
// they may be cocotag's own. Without any, a newer Go gives no reason to complain.
func (u *unit) suspectOldGo(diags grammar.Diagnostics) {
	if len(diags) == 0 {
		return
	}
	if err := CheckGoVersion(u.pkg.GoVersion()); err != nil {
		for _, d := range diags {
			d.Notes = slices.Insert(d.Notes, 0, grammar.Note{Message: "to the older Go this is an error: " + d.Message})
			d.Message = err.Error()
		}
	}
}

// fromGo returns those diagnostics that pass on a fault of the type checker.
func fromGo(diags grammar.Diagnostics, faults []types.Error) grammar.Diagnostics {
	own := assemble.Diagnostics(faults)
	return slices.DeleteFunc(slices.Clone(diags), func(d *grammar.Diagnostic) bool {
		return !slices.ContainsFunc(own, func(f *grammar.Diagnostic) bool { return f.Pos == d.Pos && f.Message == d.Message })
	})
}
