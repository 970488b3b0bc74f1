package annotate

import (
	"context"
	"go/types"
	"io"
	"slices"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/annotate/internal/server"
	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/core/grammar"
)

// Serve is a language server for directives, tags and .atg files. Of the options it heeds Tags.
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string, opts Options) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	opts = Options{Tags: opts.Tags}
	return editor.Server{
		Name:     "cocotag",
		Version:  version,
		Language: server.New(ctx, editorReader{opts}, opts.Tags),
		Triggers: server.Triggers,
		Watch:    []string{"**/*.go", "**/*.atg", "**/go.{mod,sum,work}"},
	}.Serve(ctx, in, out)
}

// An editorReader gives the server the steps of [Check], one at a time.
type editorReader struct{ opts Options }

func (r editorReader) Package(pkg *load.Package) server.Reading {
	return editorReading{readPackage(pkg, r.opts, checking)}
}

func (r editorReader) File(path string, data []byte, dirs load.Directories) (server.Reading, error) {
	u, err := readATG(path, data, dirs, r.opts, checking)
	return editorReading{u}, err
}

type editorReading struct{ *unit }

func (r editorReading) Types() *types.Package { return r.types }

func (r editorReading) Grammars() (models []*grammar.Grammar) {
	for _, j := range r.jobs {
		models = append(models, j.Model)
	}
	return models
}

func (r editorReading) Compile() { r.compile() }

// Faults leaves out two kinds that Check reports: a parser that is out of date, as it is after each
// keystroke, and an error of Go's in a declaration, which gopls shows.
func (r editorReading) Faults() grammar.Diagnostics {
	r.claimOutputs(nil, checking)
	files, diags := r.drafts()
	if files != nil {
		diags = append(diags, r.typeCheck(files)...)
	}
	return slices.DeleteFunc(slices.Concat(r.diags, diags), func(d *grammar.Diagnostic) bool { return slices.Contains(r.ofGo, d) })
}
