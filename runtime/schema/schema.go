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
	Yacc           bool // errors are recovered from as in yacc
	IgnoreCase     bool
	AllowsTrailing bool // the start rule need not take all of the input
	KeepsComments  bool // a rule asks for the comments before it
	TracksLast     bool // generated code keeps the kind and start of the last token
	SharesText     bool // the user's code may keep the text of a token
	Input
	Lookahead int // the most tokens that a decision may look at; 0 for no limit

	Terminals []Terminal // by kind; the end of input first
	Starts    []string
	Rules     []Rule
	Hints     []Hint
	Lexicon
}

// A Hint is added to an error at a state, on a kind of token.
type Hint struct {
	Rule     string // empty after the start rule
	ID, Kind int
	Text     string
}

// Input says what text is taken, beyond the default.
type Input struct {
	NoUTF16, NoBOM, NoLoneCR bool
	AnyBytes                 bool // a byte that is not UTF-8 counts as U+FFFD
}

// A Terminal is a kind of token.
type Terminal struct {
	Name        string // of a class
	Literal     string
	Role        Role
	Description string

	Valuable  bool // more than punctuation: making one up or dropping one breaks a part
	LineEnd   bool
	Closer    int  // of an opening bracket, or of a keyword that starts a block
	Block     bool // it is such a keyword
	Level     int  // with yacc's meaning
	InContext bool // it is scanned only where it can come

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
	Name, Description string
	Steps             []Step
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
	Reduce            // with yacc's meaning: an alternative ends
)

// A Step is a part of a rule.
type Step struct {
	Op        Op
	Kinds     []int
	Rule      string
	Level     int    // of a Call: the loosest operator that the callee may take; of a Reduce: that goes before it
	Order     int    // of a Reduce: of two, the lower goes first
	Yields    bool   // of a Call: the callee leaves looser operators only if the rules around it can go on with them
	Operators string // of a decision between operators: the rule that is their left operand
	Holds     []int  // of a decision: tokens on which it is never passed by if a branch can take them
	Branches  []Branch

	Any      bool  // a Match that is written ANY
	Captured bool  // its value is wanted
	Opens    bool  // a bracket that the rule closes later
	Boundary bool  // a decision between the elements of a list
	Catches  bool  // a decision at which the terminal error may be possible
	Searches bool  // with yacc's meaning: a decision that may take a search
	Lenient  bool  // a decision that takes its default even on a token that fits nowhere, as yacc does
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
	Ranges     []Range // cover all code points, in order
	States     []ScanState
	Modes      []Mode
	Comments   []Comment // those with labels first, and then the longest opener
	Delimiters []Delimiter

	Terminator      int // what a line end stands for after one of TerminatorAfter
	TerminatorAfter []int
}

// A Range is a run of code points of one class.
type Range struct{ Size, Class int }

// A ScanState is a state of the automaton.
type ScanState struct {
	Ending           // the terminal that is accepted; its Kind may be None
	Toward  int      // the token class that this unfinished text would become
	Endings []Ending // among soft classes, in place of that: all that end here, the winner first
	Opens   []int    // the delimiters whose opener ends here, the winner first
	Within  []int    // the terminals that wait here for a closer
	Moves   []Move
}

// An Ending is a terminal that ends in some state.
type Ending struct {
	Kind       int
	Head, Tail int // automata that split off the CONTEXT
}

// A Delimiter ends a token or comment whose closer repeats parts of its opener.
type Delimiter struct {
	Kind       int   // the end of input, for a comment
	Parts      []int // automata that match the opener, one after another
	Closer     []Piece
	AnyLineEnd bool // LF in the closer stands for every line end
	Tail       int  // the automaton for what follows the closer, or None
}

// A Piece of a closer is a Text or, if that is empty, what a Part of the opener matched.
type Piece struct {
	Text string
	Part int
}

// A Move leads from a run of classes to a state, or to None.
type Move struct{ Classes, To int }

// A Mode is a state of the scanner.
type Mode struct {
	Start     int
	Exclusive bool
	Skip      []int // classes
	From, To  []int
	Brackets  []int // while one of these is open, its partner does not leave the mode
	Soft      int   // the start of the automaton with soft classes, or None
	ByHand    []int // the terminals that methods scan
}

// A Comment is a pair of comment brackets. To is "\n" for any line end.
type Comment struct {
	From, To string
	Nested   bool
	Opener   int   // with labels: the automaton for the opener, which starts with From; or None
	Only     []int // if not nil, the characters within it: the first of each range, and the one after its last
}
