package predict

import (
	"slices"

	"github.com/cocotag/cocotag/core/internal/plan"
)

// maxExample is the most tokens of an example that are kept; the last ones say most.
const maxExample = 200

// A phrase is the end of a string of terminals, and its whole length.
type phrase struct {
	tail   []int
	length int
}

var noPhrase = phrase{length: 1 << 28}

// whole reports whether the tail is all of it.
func (p phrase) whole() bool { return p.length == len(p.tail) }

func (p phrase) then(q phrase) phrase {
	tail := slices.Concat(p.tail, q.tail)
	return phrase{tail[max(len(tail)-maxExample, 0):], min(p.length+q.length, noPhrase.length)}
}

// examples knows the shortest inputs that lead to each point of a grammar.
type examples struct {
	errorKind int
	sentence  map[*plan.Rule]phrase // that the rule matches
	approach  map[*plan.Rule]phrase // from the start of the input to a call of the rule
	via       map[*plan.Rule]site   // that call
	before    map[*plan.Node]phrase // from the start of its rule to the step
	lengths   map[*continuation]int // remembers those of finishing
}

func (a *analysis) findExamples() *examples {
	x := &examples{
		errorKind: a.errorKind, sentence: map[*plan.Rule]phrase{}, approach: map[*plan.Rule]phrase{},
		via: map[*plan.Rule]site{}, before: map[*plan.Node]phrase{}, lengths: map[*continuation]int{},
	}
	var parts []*plan.Rule
	for _, r := range a.Rules {
		parts = append(parts, r.Parts()...)
	}
	for _, r := range parts {
		x.sentence[r], x.approach[r] = noPhrase, noPhrase
	}
	x.approach[nil] = phrase{}
	improve := func(known map[*plan.Rule]phrase, shortest func(*plan.Rule) phrase) {
		rules := slices.Clone(parts)
		for changed := true; changed; slices.Reverse(rules) {
			changed = false
			for _, r := range rules {
				if p := shortest(r); p.length < known[r].length {
					known[r], changed = p, true
				}
			}
		}
	}
	improve(x.sentence, func(r *plan.Rule) phrase { return x.shortest(r.Body) })
	for _, r := range a.Rules {
		x.noteBefore(r.Body, phrase{})
	}
	improve(x.approach, func(r *plan.Rule) phrase {
		shortest := noPhrase
		for _, s := range a.sites[r] {
			if p := x.approach[s.rule].then(x.before[s.call]); p.length < min(shortest.length, x.approach[r].length) {
				shortest, x.via[r] = p, s
			}
		}
		return shortest
	})
	return x
}

func (x *examples) shortest(steps []*plan.Node) (p phrase) {
	for _, n := range steps {
		switch n.Op {
		case plan.Match:
			for kind := range n.Listed.All() {
				p = p.then(phrase{[]int{kind}, 1})
				if kind == x.errorKind {
					p.length += maxExample // nobody can type it
				}
				break
			}
		case plan.Call, plan.Jump:
			p = p.then(x.sentence[n.Rule])
		case plan.Guard:
			p = p.then(x.shortest(n.Body))
		case plan.OneOf:
			least := noPhrase
			for _, b := range n.Branches {
				if q := x.shortest(b.Body); q.length < least.length {
					least = q
				}
			}
			p = p.then(least)
		}
	}
	return p
}

func (x *examples) noteBefore(steps []*plan.Node, p phrase) {
	for i, n := range steps {
		x.before[n] = p
		if n.Op == plan.Jump && p.length < x.approach[n.Rule].length {
			x.approach[n.Rule] = p // that of a block is from the start of its rule
			x.noteBefore(n.Rule.Body, p)
		}
		x.noteBefore(n.Body, p)
		for _, b := range n.Branches {
			x.noteBefore(b.Body, p)
		}
		p = p.then(x.shortest(steps[i : i+1]))
	}
}

// leadingTo returns a shortest input that gets to decision n of rule r in a
// context where the thread can leave r as it does.
func (x *examples) leadingTo(n *plan.Node, r *plan.Rule, t thread) phrase {
	p := x.before[n]
	for _, s := range t.returns {
		p, r = x.before[s.call].then(p), s.rule
	}
	return x.approach[r].then(p)
}

// finishing returns a shortest input for what is left to parse.
func (x *examples) finishing(rest *continuation) (p phrase) {
	for ; rest != nil; rest = rest.rest {
		p = p.then(x.shortest([]*plan.Node{rest.step}))
	}
	return p
}

// leaving returns what completes the input after the call of r that its approach leads to.
func (x *examples) leaving(r *plan.Rule) (p phrase) {
	for ; r != nil; r = x.via[r].rule {
		p = p.then(x.finishing(x.via[r].rest))
	}
	return p
}
