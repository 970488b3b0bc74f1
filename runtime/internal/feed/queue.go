package feed

import (
	"slices"
	"strings"

	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// All that is here needs a feed that is suspended or blocked.

// Peek returns the ith token of the queue, scanning if it must. The pointer is good until the queue changes.
func (f *Feed) Peek(i int) *scan.Token {
	for f.front+i >= len(f.tokens) {
		n := len(f.tokens)
		if n > f.front && f.tokens[n-1].Kind == eof {
			return &f.tokens[n-1]
		}
		t := f.scanOne()
		if n == cap(f.tokens) && 2*f.front > n {
			f.tokens, f.front = slices.Delete(f.tokens, 0, f.front), 0
		}
		f.tokens = append(f.tokens, t)
	}
	return &f.tokens[f.front+i]
}

func (f *Feed) scanOne() scan.Token {
	if f.ended {
		return scan.Token{Kind: eof, Start: f.last.End, End: f.last.End}
	}
	t := f.Scanner.Next()
	if len(f.lapsed) > 0 {
		f.restore(&t)
	}
	return t
}

func (f *Feed) pop() scan.Token {
	t := *f.Peek(0)
	f.front++
	f.number++
	if f.front == len(f.tokens) {
		f.tokens, f.front = f.tokens[:0], 0
	}
	return t
}

func (f *Feed) pushBack(t scan.Token) {
	f.number--
	if f.front == 0 {
		f.tokens = slices.Insert(f.tokens, 0, t)
		return
	}
	f.front--
	f.tokens[f.front] = t
}

// Insert puts t before the ith token.
func (f *Feed) Insert(i int, t scan.Token) {
	if i == 0 {
		f.pushBack(t)
	} else {
		f.tokens = slices.Insert(f.tokens, f.front+i, t)
	}
	f.renumber()
}

// Remove takes the ith token out, unless it is the end of input. Its pragmas still run.
func (f *Feed) Remove(i int) {
	t := *f.Peek(i)
	switch {
	case t.Kind == eof:
		return
	case i == 0:
		f.passBlock(f.pop().Kind, true)
	default:
		f.tokens = slices.Delete(f.tokens, f.front+i, f.front+i+1)
	}
	f.renumber()
	if t.Notes != nil && len(t.Pragmas) > 0 {
		next := f.Peek(i).Note()
		next.Pragmas = append(t.Pragmas, next.Pragmas...)
	}
}

// Skip removes the front of the queue, which counts as headway.
func (f *Feed) Skip() {
	f.Remove(0)
	f.Stalls = 0
	if f.Scanner.HasSync {
		f.Parsed = min(f.Parsed+1, f.Distance)
	}
}

// EndInput makes the end of input the next token, and reads no more.
func (f *Feed) EndInput() {
	f.tokens, f.front, f.ended = f.tokens[:0], 0, true
	f.renumber()
}

// passBlock notes that the parser consumes or drops a token, which may open or close a block.
func (f *Feed) passBlock(kind int, dropped bool) {
	switch {
	case kind == f.Scanner.IndentKind:
		if f.blocks++; dropped {
			f.dropped = append(f.dropped, f.blocks)
		}
	case kind == f.Scanner.DedentKind && f.blocks > 0:
		if f.Orphaned(kind) {
			f.dropped = f.dropped[:len(f.dropped)-1]
		}
		f.blocks--
	}
}

// Orphaned reports whether a token of this kind is the dedent of an indent that was removed.
func (f *Feed) Orphaned(kind int) bool {
	return kind == f.Scanner.DedentKind && len(f.dropped) > 0 && f.dropped[len(f.dropped)-1] == f.blocks
}

// BeforeSlide makes the feed a [scan.Holder].
func (f *Feed) BeforeSlide(overwritten bool) (oldest []scan.Mark) {
	f.stack.PinAll(&f.Scanner.Window)
	f.Validated = registers.Nowhere
	oldest = []scan.Mark{f.Kept}
	if i := slices.IndexFunc(f.tokens[f.front:], func(t scan.Token) bool { return f.Scanner.CanReturn(t.From) }); i >= 0 {
		oldest = append(oldest, f.tokens[f.front+i].From)
	}
	if f.owner == lent {
		oldest = append(oldest, f.current.From)
	}
	if !overwritten {
		return oldest
	}
	f.last.Text, f.current.Text = strings.Clone(f.last.Text), strings.Clone(f.current.Text)
	for i := f.front; i < len(f.tokens); i++ {
		f.tokens[i].Text = strings.Clone(f.tokens[i].Text)
	}
	return oldest
}

// Len returns the number of tokens that the queue has scanned.
func (f *Feed) Len() int { return len(f.tokens) - f.front }

// Upcoming returns the offset of the front of the queue, or -1 if that is not scanned.
func (f *Feed) Upcoming() int {
	if f.Len() == 0 {
		return -1
	}
	return f.Peek(0).Start.Offset
}

// KindAt returns the kind of the ith token of the queue.
func (f *Feed) KindAt(i int) int { return f.Peek(i).Kind }
