package rewrite

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/graph"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// corners says which rules each rule can start with, as it is written: its left corners.
type corners struct {
	written  map[*plan.Rule][]alternative // to look at; a plan gets copies of its own
	startsIn map[*plan.Rule][]*plan.Rule
	cycles   [][]*plan.Rule // the groups of rules that start with each other, or with themselves
	cycleOf  map[*plan.Rule][]*plan.Rule
	hubs     map[*plan.Rule]bool // remembers isHub
}

func (w *rewriter) findCorners() corners {
	c := corners{
		written: map[*plan.Rule][]alternative{}, startsIn: map[*plan.Rule][]*plan.Rule{},
		cycleOf: map[*plan.Rule][]*plan.Rule{}, hubs: map[*plan.Rule]bool{},
	}
	index := map[*plan.Rule]int{}
	for i := 0; i < len(w.order); i++ {
		r := w.order[i]
		index[r], c.written[r] = i, w.alternatives(r.Source, r.Result, nil)
	}
	g := make(graph.Graph, len(w.order))
	for i, r := range w.order {
		for _, a := range c.written[r] {
			for _, call := range leadingCalls(a.Body) {
				if !slices.Contains(c.startsIn[r], call.Rule) {
					c.startsIn[r], g[i] = append(c.startsIn[r], call.Rule), append(g[i], index[call.Rule])
				}
			}
		}
	}
	components, _ := g.Components()
	for _, component := range components {
		var cycle []*plan.Rule
		for _, i := range component {
			cycle = append(cycle, w.order[i])
		}
		if len(cycle) > 1 || slices.Contains(c.startsIn[cycle[0]], cycle[0]) {
			c.cycles = append(c.cycles, cycle)
			for _, r := range cycle {
				c.cycleOf[r] = cycle
			}
		}
	}
	return c
}

// isHub reports whether r is the left operand of all the operators in its cycle that may have a level.
func (w *rewriter) isHub(r *plan.Rule) bool {
	if hub, known := w.hubs[r]; known {
		return hub
	}
	w.hubs[r] = true
	for _, member := range w.cycleOf[r] {
		for _, a := range w.written[member] {
			other := slices.ContainsFunc(leadingCalls(a.Body), func(call *plan.Node) bool { return call.Rule != r && slices.Contains(w.cycleOf[r], call.Rule) })
			if other && soleCall(a.Body) == nil && (a.prec.Left > 0 || holds(a.Body, w.spellsLevel)) {
				w.hubs[r] = false
			}
		}
	}
	return w.hubs[r]
}

// An obstacle is why some rules cannot be parsed in one function.
type obstacle struct {
	pos            grammar.Pos
	reason, remedy string
}

// checkCycles reports those that cannot be parsed.
func (w *rewriter) checkCycles() (diags grammar.Diagnostics) {
	for _, cycle := range w.cycles {
		if o := w.obstacleTo(cycle); o != nil && len(cycle) > 1 {
			diags.Errorf(o.pos, "the left recursion through %s cannot be parsed: %s", listOf(cycle), o.reason).Notef(grammar.Pos{}, "%s", o.remedy)
		}
	}
	return diags
}

