package annotate

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/builds"
	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/grammar"
)

// A part is a type or method as one file of the package declares it. Files for
// different builds may each have their own.
type part struct {
	owner, method string // the method is empty for the type itself
	annotations   string // its directives and tags
	pos, end      grammar.Pos
	builds        builds.Set // of the file
	active        bool       // the file is in this build
}

func (p part) isGrammar() bool {
	return p.method == "" && strings.Contains(p.annotations, "//coco:grammar")
}

func (p part) contains(pos grammar.Pos) bool {
	return pos.File == p.pos.File && p.pos.Compare(pos) <= 0 && pos.Compare(p.end) <= 0
}

// partsOf lists the parts in all files of a package, of this build or not.
func partsOf(pkg *load.Package) (parts []part) {
	for _, file := range slices.Concat(pkg.Files, pkg.Bystanders()) {
		set, active := builds.Of(pkg.FileName(file), pkg.Text(file)), slices.Contains(pkg.Files, file)
		if !active && set.Empty() {
			continue
		}
		add := func(owner, method string, doc *ast.CommentGroup, node ast.Node) {
			start := node.Pos()
			if doc != nil {
				start = doc.Pos()
			}
			pos, end := source.Pos(pkg.Fset.PositionFor(start, false)), source.Pos(pkg.Fset.PositionFor(node.End(), false))
			parts = append(parts, part{owner, method, annotationsOf(doc, node), pos, end, set, active})
		}
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				if decl.Recv != nil {
					add(source.Receiver(decl), decl.Name.Name, decl.Doc, decl.Type)
				}
			case *ast.GenDecl:
				for _, spec := range decl.Specs {
					if spec, ok := spec.(*ast.TypeSpec); ok {
						add(spec.Name.Name, "", source.DocOf(decl, spec), spec)
					}
				}
			}
		}
	}
	return parts
}

func annotationsOf(doc *ast.CommentGroup, decl ast.Node) string {
	var lines []string
	if doc != nil {
		for _, comment := range doc.List {
			if strings.HasPrefix(comment.Text, "//coco:") {
				lines = append(lines, comment.Text)
			}
		}
	}
	for node := range ast.Preorder(decl) {
		if field, ok := node.(*ast.Field); ok && field.Tag != nil && strings.Contains(field.Tag.Value, "coco:") {
			for _, name := range field.Names {
				lines = append(lines, name.Name)
			}
			lines = append(lines, types.ExprString(field.Type), field.Tag.Value)
		}
	}
	return strings.Join(lines, "\n")
}

// A variant says for which builds a parser is right.
type variant struct {
	builds   builds.Set
	declared builds.Set // those that have the grammar's type
	cause    *part      // the first that makes builds narrower than declared
	rivalled bool       // other builds have another parser for a type of this name
}

// variantOf finds the builds in which g is what it is in this one.
func variantOf(g *grammar.Grammar, parts []part) variant {
	var v variant
	parts = slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return load.IsTest(p.pos.File) && !load.IsTest(g.Pos.File) })
	owners := map[string]bool{}
	for _, p := range parts {
		switch {
		case p.active && p.contains(g.Pos):
			v.declared, owners[p.owner] = p.builds, true
		case p.active && p.method == "" && p.annotations != "" && drawsOn(g, p):
			owners[p.owner] = true
		case !p.active && p.isGrammar() && strings.EqualFold(p.owner, g.Name):
			v.rivalled = true
		}
	}
	v.rivalled = v.rivalled && !v.declared.All()
	v.builds = v.declared
	narrow := func(cause part, set builds.Set) {
		if v.builds.Within(set) {
			return
		}
		if v.builds, v.rivalled = v.builds.And(set), true; v.cause == nil {
			v.cause = &cause
		}
	}

	parts = slices.DeleteFunc(parts, func(p part) bool { return !owners[p.owner] })
	twins := func(a, b part) bool { return a.owner == b.owner && a.method == b.method }
	// What the parser uses must be there, be it as a twin that does not say otherwise.
	for _, p := range parts {
		if !p.active || p.annotations == "" {
			continue
		}
		set := p.builds
		for _, twin := range parts {
			if !twin.active && twins(p, twin) && (twin.annotations == "" || twin.annotations == p.annotations) {
				set = set.Or(twin.builds)
			}
		}
		narrow(p, set)
	}
	// What it lacks must be absent. A twin of what it uses already is.
	for _, p := range parts {
		used := slices.ContainsFunc(parts, func(q part) bool { return q.active && q.annotations != "" && twins(p, q) })
		if !p.active && p.annotations != "" && !used && !p.builds.All() && !foreignTo(g, p, parts) {
			narrow(p, p.builds.Not())
		}
	}
	return v
}

// foreignTo reports whether p lies in the file of another build's version of g,
// and so is never built with g.
func foreignTo(g *grammar.Grammar, p part, parts []part) bool {
	return slices.ContainsFunc(parts, func(q part) bool {
		return !q.active && q.method == "" && q.owner == g.Name && p.builds.Within(q.builds)
	})
}

// drawsOn reports whether any of the grammar's rules is written in p.
func drawsOn(g *grammar.Grammar, p part) (found bool) {
	for _, rule := range g.Rules {
		for _, production := range rule.Productions {
			production.Body.Walk(func(e *grammar.Expr) bool {
				found = found || p.contains(e.Pos)
				return !found
			})
		}
	}
	return found
}

// warnOfGaps tells of builds that have a grammar's type, but no parser for it.
func (u *unit) warnOfGaps(j *job) {
	if j.cause == nil {
		return
	}
	covered := j.builds
	for _, g := range u.pkg.Generated {
		if !g.Active && slices.Contains(u.parsersIn(g), j.name) {
			covered = covered.Or(builds.Of(g.Path, g.Data))
		}
	}
	if !j.declared.Within(covered) {
		u.diags.Warnf(j.cause.pos, "this makes grammar %s differ between builds, and those outside of %q have no parser for it", j.name, covered).
			Notef(grammar.Pos{}, "generate for them too, with GOOS, GOARCH, CGO_ENABLED or -tags; or give the grammar's parts one build constraint")
	}
}
