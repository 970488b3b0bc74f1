package grammar

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Pos is a place in a source file. Line and Column count from 1; as in Go's
// own tools, Column counts bytes.
type Pos struct {
	File         string
	Line, Column int
}

// String returns "file:line:column".
func (p Pos) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Compare orders positions by file, line and column.
func (p Pos) Compare(q Pos) int {
	return cmp.Or(cmp.Compare(p.File, q.File), cmp.Compare(p.Line, q.Line), cmp.Compare(p.Column, q.Column))
}

// Severity tells whether a diagnostic stops generation.
type Severity int

// The severities.
const (
	Error Severity = iota
	Warning
)

// String returns "error" or "warning".
func (s Severity) String() string { return [...]string{"error", "warning"}[s] }

// A Diagnostic is one fault in a grammar.
type Diagnostic struct {
	Pos      Pos
	Severity Severity
	Message  string // one line
	Notes    []Note
	Fix      *Fix
	Conflict string // the rule, if this reports a conflict in one
}

// A Note adds evidence or a remedy to a diagnostic. Its position may be zero.
type Note struct {
	Pos     Pos
	Message string
}

// A Fix replaces the text Old, which starts at Pos, by New.
type Fix struct {
	Pos      Pos
	Old, New string
}

// Notef adds a note and returns d.
func (d *Diagnostic) Notef(pos Pos, format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, Note{pos, fmt.Sprintf(format, args...)})
	return d
}

// String returns the diagnostic on one line, and each note on an indented one.
func (d *Diagnostic) String() string {
	var b strings.Builder
	if d.Pos.File != "" {
		fmt.Fprintf(&b, "%s: ", d.Pos)
	}
	fmt.Fprintf(&b, "%s: %s", d.Severity, d.Message)
	for _, n := range d.Notes {
		b.WriteString("\n\t")
		if n.Pos.File != "" {
			fmt.Fprintf(&b, "%s: ", n.Pos)
		}
		b.WriteString(n.Message)
	}
	return b.String()
}

// Diagnostics is a list of faults. The zero value is ready to use.
type Diagnostics []*Diagnostic

// Errorf adds an error and returns it.
func (l *Diagnostics) Errorf(pos Pos, format string, args ...any) *Diagnostic {
	*l = append(*l, &Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)})
	return (*l)[len(*l)-1]
}

// Warnf adds a warning and returns it.
func (l *Diagnostics) Warnf(pos Pos, format string, args ...any) *Diagnostic {
	d := l.Errorf(pos, format, args...)
	d.Severity = Warning
	return d
}

// HasErrors reports whether the list holds more than warnings.
func (l Diagnostics) HasErrors() bool {
	return slices.ContainsFunc(l, func(d *Diagnostic) bool { return d.Severity == Error })
}

// Sorted returns the list in source order, without repeats.
func (l Diagnostics) Sorted() Diagnostics {
	seen := map[string]bool{}
	sorted := slices.DeleteFunc(slices.Clone(l), func(d *Diagnostic) bool {
		text := d.String()
		repeated := seen[text]
		seen[text] = true
		return repeated
	})
	slices.SortStableFunc(sorted, func(a, b *Diagnostic) int { return a.Pos.Compare(b.Pos) })
	return sorted
}

// String returns the diagnostics, each ended by a newline.
func (l Diagnostics) String() string {
	var b strings.Builder
	for _, d := range l {
		b.WriteString(d.String() + "\n")
	}
	return b.String()
}
