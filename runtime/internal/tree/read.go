package tree

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A generated file describes its rules as they are written, in lines of words. Like the tables, the format is frozen:
//
//	format 1
//	rule NAME ALTERNATIVES    in the order of their numbers
//	start RULE
//	define RULE LABEL KIND
//	refer RULE LABEL KIND
//	scope RULE
//	offer RULE STATE KIND     a reference can start at this state, which is counted within the rule of the tables
//
// Alternatives have the brackets and bars of Cocol, and these items:
//
//	'TEXT  .CLASS  @RULE  *    a literal, a token class, a rule, any token
//	=RULE ( … )                a rule that the parser does not call, with what it parses instead
//	:LABEL ( … )               one value of a label
//	?N                         the Nth resolver
//
// A name that is no plain word is a Go string without blanks.

// A grammar is all that is known of the language of a tree.
type grammar struct {
	*tables.Tables
	rules  []rule
	start  int32            // the symbol of the first start rule
	offers map[int][]string // the kinds of name, by state
	blank  [256]bool

	hasRulesInPlace bool
}

// A rule is a program that matches the children of its nodes.
type rule struct {
	name    string
	program []instruction
	labels  []label
	scope   bool
	inPlace bool // some rule within it is not called
}

// A label says what the text under it is.
type label struct {
	name    string
	kinds   []string // of name; none if it is no name
	defines bool
}

func (r *rule) hasNames() bool {
	return slices.ContainsFunc(r.labels, func(l label) bool { return l.kinds != nil })
}

type op uint8

const (
	take       op = iota // a child whose symbol is arg
	takeAny              // a token that ANY has matched
	resolver             // arg must have been true
	split                // go on, or else at arg
	jump                 // to arg
	openLabel            // arg is an index of the rule's labels
	openRule             // arg is the symbol of a rule
	closeGroup           // the innermost label or rule
	accept
)

type instruction struct {
	op  op
	arg int32
}

// terminalOf returns the terminal that a token was parsed as: a soft keyword may have stood for its class.
func (g *grammar) terminalOf(token *node) int {
	kind := int(token.symbol)
	if class, s := g.Terminals[kind].Class, &g.States[token.state]; class > 0 && !s.Listed.Has(kind) {
		return class
	}
	return kind
}

var loaded struct {
	sync.RWMutex
	grammars map[*tables.Tables][]loadedGrammar
}

type loadedGrammar struct {
	rules string
	*grammar
}

// load returns the grammar that a generated file spells out. Two that differ only in their labels have the same tables.
func load(tablesText, rules string) *grammar {
	t := tables.Load(tablesText)
	loaded.RLock()
	known := loaded.grammars[t]
	loaded.RUnlock()
	for _, g := range known {
		if g.rules == rules { // which takes no time for the same constant
			return g.grammar
		}
	}
	g := read(t, rules)
	loaded.Lock()
	defer loaded.Unlock()
	if loaded.grammars == nil {
		loaded.grammars = map[*tables.Tables][]loadedGrammar{}
	}
	loaded.grammars[t] = append(loaded.grammars[t], loadedGrammar{rules, g})
	return g
}

type reader struct {
	*grammar
	symbols map[string]int32 // by the word for a terminal or rule, with its name unquoted
	words   []string         // the rest of the line
	rule    *rule            // being read
}

func read(t *tables.Tables, text string) *grammar {
	text, ok := strings.CutPrefix(text, "format 1\n")
	if !ok {
		panic("syntax: this parser needs a newer version of cocotag's runtime")
	}
	r := &reader{grammar: &grammar{Tables: t, offers: map[int][]string{}, blank: scan.Blanks(t)}, symbols: map[string]int32{}}
	for kind, terminal := range t.Terminals {
		if terminal.Literal != "" {
			r.symbols["'"+terminal.Literal] = int32(kind)
		} else {
			r.symbols["."+terminal.Name] = int32(kind)
		}
	}
	for line := range strings.Lines(text) {
		if r.words = strings.Fields(line); r.word() == "rule" {
			name := r.name()
			r.symbols["@"+name], r.rules = ^int32(len(r.rules)), append(r.rules, rule{name: name})
		}
	}
	for line := range strings.Lines(text) {
		r.words = strings.Fields(line)
		r.line()
	}
	return r.grammar
}

