package annotate

import (
	"cmp"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// followLines gives a job the flags of all go:generate lines that cover its
// grammar, so that they write the same file in whatever order they run. The
// flags of a call that is none of these lines come first.
func (u *unit) followLines(j *job, opts Options) {
	// A line with -o and no -type is for the only grammar of its build.
	alone := !slices.ContainsFunc(u.parts, func(p part) bool { return p.isGrammar() && p.owner != j.name })
	// A line that names the grammar outranks one in its file, and that the rest.
	rank := func(l generateLine) int {
		switch {
		case l.Type != "":
			return 0
		case l.pos.File == j.Model.Pos.File:
			return 1
		}
		return 2
	}
	lines := slices.DeleteFunc(slices.Clone(u.lines), func(l generateLine) bool {
		switch {
		case !l.names(j.dir, j.atg), l.Type != "" && l.Type != j.name, l.Output != "" && rank(l) == 2 && !alone && j.atg == "":
			return true
		case l.running:
			return false
		case j.varies:
			return !l.active || l.Tags != opts.Tags
		}
		return !l.builds.Overlaps(j.builds)
	})
	slices.Reverse(lines) // among equals, the last to run
	slices.SortStableFunc(lines, func(a, b generateLine) int { return rank(a) - rank(b) })

	// Lines that name different files do not meet.
	if at := slices.IndexFunc(lines, func(l generateLine) bool { return l.Output != "" }); at >= 0 && !j.renamed && j.atg == "" {
		j.output, j.renamed = lines[at].Output, true
	}
	lines = slices.DeleteFunc(lines, func(l generateLine) bool {
		return l.Output != j.output && (l.Output != "" || j.atg != "" && j.renamed)
	})

	if slices.ContainsFunc(lines, func(l generateLine) bool { return l.running }) {
		j.lookahead, j.frames = 0, ""
	}
	for i, l := range lines {
		j.names, j.driver = j.names || l.Names, j.driver || l.Driver
		j.lookahead, j.frames = cmp.Or(j.lookahead, l.Lookahead), cmp.Or(j.frames, l.Frames)
		for _, winner := range lines[:i] {
			if flag := contradiction(winner.Options, l.Options); flag != "" && l.running && rank(winner) == rank(l) {
				u.diags.Warnf(l.pos, "this line's %s has no effect on grammar %s, as another line gives a different one", flag, j.name).
					Notef(winner.pos, "this line wins").
					Notef(grammar.Pos{}, "give each line a -type, or the same flags")
			}
		}
	}
}

// contradiction returns a flag to which two calls give different values, or "".
func contradiction(a, b Options) string {
	switch {
	case a.Lookahead != 0 && b.Lookahead != 0 && a.Lookahead != b.Lookahead:
		return "-k"
	case a.Frames != "" && b.Frames != "" && a.Frames != b.Frames:
		return "-frames"
	}
	return ""
}
