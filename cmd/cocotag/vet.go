package main

import (
	"path/filepath"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/cocotag/cocotag/annotate"
)

// calledByVet recognises the three calls that go vet makes of a -vettool.
func calledByVet(args []string) bool {
	if len(args) == 0 || findCommand(args[0]) != nil {
		return false
	}
	return args[0] == "-V=full" || args[0] == "-flags" || filepath.Base(args[len(args)-1]) == "vet.cfg"
}

// vet answers go vet, and exits.
func vet() { unitchecker.Main(annotate.Analyzer) }
