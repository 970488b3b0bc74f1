// Package tables holds a grammar in the form that the runtime's cold paths use:
// its rules as a graph of states, and its scanner as an automaton.
//
// [Load] reads every format that cocotag has written. Tables never change once
// they are loaded, so all parses share them.
package tables

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/cocotag/cocotag/runtime/schema"
)

// None stands for no state and no kind.
const None = schema.None

// EOF is the kind of the end of input.
const EOF = 0

// Tables describe one grammar.
type Tables struct {
	Classic           bool // text that no token matches is never patched up
	Yacc              bool // errors are recovered from as in yacc
	HasSync           bool
	HasDescribedRules bool
	IgnoreCase        bool
	KeepsComments     bool // a rule asks for Comments
	TracksLast        bool // generated code keeps LastKind and LastStart
	SharesText        bool // the user's code may keep the text of a token
	TellsSteering     bool // generated code tells when it consumes a terminal that Steers
	schema.Input
	Lookahead int // the most tokens that a decision may look at; 0 for no limit

	ErrorKind, InvalidKind              int
	NewlineKind, IndentKind, DedentKind int // None without the off-side rule
	TerminatorKind                      int
	TerminatorAfter                     Set
	AnySync                             Set // what any SYNC waits for
	Contextual                          Set // the terminals that are scanned only where they can come

	Terminals []Terminal
	States    []State
	Ahead     []Outlook // by state
	Exits     []Exits   // by kind, divided by KindsPerExit
	DeadEnd   int       // a state that takes no token; format 1 has none
	// Follow returns, by the entry of a rule, all that can come after it. Format 1 has none.
	Follow func() []Set
	Hints  map[Mistake]string
	Bases  map[string]int // the first state of each rule. Format 1 has none.
	Lexicon

	Spare sync.Pool // of this grammar's parsers
}

// A Terminal is a kind of token.
type Terminal struct {
	Name, Literal string
	Description   string // the author's words for it
	Valuable      bool   // more than punctuation: making one up or dropping one breaks a part
	LineEnd       bool
	Pragma        bool
	NonAssoc      bool // some state forbids it
	Steers        bool // may change how the text after it is scanned
	Enters        int  // the first mode that it opens, or 0
	Nesting       int  // +1 for an opening bracket, -1 for a closing one
	Closer        int  // of an opening bracket, or of a keyword that starts a block
	Inner         Set  // of such a keyword: what its own rule matches before the Closer
	Closes        bool // it is some terminal's Closer
	Level         int  // with yacc's meaning
	Class         int  // of a keyword: the class whose pattern matches it
	Splits        [][2]int
}

// Words returns what messages call t.
func (t *Terminal) Words() string { return cmp.Or(t.Description, t.Name) }

// A Mistake is a kind of token where the rules cannot take it.
type Mistake struct{ State, Kind int }

// Op tells what a [State] does.
type Op int

// The operations, as format 1 numbers them.
const (
	Match  Op = iota // consume a token of First
	Call             // parse the rule that starts at Entry
	Choose           // take a branch or, if Skippable, none
	Forbid           // the next token must not be in Other
	Sync             // skip to a token of Other
	Return
	Mark   // nothing; no state leads to it, but generated code can name it
	Reduce // with yacc's meaning, an alternative ends; format 1 has none
)

// A State is a point in a rule. The branches of a choice lead to its next
// state, and those of a loop back to the loop. Those of a choice that ends its
// rule may lead to any state of that rule. The match of the end of input after
// a start rule leads to itself.
type State struct {
	Op        Op
	Skippable bool // can match nothing
	Optional  bool // a choice that may take no branch
	Loop      bool
	Boundary  bool // lies between the elements of a list
	Captured  bool // a terminal whose value is wanted
	Weak      bool // a WEAK terminal, or a loop that starts with one
	Catches   bool // a choice at which the terminal error may be possible
	Searches  bool // with yacc's meaning: a choice that may take a search
	Lenient   bool // a choice that takes its default even on a token that fits nowhere, as yacc does
	Yields    bool // a call whose callee leaves an operator only if the rules around it can go on with that

	// After a call, a part whose span is wanted may end: along with its rule, or before that does.
	EndsSpan, EndsInnerSpan bool

	Next      int
	First     Set    // what it can consume
	Listed    Set    // First, without soft keywords that only stand for their class
	Other     Set    // for a weak terminal what may follow it; for a weak loop what may follow the loop
	Holds     Set    // on these a choice is not passed by if a branch can take them
	Label     string // names First in a message
	Described bool   // Label is in the author's words

	Entry      int
	Sequel     int    // of a call: where a trial goes on, if that is not Next; or 0
	Level      int    // of a call: the loosest operator that the callee may take; of a Reduce: that goes before it
	Order      int    // of a Reduce: of two, the lower goes first
	StackWords int    // of a call in format 1: an estimate of the callee's Go frame
	Operators  string // of a choice between operators: the rule that is their left operand
	Branches   []Branch
	byKind     [][]int32

	Catch  int // the innermost decision around it at which error may be possible
	Opener int // the innermost bracket of its rule that is open here
	Slot   int // where in the frame that bracket's position is, or None
}

