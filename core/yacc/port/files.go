package port

import (
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

// This file lays out the file of the rules, and holds what both files need.

const runtimePath = `"github.com/cocotag/cocotag/runtime/coco"`

// rulesFile returns the prologue, the grammar with its methods, and the epilogue.
func (p *porter) rulesFile(methods []string) []byte {
	var b strings.Builder
	b.WriteString(p.head() + strings.TrimSpace(p.prologue()) + "\n\n//go:generate " + p.Command + "\n\n")
	about := p.model.Name + " holds the rules, and the state of one parse. " + p.Prefix + "Parse makes one."
	b.WriteString(docComment(strings.TrimSpace(about + "\n\n" + yacc.Prose(p.Remarks))))
	b.WriteString("//coco:grammar " + cocol.FormatName(p.Start.Name) + "\n//coco:yacc\n")
	declarations := *p.model.Grammar
	declarations.Rules = nil
	for _, d := range cocol.Directives(&declarations) {
		b.WriteString(directive(d))
	}
	b.WriteString("type " + p.model.Name + " struct {\nlexer " + p.Prefix + "Lexer\nstatus int // what " + p.Prefix + "Parse returns\n")
	if p.usesParser() {
		b.WriteString("lookahead int // the code of the token that was read last\n")
	}
	b.WriteString("}\n")

	carrier := "func (*" + p.model.Name + ") _() {}\n"
	for i := 0; i < len(methods); {
		a, method := p.model.Alternatives[i], methods[i]
		rule := *a.Rule
		rule.Productions = []*grammar.Production{a.Production}
		// Neighbours without a method share one declaration.
		for i++; method == "" && i < len(methods) && methods[i] == "" && p.model.Alternatives[i].Rule == a.Rule && p.model.Alternatives[i].Sources[0].Comments == nil; i++ {
			rule.Productions[0] = &grammar.Production{Body: either(rule.Productions[0].Body, p.model.Alternatives[i].Production.Body)}
		}
		if method == "" {
			method = carrier
		}
		b.WriteString("\n" + docComment(yacc.Prose(a.Sources[0].Comments)) + directive(cocol.Directives(&grammar.Grammar{Rules: []*grammar.Rule{&rule}})[0]) + method)
	}
	b.WriteString("\n" + p.host.text[p.host.epilogue:])
	return p.finish(b.String())
}

// prologue returns the Go code before the rules, which imports the runtime if the methods need that.
func (p *porter) prologue() string {
	text := p.host.text[:p.host.epilogue]
	if !p.stops {
		return text
	}
	at, added := p.host.file.Name.End(), "\n\nimport "+runtimePath
	for _, decl := range p.host.file.Decls {
		imports, ok := decl.(*ast.GenDecl)
		if ok && imports.Tok == token.IMPORT && int(imports.End()) <= len(text) {
			if at, added = imports.End(), "\nimport "+runtimePath; imports.Rparen.IsValid() {
				at, added = imports.Rparen, "\n"+runtimePath+"\n"
			}
		}
	}
	return text[:at-1] + added + text[at-1:]
}

func either(bodies ...*grammar.Expr) *grammar.Expr {
	choice := &grammar.Expr{Op: grammar.Choice}
	for _, body := range bodies {
		if body.Op == grammar.Choice {
			choice.Items = append(choice.Items, body.Items...)
		} else {
			choice.Items = append(choice.Items, body)
		}
	}
	return choice
}

func directive(d cocol.Directive) string {
	var b strings.Builder
	for line := range strings.SplitSeq(d.Text, "\n") {
		b.WriteString("//coco:" + d.Word + " " + line + "\n")
	}
	return b.String()
}

func docComment(prose string) string {
	var b strings.Builder
	for line := range strings.Lines(prose) {
		b.WriteString(strings.TrimSpace("// "+line) + "\n")
	}
	return b.String()
}

// head returns the comments at the top of the grammar, such as its licence.
func (p *porter) head() string {
	if p.Head == nil {
		return ""
	}
	return goyaccLine.ReplaceAllString(strings.Join(p.Head, "\n"), "") + "\n\n"
}

// finish formats a file, without the imports that it does not need.
func (p *porter) finish(text string) []byte {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", text, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		p.diags.Errorf(grammar.Pos{File: p.Name}, "the Go code of the grammar does not make a file: %v", err)
		return nil
	}
	used := qualifiersIn(file)
	for _, spec := range slices.Clone(file.Imports) {
		// The name of a package can only be guessed, so the grammar must bear the guess out.
		if name := importName(spec); !used[name] && name != "_" && name != "." && p.qualifies(name) {
			importPath, _ := strconv.Unquote(spec.Path.Value)
			astutil.DeleteNamedImport(fset, file, explicitName(spec), importPath)
		}
	}
	var b strings.Builder
	_ = format.Node(&b, fset, file)                // a Builder takes everything
	source, _ := format.Source([]byte(b.String())) // doc comments can take a second pass
	return source
}

func qualifiersIn(root ast.Node) map[string]bool {
	names := map[string]bool{}
	for n := range ast.Preorder(root) {
		if selector, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := selector.X.(*ast.Ident); ok {
				names[id.Name] = true
			}
		}
	}
	return names
}

// qualifies reports whether a name stands before a period somewhere in the grammar's file.
func (p *porter) qualifies(name string) bool {
	return regexp.MustCompile(`\b` + regexp.QuoteMeta(name) + `\.\pL`).MatchString(p.Text)
}

func explicitName(spec *ast.ImportSpec) string {
	if spec.Name == nil {
		return ""
	}
	return spec.Name.Name
}

var versionSuffix = regexp.MustCompile(`[/.]v\d+$`)

// importName returns the name that an import most likely declares.
func importName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	importPath, _ := strconv.Unquote(spec.Path.Value)
	return strings.TrimSuffix(strings.TrimPrefix(path.Base(versionSuffix.ReplaceAllString(importPath, "")), "go-"), "-go")
}

func spell(n ast.Node) string {
	var b strings.Builder
	_ = format.Node(&b, token.NewFileSet(), n) // a Builder takes everything
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.ReplaceAll(b.String(), "{\n", "{"), "\n", "; ")), " ")
}
