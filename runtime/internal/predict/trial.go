package predict

import (
	"iter"

	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A Trial tries what the parser would make of tokens that its caller chooses.
type Trial struct {
	chart
	context following
}

// Readings are the places that the parser could be in. They last until the trial is rewound to before them.
type Readings []thread

// NewTrial returns a trial on the rules in progress.
func NewTrial(frames *stack.Stack) *Trial { return &Trial{chart: chart{Stack: frames}} }

// A Mark is a moment of a trial. The zero Mark is its start.
type Mark struct{ calls, links, taken int }

// Mark returns the present moment.
func (t *Trial) Mark() Mark { return Mark{len(t.calls), len(t.links), len(t.taken)} }

// Rewind forgets the readings that were made after a moment.
func (t *Trial) Rewind(to Mark) {
	t.calls, t.links, t.taken = t.calls[:to.calls], t.links[:to.links], t.taken[:to.taken]
}

// Reset makes t as good as new, for another parse.
func (t *Trial) Reset() {
	t.calls, t.links, t.taken = emptied(t.calls), emptied(t.links), emptied(t.taken)
}

// At returns the one reading that stands at p.
func (t *Trial) At(p stack.Point) Readings {
	t.taken = append(t.taken, threadAt(p, 0))
	return t.taken[len(t.taken)-1:]
}

// Take returns the readings after a token; none if it does not fit.
func (t *Trial) Take(from Readings, kind int) Readings {
	start := len(t.taken)
	t.begin(0, kind)
	for _, reading := range from {
		t.advance(reading)
	}
	return t.taken[start:len(t.taken):len(t.taken)]
}

// Enter returns the readings that take a token by one way through the decision
// at p: a branch or, after the last of them, none.
func (t *Trial) Enter(p stack.Point, way, kind int) Readings {
	start := len(t.taken)
	t.begin(0, kind)
	t.enterWay(threadAt(p, 0), way)
	return t.taken[start:len(t.taken):len(t.taken)]
}

// Fits reports whether one of the readings can take a token.
func (t *Trial) Fits(from Readings, kind int) bool {
	defer t.Rewind(t.Mark())
	return len(t.Take(from, kind)) > 0
}

// Accepts reports whether a token of this kind can come at p.
func (t *Trial) Accepts(p stack.Point, kind int) bool {
	if !t.Terminals[kind].NonAssoc {
		return t.Allows(p, kind)
	}
	defer t.Rewind(t.Mark())
	return t.Fits(t.At(p), kind)
}

// Offers yields the states that the readings can get to without a token, nearest first for each.
func (t *Trial) Offers(from Readings) iter.Seq[*tables.State] {
	return func(yield func(*tables.State) bool) {
		left := map[thread]bool{}
		var pending []thread
		for _, reading := range from {
			for pending = append(pending, reading); len(pending) > 0; {
				next := pending[len(pending)-1]
				pending = pending[:len(pending)-1]
				if left[next] {
					continue
				}
				left[next] = true
				if !t.offer(next, yield) {
					return
				}
				if next.frame >= 0 && t.Ahead[next.state].Returns {
					for i := t.calls[next.frame].callers; i != none; i = t.links[i].next {
						pending = append(pending, t.links[i].thread)
					}
				}
			}
		}
	}
}

// offer yields the states of Offers that lie in the call of a thread, or in the real frames.
func (t *Trial) offer(from thread, yield func(*tables.State) bool) bool {
	if from.frame < 0 {
		for s := range t.Passable(from.point()) {
			if !yield(s) {
				return false
			}
		}
		return true
	}
	for s := &t.States[from.state]; s.Op != tables.Return; s = &t.States[s.Next] {
		t.Work++
		if !yield(s) {
			return false
		}
		if !s.Skippable {
			break
		}
	}
	return true
}

// Tokens are those ahead of the parser.
type Tokens interface {
	// KindAt returns the kind of the ith, where the next is 0.
	KindAt(i int) int
}

// A Path is tokens that may depend on what can come.
type Path interface {
	// Next returns the kind of the next one.
	Next(in scan.Context) int
	// Index returns the index of that among the tokens ahead of the parser, up to a limit.
	Index(limit int) int
}

// A following is the context after some readings.
type following struct {
	trial *Trial
	from  Readings
}

func (f *following) Has(kind int) bool { return f.trial.Fits(f.from, kind) }

// Progress parses a path that starts with the ith token, and returns the index of the
// first that does not fit, or limit. A trial that takes the end of input is complete.
// So is one that takes a line end, lest a prompt wait.
func (t *Trial) Progress(from Readings, path Path, i, limit int) int {
	defer t.Rewind(t.Mark())
	for ; i < limit; i++ {
		t.context = following{t, from}
		kind := path.Next(&t.context)
		from = t.Take(from, kind)
		if len(from) == 0 {
			return path.Index(limit - 1)
		}
		if kind == tables.EOF || t.Terminals[kind].LineEnd {
			break
		}
	}
	return limit
}

// Ways returns, for each way through the decision at p, the readings that take the n tokens ahead.
func (t *Trial) Ways(p stack.Point, tokens Tokens, n int) []Readings {
	branches := t.States[p.State].Branches
	ways := make([]Readings, len(branches)+1)
	for way := range ways {
		if way == len(branches) || !branches[way].Resolver {
			ways[way] = t.Enter(p, way, tokens.KindAt(0))
		}
		for i := 1; i < n && len(ways[way]) > 0; i++ {
			ways[way] = t.takeInParts(ways[way], tokens.KindAt(i))
		}
	}
	return ways
}

// takeInParts is Take, but a soft operator may also count as its parts.
func (t *Trial) takeInParts(from Readings, kind int) Readings {
	readings := t.Take(from, kind)
	for _, parts := range t.Terminals[kind].Splits {
		readings = append(readings, t.takeInParts(t.Take(from, parts[0]), parts[1])...)
	}
	return readings
}
