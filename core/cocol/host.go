package cocol

import (
	"go/ast"
	goparser "go/parser"
	gotoken "go/token"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
)

// A hostText is the host code before COMPILER, or between it and the sections.
type hostText struct {
	span            // the end is that of the last code or option
	options  []span // Cocol's
	comments []span // those that Go would not take for comments
	words    []span // that are outside all brackets
}

// scanHost passes over host text, up to the first word for which stop holds.
// Stop is also told how many brackets are open.
func (p *parser) scanHost(start int, stop func(t token, depth int) bool) (h hostText, found bool) {
	h.span = span{start, start}
	depth, first, hasCode := 0, start == 0, false
	for off, end := start, 0; off < len(p.text); off = end {
		r, size := utf8.DecodeRuneInString(p.text[off:])
		if end = off + size; unicode.IsSpace(r) {
			first = first || r == '\n'
			continue
		}
		if commentEnd := hostCommentEnd(p.text, off); commentEnd > off {
			if end = commentEnd; opaqueEnd(p.text, off) != end {
				h.comments = append(h.comments, span{off, end})
			}
			continue
		}
		switch {
		case r == '$' && (!hasCode || first && start == 0):
			end = optionEnd(p.text, off)
			h.options, h.end = append(h.options, span{off, end}), end
			continue
		case isWordChar(r):
			end = wordEnd(p.text, off)
			word := token{kind: wordToken, span: span{off, end}, text: p.text[off:end], first: first || !hasCode}
			if stop(word, depth) {
				return h, true
			}
			if depth == 0 {
				h.words = append(h.words, word.span)
			}
		case r == '(' || r == '[' || r == '{':
			depth++
		case r == ')' || r == ']' || r == '}':
			depth = max(depth-1, 0)
		default:
			end = max(end, opaqueEnd(p.text, off))
		}
		h.end, first, hasCode = end, false, true
	}
	return h, false
}

// hostCommentEnd returns the end of the comment at off, or off. Unlike
// Cocol's own text, host text may hold (*p) and i--.
func hostCommentEnd(text string, off int) int {
	rest := text[off:]
	closer := ""
	switch {
	case strings.HasPrefix(rest, "//"):
		return lineEnd(text, off)
	case strings.HasPrefix(rest, "--"):
		if (off == 0 || unicode.IsSpace(rune(text[off-1]))) && (len(rest) == 2 || strings.ContainsRune(" \t\n-", rune(rest[2]))) {
			return lineEnd(text, off)
		}
	case strings.HasPrefix(rest, "/*"):
		closer = "*/"
	case strings.HasPrefix(rest, "(*") && !isDereference(rest):
		closer = "*)"
	}
	if closer != "" {
		if end, ok := nestedEnd(text, off, closer); ok {
			return end
		}
	}
	return off
}

var spacedDereference = regexp.MustCompile(`^\(\*+ *\w+ *\)`)

// isDereference reports whether s, which starts with "(*", is code: an operand
// follows the star, and the matching parenthesis has no star before it.
func isDereference(s string) bool {
	const reach = 2000 // enough for any parameter list
	s = s[:min(len(s), reach)]
	if r, _ := utf8.DecodeRuneInString(strings.TrimLeft(s[1:], "*")); !isLetter(r) && !strings.ContainsRune("([&+", r) {
		line := s[:lineEnd(s, 0)]
		return spacedDereference.MatchString(line) && !strings.Contains(line, "*)") && strings.ContainsAny(line, "=;")
	}
	depth := 0
	for i := range len(s) {
		switch s[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return s[i-1] != '*'
			}
		}
	}
	return false
}

// endsHost reports whether the word t opens the first section.
func (p *parser) endsHost(t token, depth int) bool {
	if isReserved(t) && !t.is("END") {
		rest := strings.TrimLeft(p.text[t.end:], " \t")
		usedAsName := strings.HasSuffix(p.text[:t.start], ".") || rest != "" && strings.ContainsRune("=,:;).[", rune(rest[0]))
		return !usedAsName && (depth == 0 || !t.is("IGNORE") || p.src.pos(t.start).Column == 1)
	}
	return depth == 0 && t.first && (isSection(t) && p.fitsSection(t) || p.misspeltSection(t) != "")
}

