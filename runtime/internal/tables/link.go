package tables

import (
	"slices"
	"strconv"
	"sync"

	"github.com/cocotag/cocotag/runtime/schema"
)

// A linker derives the tables from a grammar of format 2.
type linker struct {
	*Tables
	entries map[string]int            // of the rules
	calls   map[int]string            // the rule that each state calls
	soft    []Set                     // the soft keywords of each class
	written map[*Branch]schema.Branch // those that may not start with all that they could
	known   []bool                    // by state: whether it has its sets
	rule    *schema.Rule              // being linked
	blocks  map[string]sequel         // those of its blocks that have been jumped to
}

func link(g *schema.Grammar) *Tables {
	l := &linker{entries: map[string]int{}, calls: map[int]string{}, written: map[*Branch]schema.Branch{}, Tables: &Tables{
		Classic: g.Classic, Yacc: g.Yacc, IgnoreCase: g.IgnoreCase, KeepsComments: g.KeepsComments, TracksLast: g.TracksLast,
		TellsSteering: true,
		SharesText:    g.SharesText, Input: g.Input, Lookahead: g.Lookahead, TerminatorKind: g.Terminator, TerminatorAfter: SetOf(g.TerminatorAfter...),
	}}
	l.addTerminals(g.Terminals)
	l.addLexicon(&g.Lexicon)
	l.States = []State{{Op: Return, Catch: None, Opener: None}}
	for _, start := range g.Starts {
		l.addStart(start, g.AllowsTrailing)
	}
	var extents []extent
	bases := map[string]int{}
	for i := range g.Rules {
		l.rule, l.blocks = &g.Rules[i], map[string]sequel{}
		base := len(l.States)
		bases[l.rule.Name] = base
		l.States = append(l.States, make([]State, g.Number(l.rule))...)
		l.entries[l.rule.Name] = l.chain(l.rule.Steps, base, sequel{}, None).state
		extents = append(extents, extent{l.entries[l.rule.Name], base, len(l.States)})
	}
	l.Bases, l.Hints = bases, map[Mistake]string{}
	for _, h := range g.Hints {
		l.Hints[Mistake{bases[h.Rule] + h.ID, h.Kind}] = h.Text
	}
	t, starts := l.Tables, extent{None, 1, g.FirstState()}
	t.Follow = sync.OnceValue(func() []Set { return t.follow(append(extents, starts)) })
	l.known = make([]bool, len(l.States))
	for i := range l.States {
		l.derive(i)
	}
	l.label(g.Rules)
	if l.Lookahead == 0 && !l.Yacc {
		l.narrowSequels()
		l.DeadEnd, l.States = len(l.States), append(l.States, State{Op: Match})
	}
	return l.Tables
}

func (l *linker) addTerminals(terminals []schema.Terminal) {
	role := func(role schema.Role) int {
		return slices.IndexFunc(terminals, func(t schema.Terminal) bool { return t.Role == role })
	}
	l.ErrorKind, l.InvalidKind = role(schema.Error), role(schema.Invalid)
	l.NewlineKind, l.IndentKind, l.DedentKind = role(schema.Newline), role(schema.Indent), role(schema.Dedent)
	l.Terminals, l.soft = make([]Terminal, len(terminals)), make([]Set, len(terminals))
	for kind, t := range terminals {
		if t.Literal != "" {
			t.Name = strconv.Quote(t.Literal)
		}
		l.Terminals[kind] = Terminal{
			Name: t.Name, Literal: t.Literal, Description: t.Description, Valuable: t.Valuable, LineEnd: t.LineEnd, Pragma: t.Role == schema.Pragma,
			Level: t.Level, Closer: t.Closer, Class: t.Class, Splits: t.Splits,
		}
		if t.Keyword {
			l.addKeyword(kind)
		}
		if t.InContext {
			l.Contextual.Add(kind)
		}
		if t.Soft {
			l.soft[t.Class].Add(kind)
		}
	}
	l.Terminals[EOF].Name, l.Terminals[l.InvalidKind].Name = "end of input", "invalid token"
	for kind, t := range terminals {
		if t.Closer != None && !t.Block {
			l.Terminals[kind].Nesting, l.Terminals[t.Closer].Nesting = 1, -1
		}
	}
}

