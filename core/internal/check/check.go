package check

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// Check resolves the names of g and reports its faults in source order. The
// result is never nil, and can be analysed further even after errors.
func Check(g *grammar.Grammar) (*Grammar, grammar.Diagnostics) {
	c := newChecker(g)
	c.declareRules()
	c.declareSets()
	c.declareTokens()
	c.resolveStarts()
	c.resolveProductions()
	c.resolveListedTerminals()
	c.checkLevels()
	c.checkAttributes()
	c.checkStructure()
	c.isolateFaulty()
	c.numberTerminals()

	c.checkLexer()
	c.checkSoft()
	c.checkHandTokens()
	c.checkModes()
	c.pairClosers()
	c.checkPrefers()
	c.checkDescriptions()
	c.checkSyntax()
	c.findBlocks()
	c.checkConstants()
	c.checkTerminator()
	c.checkComments()
	c.checkTokenUse()
	c.checkBools()
	return c.Grammar, c.diags.Sorted()
}

// A checker fills in a Grammar.
type checker struct {
	*Grammar
	diags grammar.Diagnostics

	rules map[string]*grammar.Rule
	sets  map[string]*namedSet
	// tokens holds the declared tokens and pragmas, terminals also the
	// predeclared ones that are in use.
	tokens    map[string]*namedToken
	terminals map[string]*Terminal
	pragmas   []*Terminal       // join Terminals when it is numbered
	chars     map[rune]*Pattern // shared by all literals
	exactCase bool              // patterns are not folded, as those of comments
	resolving []string          // the sets and tokens being resolved, outermost first

	used, parts map[*Terminal]bool // named by the grammar; by a pattern
	usesAny     bool
	references  []*grammar.Expr        // to rules
	precs       []*grammar.Expr        // resolved once all terminals are known
	meant       map[*grammar.Rule]bool // suggested for a misspelt name
	suggestions int

	owners map[*grammar.Expr]*grammar.Rule // of references and precs
	faulty map[*grammar.Rule]bool          // damaged, or holding an error
}

func newChecker(g *grammar.Grammar) *checker {
	return &checker{
		Grammar: &Grammar{
			Source:     g,
			Terminals:  []*Terminal{{Role: EOF, Name: "end of input", Pos: g.Pos}},
			TerminalOf: map[*grammar.Expr]*Terminal{},
			RuleOf:     map[*grammar.Expr]*grammar.Rule{},
			SidesOf:    map[*grammar.Expr]Sides{},
			literals:   map[string]*Terminal{},
		},
		rules:     map[string]*grammar.Rule{},
		sets:      map[string]*namedSet{},
		tokens:    map[string]*namedToken{},
		terminals: map[string]*Terminal{},
		chars:     map[rune]*Pattern{},
		used:      map[*Terminal]bool{},
		parts:     map[*Terminal]bool{},
		meant:     map[*grammar.Rule]bool{},
		owners:    map[*grammar.Expr]*grammar.Rule{},
		faulty:    map[*grammar.Rule]bool{},
	}
}

// faultf reports what is an error here but only a warning in Coco/R.
func (c *checker) faultf(pos grammar.Pos, format string, args ...any) *grammar.Diagnostic {
	if c.Source.Classic {
		return c.diags.Warnf(pos, format, args...)
	}
	return c.diags.Errorf(pos, format, args...)
}

func (c *checker) redeclared(what string, name grammar.Name, first grammar.Pos) {
	c.diags.Errorf(name.Pos, "%s %s is declared twice", what, name.Text).Notef(first, "the other declaration is here")
}

// maxSuggestions bounds the search for near names, which is quadratic.
const maxSuggestions = 200

// suggest adds "did you mean" to d and returns the name that it chose, if any.
func (c *checker) suggest(d *grammar.Diagnostic, word string, candidates ...func() []string) string {
	if c.suggestions++; c.suggestions > maxSuggestions {
		return ""
	}
	var names []string
	for _, list := range candidates {
		names = append(names, list()...)
	}
	if d.Suggest(word, names).Fix == nil {
		return ""
	}
	return d.Fix.New
}

// enter notes that name is being resolved and returns the function that ends that.
func (c *checker) enter(name string) (leave func()) {
	c.resolving = append(c.resolving, name)
	return func() { c.resolving = c.resolving[:len(c.resolving)-1] }
}

// cycleTo returns the chain of declarations that leads from name back to it.
func (c *checker) cycleTo(name string) string {
	start := len(c.resolving) - 1
	for c.resolving[start] != name {
		start--
	}
	return arrows(slices.Concat(c.resolving[start:], []string{name}))
}
