package cocol

import (
	"maps"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// ParseFile reads an .atg file, in either of Cocol's dialects and for any host
// language.
func ParseFile(name string, data []byte) (*grammar.Grammar, grammar.Diagnostics) {
	src := decode(name, data)
	read := func(plainBackslash bool) *parser {
		p := newParser(src, inFile)
		p.plainBackslash = plainBackslash
		p.readFile()
		return p
	}
	p := read(false)
	if p.diags.HasErrors() && strings.Contains(src.Text, `\`) {
		if plain := read(true); len(plain.diags) < len(p.diags) {
			p = plain
		}
	}
	// Recovery may have skipped any number of declarations.
	p.g.Damaged = p.diags.HasErrors()
	return p.g, p.diags
}

// fileState is what a parser keeps only for files.
type fileState struct {
	rules       map[string]*grammar.Rule
	rulesAddUp  bool            // $cocotag was given
	startsGiven bool            // $start was given
	structs     []grammar.Name  // given with $structs
	header      token           // of the current section
	used        map[string]bool // the names in capitals that the productions use; nil until needed
}

// reservedWords end a declaration wherever they stand, as in Coco/R.
var reservedWords = []string{"CHARACTERS", "TOKENS", "PRAGMAS", "COMMENTS", "IGNORE", "IGNORECASE", "PRODUCTIONS", "END"}

// sections maps the word of each section to the directive that has the same
// syntax, if there is one.
var sections = map[string]string{
	"CHARACTERS": "chars", "TOKENS": "token", "PRAGMAS": "pragma", "COMMENTS": "comment", "IGNORE": "ignore",
	"IGNORECASE": "", "NAMES": "name", "PRODUCTIONS": "rule", "LEFT": "left", "RIGHT": "right", "NONASSOC": "nonassoc",
	"SOFT": "soft", "PREFER": "prefer", "MODE": "mode", "INDENT": "indent", "TERMINATOR": "terminator",
	"IMPORT": "import", "SCANNER": "", "FORBID": "forbid", "ALLOW": "allow", "DESCRIBE": "describe", "HINT": "hint",
	"SYNTAX": "syntax", "DEFINE": "define", "REFER": "refer", "SCOPE": "scope", "LEXED": "lexed",
}

var sectionWords = slices.Sorted(maps.Keys(sections))

func isReserved(t token) bool { return t.kind == wordToken && slices.Contains(reservedWords, t.text) }

func isSection(t token) bool {
	_, ok := sections[t.text]
	return ok && t.kind == wordToken
}

func isUppercase(t token) bool { return t.kind == wordToken && t.text == strings.ToUpper(t.text) }

func (p *parser) atReservedWord() bool { return p.dialect == inFile && isReserved(p.tok) }

// atSection reports whether a section, or END, starts here.
func (p *parser) atSection() bool {
	if slices.ContainsFunc([]string{"FORBID", "ALLOW", "DESCRIBE", "HINT", "LEXED"}, p.tok.is) {
		return p.dialect == inFile && p.fitsSection(p.tok)
	}
	if slices.ContainsFunc([]string{"SYNTAX", "DEFINE", "REFER", "SCOPE"}, p.tok.is) && !p.fitsSection(p.tok) {
		return false
	}
	return p.atReservedWord() ||
		p.dialect == inFile && isSection(p.tok) && !p.declared[p.tok.text] && !p.startsDeclaration(p.tok)
}

// atMisspeltSection reports whether a word that might be a name is more likely
// meant to open a section.
func (p *parser) atMisspeltSection() bool {
	t := p.tok
	return p.dialect == inFile && !p.declared[t.text] && isUppercase(t) && p.misspeltSection(t) != ""
}

// misspeltSection returns the section that t was meant to open, or "".
func (l *lexer) misspeltSection(t token) string {
	if t.kind != wordToken || !t.first || isSection(t) {
		return ""
	}
	near, _ := grammar.Nearest(t.text, sectionWords)
	after := l.lex(t.end)
	switch near {
	case "CHARACTERS", "TOKENS", "PRAGMAS", "PRODUCTIONS":
		if after.first && l.startsDeclaration(after) {
			return near
		}
	case "COMMENTS":
		if after.is("FROM") {
			return near
		}
	}
	return ""
}

// file = host "COMPILER" name host { section } "END" name "." .
func (p *parser) readFile() {
	p.g.Classic = true
	p.file.rules = map[string]*grammar.Rule{}
	if !p.heading() {
		return
	}
	hasProductions := false
	for !p.atEnd() && !p.tok.is("END") {
		p.quiet = false
		hasProductions = p.section() == "PRODUCTIONS" || hasProductions
	}
	if !hasProductions {
		p.expected("PRODUCTIONS")
	}
	p.ending()
	p.markStructs()
}

// heading reads up to the first section. It reports whether there is a grammar.
func (p *parser) heading() bool {
	prelude, found := p.scanHost(0, func(t token, _ int) bool { return t.is("COMPILER") })
	if !found {
		p.missingCompiler()
		return false
	}
	p.addHost(prelude)
	p.seek(prelude.end)
	p.g.Doc = p.doc(p.tok)
	p.next()

	p.g.Pos = p.pos()
	hostStart := p.prevEnd
	if p.tok.isName() && !p.atReservedWord() {
		p.g.Name, hostStart = p.tok.text, p.tok.end
		p.reportFault()
		if after := p.peek(); after.kind == attributesToken && after.start == hostStart && after.fault == nil {
			hostStart = after.end
		}
	} else {
		p.expected("the name of the grammar after COMPILER")
	}
	host, _ := p.scanHost(hostStart, p.endsHost)
	p.addHost(host)
	if !p.file.startsGiven && p.g.Name != "" {
		p.g.Starts = []grammar.Name{{Text: p.g.Name, Pos: p.g.Pos}}
	}
	p.seek(host.end)
	return true
}

func (p *parser) missingCompiler() {
	const message = "expected COMPILER and the name of the grammar"
	slip, found := p.scanHost(0, func(t token, _ int) bool {
		_, near := grammar.Nearest(t.text, []string{"COMPILER"})
		return near && t.first && p.lex(t.end).isName()
	})
	if !found {
		p.errorf(p.lex(0).start, message)
		return
	}
	t := p.lex(slip.end)
	p.errorf(t.start, message).Suggest(t.text, []string{"COMPILER"})
}

// section reads a section, and returns its word.
func (p *parser) section() string {
	header := p.tok
	word := header.text
	if !isSection(header) {
		if word = p.unknownSection(); word == "" {
			return ""
		}
	}
	header.text = word
	p.file.header = header
	p.next()

	switch d := directives[sections[word]]; {
	case word == "IGNORECASE":
		p.g.IgnoreCase = true
	case word == "SCANNER":
		p.scanner()
	case word == "COMMENTS":
		for first := true; first && !p.atSection() || p.tok.is("FROM"); first = false {
			p.quiet = false
			p.comment()
			p.got(".")
		}
	case d.form == sentences:
		for !p.atEnd() && !p.endsSection() {
			p.quiet = false
			d.read(p)
		}
	default:
		d.read(p)
		p.got(".")
	}
	if p.quiet {
		p.skipToSection()
	}
	return word
}

// unknownSection reports a token that should open a section. It returns the
// section that was meant, or else skips to the next one.
func (p *parser) unknownSection() string {
	t := p.tok
	if near, ok := grammar.Nearest(t.text, sectionWords); ok && t.kind == wordToken && !p.startsDeclaration(t) {
		p.errorf(t.start, "unknown section %s", t.text).Suggest(t.text, sectionWords)
		return near
	}
	p.expected("a section, such as TOKENS or PRODUCTIONS")
	p.next()
	p.skipToSection()
	return ""
}

func (p *parser) skipToSection() {
	for !p.atEnd() && !p.atSection() && p.misspeltSection(p.tok) == "" {
		p.next()
	}
}

// endsSection reports whether a section of declarations ends here.
func (p *parser) endsSection() bool {
	t, header := p.tok, p.file.header
	if p.atReservedWord() {
		return true
	}
	if !p.atSection() && p.misspeltSection(t) == "" {
		return false
	}
	if !header.is("TOKENS") && !header.is("PRAGMAS") {
		return true
	}

	// A lone word may also be a token without a pattern.
	after := p.peek()
	if after.is(".") || after.kind == actionToken || p.usedInProductions(t.text) {
		return false
	}
	if near := p.misspeltSection(t); near != "" {
		return near == "COMMENTS" || isUppercase(t) && p.pos().Column <= p.src.pos(header.start).Column
	}
	if t.is("INDENT") || t.is("SYNTAX") {
		return p.pos().Column <= p.src.pos(header.start).Column
	}
	return p.fitsSection(t)
}

func (p *parser) usedInProductions(word string) bool {
	if p.file.used == nil {
		p.file.used = map[string]bool{}
		inside, l := false, p.lexer
		for t := p.tok; t.kind != endToken && t.fault == nil; t = l.lex(t.end) {
			l.inPatterns = !inside
			if inside = inside || t.is("PRODUCTIONS"); inside && isUppercase(t) && !p.lex(t.end).is(":") {
				p.file.used[t.text] = true
			}
		}
	}
	return p.file.used[word]
}

// addRule adds the rule declared at off to those of the same name.
func (p *parser) addRule(r *grammar.Rule, off int) {
	first := p.file.rules[r.Name]
	if first == nil {
		p.file.rules[r.Name] = r
		p.g.Rules = append(p.g.Rules, r)
		return
	}
	first.Productions = append(first.Productions, r.Productions...)
	switch {
	case !p.file.rulesAddUp:
		p.errorf(off, `rule %s is declared twice; join its alternatives with "|"`, r.Name).
			Notef(first.Pos, "the first declaration")
	case first.Attributes == nil:
		first.Attributes = r.Attributes
	case r.Attributes != nil && oneLine(r.Attributes.Code.Text) != oneLine(first.Attributes.Code.Text):
		p.errorf(off, "rule %s is declared with other attributes than before", r.Name).
			Notef(first.Pos, "the first declaration")
	}
}

// ending = "END" name "." .
//
// What follows is not read.
func (p *parser) ending() {
	if !p.tok.is("END") {
		p.expected(`"END ` + p.g.Name + `."`)
		return
	}
	p.quiet = false
	p.next()
	t := p.tok
	switch {
	case !t.isName():
		p.expected(p.g.Name + " after END")
		return
	case t.text != p.g.Name && p.g.Name != "":
		d := p.errorf(t.start, "END %s does not match COMPILER %s", t.text, p.g.Name)
		p.fix(d.Notef(p.g.Pos, "the grammar is named here"), t.span, p.g.Name)
	}
	if after := p.peek(); after.kind != markToken || after.text[0] != '.' {
		p.fix(p.errorf(t.end, `missing "." after END %s`, t.text), span{t.end, t.end}, ".")
	}
}
