package plan

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// Walk calls visit for each of the steps and for all steps within them.
func Walk(steps []*Node, visit func(*Node)) {
	for _, n := range steps {
		visit(n)
		Walk(n.Body, visit)
		for _, b := range n.Branches {
			if b.Resolver != nil {
				visit(b.Resolver)
			}
			Walk(b.Body, visit)
		}
	}
}

// Walk calls visit for every step of the parser.
func (p *Parser) Walk(visit func(*Node)) {
	for _, start := range p.Starts {
		Walk(start, visit)
	}
	for _, r := range p.Rules {
		r.Walk(visit)
	}
}

// Walk calls visit for every step of r and of its blocks.
func (r *Rule) Walk(visit func(*Node)) {
	for _, part := range r.Parts() {
		Walk(part.Body, visit)
	}
}

// Parts returns r and its blocks.
func (r *Rule) Parts() []*Rule { return append([]*Rule{r}, r.Blocks...) }

// Has reports whether some step of the parser passes a test.
func (p *Parser) Has(test func(*Node) bool) (found bool) {
	p.Walk(func(n *Node) { found = found || test(n) })
	return found
}

// NonAssoc returns the operators that some Forbid refuses.
func (p *Parser) NonAssoc() (set Set) {
	p.Walk(func(n *Node) {
		if n.Op == Forbid {
			set = set.Union(n.Set)
		}
	})
	return set
}

// Word returns a terminal as it stands in an example of input.
func (p *Parser) Word(kind int) string {
	switch t := p.Grammar.Terminals[kind]; {
	case kind == 0:
		return "(end of input)"
	case strings.TrimSpace(t.Literal) == t.Literal && t.Literal != "":
		return t.Literal
	default:
		return t.Name
	}
}

// EachVar calls visit with each place in n itself that names a variable.
func (n *Node) EachVar(visit func(**Var)) {
	places := []**Var{&n.Var, &n.From}
	for i := range n.Captures {
		places = append(places, &n.Captures[i].Var)
	}
	for i := range n.Sees {
		places = append(places, &n.Sees[i])
	}
	if r := n.Reduction; r != nil {
		places = append(places, &r.Result, &r.Faults, &r.Start, &r.Span, &r.Comments)
		for i := range r.Vars {
			places = append(places, &r.Vars[i])
		}
	}
	for _, place := range places {
		if *place != nil {
			visit(place)
		}
	}
}

// Clone returns a deep copy of the steps that shares their variables.
func Clone(steps []*Node) []*Node {
	clones := make([]*Node, len(steps))
	for i, n := range steps {
		c := *n
		c.Captures, c.Sees, c.Body, c.Branches = slices.Clone(n.Captures), slices.Clone(n.Sees), Clone(n.Body), nil
		for _, b := range n.Branches {
			c.Branches = append(c.Branches, b.Clone())
		}
		if n.Reduction != nil {
			r := *n.Reduction
			r.Vars, c.Reduction = slices.Clone(r.Vars), &r
		}
		clones[i] = &c
	}
	return clones
}

// Clone returns a deep copy of b that shares its variables.
func (b *Branch) Clone() *Branch {
	c := *b
	c.Body = Clone(b.Body)
	if b.Resolver != nil {
		c.Resolver = Clone([]*Node{b.Resolver})[0]
	}
	return &c
}

// Decides reports whether n is a OneOf, Option or Repeat.
func (n *Node) Decides() bool { return n.Op == OneOf || n.Op == Option || n.Op == Repeat }

// Parses reports whether n can consume tokens.
func (n *Node) Parses() bool { return n.Op <= Guard }

// IsResolver reports whether n is the code of an IF.
func (n *Node) IsResolver() bool {
	return n.Op == Code && n.Source != nil && n.Source.Op == grammar.Resolver
}

