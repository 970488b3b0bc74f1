package railroad

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
)

// A fact is something about the language that no diagram shows.
type fact struct {
	Title string
	Lines []string
}

var assocNames = [...]string{grammar.Left: "left", grammar.Right: "right", grammar.NonAssoc: "nonassoc"}

func facts(g *check.Grammar) []fact {
	var list []fact
	add := func(title, format string, args ...any) {
		if len(list) == 0 || list[len(list)-1].Title != title {
			list = append(list, fact{Title: title})
		}
		last := &list[len(list)-1]
		last.Lines = append(last.Lines, fmt.Sprintf(format, args...))
	}
	for _, level := range g.Source.Levels {
		add("Precedence, loosest first", "%-8s %s", assocNames[level.Assoc], formatList(level.Operators, " "))
	}
	for _, c := range g.Comments {
		opener, closer := fmt.Sprintf("%q", c.From), fmt.Sprintf("%q", c.To)
		decl := g.Source.Comments[slices.IndexFunc(g.Source.Comments, func(d *grammar.Comment) bool { return d.From.Pos == c.Pos })]
		if c.Pattern != nil {
			opener, closer = cocol.FormatExpr(decl.From), cocol.FormatExpr(decl.To)
		}
		if c.To == "\n" {
			closer = "the end of the line"
		}
		if c.Nested {
			closer += ", nested"
		}
		if decl.Only != nil {
			closer += ", with only " + formatSet(decl.Only)
		}
		add("Comments", "from %s to %s", opener, closer)
	}
	in := g.Source.Input
	for i, holds := range []bool{in.NoUTF16, in.NoBOM, in.NoLoneCR, in.AnyBytes} {
		if holds {
			add("Input", "%s", []string{"not in UTF-16", "no byte-order mark", "no CR without LF", "bytes that are not UTF-8 count as U+FFFD"}[i])
		}
	}
	for _, set := range g.Source.Ignore {
		add("Ignored", "%s", formatSet(set))
	}
	if g.Source.IgnoreCase {
		add("Ignored", "the case of letters")
	}
	if g.Source.SoftAll {
		add("Soft", "all keywords")
	}
	if len(g.Source.Soft) > 0 {
		add("Soft", "%s", formatList(g.Source.Soft, " "))
	}
	for _, m := range g.Source.Modes {
		if len(m.From) == 0 {
			continue
		}
		only := ""
		if m.Tokens != nil {
			only = ", with only " + formatList(m.Tokens, " ")
		}
		add("Scanner modes", "%s: from %s to %s%s", m.Name.Text, formatList(m.From, " or "), formatList(m.To, " or "), only)
	}
	if t := g.Source.Terminator; t != nil {
		add("Line ends", "stand for %s after %s", cocol.FormatExpr(t.Token), formatList(t.After, " "))
	}
	return list
}

func formatList(terminals []*grammar.Expr, separator string) string {
	texts := make([]string, len(terminals))
	for i, e := range terminals {
		texts[i] = cocol.FormatExpr(e)
	}
	return strings.Join(texts, separator)
}
