package feed

import (
	"maps"

	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// Where tokens depend on what can come, an edit changes those after it. So a repair is tried on
// tokens that are scanned for it alone, and once it is made the queue is scanned again.
// Any other grammar tries its repairs on the queue, and scans again only to forget brackets or blame a long token.

// dependsOnContext reports whether scanning again could give other tokens than the queue has.
func (f *Feed) dependsOnContext() bool { return f.Scanner.Context != nil && !f.ended }

// rescannable returns the index of the first token, from the ith on, that can be scanned again; or Len.
func (f *Feed) rescannable(i int) int {
	if !f.dependsOnContext() {
		return f.Len()
	}
	for i < f.Len() && !f.Scanner.CanReturn(f.tokens[f.front+i].From) {
		i++
	}
	return i
}

// lapsed is what is known of a token that is to be scanned again.
type lapsed struct {
	afterGap, reported bool
	pragmas            []scan.Token
}

// Rescan forgets the tokens of the queue from the ith on, apart from those that were made up.
func (f *Feed) Rescan(i int) {
	if i = f.rescannable(i); i < f.Len() {
		f.rescan(i, f.Peek(i).From)
	}
}

// ForgetBrackets has the tokens from the ith on scanned again as if so many fewer brackets were open, so that line ends count.
func (f *Feed) ForgetBrackets(i, count int) {
	if from := f.Peek(i).From; !f.ended && f.Scanner.CanReturn(from) {
		f.rescan(i, from.WithBrackets(from.Brackets()-count))
	}
}

func (f *Feed) rescan(i int, from scan.Mark) {
	old := f.tokens[f.front+i:]
	if f.lapsed == nil {
		f.lapsed = map[int]lapsed{}
	}
	maps.DeleteFunc(f.lapsed, func(offset int, _ lapsed) bool { return offset < old[0].From.Offset() })
	for j, t := range old {
		l := lapsed{afterGap: t.AfterGap, reported: t.Notes != nil && t.Reported}
		if j == 0 && t.Notes != nil {
			l.pragmas = t.Pragmas // they lie before its mark
		}
		if l.afterGap || l.reported || l.pragmas != nil {
			f.lapsed[t.From.Offset()] = l
		}
	}
	f.count(old[0].From.Offset(), f.Scanner.Offset)
	f.Scanner.Return(from)
	f.tokens = f.tokens[:f.front+i]
	f.renumber()
}

// BlameLongToken is told of an error at the front of the queue. If the scanner suspects
// a long token there, the rest of that takes the place of the queue, and it reports true.
func (f *Feed) BlameLongToken() bool {
	t := f.Peek(0)
	if t.Faulty() || f.ended || !f.Scanner.CanReturn(t.From) || !f.Scanner.Suspects(t.Start.Offset) || t.Start == t.End {
		return false
	}
	f.Scanner.Condemn(t.From)
	f.tokens = f.tokens[:f.front]
	f.renumber()
	f.Peek(0)
	return true
}

// restore gives t what was known of the token that was first scanned in its place.
func (f *Feed) restore(t *scan.Token) {
	l, known := f.lapsed[t.From.Offset()]
	if !known {
		return
	}
	delete(f.lapsed, t.From.Offset())
	x := t.Note()
	t.AfterGap, x.Reported, x.Pragmas = l.afterGap, l.reported, append(l.pragmas, x.Pragmas...)
}

// count charges recovery for scanning between two offsets again.
func (f *Feed) count(from, to int) { f.stack.Work += 10 + to - from }

// Try is [scan.Scanner.Try], charged to recovery.
func (f *Feed) Try(from scan.Mark, in scan.Context) (t scan.Token, after scan.Mark) {
	t, after = f.Scanner.Try(from, in)
	f.count(from.Offset(), after.Offset())
	return t, after
}

// A Path is the tokens from some point of the queue on, as one reading would scan them.
type Path struct {
	feed  *Feed
	next  int       // in the queue
	mark  scan.Mark // if it has left the queue
	start int       // the offset of the last token that it has scanned
}

// Path returns the one from the ith token. It is good until the next is asked for.
func (f *Feed) Path(i int) *Path {
	f.path = Path{feed: f, next: i}
	return &f.path
}

// Next returns the kind of the next token, given what can come there.
func (p *Path) Next(in scan.Context) int {
	f, from := p.feed, p.mark
	if from == (scan.Mark{}) {
		t := f.Peek(p.next)
		if from = t.From; !f.dependsOnContext() || !f.Scanner.CanReturn(from) {
			p.next++
			return t.Kind
		}
	} else if !f.Scanner.CanReturn(from) {
		return eof // it has gone so far that the window has moved on
	}
	t, after := f.Try(from, in)
	p.mark, p.start = after, t.Start.Offset
	return t.Kind
}

// Index returns the index in the queue of the token that Next has last got to, up to some limit.
func (p *Path) Index(limit int) int {
	if p.mark == (scan.Mark{}) {
		return p.next - 1
	}
	i := p.next
	for ; i < limit; i++ {
		if t := p.feed.Peek(i); t.End.Offset > p.start || t.Start.Offset >= p.start {
			break
		}
	}
	return i
}

// KindIn returns the kind that the ith token of the queue would have in some context.
func (f *Feed) KindIn(i int, in scan.Context) int { return f.Path(i).Next(in) }
