// Package rig sets up the parts of the runtime on small grammars, for their tests.
package rig

import (
	"crypto/sha256"
	"fmt"
	"io"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
	"github.com/cocotag/cocotag/runtime/schema"
)

// Alphabet holds the terminals of every grammar here, in the order of their kinds from 1. The last two are brackets.
const Alphabet = "abcdxy,;<>"

// Kind returns that of a character of the alphabet.
func Kind(c byte) int { return 1 + strings.IndexByte(Alphabet, c) }

// Grammar returns a grammar with rules such as "S=a[B|c]{d}(x|y)". The first is the start rule.
// Capitals are rules, spaces are skipped in its input, and # starts a comment.
func Grammar(rules ...string) *schema.Grammar {
	g := &schema.Grammar{Starts: []string{rules[0][:1]}, TracksLast: true, SharesText: true}
	plain := schema.Terminal{Closer: schema.None, Class: schema.None}
	g.Terminals = make([]schema.Terminal, len(Alphabet)+2)
	for kind := range g.Terminals {
		g.Terminals[kind] = plain
	}
	for i, c := range []byte(Alphabet) {
		g.Terminals[i+1].Literal, g.Terminals[i+1].Valuable = string(c), c >= 'a'
	}
	g.Terminals[0].Role, g.Terminals[len(Alphabet)+1].Role, g.Terminals[Kind('<')].Closer = schema.End, schema.Invalid, Kind('>')
	for _, rule := range rules {
		text := rule[2:]
		g.Rules = append(g.Rules, schema.Rule{Name: rule[:1], Steps: readSteps(&text)})
	}
	g.Lexicon = lexicon()
	return g
}

func readSteps(text *string) (steps []schema.Step) {
	for *text != "" && !strings.ContainsAny((*text)[:1], "|)]}") {
		c := (*text)[0]
		*text = (*text)[1:]
		switch op, isBracket := map[byte]schema.Op{'(': schema.OneOf, '[': schema.Option, '{': schema.Repeat}[c]; {
		case isBracket:
			step := schema.Step{Op: op, Boundary: op == schema.Repeat}
			for more := true; more; *text = (*text)[1:] {
				step.Branches = append(step.Branches, schema.Branch{Steps: readSteps(text)})
				more = (*text)[0] == '|'
			}
			steps = append(steps, step)
		case 'A' <= c && c <= 'Z':
			steps = append(steps, schema.Step{Op: schema.Call, Rule: string(c)})
		default:
			steps = append(steps, schema.Step{Op: schema.Match, Kinds: []int{Kind(c)}, Opens: c == '<'})
		}
	}
	return steps
}

// lexicon has the kind of each terminal for its class and its state. Class 0 is any other character, and the last is white space.
func lexicon() schema.Lexicon {
	const blank = len(Alphabet) + 1
	l := schema.Lexicon{Terminator: schema.None, Modes: []schema.Mode{{Skip: []int{blank}, Soft: schema.None}}, Comments: []schema.Comment{{From: "#", To: "\n", Opener: schema.None}}}
	for c := range byte(128) {
		class := Kind(c)
		if c == ' ' || c == '\n' {
			class = blank
		}
		l.Ranges = append(l.Ranges, schema.Range{Size: 1, Class: class})
	}
	l.Ranges = append(l.Ranges, schema.Range{Size: 0x110000 - 128})
	none := schema.ScanState{Ending: schema.Ending{Kind: schema.None, Head: schema.None, Tail: schema.None}, Toward: schema.None}
	l.States = []schema.ScanState{none}
	l.States[0].Moves = []schema.Move{{Classes: 1, To: schema.None}}
	for kind := 1; kind < blank; kind++ {
		end := none
		end.Kind, end.Moves = kind, []schema.Move{{Classes: blank + 1, To: schema.None}}
		l.States = append(l.States, end)
		l.States[0].Moves = append(l.States[0].Moves, schema.Move{Classes: 1, To: kind})
	}
	l.States[0].Moves = append(l.States[0].Moves, schema.Move{Classes: 1, To: schema.None})
	return l
}