// listOf names two rules or more.
func listOf(rules []*plan.Rule) string {
	const most = 6
	var names []string
	for _, r := range rules[:min(len(rules), most)] {
		names = append(names, r.Source.Name)
	}
	if len(rules) > most {
		names = append(names, "others")
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// obstacleTo returns what keeps rules that start with one another from being parsed in one function, or nil.
// The parser learns which of them it is in only after their first part.
func (w *rewriter) obstacleTo(rules []*plan.Rule) *obstacle {
	for _, r := range rules {
		name := r.Source.Name
		if r.Source.Attributes != nil {
			return &obstacle{r.Source.Pos, name + " has attributes", "return a value from it instead, or make the recursion direct"}
		}
		for _, a := range w.written[r] {
			if r.Source.Origin == grammar.TaggedStruct {
				break
			}
			pos := a.Path[0].Expr.Pos
			if holds(a.Body, returns) {
				return &obstacle{pos, "the inline code of " + name + " returns", "move that code to a method"}
			}
			exposed, _ := expose(a, rules)
			for _, b := range exposed {
				corner := cornerOf(b.Branch, rules)
				early := soleLocals(r.Source) != nil || b.Resolver != nil && !b.Resolver.AlwaysTrue() || holds(b.Body[:headIndex(b.Body)], runsCode)
				if corner != nil && corner != r && early {
					return &obstacle{pos, name + " has inline code before " + corner.Source.Name, "move the code behind that call"}
				}
			}
		}
	}
	return nil
}

// maxExposed bounds the alternatives that exposing a left corner may make of one.
const maxExposed = 1000

// expose splits a until each part plainly starts with one of the rules, or cannot start with any. It reports whether that ended.
//
//	( A | b ) c   becomes   A c | b c
func expose(a alternative, rules []*plan.Rule) (exposed []alternative, ok bool) {
	for pending := []*plan.Branch{a.Branch}; len(pending) > 0; {
		if len(exposed)+len(pending) > maxExposed {
			return nil, false
		}
		b, at := pending[0], headIndex(pending[0].Body)
		pending = pending[1:]
		hidden := slices.ContainsFunc(leadingCalls(b.Body), func(call *plan.Node) bool { return slices.Contains(rules, call.Rule) })
		if hidden && b.Body[at].Op != plan.Call {
			pending = append(distribute(b, at), pending...)
		} else {
			exposed = append(exposed, alternative{b, a.prec})
		}
	}
	return exposed, true
}

// cornerOf returns the one of the rules that b plainly starts with, or nil.
func cornerOf(b *plan.Branch, rules []*plan.Rule) *plan.Rule {
	if at := headIndex(b.Body); at < len(b.Body) && b.Body[at].Op == plan.Call && slices.Contains(rules, b.Body[at].Rule) {
		return b.Body[at].Rule
	}
	return nil
}

// sequels returns what follows one of the corners in the alternatives of r.
func (w *rewriter) sequels(r *plan.Rule, corners []*plan.Rule) (branches []*plan.Branch) {
	for _, written := range w.written[r] {
		exposed, _ := expose(written, corners)
		for _, b := range exposed {
			if cornerOf(b.Branch, corners) != nil {
				branches = append(branches, &plan.Branch{Body: b.Body[headIndex(b.Body)+1:]})
			}
		}
	}
	return branches
}

// computeStarts sets the Start of every rule and block, and reports the left recursion that is left.
func (w *rewriter) computeStarts(rules []*plan.Rule) {
	done, blamed := map[*plan.Rule]bool{}, map[*grammar.Rule]bool{}
	var path []*plan.Node
	active := map[*plan.Rule]int{}
	var visit func(*plan.Rule)
	visit = func(r *plan.Rule) {
		active[r] = len(path)
		leadingSteps(r.Body, func(n *plan.Node) bool {
			if n.Op == plan.Match {
				return false
			}
			path = append(path, n)
			if from, ok := active[n.Rule]; ok {
				w.reportHidden(path[from:], blamed)
			} else if !done[n.Rule] {
				visit(n.Rule)
			}
			path = path[:len(path)-1]
			return n.Rule.Start.Nullable
		})
		delete(active, r)
		r.Start, done[r] = plan.StartOf(r.Body), true
	}
	for _, r := range rules {
		for _, part := range r.Parts() {
			if !done[part] {
				visit(part)
			}
		}
	}
}

// reportHidden reports a cycle of calls that gets round a part which matches nothing, unless one of its rules is already blamed.
func (w *rewriter) reportHidden(path []*plan.Node, blamed map[*grammar.Rule]bool) {
	calls := slices.DeleteFunc(slices.Clone(path), func(n *plan.Node) bool { return n.Op == plan.Jump })
	if len(calls) == 0 {
		calls = path
	}
	known := slices.ContainsFunc(path, func(n *plan.Node) bool { return blamed[n.Rule.Source] })
	names := []string{calls[len(calls)-1].Rule.Source.Name}
	for _, call := range calls {
		names, blamed[call.Rule.Source] = append(names, call.Rule.Source.Name), true
		for _, r := range w.cycleOf[call.Rule] {
			blamed[r.Source] = true
		}
	}
	if known {
		return
	}
	// The call to blame is one that does not stand first as it is written.
	at := slices.IndexFunc(calls, func(call *plan.Node) bool { return !w.standsFirst(call.Source) })
	call := calls[max(at, 0)]
	w.diags.Errorf(call.Source.Pos, "the left recursion %s cannot be parsed: what comes before %s here can match nothing", strings.Join(names, " -> "), call.Rule.Source.Name).
		Notef(grammar.Pos{}, "write the alternative twice: without that part, and with a part that matches something")
}

func (w *rewriter) standsFirst(reference *grammar.Expr) bool {
	for _, alternatives := range w.written {
		for _, a := range alternatives {
			if slices.ContainsFunc(leadingCalls(a.Body), func(call *plan.Node) bool { return call.Source == reference }) {
				return true
			}
		}
	}
	return false
}
