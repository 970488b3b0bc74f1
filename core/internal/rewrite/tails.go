package rewrite

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// smallestTail is the least size that is worth a jump. A step counts 1, and a decision 3.
const smallestTail = 4

// shareTails keeps one copy of what factoring has repeated at the ends of r.
//
//	Expr ( "++" ";" Block <loop> | "=" Expr ";" Block <loop> | Block <while> )
//
// becomes
//
//	Expr ( "++" goto tail1 | "=" Expr goto tail1 | Block <while> )    tail1: ";" Block <loop>
func (w *rewriter) shareTails(r *plan.Rule) {
	// An error unwinds to the decision that it lies within, and inline code names what its own block declares.
	if holds(r.Body, w.canCatch) || holds(r.Body, runsCode) {
		return
	}
	fixed := mentionsIn(&plan.Rule{Blocks: r.Blocks}) // those of left corners outlive a round
	for count := 1; ; count++ {
		leaves := w.leavesOf(&r.Body, nil, 0)
		tails := bestTails(leaves, fixed)
		if tails == nil {
			return
		}
		for _, t := range tails[1:] {
			for _, part := range r.Parts() {
				rename(part.Body, t.renaming)
			}
		}
		block := &plan.Rule{Label: fmt.Sprint("tail", count), Body: slices.Clone(tails[0].steps())}
		block.Start = plan.StartOf(block.Body)
		r.Blocks = append(r.Blocks, block)
		for _, t := range tails {
			*t.body = append(slices.Clip((*t.body)[:t.from]), &plan.Node{Op: plan.Jump, Rule: block})
		}
	}
}

func (w *rewriter) canCatch(n *plan.Node) bool {
	return n.Decides() && slices.ContainsFunc(n.Start().Listed.Kinds(), func(kind int) bool { return w.g.Terminals[kind].Role == check.Error })
}

// A leaf is a branch after which its rule ends.
type leaf struct {
	body   *[]*plan.Node
	starts []int              // the indexes at which a tail may start
	vars   map[*plan.Var]bool // all that the way to it, and through it, mentions
}

// leavesOf returns those of some steps, before which the variables are used and so many brackets are open.
func (w *rewriter) leavesOf(body *[]*plan.Node, used map[*plan.Var]bool, open int) (leaves []*leaf) {
	own := &leaf{body: body, vars: map[*plan.Var]bool{}}
	maps.Copy(own.vars, used)
	for i, n := range *body {
		if n.Op == plan.OneOf && i == len(*body)-1 {
			for _, b := range n.Branches {
				leaves = append(leaves, w.leavesOf(&b.Body, own.vars, open)...)
			}
			return leaves
		}
		// The first token has been tested, and a message about a closer needs to know its opener.
		if i > headIndex(*body) && open <= 0 {
			own.starts = append(own.starts, i)
		}
		if n.Op == plan.Match && n.Kind != plan.None {
			literal := w.g.Terminals[n.Kind].Literal
			open += nesting(literal, "([{") - nesting(literal, ")]}")
		}
		own.note(n)
	}
	return []*leaf{own}
}

// note adds the variables of n, and of the tail that it jumps to.
func (l *leaf) note(n *plan.Node) {
	for v := range mentions([]*plan.Node{n}) {
		l.vars[v] = true
	}
	if n.Op == plan.Jump && n.Rule.Source == nil {
		for _, step := range n.Rule.Body {
			l.note(step)
		}
	}
}

func nesting(literal, brackets string) int {
	if strings.ContainsAny(literal, brackets) {
		return 1
	}
	return 0
}

// A tail is the end of a leaf.
type tail struct {
	*leaf
	from     int
	vars     []*plan.Var             // in the order of their first use
	renaming map[*plan.Var]*plan.Var // that makes it the first of its kind
}

func (t *tail) steps() []*plan.Node { return (*t.body)[t.from:] }

// bestTails returns those tails that are the same and whose sharing saves most, or nil. The fixed variables keep their names.
func bestTails(leaves []*leaf, fixed map[*plan.Var]int) (best []*tail) {
	if len(leaves) < 2 {
		return nil
	}
	var shapes []string
	alike, sizes := map[string][]*tail{}, map[string]int{}
	for _, l := range leaves {
		for _, from := range l.starts {
			t := &tail{leaf: l, from: from}
			if shape, size := t.shape(); size >= smallestTail {
				if alike[shape] == nil {
					shapes = append(shapes, shape)
				}
				alike[shape], sizes[shape] = append(alike[shape], t), size
			}
		}
	}
	most := 0
	for _, shape := range shapes {
		if (len(alike[shape])-1)*sizes[shape] <= most {
			continue
		}
		tails := unify(alike[shape], leaves, fixed)
		if saved := (len(tails) - 1) * sizes[shape]; saved > most {
			best, most = tails, saved
		}
	}
	return best
}

// shape returns a text that is the same for tails which differ only in their variables, and its size.
func (t *tail) shape() (shape string, size int) {
	var text strings.Builder
	plan.Walk(t.steps(), func(n *plan.Node) {
		if n.Decides() {
			size += 3
		} else if n.Parses() || n.Op == plan.Reduce {
			size++
		}
		fmt.Fprintf(&text, "%d %p %p %v %d %d %d", n.Op, n.Source, n.Rule, n.Set, n.Level, n.Bound, len(n.Body))
		if n.Reduction != nil {
			fmt.Fprintf(&text, " %p", n.Reduction.Handler)
		}
		for _, b := range n.Branches {
			fmt.Fprint(&text, "|", len(b.Body), b.Only, b.Level, b.Resolver != nil)
		}
		for _, c := range n.Captures {
			text.WriteString(conversionName(c))
		}
		n.EachVar(func(v **plan.Var) {
			if !slices.Contains(t.vars, *v) {
				t.vars = append(t.vars, *v)
			}
			fmt.Fprint(&text, ",", slices.Index(t.vars, *v), (*v).Holds, typeName((*v).Type))
		})
		text.WriteByte(';')
	})
	return text.String(), size
}

// unify returns the first of the tails, and those that can take its variables since no way through the rule needs both.
func unify(tails []*tail, leaves []*leaf, fixed map[*plan.Var]int) []*tail {
	first, united := tails[0], tails[:1:1]
	merged, mergedInto := map[*plan.Var]*plan.Var{}, map[*plan.Var][]*plan.Var{} // so far
	canMerge := func(v, into *plan.Var) bool {
		if v == into || merged[v] == into {
			return true
		}
		needsBoth := func(l *leaf) bool {
			return l.vars[v] && (l.vars[into] || slices.ContainsFunc(mergedInto[into], func(other *plan.Var) bool { return l.vars[other] }))
		}
		return merged[v] == nil && fixed[v] == 0 && fixed[into] == 0 && !slices.Contains(first.vars, v) && !slices.ContainsFunc(leaves, needsBoth)
	}
	for _, t := range tails[1:] {
		t.renaming = map[*plan.Var]*plan.Var{}
		for i, v := range t.vars {
			if canMerge(v, first.vars[i]) {
				t.renaming[v] = first.vars[i]
			}
		}
		if len(t.renaming) == len(t.vars) {
			for v, into := range t.renaming {
				merged[v], mergedInto[into] = into, append(mergedInto[into], v)
			}
			united = append(united, t)
		}
	}
	return united
}
