// Package interp follows a plan step by step, on the engine that generated
// parsers use, so that it gives the same verdicts and errors as they do.
package interp

import (
	"cmp"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
	"github.com/cocotag/cocotag/runtime/coco"
)

// An Event is one step of a parse: a rule is entered or left, or a token consumed.
type Event struct {
	Depth int
	Rule  string // empty for a token
	Leave bool
	Token *Tree
	Pos   coco.Pos
}

type machine struct {
	coco.Engine
	plan     *plan.Program
	trace    func(Event)
	nonAssoc plan.Set
	detour   *detour // nil in an ordinary parse
	outcome  int     // of the fused rule that has just been parsed
	forest
}

// A frame is the state of one rule in progress.
type frame struct {
	depth   uint
	level   int
	calling int // the state; its address shows the engine how much stack the rule takes
	marks   map[*plan.Var]int
	site    *plan.Node // the call
	next    *plan.Rule // the block that it has jumped to
}

// ScanToken leaves all scanning to the engine's tables.
func (m *machine) ScanToken() int { return coco.Pending }

// Parse parses r as p's first start rule.
func Parse(p *plan.Program, name string, r io.Reader, trace func(Event), opts []coco.Option) (*Tree, error) {
	m := &machine{plan: p, trace: trace, nonAssoc: p.NonAssoc()}
	return m.tree(0, func() { m.begin(name, "", r, opts) })
}

// FirstMistake returns the first error of src as p's first start rule. If that is a token out of
// place, it also returns the kind of that and the state by which hints know the place; or else None.
func FirstMistake(p *plan.Program, src string) (state, kind int, err error) {
	m := &machine{plan: p, nonAssoc: p.NonAssoc()}
	_, err = m.tree(0, func() { m.begin("", src, nil, []coco.Option{coco.MaxErrors(1)}) })
	state, kind = m.LastMistake()
	return state, kind, err
}

// tree parses as one of the start rules the input that begin opens.
func (m *machine) tree(start int, begin func()) (*Tree, error) {
	call, end := m.plan.Starts[start][0], m.plan.Starts[start][1]
	err := m.parse(call, end, begin)
	if len(m.trees) != 1 || m.trees[0].Rule == "" {
		m.wrap(call.Rule, 0, m.now()) // the parse was cut short
	}
	return m.trees[0], err
}

func (m *machine) parse(call, end *plan.Node, begin func()) (err error) {
	defer m.Finish(&err)
	begin()
	m.call(call, &frame{})
	if !m.plan.Grammar.Source.Options.AllowTrailing && m.Next() != 0 {
		m.Expect(m.plan.Number(end), 0)
	}
	return nil
}

// Tokens returns the tokens of r.
func Tokens(p *plan.Program, name string, r io.Reader) iter.Seq2[*Tree, error] {
	return func(yield func(*Tree, error) bool) {
		m := &machine{plan: p}
		m.EachToken(func() { m.begin(name, "", r, nil) }, func(tok coco.Token, err error) bool {
			return yield(m.leaf(tok), err)
		})
	}
}

// Limits lists what the generated parser does and Parse cannot.
func Limits(p *plan.Program) (limits []string) {
	resolves := false
	p.Walk(func(n *plan.Node) {
		resolves = resolves || n.IsResolver() && !n.AlwaysTrue()
	})
	if resolves {
		limits = append(limits, "resolvers cannot be evaluated without a Go build: each IF counts as true if the tokens ahead fit its alternative best")
	}
	if hook := p.Grammar.Source.Scanner; p.Grammar.Source.HasLexer() {
		limits = append(limits, "the lexer cannot be called without a Go build: the input is read as names of tokens, between blanks")
	} else if hook != nil {
		limits = append(limits, "the scanner method "+hook.Method.Text+" cannot be called without a Go build: the grammar's own tokens are used")
	}
	for _, t := range p.Grammar.Source.ByHand {
		limits = append(limits, "the method "+t.Method.Text+" cannot be called without a Go build: the token "+t.Token.Text+" never matches")
	}
	return limits
}

// leaf copies the text, since the engine may reuse its window.
func (m *machine) leaf(tok coco.Token) *Tree {
	return &Tree{Terminal: m.plan.Grammar.Terminals[tok.Kind].Name, Text: strings.Clone(tok.Text), Span: m.SpanOf(tok)}
}

func (m *machine) steps(steps []*plan.Node, f *frame) {
	for _, n := range steps {
		switch n.Op {
		case plan.Match:
			m.match(n, f)
		case plan.Call:
			m.call(n, f)
			m.Pass(m.plan.Number(n), f.depth, plan.AnyContext)
		case plan.OneOf, plan.Option, plan.Repeat:
			for m.decide(n, f) {
			}
		case plan.Jump:
			if !m.Unwinding() {
				f.next = n.Rule
			}
		case plan.Guard:
			m.steps(n.Body, f)
		case plan.Sync:
			m.Sync(m.plan.Number(n), f.depth)
		case plan.Forbid:
			if n.Set.Has(m.Next()) {
				m.Forbid(m.plan.Number(n), f.depth)
			}
		case plan.Note:
			m.outcome = n.Level
		case plan.Recall:
			m.steps(n.Branches[min(m.outcome, len(n.Branches)-1)].Body, f)
		case plan.Settle:
			m.Settle()
		case plan.Mark:
			if n.Var.Holds == plan.TreeMark {
				if f.marks == nil {
					f.marks = map[*plan.Var]int{}
				}
				f.marks[n.Var] = m.now()
			}
		case plan.Wrap:
			m.wrap(n.Rule, f.marks[n.Var], f.marks[n.From])
		}
	}
}