// AlwaysTrue reports whether n is IF(true).
func (n *Node) AlwaysTrue() bool { return n.IsResolver() && strings.TrimSpace(n.Code.Text) == "true" }

// WeakLoop reports whether n is a loop that starts with a WEAK separator.
func (n *Node) WeakLoop() bool {
	if n.Op != Repeat || len(n.Branches) != 1 || n.Branches[0].Resolver != nil || n.Operators != nil {
		return false
	}
	body := n.Branches[0].Body
	return len(body) > 0 && body[0].Op == Match && body[0].Weak
}

// HasLevels reports whether some branch of n is an operator with a level.
func (n *Node) HasLevels() bool {
	return slices.ContainsFunc(n.Branches, func(b *Branch) bool { return b.Level > 0 })
}

// ListsElements reports whether n stands between, or before, the elements of a list.
func (n *Node) ListsElements() bool {
	if n.Op == Repeat {
		return n.Operators == nil && !n.Unguarded || n.Operators != nil && n.Branches[0].Body[0].Op == Guard && !n.Operators.Ranked && !n.HasLevels()
	}
	return n.Op == Option && slices.ContainsFunc(n.Branches, func(b *Branch) bool {
		return slices.ContainsFunc(b.Body, func(inner *Node) bool { return inner.Op == Repeat && inner.Operators == nil })
	})
}

// Then returns the start of one thing followed by another.
func (s Start) Then(next Start) Start {
	if !s.Nullable {
		return s
	}
	return Start{s.First.Union(next.First), s.Listed.Union(next.Listed), next.Nullable}
}

// StartOf returns what the steps can start with. The rules that they call must have their Start.
func StartOf(steps []*Node) Start {
	start := Start{Nullable: true}
	for _, n := range steps {
		start = start.Then(n.Start())
		if !start.Nullable {
			break
		}
	}
	return start
}

// Start returns what n can start with.
func (n *Node) Start() Start {
	switch n.Op {
	case Match:
		return Start{n.Set, n.Listed, false}
	case Call, Jump:
		return n.Rule.Start
	case Guard:
		return StartOf(n.Body)
	}
	start := Start{Nullable: n.Op != OneOf}
	for _, b := range n.Branches {
		own := b.Start()
		start = Start{start.First.Union(own.First), start.Listed.Union(own.Listed), start.Nullable || own.Nullable}
	}
	return start
}

// Start returns what b can start with.
func (b *Branch) Start() Start {
	start := StartOf(b.Body)
	if b.Only != nil {
		start.First, start.Listed = start.First.Intersect(b.Only), start.Listed.Intersect(b.Only)
	}
	return start
}

// Methods returns the methods that a handler calls.
func Methods(h *grammar.Handler) []*grammar.Method {
	if h.Method != nil {
		return []*grammar.Method{h.Method}
	}
	return actions(h.Struct)
}

func actions(s *grammar.Struct) (methods []*grammar.Method) {
	if s == nil {
		return nil
	}
	for _, f := range s.Fields {
		methods = append(methods, actions(f.Embedded)...)
	}
	return append(methods, s.Actions...)
}

// Values returns every value that a handler passes to a method or assigns to a field.
func Values(h *grammar.Handler) (values []grammar.Value) {
	var fields func(*grammar.Struct)
	fields = func(s *grammar.Struct) {
		for _, f := range s.Fields {
			if f.Embedded != nil {
				fields(f.Embedded)
			} else {
				values = append(values, f.Value)
			}
		}
	}
	if h.Struct != nil {
		fields(h.Struct)
	}
	if h.Pass != nil {
		values = append(values, grammar.Value{Slot: h.Pass})
	}
	for _, m := range Methods(h) {
		values = append(values, m.Args...)
	}
	return values
}

// Needs reports whether one of the values comes from source.
func Needs(values []grammar.Value, source grammar.Source) bool {
	return slices.ContainsFunc(values, func(v grammar.Value) bool { return v.Source == source })
}
