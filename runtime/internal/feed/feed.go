// Package feed gets the tokens to the parser, and knows who owns the next one.
//
// Generated code scans for itself for as long as it can. For anything rare it
// calls the runtime, which takes the tokens into a queue, where they can be
// looked at and edited, and hands back once that is empty:
//
//	       Suspend                 Proceed              the parser takes it
//	Code ──────────► Queue ─────────────────► Handed ─────────────────────► Code
//	                 │ ▲ ▲ │      ◄── Suspend ──┘
//	         Proceed │ │ │ │ Block
//	                 ▼ │ │ ▼
//	   Lent ─ Suspend ─┘ └─ Unblock ─ Blocked
//
// Each token reaches the parser once and in order, whoever scanned it. Pragmas
// and the scanner's faults take effect when the parser gets to them, not when they are scanned.
package feed

import (
	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// An owner is who has the next token.
type owner int

const (
	code    owner = iota // generated code scans it; the registers are indexes of the window
	handed               // likewise, but it came from the queue, and the one before it is Feed.last
	lent                 // it is Feed.current; the registers show its kind until the parser takes it
	queue                // it is the front of the queue
	blocked              // likewise, and the parser falls through all that it meets
)

// A Listener is told what the parser gets to.
type Listener interface {
	// ScanFault is a fault that the scanner found.
	ScanFault(*scan.Fault)
	// Pragma is called while the pragma is the last token.
	Pragma(kind int)
}

// A Feed supplies the tokens of one parse.
type Feed struct {
	Scanner scan.Scanner
	// Distance is how many tokens must parse between two errors, and Parsed how many
	// of those have. Stalls counts the errors since a token of the input was last
	// consumed or dropped. The queue keeps the tokens while either is still open.
	Distance, Parsed, Stalls int
	// Validated is the Start of the last token that was found to fit the rules in progress.
	Validated int
	// Kept is a mark that recovery will scan from again, or none.
	Kept scan.Mark

	regs     *registers.Registers
	stack    *stack.Stack
	listener Listener

	owner   owner
	current scan.Token // the one that came from the queue last
	last    scan.Token // the one consumed, unless generated code knows better
	ended   bool       // nothing more is scanned
	tokens  []scan.Token
	front   int          // of the queue, in tokens
	blocks  int          // how many indents the parser has passed, less the dedents
	dropped []int        // the count after each of those that recovery dropped
	glance  scan.Glimpse // that Ahead has got to; its End is Nowhere if that took the queue
	path    Path
	lapsed  map[int]lapsed // by the offset of their mark
	numbering
}

// Init starts a feed whose Scanner is ready.
func (f *Feed) Init(frames *stack.Stack, listener Listener, distance int) {
	f.regs, f.stack, f.listener = f.Scanner.Registers, frames, listener
	f.Scanner.Holder = f
	f.Distance, f.Parsed, f.Validated = distance, distance, registers.Nowhere
	f.regs.Kind, f.regs.Frames = registers.Pending, frames.Frames
	f.Scanner.Start()
	if !f.Scanner.Detached() || f.Scanner.NoUTF16 || f.Scanner.NoBOM {
		f.Suspend()
	}
}

// InWindow reports whether Start and End are indexes of the window. If not, [Feed.Current] is their token.
func (f *Feed) InWindow() bool { return f.owner <= handed }

// Blocked reports whether the parser is falling through.
func (f *Feed) Blocked() bool { return f.owner == blocked }

// settled returns the owner, noting that the parser has taken a token which was handed to it.
func (f *Feed) settled() owner {
	if f.owner == handed && f.regs.Pos != registers.Nowhere {
		f.owner = code
	}
	return f.owner
}

// Current returns the token that came from the queue last.
func (f *Feed) Current() *scan.Token { return &f.current }

// NextNotes returns the notes of the next token, which is scanned, or nil.
func (f *Feed) NextNotes() *scan.Notes {
	if f.settled() == code || f.owner == blocked {
		return nil
	}
	return f.current.Notes
}

// Next returns the kind of the next token, whatever it takes to get that.
func (f *Feed) Next() int {
	if f.regs.Kind == registers.Pending {
		f.Fetch()
	}
	return f.regs.Kind
}

// Fetch scans the next token, which is pending.
func (f *Feed) Fetch() {
	if f.settled() == code {
		if limits := f.Scanner.Limits; limits.Context != nil && !limits.Done() {
			f.Scanner.Expose(f.regs.Pos)
		}
		if f.Scanner.Generated.ScanToken() != registers.Pending {
			return
		}
	}
	f.Suspend()
	f.Proceed()
}

// Suspend gives the next token to the queue, unless the parser is blocked.
func (f *Feed) Suspend() {
	r, s := f.regs, &f.Scanner
	scanned := r.Kind != registers.Pending
	switch f.settled() {
	case queue, blocked:
		return
	case lent:
		if !scanned {
			f.retire()
		}
	case code:
		const far = 1024
		if r.Streaming && r.Pos-s.Window.Located() > far+len(f.stack.Frames) {
			f.stack.PinAll(&s.Window) // on the way, since the window is likely to slide
		}
		f.last = f.Last()
		s.TakeOver()
		f.numberQueue(scanned)
		if scanned && s.Terminals[r.Kind].Steers {
			scanned = false // it is scanned again, to take effect
			f.number--
		}
		if scanned {
			f.current = s.Between(r.Kind, r.Start, r.End)
			f.current.From = s.Mark()
			s.PassNext()
		}
	case handed:
		f.numberQueue(scanned)
	}
	if scanned {
		f.pushBack(f.current)
	}
	f.owner = queue
	r.Pos, r.End, r.Kind, r.Taint = registers.Nowhere, registers.Nowhere, registers.Pending, 0
}

// Steer gives effect to the token just consumed, unless it came from the queue and so has had that.
func (f *Feed) Steer(kind int) {
	if f.regs.Pos < 0 {
		return
	}
	if s := &f.Scanner; kind == s.IndentKind || kind == s.DedentKind {
		f.passBlock(kind, false)
		// The next token may have the same place, and must not pass for this one.
		f.Validated = registers.Nowhere
		f.renumber()
	}
	f.Scanner.Steer(kind)
}

// retire notes that the parser has taken the token that was lent to it.
func (f *Feed) retire() {
	t := &f.current
	if !t.Virtual && !t.Tainted {
		f.Parsed = min(f.Parsed+1, f.Distance)
	}
	if !t.Virtual {
		f.Stalls = 0
	}
	if f.Scanner.Terminals[t.Kind].Closer > eof && !t.Virtual {
		f.stack.Pin(f.regs.End, f.Scanner.EndOf(t))
	}
	f.passBlock(t.Kind, false)
	f.last = f.consumed()
}

// Proceed makes the front of the queue the next token, if the queue owns that.
func (f *Feed) Proceed() {
	if f.owner != queue {
		return
	}
	for len(f.dropped) > 0 && f.Orphaned(f.Peek(0).Kind) {
		f.Remove(0)
	}
	if f.Peek(0).Notes != nil {
		f.reach()
		if f.owner != queue {
			return
		}
	}
	f.current = f.pop()
	r, s, t := f.regs, &f.Scanner, &f.current
	r.Kind, r.Taint = t.Kind, 0
	if t.Tainted {
		r.Taint = 1
	}
	plain := !t.Virtual && !t.Tainted && !t.AfterGap && t.Start.Offset >= s.Window.Base && t.End.Offset == s.Offset && t.Kind == s.Previous
	if plain && !s.Terminals[t.Kind].Steers && s.Detached() && len(f.dropped) == 0 && !f.ended && f.front == len(f.tokens) && f.Parsed >= f.Distance && f.Stalls == 0 {
		f.owner, r.Start, r.End = handed, t.Start.Offset-s.Window.Base, t.End.Offset-s.Window.Base
		s.Expose(r.End)
		return
	}
	ticket := f.stack.NewTicket()
	f.owner, r.Start, r.End = lent, ticket, ticket
}

// reach runs the pragmas before the front of the queue, and reports the scanner's fault in it.
func (f *Feed) reach() {
	for f.owner == queue && f.Peek(0).Notes != nil && len(f.Peek(0).Pragmas) > 0 {
		f.runPragmas(f.Peek(0).Notes)
	}
	if f.owner == queue {
		f.reportFault(f.Peek(0))
	}
}

func (f *Feed) reportFault(t *scan.Token) {
	if t.Faulty() && !t.Reported {
		t.Reported, f.Parsed = true, 0
		f.listener.ScanFault(t.Fault)
	}
}

func (f *Feed) runPragmas(x *scan.Notes) {
	pragmas, last := x.Pragmas, f.last
	x.Pragmas = nil
	for _, pragma := range pragmas {
		f.reportFault(&pragma)
		if !pragma.Tainted {
			f.last, f.current = pragma, pragma
			f.listener.Pragma(pragma.Kind)
			f.Suspend()
		}
	}
	f.last = last
}

// Block makes a suspended parser fall through all that it meets.
func (f *Feed) Block() {
	f.owner, f.regs.Kind, f.regs.Frames = blocked, registers.Blocked, nil
}

// Unblock lets the parser go on with the front of the queue.
func (f *Feed) Unblock() {
	f.owner, f.regs.Kind, f.regs.Frames = queue, registers.Pending, f.stack.Frames[:f.stack.Open]
	f.Proceed()
}

// Last returns the token consumed last. If the grammar does not track that, only its end is known.
func (f *Feed) Last() scan.Token {
	r, s := f.regs, &f.Scanner
	switch owner := f.settled(); {
	case owner == lent && r.Kind == registers.Pending:
		return f.consumed()
	case owner != code:
		return f.last
	case s.TracksLast && r.LastStart > r.Pos: // an indent or dedent
		t := s.Between(r.LastKind, r.LastStart, r.LastStart)
		t.End = s.Between(r.LastKind, r.Pos, r.Pos).End
		return t
	case r.Pos == 0:
		start := input.Place{Line: 1, Column: 1}
		return scan.Token{Start: start, End: start}
	case s.TracksLast:
		return s.Between(r.LastKind, r.LastStart, r.Pos)
	}
	return s.Between(r.LastKind, r.Pos, r.Pos)
}

// consumed returns the current token as the last one. One without text ends
// where the token before it does, so that spans stop at what was written.
func (f *Feed) consumed() scan.Token {
	t := f.current
	if t.Virtual && t.Text == "" && t.Kind != f.Scanner.ErrorKind {
		return f.last // as when a missing token is passed over
	}
	if t.Start == t.End {
		t.End = f.last.End
	}
	return t
}

// LastEnd returns where the token consumed last ends.
func (f *Feed) LastEnd() input.Pos {
	if f.settled() == code {
		return f.Scanner.Window.At(f.regs.Pos)
	}
	last := f.Last()
	return f.Scanner.EndOf(&last)
}

// Consumed returns the offset of the end of the last token.
func (f *Feed) Consumed() int {
	if f.regs.Pos > 0 {
		return f.Scanner.Window.Base + f.regs.Pos
	}
	return f.Last().End.Offset
}

// StartPos returns the position of the next token.
func (f *Feed) StartPos() input.Pos {
	f.Next()
	switch {
	case f.InWindow():
		return f.Scanner.Window.At(f.regs.Start)
	case f.owner == blocked:
		return f.Scanner.StartOf(f.Peek(0))
	}
	return f.Scanner.StartOf(&f.current)
}

const eof = tables.EOF
