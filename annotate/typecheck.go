package annotate

import (
	"bytes"
	"go/ast"
	"go/scanner"
	"go/token"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/grammar"
)

var lineDirective = regexp.MustCompile(`/\*line .*?\*/`)

// typeCheck checks generated files with their package. It reports only what is
// wrong in them or because of them.
func (u *unit) typeCheck(outputs []*output) grammar.Diagnostics {
	var diags grammar.Diagnostics
	var files []*ast.File
	for _, o := range outputs {
		file, err := u.pkg.Parse(load.Display(o.path), o.source)
		if list, ok := err.(scanner.ErrorList); ok {
			// The list is sorted by name, but only the first in the text is sure.
			first := slices.MinFunc(list, func(a, b *scanner.Error) int { return a.Pos.Offset - b.Pos.Offset })
			diags = append(diags, o.syntaxFault(u.pkg.Fset.File(file.FileStart), first))
		}
		files = append(files, file)
	}
	u.suspectOldGo(diags)
	if len(diags) == 0 {
		diags = u.clashes(outputs, files)
	}
	if len(diags) > 0 {
		return diags
	}

	// Inline code may call other parsers. Their files come last, so that it is
	// they that get the blame for any name that a stale one repeats.
	others := u.pkg.ParseGenerated(func(g load.Generated) bool {
		return !slices.ContainsFunc(outputs, func(o *output) bool { return o.path == g.Path || u.repeats(o.job, g) })
	})
	var inline grammar.Diagnostics
	for _, fault := range u.pkg.CheckWith(slices.Concat(files, others)...) {
		at := slices.IndexFunc(files, func(f *ast.File) bool { return f.FileStart <= fault.Pos && fault.Pos <= f.FileEnd })
		if at < 0 || strings.HasPrefix(fault.Msg, "\t") { // a tab marks the sequel of another error
			continue
		}
		fault.Pos = blamed(files[at], fault)
		pos := u.pkg.Fset.Position(fault.Pos)
		if pos.Filename == load.Display(outputs[at].path) {
			// Go blames the left operand of "kind == k && (resolver)".
			line, _, _ := bytes.Cut(outputs[at].source[pos.Offset:], []byte("\n"))
			if match := lineDirective.FindIndex(line); match != nil {
				pos = u.pkg.Fset.Position(fault.Pos + token.Pos(match[1]))
			}
		}
		d := outputs[at].fault(pos, fault.Msg)
		if diags = append(diags, d); pos.Filename != load.Display(outputs[at].path) {
			inline = append(inline, d)
		}
	}
	u.suspectOldGo(diags)
	if len(inline) > 0 {
		return inline // the others most likely follow from these
	}
	return diags
}

// fault words one of Go's errors. Line directives have put those in inline code
// at their place in the grammar.
func (o *output) fault(pos token.Position, message string) *grammar.Diagnostic {
	lines := strings.Split(message, "\n")
	d := &grammar.Diagnostic{Pos: source.Pos(pos), Message: lines[0]}
	if pos.Filename == load.Display(o.path) {
		d.Pos, d.Message = o.job.Model.Pos, "the code generated for "+filepath.Base(o.path)+" would not compile: "+d.Message
	} else {
		d.Pos.File = load.Display(pos.Filename)
		d.Message = reword(o.job.Model, d.Pos, d.Message)
	}
	for _, line := range lines[1:] {
		d.Notef(grammar.Pos{}, "%s", strings.TrimSpace(line))
	}
	return d
}

// syntaxFault blames the last inline code before an error in generated code:
// the parser notices unfinished code only at what follows it.
func (o *output) syntaxFault(file *token.File, err *scanner.Error) *grammar.Diagnostic {
	if err.Pos.Filename == file.Name() {
		for _, at := range slices.Backward(lineDirective.FindAllIndex(o.source[:err.Pos.Offset], -1)) {
			if pos := file.Position(file.Pos(at[1])); pos.Filename != file.Name() {
				return o.fault(pos, "this Go code is unfinished: "+strings.Split(err.Msg, ", found")[0])
			}
		}
	}
	return o.fault(err.Pos, err.Msg)
}

// clashes reports the names that both generated files and the package declare.
func (u *unit) clashes(outputs []*output, files []*ast.File) grammar.Diagnostics {
	type key struct{ owner, name string }
	generated := map[key]*output{}
	var diags grammar.Diagnostics
	for i, file := range files {
		for d := range declarations(file) {
			k, o := key{d.owner, d.name.Name}, outputs[i]
			switch first, g := generated[k], o.job.Model; {
			case first == o && d.owner == g.Name && len(g.Starts) > 1 && strings.HasPrefix(k.name, "Parse"):
				diags.Errorf(g.Starts[0].Pos, "two start rules of %s would both need the method %s; rename one", g.Name, k.name)
			case first != nil && first.job != o.job && d.owner == "":
				diags.Errorf(g.Pos, "the code for grammars %s and %s would both declare %s", first.job.Model.Name, g.Name, k.name)
			}
			generated[k] = o
		}
	}
	for _, file := range u.pkg.Files {
		for d := range declarations(file) {
			o := generated[key{d.owner, d.name.Name}]
			pos := source.Pos(u.pkg.Fset.PositionFor(d.name.Pos(), false))
			switch {
			case o == nil:
			case d.owner != "":
				diags.Errorf(pos, "%s already has a field or method %s, which cocotag generates; rename this one", d.owner, d.name.Name)
			default:
				diags.Errorf(pos, "%s would be declared again in %s; rename one of them", d.name.Name, filepath.Base(o.path))
			}
		}
	}
	return diags
}

// A declaration is a name in the package's scope, or in that of a type.
type declaration struct {
	owner string // the type that has this method or field
	name  *ast.Ident
}

// declarations yields the names in a file that may be declared only once.
func declarations(file *ast.File) iter.Seq[declaration] {
	var list []declaration
	add := func(owner string, names ...*ast.Ident) {
		for _, name := range names {
			if name.Name != "_" && (owner != "" || name.Name != "init") {
				list = append(list, declaration{owner, name})
			}
		}
	}
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok {
			add(source.Receiver(fn), fn.Name)
		}
		gen, ok := decl.(*ast.GenDecl)
		if !ok {
			continue
		}
		for _, spec := range gen.Specs {
			switch spec := spec.(type) {
			case *ast.ValueSpec:
				add("", spec.Names...)
			case *ast.TypeSpec:
				add("", spec.Name)
				if s, ok := spec.Type.(*ast.StructType); ok {
					for _, field := range s.Fields.List {
						add(spec.Name.Name, field.Names...)
					}
				}
			}
		}
	}
	return slices.Values(list)
}
