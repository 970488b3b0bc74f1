package feed

import (
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// numbering gives the tokens that a decision looks at numbers that later
// decisions know them by. After an edit, or tokens that nobody looked at, it
// goes on with a number that has not been used.
type numbering struct {
	number int // of the front of the queue, when the queue has the tokens
	unused int

	// seen holds the tokens from number first on, as the generated scanner found them.
	// The parser scans them again, which is cheaper than passing them through the queue.
	seen  []seen
	first int
	stale int // how many of them the parser has passed
}

type seen struct{ kind, end, brackets int }

func (f *Feed) renumber() {
	f.seen, f.stale, f.unused = f.seen[:0], 0, max(f.unused, f.number)+1
	f.number = f.unused
}

// catchUp drops the seen tokens that end before an offset.
func (f *Feed) catchUp(end int) {
	for f.stale < len(f.seen) && f.seen[f.stale].end < end {
		f.stale++
	}
	if f.stale > len(f.seen)/2 {
		f.seen, f.first, f.stale = f.seen[:copy(f.seen, f.seen[f.stale:])], f.first+f.stale, 0
	}
}

// numberQueue numbers the token after those in the registers, when the queue takes over.
func (f *Feed) numberQueue(scanned bool) {
	if scanned && len(f.seen) > 0 {
		f.number = f.Number() + 1
	} else {
		f.renumber()
		f.number++
	}
}

// Number returns the number of the next token, which is scanned.
func (f *Feed) Number() int {
	if f.owner == lent {
		return f.number - 1
	}
	if !f.InWindow() {
		return f.number
	}
	next := seen{f.regs.Kind, f.Scanner.Window.Base + f.regs.End, f.regs.Brackets}
	f.catchUp(next.end)
	if next.kind == eof && f.stale < len(f.seen) && f.seen[f.stale] != next {
		f.stale++ // it ends where the token before it does
	}
	if f.stale == len(f.seen) || f.seen[f.stale] != next {
		f.unused++
		f.seen, f.first, f.stale = append(f.seen[:0], next), f.unused, 0
	}
	return f.first + f.stale
}

// KindAfter returns the kind of the ith token after the one that [Feed.Number] was last asked for.
// It may leave the feed suspended.
func (f *Feed) KindAfter(i int) int {
	if kind := f.kindAtHand(i); kind != registers.Pending {
		return kind
	}
	f.Suspend()
	f.unused = max(f.unused, f.number+i+1)
	return f.Peek(i).Kind
}

// kindAtHand is KindAfter for a token that is scanned, or that generated code can scan. For any other it returns Pending.
func (f *Feed) kindAtHand(i int) int {
	if !f.InWindow() {
		if f.owner == lent {
			i--
		}
		if i < 0 || f.front+i >= len(f.tokens) {
			return registers.Pending
		}
		f.unused = max(f.unused, f.number+i+1)
		return f.tokens[f.front+i].Kind
	}
	f.unused = max(f.unused, f.first+f.stale+i+1)
	for s := &f.Scanner; f.stale+i >= len(f.seen); {
		last := f.seen[len(f.seen)-1]
		if last.kind == eof {
			return eof
		}
		g := s.After(scan.Glimpse{Kind: last.kind, End: last.end - s.Window.Base, Brackets: last.brackets}, registers.AnyContext)
		if g.Kind == registers.Pending {
			return g.Kind
		}
		f.seen = append(f.seen, seen{g.Kind, s.Window.Base + g.End, g.Brackets})
	}
	return f.seen[f.stale+i].kind
}

// Ahead returns the kind of the nth token from here, which is scanned in a context.
// The next one, 1, is scanned, and so is each before the nth, in turn.
func (f *Feed) Ahead(n, context int) int {
	g := &f.glance
	if n == 2 {
		*g = f.Scanner.Glimpse()
	}
	if f.InWindow() && g.End != registers.Nowhere {
		if *g = f.Scanner.After(*g, context); g.Kind != registers.Pending {
			return g.Kind
		}
	}
	f.Number()
	*g = scan.Glimpse{Kind: f.KindAfter(n - 1), End: registers.Nowhere}
	f.Proceed()
	return g.Kind
}

// Furthest returns what Ahead last did.
func (f *Feed) Furthest() int { return f.glance.Kind }

// Glimpse returns the nth token from here, if that is near and generated code can scan it. The next one, 1, is scanned.
func (f *Feed) Glimpse(n int) (g scan.Glimpse, ok bool) {
	const near = 8 // beyond which a loop that peeks ever further is better served by the queue
	if !f.InWindow() || n > near {
		return g, false
	}
	for g = f.Scanner.Glimpse(); n > 1 && g.Kind > eof; n-- {
		g = f.Scanner.After(g, registers.AnyContext)
	}
	return g, g.Kind != registers.Pending
}

// SplitInPlace cuts the next token after its first part, if generated code can scan the second from there.
func (f *Feed) SplitInPlace(parts [2]int) bool {
	r, s := f.regs, &f.Scanner
	first := &s.Terminals[parts[0]]
	if f.settled() != code || first.Steers || s.Terminals[r.Kind].Steers || s.Terminals[parts[1]].Steers {
		return false
	}
	head := scan.Glimpse{Kind: parts[0], End: r.Start + len(first.Literal), Brackets: r.Brackets}
	if rest := s.After(head, registers.AnyContext); rest.Kind != parts[1] || rest.Start != head.End || rest.End != r.End {
		return false
	}
	r.Kind, r.End, f.Validated = head.Kind, head.End, registers.Nowhere
	return true
}

// A Lookout sees the tokens from the next one on, whoever owns them.
type Lookout struct{ *Feed }

// KindAt returns the kind of the ith, where the next is 0.
func (l Lookout) KindAt(i int) int {
	if i == 0 && l.owner <= lent {
		return l.regs.Kind
	}
	l.Number()
	return l.KindAfter(i)
}

// KindAtHand is KindAt once [Feed.Number] has been asked, but returns Pending rather than call the runtime's scanner or a lexer.
func (l Lookout) KindAtHand(i int) int {
	if l.InWindow() && !l.Scanner.HasLexed(l.regs.Start+i) {
		return registers.Pending
	}
	return l.kindAtHand(i)
}
