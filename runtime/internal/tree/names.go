package tree

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/convert"
)

// A Name is a definition or a reference, as the directives define and refer declare them.
type Name struct {
	Text       string // its tokens joined, and without quotes
	Start, End int    // of what spells it, within any quotes
	Quote      byte   // or 0
	Defines    bool
	Kinds      []string // a definition has one
	Unfinished bool     // a token of it is missing, or one within it is out of place
	Rule       Node     // that has the label
	Scope      Node     // the innermost around it; none at the top of the file
}

// LongestName bounds the bytes of a name. A label on an expression would otherwise take quadratic time.
const LongestName = 1024

// Names returns those of t, in the order of the text.
func (t *Tree) Names() (names []Name) {
	m, named := &matcher{Tree: t}, make([]bool, len(t.grammar.rules))
	for i := range named {
		named[i] = t.grammar.rules[i].hasNames()
	}
	type scoped struct{ rule, scope int32 }
	var children []int32
	for pending := []scoped{{t.root(), none}}; len(pending) > 0; {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		r, inner := t.ruleOf(v.rule), v.scope
		if r.scope {
			inner = v.rule
		}
		children = t.backward(children[:0], v.rule)
		for _, i := range children {
			if t.nodes[i].isRule() {
				pending = append(pending, scoped{i, inner})
			}
		}
		if !named[^t.nodes[v.rule].symbol] {
			continue
		}
		m.labelled(v.rule, func(label int32, children []int32) {
			l := r.labels[label]
			if l.kinds == nil {
				return
			}
			if name, ok := t.spell(children); ok {
				name.Defines, name.Kinds, name.Rule, name.Scope = l.defines, l.kinds, t.node(v.rule), t.node(inner)
				if l.defines {
					name.Scope = t.node(v.scope)
				}
				names = append(names, name)
			}
		})
	}
	slices.SortFunc(names, func(a, b Name) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) })
	return names
}

// spell returns the name that some siblings make, if they have any text.
func (t *Tree) spell(siblings []int32) (name Name, ok bool) {
	if len(siblings) == 0 {
		return name, false
	}
	tokens, last := 0, siblings[len(siblings)-1]
	for i := t.first(siblings[0]); i <= last; i++ {
		n := &t.nodes[i]
		if !n.hasText() {
			name.Unfinished = name.Unfinished || n.from == madeUp
			continue
		}
		if tokens++; tokens == 1 {
			name.Start = int(n.from)
		} else if t.hasSkipped(int32(name.End), n.from) {
			name.Unfinished = true
		}
		if int(t.nodes[last].end)-name.Start > LongestName {
			return name, false
		}
		name.Text, name.End = name.Text+t.text[n.from:n.end], int(n.end)
	}
	if text, last := name.Text, len(name.Text)-1; tokens == 1 && last > 0 && text[0] == text[last] && IsQuote(text[0]) {
		name.Quote, name.Text, name.Start, name.End = text[0], text[1:last], name.Start+1, name.End-1
		if unescaped, err := strconv.Unquote(text); err == nil && text[0] == '"' {
			name.Text = unescaped
		}
	}
	return name, tokens > 0
}

// hasSkipped reports whether the parser has dropped any text between two offsets.
func (t *Tree) hasSkipped(from, to int32) bool {
	i := sort.Search(len(t.extras), func(i int) bool { return t.extras[i].start >= from })
	for ; i < len(t.extras) && t.extras[i].start < to; i++ {
		if (Node{tree: t, terminal: t.extras[i].kind, between: true}).Kind() == Skipped {
			return true
		}
	}
	return false
}

// IsQuote reports whether c may enclose a name.
func IsQuote(c byte) bool { return strings.IndexByte("\"'`", c) >= 0 }

// Key returns a text that is the same for all spellings of a name.
func (t *Tree) Key(name string) string {
	if t.grammar.IgnoreCase {
		return string(convert.Convert{}.Fold(nil, name))
	}
	return name
}

// Outer returns the innermost scope around n, or none.
func (n Node) Outer() Node {
	for n = n.Parent(); n.tree != nil && !n.tree.ruleOf(n.index).scope; {
		n = n.Parent()
	}
	return n
}

// ScopeAt returns the innermost scope that a name would lie in if it were typed at an offset, or none.
func (t *Tree) ScopeAt(offset int) Node {
	child, _ := t.tokensAround(int32(min(offset, maxOffset)))
	if child == none {
		return t.At(offset).Outer()
	}
	// A rule that ends before the offset holds it all the same if it, or its last part, can go on.
	m := &matcher{Tree: t}
	for parent := t.parent(child); parent != none; child, parent = parent, t.parent(parent) {
		if parent == t.root() || int(t.nodes[parent].end) > offset || m.goesOn(parent, child) {
			break
		}
	}
	return t.node(child).Outer()
}

// goesOn reports whether, after one of its children, a rule can take something that may be a name.
func (m *matcher) goesOn(parent, child int32) bool {
	for _, f := range m.match(parent) {
		if op := m.rule.program[f.at].op; op != take && op != takeAny || m.children[f.child] != child {
			continue
		}
		m.tolerant, m.threads = false, append(m.threads[:0], thread{at: f.at + 1, trail: none})
		m.spread(int32(len(m.children)))
		return slices.ContainsFunc(m.ready, func(t thread) bool {
			in := m.rule.program[t.at]
			return in.op == takeAny || in.op == take && (in.arg < 0 || m.grammar.isClass(int(in.arg)))
		})
	}
	return false
}

// isClass reports whether a terminal has many texts, which are more than layout.
func (g *grammar) isClass(kind int) bool {
	return g.Terminals[kind].Literal == "" && g.Terminals[kind].Valuable
}
