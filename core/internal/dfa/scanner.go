// Package dfa builds the token automaton of a grammar.
//
// If it reports no error, every text is accepted as at most one terminal in
// each mode, no token is empty, the automaton is minimal, and every state can
// reach an accepting one, but for the start of a mode with no tokens. The
// result is the same on every run.
package dfa

import "github.com/cocotag/cocotag/core/internal/runeset"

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
}

// A State is a state of the automaton.
type State struct {
	Next    []int // by class
	Accept  int   // the terminal that ends here
	Context *Context
	// Toward is, in a state that does not accept, the first token class (never
	// a literal) that can still be completed.
	Toward int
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
	Start int         // shared by modes that scan alike; never accepts, but may be re-entered
	Skip  runeset.Set // skipped before each token; no token starts with one
}
