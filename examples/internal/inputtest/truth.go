package inputtest

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/runtime/coco"
)

var openerNote = regexp.MustCompile(`unclosed ("(?:[^"\\]|\\.)*") opened at (\d+):(\d+)`)

// untruth returns what is wrong with the errors of src, or "".
func untruth(src string, err error) string {
	list, _ := errors.AsType[coco.ErrorList](err)
	lines := strings.Split(src, "\n")
	for i, e := range list {
		clauses := strings.Split(e.Msg, "; ")
		switch {
		case e.Pos.Line < 1 || e.Pos.Column < 1:
			return "an error has no position"
		case len(slices.Compact(slices.Sorted(slices.Values(clauses)))) < len(clauses):
			return "a message repeats itself"
		case i > 0 && e.Found != "" && list[i-1].Found != "" && e.Pos == list[i-1].Pos:
			return "one fault has two messages"
		}
		for _, note := range openerNote.FindAllStringSubmatch(e.Msg, -1) {
			opener, _ := strconv.Unquote(note[1])
			line, _ := strconv.Atoi(note[2])
			column, _ := strconv.Atoi(note[3])
			if text := []rune(lines[line-1]); column < 1 || column > len(text) || !strings.HasPrefix(string(text[column-1:]), opener) {
				return "a message names an opener that is not there"
			}
		}
	}
	return ""
}

// LostClosers deletes each closer of src in turn, and checks the least share of those
// errors that name its own opener. Each pair is the texts of an opener and its closer.
// It leaves out a bracket directly within another of its kind and line, since nothing tells those apart.
func LostClosers(t *testing.T, l Language, src string, least float64, pairs ...[2]string) {
	t.Helper()
	var open []coco.Token
	named, all := 0, 0
	for _, tok := range l.tokens(t, src) {
		if slices.ContainsFunc(pairs, func(pair [2]string) bool { return pair[0] == tok.Text }) {
			open = append(open, tok)
		}
		if len(open) == 0 || !slices.Contains(pairs, [2]string{open[len(open)-1].Text, tok.Text}) {
			continue
		}
		opener := open[len(open)-1]
		open = open[:len(open)-1]
		list, _ := errors.AsType[coco.ErrorList](l.Check(apply(src, edit{tok.Pos.Offset, tok.Pos.Offset + len(tok.Text), " "})))
		first := slices.IndexFunc(list, func(e *coco.Error) bool { return e.Found != "" })
		if last := len(open) - 1; first < 0 || last >= 0 && open[last].Text == opener.Text && open[last].Pos.Line == opener.Pos.Line {
			continue
		}
		list = list[first:]
		note := openerNote.FindStringSubmatch(list[0].Msg)
		if all++; note != nil && note[2]+":"+note[3] == fmt.Sprintf("%d:%d", opener.Pos.Line, opener.Pos.Column) {
			named++
		}
	}
	t.Logf("%d of %d errors for a lost closer (%.1f%%) name its opener", named, all, 100*float64(named)/float64(all))
	if all == 0 || float64(named) < least*float64(all) {
		t.Errorf("that is below %.0f%%", 100*least)
	}
}

// Brackets are the pairs that most languages have.
var Brackets = [][2]string{{"(", ")"}, {"[", "]"}, {"{", "}"}}
