package check

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// A translator turns one regular expression into a pattern.
type translator struct {
	folds bool   // some part of it ignores case
	fault string // the first
}

var foldFlag = regexp.MustCompile(`\(\?[a-zA-Z]*i`)

func (c *checker) regexpPattern(t *namedToken, e *grammar.Expr) *Pattern {
	flags := syntax.Perl
	if c.Source.IgnoreCase && !c.exactCase {
		flags |= syntax.FoldCase
	}
	re, err := syntax.Parse(e.Text, flags)
	if err != nil {
		c.reportRegexp(e, err)
		return nil
	}
	tr := &translator{folds: flags&syntax.FoldCase != 0 || foldFlag.MatchString(e.Text)}
	p, size := tr.translate(re)
	if tr.fault != "" {
		c.diags.Errorf(e.Pos, "%s", tr.fault)
		return nil
	}
	t.size = min(t.size+size, 2*maxPatternSize)
	return p
}

func (c *checker) reportRegexp(e *grammar.Expr, err error) {
	fault, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		c.diags.Errorf(e.Pos, "%v", err)
		return
	}
	pos := e.Pos
	pos.Column += len("/") + max(strings.Index(e.Text, fault.Expr), 0)
	d := c.diags.Errorf(pos, "in this regular expression: %s: %s", fault.Code, fault.Expr)
	switch {
	case strings.HasPrefix(fault.Expr, "(?="), strings.HasPrefix(fault.Expr, "(?!"):
		d.Notef(grammar.Pos{}, "for text that must follow the token, write CONTEXT( … ) after the last slash")
	case len(fault.Expr) == 2 && fault.Expr[0] == '\\' && strings.Contains("123456789k", fault.Expr[1:]):
		d.Notef(grammar.Pos{}, `to repeat a text, label it outside the slashes: q:/['"]/ UNTIL(q)`)
	}
}

// translate returns the pattern of re, and its size with the repetitions written out.
func (tr *translator) translate(re *syntax.Regexp) (p *Pattern, size int) {
	items := make([]*Pattern, len(re.Sub))
	size = 1
	for i, sub := range re.Sub {
		item, n := tr.translate(sub)
		items[i], size = item, min(size+n, 2*maxPatternSize)
	}
	switch re.Op {
	case syntax.OpLiteral:
		return literalOf(re), size + len(re.Rune)
	case syntax.OpCharClass:
		if len(re.Rune) > 0 {
			return chars(tr.class(re.Rune)), size
		}
		fallthrough
	case syntax.OpNoMatch:
		tr.refuse("a class in this regular expression is empty")
	case syntax.OpAnyCharNotNL:
		return noneOf("\n"), size
	case syntax.OpAnyChar:
		return chars(runeset.All()), size
	case syntax.OpAlternate:
		return choice(items...), size
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		if re.Flags&syntax.NonGreedy != 0 {
			tr.refuse(`a token takes the longest match, so a repeat cannot be lazy; to stop at the first closer, write it as in "<!--" UNTIL("-->")`)
		}
		least, most := bounds(re)
		return repeated(items[0], least, most), min(size*max(least+1, 2*most), 2*maxPatternSize)
	case syntax.OpBeginLine, syntax.OpBeginText:
		tr.refuse(`a token starts where the last one ended, so it takes no ^ or \A; leave that out, or put newline before the token in the rule`)
	case syntax.OpEndLine, syntax.OpEndText:
		tr.refuse(`a token takes no $ or \z; leave that out, or write CONTEXT("\n") after the last slash for a line end that must follow`)
	case syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		tr.refuse(`a token takes no \b or \B; leave that out, since the longest match wins, or write CONTEXT(/\W/) after the last slash`)
	}
	return sequence(items...), size
}

func (tr *translator) refuse(fault string) {
	if tr.fault == "" {
		tr.fault = fault
	}
}

func literalOf(re *syntax.Regexp) *Pattern {
	p := sequence()
	for _, r := range re.Rune {
		set := runeset.Set{{Lo: r, Hi: r}}
		if re.Flags&syntax.FoldCase != 0 {
			set = set.Fold()
		}
		p.Items = append(p.Items, chars(set))
	}
	return p
}

// class returns the set of some ranges. Package syntax folds k and s to the Kelvin sign and the long s, where
// cocotag folds nothing across the border of ASCII. So those two go with the letters of their case beside them.
func (tr *translator) class(ranges []rune) runeset.Set {
	var spans []runeset.Range
	for pair := range slices.Chunk(ranges, 2) {
		spans = append(spans, runeset.Range{Lo: pair[0], Hi: pair[1]})
	}
	set := runeset.New(spans...)
	for _, letters := range [][2]rune{{'\u212A', '\u212C'}, {'\u017F', '\u0180'}} {
		switch letter := runeset.Of(string(letters[0])); {
		case !tr.folds || len(set.Minus(letter)) == 0:
		case set.Contains(letters[1]):
			set = set.Union(letter)
		default:
			set = set.Minus(letter)
		}
	}
	return set
}

// bounds returns how often a repeat matches; most is -1 for no limit.
func bounds(re *syntax.Regexp) (least, most int) {
	switch re.Op {
	case syntax.OpStar:
		return 0, -1
	case syntax.OpPlus:
		return 1, -1
	case syntax.OpQuest:
		return 0, 1
	}
	return re.Min, re.Max
}

func repeated(p *Pattern, least, most int) *Pattern {
	rest := sequence()
	if most < 0 {
		rest = loop(p)
	}
	for range most - least {
		rest = option(sequence(p, rest))
	}
	return sequence(append(slices.Repeat([]*Pattern{p}, least), rest)...)
}
