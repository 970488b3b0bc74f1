package annotate

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/build/constraint"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var buildLine = regexp.MustCompile(`(?m)^//go:build .*\n+`)

// buildConstraint returns the //go:build line that has the effect of a file's
// own and of its name, or "" if the file is in every build.
func buildConstraint(file *ast.File, name string) string {
	var lines []string
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if comment.Pos() < file.Package && constraint.IsGoBuild(comment.Text) {
				lines = append(lines, comment.Text)
			}
		}
	}
	base, _, _ := strings.Cut(filepath.Base(name), ".")
	parts := strings.Split(strings.TrimSuffix(base, "_test"), "_")
	if last := parts[len(parts)-1]; len(parts) > 1 && !builds("x_"+last, "") {
		// The part before counts only if it is a system, and the last an architecture.
		if !builds(base, last) {
			lines = append(lines, "//go:build "+parts[len(parts)-2])
		}
		lines = append(lines, "//go:build "+last)
	}
	return conjunction(lines...)
}

// builds reports whether the name of a file lets it build with only this tag.
func builds(base, tag string) bool {
	context := build.Context{
		BuildTags: []string{tag},
		OpenFile:  func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader("package p\n")), nil },
	}
	ok, _ := context.MatchFile("", base+".go")
	return ok
}

// conjunction joins //go:build lines into one.
func conjunction(lines ...string) string {
	var all constraint.Expr
	for _, line := range lines {
		expr, err := constraint.Parse(strings.TrimSpace(line))
		if err == nil && all != nil {
			all = &constraint.AndExpr{X: all, Y: expr}
		} else if err == nil {
			all = expr
		}
	}
	if all == nil {
		return ""
	}
	return "//go:build " + all.String()
}

// constrain puts a //go:build line on generated text, whose frame may have one.
func constrain(text []byte, line string) []byte {
	if line == "" {
		return text
	}
	if at := buildLine.FindIndex(text); at != nil && !strings.Contains(string(text[:at[0]]), "\npackage ") {
		return slices.Concat(text[:at[0]], []byte(conjunction(line, string(text[at[0]:at[1]]))+"\n\n"), text[at[1]:])
	}
	return fmt.Appendf(nil, "%s\n\n%s", line, text)
}