func (l *linker) addLexicon(from *schema.Lexicon) {
	l.setClasses(from.Ranges)
	for _, s := range from.States {
		l.addState(s)
	}
	for _, m := range from.Modes {
		l.Modes = append(l.Modes, Mode{
			Start: m.Start, Soft: m.Soft, Exclusive: m.Exclusive, ByHand: m.ByHand,
			Skip: SetOf(m.Skip...), From: SetOf(m.From...), To: SetOf(m.To...), Brackets: SetOf(m.Brackets...),
		})
	}
	l.Comments, l.Delimiters = from.Comments, from.Delimiters
	l.findLeads()
}

func (l *linker) addStart(rule string, allowsTrailing bool) {
	call := State{Op: Call, Next: len(l.States) + 1, Label: rule, Catch: None, Opener: None}
	end := State{Op: Match, Next: call.Next, Boundary: true, First: SetOf(EOF), Listed: SetOf(EOF), Catch: None, Opener: None}
	for kind := 0; allowsTrailing && kind < len(l.Terminals); kind++ {
		end.First.Add(kind)
	}
	l.calls[len(l.States)] = rule
	l.States = append(l.States, call, end)
}

// A sequel is what comes after some steps.
type sequel struct {
	state int
	// A span may end before the next token: along with its rule, or before that does.
	endsSpan, endsInnerSpan bool
}

var ops = [...]Op{
	schema.Match: Match, schema.Call: Call, schema.OneOf: Choose, schema.Option: Choose, schema.Repeat: Choose,
	schema.Sync: Sync, schema.Forbid: Forbid, schema.SpanEnd: Mark, schema.Reduce: Reduce,
}

// chain makes the states of some steps of the rule at base, and returns their start.
func (l *linker) chain(steps []schema.Step, base int, next sequel, catch int) sequel {
	for _, step := range slices.Backward(steps) {
		if step.Op == schema.Jump {
			next = l.block(step.Rule, base)
			continue
		}
		id := base + step.ID
		s := &l.States[id]
		*s = State{
			Op: ops[step.Op], Optional: step.Op == schema.Option || step.Op == schema.Repeat, Loop: step.Op == schema.Repeat,
			Boundary: step.Boundary, Captured: step.Captured, Weak: step.Weak, EndsSpan: next.endsSpan, EndsInnerSpan: next.endsInnerSpan,
			Next: next.state, Other: SetOf(step.Follow...), Level: step.Level, Catch: catch, Opener: step.Within.Kind, Slot: step.Within.Slot,
			Order: step.Order, Catches: step.Catches, Lenient: step.Lenient, Searches: step.Searches, Yields: step.Yields, Operators: step.Operators, Holds: SetOf(step.Holds...),
		}
		switch s.Op {
		case Mark:
			next.endsSpan, next.endsInnerSpan = next.endsSpan || next.state == 0, next.endsInnerSpan || next.state != 0
			continue
		case Match:
			l.setMatch(s, &step)
			next = sequel{}
		case Call:
			l.calls[id], s.Label = step.Rule, step.Rule
		case Choose:
			next = l.addBranches(id, &step, base, next)
		case Sync:
			s.Other = SetOf(step.Kinds...)
			l.HasSync, l.AnySync = true, l.AnySync.Union(s.Other)
		case Forbid:
			s.Other = SetOf(step.Kinds...)
			for _, kind := range step.Kinds {
				l.Terminals[kind].NonAssoc = true
			}
		}
		next.state = id
	}
	return next
}

// block makes the states of a block of the rule at base, unless it has them, and returns their start.
func (l *linker) block(name string, base int) sequel {
	if _, known := l.blocks[name]; !known {
		// A jump back to here must make do with less than the whole.
		l.blocks[name] = sequel{state: l.entryOf(name, base), endsInnerSpan: true}
		l.blocks[name] = l.chain(l.stepsOf(name), base, sequel{}, None)
	}
	return l.blocks[name]
}