// Text returns g as a generated file would hold it.
func Text(g *schema.Grammar) string {
	return g.Text(func(text []byte) string { return fmt.Sprintf("%x", sha256.Sum256(text)) })
}

// A Rig is the parts of one parse, with nothing to drive them.
type Rig struct {
	*tables.Tables
	Registers registers.Registers
	Limits    limit.Limits
	Stack     stack.Stack
	Feed      feed.Feed
	Faults    []*scan.Fault // that the feed has reported
}

// New returns a rig on src or, if r is not nil, on r. It stands in the start rule, at depth 1.
func New(g *schema.Grammar, src string, r io.Reader) *Rig {
	rig := &Rig{Tables: tables.Load(Text(g)), Limits: limit.Limits{MaxDepth: 1 << 20, MaxTokenSize: 1 << 20}}
	rig.Registers.Streaming = r != nil
	s := &rig.Feed.Scanner
	s.Tables, s.Registers, s.Generated, s.Limits = rig.Tables, &rig.Registers, rig, &rig.Limits
	s.Window.Open("in", src, r)
	rig.Stack.Init(rig.Tables, &rig.Limits, &rig.Feed)
	rig.Feed.Init(&rig.Stack, rig, 2)
	rig.Stack.Push(1, 1, 0)
	return rig
}

// ScanToken does as generated code would for a terminal after at most one space, and leaves the rest to the runtime.
func (r *Rig) ScanToken() int {
	regs := &r.Registers
	i := regs.Pos
	if i >= 0 && i < len(regs.Src) && regs.Src[i] == ' ' {
		i++
	}
	if i < 0 || i >= len(regs.Src) || Kind(regs.Src[i]) == 0 {
		return registers.Pending
	}
	regs.Kind, regs.Start, regs.End = Kind(regs.Src[i]), i, i+1
	return regs.Kind
}

// ScanFault makes the rig a [feed.Listener].
func (r *Rig) ScanFault(fault *scan.Fault) { r.Faults = append(r.Faults, fault) }

// Pragma is never called, since no grammar here has one.
func (r *Rig) Pragma(int) {}

// Take consumes the next token as generated code does, and returns its name.
func (r *Rig) Take() string {
	kind, regs := r.Feed.Next(), &r.Registers
	regs.LastKind, regs.LastStart, regs.Pos, regs.Kind = kind, regs.Start, regs.End, registers.Pending
	return r.Name(kind)
}

// Name returns the character of a terminal, $ for the end of input or ? for text that is no token.
func (r *Rig) Name(kind int) string { return ("$" + Alphabet + "?")[kind:][:1] }

// Names returns those of a set.
func (r *Rig) Names(set tables.Set) (names string) {
	for kind := range set.All() {
		names += r.Name(kind)
	}
	return names
}

// Start returns the point at the start of the start rule.
func (r *Rig) Start() stack.Point { return stack.Point{State: r.States[1].Entry, Depth: 1} }

// Pass consumes the terminal at a point, and returns the point after it.
func (r *Rig) Pass(at stack.Point) stack.Point {
	r.Take()
	next := stack.Point{State: r.States[at.State].Next, Depth: at.Depth}
	if s := r.States[next.State]; s.Opener == r.Registers.LastKind && s.Slot != tables.None {
		r.Stack.Frames[at.Depth].Open[s.Slot] = r.Registers.Pos
	}
	return next
}

// Branch returns the point at the start of a branch of the decision at a point.
func (r *Rig) Branch(at stack.Point, i int) stack.Point {
	return stack.Point{State: r.States[at.State].Branches[i].Entry, Depth: at.Depth}
}

// Call makes the call at a point, and returns the start of its rule.
func (r *Rig) Call(at stack.Point) stack.Point {
	r.Stack.Push(at.Depth+1, at.State, 0)
	return stack.Point{State: r.States[at.State].Entry, Depth: at.Depth + 1}
}
