package builds

import (
	"go/build"
	"go/build/constraint"
	"io"
	"iter"
	"math/bits"
	"slices"
	"strings"
)

// never is the tag that, by convention, no build sets.
const never = "ignore"

// maxTags bounds the search, which tries every combination of tags.
const maxTags = 12

// Empty reports whether no build is in s, given that a build has one system and
// one architecture. In doubt it says no.
func (s Set) Empty() bool {
	if s.All() {
		return false
	}
	// The first ones stand for all that s does not name, in and outside of unix.
	systems, architectures := []string{"hurd", "other"}, []string{"other"}
	var free []string
	for _, name := range s.tags() {
		switch {
		case isSystem(name):
			systems = append(systems, name)
		case isArchitecture(name):
			architectures = append(architectures, name)
		case name != "unix" && name != never:
			free = append(free, name)
		}
	}
	if len(free) > maxTags {
		return false
	}
	for _, system := range systems {
		for _, architecture := range architectures {
			given := s.givenBy(build.Context{GOOS: system, GOARCH: architecture})
			for chosen := range subsets(free) {
				if s.holds(given, chosen) {
					return false
				}
			}
		}
	}
	return true
}

// Within reports whether every build of s is in t.
func (s Set) Within(t Set) bool { return t.All() || s.And(t.Not()).Empty() }

// Overlaps reports whether some build is in both sets.
func (s Set) Overlaps(t Set) bool { return !s.And(t).Empty() }

// Missing returns the fewest tags to add to the given ones for a build on the
// present system to be in s. It is not ok if no tags will do.
func (s Set) Missing(tags []string) (missing []string, ok bool) {
	context := build.Default
	context.BuildTags = tags
	given := s.givenBy(context)
	free := slices.DeleteFunc(s.tags(), func(name string) bool {
		return isPlatform(name) || strings.HasPrefix(name, "go1.") || slices.Contains([]string{never, "unix", "cgo", "gc", "gccgo"}, name)
	})
	for chosen := range subsets(free[:min(len(free), maxTags)]) {
		if (!ok || len(chosen) < len(missing)) && s.holds(given, chosen) {
			missing, ok = chosen, true
		}
	}
	return missing, ok
}

func (s Set) holds(given, chosen []string) bool {
	return s.All() || s.expr.Eval(func(name string) bool { return slices.Contains(given, name) || slices.Contains(chosen, name) })
}

// givenBy returns those tags of s that hold in a context.
func (s Set) givenBy(context build.Context) []string {
	return slices.DeleteFunc(s.tags(), func(name string) bool { return !matches(context, "x", "//go:build "+name) })
}

func (s Set) tags() []string {
	var names []string
	var walk func(constraint.Expr)
	walk = func(e constraint.Expr) {
		switch e := e.(type) {
		case *constraint.TagExpr:
			if !slices.Contains(names, e.Tag) {
				names = append(names, e.Tag)
			}
		case *constraint.NotExpr:
			walk(e.X)
		case *constraint.AndExpr:
			walk(e.X)
			walk(e.Y)
		case *constraint.OrExpr:
			walk(e.X)
			walk(e.Y)
		}
	}
	walk(s.expr)
	return names
}

func subsets(names []string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for mask := range uint(1) << len(names) {
			var chosen []string
			for rest := mask; rest != 0; rest &= rest - 1 {
				chosen = append(chosen, names[bits.TrailingZeros(rest)])
			}
			if !yield(chosen) {
				return
			}
		}
	}
}

// Package go/build keeps its lists of systems and architectures to itself, but
// shows them in which file names it accepts.

func isPlatform(name string) bool {
	return !strings.ContainsAny(name, "_.") && !matches(build.Context{}, "x_"+name, "")
}

func isSystem(name string) bool {
	return isPlatform(name) && !matches(build.Context{GOARCH: "wasm"}, "x_"+name+"_wasm", "")
}

func isArchitecture(name string) bool { return isPlatform(name) && !isSystem(name) }

func matches(context build.Context, base, head string) bool {
	context.OpenFile = func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(head + "\n\npackage p\n")), nil
	}
	ok, _ := context.MatchFile("", base+".go")
	return ok
}
