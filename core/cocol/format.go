package cocol

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
)

// FormatExpr returns e on one line, as its author would recognise it.
func FormatExpr(e *grammar.Expr) string { return forPeople.expr(e) }

// FormatProduction returns "Name<attributes> = expression ." on one line, with
// each action shortened to (. … .).
func FormatProduction(r *grammar.Rule, p *grammar.Production) string {
	return words(r.Name+inBrief.attributes(r.Attributes), "=", inBrief.expr(p.Body), ".")
}

// FormatName returns a name as Cocol spells it: in backquotes if it could be
// taken for one of Cocol's words, or is no identifier.
func FormatName(name string) string { return exactly.name(name) }

// A style is a way to spell expressions.
type style int

const (
	exactly   style = iota // so that they read back
	forPeople              // on one line, with @ and with names as they are
	inBrief                // likewise, and without the code of actions
)

// words joins the parts that are not empty with blanks.
func words(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), " ")
}

func oneLine(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return words(lines...)
}

func (s style) expr(e *grammar.Expr) string {
	if e == nil {
		return ""
	}
	if opener, closer, ok := bracketsOf(e); ok {
		return s.label(e) + words(opener, s.expr(inside(e)), closer)
	}
	text := ""
	switch e.Op {
	case grammar.Sequence, grammar.Choice:
		var parts []string
		for i, item := range e.Items {
			if i > 0 && e.Op == grammar.Choice {
				parts = append(parts, "|")
			}
			parts = append(parts, s.expr(operand(e, item)))
		}
		return words(parts...)
	case grammar.Symbol:
		if text = s.name(e.Text); e.Text == "" {
			text = "@" // the second of @@, before the rule is known
		}
		text += s.attributes(e.Args)
	case grammar.Literal:
		text = quote(e.Text)
	case grammar.Any:
		text = "ANY"
	case grammar.Sync:
		text = "SYNC"
	case grammar.Action:
		text = s.action(e.Code)
	case grammar.Resolver:
		text = "IF(" + s.code(e.Code) + ")"
	case grammar.Prec:
		text = s.level(e.Text)
		if e.Right != "" {
			text += ", " + s.level(e.Right)
		}
		text = "PREC(" + text + ")"
	case grammar.Regexp:
		text = "/" + e.Text + "/"
	case grammar.Chars:
		text = s.patternChars(e.Chars)
	}
	if e.Weak {
		text = "WEAK " + text
	}
	return s.label(e) + text
}

// level writes a name or terminal in PREC.
func (s style) level(name string) string {
	if isIdentifier(name) {
		return s.name(name)
	}
	return quote(name)
}

// bracketsOf returns the brackets that e is written in, if any.
func bracketsOf(e *grammar.Expr) (opener, closer string, ok bool) {
	switch e.Op {
	case grammar.Group:
		return "(", ")", true
	case grammar.Option:
		return "[", "]", true
	case grammar.Loop:
		return "{", "}", true
	case grammar.Context:
		return "CONTEXT(", ")", true
	case grammar.Until:
		return "UNTIL(", ")", true
	case grammar.Sequence, grammar.Choice:
		return "(", ")", e.Label != nil
	}
	return "", "", false
}

// inside returns what stands between the brackets of e.
func inside(e *grammar.Expr) *grammar.Expr {
	if e.Op == grammar.Choice {
		return &grammar.Expr{Op: grammar.Choice, Items: e.Items}
	}
	return join(grammar.Sequence, e.Pos, e.Items)
}

// operand returns item, in a group if it is a choice within a sequence. The
// parser builds no such tree, but rewriting may.
func operand(parent, item *grammar.Expr) *grammar.Expr {
	if parent.Op == grammar.Sequence && item.Op == grammar.Choice && item.Label == nil {
		return &grammar.Expr{Op: grammar.Group, Items: []*grammar.Expr{item}}
	}
	return item
}

