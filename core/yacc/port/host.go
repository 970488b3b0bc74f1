package port

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// host is the Go code of a grammar, outside its actions.
type host struct {
	file       *ast.File
	text       string            // of the prologues, and then the epilogue
	epilogue   int               // its offset
	fieldTypes map[string]string // of the union
	unionUses  map[string]bool   // the packages in those
}

// goyaccLine matches the comments that speak of the file as goyacc's output.
var goyaccLine = regexp.MustCompile(`(?m)^(//go:generate .*yacc.*|// Code generated .* DO NOT EDIT\.)$`)

func (p *porter) readHost() {
	parts := slices.Clone(p.Prologue)
	if parts == nil {
		p.diags.Errorf(grammar.Pos{File: p.Name, Line: 1, Column: 1}, "the grammar needs a package clause, between %%{ and %%}")
		return
	}
	if p.Epilogue != nil {
		parts = append(parts, *p.Epilogue)
	}
	var text strings.Builder
	var starts []int
	for _, part := range parts {
		starts = append(starts, text.Len())
		text.WriteString(goyaccLine.ReplaceAllStringFunc(part.Text, func(line string) string { return strings.Repeat(" ", len(line)) }) + "\n")
	}
	p.host = host{text: text.String(), epilogue: append(starts, text.Len())[len(p.Prologue)], fieldTypes: map[string]string{}}
	place := func(offset int) grammar.Pos {
		i, _ := slices.BinarySearch(starts, offset+1)
		return parts[i-1].At(offset - starts[i-1])
	}
	if p.host.file = p.parseGo(p.host.text, place); p.host.file == nil {
		return
	}
	p.readUnion()
	p.findMentions()
}

// parseGo returns the file that text is, or reports its first fault.
func (p *porter) parseGo(text string, place func(offset int) grammar.Pos) *ast.File {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ParseComments|parser.SkipObjectResolution)
	if faults, ok := errors.AsType[scanner.ErrorList](err); ok {
		p.diags.Errorf(place(faults[0].Pos.Offset), "%s", faults[0].Msg)
		return nil
	}
	return file
}

// readUnion finds the types of its fields. Without a %union, the grammar's owners have declared its type themselves.
func (p *porter) readUnion() {
	name, files := p.typeOf(whole), append([]*ast.File{p.host.file}, p.Files...)
	if p.Union != nil {
		head := "package p; type " + name + " struct {"
		union := p.parseGo(head+p.Union.Text+"\n}", func(offset int) grammar.Pos { return p.Union.At(offset - len(head)) })
		if union == nil {
			return
		}
		files, p.host.unionUses = []*ast.File{union}, qualifiersIn(union)
	}
	for _, file := range files {
		for n := range ast.Preorder(file) {
			if spec, ok := n.(*ast.TypeSpec); ok && spec.Name.Name == name {
				p.readFields(spec.Type)
				return
			}
		}
	}
}

func (p *porter) readFields(union ast.Expr) {
	fields, ok := union.(*ast.StructType)
	if !ok {
		return
	}
	embeds := false
	for _, field := range fields.Fields.List {
		embeds = embeds || field.Names == nil
		for _, name := range field.Names {
			p.host.fieldTypes[name.Name] = spell(field.Type)
		}
	}
	for _, prod := range p.Productions {
		for _, v := range valuesOf(prod) {
			if name, _, _ := strings.Cut(v.Field, "."); !embeds && name != whole && p.host.fieldTypes[name] == "" {
				p.diags.Errorf(prod.Action.At(v.Start), "the union has no field %s", name)
			}
		}
	}
}

func (p *porter) findMentions() {
	p.mentioned = map[string]bool{}
	roots := []ast.Node{p.host.file}
	for _, file := range p.Files {
		roots = append(roots, file)
	}
	for _, prod := range p.Productions {
		if prod.Action != nil {
			roots = append(roots, prod.Action.Body)
		}
	}
	for _, root := range roots {
		addNames(p.mentioned, root)
	}
	if p.mentioned[p.typeOf(whole)] {
		return
	}
	for name := range p.mentioned {
		if other, ok := strings.CutSuffix(name, "SymType"); ok && other != "" && p.mentioned[other+"Parse"] && !p.mentioned[p.Prefix+"Parse"] && len(p.diags) == 0 {
			p.diags.Errorf(grammar.Pos{File: p.Name}, "the package uses %s and not %s; give goyacc's prefix with -p %s", name, p.typeOf(whole), other)
		}
	}
}

// addNames adds the identifiers in a node that a declaration could hide, or be hidden by.
func addNames(names map[string]bool, root ast.Node) {
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			addNames(names, n.X)
			return false
		case *ast.Ident:
			names[n.Name] = true
		}
		return true
	})
}
