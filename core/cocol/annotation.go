package cocol

import (
	"maps"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// A form tells how the declarations of a directive or section are laid out.
type form int

const (
	sentences form = iota // each ends with a period
	lines                 // each takes one line
	flag                  // the word says it all
)

// A declarator reads one declaration.
type declarator struct {
	form form
	read func(*parser)
}

var directives = map[string]declarator{
	"rule":       {sentences, (*parser).ruleDecl},
	"chars":      {sentences, (*parser).setDecl},
	"token":      {sentences, func(p *parser) { p.tokenDecl(false) }},
	"pragma":     {sentences, func(p *parser) { p.tokenDecl(true) }},
	"name":       {sentences, (*parser).constantDecl},
	"grammar":    {lines, (*parser).starts},
	"comment":    {lines, (*parser).comment},
	"ignore":     {lines, (*parser).ignore},
	"left":       {lines, func(p *parser) { p.level(grammar.Left) }},
	"right":      {lines, func(p *parser) { p.level(grammar.Right) }},
	"nonassoc":   {lines, func(p *parser) { p.level(grammar.NonAssoc) }},
	"soft":       {lines, (*parser).soft},
	"prefer":     {lines, (*parser).prefer},
	"describe":   {lines, (*parser).describe},
	"hint":       {lines, (*parser).hint},
	"mode":       {lines, (*parser).mode},
	"terminator": {lines, (*parser).terminator},
	"import":     {lines, (*parser).importSpec},
	"scanner":    {lines, (*parser).scannerDirective},
	"lexed":      {lines, (*parser).lexed},
	"forbid":     {lines, func(p *parser) { p.input("forbid", "UTF16, BOM or CR") }},
	"allow":      {lines, func(p *parser) { p.input("allow", "BYTES") }},
	"define":     {lines, func(p *parser) { p.naming(true) }},
	"refer":      {lines, func(p *parser) { p.naming(false) }},
	"scope":      {lines, (*parser).scopes},
	"syntax":     {flag, func(p *parser) { p.g.Syntax.Wanted = true }},
	"indent":     {flag, func(p *parser) { p.g.Indent = true }},
	"classic":    {flag, func(p *parser) { p.g.Classic = true }},
	"yacc":       {flag, func(p *parser) { p.g.Yacc = true }},
	"action":     {flag, func(*parser) {}},
}

// DirectiveWords returns the words that may follow //coco:, sorted.
func DirectiveWords() []string { return slices.Sorted(maps.Keys(directives)) }

// ParseDirective reads what follows //coco:word, where neighbouring lines with
// the same word have been joined by "\n". It returns a grammar that holds only
// what the text declares, with a Rule of one Production for each declaration
// of a rule.
func ParseDirective(word string, src Source) (*grammar.Grammar, grammar.Diagnostics) {
	p := newParser(src, inDirective)
	d, ok := directives[word]
	switch {
	case !ok:
		unknown := p.errorf(0, "unknown directive //coco:%s", word)
		if near, ok := grammar.Nearest(word, DirectiveWords()); ok {
			unknown.Message += "; did you mean //coco:" + near + "?"
		}
	case d.form == flag:
		d.read(p)
		if p.seek(0); !p.atEnd() {
			p.errorf(p.tok.start, "//coco:%s takes no text", word)
		}
	case d.form == sentences:
		if p.seek(0); p.atEnd() {
			p.expected("a declaration after //coco:" + word)
		}
		for !p.atEnd() {
			p.quiet = false
			d.read(p)
		}
	default:
		p.readLines(word, d.read)
		p.g.Damaged = word == "grammar" && p.diags.HasErrors()
	}
	return p.g, p.diags
}

// readLines reads one declaration from each line that is not blank.
func (p *parser) readLines(word string, read func(*parser)) {
	all := p.text
	empty := p.lex(0).kind == endToken
	p.oneLine = true
	for off := 0; off <= len(all); off = len(p.text) + 1 {
		p.text, p.quiet = all[:lineEnd(all, off)], false
		if p.seek(off); p.atEnd() && (!empty || off > 0) {
			continue
		}
		read(p)
		if p.tok.is(".") {
			p.fix(p.failf(p.tok.start, `//coco:%s takes no final "."`, word), p.tok.span, "")
		} else if !p.atEnd() {
			p.expected("the end of the line")
		}
	}
}

// ParseTags reads the tags of a struct as one expression. The Field of a label
// is the index of the tag in which its @ stands; @@ is a labelled Symbol with
// no Text.
func ParseTags(tags []Source) (*grammar.Expr, grammar.Diagnostics) {
	var text strings.Builder
	var anchors []Anchor
	starts := make([]int, len(tags))
	for i, tag := range tags {
		if i > 0 {
			text.WriteByte('\n') // which keeps a string or comment within its tag
		}
		starts[i] = text.Len()
		for _, a := range tag.Anchors {
			anchors = append(anchors, Anchor{starts[i] + a.Offset, a.Pos})
		}
		text.WriteString(tag.Text)
	}
	p := newParser(Source{text.String(), anchors}, inTag)
	p.tagStarts = starts
	p.seek(0)
	return p.expression(inRule), p.diags
}
