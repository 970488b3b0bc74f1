package rewrite

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// alike reports whether two ways start with a step that they can share.
func (f *factorer) alike(a, b *way) bool {
	i, j := a.head(), b.head()
	return i >= 0 && j >= 0 && (sameShape(a.Body[i], b.Body[j]) || f.Searches && sameButForBound(a.Body[i], b.Body[j])) &&
		a.Level == b.Level && a.Tightest == b.Tightest && a.allowed(i).Equal(b.allowed(j)) &&
		(a.Only == nil && b.Only == nil || !a.Body[i].Start().Nullable) && f.canWait(a, i) && f.canWait(b, j) &&
		f.endsBeforeOperator(a, i) == f.endsBeforeOperator(b, j)
}

// endsBeforeOperator reports whether w ends an alternative that has a level, and then takes a terminal that has one.
// The levels decide between that and taking the terminal first, so the two cannot share it.
func (f *factorer) endsBeforeOperator(w *way, head int) bool {
	if f.yacc {
		return false // see canWait
	}
	return slices.ContainsFunc(w.Body[:head], func(n *plan.Node) bool { return n.Op == plan.End }) &&
		slices.ContainsFunc(w.Body[head].Start().Listed.Kinds(), func(kind int) bool { return f.g.Terminals[kind].Level > 0 })
}

// sameButForBound reports whether two calls differ only in that one is an inner operand, as in "if" E and "if" E "else" E.
func sameButForBound(a, b *plan.Node) bool {
	return a.Op == plan.Call && b.Op == plan.Call && (a.Bound == plan.Unbound || b.Bound == plan.Unbound) && sameCall(a, b)
}

func sameCall(a, b *plan.Node) bool {
	return a.Rule == b.Rule && argumentText(a) == argumentText(b) && a.Sees == nil && b.Sees == nil
}

// shareBound makes a call stand for another too. Where they differ, its level becomes a mere preference.
func shareBound(shared, other *plan.Node) {
	if shared.Bound == other.Bound && shared.Level == other.Level {
		return
	}
	shared.Bound, shared.Level = max(shared.Bound, other.Bound), max(shared.Level, other.Level)
	if shared.Bound == plan.Firm {
		shared.Bound, shared.Rule.Yields = plan.Yielding, true
	}
}

// allowed returns the tokens on which w may enter its head.
func (w *way) allowed(at int) plan.Set {
	first := w.Body[at].Start().First
	if w.Only != nil {
		return first.Intersect(w.Only)
	}
	return first
}

// sameShape reports whether two steps parse the same, and do nothing else but capture.
func sameShape(a, b *plan.Node) bool {
	if a.Op != b.Op {
		return false
	}
	switch a.Op {
	case plan.Match:
		return a.Set.Equal(b.Set) && a.Weak == b.Weak
	case plan.Call:
		return a.Level == b.Level && a.Bound == b.Bound && sameCall(a, b)
	case plan.Guard:
		return slices.EqualFunc(a.Body, b.Body, sameShape)
	case plan.Store:
		return a.From.Holds == plan.Joined && b.From.Holds == plan.Joined
	case plan.Sync:
		return true
	}
	return a.Decides() && a.Operators == nil && b.Operators == nil && a.Unguarded == b.Unguarded && slices.EqualFunc(a.Branches, b.Branches, func(x, y *plan.Branch) bool {
		return x.Resolver == nil && y.Resolver == nil && x.Only.Equal(y.Only) && slices.EqualFunc(x.Body, y.Body, sameShape)
	})
}

func argumentText(call *plan.Node) string {
	if call.Source.Args == nil {
		return ""
	}
	return call.Source.Args.Code.Text
}

// A use is everything that the head of one way captures in one variable.
type use struct {
	v         *plan.Var
	signature string // equal for uses that compute the same value
	nodes     []int  // by their index in the head
	captures  []plan.Capture
	shared    bool
}

