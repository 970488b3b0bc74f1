package editor_test

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/core/editor/editortest"
	"github.com/google/go-cmp/cmp"
)

// words is a language in which every word is a name that its first use defines. The word "bad" is
// an error, "boom" makes the server panic, and a question about "slow" lasts until it is cancelled.
type words struct{ stalled chan struct{} }

var word = regexp.MustCompile(`\pL+`)

func wordsOf(f *editor.File) (all []editor.Location) {
	for _, at := range word.FindAllStringIndex(f.Text, -1) {
		all = append(all, editor.Location{File: f, Span: editor.Span{Start: at[0], End: at[1]}})
	}
	return all
}

func wordAt(at editor.Cursor) editor.Location {
	for _, w := range wordsOf(at.File) {
		if w.Touches(at.Offset) {
			return w
		}
	}
	return editor.Location{File: at.File}
}

func uses(ctx context.Context, w *editor.Workspace, name string) (found []editor.Location, err error) {
	files, _, err := w.Files(ctx, ".txt")
	for _, f := range files {
		for _, use := range wordsOf(f) {
			if use.Text() == name {
				found = append(found, use)
			}
		}
	}
	return found, err
}

func (words) Diagnose(ctx context.Context, w *editor.Workspace) (all []editor.Diagnostic, err error) {
	if found, _ := uses(ctx, w, "boom"); found != nil {
		panic("boom")
	}
	if found, _ := uses(ctx, w, "slow"); found != nil {
		<-ctx.Done()
	}
	found, err := uses(ctx, w, "bad")
	for i, at := range found {
		d := editor.Diagnostic{Location: at, Message: "not good"}
		d.Fixes = []editor.Fix{{Title: "Make it good", Edits: []editor.Edit{{Location: at, New: "good"}}}}
		if i > 0 {
			d.Warning, d.Related = true, []editor.Related{{Location: found[0], Message: "first here"}}
		}
		all = append(all, d)
	}
	return all, err
}

func (words) Complete(_ context.Context, at editor.Cursor) ([]editor.Completion, error) {
	return []editor.Completion{{Text: "whole", Replace: wordAt(at).Span}, {Text: "inserted"}}, nil
}

func (l words) Definition(ctx context.Context, at editor.Cursor) ([]editor.Location, error) {
	found, err := l.References(ctx, at, true)
	return found[:min(len(found), 1)], err
}

func (l words) References(ctx context.Context, at editor.Cursor, withDefinitions bool) ([]editor.Location, error) {
	switch wordAt(at).Text() {
	case "boom":
		panic("boom")
	case "slow":
		l.stalled <- struct{}{}
		<-ctx.Done()
	}
	found, err := uses(ctx, at.Workspace, wordAt(at).Text())
	if !withDefinitions {
		found = found[1:]
	}
	return found, err
}

func (words) PrepareRename(_ context.Context, at editor.Cursor) (editor.Span, error) {
	return wordAt(at).Span, nil
}

func (l words) Rename(ctx context.Context, at editor.Cursor, name string) (edits []editor.Edit, err error) {
	if taken, _ := uses(ctx, at.Workspace, name); taken != nil {
		return nil, errors.New(name + " is taken")
	}
	found, err := l.References(ctx, at, true)
	for _, use := range found {
		edits = append(edits, editor.Edit{Location: use, New: name})
	}
	return edits, err
}

// Hover shows the whole file, so that tests can see what the server holds.
func (words) Hover(_ context.Context, at editor.Cursor) (editor.Span, []editor.Passage, error) {
	return wordAt(at).Span, []editor.Passage{{Text: at.File.Text}}, nil
}

func (words) Outline(_ context.Context, _ *editor.Workspace, f *editor.File) (inner []editor.Symbol, _ error) {
	all := wordsOf(f)
	for i := len(all) - 1; i >= 0; i-- {
		inner = []editor.Symbol{{Name: all[i].Text(), Span: editor.Span{Start: all[i].Start, End: len(f.Text)}, NameSpan: all[i].Span, Children: inner}}
	}
	return inner, nil
}

func (words) Tokens(_ context.Context, _ *editor.Workspace, f *editor.File) (tokens []editor.Token, _ error) {
	for i, w := range wordsOf(f) {
		tokens = append(tokens, editor.Token{Span: w.Span, Defines: i == 0})
	}
	if start := strings.Index(f.Text, `"`); start >= 0 {
		tokens = append(tokens, editor.Token{Span: editor.Span{Start: start, End: strings.LastIndex(f.Text, `"`) + 1}, Kind: editor.String})
	}
	return tokens, nil
}

func (words) Folds(_ context.Context, _ *editor.Workspace, f *editor.File) (folds []editor.Span, _ error) {
	for _, w := range wordsOf(f) {
		folds = append(folds, editor.Span{Start: w.Start, End: len(f.Text)})
	}
	return folds, nil
}

var server = editor.Server{Name: "words", Language: words{}, Watch: []string{"**/*.txt"}}

type (
	files  = map[string]string
	object = editortest.Object
)

func start(t *testing.T, content files) *editortest.Client {
	return editortest.Start(t, editortest.Folder(t, content), server.Serve)
}

func want(t *testing.T, got []string, wanted ...string) {
	t.Helper()
	if diff := cmp.Diff(wanted, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func wantText(t *testing.T, got, wanted string) {
	t.Helper()
	if got != wanted {
		t.Errorf("got %q, want %q", got, wanted)
	}
}

func wantCode(t *testing.T, err error, code int) {
	t.Helper()
	if e, ok := errors.AsType[*editortest.Error](err); !ok || e == nil || e.Code != code {
		t.Errorf("got the error %#v, want the code %d", err, code)
	}
}
