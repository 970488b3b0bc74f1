package port

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// isGo reports whether the code in g can stay live in a package that declares
// the given names. That it parses is too little: so does Console.Write(x).
func isGo(g *grammar.Grammar, declared []string) bool {
	if cocol.GoHost(g) != nil {
		return false
	}
	var b strings.Builder
	b.WriteString("package p\n" + hostText(g) + "\n")
	for _, t := range g.Tokens {
		if t.Action != nil {
			fmt.Fprintf(&b, "func _() {\n%s\n}\n", t.Action.Text)
		}
	}
	for _, r := range g.Rules {
		for _, p := range r.Productions {
			fmt.Fprintf(&b, "func _(%s) {\n%s}\n", attributeList(r.Attributes), statements(p))
			p.Body.Walk(func(e *grammar.Expr) bool {
				if e.Label != nil {
					declared = append(slices.Clip(declared), e.Label.Name)
				}
				return true
			})
		}
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "", b.String(), parser.SkipObjectResolution)
	if err != nil || len(g.Host) > 0 || len(g.Imports) > 0 {
		return err == nil
	}

	closed := true
	config := types.Config{Error: func(err error) {
		name, undefined := strings.CutPrefix(err.(types.Error).Msg, "undefined: ")
		if undefined && !slices.Contains(declared, name) && !slices.Contains([]string{"g", "parser", "coco", g.Name}, name) {
			closed = false
		}
	}}
	_, _ = config.Check("p", fset, []*ast.File{file}, nil) // its errors have gone to config.Error
	return closed
}

func hostText(g *grammar.Grammar) string {
	var parts []string
	for _, code := range g.Host {
		parts = append(parts, code.Text)
	}
	return strings.Join(parts, "\n\n")
}

func attributeList(a *grammar.Attributes) string {
	var b strings.Builder
	if a != nil {
		for _, item := range a.Items {
			b.WriteString(item.Code.Text + ",\n")
		}
	}
	return b.String()
}

// statements strings all the code of a production together.
func statements(p *grammar.Production) string {
	var b strings.Builder
	if p.Locals != nil {
		b.WriteString(p.Locals.Text + "\n")
	}
	p.Body.Walk(func(e *grammar.Expr) bool {
		switch {
		case e.Op == grammar.Action:
			b.WriteString(e.Code.Text + "\n")
		case e.Op == grammar.Resolver:
			b.WriteString("_ = " + e.Code.Text + "\n")
		case e.Args != nil:
			b.WriteString("_ = []any{" + attributeList(e.Args) + "}\n")
		}
		return true
	})
	return b.String()
}

type goToken struct {
	kind token.Token
	text string
}

func goTokens(code string) []goToken {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	var tokens []goToken
	for {
		_, kind, text := s.Scan()
		if kind == token.EOF {
			return tokens
		}
		tokens = append(tokens, goToken{kind, text})
	}
}

func identifiers(code string) []string {
	var names []string
	for _, t := range goTokens(code) {
		if t.kind == token.IDENT {
			names = append(names, t.text)
		}
	}
	return names
}

// usesPackage reports whether code selects from the package of that name.
func usesPackage(code []goToken, name string) bool {
	for i := range len(code) - 1 {
		if code[i] == (goToken{token.IDENT, name}) && code[i+1].kind == token.PERIOD && (i == 0 || code[i-1].kind != token.PERIOD) {
			return true
		}
	}
	return false
}

var versionSuffix = regexp.MustCompile(`[./]v\d+$`)

// importName returns the name that a package has by convention.
func importName(spec *grammar.Import) string {
	if spec.Name != "" {
		return spec.Name
	}
	name := path.Base(versionSuffix.ReplaceAllString(spec.Path, ""))
	return identifier(strings.TrimSuffix(strings.TrimPrefix(name, "go-"), "-go"))
}

// declarations describes the top level of Go host text.
type declarations struct {
	names []string
	// types maps the name of each type to the offset of its declaration.
	types map[string]int
}

func declarationsOf(host string) (declarations, error) {
	const prefix = "package p\n"
	d := declarations{types: map[string]int{}}
	file, err := parser.ParseFile(token.NewFileSet(), "", prefix+host, parser.SkipObjectResolution)
	if err != nil {
		return d, err
	}
	d.names = DeclaredNames(file)
	for _, decl := range file.Decls {
		decl, ok := decl.(*ast.GenDecl)
		if !ok || decl.Tok != token.TYPE {
			continue
		}
		for _, spec := range decl.Specs {
			start := decl.Pos()
			if decl.Lparen.IsValid() {
				start = spec.Pos()
			}
			d.types[spec.(*ast.TypeSpec).Name.Name] = int(start-file.FileStart) - len(prefix)
		}
	}
	return d, nil
}

// DeclaredNames returns the names that a file adds to its package.
func DeclaredNames(file *ast.File) []string {
	var names []string
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv == nil {
				names = append(names, decl.Name.Name)
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					names = append(names, spec.Name.Name)
				case *ast.ValueSpec:
					for _, id := range spec.Names {
						names = append(names, id.Name)
					}
				}
			}
		}
	}
	return names
}
