// Package railroad draws a grammar as one HTML page of syntax diagrams.
//
// The page needs no scripts and no other files, and all text from the grammar
// reaches it through html/template. Rules are shown as they were written.
package railroad

import (
	"bytes"
	_ "embed"
	"go/types"
	"html/template"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

//go:embed page.html
var pageTemplate string

// Page returns the page for g. Each diagnostic that names a rule as its
// Conflict is shown with that rule. Doc links are resolved in pkg, which may be nil.
func Page(g *check.Grammar, pkg *types.Package, conflicts grammar.Diagnostics) []byte {
	p := &pager{g: g, pkg: pkg, sections: map[string]*section{}, marked: map[grammar.Pos]bool{}}
	content := page{
		Name:   g.Source.Name,
		Groups: []group{{"Rules", p.ruleSections()}, {"Tokens", p.tokenSections()}, {"Character sets", p.setSections()}},
		Facts:  facts(g),
	}
	content.Doc = p.prose(g.Source.Doc)
	content.Conflicted = p.addConflicts(conflicts)
	for _, group := range content.Groups {
		for _, s := range group.Sections {
			s.Doc = p.prose(s.comment)
			if s.shape != nil {
				p.current = s
				s.Diagram = newDiagram(s.shape())
			}
		}
	}
	var out bytes.Buffer
	if err := template.Must(template.New("page").Parse(pageTemplate)).Execute(&out, content); err != nil {
		panic(err) // no grammar can cause this, only a fault in page.html
	}
	return out.Bytes()
}

// A page is what the template shows.
type page struct {
	Name       string
	Doc        []block
	Conflicted []*section
	Groups     []group
	Facts      []fact
}

type group struct {
	Title    string
	Sections []*section
}

// A section shows a rule, a token or a character set.
type section struct {
	ID, Name  string
	Badge     string
	Doc       []block
	Diagram   *diagram
	Source    string
	UsedBy    []*section
	Conflicts grammar.Diagnostics

	// These are read once all sections exist to link to.
	comment string
	shape   func() shape
}

// A pager collects the sections of a page.
type pager struct {
	g        *check.Grammar
	pkg      *types.Package
	sections map[string]*section // by ID
	current  *section            // being drawn
	marked   map[grammar.Pos]bool
}

func sectionID(kind style, name string) string { return string(kind) + "-" + name }

func (p *pager) newSection(kind style, name, doc string) *section {
	s := &section{ID: sectionID(kind, name), Name: name, comment: doc}
	p.sections[s.ID] = s
	return s
}

// link returns a box that leads to the section of name, if there is one.
func (p *pager) link(kind style, name string) shape {
	target := p.sections[sectionID(kind, name)]
	if target == nil {
		return boxed(name, kind, "")
	}
	if n := len(target.UsedBy); target != p.current && (n == 0 || target.UsedBy[n-1] != p.current) {
		target.UsedBy = append(target.UsedBy, p.current)
	}
	return boxed(name, kind, target.ID)
}

// ruleSections puts the start rules first.
func (p *pager) ruleSections() []*section {
	var list []*section
	for i, r := range slices.Concat(p.g.Starts, p.g.Source.Rules) {
		if p.sections[sectionID(ruleStyle, r.Name)] != nil {
			continue
		}
		s := p.newSection(ruleStyle, r.Name, r.Doc)
		if i < len(p.g.Starts) {
			s.Badge = "start"
		}
		var lines []string
		for _, production := range r.Productions {
			lines = append(lines, cocol.FormatProduction(r, production))
		}
		s.Source = strings.Join(lines, "\n")
		s.shape = func() shape {
			var alternatives []shape
			for _, production := range r.Productions {
				alternatives = append(alternatives, p.exprShape(production.Body, p.leafOfRule))
			}
			return combine(grammar.Choice, alternatives)
		}
		list = append(list, s)
	}
	return list
}

// leafOfRule shows a literal by its text, even where the rule uses its name.
func (p *pager) leafOfRule(e *grammar.Expr) shape {
	switch t := p.g.TerminalOf[e]; {
	case p.g.RuleOf[e] != nil:
		return p.link(ruleStyle, e.Text)
	case t != nil && t.Literal != "" && t.Decl != nil && !t.Decl.Quoted:
		s := literalBox(t.Literal)
		s.label.Link = p.link(tokenStyle, t.Decl.Name.Text).label.Link
		return s
	case e.Op == grammar.Literal:
		return literalBox(e.Text)
	}
	return p.link(tokenStyle, e.Text)
}

func (p *pager) leafOfPattern(e *grammar.Expr) shape {
	if e.Op == grammar.Literal {
		return literalBox(e.Text)
	}
	isToken := p.sections[sectionID(tokenStyle, e.Text)] != nil && e.Text != p.current.Name
	if isToken && p.sections[sectionID(setStyle, e.Text)] == nil {
		return p.link(tokenStyle, e.Text)
	}
	return p.link(setStyle, e.Text)
}

var predeclaredDocs = map[string]string{
	grammar.IdentToken:   "A Go identifier. Letters are those of Unicode, and the underscore.",
	grammar.IntToken:     "An integer without a sign.",
	grammar.FloatToken:   "A number with a fraction, an exponent or both, and without a sign.",
	grammar.StringToken:  "A Go string literal.",
	grammar.NewlineToken: "The end of a line.",
	grammar.IndentToken:  "Comes before a line that is indented more than the one before.",
	grammar.DedentToken:  "Comes once for each indented block that ends.",
	grammar.ErrorToken:   "Stands for input that is skipped after a syntax error.",
}

func (p *pager) tokenSections() []*section {
	var list []*section
	for _, t := range p.g.Terminals {
		var s *section
		switch decl := t.Decl; {
		case decl == nil && predeclaredDocs[t.Name] != "":
			s = p.newSection(tokenStyle, t.Name, predeclaredDocs[t.Name])
			if s.Badge = "predeclared"; t.Pattern != nil {
				s.shape = func() shape { return predeclaredShape(t.Pattern) }
			}
		case decl == nil || decl.Quoted:
			continue
		case decl.Pattern == nil:
			s = p.newSection(tokenStyle, decl.Name.Text, decl.Doc)
			s.Badge = "from the scanner"
		default:
			s = p.newSection(tokenStyle, decl.Name.Text, decl.Doc)
			s.Source = s.Name + " = " + cocol.FormatExpr(decl.Pattern) + " ."
			s.shape = func() shape { return p.exprShape(decl.Pattern, p.leafOfPattern) }
			if decl.Pragma {
				s.Badge = "pragma: may occur anywhere"
			}
		}
		if t.NeedsContext() {
			s.Badge = strings.TrimPrefix(s.Badge+", only where it can come", ", ")
		}
		list = append(list, s)
	}
	return list
}

func (p *pager) setSections() []*section {
	var list []*section
	for _, set := range p.g.Source.Sets {
		if set.Set != nil && p.sections[sectionID(setStyle, set.Name.Text)] == nil {
			s := p.newSection(setStyle, set.Name.Text, "")
			s.Source = s.Name + " = " + formatSet(set.Set) + " ."
			list = append(list, s)
		}
	}
	return list
}

func formatSet(set *grammar.SetExpr) string {
	return cocol.FormatExpr(&grammar.Expr{Op: grammar.Chars, Chars: set})
}

// addConflicts returns the sections that have any. A page is made to be passed
// on, so its positions name no directories.
func (p *pager) addConflicts(diags grammar.Diagnostics) []*section {
	mark := func(pos *grammar.Pos) {
		if pos.File != "" {
			p.marked[*pos] = true
			pos.File = filepath.Base(pos.File)
		}
	}
	var list []*section
	for _, d := range diags.Sorted() {
		s := p.sections[sectionID(ruleStyle, d.Conflict)]
		if s == nil {
			continue
		}
		shown := *d
		shown.Notes = slices.Clone(d.Notes)
		mark(&shown.Pos)
		for i := range shown.Notes {
			mark(&shown.Notes[i].Pos)
		}
		if s.Conflicts == nil {
			list = append(list, s)
		}
		s.Conflicts = append(s.Conflicts, &shown)
	}
	return list
}