func nodesOf(head *plan.Node) (nodes []*plan.Node) {
	plan.Walk([]*plan.Node{head}, func(n *plan.Node) { nodes = append(nodes, n) })
	return nodes
}

func usesOf(head *plan.Node) (uses []*use) {
	for i, n := range nodesOf(head) {
		for _, c := range n.Captures {
			at := slices.IndexFunc(uses, func(u *use) bool { return u.v == c.Var })
			if at < 0 {
				at, uses = len(uses), append(uses, &use{v: c.Var, signature: fmt.Sprint(c.Var.Holds, typeName(c.Var.Type))})
			}
			u := uses[at]
			u.nodes, u.captures = append(u.nodes, i), append(u.captures, c)
			u.signature += fmt.Sprint(";", i, conversionName(c))
		}
	}
	return uses
}

func conversionName(c plan.Capture) string {
	name := fmt.Sprint(c.Convert, " ", typeName(c.Type), " ", c.Adapt, c.Unquote, c.Placed, c.Field)
	if c.Method != nil {
		name += c.Method.Name
	}
	return name
}

func typeName(t types.Type) string {
	if t == nil {
		return ""
	}
	return t.String()
}

// A merger builds the step that several ways share.
type merger struct {
	ways    []*way
	waiting [][]*plan.Node // by way: what must run before the rest of it
	uses    [][]*use       // by way
	nodes   []*plan.Node   // of the shared step
	temps   map[string]*plan.Var
}

// merge takes the first step off ways that are alike, and returns it, after the
// marks that precede it. Whatever else precedes it in a way waits there, and so
// does each capture that could fail or that not all the ways make.
//
//	<empty> n:int "x" | s:int "y"   becomes   tok:int ( <empty> n=tok "x" | s=tok "y" )
func (f *factorer) merge(ways []*way) ([]*plan.Node, bool) {
	head := plan.Clone(ways[0].Body[ways[0].head():][:1])[0]
	m := &merger{ways: ways, nodes: nodesOf(head), temps: map[string]*plan.Var{}}
	for _, w := range ways {
		shareBound(head, w.Body[w.head()])
		shareRefers(m.nodes, nodesOf(w.Body[w.head()]))
		m.uses = append(m.uses, usesOf(w.Body[w.head()]))
		m.waiting = append(m.waiting, slices.DeleteFunc(slices.Clone(w.Body[:w.head()]), func(n *plan.Node) bool { return n.Op == plan.Mark || n.Op == plan.End }))
	}
	if !m.possible() {
		return nil, false
	}
	for _, n := range m.nodes {
		n.Captures = nil
	}
	marks := m.hoistMarks()
	for _, u := range m.uses[0] {
		if m.shareable(u) {
			m.shareVariable(u)
		}
	}
	for i, w := range ways {
		for _, u := range m.uses[i] {
			if !u.shared {
				m.waiting[i] = append(m.waiting[i], m.setAside(u))
			}
		}
		w.Body = slices.Concat(m.waiting[i], w.Body[w.head()+1:])
	}
	return append(marks, head), true
}

// possible reports whether every capture that has to wait can.
func (m *merger) possible() bool {
	for _, uses := range m.uses {
		for _, u := range uses {
			inStore := slices.ContainsFunc(u.nodes, func(i int) bool { return m.nodes[i].Op == plan.Store })
			joinedHere := u.v.Holds == plan.Joined && slices.ContainsFunc(m.nodes, func(n *plan.Node) bool { return n.Op == plan.Store })
			if joinedHere && !m.shareable(u) {
				return false
			}
			if slices.ContainsFunc(u.captures, plan.Capture.Fallible) && !m.eager(u) {
				first := conversionName(u.captures[0])
				if inStore || slices.ContainsFunc(u.captures, func(c plan.Capture) bool { return conversionName(c) != first }) {
					return false
				}
			}
		}
	}
	return true
}

