// Package builds reads and writes build constraints, and reasons about the sets
// of builds that they describe.
package builds

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A Set is the builds that satisfy a constraint. The zero Set has all builds.
type Set struct{ expr constraint.Expr }

func tag(name string) Set { return Set{&constraint.TagExpr{Tag: name}} }

// Of returns the builds that have a Go file, going by its constraint, its name
// and whether it imports "C".
func Of(name string, text []byte) Set {
	file, _ := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly|parser.ParseComments|parser.SkipObjectResolution)
	var set, legacy Set
	for _, group := range file.Comments {
		for _, comment := range group.List {
			expr, err := constraint.Parse(comment.Text)
			switch {
			case err != nil || comment.Pos() > file.Package:
			case constraint.IsGoBuild(comment.Text):
				set = set.And(Set{expr})
			case group != file.Doc:
				legacy = legacy.And(Set{expr})
			}
		}
	}
	if set.All() {
		set = legacy
	}

	base, _, _ := strings.Cut(filepath.Base(name), ".")
	parts := strings.Split(strings.TrimSuffix(base, "_test"), "_")[1:]
	switch n := len(parts); {
	case n > 1 && isSystem(parts[n-2]) && isArchitecture(parts[n-1]):
		set = set.And(tag(parts[n-2])).And(tag(parts[n-1]))
	case n > 0 && isPlatform(parts[n-1]):
		set = set.And(tag(parts[n-1]))
	}
	for _, spec := range file.Imports {
		if spec.Path.Value == `"C"` && !set.Within(tag("cgo")) {
			set = set.And(tag("cgo"))
		}
	}
	return set
}

// All reports whether s has no constraint.
func (s Set) All() bool { return s.expr == nil }

// And returns the builds that are in both sets.
func (s Set) And(t Set) Set {
	switch {
	case s.All():
		return t
	case t.All():
		return s
	}
	return Set{&constraint.AndExpr{X: s.expr, Y: t.expr}}
}

// Or returns the builds that are in either set.
func (s Set) Or(t Set) Set {
	if s.All() || t.All() {
		return Set{}
	}
	return Set{&constraint.OrExpr{X: s.expr, Y: t.expr}}
}

// None returns the set of no build.
func None() Set { return tag(never) }

// Not returns the builds that are not in s.
func (s Set) Not() Set {
	switch e := s.expr.(type) {
	case nil:
		return None()
	case *constraint.NotExpr:
		return Set{e.X} // a constraint must not have "!!"
	}
	return Set{&constraint.NotExpr{X: s.expr}}
}

// String returns the constraint, as it stands after //go:build.
func (s Set) String() string {
	if s.All() {
		return ""
	}
	return s.expr.String()
}

var notInName = regexp.MustCompile(`[^\pL\pN]+`)

// Slug spells the constraint as part of a file name.
func (s Set) Slug() string {
	const longest = 40
	words := strings.NewReplacer("!", " not ", "||", " or ").Replace(strings.ToLower(s.String()))
	slug := []rune(strings.Trim(notInName.ReplaceAllString(words, "_"), "_"))
	if len(slug) > longest {
		return fmt.Sprintf("%s_%.3x", string(slug[:longest]), sha256.Sum256([]byte(s.String())))
	}
	return string(slug)
}

var buildLine = regexp.MustCompile(`(?m)^(//go:build .*)\n+`)

// Constrain puts the constraint on the text of a file, which may have one already.
func (s Set) Constrain(text []byte) []byte {
	if s.All() {
		return text
	}
	at := buildLine.FindSubmatchIndex(text)
	if at == nil || bytes.Contains(text[:at[0]], []byte("\npackage ")) {
		return fmt.Appendf(nil, "//go:build %s\n\n%s", s, text)
	}
	if present, err := constraint.Parse(string(text[at[2]:at[3]])); err == nil {
		s = s.And(Set{present})
	}
	return slices.Concat(text[:at[0]], fmt.Appendf(nil, "//go:build %s\n\n", s), text[at[1]:])
}
