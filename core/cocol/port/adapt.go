package port

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// An adapter copies a grammar without what directives cannot say.
type adapter struct {
	live   bool // the code is Go, and stays
	notes  []grammar.Note
	syntax grammar.Syntax

	rule            string   // being copied
	mentioned       []string // the identifiers in its live code
	actions, labels int      // dropped so far
}

// adapt returns the grammar to write as directives, and what it lacks of g.
// The result has the rules of g in their order, and maybe one more.
func adapt(g *grammar.Grammar, live bool) (*grammar.Grammar, []grammar.Note) {
	a := &adapter{live: live, syntax: g.Syntax}
	ported := *g
	ported.Tokens, ported.Rules, ported.Imports = nil, nil, nil
	var patternless []string
	for _, t := range g.Tokens {
		copied := *t
		if copied.Action = a.code(t.Action); t.Action != nil && !live {
			a.notef(t.Name.Pos, "the action of pragma %s", t.Name.Text)
		}
		if i := slices.IndexFunc(g.ByHand, func(h *grammar.HandToken) bool { return h.Token.Text == t.Name.Text }); i >= 0 {
			a.notef(t.Name.Pos, "//coco:scanner %s on the method %s", t.Name.Text, g.ByHand[i].Method.Text)
		} else if t.Pattern == nil {
			patternless = append(patternless, t.Name.Text)
		}
		ported.Tokens = append(ported.Tokens, &copied)
	}
	withAttributes := 0
	for _, r := range g.Rules {
		ported.Rules = append(ported.Rules, a.copyRule(r))
		if r.Attributes != nil && !live {
			withAttributes++
		}
	}
	if g.Options.AllowTrailing {
		allowTrailing(&ported)
	}

	var none grammar.Pos
	if a.actions > 0 {
		a.notef(none, "%s: see the comments in the methods", count(a.actions, "action"))
	}
	if withAttributes > 0 {
		a.notef(none, "the attributes of %s", count(withAttributes, "rule"))
	}
	if a.labels > 0 {
		a.notef(none, "%s, which only a method with parameters can take", count(a.labels, "label"))
	}
	if len(g.Host) > 0 && !live {
		a.notef(none, "the host text: see the comment at the end of the file")
	}
	if patternless != nil {
		a.notef(none, "a //coco:scanner method for the tokens without a pattern: %s", strings.Join(patternless, ", "))
	} else if g.Scanner != nil {
		a.notef(none, "//coco:scanner on the method %s", g.Scanner.Method.Text)
	}
	return &ported, a.notes
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func (a *adapter) notef(pos grammar.Pos, format string, args ...any) {
	a.notes = append(a.notes, grammar.Note{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func (a *adapter) copyRule(r *grammar.Rule) *grammar.Rule {
	copied := &grammar.Rule{Name: r.Name, Doc: r.Doc}
	if a.live {
		copied.Attributes = r.Attributes
	}
	for _, p := range r.Productions {
		a.rule, a.mentioned = r.Name, nil
		if a.live {
			a.mentioned = identifiers(statements(p))
		} else if p.Locals != nil {
			a.actions++
		}
		copied.Productions = append(copied.Productions, &grammar.Production{Locals: a.code(p.Locals), Body: a.expr(p.Body)})
	}
	return copied
}

// expr copies e. What it drops leaves an empty sequence.
func (a *adapter) expr(e *grammar.Expr) *grammar.Expr {
	switch {
	case a.live:
	case e.Op == grammar.Action:
		a.actions++
		return &grammar.Expr{}
	case e.Op == grammar.Resolver:
		// Without it the conflict is reported, which marks the place.
		a.notef(e.Pos, "the resolver %s in %s; until then the first alternative wins", abridged(cocol.FormatExpr(e)), a.rule)
		return &grammar.Expr{}
	}
	copied := *e
	copied.Code, copied.Items = a.code(e.Code), nil
	if !a.live {
		copied.Args = nil
	}
	if e.Label != nil && !slices.Contains(a.mentioned, e.Label.Name) && !a.syntax.Uses(a.rule, e.Label) {
		copied.Label = nil
		a.labels++
	}
	for _, item := range e.Items {
		if item = a.expr(item); e.Op != grammar.Sequence || item.Op != grammar.Sequence || item.Items != nil {
			copied.Items = append(copied.Items, item)
		}
	}
	return &copied
}

func abridged(text string) string {
	const room = 50
	if runes := []rune(strings.Join(strings.Fields(text), " ")); len(runes) > room {
		return string(runes[:room]) + "…)"
	}
	return text
}

// code returns c if it is live, with no raw string that spans lines: the
// prefix of a directive would become part of it.
func (a *adapter) code(c *grammar.Code) *grammar.Code {
	if c == nil || !a.live {
		return nil
	}
	text := c.Text
	for _, t := range goTokens(text) {
		if strings.HasPrefix(t.text, "`") && strings.Contains(t.text, "\n") {
			text = strings.Replace(text, t.text, strconv.Quote(strings.Trim(t.text, "`")), 1)
		}
	}
	return &grammar.Code{Text: text}
}

// allowTrailing gives g the effect of $checkEOF=false.
func allowTrailing(g *grammar.Grammar) {
	if len(g.Starts) == 0 {
		return
	}
	start := g.Starts[0].Text
	name := fresh(identifier(start)+"Prefix", func(name string) bool {
		return slices.ContainsFunc(g.Rules, func(r *grammar.Rule) bool { return r.Name == name }) ||
			slices.ContainsFunc(g.Tokens, func(t *grammar.Token) bool { return t.Name.Text == name })
	})
	body := &grammar.Expr{Op: grammar.Sequence, Items: []*grammar.Expr{
		{Op: grammar.Symbol, Text: start},
		{Op: grammar.Action, Code: &grammar.Code{Text: "parser.Accept()"}},
	}}
	g.Starts = append([]grammar.Name{{Text: name}}, g.Starts[1:]...)
	g.Rules = append(g.Rules, &grammar.Rule{
		Name:        name,
		Doc:         "Text may follow " + start + ", as with $checkEOF=false.",
		Productions: []*grammar.Production{{Body: body}},
	})
}
