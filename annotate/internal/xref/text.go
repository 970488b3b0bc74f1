package xref

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/core/grammar"
)

// A Text is the Cocol in one file. It takes no other file to make, and it never changes.
type Text struct {
	File   *editor.File
	Words  []*Word // in order
	Hosts  []*Host // in order
	Mended string  // the file as it was read; see [load.Mend]

	lines []int // the offset of each
}

// A Word is a lexeme at its place.
type Word struct {
	editor.Location
	Role cocol.Role
	Name string // without quotes
	Decl *Declaration
}

// A Declaration is one of a rule, a token or the like, or one tag.
type Declaration struct {
	Topic string // the word of its directive
	Span  editor.Span
	Words []*Word
	Host  *Host
	Field *Variable // that has the tag
}

// A Host is what declarations stand on: a Go type or method, a comment that documents neither, or
// a whole .atg file.
type Host struct {
	Package, Type, Method string
	Kind                  HostKind
	Name                  editor.Location
	Span                  editor.Span
	Doc                   string
	Variables             []*Variable // the parameters or fields
	Declarations          []*Declaration
}

// A HostKind tells whose the rules on a host are.
type HostKind int

// The kinds of host.
const (
	OfGrammar HostKind = iota // the type of a grammar, a method of that, or an .atg file
	OfStruct                  // a struct with tags
	OfUnion                   // an interface
	OfNothing
)

// Shared reports whether the host's rules belong to any grammar that reaches them.
func (h *Host) Shared() bool { return h.Kind == OfStruct || h.Kind == OfUnion }

// A Variable is a parameter or a field.
type Variable struct {
	editor.Location
	Type, Doc string
}

// Variable returns the parameter or field of a name, or nil.
func (h *Host) Variable(name string) *Variable {
	for _, v := range h.Variables {
		if v.Text() == name {
			return v
		}
	}
	return nil
}

// IsATG reports whether a path is that of a grammar file.
func IsATG(path string) bool { return strings.EqualFold(filepath.Ext(path), ".atg") }

// Scan reads a Go file or an .atg file. Any other has no words.
func Scan(f *editor.File) *Text {
	t := &Text{File: f, Mended: f.Text, lines: []int{0}}
	atg := IsATG(f.Path)
	if atg && strings.HasPrefix(f.Text, "\ufeff") {
		t.lines[0] = len("\ufeff")
	}
	for i := range len(f.Text) {
		if f.Text[i] == '\n' || atg && f.Text[i] == '\r' && !strings.HasPrefix(f.Text[i+1:], "\n") {
			t.lines = append(t.lines, i+1)
		}
	}
	switch {
	case atg:
		t.Hosts = []*Host{{Span: editor.Span{End: len(f.Text)}}}
		t.add(t.Hosts[0], cocol.FileLexemes(f.Path, []byte(f.Text)))
	case filepath.Ext(f.Path) == ".go" && !load.Ours(f.Path, []byte(f.Text)):
		t.scanGo()
	}
	slices.SortStableFunc(t.Words, func(a, b *Word) int { return a.Start - b.Start })
	slices.SortStableFunc(t.Hosts, func(a, b *Host) int { return a.Span.Start - b.Span.Start })
	return t
}

// Offset converts a position in the file.
func (t *Text) Offset(pos grammar.Pos) int {
	line := min(max(pos.Line, 1), len(t.lines))
	return min(t.lines[line-1]+max(pos.Column, 1)-1, len(t.File.Text))
}

// At returns the word that a cursor is in or, failing a name there, the name that it is just after.
func (t *Text) At(offset int) *Word {
	var found *Word
	for i := sort.Search(len(t.Words), func(i int) bool { return t.Words[i].End >= offset }); i < len(t.Words); i++ {
		w := t.Words[i]
		if w.Start > offset {
			break
		}
		if w.Role >= cocol.OtherName || w.End > offset && (found == nil || found.Role < cocol.OtherName) {
			found = w
		}
	}
	return found
}

// HostAt returns the host that holds an offset, or nil.
func (t *Text) HostAt(offset int) *Host {
	for _, h := range t.Hosts {
		if h.Span.Touches(offset) {
			return h
		}
	}
	return nil
}

func (t *Text) location(start, end int) editor.Location {
	return editor.Location{File: t.File, Span: editor.Span{Start: start, End: end}}
}

