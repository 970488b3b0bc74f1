package check

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

func (c *checker) checkComments() {
	byOpener := map[string]Comment{}
	for _, decl := range c.Source.Comments {
		comment := c.comment(decl)
		switch first, repeated := byOpener[comment.From]; {
		case comment.Pattern != nil:
			c.Comments = append(c.Comments, comment)
		case comment.From == "" || comment.To == "":
		case repeated && first.To == comment.To && first.Nested == comment.Nested && first.Only.Equal(comment.Only): // once for CR and once for LF, say
		case repeated:
			c.faultf(comment.Pos, "%q already opens a comment", comment.From).Notef(first.Pos, "that comment is declared here")
		case comment.Nested && comment.From == comment.To:
			c.faultf(comment.Pos, "a comment that opens and closes with %q cannot be NESTED", comment.From)
			comment.Nested = false
			fallthrough
		default:
			byOpener[comment.From] = comment
			c.Comments = append(c.Comments, comment)
		}
	}
}

// comment resolves a declaration. After an error the result lacks a bracket, and has no Pattern.
func (c *checker) comment(decl *grammar.Comment) Comment {
	if decl.From == nil || decl.To == nil {
		return Comment{}
	}
	comment := Comment{Pos: decl.From.Pos, Nested: decl.Nested}
	if decl.Only != nil {
		set, ok := c.evalSet(decl.Only)
		if comment.Only = set; ok && len(set) == 0 {
			c.diags.Errorf(decl.Only.Terms[0].Pos, "character set is empty")
		}
	}
	labelled := false
	decl.From.Walk(func(e *grammar.Expr) bool {
		labelled = labelled || e.Label != nil
		return true
	})
	if labelled {
		comment.From, comment.Pattern = c.labelledComment(decl)
		return comment
	}
	comment.From, comment.To = c.bracket(decl.From), c.bracket(decl.To)
	if comment.To == "\r" || comment.To == "\r\n" {
		comment.To = "\n"
	}
	return comment
}

// labelledComment returns the pattern of a whole comment, and the text that it always starts with.
func (c *checker) labelledComment(decl *grammar.Comment) (start string, whole *Pattern) {
	c.exactCase = true
	defer func() { c.exactCase = false }()
	var t namedToken
	opener, closer := c.pattern(&t, decl.From, false), c.closer(&t, decl.To)
	if opener == nil || closer == nil {
		return "", nil
	}
	var text strings.Builder
	whole = sequence(opener, closer)
	switch spellStart(opener, &text); {
	case t.size > maxPatternSize:
		c.diags.Errorf(decl.From.Pos, "this comment's brackets are too large")
	case opener.Has(grammar.Until):
		c.diags.Errorf(decl.From.Pos, "a comment's opener cannot hold UNTIL; what follows TO is its closer")
	case text.Len() == 0:
		c.diags.Errorf(decl.From.Pos, "a comment's opener must start with a fixed text; declare a comment for each start")
	case !closer.Repeats():
		c.diags.Errorf(decl.To.Pos, "this closer repeats none of the opener's labels; without them, each bracket must be one fixed string")
	case c.checkDelimited(whole, decl.From.Pos):
		return text.String(), whole
	}
	return "", nil
}

// spellStart writes the text that every match of p starts with, and reports whether that is all of it.
func spellStart(p *Pattern, text *strings.Builder) bool {
	if p.Op == grammar.Chars && p.Set.Size() == 1 {
		text.WriteRune(p.Set[0].Lo)
		return true
	}
	if p.Op != grammar.Sequence && p.Op != grammar.Group {
		return false
	}
	return !slices.ContainsFunc(p.Items, func(item *Pattern) bool { return !spellStart(item, text) })
}

// bracket returns the one string that e stands for, or "" after an error.
func (c *checker) bracket(e *grammar.Expr) string {
	var text strings.Builder
	valid := true
	e.Walk(func(part *grammar.Expr) bool {
		switch {
		case part.Op == grammar.Literal && part.Text != "":
			text.WriteString(part.Text)
		case part.Op == grammar.Sequence && len(part.Items) > 0, part.Op == grammar.Group:
			return true
		default:
			var t namedToken
			p := c.pattern(&t, part, true)
			ok := p != nil && t.size <= maxPatternSize && c.spellOut(p, &text)
			if p != nil && !ok {
				c.diags.Errorf(part.Pos, "a comment bracket must be one fixed string")
			}
			valid = valid && ok
		}
		return false
	})
	if !valid {
		return ""
	}
	return text.String()
}

// spellOut writes the text of p and reports whether it matches no other.
func (c *checker) spellOut(p *Pattern, text *strings.Builder) bool {
	if p.Op == grammar.Sequence {
		return len(p.Items) > 0 && !slices.ContainsFunc(p.Items, func(item *Pattern) bool { return !c.spellOut(item, text) })
	}
	if p.Op != grammar.Chars {
		return false
	}
	r := p.Set[0].Lo
	text.WriteRune(r)
	return p.Set.Equal(c.fold(runeset.Set{{Lo: r, Hi: r}}))
}
