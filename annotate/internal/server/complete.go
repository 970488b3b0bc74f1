package server

import (
	"context"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
)

// Triggers are the characters after which a name is likely to come.
var Triggers = []string{":", "@", "."}

// probe is typed at the cursor, to see what role a name would have there.
const probe = "x_"

var (
	directiveStart = regexp.MustCompile(`^\s*//coco:\w*$`)
	// These parameters take no label.
	filledByType = regexp.MustCompile(`^(\w+\.(Pos|Span|Comments)|\*\w+\.Parser)$`)
)

// Complete offers what can stand at the cursor.
func (s *Server) Complete(ctx context.Context, at editor.Cursor) ([]editor.Completion, error) {
	text, typed := at.File.Text, wordAround(at.File.Text, at.Offset)
	line := text[strings.LastIndexByte(text[:at.Offset], '\n')+1 : at.Offset]
	inGo := filepath.Ext(at.File.Path) == ".go"
	var list []editor.Completion
	var err error
	if inGo && directiveStart.MatchString(line) {
		for _, word := range cocol.DirectiveWords() {
			list = append(list, editor.Completion{Text: word, Kind: editor.Keyword, Detail: "directive", Doc: topicPassages(word, false)})
		}
	} else if !inGo || strings.Contains(line, "coco:") {
		list, err = answer(ctx, s, at.Workspace, at.File, func(v *view, _ *xref.Text) ([]editor.Completion, error) { return v.complete(at, line), nil })
	}
	for i := range list {
		list[i].Replace = typed
	}
	return list, err
}

// probed returns the name that the cursor would be in if more of it were typed, or nil.
func probed(at editor.Cursor) *xref.Word {
	// A tag that is being written may still lack its closing quotes.
	for _, closers := range []string{"", `"`, "\"`"} {
		text := at.File.Text[:at.Offset] + probe + closers + at.File.Text[at.Offset:]
		if w := xref.Scan(&editor.File{Path: at.File.Path, Text: text}).At(at.Offset + 1); w != nil {
			if w.Role < cocol.OtherName {
				break
			}
			return w
		}
	}
	return nil
}

func (v *view) complete(at editor.Cursor, line string) (list []editor.Completion) {
	w := probed(at)
	if w == nil {
		return nil
	}
	before := at.File.Text[:w.Start]
	if strings.HasSuffix(before, "@@") || strings.HasSuffix(before, ".") && w.Role != cocol.MemberUse && w.Role != cocol.RuleUse {
		return nil
	}
	captured := strings.HasSuffix(before, ":") || strings.HasSuffix(before, "@")
	if !captured {
		list = labels(w)
	}
	index := v.index(unitOf(at.File))
	for _, offer := range index.Offers(w) {
		about, text := index.About(offer.Symbol), offer.Name
		if t := v.scan(offer.Symbol.Path); t != nil && strings.HasPrefix(t.File.Text[offer.Symbol.Offset:], "`") {
			text = "`" + text + "`" // as at its declaration
		}
		list = append(list, editor.Completion{
			Text: text, Kind: looks[offer.Symbol.Kind],
			Detail: strings.TrimSpace(offer.Symbol.Kind.String() + " " + about.GoType), Doc: passages(offer.Symbol, about),
		})
	}
	var keywords []string
	if _, declares := xref.Declares(w.Role); !declares && !captured && w.Role != cocol.LabelName && w.Role != cocol.CodeName && w.Role != cocol.LevelUse {
		keywords = cocol.TopicOf(w.Decl.Topic).Keywords
	}
	startsLine := len(strings.TrimSpace(line)) == at.Offset-w.Start
	if xref.IsATG(at.File.Path) && startsLine && w.Role != cocol.CodeName && w.Role != cocol.SymbolUse {
		keywords = slices.Concat(keywords, cocol.SectionWords())
	}
	for _, word := range keywords {
		if !slices.ContainsFunc(list, func(c editor.Completion) bool { return c.Text == word }) {
			list = append(list, editor.Completion{Text: word, Kind: editor.Keyword})
		}
	}
	return list
}

// labels offers the parameters that a rule can fill, or the labels that code or a closing text can use.
func labels(w *xref.Word) (list []editor.Completion) {
	add := func(name, detail string) {
		if !slices.ContainsFunc(list, func(c editor.Completion) bool { return c.Text == name }) {
			list = append(list, editor.Completion{Text: name, Kind: looks[xref.Label], Detail: detail})
		}
	}
	switch d := w.Decl; {
	case w.Role == cocol.CodeName || w.Role == cocol.PatternUse:
		for _, label := range d.Words {
			if label.Role == cocol.LabelName && label.Start < w.Start {
				add(label.Name, "label")
			}
		}
	case (w.Role == cocol.SymbolUse || w.Role == cocol.LabelName) && d.Topic == "rule" && d.Host.Method != "":
		for _, param := range d.Host.Variables {
			if param.Text() != "_" && !filledByType.MatchString(param.Type) {
				add(param.Text(), "label "+param.Type)
			}
		}
	}
	return list
}
