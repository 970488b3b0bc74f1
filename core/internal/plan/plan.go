// Package plan is the form in which a parser is rewritten, analysed and then
// emitted or interpreted: for each rule a tree of steps that match tokens, call
// rules, decide, and move values between variables.
package plan

import (
	"go/types"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/dfa"
)

// None stands for no terminal, state or branch.
const None = -1

// A Parser is the plan of one grammar.
type Parser struct {
	Grammar *check.Grammar
	Scanner *dfa.Scanner
	Rules   []*Rule // those that a start rule calls, in source order
	// Starts holds, for each start rule, a Call of it and a Match of the end of input.
	Starts [][]*Node
}

// A Rule is one function of the parser.
type Rule struct {
	Source *grammar.Rule // of a block: its left corner, if it has one
	Label  string        // of a block
	Body   []*Node
	Result *Var // nil if it has no value
	Ranked bool // it takes the level of the loosest operator that it may consume
	Yields bool // some call of it is Yielding or Inherited
	Closed int  // the level with which it takes no operator, and need not look for one; or 0

	// Blocks hold the steps that several ways lead to: what may follow each left corner of the
	// rule, or the tail of an alternative that factoring has split. They share its variables.
	Blocks []*Rule
	// Absorbs says that it parses left corners in place although it need not.
	Absorbs bool
	// Fused says that it stands for several rules, and notes which of them it has parsed. Its Source is made up.
	Fused bool

	Start Start // what it can start with
}

// A Start is what some steps can start with.
type Start struct {
	First    Set
	Listed   Set // First, without soft keywords that only stand for their class
	Nullable bool
}

// Op tells the forms of [Node] apart.
type Op int

// The steps of a plan.
const (
	Match  Op = iota // consume a token of Set, then run Captures
	Call             // parse Rule, then run Captures
	OneOf            // take one of Branches
	Option           // take one of Branches, or none
	Repeat           // take Branches as long as one fits
	Jump             // go on in the block Rule; it is the last step of its own
	Guard            // run Body; if it breaks, take back what it appended and go on unbroken
	Sync             // skip to a token of Set
	Forbid           // report the next token if it is in Set
	End              // an alternative that has a Level ends; with yacc's meaning, any
	Code             // run inline code, which sees Sees
	Mark             // set Var to what holds here; a Span starts at From
	Store            // run Captures on the value or tokens in From
	Copy             // add what From has collected to Var
	Reduce           // run a handler
	Settle           // end an error alternative
	Wrap             // in a parse tree, what lies between Var and From is one Rule
	Note             // set Var to Level
	Recall           // run the one of Branches that From names; they parse nothing
)

// A Node is one step. Only the fields that its Op mentions are set.
type Node struct {
	Op     Op
	Source *grammar.Expr

	Set    Set
	Listed Set
	Kind   int // the terminal as written; None for ANY
	Weak   bool

	Rule     *Rule
	Level    int
	Bound    Bound
	Ends     int // of a Call: the level of the alternative that ends with it, or 0
	Order    int // of an End with yacc's meaning: the place of its alternative among all, from 1
	Captures []Capture
	Refers   Set // of a Match or Call: the kinds of name to which a reference can start here

	Branches []*Branch
	Body     []*Node
	// Operators is the left-recursive rule that comes before each branch of this decision.
	// Any other Repeat guards each round as a Guard does, unless it is Unguarded.
	Operators *Rule
	Unguarded bool
	Catching  bool // it has one branch, and is only a place that an error can unwind to
	Factored  bool // factoring made this decision, and its branches have no more in common

	Code      *grammar.Code
	Sees      []*Var
	Var, From *Var
	Reduction *Reduction
}

// A Bound tells which operators a Call leaves to the rules around it.
type Bound int

// The bounds.
const (
	Unbound   Bound = iota // none
	Loosest                // none, and operators without a level are known to bind tighter
	Firm                   // those below Level, which the caller is sure to take
	Yielding               // those below Level, if the input can go on that way
	Inherited              // as Yielding, with the level of the calling rule
)

// A Branch is one way through a decision.
type Branch struct {
	Body []*Node
	Only Set // if not nil, the only tokens that it may start with
	// Level is that of an operator, which the rule takes only if called with
	// this level or a lower one. It is 0 for a branch that is always open.
	Level    int
	Tightest bool  // an operator without a level
	Resolver *Node // a Code step; if it has a From, its Captures show that left operand to the code
	// Path holds the alternatives, as written, that it stands for, outermost first.
	Path []Alternative
}

// An Alternative is a choice that the author wrote.
type Alternative struct {
	Expr    *grammar.Expr
	Skipped bool // the choice not to take the option or loop Expr
}

// A Var is a variable of a rule's function.
type Var struct {
	Name   string
	Holds  Holding
	Type   types.Type // of a Value or Slice
	Pinned bool       // inline code knows it by Name
	Shared bool       // between functions, for what is handed on before any more is parsed
}

// Holding is what a [Var] holds.
type Holding int

// The kinds of variable.
const (
	Value Holding = iota
	Slice         // captures append to it
	Token
	Tokens
	Joined // the texts of a group of terminals
	Faults
	Pos
	Span
	Comments
	Outcome  // the index of one of the rules that are fused
	TreeMark // a place in the parse tree; generated code keeps it in no variable
)

// A Capture puts a value into a variable.
type Capture struct {
	Var     *Var
	Convert grammar.Conversion
	Type    types.Type
	Adapt   grammar.Adaptation
	Method  *grammar.Method
	Field   string
	Unquote bool // the text is a Go string literal
	Placed  bool // a Joined variable needs the position of its first token
}

// Fallible reports whether the conversion can fail or calls the user's code.
func (c Capture) Fallible() bool {
	switch c.Convert {
	case grammar.ToInt, grammar.ToUint, grammar.ToFloat, grammar.ToDuration, grammar.ToBigNumber, grammar.ByUnmarshal, grammar.ByMethod:
		return true
	}
	return false
}

// A Reduction is the call of a handler, with the variables that it reads and sets.
type Reduction struct {
	Handler *grammar.Handler
	Slots   []*grammar.Slot
	Vars    []*Var // parallel to Slots

	Result, Faults, Start, Span, Comments *Var
}
