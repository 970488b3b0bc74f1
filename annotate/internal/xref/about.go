package xref

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// About is what there is to say of a symbol. Any part may be empty.
type About struct {
	Cocol  string // its declarations
	GoType string // of its value
	Doc    string
}

var predeclared = map[string]string{
	grammar.IdentToken:   "a letter or _, and then letters, digits and _",
	grammar.IntToken:     "an integer in decimal, or after 0x, 0o or 0b",
	grammar.FloatToken:   "a number with a fraction or an exponent",
	grammar.StringToken:  "a string as in Go, in double quotes or backquotes",
	grammar.NewlineToken: "a line end",
	grammar.IndentToken:  "the start of a block of deeper lines",
	grammar.DedentToken:  "the end of a block of deeper lines",
	grammar.EOFToken:     "the end of the input",
	grammar.ErrorToken:   "stands for faulty input, from which the parser recovers here",
	"letter":             "the letters of Unicode, and _",
	"digit":              "0 to 9",
	"hex":                "0 to 9, and a to f in either case",
}

// About describes a symbol.
func (x *Index) About(s Symbol) About {
	if s.Path == "" {
		if meaning, ok := predeclared[s.Name]; ok && s.Kind != Rule {
			return About{Doc: "Predeclared: " + meaning + "."}
		}
		return About{}
	}
	if r := x.rules[s]; r.Rule != nil {
		about := About{Cocol: alternatives(r.Rule), Doc: r.Doc}
		if r.Type != nil {
			about.GoType = grammar.SpellType(r.Type, r.from.Package)
		}
		return about
	}
	t := x.Text(s.Path)
	if t == nil {
		return About{}
	}
	var about About
	w, h := t.At(s.Offset), t.HostAt(s.Offset)
	switch {
	case h == nil:
	case w != nil:
		if about.Cocol = w.Decl.String(); s.Kind != Label && (h.Method != "" || h.Kind == OfUnion) {
			about.Doc = h.Doc
		}
	case s.Kind == Struct:
		var tags []string
		for _, d := range h.Declarations {
			tags = append(tags, d.String())
		}
		about = About{s.Name + " = " + strings.Join(tags, " ") + " .", s.Name, h.Doc}
	case h.Variable(s.Name) != nil:
		about.GoType, about.Doc = h.Variable(s.Name).Type, h.Variable(s.Name).Doc
	}
	if t := x.tokens[s]; t.Token != nil {
		about.Doc = cmp.Or(t.Doc, about.Doc)
		if t.Method != nil && t.Method.Result != nil {
			about.GoType = grammar.SpellType(t.Method.Result, t.from.Package)
		}
	}
	return about
}

// alternatives writes all those of a rule as one declaration, with a line for each.
func alternatives(r *grammar.Rule) string {
	var lines []string
	for _, p := range r.Productions {
		items := []*grammar.Expr{p.Body}
		if p.Body.Op == grammar.Choice && p.Body.Label == nil {
			items = p.Body.Items
		}
		for _, item := range items {
			lines = append(lines, cocol.FormatProduction(r, &grammar.Production{Body: item}))
		}
	}
	if len(lines) < 2 {
		return strings.Join(lines, "")
	}
	head := strings.TrimSuffix(cocol.FormatProduction(r, new(grammar.Production)), " .")
	for i, line := range lines {
		lines[i] = strings.TrimSuffix(strings.TrimPrefix(line, head), " .")
	}
	return head + "\n   " + strings.Join(lines, "\n  |") + " ."
}

var lineBreak = regexp.MustCompile(`\s*\n\s*(//coco:\w+\s*)?`)

// String returns the declaration as it is written, on one line. One without "=" has its word in front.
func (d *Declaration) String() string {
	text := lineBreak.ReplaceAllString(d.Words[0].File.Text[d.Span.Start:d.Span.End], " ")
	if slices.Contains([]string{"rule", "token", "pragma", "chars", "name"}, d.Topic) {
		return text
	}
	return d.Topic + " " + text
}
