package main

import (
	"encoding/json"
	"flag"
	"io"
	"os"

	"github.com/cocotag/cocotag/annotate"
	"github.com/cocotag/cocotag/core/grammar"
)

var checkCommand = &command{
	name:    "check",
	args:    "[-json] [flags] [packages, file.atg or file.y]",
	summary: "report faults and out-of-date parsers; write nothing",
	details: `Check reports what generate would. For a package it also fails if a generated
file is missing or out of date, given the flags recorded in that file's header.
An .atg file may have any host language.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		opts := outputFlags(flags)
		asJSON := flags.Bool("json", false, "print the diagnostics to standard output as a JSON array")
		return func(args []string) error {
			diags, err := annotate.Check(args, *opts)
			if !*asJSON || err != nil {
				return conclude(diags, err)
			}
			if err := printDiagnosticsJSON(os.Stdout, diags.Sorted()); err != nil {
				return err
			}
			if diags.HasErrors() {
				return errReported
			}
			return nil
		}
	},
}

// These types are the format of check -json. Fields may be added, never changed.
type (
	jsonDiagnostic struct {
		jsonPlace
		Severity string     `json:"severity"`
		Message  string     `json:"message"`
		Notes    []jsonNote `json:"notes,omitempty"`
		Fix      *jsonFix   `json:"fix,omitempty"`
	}
	jsonPlace struct {
		File   string `json:"file,omitempty"`
		Line   int    `json:"line,omitempty"`
		Column int    `json:"column,omitempty"`
	}
	jsonNote struct {
		jsonPlace
		Message string `json:"message"`
	}
	jsonFix struct {
		jsonPlace
		Old string `json:"old"`
		New string `json:"new"`
	}
)

func printDiagnosticsJSON(w io.Writer, diags grammar.Diagnostics) error {
	list := []jsonDiagnostic{}
	for _, d := range diags {
		item := jsonDiagnostic{jsonPlace: jsonPlace(d.Pos), Severity: d.Severity.String(), Message: d.Message}
		for _, note := range d.Notes {
			item.Notes = append(item.Notes, jsonNote{jsonPlace(note.Pos), note.Message})
		}
		if d.Fix != nil {
			item.Fix = &jsonFix{jsonPlace(d.Fix.Pos), d.Fix.Old, d.Fix.New}
		}
		list = append(list, item)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(list)
}