func (m *machine) match(n *plan.Node, f *frame) {
	if !n.Set.Has(m.Next()) && !m.Expect(m.plan.Number(n), f.depth) {
		return
	}
	leaf := m.leaf(m.Token())
	m.LastKind, m.LastStart, m.Pos, m.Kind = m.Kind, m.Start, m.End, coco.Pending
	m.Pass(m.plan.Number(n), f.depth, plan.AnyContext)
	leaf.Span = m.Span(leaf.Span.Start) // empty for a token that recovery supplied
	m.add(leaf)
	if m.trace != nil {
		m.trace(Event{Depth: int(f.depth), Token: leaf, Pos: leaf.Span.Start})
	}
	if slot := m.plan.States[n].Slot; slot != plan.None {
		m.Opened(f.depth, slot)
	}
	if n.Kind != plan.None && m.plan.Grammar.Terminals[n.Kind].Role == check.Error {
		m.AfterError(m.plan.Number(n), f.depth)
	}
}

func (m *machine) call(n *plan.Node, caller *frame) {
	f := &frame{depth: caller.depth + 1, level: n.Level, site: n}
	if n.Bound == plan.Inherited {
		f.level = caller.level
	}
	caller.calling = m.plan.Number(n)
	if !m.Descend(f.depth, &caller.calling) {
		return
	}
	event := Event{Depth: int(caller.depth), Rule: n.Rule.Source.Name}
	if m.trace != nil {
		event.Pos = m.StartPos()
		m.trace(event)
	}
	begin := m.now()
	for f.next = n.Rule; f.next != nil; {
		part := f.next
		f.next = nil
		m.steps(part.Body, f)
	}
	if !n.Rule.Fused {
		m.wrap(n.Rule, begin, m.now())
	}
	if m.trace != nil {
		event.Leave, event.Pos = true, m.Span(event.Pos).End
		m.trace(event)
	}
}

// decide makes a decision and follows it. It reports whether the decision is to be made again.
func (m *machine) decide(n *plan.Node, f *frame) (again bool) {
	d, state := m.plan.Decisions[n], m.plan.Number(n)
	way, forced := m.detour.wayAt(n, f.site, m)
	if forced {
		defer m.detour.arrive(m)
	} else if n.Catching {
		way = 0
	} else {
		way = m.choose(n, f)
	}
	if way == plan.None {
		if m.Retry(state, f.depth) {
			return true
		}
		way = d.Default
	}
	if !forced && m.refuses(n, way, f) {
		if n.Branches[way].Start().First.Meets(m.nonAssoc) && m.Retry(state, f.depth) {
			return true
		}
		way = d.Default
	}
	if way != plan.None && way < len(n.Branches) {
		b, before := n.Branches[way], m.Consumed()
		m.steps(b.Body, f)
		if n.Op == plan.Repeat && m.Consumed() == before && b.Start().Nullable {
			return false
		}
	} else if n.Op == plan.Repeat {
		return false
	}
	return d.Catches && m.Caught(state, f.depth) || n.Op == plan.Repeat
}

// refuses reports whether a way is an operator that binds too loosely for the rule in progress.
func (m *machine) refuses(n *plan.Node, way int, f *frame) bool {
	out := m.plan.Decisions[n].Default
	if way == plan.None || way == len(n.Branches) || out == plan.None {
		return false
	}
	level := n.Branches[way].Level
	return level > 0 && f.level > level && m.Yields(m.plan.Number(n), f.depth, out)
}

// choose returns the branch that the next tokens select, or plan.None.
func (m *machine) choose(n *plan.Node, f *frame) int {
	d, state, terminals := m.plan.Decisions[n], m.plan.Number(n), len(m.plan.Grammar.Terminals)
	for _, ask := range d.Asks {
		if ask.On.Has(m.Next()) && (n.Branches[ask.Branch].Resolver.AlwaysTrue() || m.Guess(state, f.depth, ask.Branch)) {
			return ask.Branch
		}
	}
	kind := m.Next()
	if tree := follow(d.Trees, kind); tree != nil {
		for i := 2; tree.Edges != nil; i++ {
			tree = cmp.Or(follow(tree.Edges, m.Ahead(i)), &plan.Tree{Branch: plan.None})
		}
		switch {
		case tree.Search:
			kind = m.Search(state, f.depth, tree.Branch)
		case tree.Exits:
			kind = m.Exits(state, f.depth, tree.Branch, tree.Confirm)
		case tree.Branch != plan.None && tree.Confirm == 0:
			return tree.Branch
		default:
			kind = m.Predict(state, f.depth, tree.Branch, tree.Confirm)
		}
		if kind >= terminals {
			return kind - terminals
		}
	}
	return slices.IndexFunc(d.Cases, func(set plan.Set) bool { return set.Has(kind) })
}

func follow(edges []plan.Edge, kind int) *plan.Tree {
	for _, e := range edges {
		if e.On.Has(kind) {
			return e.Then
		}
	}
	return nil
}
