package emit

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// An inliner places the user's Go code in the output. It marks where each line
// of it starts with a comment that holds an index into places.
type inliner struct {
	path    string // of the generated file
	words   map[string]bool
	places  []grammar.Pos
	renamed map[[2]string]string // import names, by file and name
}

const (
	markPrefix = "/*coco:"
	endMark    = markPrefix + "end*/"
)

type goToken struct {
	offset int
	kind   token.Token
	text   string
}

// tokensOf scans Go text, with its comments and without the semicolons that line ends stand for.
func tokensOf(text string) (tokens []goToken) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(text))
	s.Init(file, []byte(text), nil, scanner.ScanComments)
	for pos, kind, lit := s.Scan(); kind != token.EOF; pos, kind, lit = s.Scan() {
		if kind != token.SEMICOLON || lit == ";" {
			tokens = append(tokens, goToken{file.Offset(pos), kind, lit})
		}
	}
	return tokens
}

// codeOf returns the inline code of a rule's function.
func codeOf(r *plan.Rule) (all []*grammar.Code) {
	if r.Source.Attributes != nil {
		all = append(all, r.Source.Attributes.Code)
	}
	r.Walk(func(n *plan.Node) {
		if n.Op == plan.Code {
			all = append(all, n.Code)
		} else if n.Op == plan.Call && n.Source.Args != nil {
			all = append(all, n.Source.Args.Code)
		}
	})
	return all
}

// scopes returns all inline code, grouped by the function or file scope that it shares.
func scopes(p *plan.Parser) (groups [][]*grammar.Code) {
	for _, r := range p.Rules {
		groups = append(groups, codeOf(r))
	}
	for _, t := range p.Grammar.Source.Tokens {
		if t.Action != nil {
			groups = append(groups, []*grammar.Code{t.Action})
		}
	}
	return append(groups, p.Grammar.Source.Host)
}

func newInliner(p *plan.Parser, path string) *inliner {
	in := &inliner{path: path, words: map[string]bool{}, renamed: map[[2]string]string{}}
	for _, code := range slices.Concat(scopes(p)...) {
		for word := range wordsOf(code) {
			in.words[word] = true
		}
	}
	return in
}

// wordsOf returns the identifiers in code that select nothing, and for each whether code declares it.
func wordsOf(codes ...*grammar.Code) map[string]bool {
	words := map[string]bool{}
	for _, code := range codes {
		tokens := tokensOf(code.Text)
		for i, t := range tokens {
			if t.kind != token.IDENT || i > 0 && tokens[i-1].kind == token.PERIOD {
				continue
			}
			last := i
			for last+2 < len(tokens) && tokens[last+1].kind == token.COMMA && tokens[last+2].kind == token.IDENT {
				last += 2
			}
			declared := i > 0 && tokens[i-1].kind == token.VAR || last+1 < len(tokens) && tokens[last+1].kind == token.DEFINE
			words[t.text] = words[t.text] || declared
		}
	}
	return words
}

// resolveImports imports the packages that inline code names.
func (in *inliner) resolveImports(p *plan.Parser, im *importer) {
	imports := p.Grammar.Source.Imports
	for _, spec := range imports {
		if spec.File == "" && (spec.Name == "_" || spec.Name == ".") {
			im.other = append(im.other, [2]string{spec.Name, spec.Path})
		}
	}
	for i, group := range scopes(p) {
		local := map[string]bool{}
		if i < len(p.Rules) {
			local = localNames(p.Rules[i])
		}
		for _, code := range group {
			for _, name := range qualifiers(code, local) {
				at := slices.IndexFunc(imports, func(spec *grammar.Import) bool { return spec.Name == name && spec.File == fileOf(code) })
				if at < 0 {
					at = slices.IndexFunc(imports, func(spec *grammar.Import) bool { return spec.Name == name && spec.File == "" })
				}
				switch {
				case at < 0 || im.paths[name] == imports[at].Path:
				case im.paths[name] == "":
					im.add(name, imports[at].Path)
				default:
					in.renamed[[2]string{fileOf(code), name}] = im.name(imports[at].Path, name)
				}
			}
		}
	}
}

// localNames returns the labels and attributes that a rule's inline code sees.
func localNames(r *plan.Rule) map[string]bool {
	local := map[string]bool{}
	for _, a := range attributesOf(r.Source) {
		local[a.name] = true
	}
	r.Walk(func(n *plan.Node) {
		for _, v := range n.Sees {
			local[v.Name] = true
		}
	})
	return local
}

