package editor

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime/debug"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"
)

// A Server is a language server.
type Server struct {
	Name     string // shown beside its diagnostics
	Version  string
	Language Language
	Triggers []string // characters besides letters after which the editor should ask for completions
	Watch    []string // patterns, such as **/*.go, of the files whose changes on disk matter
}

// ErrNoShutdown is what [Server.Serve] returns if it was told to exit without a shutdown first.
var ErrNoShutdown = errors.New("the editor sent exit before shutdown")

// How long Serve waits at its end for a Language that does not heed its context.
const patience = time.Second

// Serve speaks the Language Server Protocol until the editor says exit, the input ends, the output
// fails or the context ends. It closes neither stream, and a read may still be pending when it returns.
func (s Server) Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	running, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	c := &session{Server: s, ctx: running, stop: stop, queue: make(chan func(), 4096), pending: map[jsonrpc2.ID]context.CancelFunc{}}
	c.stream = newStream(in, out,
		func(r refusal) { c.enqueue(func() { c.refuse(r) }) },
		func(err error) { c.enqueue(func() { c.endInput(err) }) })
	c.conn = jsonrpc2.NewConn(running, c.stream, c, jsonrpc2.SetLogger(log.New(io.Discard, "", 0)))
	c.busy.Go(c.work)

	<-running.Done()
	c.conn.Close()
	idle := make(chan struct{})
	go func() { c.busy.Wait(); close(idle) }()
	select {
	case <-idle:
	case <-time.After(patience):
	}
	if err := context.Cause(running); err != io.EOF {
		return err
	}
	return nil
}

// A session is one run of a server. The connection's goroutine only queues messages and passes on
// cancellations. Another takes them from the queue in order, and starts a third for each diagnosis.
type session struct {
	Server
	ctx    context.Context
	stop   context.CancelCauseFunc // with io.EOF for an orderly end
	stream *stream
	conn   *jsonrpc2.Conn
	queue  chan func()
	busy   sync.WaitGroup

	pendingMu sync.Mutex
	pending   map[jsonrpc2.ID]context.CancelFunc

	// Set by initialize.
	client capabilities
	units  encoding

	// These belong to the goroutine that works through the queue.
	workspace *Workspace // nil before initialize
	shutDown  bool
	diagnosis *diagnosis // the latest

	published map[string]publication // by path; belongs to the diagnosis that is running
}

func (c *session) enqueue(job func()) {
	select {
	case c.queue <- job:
	case <-c.ctx.Done():
	}
}

func (c *session) work() {
	for c.ctx.Err() == nil {
		select {
		case job := <-c.queue:
			job()
		case <-c.ctx.Done():
		}
	}
}

// Handle implements jsonrpc2.Handler.
func (c *session) Handle(_ context.Context, _ *jsonrpc2.Conn, req *jsonrpc2.Request) {
	params := json.RawMessage("null")
	if req.Params != nil {
		params = *req.Params
	}
	switch {
	case req.Notif && req.Method == "$/cancelRequest":
		var p struct{ ID jsonrpc2.ID }
		if json.Unmarshal(params, &p) == nil {
			c.release(p.ID)
		}
	case req.Notif:
		c.enqueue(func() { c.notified(req.Method, params) })
	default:
		ctx, cancel := context.WithCancel(c.ctx)
		c.pendingMu.Lock()
		c.pending[req.ID] = cancel
		c.pendingMu.Unlock()
		c.enqueue(func() {
			c.respond(ctx, req.ID, func() (any, error) { return c.answer(ctx, req.Method, params) })
		})
	}
}

// release ends the context of a request.
func (c *session) release(id jsonrpc2.ID) {
	c.pendingMu.Lock()
	defer c.pendingMu.Unlock()
	if cancel := c.pending[id]; cancel != nil {
		cancel()
		delete(c.pending, id)
	}
}

// A deferred is the result of a request that must wait for something, without holding up the queue.
type deferred func() (any, error)

// respond computes the result of a request, unless it was cancelled, and sends it.
func (c *session) respond(ctx context.Context, id jsonrpc2.ID, compute deferred) {
	var result any
	var err error
	if ctx.Err() == nil {
		result, err = guarded(compute)
	}
	if later, ok := result.(deferred); ok {
		c.busy.Go(func() { c.respond(ctx, id, later) })
		return
	}
	if ctx.Err() != nil {
		err = &jsonrpc2.Error{Code: codeRequestCancelled, Message: "the request was cancelled"}
	}
	c.release(id)
	if err == nil {
		c.sent(c.conn.Reply(c.ctx, id, result))
		return
	}
	failure, ok := errors.AsType[*jsonrpc2.Error](err)
	if !ok {
		failure = &jsonrpc2.Error{Code: codeRequestFailed, Message: err.Error()}
	}
	if p, ok := errors.AsType[*panicError](err); ok {
		failure.Code = jsonrpc2.CodeInternalError
		c.logPanic(p)
	}
	c.sent(c.conn.ReplyWithError(c.ctx, id, failure))
}

func (c *session) answer(ctx context.Context, method string, params json.RawMessage) (any, error) {
	handle := requests[method]
	switch {
	case c.shutDown:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server has shut down"}
	case c.workspace == nil && method != "initialize":
		return nil, &jsonrpc2.Error{Code: codeNotInitialized, Message: "the first request must be initialize"}
	case handle == nil:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "no such method: " + method}
	}
	return handle(c, ctx, params)
}

func (c *session) notified(method string, params json.RawMessage) {
	handle := notifications[method]
	switch {
	case method == "exit" && c.shutDown:
		c.stop(io.EOF)
	case method == "exit":
		c.stop(ErrNoShutdown)
	case handle != nil && c.workspace != nil && !c.shutDown:
		if err := handle(c, params); err != nil {
			c.notify("window/logMessage", userMessage{messageError, method + " was ignored: " + err.Error()})
		}
	}
}

func (c *session) refuse(r refusal) {
	c.sent(c.stream.WriteObject(r))
	if r.method == "textDocument/didOpen" || r.method == "textDocument/didChange" {
		c.warn("A file's text did not arrive, because " + r.Error.Message + ". Close the file and open it again.")
	}
}

func (c *session) endInput(err error) {
	if err != io.EOF {
		err = fmt.Errorf("reading from the editor: %w", err)
	}
	c.stop(err)
}

// sent ends the session if a message could not be written.
func (c *session) sent(err error) {
	if err != nil {
		c.stop(fmt.Errorf("writing to the editor: %w", err))
	}
}

func (c *session) notify(method string, params any) { c.sent(c.conn.Notify(c.ctx, method, params)) }

func (c *session) warn(message string) {
	c.notify("window/showMessage", userMessage{messageWarning, c.Name + ": " + message})
}

func (c *session) logPanic(p *panicError) {
	c.notify("window/logMessage", userMessage{messageError, fmt.Sprintf("%v\n%s", p, p.stack)})
}

type panicError struct {
	value any
	stack []byte
}

func (p *panicError) Error() string { return fmt.Sprint("panic: ", p.value) }

// guarded calls f, and turns a panic into a *panicError.
func guarded[T any](f func() (T, error)) (result T, err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &panicError{value, debug.Stack()}
		}
	}()
	return f()
}
