package plan

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/dfa"
)

// The contexts in which a token is scanned, as the runtime numbers them.
const (
	NoContext    = iota // no terminal that depends on one can come
	AnyContext          // only the rules in progress can tell
	FirstContext        // of those that have an automaton of their own
)

// A Decided is a plan with every decision made. Nothing in the plan itself changes for that.
type Decided struct {
	*Parser
	Lookahead int // the most tokens that a decision may look at; 0 for no limit
	Decisions map[*Node]*Decision
	// Follow holds what may come after each decision, weak Match and Sync.
	Follow map[*Node]Set
	// ContextAfter tells how the token after each Match and Call is scanned: NoContext, AnyContext, or
	// FirstContext plus an index of Contexts. It is nil if no terminal depends on what can come.
	ContextAfter map[*Node]int
	// Contexts are automata for the soft classes, each narrowed to some places.
	Contexts [][]dfa.State
	// Tested holds each Match and OneOf whose token the decision before it has seen.
	Tested map[*Node]bool
	// Late holds, with yacc's meaning, the alternatives that may end only after a token that yacc would not yet have asked for.
	Late map[*grammar.Expr]bool
}

// A Decision says which branch each token selects. The index after the last
// branch stands for leaving an Option or Repeat.
type Decision struct {
	Asks    []Ask  // first, in order
	Trees   []Edge // then, for tokens that do not decide alone
	Cases   []Set  // then, by branch
	Default int    // for any other token that may follow; or None
	Catches bool   // the terminal error may be possible here
	Lenient bool   // yacc takes Default even on a token that fits nowhere; it need not match nothing then

	// These keep a search from readings that this decision would not take.
	Holds  Set   // on these it is not passed by if a branch is open to them
	Barred []Set // by branch: tokens that an IF(true) takes away
}

// An Ask puts the question of a branch's resolver on the tokens that fit it.
type Ask struct {
	Branch int
	On     Set
}

// An Edge leads from some tokens to the rest of a decision.
type Edge struct {
	On   Set
	Then *Tree
}

// A Tree decides by a later token or, if it has no Edges, names the branch.
type Tree struct {
	Edges  []Edge
	Branch int
	// Confirm is how many tokens must be tried against the rules in progress
	// before Branch is certain; 0 if it is certain already.
	Confirm int
	// Exits says that Branch is certain if the last of those tokens can follow the rule.
	Exits bool
	// Search says that only a search at run time can tell. It prefers Branch.
	Search bool
}

// Equal reports whether t and u decide alike.
func (t *Tree) Equal(u *Tree) bool {
	return t == u || t.Branch == u.Branch && t.Confirm == u.Confirm && t.Exits == u.Exits && t.Search == u.Search &&
		slices.EqualFunc(t.Edges, u.Edges, func(a, b Edge) bool { return a.On.Equal(b.On) && a.Then.Equal(b.Then) })
}

// Reach returns how many tokens t looks at, from the one before its edges on, and whether it may then search.
func (t *Tree) Reach() (tokens int, searches bool) {
	searches = t.Search
	for _, e := range t.Edges {
		further, searched := e.Then.Reach()
		tokens, searches = max(tokens, further), searches || searched
	}
	return tokens + 1, searches
}

// A Program is a decided plan with its tables: all that generated code and the interpreter need.
type Program struct {
	*Decided
	Tables   string
	States   map[*Node]State
	Bases    map[*Rule]int // the first state of each rule
	Valuable Set           // the terminals that break a part when recovery makes one up
}

// A State is the place of a step in the tables.
type State struct {
	Rule *Rule // nil around a start rule
	ID   int   // within the rule
	Slot int   // where a Match of an opening bracket notes its place, or None
}

// Number returns the number by which the runtime knows a step.
func (p *Program) Number(n *Node) int { return p.Bases[p.States[n].Rule] + p.States[n].ID }