func (l *linker) stepsOf(block string) []schema.Step {
	return l.rule.Blocks[slices.IndexFunc(l.rule.Blocks, func(b schema.Block) bool { return b.Name == block })].Steps
}

func (l *linker) entryOf(block string, base int) int {
	for _, step := range l.stepsOf(block) {
		switch step.Op {
		case schema.SpanEnd:
		case schema.Jump:
			return l.entryOf(step.Rule, base)
		default:
			return base + step.ID
		}
	}
	return 0
}

func (l *linker) setMatch(s *State, step *schema.Step) {
	s.Listed = SetOf(step.Kinds...)
	s.First = s.Listed
	if step.Any {
		s.Label = "any token"
	} else {
		s.First = s.Listed.Union(l.soft[step.Kinds[0]])
	}
}

// addBranches returns the ends of spans that the decision can come to.
func (l *linker) addBranches(id int, step *schema.Step, base int, next sequel) (before sequel) {
	s := &l.States[id]
	join, catch := next, s.Catch
	if s.Optional {
		before = next
	}
	if s.Loop {
		join.state = id
	}
	if step.Catches {
		catch = id
	}
	s.Branches = make([]Branch, len(step.Branches))
	for i, b := range step.Branches {
		entry := l.chain(b.Steps, base, join, catch)
		before.endsSpan, before.endsInnerSpan = before.endsSpan || entry.endsSpan, before.endsInnerSpan || entry.endsInnerSpan
		s.Branches[i] = Branch{Entry: entry.state, Resolver: b.Resolver, Level: b.Level}
		if b.Barred != nil || b.Only != nil {
			l.written[&s.Branches[i]] = b
		}
		if b.Level > 0 {
			s.Label = "an operator"
		}
	}
	return before
}

// derive works out what a state can start with. No rule is left-recursive, so that ends.
func (l *linker) derive(id int) {
	if l.known[id] {
		return
	}
	l.known[id] = true
	switch s := &l.States[id]; s.Op {
	case Call:
		s.Entry = l.entries[l.calls[id]]
		s.First, s.Listed, s.Skippable = l.startOf(s.Entry, 0)
	case Choose:
		join := s.Next
		if s.Loop {
			join = id
		}
		s.Skippable = s.Optional
		for i := range s.Branches {
			b := &s.Branches[i]
			first, listed, skippable := l.startOf(b.Entry, join)
			barred := SetOf(l.written[b].Barred...)
			if only := l.written[b].Only; only != nil {
				barred = first.Minus(SetOf(only...))
			}
			b.First, b.Skippable = first.Minus(barred), skippable
			s.First, s.Listed, s.Skippable = s.First.Union(b.First), s.Listed.Union(listed.Minus(barred)), s.Skippable || skippable
		}
	case Sync, Forbid, Mark, Reduce:
		s.Skippable = true
	}
}

// startOf returns what the states from one up to another can start with.
func (l *linker) startOf(from, to int) (first, listed Set, skippable bool) {
	for ; from != to; from = l.States[from].Next {
		l.derive(from)
		s := &l.States[from]
		first, listed = first.Union(s.First), listed.Union(s.Listed)
		if !s.Skippable {
			return first, listed, false
		}
	}
	return first, listed, true
}

// label names the state that each rule starts with after the rule. A name is of use only for several terminals, unless it is a description.
func (l *linker) label(rules []schema.Rule) {
	for _, r := range rules {
		s := &l.States[l.entries[r.Name]]
		if !s.Skippable && (s.Op == Call || s.Op == Choose) {
			s.Label = r.Name
		}
	}
	for i := range l.States {
		if l.States[i].Listed.Len() < 2 {
			l.States[i].Label = ""
		}
	}
	described := map[string]string{}
	for _, r := range rules {
		described[r.Name], l.HasDescribedRules = r.Description, l.HasDescribedRules || r.Description != ""
		if s := &l.States[l.entries[r.Name]]; r.Description != "" && !s.Loop && s.Op != Return {
			s.Label, s.Described = r.Description, true
		}
	}
	for id, rule := range l.calls {
		if s := &l.States[id]; described[rule] != "" && !s.Described {
			s.Label, s.Described = described[rule], true
		}
	}
}
