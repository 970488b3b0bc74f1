package feed

import "github.com/cocotag/cocotag/runtime/internal/registers"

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

type seen struct{ kind, end int }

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
	next := seen{f.regs.Kind, f.Scanner.Window.Base + f.regs.End}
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
		kind, _, end := s.Speculate(last.end-s.Window.Base, last.kind)
		if kind == registers.Pending {
			return kind
		}
		f.seen = append(f.seen, seen{kind, s.Window.Base + end})
	}
	return f.seen[f.stale+i].kind
}

// A glance is the token that Ahead has got to. Its end is an index of the window, or Nowhere.
type glance struct{ kind, end int }

// Ahead returns the kind of the nth token from here. The next one, 1, is scanned, and so is each before the nth, in turn.
func (f *Feed) Ahead(n int) int {
	g := &f.glance
	if n == 2 {
		*g = glance{f.regs.Kind, f.regs.End}
	}
	if f.InWindow() && g.end != registers.Nowhere {
		g.kind, _, g.end = f.Scanner.Speculate(g.end, g.kind)
		if g.kind != registers.Pending {
			return g.kind
		}
	}
	f.Number()
	*g = glance{f.KindAfter(n - 1), registers.Nowhere}
	f.Proceed()
	return g.kind
}

// Furthest returns what Ahead last did.
func (f *Feed) Furthest() int { return f.glance.kind }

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

// KindAtHand is KindAt once [Feed.Number] has been asked, but returns Pending rather than call the runtime's scanner.
func (l Lookout) KindAtHand(i int) int { return l.kindAtHand(i) }
