package predict

import (
	"cmp"
	"container/heap"
	"iter"
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A Doubt is two alternatives that may both fit one input.
type Doubt struct {
	Rule *plan.Rule
	// Dead says that one of them is proven never to be taken.
	Dead bool
	// Witnesses are sentences that both fit, as far as can be told without levels and resolvers.
	Witnesses iter.Seq[Witness]
	// Report words the doubt, with lines that show it. The witness is nil if there is none.
	Report func(w *Witness, evidence []string) *grammar.Diagnostic
}

// A Witness is a sentence, and the decision at which its readings part.
type Witness struct {
	Start    int // the index of its start rule
	Tokens   []int
	At       int // the index of the next token there
	Decision *plan.Node
	Caller   *plan.Node // the call of the decision's rule, if the readings end that rule differently
	Ways     [2]int     // the one that the parser takes, and the other

	conflict *conflict
}

func (a *analysis) doubts() (doubts []*Doubt) {
	a.budget = witnessesBudget + ruleBudget*len(a.Rules)
	for c := range a.distinctConflicts {
		doubts = append(doubts, &Doubt{
			Rule: c.rule, Dead: a.deadIn(c) != nil,
			Witnesses: func(yield func(Witness) bool) {
				for _, instance := range append([]*conflict{c}, c.others...) {
					if !a.witnesses(instance, c.on, yield) {
						return
					}
				}
			},
			Report: func(w *Witness, evidence []string) *grammar.Diagnostic {
				if w == nil {
					return a.diagnostic(c, evidence)
				}
				shown := *w.conflict
				shown.on = c.on
				if !shown.proven {
					shown.on = plan.SetOf(append(w.Tokens, 0)[w.At])
				}
				return a.diagnostic(&shown, evidence)
			},
		})
	}
	return doubts
}

// The budgets for finding witnesses count moves, as the others do.
const (
	witnessBudget   = 30_000
	witnessesBudget = 500_000
)

// A race is two readings of the same tokens, from a decision on.
type race struct {
	rests             [2]*continuation // both end where rule does
	rule              *plan.Rule
	before            phrase // from the start of that rule to the decision
	tokens            []int
	caller, outermost *plan.Node // the first and last of the calls that have been added
	open              bool       // it has yet to leave a call that could have given the decision's operators a level
	cost              int        // the length of the shortest sentence that it could end as
}

// A racetrack finds a short sentence on which the two ways of a conflict come together again.
// It takes both over the same tokens, the likeliest first, and adds callers only as they are needed.
type racetrack struct {
	*analysis
	conflict *conflict
	on       plan.Set
	races    races
	seen     map[raceKey]bool
}

type raceKey struct {
	rests   [2]*continuation
	rule    *plan.Rule
	started bool
}

// witnesses yields sentences that have one of some tokens at the conflict. It reports whether more are wanted.
func (a *analysis) witnesses(c *conflict, on plan.Set, yield func(Witness) bool) bool {
	t := &racetrack{analysis: a, conflict: c, on: on, seen: map[raceKey]bool{}}
	ways := [2]int{c.tie.winner.way, c.tie.loser.way}
	t.enter(race{
		rests: [2]*continuation{a.into(c.decision, c.ways[ways[0]], c.rest, c.here), a.into(c.decision, c.ways[ways[1]], c.rest, c.here)},
		rule:  c.rule, before: a.examples.before[c.decision], open: true,
	})
	for limit := max(a.budget-witnessBudget, 0); len(t.races) > 0 && a.budget > limit; {
		r := heap.Pop(&t.races).(race)
		w, ok := t.finish(r)
		if !ok {
			t.advance(r)
			continue
		}
		w.Decision, w.Ways, w.conflict = c.decision, ways, c
		a.budget -= witnessBudget / 8 // for trying it
		if !yield(w) {
			return false
		}
	}
	return true
}

func (t *racetrack) enter(r race) {
	key := raceKey{r.rests, r.rule, len(r.tokens) > 0}
	t.budget -= 4
	if t.seen[key] {
		return
	}
	t.seen[key] = true
	r.cost = t.examples.approach[r.rule].length + r.before.length + len(r.tokens) + max(t.lengthOf(r.rests[0]), t.lengthOf(r.rests[1]))
	if r.cost < maxExample {
		heap.Push(&t.races, r)
	}
}

func (a *analysis) lengthOf(rest *continuation) int {
	if rest == nil {
		return 0
	}
	length, known := a.examples.lengths[rest]
	if !known {
		length = a.examples.shortest([]*plan.Node{rest.step}).length + a.lengthOf(rest.rest)
		a.examples.lengths[rest] = length
	}
	return length
}

// finish returns the whole sentence, if one reading can go on as the other does.
func (t *racetrack) finish(r race) (w Witness, ok bool) {
	common := r.rests[0]
	if t.embeds(r.rests[1], common, nil) {
		common = r.rests[1]
	} else if !t.embeds(common, r.rests[1], nil) {
		return w, false
	}
	x := t.examples
	prefix := x.approach[r.rule].then(r.before)
	sentence := prefix.then(phrase{r.tokens, len(r.tokens)}).then(x.finishing(common)).then(x.leaving(r.rule))
	if !sentence.whole() || len(r.tokens) == 0 && !t.conflict.proven {
		return w, false
	}
	outermost := r.outermost
	for rule := r.rule; rule != nil; rule = x.via[rule].rule {
		outermost = x.via[rule].call
	}
	start := slices.IndexFunc(t.Starts, func(steps []*plan.Node) bool { return steps[0] == outermost })
	return Witness{Start: start, Tokens: sentence.tail[:slices.Index(sentence.tail, 0)], At: prefix.length, Caller: r.caller}, true
}

func (t *racetrack) advance(r race) {
	if a, b := r.rests[0], r.rests[1]; a != nil && b != nil && a.step.Op == plan.Call && parsesAlike(a.step, b.step) && len(r.tokens) > 0 {
		next, shortest := r, t.examples.sentence[a.step.Rule]
		next.rests, next.tokens = [2]*continuation{a.rest, b.rest}, slices.Concat(r.tokens, shortest.tail)
		t.enter(next)
	}
	var moves []move
	a, b := startOf(r.rests[0]), startOf(r.rests[1])
	both := a.First.Intersect(b.First)
	if len(r.tokens) == 0 {
		both = both.Intersect(t.on)
	}
	for i, rest := range r.rests {
		moves = append(moves, t.movesOf(thread{rest: rest, way: i}, both, false)...)
	}
	for _, g := range t.partition(slices.DeleteFunc(moves, func(m move) bool { return m.match == nil }), both) {
		t.take(r, g)
	}
	if a.Nullable || b.Nullable {
		t.addCallers(r)
	}
}

// take enters the races that follow r after a token of a group.
func (t *racetrack) take(r race, g group) {
	kind := g.on.Kinds()[0]
	second := slices.IndexFunc(g.threads, func(th thread) bool { return th.way == 1 })
	if second < 0 || kind == t.errorKind {
		return
	}
	r.tokens = append(slices.Clip(r.tokens), kind)
	for _, a := range g.threads[:second] {
		for _, b := range g.threads[second:] {
			if a.soft == b.soft {
				r.rests = [2]*continuation{a.rest, b.rest}
				t.enter(r)
			}
		}
	}
}

func (t *racetrack) addCallers(r race) {
	for _, s := range t.sites[r.rule] {
		if r.open && len(r.tokens) == 0 && t.conflict.settledBy(s.call.Bound) {
			continue
		}
		next := r
		next.rule, next.before, next.open = s.rule, t.examples.before[s.call].then(r.before), r.open && s.call.Bound == plan.Inherited
		next.caller, next.outermost = cmp.Or(r.caller, s.call), s.call
		next.rests = [2]*continuation{t.join(r.rests[0], s.rest), t.join(r.rests[1], s.rest)}
		t.enter(next)
	}
}

// settledBy reports whether a call with such a bound leaves the operator of c no choice.
func (c *conflict) settledBy(bound plan.Bound) bool {
	b := c.ways[c.tie.winner.way].branch
	if c.decision.Operators == nil || b == nil {
		return false
	}
	return bound == plan.Firm || bound == plan.Yielding || bound == plan.Loosest && b.Tightest
}

// join returns one continuation followed by another.
func (x *explorer) join(first, second *continuation) *continuation {
	if first == nil {
		return second
	}
	x.budget--
	return x.prepend(first.step, x.join(first.rest, second))
}

// races is a heap. Of those that cost the same, the one that has got furthest is first.
type races []race

func (h races) Len() int      { return len(h) }
func (h races) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *races) Push(r any)   { *h = append(*h, r.(race)) }

func (h races) Less(i, j int) bool {
	return h[i].cost < h[j].cost || h[i].cost == h[j].cost && len(h[i].tokens) > len(h[j].tokens)
}

func (h *races) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