// A Branch is one way through a decision.
type Branch struct {
	Entry     int
	First     Set
	Skippable bool
	Resolver  bool
	Level     int // of an operator; 0 for other branches
}

// wide is the number of branches from which a decision has an index.
const wide = 12

var everyBranch = [wide]int32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}

// Join returns the state that the branches of s lead to, if s is the state self.
func (s *State) Join(self int32) int32 {
	if s.Loop {
		return self
	}
	return int32(s.Next)
}

// HasLevels reports whether some branch of s is an operator with a level.
func (s *State) HasLevels() bool {
	return slices.ContainsFunc(s.Branches, func(b Branch) bool { return b.Level > 0 })
}

// Candidates returns, in order, the indexes of some branches that include all which can start with kind.
func (s *State) Candidates(kind int) []int32 {
	if s.byKind == nil {
		return everyBranch[:len(s.Branches)]
	}
	return s.byKind[kind]
}

// An Outlook is what lies ahead of a state within its rule. It is small, since
// valid input asks for it wherever a rule may end.
type Outlook struct {
	Tokens  Set // with a word for every terminal
	Next    int32
	Returns bool // the rule can end without another token
}

// loaded holds the tables decoded so far, by the digest that their text starts with.
var loaded atomic.Pointer[map[string]*Tables]

// Load returns the tables that a generated file spells out in text.
func Load(text string) *Tables {
	digest := text[:schema.DigestSize]
	var t *Tables
	for {
		old := loaded.Load()
		if old != nil && (*old)[digest] != nil {
			return (*old)[digest]
		}
		if t == nil {
			t = read(text)
		}
		grown := map[string]*Tables{digest: t}
		if old != nil {
			maps.Copy(grown, *old)
		}
		if loaded.CompareAndSwap(old, &grown) {
			return t
		}
	}
}

func read(text string) (t *Tables) {
	if strings.HasPrefix(text[schema.DigestSize:], "\nformat 1\n") {
		t = readFormat1(text[schema.DigestSize:])
	} else {
		t = link(schema.Parse(text))
	}
	t.findPairs()
	t.findSteering()
	t.lookAhead()
	t.findExits()
	t.indexBranches()
	return t
}

// lookAhead works out the outlook of each state.
func (t *Tables) lookAhead() {
	words := len(t.Terminals)/64 + 1
	all := make(Set, words*len(t.States))
	t.Ahead = make([]Outlook, len(t.States))
	for i := range t.States {
		tokens := all[i*words : (i+1)*words]
		s := &t.States[i]
		for ; s.Op != Return; s = &t.States[s.Next] {
			for word, bits := range s.First {
				tokens[word] |= bits
			}
			if !s.Skippable {
				break
			}
		}
		t.Ahead[i] = Outlook{tokens, int32(t.States[i].Next), s.Op == Return}
	}
}

func (t *Tables) indexBranches() {
	for i := range t.States {
		s := &t.States[i]
		if len(s.Branches) <= wide {
			continue
		}
		s.byKind = make([][]int32, len(t.Terminals))
		for j, b := range s.Branches {
			for kind := range b.First.All() {
				s.byKind[kind] = append(s.byKind[kind], int32(j))
			}
		}
	}
}

// findPairs fills in Closes and Inner.
func (t *Tables) findPairs() {
	for _, terminal := range t.Terminals {
		if terminal.Nesting >= 0 && terminal.Closer > EOF {
			t.Terminals[terminal.Closer].Closes = true
		}
	}
	for i := range t.States {
		if s := &t.States[i]; s.Op == Match && s.Opener > EOF && t.Terminals[s.Opener].Nesting == 0 {
			t.Terminals[s.Opener].Inner = t.Terminals[s.Opener].Inner.Union(s.Listed)
		}
	}
}
