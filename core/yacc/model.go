package yacc

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// A Model is a File as cocotag's own grammar, which has no labels or types.
type Model struct {
	*grammar.Grammar
	Alternatives []Alternative // in the order of the file
}

// An Alternative is a production of a Model. It stands for several of the file if each is a token and no more, as in a list of keywords.
type Alternative struct {
	Rule       *grammar.Rule
	Production *grammar.Production
	Sources    []*Production
	Items      []*grammar.Expr // for those of the sources, in order
}

// Model returns f as a grammar that gets its tokens from a method lex.
func (f *File) Model() *Model {
	base, _, _ := strings.Cut(filepath.Base(f.Name), ".")
	m := &Model{Grammar: &grammar.Grammar{
		Name: grammar.Camel(cmp.Or(base, "grammar")), Pos: f.Start.Pos, Yacc: true, Starts: []grammar.Name{{Text: f.Start.Name, Pos: f.Start.Pos}},
		Scanner: &grammar.ScannerHook{Method: grammar.Name{Text: "lex", Pos: f.Start.Pos}, Replaces: true},
	}}
	m.addRules(f)
	m.addTokens(f)
	return m
}

func (m *Model) addRules(f *File) {
	rules := map[*Symbol]*grammar.Rule{}
	for rest := f.Productions; len(rest) > 0; {
		first, count := rest[0], 1
		for count < len(rest) && isListed(first) && isListed(rest[count]) && rest[count].Rule == first.Rule &&
			rest[count].Items[0].Field == first.Items[0].Field && rest[count].Comments == nil {
			count++
		}
		s := first.Rule
		if rules[s] == nil {
			rules[s] = &grammar.Rule{Name: s.Name, Pos: s.Pos, Doc: Prose(first.Comments)}
			m.Rules = append(m.Rules, rules[s])
			m.describe(s, s.Alias)
		}
		a := alternativeOf(rest[:count])
		a.Rule, rest = rules[s], rest[count:]
		a.Rule.Productions, m.Alternatives = append(a.Rule.Productions, a.Production), append(m.Alternatives, a)
	}
}

func isListed(p *Production) bool {
	return p.Action == nil && p.Prec == nil && len(p.Items) == 1 && p.Items[0].IsToken && !p.Items[0].IsError()
}

func alternativeOf(sources []*Production) Alternative {
	p, a := sources[0], Alternative{Sources: sources}
	for _, source := range sources {
		for _, item := range source.Items {
			a.Items = append(a.Items, reference(item.Symbol, item.At))
		}
	}
	body := &grammar.Expr{Op: grammar.Sequence, Pos: p.Pos, Items: slices.Clone(a.Items)}
	if len(p.Items) > 0 {
		body.Pos = p.Items[0].At
	}
	if len(sources) > 1 {
		body.Op = grammar.Choice
	}
	if prec := precOf(p); prec != nil {
		body.Items = append(body.Items, &grammar.Expr{Op: grammar.Prec, Pos: p.Pos, Text: reference(prec, p.Pos).Text})
	}
	a.Production = &grammar.Production{Pos: body.Pos, Body: body}
	if p.Action != nil {
		// Where an action may run depends on there being one.
		a.Production.Handler = &grammar.Handler{Method: &grammar.Method{Name: "action", Pos: p.Action.Pos}}
	}
	return a
}

// precOf returns the token to name in a PREC: that of %prec, or the last if an earlier one, which counts without yacc's meaning, has another level.
func precOf(p *Production) *Symbol {
	if p.Prec != nil {
		return p.Prec
	}
	first := slices.IndexFunc(p.Items, func(item Item) bool { return item.Level > 0 })
	if last := p.LastToken(); first >= 0 && last.Level > 0 && last.Level != p.Items[first].Level {
		return last
	}
	return nil
}

func reference(s *Symbol, pos grammar.Pos) *grammar.Expr {
	if s.Char != 0 {
		return &grammar.Expr{Op: grammar.Literal, Pos: pos, Text: string(s.Char)}
	}
	return &grammar.Expr{Op: grammar.Symbol, Pos: pos, Text: s.Name}
}

// addTokens declares those that the rules have, or that the lexer may return, and their levels.
func (m *Model) addTokens(f *File) {
	matched, named := map[*Symbol]bool{}, map[*Symbol]bool{}
	for _, p := range f.Productions {
		named[p.Prec] = true
		for _, item := range p.Items {
			matched[item.Symbol] = true
		}
	}
	for _, s := range f.Tokens {
		if matched[s] || s.Level == 0 {
			e := reference(s, s.Pos)
			m.Tokens = append(m.Tokens, &grammar.Token{
				Name: grammar.Name{Text: e.Text, Pos: s.Pos}, Quoted: s.Char != 0, Doc: Prose(s.Comments), Lexed: true, Field: grammar.Name{Text: s.Field, Pos: s.Pos},
			})
			if s.Alias != "" {
				m.describe(s, quoteSigns(s.Alias))
			}
		}
	}
	for _, level := range f.Levels {
		own := &grammar.Level{Pos: level.Pos, Assoc: level.Assoc}
		for _, s := range level.Tokens {
			if matched[s] || named[s] {
				own.Operators = append(own.Operators, reference(s, level.Pos))
			}
		}
		if own.Operators != nil {
			m.Levels = append(m.Levels, own)
		}
	}
}

func (m *Model) describe(s *Symbol, words string) {
	if strings.TrimSpace(words) != "" && !strings.ContainsAny(words, "\r\n") {
		m.Descriptions = append(m.Descriptions, &grammar.Description{Name: grammar.Name{Text: s.Name, Pos: s.Pos}, Text: words})
	}
}

// quoteSigns puts an alias in quotes unless it is several words, which describe a token rather than spell it.
func quoteSigns(alias string) string {
	if strings.Contains(strings.TrimSpace(alias), " ") {
		return alias
	}
	return `"` + alias + `"`
}

// Prose returns the text of comments, without their brackets and ornaments.
func Prose(comments []string) string {
	var lines []string
	for _, c := range comments {
		if text, ok := strings.CutPrefix(c, "//"); ok {
			lines = append(lines, strings.TrimPrefix(text, " "))
			continue
		}
		for line := range strings.Lines(strings.TrimSuffix(strings.TrimPrefix(c, "/*"), "*/")) {
			lines = append(lines, strings.TrimSpace(strings.Trim(strings.TrimSpace(line), "*")))
		}
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}
