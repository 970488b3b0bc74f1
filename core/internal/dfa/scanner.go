// Package dfa builds the token automaton of a grammar.
//
// If it reports no error, every text is accepted as at most one terminal in
// each mode, no token is empty, the automaton is minimal, and every state can
// reach the end of a token or opener, but for the start of a mode with no tokens.
// The result is the same on every run.
//
// Soft classes have a second automaton, with the terminals that start like them.
// It chooses no winners, since that depends on what can come, but ranks them.
package dfa

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// None stands for no state and for no terminal.
const None = -1

// A Scanner is a deterministic automaton over classes of code points.
type Scanner struct {
	// Classes partitions the code points: those of one class are treated alike
	// by every state and by every mode's Skip.
	Classes []runeset.Set
	States  []State
	Modes   []Mode // parallel to the grammar's

	// Keywords lists, by the kind of a class, the literals that the automaton
	// accepts as that class, so that their text must be looked up.
	Keywords map[int][]int
	// SoftClass gives, for each soft keyword, the class that it also stands for.
	SoftClass map[int]int
	// Splits gives, for each soft operator, the ways to cut it into two literals
	// (">>=" into ">" ">=" and ">>" "="), the longest first part first.
	Splits map[int][][2]int
	// LineEnds lists the terminals that match a lone line end.
	LineEnds []int

	Delimiters []Delimiter
	// Comments gives, for the pattern of each comment with labels, the start state of its opener.
	Comments map[*check.Pattern]int
	// Ties are errors if both classes can come at one place.
	Ties []Tie
}

// A Tie is a soft class and another that match the same text, and of which neither wins.
type Tie struct {
	Kinds [2]int
	Fault *grammar.Diagnostic
}

// A Delimiter is an alternative of a token whose closer repeats parts of its opener.
type Delimiter struct {
	Kind int
	// Parts are start states of automata that match the opener, one after another.
	Parts  []int
	Closer []Piece
	// AnyLineEnd says that LF in the closer stands for every line end.
	AnyLineEnd bool
	Tail       int // the start state for what follows the closer, or None
}

// A Piece of a closer is a Text or, if that is empty, what a Part of the opener matched.
type Piece struct {
	Text string
	Part int
}

// A State is a state of the automaton.
type State struct {
	Next    []int // by class
	Accept  int   // the terminal that ends here
	Context *Context
	// Toward is, in a state that does not accept, the first token class (never
	// a literal) that can still be completed.
	Toward int

	Endings []Ending // among soft classes, in place of Accept: all that end here, the winner first
	Opens   []int    // the delimiters whose opener ends here, the winner first
	Within  []int    // the tokens that wait here for the closer of an UNTIL
}

// An Ending is a terminal that ends in some state.
type Ending struct {
	Kind    int
	Context *Context
}

// Ends returns the terminals that may end in s, the winner first.
func (s *State) Ends() []Ending {
	if s.Accept != None {
		return []Ending{{s.Accept, s.Context}}
	}
	return s.Endings
}

// A Context says that the text accepted in a state ends in CONTEXT, which is
// put back. Head and Tail are start states of automata, in the same States, for
// the token proper and for the context: the token is the longest prefix that
// Head accepts whose rest Tail accepts.
type Context struct {
	Head, Tail int
}

// A Mode is what the scanner does in one mode.
type Mode struct {
	Start  int         // shared by modes that scan alike; never accepts, but may be re-entered
	Skip   runeset.Set // skipped before each token; no token starts with one, unless it is soft
	Soft   int         // the start state with soft classes, or None
	ByHand []int       // the terminals that methods scan in it
}

// ClassOf returns the class of a code point.
func (s *Scanner) ClassOf(r rune) int {
	return slices.IndexFunc(s.Classes, func(set runeset.Set) bool { return set.Contains(r) })
}
