package annotate

import (
	"go/ast"
	"go/build"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/cocotag/cocotag/annotate/internal/assemble"
	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/core/grammar"
)

// Analyzer reports the faults in a package's grammars, and in their binding to
// Go, at their place in the comment or tag. It suggests fixes for misspelt names.
// A diagnostic's category is "error" or "warning".
var Analyzer = &analysis.Analyzer{
	Name:             "cocotag",
	Doc:              "report faults in //coco: directives and coco struct tags",
	Run:              analyse,
	FactTypes:        []analysis.Fact{new(directivesFact)},
	RunDespiteErrors: true, // the parser may not be generated yet
}

func analyse(pass *analysis.Pass) (any, error) {
	exportDirectives(pass)
	if !slices.ContainsFunc(pass.Files, mentionsCoco) {
		return nil, nil
	}
	name := func(file *ast.File) string { return pass.Fset.File(file.FileStart).Name() }
	files := slices.SortedFunc(slices.Values(pass.Files), func(a, b *ast.File) int { return strings.Compare(name(a), name(b)) })
	var partial []string // the files of packages whose types the driver knows only in part
	sources := func(obj types.Object) []string {
		paths := siblings(pass.Fset.Position(obj.Pos()).Filename)
		if !obj.Pkg().Complete() {
			for _, path := range paths {
				partial = append(partial, load.Display(path))
			}
		}
		return paths
	}
	grammars, diags := assemble.Grammars(assemble.Input{
		Fset:    pass.Fset,
		Types:   pass.Pkg,
		Files:   slices.DeleteFunc(files, func(f *ast.File) bool { return strings.HasSuffix(name(f), "_coco.go") && ast.IsGenerated(f) }),
		Faults:  pass.TypeErrors,
		Sources: sources,
		Import:  func(path string) (*types.Package, error) { return imported(pass.Pkg, path), nil },
	}, func(string, grammar.Pos) bool { return true })

	report(pass, diags, grammar.Pos{})
	for _, g := range grammars {
		// Under cgo the file is a translation, whose line directives tell where it is from.
		dir, _ := filepath.Abs(filepath.Dir(pass.Fset.Position(g.File.Package).Filename))
		s := settle(g.Model, dir, Options{})
		s.recall(load.GeneratedIn(dir))
		_, diags := compile(g.Model, g.Syntax, s.lookahead)
		diags = slices.Concat(g.Syntax, g.Binding, diags)
		// A name may only seem undefined, and then no fault of the grammar is sure.
		if !slices.ContainsFunc(diags, func(d *grammar.Diagnostic) bool {
			return slices.Contains(partial, d.Pos.File) && strings.Contains(d.Message, "undefined")
		}) {
			report(pass, diags, g.Model.Pos)
		}
	}
	return nil, nil
}

func mentionsCoco(file *ast.File) bool {
	return slices.ContainsFunc(file.Comments, func(group *ast.CommentGroup) bool {
		return slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return strings.Contains(c.Text, "coco:") })
	})
}

// siblings returns the Go files in the package of the named one.
func siblings(name string) []string {
	dir := filepath.Dir(name)
	pkg, _ := build.ImportDir(dir, 0)
	var paths []string
	for _, file := range slices.Concat(pkg.GoFiles, pkg.CgoFiles) {
		paths = append(paths, filepath.Join(dir, file))
	}
	return paths
}

func imported(pkg *types.Package, path string) *types.Package {
	if i := slices.IndexFunc(pkg.Imports(), func(p *types.Package) bool { return p.Path() == path }); i >= 0 {
		return pkg.Imports()[i]
	}
	return nil
}

// report hands diagnostics over. Those in another package go to the fallback.
func report(pass *analysis.Pass, diags grammar.Diagnostics, fallback grammar.Pos) {
	for _, d := range diags.Sorted() {
		out := analysis.Diagnostic{Pos: locate(pass, d.Pos), Category: d.Severity.String(), Message: d.Message}
		if !out.Pos.IsValid() {
			out.Pos, out.Message = locate(pass, fallback), d.Pos.String()+": "+d.Message
		}
		for _, note := range d.Notes {
			if pos := locate(pass, note.Pos); pos.IsValid() {
				out.Related = append(out.Related, analysis.RelatedInformation{Pos: pos, Message: note.Message})
			} else {
				out.Message += "\n\t" + note.Message
			}
		}
		if fix := d.Fix; fix != nil && locate(pass, fix.Pos).IsValid() {
			start := locate(pass, fix.Pos)
			edit := analysis.TextEdit{Pos: start, End: start + token.Pos(len(fix.Old)), NewText: []byte(fix.New)}
			out.SuggestedFixes = []analysis.SuggestedFix{{Message: "Change to " + fix.New, TextEdits: []analysis.TextEdit{edit}}}
			if start == out.Pos {
				out.End = edit.End
			}
		}
		pass.Report(out)
	}
}

// locate returns NoPos for a place outside the package.
func locate(pass *analysis.Pass, pos grammar.Pos) token.Pos {
	for _, file := range pass.Files {
		if f := pass.Fset.File(file.FileStart); f.Name() == pos.File && pos.Line >= 1 && pos.Line <= f.LineCount() {
			return min(f.LineStart(pos.Line)+token.Pos(max(pos.Column-1, 0)), file.FileEnd)
		}
	}
	return token.NoPos
}
