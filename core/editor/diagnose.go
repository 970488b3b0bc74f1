package editor

import (
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/sourcegraph/jsonrpc2"
)

const quickFix = "quickfix"

// A diagnosis is one call of [Language.Diagnose].
type diagnosis struct {
	cancel context.CancelFunc
	done   chan struct{}

	// Valid once done is closed.
	found    []Diagnostic
	finished bool // it was not overtaken by a change
}

type publication struct {
	URI         string       `json:"uri"`
	Version     *int         `json:"version,omitempty"`
	Diagnostics []diagnostic `json:"diagnostics"`

	open *File // so that every version of an open file gets an answer, even the same one
}

type diagnostic struct {
	Range    textRange `json:"range"`
	Severity int       `json:"severity"`
	Source   string    `json:"source"`
	Message  string    `json:"message"`
	Related  []related `json:"relatedInformation,omitempty"`
}

type related struct {
	Location location `json:"location"`
	Message  string   `json:"message"`
}

// diagnose starts a diagnosis of the present workspace, to run as soon as the last one has given up.
// So a burst of keystrokes costs two diagnoses, and a single one waits for no timer.
func (c *session) diagnose() {
	ctx, cancel := context.WithCancel(c.ctx)
	last, w, d := c.diagnosis, c.workspace, &diagnosis{cancel: cancel, done: make(chan struct{})}
	c.diagnosis = d
	if last != nil {
		last.cancel()
	}
	c.busy.Go(func() {
		defer close(d.done)
		if last != nil {
			<-last.done
		}
		if ctx.Err() != nil {
			return
		}
		next, err := guarded(func() (next map[string]publication, err error) {
			d.found, err = c.Language.Diagnose(ctx, w)
			return c.publications(w, d.found), err
		})
		if ctx.Err() != nil {
			return
		}
		if err != nil {
			d.found = c.failure(w, err)
			next = c.publications(w, d.found)
		}
		c.publish(next)
		d.finished = true
	})
}

// failure shows why there are no diagnostics, on the first line of the file that was edited last.
func (c *session) failure(w *Workspace, err error) []Diagnostic {
	if p, ok := errors.AsType[*panicError](err); ok {
		c.logPanic(p)
	}
	f := w.open[w.edited]
	if f == nil {
		c.warn(err.Error())
		return nil
	}
	return []Diagnostic{{Location: Location{f, f.line(0)}, Message: err.Error()}}
}

// publications groups diagnostics by path. Every open file has an entry.
func (c *session) publications(w *Workspace, found []Diagnostic) map[string]publication {
	all := map[string]publication{}
	for path, f := range w.open {
		all[path] = publication{URI: f.address(), Version: f.version, Diagnostics: []diagnostic{}, open: f}
	}
	for _, d := range found {
		p, ok := all[d.File.Path]
		if !ok {
			p.URI = d.File.address()
		}
		p.Diagnostics = append(p.Diagnostics, c.convert(d))
		all[d.File.Path] = p
	}
	return all
}

// publish sends what differs from last time, and clears the files that have nothing now.
func (c *session) publish(next map[string]publication) {
	const method = "textDocument/publishDiagnostics"
	for _, path := range slices.Sorted(maps.Keys(c.published)) {
		if old := c.published[path]; next[path].URI != old.URI {
			c.notify(method, publication{URI: old.URI, Diagnostics: []diagnostic{}})
		}
	}
	for _, path := range slices.Sorted(maps.Keys(next)) {
		p, old := next[path], c.published[path]
		if p.open != old.open || !reflect.DeepEqual(p.Diagnostics, old.Diagnostics) {
			c.notify(method, p)
		}
	}
	c.published = next
}

func (c *session) convert(d Diagnostic) diagnostic {
	out := diagnostic{Range: c.units.textRange(d.File, d.Span), Severity: messageError, Source: c.Name, Message: d.Message}
	if d.Warning {
		out.Severity = messageWarning
	}
	for _, r := range d.Related {
		out.Related = append(out.Related, related{c.units.location(r.Location), r.Message})
	}
	return out
}

type codeActionParams struct {
	documentParams
	Range   textRange
	Context struct{ Only []string }
}

// codeActions offers the fixes of the diagnostics on the lines of a range, once those are known.
func (c *session) codeActions(ctx context.Context, p codeActionParams) (any, error) {
	actions := []object{}
	d := c.diagnosis
	if d == nil || len(p.Context.Only) > 0 && !slices.Contains(p.Context.Only, quickFix) {
		return actions, nil
	}
	return deferred(func() (any, error) {
		select {
		case <-d.done:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		if !d.finished {
			return nil, &jsonrpc2.Error{Code: codeContentModified, Message: "the text has changed"}
		}
		path := p.path()
		for _, found := range d.found {
			f := found.File
			if f.Path != path || f.lineOf(found.End) < p.Range.Start.Line || f.lineOf(found.Start) > p.Range.End.Line {
				continue
			}
			for _, fix := range found.Fixes {
				actions = append(actions, object{
					"title": fix.Title, "kind": quickFix, "isPreferred": len(found.Fixes) == 1,
					"diagnostics": []diagnostic{c.convert(found)}, "edit": c.workspaceEdit(fix.Edits),
				})
			}
		}
		return actions, nil
	}), nil
}