// add returns the last declaration that it added, if any.
func (t *Text) add(host *Host, lexemes []cocol.Lexeme) (decl *Declaration) {
	for _, l := range lexemes {
		w := &Word{Location: t.location(t.Offset(l.Pos), t.Offset(l.End)), Role: l.Role, Name: l.Text}
		t.Words = append(t.Words, w)
		if l.Role == cocol.Section || l.Role == cocol.Comment {
			w.Decl = &Declaration{Topic: l.Topic, Host: host}
			continue
		}
		if decl == nil || l.Starts {
			decl = &Declaration{Topic: l.Topic, Span: w.Span, Host: host}
			host.Declarations = append(host.Declarations, decl)
		}
		w.Decl, decl.Words, decl.Span.End = decl, append(decl.Words, w), w.End
	}
	return decl
}

// A goScanner finds the annotations of a Go file.
type goScanner struct {
	*Text
	fset    *token.FileSet
	file    *ast.File
	claimed map[*ast.CommentGroup]bool
}

func (t *Text) scanGo() {
	mended, _ := load.Mend([]byte(t.File.Text))
	if t.Mended = string(mended); !strings.Contains(t.Mended, "coco:") {
		return
	}
	s := goScanner{Text: t, fset: token.NewFileSet(), claimed: map[*ast.CommentGroup]bool{}}
	s.file, _ = parser.ParseFile(s.fset, t.File.Path, mended, parser.ParseComments|parser.SkipObjectResolution)
	for _, decl := range s.file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv != nil {
				host := s.host(decl.Name, decl.Doc, decl)
				host.Type, host.Method = source.Receiver(decl), decl.Name.Name
				for _, param := range decl.Type.Params.List {
					s.addVariables(host, param)
				}
				s.keep(host)
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				if spec, ok := spec.(*ast.TypeSpec); ok {
					s.scanType(spec, source.DocOf(decl, spec))
				}
			}
		}
	}
	for _, comment := range s.file.Comments {
		if !s.claimed[comment] {
			host := s.host(nil, comment, comment)
			host.Kind = OfNothing
			s.keep(host)
		}
	}
}

func (s goScanner) locate(node ast.Node) editor.Location {
	f := s.fset.File(s.file.FileStart)
	return s.location(f.Offset(node.Pos()), f.Offset(node.End()))
}

// host starts a host with the directives in its doc comment.
func (s goScanner) host(name *ast.Ident, doc *ast.CommentGroup, whole ast.Node) *Host {
	host := &Host{Package: s.file.Name.Name, Span: s.locate(whole).Span, Doc: strings.TrimSpace(doc.Text())}
	if name != nil {
		host.Type, host.Name = name.Name, s.locate(name)
	}
	if doc == nil {
		return host
	}
	s.claimed[doc], host.Span.Start = true, s.locate(doc).Start
	for _, d := range source.DirectivesIn(s.fset, doc) {
		for _, line := range d.Source.Anchors {
			end := s.Offset(line.Pos)
			start := s.lines[line.Pos.Line-1]
			start += max(strings.LastIndex(s.Mended[start:end], "coco:"), 0)
			s.Words = append(s.Words, &Word{s.location(start, end), cocol.Section, d.Word, &Declaration{Topic: d.Word, Host: host}})
		}
		s.add(host, cocol.DirectiveLexemes(d.Word, d.Source))
	}
	return host
}

func (s goScanner) keep(host *Host) {
	if host.Declarations != nil {
		s.Hosts = append(s.Hosts, host)
	}
}

func (s goScanner) scanType(spec *ast.TypeSpec, doc *ast.CommentGroup) {
	host := s.host(spec.Name, doc, spec)
	switch typ := spec.Type.(type) {
	case *ast.InterfaceType:
		host.Kind = OfUnion
	case *ast.StructType:
		if host.Declarations != nil { // a grammar's type, which may be a rule too
			s.keep(host)
			host = s.host(spec.Name, nil, spec)
		}
		host.Kind = OfStruct
		for _, field := range typ.Fields.List {
			v := s.addVariables(host, field)
			if tag := source.TagOf(s.fset, field); tag != nil && tag.Text != "-" {
				if decl := s.add(host, cocol.TagLexemes(*tag)); decl != nil {
					decl.Field = v
				}
			}
		}
	}
	s.keep(host)
}

// addVariables adds the names of a field or parameter, and returns the first.
func (s goScanner) addVariables(host *Host, field *ast.Field) *Variable {
	names := field.Names
	if names == nil && host.Kind == OfStruct {
		names = []*ast.Ident{embeddedName(field.Type)}
	}
	var first *Variable
	for _, name := range names {
		if name == nil {
			continue
		}
		v := &Variable{s.locate(name), types.ExprString(field.Type), strings.TrimSpace(field.Doc.Text() + field.Comment.Text())}
		if host.Variables = append(host.Variables, v); first == nil {
			first = v
		}
	}
	return first
}

func embeddedName(typ ast.Expr) *ast.Ident {
	for node := range ast.Preorder(typ) {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			return node.Sel
		case *ast.Ident:
			return node
		}
	}
	return nil
}
