// Package check resolves the names of a grammar and finds its structural faults.
//
// If it reports no error, every name is defined, every rule derives a sentence
// and none derives itself alone, attributes agree in number and direction with
// their declarations, and, unless the grammar is classic, no loop can match
// nothing. (Attributes in a language other than Go agree only in being there.)
// Left recursion and conflicts are left to later passes. After errors, all this
// still holds for what the start rules of the result reach.
package check

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// A Grammar is a grammar with its names resolved. Terminals are referred to by
// kind, their index in Terminals.
type Grammar struct {
	Source *grammar.Grammar
	Starts []*grammar.Rule

	// Terminals holds EOF, the declared tokens in order, the other terminals
	// in order of first use, the pragmas, and last the invalid token.
	Terminals []*Terminal

	// TerminalOf and RuleOf resolve each Symbol and Literal of the productions,
	// expansions included, and the terminals that other declarations name.
	// SidesOf resolves each Prec.
	TerminalOf map[*grammar.Expr]*Terminal
	RuleOf     map[*grammar.Expr]*grammar.Rule
	SidesOf    map[*grammar.Expr]Sides

	Ignore     runeset.Set // what the ignore declarations list, without the defaults
	Comments   []Comment
	Modes      []Mode // the default mode first
	Prefers    []Prefer
	Constants  []Constant
	Terminator *Terminator
	Described  map[*grammar.Rule]string
	Names      Names

	literals map[string]*Terminal // by literalKey
}

// Sides are the levels with which an alternative binds to the left and to the right, counted as Terminal.Level is.
type Sides struct{ Left, Right int }

// Literal returns the terminal that stands for text, or nil.
func (g *Grammar) Literal(text string) *Terminal { return g.literals[g.literalKey(text)] }

// A Terminal is a kind of token.
type Terminal struct {
	Kind int
	Role Role
	// Name is how messages spell it: ident, "+" with its quotes, end of input.
	Name string
	Pos  grammar.Pos // of its declaration or first use

	// Literal is the one text that it stands for; empty for a class. A token
	// declared as one string is a literal too; its own name is in Decl.
	Literal string
	// Pattern is nil if the generated scanner never matches it, as with a token
	// that is only a part of others. Under IGNORECASE it already holds every
	// spelling.
	Pattern *Pattern
	Decl    *grammar.Token // nil if it is not declared

	Level int // 1 + its index in Source.Levels; 0 if it has no precedence
	// Soft marks what soft lists, and with soft ALL each literal that has a
	// letter in it. The automaton tells which of those a class matches.
	Soft bool
	// Ender is the keyword that ends the block which this one starts, or nil.
	Ender *Terminal
	// Description is what messages call it, if not its Name.
	Description string
	// ByHand is the method that scans a token without a pattern.
	ByHand string
}

// IsSoftClass reports whether t has a pattern that is tried only where t can come.
func (t *Terminal) IsSoftClass() bool { return t.Soft && t.IsClass() }

// NeedsContext reports whether t is scanned only where it can come.
func (t *Terminal) NeedsContext() bool { return t.IsSoftClass() || t.ByHand != "" }

// IsClass reports whether t is scanned by a pattern that is not just a literal.
func (t *Terminal) IsClass() bool { return t.Pattern != nil && t.Literal == "" }

// A Role marks the terminals that get special treatment.
type Role int

// The roles. String and Newline are those of the predeclared tokens only.
const (
	Ordinary Role = iota
	EOF
	Invalid // text that no token matches
	Error
	String
	Newline
	Indent
	Dedent
	Pragma
)

// A Pattern is a regular expression over code points. Patterns share nodes.
// A Context ends the token: what is written after it is optional, and applies
// only to the alternatives without one.
//
// A Group has a Label, and lies in no Loop or other Group. The Items of an Until
// are Chars, and Symbols that repeat the text of an earlier Group with their Label.
// An alternative has at most one Until with Symbols, which lies in no Loop either.
type Pattern struct {
	Op    grammar.Op // Chars, Sequence, Choice, Option, Loop, Context, Group, Until or Symbol
	Set   runeset.Set
	Label string
	Items []*Pattern
}

// A Comment is a pair of comment brackets. To is "\n" for any line end.
type Comment struct {
	Pos      grammar.Pos
	From, To string
	Nested   bool
	Only     runeset.Set // what may stand between the brackets; nil for any bytes
	// Pattern is set if the opener has labels. It ends in an Until for the closer. From is then only how each opener starts.
	Pattern *Pattern
}

// A Mode is a state of the scanner.
type Mode struct {
	Name     string
	Pos      grammar.Pos
	From, To []int
	// Exclusive modes scan only Tokens and To, and skip nothing. In the default
	// mode, Tokens are those that stay although an exclusive mode lists them.
	Exclusive bool
	Tokens    []int
	// Confined holds those of To that the rules have only within the modes that they close.
	Confined []int
	// Brackets holds the opening brackets whose partner is in To, and always follows them.
	Brackets []int
}

// A Prefer says which of two overlapping classes wins.
type Prefer struct {
	Winner, Loser int
	Pos           grammar.Pos
}

// A Constant is a Go constant to declare for a terminal.
type Constant struct {
	Name grammar.Name
	Kind int
}

// A Terminator is the terminal that a line end stands for after certain others.
type Terminator struct {
	Kind  int
	After []int
}

// ErrorKind returns the kind of the terminal error, or -1 if g has none.
func (g *Grammar) ErrorKind() int {
	return slices.IndexFunc(g.Terminals, func(t *Terminal) bool { return t.Role == Error })
}