func (s style) label(e *grammar.Expr) string {
	switch {
	case e.Label == nil, e.Label.Name == "" && s == exactly:
		return ""
	case e.Label.Name == "":
		return "@"
	case isIdentifier(e.Label.Name) && !slices.Contains(reservedWords, e.Label.Name):
		return e.Label.Name + ":"
	}
	return s.name(e.Label.Name) + ":"
}

// contextWords are, besides those of the sections, the words that mean
// something to Cocol in some place.
var contextWords = []string{
	"COMPILER", "END", "ANY", "SYNC", "WEAK", "IF", "PREC", "CONTEXT", "CHR", "UNICODE",
	"FROM", "TO", "NESTED", "CASE", "NONE", "ALL", "AFTER", "REPLACES", "UNTIL", "ONLY", "FOR", "to", "nested",
}

// name puts a name in backquotes if it could be taken for anything else.
func (s style) name(name string) string {
	_, isSectionWord := sections[name]
	if s == exactly && (!isIdentifier(name) || isSectionWord || slices.Contains(contextWords, name) || resemblesSection(name)) {
		return "`" + name + "`"
	}
	return name
}

func resemblesSection(name string) bool {
	_, near := grammar.Nearest(name, reservedWords[:len(reservedWords)-1]) // all but END
	return near && name == strings.ToUpper(name)
}

// code returns the text of c, such that a closing bracket may follow.
func (s style) code(c *grammar.Code) string {
	if s != exactly {
		return oneLine(c.Text)
	}
	last := -1
	for off := range bare(c.Text+")", 0) {
		last = off
	}
	if last < len(c.Text) { // a line comment would swallow the bracket
		return c.Text + lineBreak + " "
	}
	return c.Text
}

func (s style) action(c *grammar.Code) string {
	switch {
	case c == nil:
		return ""
	case s == inBrief:
		return "(. … .)"
	}
	return words("(.", s.code(c), ".)")
}

func (s style) attributes(a *grammar.Attributes) string {
	if a == nil {
		return ""
	}
	code := s.code(a.Code)
	plain := "<" + code + ">"
	// Operators such as > need the longer brackets. So does an unmatched <,
	// which a later > could otherwise pair up with.
	l := lexer{text: plain + " >"}
	if t := l.lex(0); t.fault == nil && t.inner == (span{1, len(plain) - 1}) {
		return plain
	}
	return "<. " + code + " .>"
}

func (s style) set(set *grammar.SetExpr) string {
	var parts []string
	for i, term := range set.Terms {
		switch {
		case term.Minus && i == 0:
			parts = append(parts, `""`, "-")
		case term.Minus:
			parts = append(parts, "-")
		case i > 0:
			parts = append(parts, "+")
		}
		parts = append(parts, s.setTerm(term))
	}
	if parts == nil {
		return `""`
	}
	return words(parts...)
}

func (s style) setTerm(term grammar.SetTerm) string {
	switch term.Kind {
	case grammar.SetRange:
		return formatChar(term.Lo) + ".." + formatChar(term.Hi)
	case grammar.SetName:
		return s.name(term.Text)
	case grammar.SetAny:
		return "ANY"
	case grammar.SetUnicode:
		return "UNICODE(" + quote(term.Text) + ")"
	}
	return quote(term.Text)
}

// patternChars spells the set of a Chars node, where a string would be a literal.
func (s style) patternChars(set *grammar.SetExpr) string {
	if len(set.Terms) == 1 && set.Terms[0].Kind == grammar.SetChars {
		if chars := []rune(set.Terms[0].Text); len(chars) == 1 {
			return fmt.Sprintf("CHR(%d)", chars[0])
		}
	}
	return s.set(set)
}

func formatChar(r rune) string {
	switch {
	case unicode.IsPrint(r):
		return quoteWith('\'', string(r))
	case r > 0xff:
		return fmt.Sprintf("CHR(0x%X)", r)
	}
	return fmt.Sprintf("CHR(%d)", r)
}
