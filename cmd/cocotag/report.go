package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
)

// report prints diagnostics, and returns errReported if any is an error.
func report(diags grammar.Diagnostics) error {
	diags = diags.Sorted()
	if isTerminal(os.Stderr) {
		printRich(os.Stderr, diags, os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb")
	} else {
		fmt.Fprint(os.Stderr, diags)
	}
	if diags.HasErrors() {
		return errReported
	}
	return nil
}

// isTerminal takes every character device but the null device for a terminal.
func isTerminal(f *os.File) bool {
	info, err := f.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

// The ANSI styles.
const (
	bold   = "1"
	red    = "1;31"
	yellow = "1;33"
	cyan   = "1;36"
)

// printRich prints each diagnostic and note over its source line and a caret.
func printRich(w io.Writer, diags grammar.Diagnostics, colour bool) {
	paint := func(style, text string) string {
		if !colour {
			return text
		}
		return "\x1b[" + style + "m" + text + "\x1b[0m"
	}
	files := map[string][]string{}
	show := func(indent string, pos grammar.Pos, style, message string) {
		if pos.File == "" {
			fmt.Fprintf(w, "%s%s\n", indent, message)
			return
		}
		fmt.Fprintf(w, "%s%s %s\n", indent, paint(bold, pos.String()+":"), message)
		if _, ok := files[pos.File]; !ok {
			files[pos.File] = readLines(pos.File)
		}
		if line, lead, ok := excerpt(files[pos.File], pos); ok {
			fmt.Fprintf(w, "%s%5d | %s\n%[1]s      | %[4]s%s\n", indent, pos.Line, line, lead, paint(style, "^"))
		}
	}
	for _, d := range diags {
		style := red
		if d.Severity == grammar.Warning {
			style = yellow
		}
		show("", d.Pos, style, paint(style, d.Severity.String()+":")+" "+d.Message)
		for _, note := range d.Notes {
			show("    ", note.Pos, cyan, note.Message)
		}
	}
}

// readLines returns the lines of a file, or none if it is not UTF-8, since
// columns then refer to its decoded text.
func readLines(name string) []string {
	data, err := os.ReadFile(name)
	if err != nil || !utf8.Valid(data) {
		return nil
	}
	return strings.Split(string(data), "\n")
}

// excerpt returns the line at pos, fit for a terminal, and the blanks that lead
// up to its column.
func excerpt(lines []string, pos grammar.Pos) (line, lead string, ok bool) {
	if pos.Line < 1 || pos.Line > len(lines) || pos.Column < 1 {
		return "", "", false
	}
	line = strings.TrimSuffix(lines[pos.Line-1], "\r")
	width := 0
	for _, r := range printable(line[:min(pos.Column-1, len(line))]) {
		switch {
		case unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana):
			width += 2
		case !unicode.Is(unicode.Mn, r):
			width++
		}
	}
	return printable(line), strings.Repeat(" ", width), true
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return -1
		}
		return r
	}, strings.ReplaceAll(text, "\t", "    "))
}
