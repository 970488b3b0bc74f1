// Package schema describes a grammar as a generated file hands it to the runtime.
//
// [Grammar.Text] and [Parse] are inverses: both run the one description of the
// format in format.go. Terminals and rules go by name, and nothing that can be
// derived is stored, so that an edit of one rule changes only that rule's lines.
//
// The package serves cocotag's own tools and is not part of the compatibility
// promise; the text that it writes is.
package schema

// None stands for no terminal, state or slot.
const None = -1

// A Grammar is all that the runtime knows of a language.
type Grammar struct {
	Classic        bool // text that no token matches is never patched up
	IgnoreCase     bool
	AllowsTrailing bool // the start rule need not take all of the input
	KeepsComments  bool // a rule asks for the comments before it
	TracksLast     bool // generated code keeps the kind and start of the last token
	SharesText     bool // the user's code may keep the text of a token
	Lookahead      int  // the most tokens that a decision may look at; 0 for no limit

	Terminals []Terminal // by kind; the end of input first
	Starts    []string
	Rules     []Rule
	Lexicon
}

// A Terminal is a kind of token.
type Terminal struct {
	Name    string // of a class
	Literal string
	Role    Role

	Valuable bool // more than punctuation: making one up or dropping one breaks a part
	LineEnd  bool
	Closer   int // of an opening bracket

	Class   int  // whose pattern matches this literal
	Keyword bool // the automaton accepts it as Class, so its text must be looked up
	Soft    bool // it also stands for Class
	Splits  [][2]int
}

// A Role marks the terminals that get special treatment.
type Role int

// The roles.
const (
	Ordinary Role = iota
	End
	Invalid
	Error
	Pragma
	Newline // with the off-side rule
	Indent
	Dedent
)

// A Rule is one function of the parser.
type Rule struct {
	Name  string
	Steps []Step
	// Blocks are further steps, each of which the rule can Jump to. They end it, or jump on.
	Blocks []Block
}

// A Block is steps that several ways through a rule lead to.
type Block struct {
	Name  string
	Steps []Step
}

// Op tells the forms of [Step] apart.
type Op int

// The steps.
const (
	Match   Op = iota // consume a token of Kinds, or a soft keyword that stands for one
	Call              // parse Rule
	OneOf             // take one of Branches
	Option            // take one of Branches, or none
	Repeat            // take Branches as long as one fits
	Sync              // skip to a token of Kinds
	Forbid            // the next token must not be in Kinds
	SpanEnd           // a part whose span is wanted ends here
	Jump              // go on in the block that Rule names
)

// A Step is a part of a rule.
type Step struct {
	Op        Op
	Kinds     []int
	Rule      string
	Level     int    // of a Call: the loosest operator that the callee may take
	Yields    bool   // of a Call: the callee leaves looser operators only if the rules around it can go on with them
	Operators string // of a decision between operators: the rule that is their left operand
	Holds     []int  // of a decision: tokens on which it is never passed by if a branch can take them
	Branches  []Branch

	Any      bool  // a Match that is written ANY
	Captured bool  // its value is wanted
	Opens    bool  // a bracket that the rule closes later
	Boundary bool  // a decision between the elements of a list
	Catches  bool  // a decision at which the terminal error may be possible
	Weak     bool  // a WEAK terminal, or a loop that starts with one
	Follow   []int // what may come after a weak step

	// The rest is not stored: [Grammar.Number] derives it.
	ID     int // of its state, within the rule
	Slot   int // where a Match that Opens notes its place, or None
	Within Bracket
}

// A Bracket is an opening terminal, and the slot that holds its place or None.
type Bracket struct{ Kind, Slot int }

// A Branch is one way through a decision.
type Branch struct {
	Steps    []Step
	Level    int // of an operator; 0 for other branches
	Resolver bool
	Barred   []int // tokens that it could start with, and may not
	Only     []int // or, if they are fewer, those that it may
}

// A Lexicon is the scanner: an automaton over classes of code points.
type Lexicon struct {
	Ranges   []Range // cover all code points, in order
	States   []ScanState
	Modes    []Mode
	Comments []Comment // longest opener first

	Terminator      int // what a line end stands for after one of TerminatorAfter
	TerminatorAfter []int
}

// A Range is a run of code points of one class.
type Range struct{ Size, Class int }

// A ScanState is a state of the automaton.
type ScanState struct {
	Accept     int
	Toward     int // the token class that this unfinished text would become
	Head, Tail int // automata that split off the CONTEXT
	Moves      []Move
}

// A Move leads from a run of classes to a state, or to None.
type Move struct{ Classes, To int }

// A Mode is a state of the scanner.
type Mode struct {
	Start     int
	Exclusive bool
	Skip      []int // classes
	From, To  []int
}

// A Comment is a pair of comment brackets. To is "\n" for any line end.
type Comment struct {
	From, To string
	Nested   bool
}
