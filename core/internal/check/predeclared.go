package check

import (
	"sync"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// The predeclared sets.
const (
	letterSet = "letter"
	digitSet  = "digit"
	hexSet    = "hex"
)

const (
	digits    = "0123456789"
	hexDigits = digits + "abcdefABCDEF"
)

var letters = sync.OnceValue(func() runeset.Set {
	return runeset.FromTable(unicode.L).Union(runeset.Of("_"))
})

// predeclaredSet returns nil if the grammar has no predeclared set of that name.
func (c *checker) predeclaredSet(name string) runeset.Set {
	switch {
	case c.Source.Classic:
		return nil
	case name == letterSet:
		return letters()
	case name == digitSet:
		return runeset.Of(digits)
	case name == hexSet:
		return runeset.Of(hexDigits)
	}
	return nil
}

var predeclaredRoles = map[string]Role{
	grammar.StringToken:  String,
	grammar.NewlineToken: Newline,
	grammar.IndentToken:  Indent,
	grammar.DedentToken:  Dedent,
	grammar.ErrorToken:   Error,
}

// predeclaredPattern returns nil if no predeclared token of that name has one.
func (c *checker) predeclaredPattern(name string) *Pattern {
	if c.Source.Classic {
		return nil
	}
	decimal := oneOrMore(oneOf(digits))
	switch name {
	case grammar.IdentToken:
		first := c.fold(letters())
		return sequence(chars(first), loop(chars(first.Union(runeset.FromTable(unicode.Nd)))))
	case grammar.IntToken:
		return intPattern
	case grammar.FloatToken:
		exponent := sequence(oneOf("eE"), option(oneOf("+-")), decimal)
		return sequence(decimal, choice(sequence(oneOf("."), decimal, option(exponent)), exponent))
	case grammar.StringToken:
		return stringPattern()
	case grammar.NewlineToken:
		return choice(oneOf("\n"), sequence(oneOf("\r"), option(oneOf("\n"))))
	}
	return nil
}

var (
	intPattern = choice(oneOrMore(oneOf(digits)), sequence(oneOf("0"), choice(
		sequence(oneOf("xX"), oneOrMore(oneOf(hexDigits))),
		sequence(oneOf("oO"), oneOrMore(oneOf("01234567"))),
		sequence(oneOf("bB"), oneOrMore(oneOf("01"))))))
	wrongDigit = sequence(oneOf("0"), choice(
		sequence(oneOf("oO"), loop(oneOf("01234567")), oneOf("89")),
		sequence(oneOf("bB"), loop(oneOf("01")), oneOf("23456789"))), loop(oneOf(digits)))
)

// Malformed returns a pattern for the starts of p that end in a number with a
// digit too large for its base, such as 0o649; or nil.
func (p *Pattern) Malformed() *Pattern {
	if p == intPattern {
		return wrongDigit
	}
	if p.Op == grammar.Context {
		return nil
	}
	var forms []*Pattern
	for i, item := range p.Items {
		form := item.Malformed()
		switch {
		case form == nil:
			continue
		case p.Op == grammar.Sequence:
			form = sequence(sequence(p.Items[:i]...), form)
		case p.Op == grammar.Loop:
			form = sequence(p, form)
		}
		forms = append(forms, form)
	}
	if forms == nil {
		return nil
	}
	return choice(forms...)
}

// stringPattern matches what strconv.Unquote accepts, so escapes keep their
// case under IGNORECASE. A CR ends the line just as an LF does.
func stringPattern() *Pattern {
	zero, hex, octal := oneOf("0"), oneOf(hexDigits), oneOf("01234567")
	noSurrogate := sequence(choice(
		sequence(oneOf(digits+"abcefABCEF"), hex),
		sequence(oneOf("dD"), octal)), hex, hex)
	upperPlane := choice(sequence(zero, oneOf(hexDigits[1:])), sequence(oneOf("1"), zero))
	escape := sequence(oneOf(`\`), choice(
		oneOf(`abfnrtv\"`),
		sequence(oneOf("0123"), octal, octal),
		sequence(oneOf("x"), hex, hex),
		sequence(oneOf("u"), noSurrogate),
		sequence(oneOf("U"), zero, zero, choice(
			sequence(zero, zero, noSurrogate),
			sequence(upperPlane, hex, hex, hex, hex)))))
	return choice(
		sequence(oneOf(`"`), loop(choice(noneOf("\"\\\r\n"), escape)), oneOf(`"`)),
		sequence(oneOf("`"), loop(noneOf("`")), oneOf("`")))
}

func chars(set runeset.Set) *Pattern      { return &Pattern{Op: grammar.Chars, Set: set} }
func oneOf(text string) *Pattern          { return chars(runeset.Of(text)) }
func noneOf(text string) *Pattern         { return chars(runeset.Of(text).Complement()) }
func sequence(items ...*Pattern) *Pattern { return &Pattern{Op: grammar.Sequence, Items: items} }
func choice(items ...*Pattern) *Pattern   { return &Pattern{Op: grammar.Choice, Items: items} }
func option(p *Pattern) *Pattern          { return &Pattern{Op: grammar.Option, Items: []*Pattern{p}} }
func loop(p *Pattern) *Pattern            { return &Pattern{Op: grammar.Loop, Items: []*Pattern{p}} }
func oneOrMore(p *Pattern) *Pattern       { return sequence(p, loop(p)) }
