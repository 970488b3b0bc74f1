// Package repair gets a parse past its syntax errors, by editing the tokens
// ahead or by leading the parser to a point further out.
//
// It reports each error once, counts a fault for every part that it breaks, and
// takes time that is linear in the input: where it would not, it gives up and says so.
package repair

import (
	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/message"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

const (
	none = tables.None
	eof  = tables.EOF

	// maxStalls ends a loop whose resolvers or inline code never consume a token.
	maxStalls = 1000
)

// A Log keeps the errors of a parse. It holds the last one back from the user's callback until Deliver.
type Log interface {
	Record(*scan.Fault)
	// Reword takes the message of a fault anew, if that is being held back.
	Reword(*scan.Fault)
	// Deliver reports whether the log has just become full.
	Deliver() (full bool)
	// Only makes a fault the one error of the parse, and the log full.
	Only(*scan.Fault)
}

// A Recovery is the state of recovering from errors in one parse.
type Recovery struct {
	message.Writer
	Registers *registers.Registers

	log      Log
	stopped  bool
	recorded input.Pos // of the last fault, which needs no second message
	shallow  int       // the least depth of the errors that Feed.Stalls counts

	unclosed int // brackets that may be left open by an earlier error or its repair
	unopened int // likewise, closing ones that may be left over

	witness    witness
	afterBlock *predict.Stretch       // has taken a dedent
	guess      struct{ from, to int } // the offsets of the last automatic repair, and of the token after it

	target    stack.Point // where a blocked parser resumes
	unwinding bool        // target is a decision to take again with the terminal error
	cause     *scan.Fault // for that terminal

	outlook stack.Outlook // for kindAt, which then need not allocate
}

// New returns the recovery of a parse.
func New(tokens *feed.Feed, frames *stack.Stack, trial *predict.Trial, log Log) *Recovery {
	r := &Recovery{Writer: message.Writer{Tables: frames.Tables, Feed: tokens, Stack: frames, Trial: trial}, Registers: tokens.Scanner.Registers, log: log}
	r.guess.to = none
	return r
}

// Stopped reports whether the parse reads no further and records no more errors.
func (r *Recovery) Stopped() bool { return r.stopped }

// Guessed reports whether the reading of the text from an offset up to the last token rests on an automatic repair.
func (r *Recovery) Guessed(from int) bool {
	return from <= r.guess.to && r.Feed.Consumed() >= r.guess.from
}

// Unwinding reports whether the parser is on its way to an alternative with the terminal error.
func (r *Recovery) Unwinding() bool { return r.unwinding }

// Recover deals with a next token that does not fit at a point. It reports
// whether the tokens have changed, so that the parser should try that point again.
func (r *Recovery) Recover(at stack.Point) (again bool) {
	s := &r.States[at.State]
	if s.Weak && s.Loop && r.leavesWeakLoop(at) {
		return false
	}
	r.Feed.Suspend()
	r.Trial.Rewind(predict.Mark{})
	again = r.recover(at, s)
	r.Feed.Proceed()
	return again
}

func (r *Recovery) recover(at stack.Point, s *tables.State) (again bool) {
	if r.Split(r.Trial.At(at), 0) {
		return true
	}
	r.Registers.Await(at.State, uint(at.Depth))
	if r.Yacc {
		return r.recoverAsYacc(at, s)
	}
	if r.Feed.BlameLongToken() {
		return true
	}
	r.noteExpected(at)
	if s.Skippable && !s.Weak && r.leftToLater(at) && !r.exhausted() {
		return false
	}
	err := r.reportAt(at)
	switch {
	case r.stopped:
	case r.exhausted():
		r.giveUp()
	case r.stalled(at):
		again = r.Feed.KindAt(0) != eof
		r.drop()
		if !again {
			r.giveUp()
		}
	case s.Weak:
		r.Dismiss()
		again = r.mendWeak(at)
	case r.catch(at, err):
		r.Dismiss()
		return !r.Feed.Blocked() // AfterError sees to the tokens
	case r.HasSync:
		r.pass(at)
	default:
		r.guess.from = r.Feed.Peek(0).Start.Offset
		again = r.mend(at, err)
		r.guess.to = max(r.guess.from, r.Feed.Upcoming())
	}
	r.Deliver()
	if r.Feed.Blocked() {
		r.pass(at)
		return false
	}
	if !again {
		at.State = s.Next
	}
	r.goOnAt(at)
	return again
}

// leftToLater reports whether an error at a point that can be passed belongs
// to a later one: to a WEAK terminal, or to any in a grammar with SYNC.
func (r *Recovery) leftToLater(at stack.Point) bool {
	for s := range r.Stack.Passable(at) {
		if s.Weak {
			return true
		}
	}
	return r.HasSync && (r.ErrorKind == none || !r.Trial.Accepts(at, r.ErrorKind))
}

// noteExpected gives the front of the queue its expected set, unless an earlier point has, and returns its notes.
func (r *Recovery) noteExpected(at stack.Point) *scan.Notes {
	x := r.Feed.Peek(0).Note()
	if x.Expected == nil {
		x.Expected = r.Expectation(r.Trial.At(at))
	}
	return x
}

// reportAt records that the front of the queue does not fit, unless the last error is too near.
func (r *Recovery) reportAt(at stack.Point) *scan.Fault {
	x := r.noteExpected(at)
	err := x.Fault
	if err == nil {
		err = r.SyntaxError(at, 0)
	}
	if t := *r.Feed.Peek(0); !x.Reported || x.Fault != nil && r.witness.from < t.End.Offset {
		if r.judge(at, &t) && !x.Reported {
			r.Record(err)
		}
	}
	x.Reported, r.Feed.Parsed = true, 0
	return err
}

// Record records a fault in the text. If that is UTF-16 without a mark, it says so and ends the parse.
func (r *Recovery) Record(err *scan.Fault) {
	s := &r.Feed.Scanner
	isUTF16 := !r.stopped && s.Window.LooksLikeUTF16(s.Refill)
	r.Deliver()
	switch {
	case r.stopped, !isUTF16 && (r.recorded == err.Pos || r.isInsideOut(err)):
	case isUTF16:
		start := input.Pos{Filename: s.Window.Name, Line: 1, Column: 1}
		*err = scan.Fault{Pos: start, End: start, Msg: "the input looks like UTF-16 without a byte-order mark; save it as UTF-8, or with the mark", Found: err.Found}
		r.log.Only(err)
	default:
		r.recorded = err.Pos
		r.log.Record(err)
	}
}

// blameBracket adds to err that the bracket which is open at a point is never closed.
func (r *Recovery) blameBracket(err *scan.Fault, at stack.Point) {
	r.NoteOpenBracket(err, at, none)
	r.log.Reword(err)
}

// Deliver lets the user see the last error, and stops the parse if that was one too many.
func (r *Recovery) Deliver() {
	if r.log.Deliver() {
		r.stop()
	}
}

// stop reads no further, and lets the rules in progress return what they have.
func (r *Recovery) stop() {
	r.Feed.Suspend()
	r.Feed.EndInput()
	r.stopped = true
	r.block(stack.Nowhere, false)
}

// giveUp stops a suspended parse whose recovery gets nowhere, and says so.
func (r *Recovery) giveUp() {
	r.Deliver()
	if r.stopped {
		return
	}
	at := r.Feed.Scanner.StartOf(r.Feed.Peek(0))
	r.log.Record(&scan.Fault{Pos: at, End: at, Msg: limit.ErrGaveUp.Error() + "; the rest of the input is not checked", Err: limit.ErrGaveUp})
	r.Deliver()
	r.stop()
}

// stalled counts an error, and reports whether the parser is going round in circles.
func (r *Recovery) stalled(at stack.Point) bool {
	stalls := &r.Feed.Stalls
	if *stalls == 0 || at.Depth < r.shallow && r.HasSync {
		r.shallow, *stalls = at.Depth, min(*stalls, 1)
	}
	*stalls++
	return *stalls > maxStalls
}

// exhausted reports whether recovery has used up its share of time, which is linear in the input.
func (r *Recovery) exhausted() bool { return r.spent(wholeShare) }

// The steps that may be taken for each byte: in all, and while the witness is still asked.
const wholeShare, witnessShare = 2000, 1000

func (r *Recovery) spent(share int) bool {
	read := r.Feed.Consumed()
	if r.Contextual != nil {
		read = max(read, r.Feed.Scanner.Offset) // it is charged for long tokens ahead
	}
	return r.Stack.Work/share > 5000+read
}

// drop discards the front of the queue, which leaves a gap in the text.
func (r *Recovery) drop() {
	r.Feed.Skip()
	r.Feed.Peek(0).AfterGap = true
}

func (r *Recovery) progress(from predict.Readings, i, limit int) int {
	return r.Trial.Progress(from, r.Feed.Path(i), i, limit)
}

// kindAt returns the kind that the ith token of the queue would have at a point.
func (r *Recovery) kindAt(at stack.Point, i int) int {
	r.outlook = stack.Outlook{Stack: r.Stack, Point: at}
	return r.Feed.KindIn(i, &r.outlook)
}

// goOnAt has the tokens ahead scanned for the point at which the parser will meet them.
func (r *Recovery) goOnAt(at stack.Point) {
	r.Registers.Await(at.State, uint(at.Depth))
	r.Feed.Rescan(0)
}

// block makes the parser fall through to target.
func (r *Recovery) block(target stack.Point, unwinding bool) {
	r.target, r.unwinding = target, unwinding
	r.Feed.Block()
}

func (r *Recovery) unblock(at stack.Point) {
	r.unwinding = false
	r.goOnAt(at)
	r.Feed.Unblock()
}

// Resume is called at each point that a blocked parser comes to. It reports whether the parser goes on there.
func (r *Recovery) Resume(at stack.Point) bool {
	// Inline code may have returned from the rule that holds the target.
	if at.Depth < r.target.Depth || at == r.target && !r.unwinding {
		r.unblock(at)
		return true
	}
	r.pass(at)
	return false
}

// pass notes that the parser goes on as if the state of a point had matched. That breaks the
// part it is in, unless only punctuation is missing.
func (r *Recovery) pass(at stack.Point) {
	s := &r.States[at.State]
	if next := &r.States[s.Next]; s.Op == tables.Match && next.Opener != none && next.Slot != none && s.First.Has(next.Opener) {
		r.Stack.Frames[at.Depth].Open[next.Slot] = 0 // no such bracket was written
	}
	if r.unwinding || !s.Skippable && (r.stopped || s.Op != tables.Match || s.Captured || r.anyValuable(s.First)) {
		r.Registers.Faults++
	}
}

func (r *Recovery) anyValuable(set tables.Set) bool {
	for kind := range set.All() {
		if r.Terminals[kind].Valuable {
			return true
		}
	}
	return false
}

// Forbid reports a next token that a nonassociative operator does not allow after it.
func (r *Recovery) Forbid(at stack.Point) {
	r.Feed.Suspend()
	r.Trial.Rewind(predict.Mark{})
	if r.Yacc {
		r.forbidAsYacc(at)
		return
	}
	r.reportAt(at)
	r.Registers.Faults++
	r.Deliver()
	if r.exhausted() {
		r.giveUp()
	}
}
