package coco

import (
	"iter"
	"maps"
	"math/bits"
	"sort"
	"sync"
	"sync/atomic"
	"unicode/utf8"
)

// Format1 is named by every generated file whose tables are in format 1, so
// that it does not build against a runtime that cannot read them.
const Format1 = 1

// none stands for no state and no kind.
const none = -1

// eof is the kind of the end of input.
const eof = 0

// tables describe a grammar to the cold paths: messages, recovery, lookahead
// in context, and scanning across refills. docs/architecture.md gives the format.
type tables struct {
	classic      bool // text that no token matches is never patched up
	hasSync      bool
	ignoreCase   bool
	keepComments bool // a rule asks for Comments
	tracksLast   bool // generated code keeps LastKind and LastStart
	sharesText   bool // the user's code may keep the text of a token
	lookahead    int

	errorKind, invalidKind              int
	newlineKind, indentKind, dedentKind int // none without the off-side rule
	terminatorKind                      int
	terminatorAfter                     kindSet
	anySync                             kindSet // what any SYNC waits for

	terminals []terminal
	states    []state
	ahead     []outlook // by state
	lexicon

	spare sync.Pool // of parsers
}

type terminal struct {
	name, literal string
	valuable      bool // more than punctuation: making one up or dropping one breaks a part
	lineEnd       bool
	pragma        bool
	nonassoc      bool
	nesting       int // +1 for an opening bracket, -1 for a closing one
	closer        int // of an opening bracket
	class         int // of a keyword: the class whose pattern matches it
	splits        [][2]int
}

type op int

const (
	opMatch  op = iota // consume a token of first
	opCall             // parse the rule that starts at entry
	opChoose           // take a branch or, if skippable, none
	opForbid           // the next token must not be in other
	opSync             // skip to a token of other
	opReturn
)

// A state is a point in a rule. The branches of a choice lead to its next
// state, and those of a loop back to the loop. The match of the end of input
// after a start rule leads to itself.
type state struct {
	op            op
	skippable     bool // can match nothing
	optional      bool // a choice that may take no branch
	loop          bool
	boundary      bool // lies between the elements of a list
	captured      bool // a terminal whose value is wanted
	endsSpan      bool // a part whose span is wanted may end after it, along with its rule
	endsInnerSpan bool // or before its rule does
	weak          bool // a WEAK terminal, or a loop that starts with one
	next          int
	first         kindSet // what it can consume
	listed        kindSet // first, without soft keywords that only stand for their class
	other         kindSet // for a weak terminal what may follow it; for a weak loop what may follow the loop
	label         string  // names first in a message
	entry         int
	level         int // of a call: the loosest operator that the callee may take
	stackWords    int // of a call: an estimate of the callee's Go frame
	branches      []branch
	catch         int // the innermost decision around it at which error may be possible
	opener        int // the innermost bracket of its rule that is open here
	slot          int // where in the frame that bracket's position is, or none
}

// An outlook is what lies ahead of a state within its rule. It is small, since
// valid input asks for it wherever a rule may end.
type outlook struct {
	tokens  kindSet // with a word for every terminal
	next    int32
	returns bool // the rule can end without another token
}

type branch struct {
	entry     int
	first     kindSet
	skippable bool
	resolver  bool
	level     int // of an operator; 0 for other branches
}

// A lexicon is the scanner: an automaton over classes of code points.
type lexicon struct {
	asciiClass  [utf8.RuneSelf]int32
	rangeStarts []rune
	rangeClass  []int32
	automaton   []scanState
	modes       []mode
	comments    []commentForm          // longest opener first
	keywords    map[int]map[string]int // by class and text
}

type scanState struct {
	next       []int32
	accept     int
	toward     int  // the token class that this unfinished text would become
	head, tail int  // automata that split off the CONTEXT
	loops      bool // has a transition to itself
	wordLike   bool // accepts, and loops on a letter beyond ASCII
	final      bool // has none at all
}

type mode struct {
	start     int
	exclusive bool
	skip      kindSet // of classes
	from, to  kindSet
}

type commentForm struct {
	from, to string
	nested   bool
}

func (l *lexicon) classOf(r rune) int {
	if r < utf8.RuneSelf {
		return int(l.asciiClass[r])
	}
	return int(l.rangeClass[sort.Search(len(l.rangeStarts), func(i int) bool { return l.rangeStarts[i] > r })-1])
}

// A kindSet is a set of small numbers.
type kindSet []uint64

func (s kindSet) has(kind int) bool {
	word := uint(kind) / 64
	return word < uint(len(s)) && s[word]&(1<<(uint(kind)%64)) != 0
}

func (s kindSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// least returns the smallest member of s, or none.
func (s kindSet) least() int {
	for kind := range s.all() {
		return kind
	}
	return none
}

// only returns the one member of s, or none.
func (s kindSet) only() int {
	member := none
	for kind := range s.all() {
		if member != none {
			return none
		}
		member = kind
	}
	return member
}

func (s *kindSet) add(kind int) {
	for kind/64 >= len(*s) {
		*s = append(*s, 0)
	}
	(*s)[kind/64] |= 1 << (kind % 64)
}

// loaded holds the tables decoded so far, by the digest that their text starts with.
var loaded atomic.Pointer[map[string]*tables]

const digestSize = 32

func loadTables(text string) *tables {
	digest := text[:digestSize]
	var t *tables
	for {
		old := loaded.Load()
		if old != nil {
			if known := (*old)[digest]; known != nil {
				return known
			}
		}
		if t == nil {
			t = readTables(text[digestSize:])
		}
		grown := map[string]*tables{digest: t}
		if old != nil {
			maps.Copy(grown, *old)
		}
		if loaded.CompareAndSwap(old, &grown) {
			return t
		}
	}
}