// fitsSection reports whether the unreserved word t is followed by what its
// section takes, unlike Modula-2's IMPORT or a token that is called LEFT.
func (l *lexer) fitsSection(t token) bool {
	after := l.lex(t.end)
	if t.is("NAMES") {
		return l.startsDeclaration(after)
	}
	if t.is("FORBID") || t.is("ALLOW") {
		return inputWordAt(after, sections[t.text]) >= 0
	}
	const enough = 4
	var shape string // of the rest of the line
	for ; after.kind != endToken && !after.first && !isReserved(after) && len(shape) < enough; after = l.lex(after.end) {
		switch {
		case after.is("FROM") || after.is("AFTER"):
			shape += "w"
		case after.isName():
			shape += "n"
		case after.kind == stringToken:
			shape += "s"
		default:
			shape += after.text[:1]
		}
	}
	switch t.text {
	case "INDENT":
		return shape == ""
	case "SYNTAX":
		return (shape == "" || shape == ".") && t.first
	case "DEFINE", "REFER":
		return shape == "nn.n" && t.first
	case "SCOPE":
		return strings.HasPrefix(shape, "n") && strings.Trim(shape, "n.") == "" && t.first
	case "DESCRIBE":
		return shape == "ns" && t.first
	case "HINT":
		return shape == "ss" && t.first
	case "LEXED":
		return t.first && shape != "" && strings.Trim(shape, "<nsw") == ""
	case "IMPORT":
		return shape == "s" || shape == "ns" || shape == ".s"
	case "MODE":
		return strings.HasPrefix(shape, "nw") || shape == "n" && after.is("TOKENS")
	case "TERMINATOR":
		return strings.HasPrefix(shape, "sw")
	}
	return shape != "" && strings.Trim(strings.TrimSuffix(shape, "."), "nsw") == ""
}

// addHost applies the options in h and adds its code to the grammar. What is
// taken out of the code is overwritten with blanks, so that positions hold.
func (p *parser) addHost(h hostText) {
	text := []byte(p.text[:h.end])
	code := func() *grammar.Code { return Source{string(text), p.src.Anchors}.code(h.start, h.end) }
	for _, s := range h.options {
		p.option(token{span: s, text: p.text[s.start:s.end]})
		blank(text, s)
	}
	asWritten := code()

	for _, s := range h.comments {
		blank(text, s)
	}
	isGo := false
	for _, word := range h.words {
		isGo = p.takeGoClause(text, word.start) || isGo
	}
	asGo := code()
	switch {
	case len(identifiers(asGo.Text)) == 0 && (isGo || !isForeign(asGo, declarations)):
	case isGo || !isForeign(asGo, declarations):
		p.g.Host = append(p.g.Host, asGo)
	default:
		p.g.Host = append(p.g.Host, asWritten)
	}
}

func blank(text []byte, s span) {
	for i := s.start; i < min(s.end, len(text)); i++ {
		if text[i] != '\n' {
			text[i] = ' '
		}
	}
}

// goClause matches a package clause or an import declaration. Java's package
// clause differs only by its semicolon.
var goClause = regexp.MustCompile("^(package[ \t]+[\\pL\\pN_]+[ \t]*(//.*)?(\n|$)|import\\s*(\\(|([\\pL\\pN_]+|\\.)?[ \t]*(\"[^\"\n]*\"|`[^`]*`)[ \t]*;?))")

// takeGoClause moves Go's package clause or import declaration at off, if
// there is one, out of text and into the grammar.
func (p *parser) takeGoClause(text []byte, off int) bool {
	end := off + len(goClause.Find(text[off:]))
	if end == off {
		return false
	}
	if text[end-1] == '(' {
		closer, ok := conditionEnd(string(text), end)
		if !ok {
			return false
		}
		end = closer + 1
		if end < len(text) && text[end] == ';' {
			end++
		}
	}

	prefix := "package p;"
	if text[off] == 'p' {
		prefix = ""
	}
	file, err := goparser.ParseFile(gotoken.NewFileSet(), "", prefix+string(text[off:end]), goparser.SkipObjectResolution)
	if err != nil {
		return false
	}
	if prefix == "" {
		p.g.Options.Package = file.Name.Name
	}
	for _, spec := range file.Imports {
		p.addImport(spec, off+int(spec.Pos()-file.FileStart)-len(prefix))
	}
	blank(text, span{off, end})
	return true
}

func (p *parser) addImport(spec *ast.ImportSpec, off int) {
	path, err := strconv.Unquote(spec.Path.Value)
	if err != nil || path == "" {
		p.errorf(off, "invalid import path %s", spec.Path.Value)
		return
	}
	imported := &grammar.Import{Pos: p.src.pos(off), Path: path}
	if spec.Name != nil {
		imported.Name = spec.Name.Name
	}
	p.g.Imports = append(p.g.Imports, imported)
}
