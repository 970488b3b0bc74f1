package input

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	utf8Mark         = "\xEF\xBB\xBF"
	littleEndianMark = "\xFF\xFE"
	bigEndianMark    = "\xFE\xFF"
)

// badUnit stands in decoded text for what is not valid UTF-16. It is not valid
// UTF-8 either, so the scanner finds it.
const badUnit = 0xFF

// decodeString returns src as UTF-8 without its byte-order mark, and the offset at which that text starts.
func decodeString(src string) (text string, offset int, wasUTF16 bool) {
	if src == "" || src[0] < utf8Mark[0] {
		return src, 0, false
	}
	if text, ok := strings.CutPrefix(src, utf8Mark); ok {
		return text, len(utf8Mark), false
	}
	if !strings.HasPrefix(src, littleEndianMark) && !strings.HasPrefix(src, bigEndianMark) {
		return src, 0, false
	}
	var decoded strings.Builder
	_, _ = io.Copy(&decoded, &decoder{in: strings.NewReader(src)}) // neither side can fail
	return decoded.String(), 0, true
}

// A decoder reads text as UTF-8 without a byte-order mark.
type decoder struct {
	in      io.Reader
	sniffed bool
	skipped int    // bytes of a UTF-8 mark
	ready   []byte // to hand out before reading on
	err     error  // to report after that

	order binary.ByteOrder // of UTF-16
	units *bufio.Reader
}

func (d *decoder) Read(p []byte) (int, error) {
	if !d.sniffed {
		return d.sniff(p)
	}
	if len(d.ready) == 0 && d.err == nil {
		if d.order == nil {
			return d.in.Read(p)
		}
		d.transcode()
	}
	n := copy(p, d.ready)
	d.ready = d.ready[n:]
	if n > 0 {
		return n, nil
	}
	return 0, d.err
}

// sniff reads no more than it must to tell whether the input starts with a mark.
func (d *decoder) sniff(p []byte) (int, error) {
	n, err := d.in.Read(p)
	if len(d.ready) == 0 && n > 0 && p[0] < utf8Mark[0] {
		d.sniffed = true
		return n, err
	}
	d.ready, d.err = append(d.ready, p[:n]...), err
	head := string(d.ready[:min(len(d.ready), len(utf8Mark))])
	switch {
	case head == utf8Mark:
		d.ready, d.skipped = d.ready[len(utf8Mark):], len(utf8Mark)
	case strings.HasPrefix(head, littleEndianMark):
		d.startUTF16(binary.LittleEndian)
	case strings.HasPrefix(head, bigEndianMark):
		d.startUTF16(binary.BigEndian)
	case err == nil && (strings.HasPrefix(utf8Mark, head) || head == littleEndianMark[:1] || head == bigEndianMark[:1]):
		return 0, nil
	}
	d.sniffed = true
	return d.Read(p)
}

func (d *decoder) startUTF16(order binary.ByteOrder) {
	rest := d.in
	if d.err != nil {
		rest = failingReader{d.err}
	}
	d.units = bufio.NewReader(io.MultiReader(strings.NewReader(string(d.ready[len(bigEndianMark):])), rest))
	d.order, d.ready, d.err = order, nil, nil
}

// transcode decodes one character, and then as many as have arrived.
func (d *decoder) transcode() {
	const pair = 4
	for len(d.ready) == 0 || d.err == nil && d.units.Buffered() >= pair {
		unit, err := d.units.Peek(2)
		if err != nil {
			d.err = err
			if len(unit) == 1 && err == io.EOF {
				d.ready = append(d.ready, badUnit)
			}
			return
		}
		r, size := rune(d.order.Uint16(unit)), 2
		if utf16.IsSurrogate(r) {
			var both []byte
			if both, err = d.units.Peek(pair); err != nil && err != io.EOF {
				d.err = err
				return
			}
			if err == nil {
				if whole := utf16.DecodeRune(r, rune(d.order.Uint16(both[2:]))); whole != utf8.RuneError {
					r, size = whole, pair
				}
			}
		}
		if utf16.IsSurrogate(r) {
			d.ready = append(d.ready, badUnit)
		} else {
			d.ready = utf8.AppendRune(d.ready, r)
		}
		_, _ = d.units.Discard(size) // they were just seen
	}
}

// A checkedReader turns an impossible count into an error.
type checkedReader struct{ in io.Reader }

func (r checkedReader) Read(p []byte) (int, error) {
	n, err := r.in.Read(p)
	if n < 0 || n > len(p) {
		return 0, fmt.Errorf("the reader returned a count of %d for a buffer of %d bytes", n, len(p))
	}
	return n, err
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }
