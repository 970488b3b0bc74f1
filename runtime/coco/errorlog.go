package coco

import (
	"cmp"
	"slices"

	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// An errorLog collects the errors of a parse. It holds the last one back from
// OnError until Deliver, so that recovery and the method of an error alternative can still reword it.
type errorLog struct {
	most    int
	onError func(*Error)

	errors    ErrorList
	held      *Error
	heldFault *scan.Fault // that held was made from

	// withheld rest on a guess. They count only if a method has got round the syntax error that was foreseen.
	withheld ErrorList

	known   map[*Error]bool // the first so many errors
	indexed int
}

// errorOf returns a fault as users see it.
func (l *errorLog) errorOf(f *scan.Fault) *Error {
	switch {
	case f == nil:
		return nil
	case f == l.heldFault:
		return l.errors[len(l.errors)-1]
	}
	return &Error{Pos: Pos(f.Pos), End: Pos(f.End), Msg: f.Msg, Expected: f.Expected, Found: f.Found, Err: f.Err}
}

func (l *errorLog) add(err *Error) {
	l.Deliver()
	l.errors, l.held, l.heldFault = append(l.errors, err), err, nil
}

func (l *errorLog) Record(f *scan.Fault) {
	l.add(l.errorOf(f))
	l.heldFault = f
}

func (l *errorLog) Only(f *scan.Fault) {
	l.errors, l.heldFault, l.most = nil, nil, 1
	l.Record(f)
}

func (l *errorLog) Reword(f *scan.Fault) {
	if l.held != nil && f == l.heldFault {
		l.held.Msg = f.Msg
	}
}

func (l *errorLog) Deliver() (full bool) {
	err := l.held
	if err == nil {
		return false
	}
	l.held = nil
	if l.onError != nil {
		l.onError(err)
	}
	return len(l.errors) >= l.most
}

// has reports whether err is among the errors already.
func (l *errorLog) has(err *Error) bool {
	if l.known == nil {
		l.known = map[*Error]bool{}
	}
	for ; l.indexed < len(l.errors); l.indexed++ {
		l.known[l.errors[l.indexed]] = true
	}
	return l.known[err]
}

// sorted returns the errors in input order, but that which says that recovery gave up last.
func (l *errorLog) sorted() ErrorList {
	l.Deliver()
	list := l.errors
	if list[len(list)-1].Err == ErrGaveUp {
		list = list[:len(list)-1]
	}
	slices.SortStableFunc(list, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Column, b.Pos.Column))
	})
	return l.errors
}
