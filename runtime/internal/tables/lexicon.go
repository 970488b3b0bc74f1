package tables

import (
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/schema"
)

// A Lexicon is the scanner: an automaton over classes of code points.
type Lexicon struct {
	Automaton []ScanState
	Modes     []Mode
	Comments  []schema.Comment // longest opener first

	asciiClass  [utf8.RuneSelf]int32
	rangeStarts []rune
	rangeClass  []int32
	keywords    map[int]map[string]int // by class and text
}

// A ScanState is a state of the automaton.
type ScanState struct {
	Next       []int32 // by class
	Accept     int
	Toward     int  // the token class that this unfinished text would become
	Head, Tail int  // automata that split off the CONTEXT
	Loops      bool // has a transition to itself
	WordLike   bool // accepts, and loops on a letter beyond ASCII
	Final      bool // has no transition
}

// A Mode is a state of the scanner.
type Mode struct {
	Start     int
	Exclusive bool
	Skip      Set // of classes
	From, To  Set
}

// ClassOf returns the class of a code point.
func (l *Lexicon) ClassOf(r rune) int {
	if r < utf8.RuneSelf {
		return int(l.asciiClass[r])
	}
	return int(l.rangeClass[sort.Search(len(l.rangeStarts), func(i int) bool { return l.rangeStarts[i] > r })-1])
}

// Keyword returns the kind of a text that the automaton accepts as class.
func (t *Tables) Keyword(class int, text string) int {
	words := t.keywords[class]
	if words == nil {
		return class
	}
	if kind, ok := words[t.folded(text)]; ok {
		return kind
	}
	return class
}

func (t *Tables) folded(text string) string {
	if t.IgnoreCase {
		return string(convert.Convert{}.Fold(nil, text))
	}
	return text
}

func (t *Tables) addKeyword(kind int) {
	word := &t.Terminals[kind]
	if t.keywords == nil {
		t.keywords = map[int]map[string]int{}
	}
	if t.keywords[word.Class] == nil {
		t.keywords[word.Class] = map[string]int{}
	}
	t.keywords[word.Class][t.folded(word.Literal)] = kind
}

func (l *Lexicon) setClasses(ranges []schema.Range) {
	start := 0
	for _, r := range ranges {
		for c := start; c < min(start+r.Size, len(l.asciiClass)); c++ {
			l.asciiClass[c] = int32(r.Class)
		}
		l.rangeStarts, l.rangeClass = append(l.rangeStarts, rune(start)), append(l.rangeClass, int32(r.Class))
		start += r.Size
	}
}

// addState needs the classes.
func (l *Lexicon) addState(from schema.ScanState) {
	s := ScanState{Accept: from.Accept, Toward: from.Toward, Head: from.Head, Tail: from.Tail}
	for _, move := range from.Moves {
		for range move.Classes {
			s.Next = append(s.Next, int32(move.To))
		}
	}
	self := int32(len(l.Automaton))
	s.Loops, s.Final = slices.Contains(s.Next, self), slices.Max(s.Next) == None
	s.WordLike = s.Accept != None && s.Next[l.ClassOf('é')] == self
	l.Automaton = append(l.Automaton, s)
}
