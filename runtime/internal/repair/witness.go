package repair

import (
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/scan"
	"github.com/cocotag/cocotag/runtime/internal/stack"
	"github.com/cocotag/cocotag/runtime/internal/tables"
)

// A repair is a guess, and after a wrong one the parser finds faults in good text and overlooks true ones.
// The witness makes no guess. It reads the text after an error by itself, as part of any sentence at all. Where
// that fails there must be another mistake; an error anywhere else may be just the late effect of the last.

const (
	witnessedBytes  = 64 << 10 // the most that it reads at one go
	witnessedTokens = 20_000   // and after one error
	leastEvidence   = 4        // tokens that it must have read to report an error of its own
)

type witness struct {
	stretch *predict.Stretch
	from    int  // the offset at which the text after the last error starts
	tokens  int  // that it has read since
	stray   int  // the kind of token that the last repair only dropped: another such is a slip of its own
	trusts  bool // the parser enough to report one error that is not proven, if that is far from the last
}

// A verdict is what the witness says of an error.
type verdict int

const (
	unseen verdict = iota
	proven
	unproven
)

// watch starts the witness after t.
func (r *Recovery) watch(t *scan.Token) {
	if r.HasSync || !r.Feed.Scanner.CanReturn(t.From) || r.Feed.Distance <= 0 || r.spent(witnessShare) {
		r.Dismiss()
		return
	}
	if r.witness.stretch == nil {
		r.witness.stretch = predict.NewStretch(r.Stack)
	}
	r.Feed.Kept = t.From
	r.witness.restart(t)
}

func (w *witness) restart(after *scan.Token) {
	w.stretch.Restart()
	w.from, w.tokens, w.trusts, w.stray = after.End.Offset, 0, false, none
}

// Dismiss stops the witness, as it must be once the parser's tokens are no longer those of the text.
func (r *Recovery) Dismiss() { r.Feed.Kept = scan.Mark{} }

// Finish reports the errors that the parser has overlooked since the last one.
func (r *Recovery) Finish() {
	if r.Feed.Kept == (scan.Mark{}) || r.stopped {
		return
	}
	r.Feed.Suspend()
	if r.Feed.Len() == 0 || r.Feed.KindAt(0) != eof {
		return
	}
	if end := *r.Feed.Peek(0); r.consult(&end) == proven && (end.Notes == nil || !end.Reported) {
		r.overlooked(&end)
	}
}

// consult has the witness read up to a token at which the parser has found an error.
func (r *Recovery) consult(faulty *scan.Token) verdict {
	w, s := &r.witness, &r.Feed.Scanner
	for r.Feed.Kept != (scan.Mark{}) && !r.stopped {
		from := r.Feed.Kept
		if faulty.Start.Offset-from.Offset() > witnessedBytes || w.tokens > witnessedTokens || !s.CanReturn(from) || r.spent(witnessShare) {
			break
		}
		t, after := r.Feed.Try(from, w.stretch)
		r.Feed.Kept = after
		arrived := t.Kind == eof || t.End.Offset > faulty.Start.Offset || t.Start == faulty.Start && t.Kind == faulty.Kind
		switch {
		case t.Start.Offset < w.from && t.Kind != eof:
			if arrived {
				return unproven
			}
		case !t.Faulty() && w.stretch.Pass(r.kindsOf(&t, from)...):
			if w.tokens++; arrived {
				return unproven
			}
		case arrived:
			return proven
		default:
			r.overlooked(&t)
			w.restart(&t)
		}
	}
	r.Dismiss()
	return unseen
}

// kindsOf returns that of t, which was scanned from a mark, and those of the soft classes that have the same text.
func (r *Recovery) kindsOf(t *scan.Token, from scan.Mark) []int {
	kinds := []int{t.Kind}
	if r.Contextual.Has(t.Kind) {
		if plain, _ := r.Feed.Scanner.Try(from, tables.Set(nil)); plain.End == t.End {
			kinds = append(kinds, plain.Kind)
		}
	}
	for kind := range r.Contextual.All() {
		if kind != t.Kind && r.witness.stretch.Has(kind) {
			if other, _ := r.Feed.Scanner.Try(from, tables.SetOf(kind)); other.Kind == kind && other.End == t.End {
				kinds = append(kinds, kind)
			}
		}
	}
	return kinds
}

// hasEvidence reports whether the witness has read enough to be believed by itself.
// Where tokens depend on their place, it is never sure enough of them.
func (r *Recovery) hasEvidence() bool {
	return r.witness.tokens >= max(leastEvidence, r.Feed.Distance) && r.Contextual == nil
}

// overlooked reports a token that the witness cannot take.
func (r *Recovery) overlooked(t *scan.Token) {
	w := &r.witness
	if !r.hasEvidence() || t.Faulty() {
		return
	}
	writer := r.Writer
	writer.Trial = &w.stretch.Trial
	t.Note().Expected = writer.Expectation(w.stretch.Readings)
	r.Record(writer.Mismatch(t))
	r.Deliver()
}

// judge decides whether to report an error at t. The witness goes on from there.
func (r *Recovery) judge(at stack.Point, t *scan.Token) (reports bool) {
	w, distant := &r.witness, r.Feed.Parsed >= r.Feed.Distance
	verdict := r.consult(t)
	if r.followsBrokenLine(t) {
		r.watch(t)
		return false
	}
	switch verdict {
	case proven:
		reports = distant || r.hasEvidence()
	case unproven:
		if reports = distant && (w.trusts && w.tokens >= horizon || t.Kind == w.stray) && !r.excused(at, t); !reports {
			w.trusts = false
			return false
		}
	default:
		reports = distant && !r.excused(at, t)
	}
	r.watch(t)
	w.trusts = verdict != unproven
	return reports
}
