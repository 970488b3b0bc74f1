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
	Automaton  []ScanState
	Modes      []Mode
	Comments   []schema.Comment // those with labels first, and then the longest opener
	Delimiters []schema.Delimiter

	MarginBytes [256]MarginByte // with the off-side rule

	asciiClass  [utf8.RuneSelf]int32
	rangeStarts []rune
	rangeClass  []int32
	keywords    map[int]map[string]int // by class and text
}

// A ScanState is a state of the automaton.
type ScanState struct {
	Next     []int32         // by class
	Endings  []schema.Ending // the winner first; only among soft classes are there several
	Opens    []int           // the delimiters whose opener ends here, likewise
	Within   []int           // the terminals that wait here for a closer
	Toward   int             // the token class that this unfinished text would become
	Loops    bool            // has a transition to itself
	WordLike bool            // accepts, and loops on a letter beyond ASCII
	Final    bool            // has no transition

	// Among soft classes: the terminals that can end or open here or later, and later only.
	Leads, Beyond Set
}

// A Mode is a state of the scanner.
type Mode struct {
	Start     int
	Soft      int // the start with soft classes, or None
	Exclusive bool
	Skip      Set // of classes
	From, To  Set
	Brackets  Set   // while one of these is open, its partner does not leave the mode
	ByHand    []int // the terminals that methods scan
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
	s := ScanState{Endings: from.Endings, Opens: from.Opens, Within: from.Within, Toward: from.Toward}
	if from.Kind != None {
		s.Endings = []schema.Ending{from.Ending}
	}
	for _, move := range from.Moves {
		for range move.Classes {
			s.Next = append(s.Next, int32(move.To))
		}
	}
	self := int32(len(l.Automaton))
	s.Loops, s.Final = slices.Contains(s.Next, self), slices.Max(s.Next) == None
	s.WordLike = s.Endings != nil && s.Next[l.ClassOf('é')] == self
	l.Automaton = append(l.Automaton, s)
}

// findSteering fills in Steers and Enters.
func (t *Tables) findSteering() {
	for i, m := range slices.Backward(t.Modes) {
		for kind := range m.From.Union(m.To).Union(m.Brackets).All() {
			t.Terminals[kind].Steers = true
		}
		for kind := range m.From.All() {
			t.Terminals[kind].Enters = i
		}
	}
	for kind := 0; t.IndentKind != None && kind < len(t.Terminals); kind++ {
		own := &t.Terminals[kind]
		own.Steers = own.Steers || own.Nesting != 0 || kind == t.NewlineKind || kind == t.IndentKind || kind == t.DedentKind
	}
	if t.IndentKind != None {
		t.findMarginBytes()
	}
}

// A MarginByte is what a byte means at the start of a line.
type MarginByte uint8

// The meanings.
const (
	StartsToken MarginByte = iota
	Widens
	MayComment // it starts the opener of a comment
	Unusual
)

func (t *Tables) findMarginBytes() {
	for c := range t.MarginBytes {
		switch {
		case c >= utf8.RuneSelf || c == '\n' || c == '\r' || t.Terminals[t.InvalidKind-1].Pragma:
			t.MarginBytes[c] = Unusual
		case t.Modes[0].Skip.Has(t.ClassOf(rune(c))):
			t.MarginBytes[c] = Widens
		}
	}
	for _, c := range t.Comments {
		if meaning := &t.MarginBytes[c.From[0]]; *meaning == StartsToken {
			*meaning = MayComment
		} else if *meaning == Widens {
			*meaning = Unusual
		}
	}
}

// findLeads fills in Leads and Beyond.
func (l *Lexicon) findLeads() {
	sources := map[int][]int{} // of the states among soft classes
	var changed []int
	for _, m := range l.Modes {
		if _, known := sources[m.Soft]; m.Soft != None && !known {
			sources[m.Soft], changed = nil, append(changed, m.Soft)
		}
	}
	for i := 0; i < len(changed); i++ {
		s := &l.Automaton[changed[i]]
		for _, end := range s.Endings {
			s.Leads.Add(end.Kind)
		}
		for _, d := range s.Opens {
			s.Leads.Add(l.Delimiters[d].Kind)
		}
		for _, next := range slices.Compact(slices.Sorted(slices.Values(s.Next))) {
			if _, known := sources[int(next)]; next != None && !known {
				changed = append(changed, int(next))
			}
			sources[int(next)] = append(sources[int(next)], changed[i])
		}
	}
	for n := len(changed); n > 0; n = len(changed) {
		state := changed[n-1]
		changed = changed[:n-1]
		for _, from := range sources[state] {
			s := &l.Automaton[from]
			if grown := s.Beyond.Union(l.Automaton[state].Leads); grown.Len() > s.Beyond.Len() {
				s.Beyond, s.Leads, changed = grown, s.Leads.Union(grown), append(changed, from)
			}
		}
	}
}
