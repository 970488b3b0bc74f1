package cocol

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// A Directive is one declaration of a grammar, spelt as for //coco:word.
type Directive struct {
	Word string
	Name string // of the rule or token that it declares
	Text string // may have several lines
}

// Directives returns the declarations of g as [ParseDirective] reads them, all
// but those of its start rules and its scanner methods.
func Directives(g *grammar.Grammar) []Directive {
	list := spell(g, inDirective)
	for i := range list {
		list[i].Text = indented(list[i].Text, "")
	}
	return list
}

// Print returns g as an .atg file that [ParseFile] reads back with the same
// meaning. The captures of struct tags, which have no names, are left out.
func Print(g *grammar.Grammar) string {
	var b strings.Builder
	var host []*grammar.Code
	for _, code := range g.Host {
		if len(code.Lines) > 0 && code.Lines[0].Compare(g.Pos) < 0 {
			b.WriteString(code.Text + "\n\n")
		} else {
			host = append(host, code)
		}
	}
	name := exactly.name(g.Name)
	writeDoc(&b, g.Doc, "")
	b.WriteString(words(append([]string{"COMPILER", name}, options(g)...)...) + "\n")
	for _, code := range host {
		b.WriteString("\n" + code.Text + "\n")
	}
	writeSections(&b, g)
	b.WriteString("\nEND " + name + ".\n")
	return b.String()
}

func options(g *grammar.Grammar) []string {
	var list []string
	add := func(wanted bool, option string) {
		if wanted {
			list = append(list, option)
		}
	}
	var starts []string
	for _, start := range g.Starts {
		starts = append(starts, exactly.name(start.Text))
	}
	rulesAddUp := slices.ContainsFunc(g.Rules, func(r *grammar.Rule) bool { return len(r.Productions) > 1 })
	add(!g.Classic && !g.Yacc, "$cocotag")
	add(g.Yacc, "$cocotag=yacc")
	add(g.Classic && rulesAddUp, "$cocotag=classic")
	add(len(g.Starts) != 1 || g.Starts[0].Text != g.Name, "$start="+strings.Join(starts, ","))
	structs := recursiveStructs(g)
	add(structs != nil, "$structs="+strings.Join(structs, ","))
	add(g.Options.Lookahead != 0, fmt.Sprintf("$k=%d", g.Options.Lookahead))
	add(g.Options.Names, "$N")
	add(g.Options.Driver, "$C")
	add(g.Options.Package != "", "$package="+g.Options.Package)
	add(g.Options.AllowTrailing, "$checkEOF=false")
	return list
}

// recursiveStructs names the tagged structs that can start or end with a rule
// that uses them. Left recursion and precedence reach through only these.
func recursiveStructs(g *grammar.Grammar) (names []string) {
	users := map[string][]string{}
	for _, r := range g.Rules {
		for _, p := range r.Productions {
			p.Body.Walk(func(e *grammar.Expr) bool {
				if e.Op == grammar.Symbol {
					users[e.Text] = append(users[e.Text], r.Name)
				}
				return true
			})
		}
	}
	for _, r := range g.Rules {
		recurs := func(p *grammar.Production) bool { return bordersOn(p.Body, users[r.Name]) }
		if r.Origin == grammar.TaggedStruct && slices.ContainsFunc(r.Productions, recurs) {
			names = append(names, exactly.name(r.Name))
		}
	}
	return names
}

// bordersOn reports whether e names one of rules, other than between two
// literals of its own sequence.
func bordersOn(e *grammar.Expr, rules []string) bool {
	if e.Op == grammar.Symbol {
		return slices.Contains(rules, e.Text)
	}
	isLiteral := func(e *grammar.Expr) bool { return e.Op == grammar.Literal }
	for i, item := range e.Items {
		enclosed := e.Op == grammar.Sequence && slices.ContainsFunc(e.Items[:i], isLiteral) && slices.ContainsFunc(e.Items[i+1:], isLiteral)
		if !enclosed && bordersOn(item, rules) {
			return true
		}
	}
	return false
}

func writeSections(b *strings.Builder, g *grammar.Grammar) {
	sectionOf := map[string]string{"scanner": "SCANNER"}
	for section, word := range sections {
		sectionOf[word] = section
	}
	docs := map[Directive]string{}
	for _, t := range g.Tokens {
		docs[Directive{Word: tokenWord(t), Name: t.Name.Text}] = t.Doc
	}
	for _, r := range g.Rules {
		docs[Directive{Word: "rule", Name: r.Name}] = r.Doc
	}

	var last Directive
	for _, d := range spell(g, inFile) {
		if directives[d.Word].form != sentences {
			if last.Word == "" || directives[last.Word].form == sentences {
				b.WriteString("\n")
			}
			b.WriteString(words(sectionOf[d.Word], d.Text) + "\n")
			last = d
			continue
		}
		key := Directive{Word: d.Word, Name: d.Name}
		if d.Word != last.Word {
			b.WriteString("\n" + sectionOf[d.Word] + "\n")
		} else if docs[key] != "" || d.Word == "rule" && strings.Contains(d.Text+last.Text, "\n") {
			b.WriteString("\n")
		}
		writeDoc(b, docs[key], "  ")
		delete(docs, key)
		b.WriteString("  " + indented(d.Text, "  ") + "\n")
		last = d
	}
	if last.Word != "rule" {
		b.WriteString("\nPRODUCTIONS\n")
	}
}

func writeDoc(b *strings.Builder, doc, indent string) {
	for line := range strings.Lines(doc) {
		b.WriteString(indent + words("//", strings.TrimSpace(line)) + "\n")
	}
}