func (r *reader) line() {
	word := r.word()
	r.rule = &r.rules[^r.symbol("@", r.name())]
	switch word {
	case "rule":
		r.alternatives()
		r.emit(accept, 0)
	case "define", "refer":
		l := &r.rule.labels[r.label(r.name())]
		l.defines, l.kinds = word == "define", append(l.kinds, r.name())
	case "start":
		r.start = r.symbol("@", r.rule.name)
	case "scope":
		r.rule.scope = true
	case "offer":
		state := r.Bases[r.rule.name] + int(number(r.word()))
		r.offers[state] = append(r.offers[state], r.name())
	default:
		damaged()
	}
}

func damaged() { panic("syntax: the parser's rules are damaged; generate it again") }

func (r *reader) word() (word string) {
	if len(r.words) > 0 {
		word, r.words = r.words[0], r.words[1:]
	}
	return word
}

func (r *reader) name() string { return unquoted(r.word()) }

func unquoted(word string) string {
	if name, err := strconv.Unquote(word); err == nil {
		return name
	}
	return word
}

func number(word string) int32 {
	n, err := strconv.ParseInt(word, 10, 32)
	if err != nil {
		damaged()
	}
	return int32(n)
}

func (r *reader) symbol(sign, name string) int32 {
	symbol, ok := r.symbols[sign+name]
	if !ok {
		damaged()
	}
	return symbol
}

func (r *reader) label(name string) int32 {
	i := slices.IndexFunc(r.rule.labels, func(l label) bool { return l.name == name })
	if i < 0 {
		i, r.rule.labels = len(r.rule.labels), append(r.rule.labels, label{name: name})
	}
	return int32(i)
}

func (r *reader) emit(op op, arg int32) (index int32) {
	r.rule.program = append(r.rule.program, instruction{op, arg})
	return int32(len(r.rule.program) - 1)
}

// land makes a split or jump lead to the next instruction.
func (r *reader) land(from int32) { r.rule.program[from].arg = int32(len(r.rule.program)) }

// alternatives reads up to a closing bracket, which it takes, or the end of the line.
func (r *reader) alternatives() {
	var ends []int32
	for {
		fork := r.emit(split, 0)
		word := r.word()
		for ; word != "" && !strings.Contains("|)]}", word); word = r.word() {
			r.item(word)
		}
		if word != "|" {
			r.rule.program[fork] = instruction{jump, fork + 1}
			break
		}
		ends = append(ends, r.emit(jump, 0))
		r.land(fork)
	}
	for _, end := range ends {
		r.land(end)
	}
}

func (r *reader) item(word string) {
	switch sign, name := word[:1], unquoted(word[1:]); sign {
	case "(":
		r.alternatives()
	case "[", "{":
		fork := r.emit(split, 0)
		if r.alternatives(); sign == "{" {
			r.emit(jump, fork)
		}
		r.land(fork)
	case "*":
		r.emit(takeAny, 0)
	case "?":
		r.emit(resolver, number(name))
	case ":":
		r.group(openLabel, r.label(name))
	case "=":
		// Once the tree is whole, it has a node for the rule.
		r.rule.inPlace, r.hasRulesInPlace = true, true
		fork := r.emit(split, 0)
		r.emit(take, r.symbol("@", name))
		end := r.emit(jump, 0)
		r.land(fork)
		r.group(openRule, r.symbol("@", name))
		r.land(end)
	default:
		r.emit(take, r.symbol(sign, name))
	}
}

func (r *reader) group(open op, arg int32) {
	r.emit(open, arg)
	r.item(r.word())
	r.emit(closeGroup, 0)
}
