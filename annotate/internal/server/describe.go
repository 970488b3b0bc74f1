package server

import (
	"context"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/xref"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
)

// looks has the colour and icon of each kind of symbol.
var looks = [...]editor.Kind{
	xref.Rule: editor.Function, xref.Struct: editor.Type, xref.Token: editor.EnumMember, xref.Set: editor.Variable,
	xref.Label: editor.Parameter, xref.Field: editor.Property, xref.Level: editor.EnumMember,
	xref.Mode: editor.Namespace, xref.Constant: editor.Variable, xref.NameKind: editor.Namespace,
}

// colours has those of the words that are no names.
var colours = map[cocol.Role]editor.Kind{
	cocol.Keyword: editor.Keyword, cocol.Section: editor.Macro, cocol.Mark: editor.Operator, cocol.Literal: editor.String,
	cocol.Number: editor.Number, cocol.Regexp: editor.Regexp, cocol.Comment: editor.Comment, cocol.Qualifier: editor.Namespace,
}

// Hover describes a name, or the word of a directive.
func (s *Server) Hover(ctx context.Context, at editor.Cursor) (editor.Span, []editor.Passage, error) {
	type hover struct {
		span     editor.Span
		passages []editor.Passage
	}
	h, err := answer(ctx, s, at.Workspace, at.File, func(v *view, t *xref.Text) (h hover, err error) {
		if w := t.At(at.Offset); w != nil && w.Role == cocol.Section {
			return hover{w.Span, topicPassages(w.Decl.Topic, xref.IsATG(at.File.Path))}, nil
		}
		s, err := v.defined(t, at.Offset)
		if s == nil || s.word == nil {
			return h, err
		}
		h.span = s.at.Span
		for _, symbol := range s.symbols {
			// Of several grammars, one that has the rule bound to Go knows the most.
			var best xref.About
			for _, u := range s.units {
				if about := v.index(u).About(symbol); best == (xref.About{}) || best.GoType == "" && about.GoType != "" {
					best = about
				}
			}
			h.passages = append(h.passages, passages(symbol, best)...)
		}
		return h, err
	})
	return h.span, h.passages, err
}

func topicPassages(word string, inFile bool) []editor.Passage {
	topic := cocol.TopicOf(word)
	if inFile {
		return []editor.Passage{{Text: topic.Summary}}
	}
	return []editor.Passage{{Text: strings.TrimSpace("//coco:" + word + " " + topic.Example), Code: true}, {Text: topic.Summary}}
}

func passages(s xref.Symbol, about xref.About) []editor.Passage {
	heading := editor.Passage{Text: s.Kind.String() + " " + s.Name, Code: true}
	switch {
	case s.Kind == xref.Label && about.GoType != "", s.Kind == xref.Field:
		return []editor.Passage{{Text: heading.Text + " " + about.GoType, Code: true, Language: "go"}, {Text: about.Doc}}
	case s.Kind != xref.Label && about.Cocol != "":
		heading.Text = about.Cocol
	}
	list := []editor.Passage{heading}
	if about.GoType != "" {
		list = append(list, editor.Passage{Text: "Go type: " + about.GoType, Code: true})
	}
	return append(list, editor.Passage{Text: about.Doc})
}

// Tokens colours the Cocol in a file, and nothing else.
func (s *Server) Tokens(ctx context.Context, w *editor.Workspace, f *editor.File) ([]editor.Token, error) {
	return answer(ctx, s, w, f, func(v *view, t *xref.Text) (tokens []editor.Token, _ error) {
		if t.Words == nil {
			return nil, nil
		}
		index := v.index(unitOf(f))
		for _, w := range t.Words {
			token := editor.Token{Span: w.Span, Defines: w.Role > cocol.OtherName && w.Role <= cocol.LabelName}
			kind, isMark := colours[w.Role]
			switch symbols := index.SymbolsOf(w); {
			case isMark:
				token.Kind = kind
			case symbols != nil:
				token.Kind = looks[symbols[0].Kind]
			case w.Role == cocol.CodeName:
				continue
			}
			tokens = append(tokens, token)
		}
		return tokens, nil
	})
}

// Outline lists the grammars in a file, and their rules, tokens and the like.
func (s *Server) Outline(ctx context.Context, w *editor.Workspace, f *editor.File) ([]editor.Symbol, error) {
	return answer(ctx, s, w, f, func(_ *view, t *xref.Text) (symbols []editor.Symbol, _ error) {
		for _, h := range t.Hosts {
			var declared []editor.Symbol
			for _, d := range h.Declarations {
				for _, word := range d.Words {
					if kind, ok := xref.Declares(word.Role); ok && (kind != xref.NameKind || d.Topic == "define") {
						declared = append(declared, editor.Symbol{Name: word.Name, Detail: kind.String(), Kind: looks[kind], Span: d.Span, NameSpan: word.Span})
					}
				}
			}
			whole := editor.Symbol{Name: h.Type, Detail: "grammar", Kind: editor.Namespace, Span: h.Span, NameSpan: h.Name.Span, Children: declared}
			switch {
			case h.Kind == xref.OfStruct:
				whole.Detail, whole.Kind = xref.Struct.String(), looks[xref.Struct]
				symbols = append(symbols, whole)
			case h.Kind == xref.OfGrammar && slices.ContainsFunc(h.Declarations, func(d *xref.Declaration) bool { return d.Topic == "grammar" }):
				symbols = append(symbols, whole)
			default:
				symbols = append(symbols, declared...)
			}
		}
		return symbols, nil
	})
}
