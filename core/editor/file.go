package editor

import (
	"net/url"
	"path/filepath"
	"runtime"
	"sort"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"
)

// A File is one version of a text, from the editor or from disk. It never changes, and a
// [Workspace] returns the same pointer until the text does, so results can be kept under it.
type File struct {
	Path string // absolute; for a buffer that is not a file, such as untitled:1, its URI
	Text string

	uri     string // as the client spelt it, if it is open
	version *int   // nil unless it is open

	indexOnce  sync.Once
	lineStarts []int
}

// An encoding is the unit in which the client counts columns.
type encoding string

const (
	utf8Units  encoding = "utf-8"
	utf16Units encoding = "utf-16"
)

func (e encoding) width(r rune, size int) int {
	if e == utf8Units {
		return size
	}
	return utf16.RuneLen(r)
}

func (e encoding) count(s string) int {
	if e == utf8Units {
		return len(s)
	}
	n := 0
	for _, r := range s {
		n += utf16.RuneLen(r)
	}
	return n
}

const byteOrderMark = "\ufeff"

// lines returns the offset of each line. A line ends with LF, CR LF or CR.
func (f *File) lines() []int {
	f.indexOnce.Do(func() {
		f.lineStarts = []int{0}
		// An editor that opens this file will not count the mark.
		if f.version == nil && strings.HasPrefix(f.Text, byteOrderMark) {
			f.lineStarts[0] = len(byteOrderMark)
		}
		for i := range len(f.Text) {
			if f.Text[i] == '\n' || f.Text[i] == '\r' && !strings.HasPrefix(f.Text[i+1:], "\n") {
				f.lineStarts = append(f.lineStarts, i+1)
			}
		}
	})
	return f.lineStarts
}

// lineOf returns the number, from 0, of the line that holds the offset.
func (f *File) lineOf(offset int) int {
	return max(sort.SearchInts(f.lines(), offset+1)-1, 0)
}

// line returns a line without its ending.
func (f *File) line(n int) Span {
	starts := f.lines()
	end := len(f.Text)
	if n+1 < len(starts) {
		end = starts[n+1]
	}
	return Span{starts[n], starts[n] + len(strings.TrimRight(f.Text[starts[n]:end], "\r\n"))}
}

// position converts an offset. One that is out of range counts as the nearest that is not.
func (e encoding) position(f *File, offset int) position {
	n := f.lineOf(offset)
	line := f.line(n)
	return position{n, e.count(f.Text[line.Start:min(max(offset, line.Start), line.End)])}
}

func (e encoding) textRange(f *File, s Span) textRange {
	return textRange{e.position(f, s.Start), e.position(f, max(s.Start, s.End))}
}

func (e encoding) location(l Location) location {
	return location{l.File.address(), e.textRange(l.File, l.Span)}
}

// offset converts a position. One beyond its line or the text counts as the end of that, and one
// inside a character as its start.
func (e encoding) offset(f *File, p position) int {
	if p.Line >= len(f.lines()) {
		return len(f.Text)
	}
	line := f.line(max(p.Line, 0))
	at := line.Start
	for left := p.Character; at < line.End; {
		r, size := utf8.DecodeRuneInString(f.Text[at:line.End])
		width := e.width(r, size)
		if left < width {
			break
		}
		left -= width
		at += size
	}
	return at
}

func (e encoding) span(f *File, r textRange) Span {
	start, end := e.offset(f, r.Start), e.offset(f, r.End)
	return Span{min(start, end), max(start, end)}
}

// address returns the file's URI.
func (f *File) address() string {
	if f.uri != "" {
		return f.uri
	}
	path := filepath.ToSlash(f.Path)
	if share, ok := strings.CutPrefix(path, "//"); ok {
		host, rest, _ := strings.Cut(share, "/")
		return (&url.URL{Scheme: "file", Host: host, Path: "/" + rest}).String()
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
}

// pathOf returns the path of a file URI, and any other URI as it is.
func pathOf(uri string) string {
	const scheme = "file:"
	if len(uri) < len(scheme) || !strings.EqualFold(uri[:len(scheme)], scheme) {
		return uri
	}
	// Clients differ in what they escape, and url.Parse would cut the path at a bare # or ?.
	path := uri[len(scheme):]
	if plain, err := url.PathUnescape(path); err == nil {
		path = plain
	}
	if rest, ok := strings.CutPrefix(path, "//"); ok {
		host, below, _ := strings.Cut(rest, "/")
		if host == "" || host == "localhost" {
			path = "/" + below
		} else if runtime.GOOS != "windows" {
			return uri
		}
	}
	if runtime.GOOS == "windows" && len(path) > 2 && path[2] == ':' {
		path = strings.ToUpper(path[1:2]) + path[2:]
	}
	return filepath.Clean(filepath.FromSlash(path))
}
