package yacc

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/runtime/coco"
)

// A resolver makes a File of what the syntax has collected.
type resolver struct {
	*File
	prefix   string
	lines    []int        // the offsets at which they start
	comments []coco.Token // that have no owner yet

	symbols map[string]*Symbol // by name, character and alias
	defined map[string]bool    // the names of the rules
	used    map[string]bool    // the words in them
	typed   bool               // some <field> is given, so every value needs one
	isBison bool
	named   int // tokens that have been given a code

	diags grammar.Diagnostics
}

// IsFile reports whether a name is that of a yacc grammar.
func IsFile(name string) bool {
	return slices.Contains([]string{".y", ".yy", ".yacc"}, strings.ToLower(filepath.Ext(name)))
}

// Read reads a .y file, whose actions may use names that start with goyacc's prefix. The result is nil if there are errors.
func Read(name string, data []byte, prefix string) (*File, grammar.Diagnostics) {
	text := strings.TrimPrefix(strings.ReplaceAll(string(data), "\r\n", "\n"), "\ufeff")
	r := &resolver{File: &File{Name: name, Text: text}, prefix: prefix, lines: []int{0}, defined: map[string]bool{}, used: map[string]bool{}}
	for i, c := range []byte(text) {
		if c == '\n' {
			r.lines = append(r.lines, i+1)
		}
	}
	written := new(syntax)
	err := written.ParseString(name, text, coco.OnComment(func(c coco.Token) { r.comments = append(r.comments, c) }))
	if faults, ok := errors.AsType[coco.ErrorList](err); ok {
		for _, fault := range faults {
			r.diags.Errorf(r.pos(fault.Pos.Offset), "%s", fault.Msg)
		}
		return nil, r.diags
	}
	r.survey(written)
	r.declareAll(written)
	r.defineAll(written)
	r.checkCodes()
	if r.diags.HasErrors() {
		return nil, r.diags.Sorted()
	}
	r.dropUnreachable()
	return r.File, r.diags
}

func (r *resolver) pos(offset int) grammar.Pos {
	line, _ := slices.BinarySearch(r.lines, offset+1)
	return grammar.Pos{File: r.Name, Line: line, Column: offset - r.lines[line-1] + 1}
}

// code returns the text of w, less so many bytes at its start and its end.
func (r *resolver) code(w word, opener, closer int) Code {
	return Code{Text: w.Text[opener : len(w.Text)-closer], Pos: r.pos(w.Offset + opener)}
}

// survey notes what has to be known before the first declaration can be understood.
func (r *resolver) survey(written *syntax) {
	note := func(words ...word) {
		for _, w := range words {
			r.typed = r.typed || w.Text[0] == '<' || w.Text[0] == '{' && strings.Contains(w.Text, "$<")
			r.isBison = r.isBison || w.Text == "%empty" || w.Text == "%precedence"
		}
	}
	for _, d := range written.declarations {
		note(d.keyword)
		note(d.words...)
		r.isBison = r.isBison || d.keyword.Text == "%token" && slices.ContainsFunc(d.words, isLongString)
	}
	for _, rule := range written.rules {
		r.defined[rule.name.Text] = true
		for _, a := range rule.alternatives {
			note(a.words...)
			for _, w := range a.words {
				r.used[w.Text] = true
			}
		}
	}
}

// commentsBefore takes those that start before an offset.
func (r *resolver) commentsBefore(offset int) (texts []string) {
	for ; len(r.comments) > 0 && r.comments[0].Pos.Offset < offset; r.comments = r.comments[1:] {
		texts = append(texts, strings.TrimSpace(r.comments[0].Text))
	}
	return texts
}

// commentsThrough takes those up to the end of the line on which w ends, but none from an offset on.
func (r *resolver) commentsThrough(w word, limit int) []string {
	if line := r.pos(w.Offset + len(w.Text)).Line; line < len(r.lines) {
		limit = min(limit, r.lines[line])
	}
	return r.commentsBefore(limit)
}

func (r *resolver) leave(pos grammar.Pos, message string) {
	r.Left = append(r.Left, grammar.Note{Pos: pos, Message: message})
}
