// Package registers declares the fields that generated code reads and writes
// without a call. Committed files name them, so none can be renamed or removed.
package registers

import "github.com/cocotag/cocotag/runtime/schema"

// The values of Kind that are no terminal.
const (
	// Pending says that the next token is not scanned yet.
	Pending = -1
	// Blocked matches nothing, so that every rule falls through to its end.
	Blocked = -2
)

// Nowhere is a Pos that fails every test against Src.
const Nowhere = -1

// Registers are the hot state of one parse.
type Registers struct {
	Src        string  // what generated code may scan
	Pos        int     // the end of the last token consumed
	Kind       int     // of the next token
	Start, End int     // of the next token or, while Kind is Pending, of the last
	Frames     []Frame // those that generated code may fill by itself

	// Faults grows when a part breaks: a method runs only if it did not change
	// during its alternative. Consuming a token adds Taint to it.
	Faults, Taint int

	LastKind, LastStart int  // of the last token, if the grammar needs them
	Lexed               int  // how many tokens a lexer has supplied; its offsets count tokens
	Mode                int  // of the scanner
	Final               bool // the input ends where Src does
	Streaming           bool

	// With the off-side rule: the value of Pos while a line has no token yet, and how many brackets are open.
	LineAt, Brackets int

	// A grammar whose tokens depend on what can come notes where the parser is: after the
	// state Passed or, if that is negative, before its complement.
	Passed      int
	PassedDepth uint
	Context     int // in which generated code scans the next token
}

// The contexts that all grammars have.
const (
	// NoContext says that no terminal which depends on what can come, can.
	NoContext = iota
	// AnyContext has generated code leave to the runtime each token that may be one.
	AnyContext
)

// Pass notes that the parser has done with a state, and the context of the token after that.
func (r *Registers) Pass(state int, depth uint, context int) {
	r.Passed, r.PassedDepth, r.Context = state, depth, context
}

// Await notes that the parser stands before a state.
func (r *Registers) Await(state int, depth uint) { r.Pass(^state, depth, AnyContext) }

// EndLine notes that the token just consumed is a line end of the off-side rule.
func (r *Registers) EndLine() { r.LineAt = r.Pos }

// Nest notes that the token just consumed opens a bracket, or with -1 closes one. The
// runtime has counted a token that came from its queue, after which Pos is negative.
func (r *Registers) Nest(by int) {
	if r.Pos >= 0 {
		r.Brackets = max(r.Brackets+by, 0)
	}
}

// A Frame describes a rule in progress.
type Frame struct {
	From int               // the state that called it
	Open [schema.Slots]int // the value of Pos after each bracket that it has opened
}

// A Scanner is the generated one. It scans the token at Pos into the registers
// and returns its kind, or Pending if it takes the runtime to do that.
type Scanner interface{ ScanToken() int }