// qualifiers returns the names before a dot in code that are not among local.
// It adds what code declares to local, for the code after it.
func qualifiers(code *grammar.Code, local map[string]bool) (names []string) {
	tokens, words := tokensOf(code.Text), wordsOf(code)
	seen := map[string]bool{}
	for i, t := range tokens {
		if t.kind != token.IDENT || i > 0 && tokens[i-1].kind == token.PERIOD {
			continue
		}
		selects := i+1 < len(tokens) && tokens[i+1].kind == token.PERIOD
		// In "path := path.Clean(x)" the name is still the package.
		redeclares := i > 0 && tokens[i-1].kind == token.DEFINE
		if selects && !local[t.text] && (!words[t.text] || !seen[t.text] || redeclares) {
			names = append(names, t.text)
		}
		seen[t.text] = true
	}
	for word, declared := range words {
		local[word] = local[word] || declared
	}
	return names
}

func fileOf(code *grammar.Code) string {
	if len(code.Lines) == 0 {
		return ""
	}
	return code.Lines[0].File
}

// expression returns code with its marks.
func (in *inliner) expression(code *grammar.Code) *jen.Statement { return jen.Id(in.marked(code, -1)) }

// statements is expression for a list of statements. If they always leave,
// that is hidden, lest go vet find what follows unreachable.
func (in *inliner) statements(code *grammar.Code) *jen.Statement {
	const prefix = "package p;func _(){"
	leaves := -1
	if file, err := parser.ParseFile(token.NewFileSet(), "", prefix+code.Text+"\n}", parser.SkipObjectResolution); err == nil {
		if list := file.Decls[0].(*ast.FuncDecl).Body.List; len(list) > 0 && terminates(list[len(list)-1]) {
			leaves = int(list[len(list)-1].Pos()-file.FileStart) - len(prefix)
		}
	}
	return jen.Id(in.marked(code, leaves))
}

func terminates(stmt ast.Stmt) bool {
	switch s := stmt.(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	case *ast.BlockStmt:
		return len(s.List) > 0 && terminates(s.List[len(s.List)-1])
	case *ast.IfStmt:
		return s.Else != nil && terminates(s.Body) && terminates(s.Else)
	case *ast.ExprStmt:
		call, ok := s.X.(*ast.CallExpr)
		return ok && fmt.Sprint(call.Fun) == "panic"
	}
	return false
}

// marked returns code with a mark before the first token of each line. From
// offset leaves on, if that is not -1, it is wrapped in "if true".
func (in *inliner) marked(code *grammar.Code, leaves int) string {
	var out strings.Builder
	copied, line, lineStart, markedLine := 0, 0, 0, -1
	tokens := tokensOf(code.Text)
	for i, t := range tokens {
		gap := code.Text[copied:t.offset]
		if n := strings.Count(gap, "\n"); n > 0 {
			line, lineStart = line+n, copied+strings.LastIndexByte(gap, '\n')+1
		}
		out.WriteString(gap)
		copied = t.offset
		if t.offset == leaves {
			out.WriteString("if true {")
			markedLine = -1
		}
		if line != markedLine && line < len(code.Lines) && t.kind != token.COMMENT {
			at := code.Lines[line]
			at.Column += t.offset - lineStart
			fmt.Fprintf(&out, "%s%d*/", markPrefix, len(in.places))
			in.places, markedLine = append(in.places, at), line
		}
		if name := in.renamed[[2]string{fileOf(code), t.text}]; name != "" && i+1 < len(tokens) && tokens[i+1].kind == token.PERIOD {
			out.WriteString(name)
			copied += len(t.text)
		}
	}
	out.WriteString(code.Text[copied:])
	if n := len(tokens); n > 0 && tokens[n-1].kind == token.COMMENT && strings.HasPrefix(tokens[n-1].text, "//") {
		out.WriteString("\n")
	}
	if leaves >= 0 {
		out.WriteString("}")
	}
	return out.String() + endMark
}

// relative returns the path of a source file as the generated file spells it.
func (in *inliner) relative(file string) string {
	dir, errDir := filepath.Abs(filepath.Dir(in.path))
	abs, errFile := filepath.Abs(file)
	if rel, err := filepath.Rel(dir, abs); err == nil && errDir == nil && errFile == nil {
		return filepath.ToSlash(rel)
	}
	return filepath.Base(file)
}

// An attribute is a parameter or result of a rule.
type attribute struct {
	grammar.Attribute
	name, typeName string
}

func attributesOf(r *grammar.Rule) (list []attribute) {
	if r.Attributes == nil {
		return nil
	}
	typeName := ""
	for _, a := range slices.Backward(r.Attributes.Items) {
		name := a.Code.Text
		if tokens := tokensOf(name); len(tokens) > 1 {
			name, typeName = tokens[0].text, name[tokens[1].offset:]
		}
		list = slices.Insert(list, 0, attribute{a, name, typeName})
	}
	return list
}
