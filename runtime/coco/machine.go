package coco

import (
	"io"
	"unicode/utf8"
	"unsafe"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/repair"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A machine is one parse: the parts of the runtime, wired together, behind the
// methods that generated code calls. Committed files name those methods, so none
// can be renamed or removed.
//
// A state is a point in the tables, and a depth an index in Frames.
type machine struct {
	registers.Registers
	convert.Convert
	OnPragma func(kind int)

	tables   *tables.Tables
	settings settings
	limits   limit.Limits
	stack    stack.Stack
	feed     feed.Feed
	log      errorLog
	spans    spans

	// These are made when they are first needed.
	parser        *Parser
	recovering    *repair.Recovery
	customScanner bool
	spare
}

// spare is what the next parse can use again.
type spare struct {
	trials   *predict.Trial
	searches searcher
	prospect *predict.Prospect
	frames   []registers.Frame
}

// Begin starts a parse of r or, if that is nil, of src.
func (m *machine) Begin(text string, generated interface{ ScanToken() int }, name, src string, r io.Reader, opts []Option) {
	if m.tables == nil {
		m.tables = tables.Load(text)
	}
	m.settings = defaultSettings()
	if m.tables.Yacc {
		m.settings.errorDistance = repair.YaccDistance
	}
	for _, opt := range opts {
		opt(&m.settings)
	}
	m.limits.MaxDepth, m.limits.MaxTokenSize, m.limits.Context = m.settings.maxDepth, m.settings.maxTokenSize, m.settings.ctx
	m.limits.MaxLookahead = m.settings.maxLookahead
	m.log.most, m.log.onError = m.settings.maxErrors, m.settings.onError
	m.Streaming = r != nil
	s := &m.feed.Scanner
	s.Tables, s.Registers, s.Generated, s.Limits = m.tables, &m.Registers, generated, &m.limits
	if m.settings.onComment != nil {
		s.OnComment = func(t *scan.Token) { m.settings.onComment(m.export(t)) }
	}
	s.Window.Open(name, src, r)
	m.stack.Init(m.tables, &m.limits, &m.feed)
	m.stack.Spare = m.frames
	if m.tables.Contextual != nil {
		if m.prospect == nil {
			m.prospect = predict.NewProspect(&m.stack, &m.Registers, &m.feed)
		}
		s.Context = m.prospect
		m.Await(1, 0)
	}
	m.feed.Init(&m.stack, listener{m}, m.settings.errorDistance)
}

// Finish ends a parse and stores its errors in err. It must be deferred.
func (m *machine) Finish(err *error) {
	if m.limits.Cause != nil {
		if other := recover(); other != nil && other != any(&m.limits) {
			panic(other)
		}
	} else if m.limits.Done() {
		m.limits.At, m.limits.Cause = m.feed.LastEnd(), m.limits.Context.Err()
	} else if m.recovering != nil {
		m.survives(m.recovering.Finish)
	}
	if m.log.errors == nil {
		for _, err := range m.log.withheld {
			m.log.add(err)
		}
	}
	if m.limits.Cause != nil {
		m.log.add(m.halt())
	}
	if m.log.errors != nil {
		*err = m.log.sorted()
	}
}

// halt returns the error with which the parse was halted.
func (m *machine) halt() *Error {
	at := Pos(m.limits.At)
	return &Error{Pos: at, End: at, Msg: m.limits.Cause.Error(), Err: m.limits.Cause}
}

func (m *machine) trial() *predict.Trial {
	if m.trials == nil {
		m.trials = predict.NewTrial(&m.stack)
	}
	return m.trials
}

// A searcher finds the way through a decision that fits the input.
type searcher interface {
	Choose(at stack.Point, likely int, tokens predict.Numbered, most int) predict.Verdict
	Reset()
}

func (m *machine) search() searcher {
	if m.searches == nil && m.tables.Yacc {
		m.searches = predict.NewLockstep(&m.stack)
	} else if m.searches == nil {
		m.searches = predict.NewSearch(&m.stack)
	}
	return m.searches
}

func (m *machine) recovery() *repair.Recovery {
	if m.recovering == nil {
		m.recovering = repair.New(&m.feed, &m.stack, m.trial(), &m.log)
	}
	return m.recovering
}

func (m *machine) dismissWitness() {
	if m.recovering != nil {
		m.recovering.Dismiss()
	}
}

func (m *machine) stopped() bool { return m.recovering != nil && m.recovering.Stopped() }

// A listener acts on what the feed has for the parser.
type listener struct{ m *machine }

func (l listener) ScanFault(fault *scan.Fault) {
	l.m.recovery().Record(fault)
	l.m.recovery().Deliver()
}

func (l listener) Pragma(kind int) {
	if l.m.OnPragma != nil && !l.m.stopped() {
		l.m.OnPragma(kind)
	}
}

// Parser returns the view of the parse that methods get.
func (m *machine) Parser() *Parser {
	if m.parser == nil {
		m.parser = &Parser{m}
	}
	return m.parser
}

// Feed returns where the tokens come from, for the builder of a syntax tree.
func (m *machine) Feed() *feed.Feed { return &m.feed }

// Next returns the kind of the next token, whatever it takes to get that.
func (m *machine) Next() int {
	if m.Kind == Pending {
		m.feed.Fetch()
	}
	return m.Kind
}

// HasFrame reports whether a rule at this depth may note its caller in Frames itself, and need not call Descend.
func (m *machine) HasFrame(depth uint) bool { return depth < uint(len(m.Frames)) }

// Opened notes that the token just consumed opens a bracket.
func (m *machine) Opened(depth uint, slot int) { m.stack.Frames[depth].Open[slot] = m.Pos }

// Descend notes that a state calls a rule. If it reports false the rule must return at once.
//
// From points at the rule's own parameter. That lies at the far end of its Go
// frame, so the distance to it is the size of that frame, whatever is in there.
//
//go:noinline
func (m *machine) Descend(depth uint, from *int) bool {
	m.stack.Push(int(depth), *from, frameSize(unsafe.Pointer(from)))
	return m.entered(depth)
}

// Weigh is called by a method that holds a branch of the rule at a depth, to have its Go frame counted too.
//
//go:noinline
func (m *machine) Weigh(depth *uint) { m.stack.Weigh(int(*depth), frameSize(unsafe.Pointer(depth))) }

// frameSize returns the distance to a parameter of a function that is in progress.
func frameSize(parameter unsafe.Pointer) int {
	var here byte
	size := uintptr(parameter) - uintptr(unsafe.Pointer(&here))
	if size > stack.MaxBytes {
		return 1 << 10 // a compiler that lays out its stack otherwise
	}
	return int(size)
}

// Enter is Descend in format 1.
func (m *machine) Enter(depth uint, from int) bool {
	m.stack.PushEstimated(int(depth), from)
	return m.entered(depth)
}

func (m *machine) entered(depth uint) bool {
	if call := m.stack.Caller(int(depth)); m.feed.Blocked() && !m.recovering.Resume(call) {
		return m.tables.States[call.State].Skippable && !m.recovering.Unwinding()
	}
	m.Frames = m.stack.Frames[:m.stack.Open]
	return true
}

// SkipComment returns the end of the comment of the given form at Src[i], or 0 if the runtime has to deal with it.
func (m *machine) SkipComment(form int, i uint) uint { return m.feed.Scanner.SkipComment(form, i) }

// Steer gives effect to the token just consumed, which may switch the mode or change the layout.
func (m *machine) Steer(kind int) { m.feed.Steer(kind) }

// StartLine passes the margin at Pos, and returns the index of the token after it. If it
// reports false, Kind is an indent, a dedent or Pending.
func (m *machine) StartLine() (i uint, goesOn bool) { return m.feed.Scanner.StartLine() }

// ClassAt returns the scanner's class of the character at Src[i], and its end.
// The class is -1 if the character is invalid or not all there.
func (m *machine) ClassAt(i uint) (class int, end uint) {
	r, size := utf8.DecodeRuneInString(m.Src[i:])
	if r == utf8.RuneError && size <= 1 {
		return -1, i
	}
	return m.tables.ClassOf(r), i + uint(size)
}
