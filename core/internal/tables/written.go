package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// Written describes the rules as they are written, for syntax trees. runtime/internal/tree/read.go gives the format.
type Written struct {
	Text      string
	Resolvers map[*grammar.Expr]int // the number of each that can be false
}

type ruleWriter struct {
	*plan.Program
	Written
	words []string // of the line being written
}

// AsWritten returns the description of p's rules. They are numbered in the order of the source.
func AsWritten(p *plan.Program) Written {
	w := &ruleWriter{Program: p, Written: Written{Resolvers: map[*grammar.Expr]int{}}}
	source, lines := p.Grammar.Source, []string{"format 1"}
	for _, r := range source.Rules {
		w.words = []string{"rule", word(r.Name)}
		w.rule(r, false)
		lines = append(lines, strings.Join(w.words, " "))
	}
	lines = append(lines, "start "+word(p.Starts[0][0].Rule.Source.Name))
	for _, n := range source.Syntax.Namings {
		lines = append(lines, fmt.Sprint(n.Word(), " ", word(n.Rule.Text), " ", word(n.Label.Text), " ", word(n.Kind.Text)))
	}
	for _, scope := range source.Syntax.Scopes {
		lines = append(lines, "scope "+word(scope.Text))
	}
	for _, r := range p.Rules {
		r.Walk(func(n *plan.Node) {
			for kind := range n.Refers.All() {
				if state, known := p.States[n]; known {
					lines = append(lines, fmt.Sprint("offer ", word(r.Source.Name), " ", state.ID, " ", word(p.Grammar.Names.Kinds[kind])))
				}
			}
		})
	}
	w.Text = strings.Join(lines, "\n") + "\n"
	return w.Written
}

var unspaced = strings.NewReplacer(" ", `\x20`, "`", `\x60`)

// word returns a name as it is, or in quotes and without what would end a word or the Go string.
func word(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII || !isWordRune(r) }) {
		return unspaced.Replace(strconv.QuoteToASCII(name))
	}
	return name
}

func (w *ruleWriter) add(words ...string) { w.words = append(w.words, words...) }

func (w *ruleWriter) rule(r *grammar.Rule, joined bool) {
	var alternatives []*grammar.Expr
	for _, p := range r.Productions {
		if p.Body.Op == grammar.Choice && p.Body.Label == nil {
			alternatives = append(alternatives, p.Body.Items...)
		} else {
			alternatives = append(alternatives, p.Body)
		}
	}
	w.choice(alternatives, joined)
}

// choice writes alternatives in the parser's order of preference: it asks the resolvers first.
func (w *ruleWriter) choice(alternatives []*grammar.Expr, joined bool) {
	rank := func(e *grammar.Expr) (rank int) {
		if !slices.ContainsFunc(e.Items, func(item *grammar.Expr) bool { return item.Op == grammar.Resolver }) {
			rank = 1
		}
		return rank
	}
	for i, e := range slices.SortedStableFunc(slices.Values(alternatives), func(a, b *grammar.Expr) int { return cmp.Compare(rank(a), rank(b)) }) {
		if i > 0 {
			w.add("|")
		}
		w.expr(e, joined)
	}
}

var brackets = map[grammar.Op][2]string{grammar.Option: {"[", "]"}, grammar.Loop: {"{", "}"}}

// expr writes e. Where texts are joined, the parser calls no rule.
func (w *ruleWriter) expr(e *grammar.Expr, joined bool) {
	if label, ok := w.Grammar.Names.LabelOf[e]; ok {
		w.add(":"+word(label), "(")
		defer w.add(")")
	}
	joined = joined || e.Capture != nil && e.Capture.Joined
	switch t, r := w.Grammar.TerminalOf[e], w.Grammar.RuleOf[e]; {
	case t != nil && t.Literal != "":
		w.add("'" + word(t.Literal))
	case t != nil:
		w.add("." + word(t.Name))
	case r != nil && e.Expansion != nil:
		w.add("="+word(r.Name), "(")
		w.expr(e.Expansion, joined)
		w.add(")")
	case r != nil && joined:
		w.add("="+word(r.Name), "(")
		w.rule(r, joined)
		w.add(")")
	case r != nil:
		w.add("@" + word(r.Name))
	case e.Op == grammar.Any:
		w.add("*")
	case e.Op == grammar.Resolver && strings.TrimSpace(e.Code.Text) != "true":
		if _, known := w.Resolvers[e]; !known {
			w.Resolvers[e] = len(w.Resolvers)
		}
		w.add(fmt.Sprint("?", w.Resolvers[e]))
	case e.Op == grammar.Choice:
		w.add("(")
		w.choice(e.Items, joined)
		w.add(")")
	default:
		if pair, ok := brackets[e.Op]; ok {
			w.add(pair[0])
			defer w.add(pair[1])
		}
		for _, item := range e.Items {
			w.expr(item, joined)
		}
	}
}