// indented settles the line ends that a layout has made.
func indented(text, indent string) string {
	lines := strings.Split(text, lineBreak)
	for i := range lines[1:] {
		lines[i] = strings.TrimRight(lines[i], " ")
	}
	return strings.Join(lines, "\n"+indent)
}

func tokenWord(t *grammar.Token) string {
	if t.Pragma {
		return "pragma"
	}
	return "token"
}

// spell returns the declarations of g, with the rules last.
func spell(g *grammar.Grammar, d dialect) []Directive {
	s := speller{dialect: d}
	for _, imported := range g.Imports {
		if name := imported.Name; imported.File == "" {
			if isIdentifier(name) {
				name = exactly.name(name)
			}
			s.add("import", name, quoteWith('"', imported.Path))
		}
	}
	s.scanning(g)
	s.settings(g)
	s.syntax(g.Syntax)
	for _, r := range g.Rules {
		for _, prod := range r.Productions {
			locals := prod.Locals
			if locals == nil && opensWithLocals(prod.Body, g.Classic && d == inFile) {
				locals = &grammar.Code{} // keeps the action in its alternative
			}
			head := words(exactly.name(r.Name)+exactly.attributes(r.Attributes), exactly.action(locals))
			s.list = append(s.list, Directive{"rule", r.Name, sentence(head, withNamedFields(prod.Body, r.Name, g.Syntax))})
		}
	}
	return s.list
}

type speller struct {
	dialect dialect
	list    []Directive
}

func (s *speller) add(word string, parts ...string) {
	s.list = append(s.list, Directive{Word: word, Text: words(parts...)})
}

func (s *speller) scanning(g *grammar.Grammar) {
	if g.IgnoreCase {
		s.add("ignore", "CASE")
	}
	for _, set := range g.Sets {
		s.add("chars", exactly.name(set.Name.Text), "=", exactly.set(set.Set), ".")
	}
	s.lexed(g)
	for _, t := range g.Tokens {
		if t.Lexed {
			continue
		}
		text := exactly.name(t.Name.Text)
		if t.Quoted {
			text = quote(t.Name.Text)
		}
		if t.Pattern != nil {
			text = sentence(text, t.Pattern)
		} else if s.dialect != inFile {
			text += " ."
		}
		s.list = append(s.list, Directive{tokenWord(t), t.Name.Text, words(text, exactly.action(t.Action))})
	}
	for _, c := range g.Constants {
		s.add("name", exactly.name(c.Name.Text), "=", exactly.expr(c.Terminal), ".")
	}
	for _, c := range g.Comments {
		nested := ""
		if c.Nested {
			nested = "NESTED"
		}
		only := ""
		if c.Only != nil {
			only = "ONLY " + exactly.set(c.Only)
		}
		s.add("comment", "FROM", exactly.expr(c.From), "TO", exactly.expr(c.To), nested, only)
	}
	for _, w := range inputWords {
		if *w.setting(&g.Input) {
			s.add(w.directive, w.word)
		}
	}
	if g.IgnoreNone {
		s.add("ignore", "NONE")
	}
	for _, set := range g.Ignore {
		s.add("ignore", exactly.set(set))
	}
}

func (s *speller) settings(g *grammar.Grammar) {
	for _, p := range g.Prefers {
		s.add("prefer", exactly.name(p.Winner.Text), exactly.name(p.Loser.Text))
	}
	for _, d := range g.Descriptions {
		s.add("describe", exactly.name(d.Name.Text), quote(d.Text))
	}
	for _, h := range g.Hints {
		s.add("hint", quote(h.Example), quote(h.Text))
	}
	for _, m := range g.Modes {
		parts := []string{exactly.name(m.Name.Text)}
		if m.From != nil {
			parts = append(parts, "FROM", terminalList(m.From, " | "), "TO", terminalList(m.To, " | "))
		}
		if m.Tokens != nil {
			parts = append(parts, "TOKENS", terminalList(m.Tokens, " "))
		}
		s.add("mode", parts...)
	}
	if g.Indent {
		s.add("indent")
	}
	if t := g.Terminator; t != nil {
		s.addList("terminator", exactly.expr(t.Token)+" AFTER", t.After)
	}
	if g.SoftAll {
		s.add("soft", "ALL")
	}
	s.addList("soft", "", g.Soft)
	for _, level := range g.Levels {
		word := [...]string{grammar.Left: "left", grammar.Right: "right", grammar.NonAssoc: "nonassoc"}[level.Assoc]
		s.add(word, terminalList(level.Operators, " "))
	}
	if hook := g.Scanner; hook != nil && s.dialect == inFile {
		replaces := ""
		if hook.Replaces && !g.HasLexer() {
			replaces = "REPLACES"
		}
		s.add("scanner", exactly.name(hook.Method.Text), replaces)
	}
	for _, t := range g.ByHand {
		if s.dialect == inFile {
			s.add("scanner", exactly.name(t.Method.Text), "FOR", exactly.name(t.Token.Text))
		}
	}
}

// addList spreads terminals over as many declarations as they need.
func (s *speller) addList(word, head string, terminals []*grammar.Expr) {
	const perLine = 10
	for part := range slices.Chunk(terminals, perLine) {
		s.add(word, head, terminalList(part, " "))
	}
}

func terminalList(terminals []*grammar.Expr, separator string) string {
	parts := make([]string, len(terminals))
	for i, t := range terminals {
		parts[i] = exactly.expr(t)
	}
	return strings.Join(parts, separator)
}
