package annotate

import (
	"go/parser"
	"go/token"
	"os"
	"slices"

	"github.com/cocotag/cocotag/annotate/internal/builds"
	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/core/grammar"
)

func fileStart(path string) grammar.Pos {
	return grammar.Pos{File: load.Display(path), Line: 1, Column: 1}
}

// claimOutputs reports grammars that would be generated into the same file.
func (u *unit) claimOutputs(earlier []*job, goal goal) {
	if goal == reading || u.atg && goal == checking {
		return
	}
	for i, j := range u.jobs {
		for _, other := range slices.Concat(earlier, u.jobs[:i]) {
			if other.output == j.output {
				u.diags.Errorf(j.Model.Pos, "grammars %s and %s would both be written to %s", other.Model.Name, j.Model.Name, load.Display(j.output)).
					Notef(other.Model.Pos, "rename one, or generate it with -type and -o")
			}
		}
	}
}

// guardOutput reports a file in the way of a parser that another call wrote,
// and would write again.
func (u *unit) guardOutput(j *job) {
	at := slices.IndexFunc(u.pkg.Generated, func(g load.Generated) bool { return g.Path == j.output })
	if at < 0 {
		return
	}
	old := u.pkg.Generated[at]
	if set := builds.Of(old.Path, old.Data); j.varies && !old.Active && set.String() != j.builds.String() && u.hasVariant(j, set) {
		u.diags.Errorf(j.Model.Pos, "%s holds the parser for %q, so that for %q will not replace it", load.Display(old.Path), set, j.builds).
			Notef(grammar.Pos{}, "leave out -o, or name a file for each build")
	} else if other := u.otherSource(j, old); other != "" {
		u.diags.Warnf(j.Model.Pos, "%s held the parser of %s, which that of this grammar replaces", load.Display(old.Path), other).
			Notef(grammar.Pos{}, "give each a file of its own with -o")
	}
}

// hasVariant reports whether the job's grammar exists in some of these builds.
func (u *unit) hasVariant(j *job, set builds.Set) bool {
	return slices.ContainsFunc(u.parts, func(p part) bool { return p.isGrammar() && p.owner == j.name && p.builds.Overlaps(set) })
}

// otherSource names the grammar that a file was generated from, if that still
// exists and is not the job's.
func (u *unit) otherSource(j *job, old load.Generated) string {
	if was := recorded(old); was.atg != "" {
		// A Go grammar may be the import of that file, which only a line shows to be in use.
		used := j.atg != "" || slices.ContainsFunc(u.lines, func(l generateLine) bool { return l.names(j.dir, was.atg) })
		if _, err := os.Stat(was.atg); err == nil && used && was.atg != j.atg {
			return load.Display(was.atg)
		}
		return ""
	}
	for _, name := range u.parsersIn(old) {
		if (name != j.name || j.atg != "") && slices.ContainsFunc(u.parts, func(p part) bool { return p.isGrammar() && p.owner == name }) {
			return "grammar " + name
		}
	}
	return ""
}

// parsersIn returns the types of the unit's package to which a file gives the
// methods of a parser.
func (u *unit) parsersIn(g load.Generated) []string {
	names, ok := u.parsers[g.Path]
	if ok {
		return names
	}
	file, _ := parser.ParseFile(token.NewFileSet(), "", g.Data, parser.SkipObjectResolution)
	for d := range declarations(file) {
		if d.owner != "" && d.name.Name == "ParseString" && (u.pkg.Name == "" || file.Name.Name == u.pkg.Name) {
			names = append(names, d.owner)
		}
	}
	if u.parsers == nil {
		u.parsers = map[string][]string{}
	}
	u.parsers[g.Path] = names
	return names
}

// repeats reports whether another generated file declares the methods that the
// job's will, in this build or wherever it is built.
func (u *unit) repeats(j *job, g load.Generated) bool {
	return g.Command != "" && g.Path != j.output && slices.Contains(u.parsersIn(g), j.name) &&
		(g.Active || builds.Of(g.Path, g.Data).Within(j.builds))
}

// superseded returns the files that cannot be built with a new parser, since
// they are the same parser, or its driver, under an earlier name.
func (u *unit) superseded(o *output, all []*output) (paths []string) {
	if o.path != o.job.output {
		return nil
	}
	for _, g := range u.pkg.Generated {
		if !u.repeats(o.job, g) {
			continue
		}
		// A frame, or the name of a file, may have narrowed either's builds.
		old, now := builds.Of(g.Path, g.Data), builds.Of(o.path, o.text)
		if old.Overlaps(now) && (g.Active || old.Within(now)) {
			paths = append(paths, g.Path)
			if driver, ok := u.driverOf(g); ok && o.job.hasDriver() {
				paths = append(paths, driver)
			}
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool {
		return slices.ContainsFunc(all, func(o *output) bool { return o.path == path })
	})
}

// driverOf returns the path of the driver that was written with a parser.
func (u *unit) driverOf(file load.Generated) (path string, ok bool) {
	path = (&settings{output: file.Path}).driverOutput()
	return path, slices.ContainsFunc(u.pkg.Generated, func(g load.Generated) bool { return g.Path == path && g.Command == file.Command })
}

// accountsFor reports whether the unit writes a file, or a successor to it.
func (u *unit) accountsFor(path string) bool {
	return slices.ContainsFunc(u.jobs, func(j *job) bool {
		return path == j.output || path == j.driverOutput() || slices.ContainsFunc(u.pkg.Generated, func(g load.Generated) bool {
			driver, _ := u.driverOf(g)
			return (path == g.Path || path == driver && j.hasDriver()) && u.repeats(j, g)
		})
	})
}

// warnOfOrphans finds generated files whose grammar is gone. It cannot judge
// those with build constraints.
func warnOfOrphans(units []*unit) {
	for _, u := range units {
		if u.pkg.Test || len(u.jobs) == 0 {
			continue
		}
		for _, g := range u.pkg.Generated {
			claimed := slices.ContainsFunc(units, func(u *unit) bool { return u.diags.HasErrors() || u.accountsFor(g.Path) })
			if !claimed && g.Command != "" && recorded(g).atg == "" && builds.Of(g.Path, g.Data).All() {
				u.diags.Warnf(fileStart(g.Path), "no grammar generates this file any more; delete it")
			}
		}
	}
}
