package rewrite

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// Rules that are right-recursive after one prefix cannot be factored, since they part only at the
// end of the recursion. A search would do, but a lexer that the prefix steers cannot be read ahead.
//
//	Body  = Defs <a> | Query <b> .        Body = Defs_or_Query AS( <a> | <b> ) .
//	Defs  = Def Defs <c> | .              Defs_or_Query = Def Defs_or_Query AS( <c> | <d> ) | | Term .
//	Query = Def Query <d> | Term .
//
// The fused rule notes which of the two it has turned out to be, and the methods are chosen on the way back.

// A fusion is one in the making.
type fusion struct {
	*factorer
	rule    *plan.Rule
	outcome *plan.Var
	members []*plan.Rule
	values  []*plan.Var // of each; nil if it has none
}

// fused returns one branch for those that each call one of such rules, or nil.
func (f *factorer) fused(branches []*plan.Branch) []*plan.Branch {
	if f.g.Source.Syntax.Wanted {
		return nil // a node of the tree gets its rule when it begins
	}
	u := &fusion{factorer: f, outcome: &plan.Var{Name: "outcome", Holds: plan.Outcome, Shared: true}}
	var names []string
	for _, b := range branches {
		call := soleCall(b.Body)
		if call == nil || b.Only != nil || b.Resolver != nil || holds(b.Body[:headIndex(b.Body)], func(n *plan.Node) bool { return n.Op != plan.Mark }) ||
			!f.expandable(call) || call.Rule.Blocks != nil || slices.Contains(u.members, call.Rule) || !f.takesAll(call.Rule, b.Body) {
			return nil
		}
		var value *plan.Var
		if result := call.Rule.Result; result != nil {
			value = &plan.Var{Name: call.Rule.Source.Name, Type: result.Type, Shared: true}
		}
		u.members, u.values, names = append(u.members, call.Rule), append(u.values, value), append(names, call.Rule.Source.Name)
	}
	name := strings.Join(names, "_or_")
	for slices.ContainsFunc(slices.Concat(f.order, f.fusions), func(r *plan.Rule) bool { return r.Source.Name == name }) {
		name += "_"
	}
	u.rule = &plan.Rule{Source: &grammar.Rule{Name: name, Pos: u.members[0].Source.Pos}, Fused: true}
	if !u.build() {
		return nil
	}
	f.fusions, f.noisy[u.rule] = append(f.fusions, u.rule), true
	return []*plan.Branch{{Body: u.call(f.waysOf(branches, false)), Path: branches[0].Path}}
}

// takesAll reports whether r takes each of its operators before the alternative ends that the steps are.
func (f *factorer) takesAll(r *plan.Rule, steps []*plan.Node) bool {
	end := f.openings.Of(steps[afterLastParsing(steps):]).SoleEnd()
	operators := f.openings.Of(exitsOf(r))
	return end != nil && operators.Ends == nil && !slices.ContainsFunc(operators.Shifts.Kinds(), func(kind int) bool {
		level := f.g.Terminals[kind].Level
		return level > 0 && end.Level > 0 && level < operandLevel(f.g.Source, end.Level)
	})
}

// build gives the fused rule its steps, and reports whether the members are fit for that.
func (u *fusion) build() bool {
	var recursive []*way
	var bases []*plan.Branch
	for i, r := range u.members {
		own, base := u.split(r, i)
		if own == nil {
			return false
		}
		recursive, bases = append(recursive, own), append(bases, base)
	}
	prefix := u.common(recursive)
	if prefix == nil || prefix.Start().Nullable {
		return false
	}
	for i, w := range recursive {
		if call := soleCall(w.Body); call == nil || w.head() < 0 || !u.canWait(w, w.head()) || call.Rule != u.members[i] || !u.takesAll(call.Rule, w.Body) || bases[i].Start().First.Meets(prefix.Start().First) {
			return false
		}
	}
	prefix.Body = append(prefix.Body, u.call(recursive)...)
	u.rule.Body = []*plan.Node{{Op: plan.OneOf, Branches: append([]*plan.Branch{prefix}, bases...)}}
	u.rule.Start = plan.StartOf(u.rule.Body)
	return true
}

// split returns the right-recursive alternative of the ith member, or nil, and the member without that.
func (u *fusion) split(r *plan.Rule, i int) (recursive *way, base *plan.Branch) {
	at := headIndex(r.Body)
	if at == len(r.Body) || r.Body[at].Op != plan.OneOf || parses(r.Body[at+1:]) && !slices.Equal(r.Body[at+1:], exitsOf(r)) {
		return nil, nil
	}
	choice := r.Body[at]
	own := slices.IndexFunc(choice.Branches, func(b *plan.Branch) bool {
		last := afterLastParsing(b.Body)
		return last > 0 && b.Body[last-1].Op == plan.Call && b.Body[last-1].Rule == r
	})
	if own < 0 {
		return nil, nil
	}
	call := &plan.Node{Op: plan.Call, Rule: r}
	if u.values[i] != nil {
		call.Captures = []plan.Capture{{Var: u.values[i], Type: u.values[i].Type}}
	}
	recursive = &way{Branch: &plan.Branch{Body: inline(call, slices.Concat(r.Body[:at], choice.Branches[own].Body)), Path: choice.Branches[own].Path}, own: map[*plan.Var]bool{}}
	for v := range mentions(recursive.Body) {
		recursive.own[v] = !v.Shared
	}
	others := slices.Concat(r.Body[:at], oneOf(slices.Delete(slices.Clone(choice.Branches), own, own+1)), r.Body[at+1:])
	return recursive, &plan.Branch{Body: append(inline(call, others), &plan.Node{Op: plan.Note, Var: u.outcome, Level: i})}
}

// call returns the steps that call the fused rule, and go on as the one of the ways that calls the member which that has parsed.
func (u *fusion) call(ways []*way) (steps []*plan.Node) {
	recall := &plan.Node{Op: plan.Recall, From: u.outcome}
	var call, end plan.Node
	for i, w := range ways {
		at := headIndex(w.Body)
		tail := slices.DeleteFunc(slices.Clone(w.Body[:at]), func(n *plan.Node) bool { return n.Op == plan.Mark })
		steps = append(steps, slices.DeleteFunc(slices.Clone(w.Body[:at]), func(n *plan.Node) bool { return n.Op != plan.Mark })...)
		if captures := w.Body[at].Captures; captures != nil {
			tail = append(tail, &plan.Node{Op: plan.Store, From: u.values[i], Captures: captures})
		}
		recall.Branches = append(recall.Branches, &plan.Branch{Body: append(tail, w.Body[at+1:]...)})
		call, end = plan.Node{Op: plan.Call, Source: w.Body[at].Source, Rule: u.rule}, *u.openings.Of(w.Body[at+1:]).SoleEnd()
	}
	end.Level = 0 // it stands for the ends in all the tails, and goes before no operator
	return append(steps, &call, &end, recall)
}