// twins returns, for each way, its use that computes the same as u; or nil if one has none.
func (m *merger) twins(u *use) (twins []*use) {
	for _, uses := range m.uses {
		i := slices.IndexFunc(uses, func(other *use) bool { return other.signature == u.signature })
		if i < 0 {
			return nil
		}
		twins = append(twins, uses[i])
	}
	return twins
}

// eager reports whether a conversion may run at once: every way makes it, and no method is waiting to go first.
func (m *merger) eager(u *use) bool {
	calls := slices.ContainsFunc(u.captures, func(c plan.Capture) bool { return c.Method != nil })
	return m.twins(u) != nil && !(calls && slices.ContainsFunc(slices.Concat(m.waiting...), func(n *plan.Node) bool { return len(userCalls(n)) > 0 }))
}

// hoistMarks returns the marks before the ways' heads, one of each kind.
func (m *merger) hoistMarks() (marks []*plan.Node) {
	for _, w := range m.ways {
		for _, n := range w.Body[:w.head()] {
			if n.Op != plan.Mark {
				continue
			}
			i := slices.IndexFunc(marks, func(other *plan.Node) bool {
				return other.Var == n.Var || w.own[n.Var] && n.Var.Holds != plan.TreeMark && other.Var.Holds == n.Var.Holds && other.From == n.From
			})
			if i < 0 {
				marks = append(marks, plan.Clone([]*plan.Node{n})[0])
			} else {
				rename(w.Body, map[*plan.Var]*plan.Var{n.Var: marks[i].Var})
			}
			delete(w.own, n.Var)
		}
	}
	return marks
}

// shareable reports whether all the ways can capture into the variable of u:
// they compute the same, and nobody can tell.
func (m *merger) shareable(u *use) bool {
	if !m.eager(u) {
		return false
	}
	identical, private := true, true
	for i, twin := range m.twins(u) {
		if mentions(m.waiting[i])[twin.v] > 0 {
			return false
		}
		identical = identical && twin.v == u.v
		private = private && m.ways[i].own[twin.v] && twin.v.Pinned == u.v.Pinned && (!u.v.Pinned || twin.v.Name == u.v.Name)
	}
	return identical || private
}

func (m *merger) shareVariable(u *use) {
	m.capture(u, u.v)
	for i, twin := range m.twins(u) {
		rename(m.ways[i].Body, map[*plan.Var]*plan.Var{twin.v: u.v})
		delete(m.ways[i].own, u.v)
		twin.shared = true
	}
}

func (m *merger) capture(u *use, into *plan.Var) {
	for i, c := range u.captures {
		c.Var = into
		n := m.nodes[u.nodes[i]]
		n.Captures = append(n.Captures, c)
	}
}

// setAside captures a use in a temporary, and returns the step that moves it on once its way is taken.
func (m *merger) setAside(u *use) *plan.Node {
	if !slices.ContainsFunc(u.captures, plan.Capture.Fallible) || m.eager(u) {
		if m.temps[u.signature] == nil {
			m.temps[u.signature] = &plan.Var{Name: u.v.Name, Holds: u.v.Holds, Type: u.v.Type}
			m.capture(u, m.temps[u.signature])
		}
		return &plan.Node{Op: plan.Copy, Var: u.v, From: m.temps[u.signature]}
	}
	key := fmt.Sprint(u.nodes)
	if m.temps[key] == nil {
		m.temps[key] = &plan.Var{Name: "tok", Holds: plan.Token}
		if m.nodes[0].Op != plan.Match {
			m.temps[key] = &plan.Var{Name: "toks", Holds: plan.Tokens}
		}
		for _, i := range u.nodes {
			m.nodes[i].Captures = append(m.nodes[i].Captures, plan.Capture{Var: m.temps[key], Convert: grammar.ToToken})
		}
	}
	return &plan.Node{Op: plan.Store, From: m.temps[key], Captures: u.captures[:1]}
}
