package main

import (
	"encoding/json"
	"fmt"
	"os"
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
func vet(args []string) {
	// The checker would fail on a newer Go before the analyzer could say why.
	var unit unitchecker.Config
	if data, err := os.ReadFile(args[len(args)-1]); err == nil && json.Unmarshal(data, &unit) == nil {
		if err := annotate.CheckGoVersion(unit.GoVersion); err != nil {
			fmt.Fprintf(os.Stderr, "cocotag: %v\n", err)
			os.Exit(1)
		}
	}
	unitchecker.Main(annotate.Analyzer)
}
