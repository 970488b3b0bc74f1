package editor

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// MaxMessageSize is the length in bytes of the longest message that a server reads.
const MaxMessageSize = 32 << 20

// A refusal answers a message that could not be read. It is not a jsonrpc2.Response because its
// ID may be null.
type refusal struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id"`
	Error   *jsonrpc2.Error `json:"error"`

	method string // if it could be made out
}

// A stream frames messages. Unlike those of jsonrpc2, it outlives a bad one.
//
// JSON has no bare line ends in its strings, so a whole Content-Length line is never part of a
// sound body. After any fault, reading goes on at the next such line.
type stream struct {
	in     *bufio.Reader // reads from rest
	rest   unreader
	refuse func(refusal)
	end    func(error) // called when the input ends
	closed chan struct{}

	writing sync.Mutex
	out     io.Writer
}

// An unreader reads what was put back, and then its source.
type unreader struct {
	back   bytes.Reader
	source io.Reader
}

func (u *unreader) Read(p []byte) (int, error) {
	if u.back.Len() > 0 {
		return u.back.Read(p)
	}
	return u.source.Read(p)
}

func newStream(in io.Reader, out io.Writer, refuse func(refusal), end func(error)) *stream {
	s := &stream{rest: unreader{source: in}, out: out, refuse: refuse, end: end, closed: make(chan struct{})}
	s.in = bufio.NewReader(&s.rest)
	return s
}

var lengthHeader = regexp.MustCompile(`(?i)content-length:[ \t]*([^\s"]*)[ \t]*\r?\n`)

// ReadObject reads the next sound message.
func (s *stream) ReadObject(message any) error {
	for {
		length, err := s.header()
		var body bytes.Buffer
		if err == nil {
			_, err = io.CopyN(&body, s.in, int64(length))
		}
		if err != nil {
			s.end(err)
			// An error closes the connection, and what was asked so far still needs its answers.
			<-s.closed
			return err
		}
		err = json.Unmarshal(body.Bytes(), message)
		if err == nil {
			return nil
		}
		if _, ok := errors.AsType[*json.SyntaxError](err); !ok {
			s.reject(jsonrpc2.CodeInvalidRequest, body.Bytes(), "the message is neither a request nor a response")
			continue
		}
		s.reject(jsonrpc2.CodeParseError, body.Bytes(), "the message is not JSON: "+err.Error())
		s.putBack(body.Bytes())
	}
}

// putBack keeps the start of the next message, if a length that was too great took that in.
func (s *stream) putBack(body []byte) {
	at := lengthHeader.FindIndex(body)
	if at == nil {
		return
	}
	rest := bytes.NewBuffer(body[at[0]:])
	io.CopyN(rest, s.in, int64(s.in.Buffered()))
	s.rest.back.WriteTo(rest)
	s.rest.back.Reset(rest.Bytes())
}

// header reads up to the next body of a length that is allowed, and returns that length.
func (s *stream) header() (int, error) {
	var declared []byte
	started := false
	for {
		line, err := s.line()
		if err != nil {
			return 0, err
		}
		if match := lengthHeader.FindSubmatch(line); match != nil {
			declared = match[1]
		}
		if len(bytes.TrimSpace(line)) > 0 {
			started = true
			continue
		}
		if !started {
			continue
		}
		length, err := strconv.ParseUint(string(declared), 10, 64)
		if err == nil && length <= MaxMessageSize {
			return int(length), nil
		}
		head, _ := s.in.Peek(s.in.Buffered())
		if length > MaxMessageSize {
			s.reject(jsonrpc2.CodeInvalidRequest, head, fmt.Sprintf("the message is longer than %d MiB", MaxMessageSize>>20))
		} else {
			s.reject(jsonrpc2.CodeParseError, head, "the message has no valid Content-Length")
		}
		declared, started = nil, false
	}
}

// line reads a line, and returns as much of its end as a header could need.
func (s *stream) line() ([]byte, error) {
	const kept = 256
	var line []byte
	for {
		part, err := s.in.ReadSlice('\n')
		line = append(line, part...)
		line = append(line[:0], line[max(len(line)-kept, 0):]...)
		if err != bufio.ErrBufferFull {
			return line, err
		}
	}
}

// reject refuses a message, under its ID if the part of it at hand shows one.
func (s *stream) reject(code int64, head []byte, why string) {
	r := refusal{Version: "2.0", Error: &jsonrpc2.Error{Code: code, Message: why}}
	fields := json.NewDecoder(bytes.NewReader(head))
	open, _ := fields.Token()
	for open == json.Delim('{') {
		var value json.RawMessage
		key, err := fields.Token()
		if err != nil || fields.Decode(&value) != nil {
			break
		}
		switch {
		case key == "id" && json.Unmarshal(value, new(jsonrpc2.ID)) == nil:
			r.ID = value
		case key == "method":
			json.Unmarshal(value, &r.method)
		}
	}
	s.refuse(r)
}

// WriteObject writes a message, unless the stream is closed.
func (s *stream) WriteObject(message any) error {
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	select {
	case <-s.closed:
		return jsonrpc2.ErrClosed
	default:
	}
	_, err = fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return err
}

// Close ends the use of the reader and the writer, which stay open.
func (s *stream) Close() error {
	close(s.closed)
	return nil
}
