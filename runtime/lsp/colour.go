package lsp

import (
	"context"
	"strings"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/runtime/internal/tree"
)

// kindsByName holds the kinds of name that editors have a colour and an icon for. Any other is a variable.
var kindsByName = map[string]editor.Kind{
	"function": editor.Function, "func": editor.Function, "method": editor.Function, "procedure": editor.Function,
	"type": editor.Type, "class": editor.Type, "struct": editor.Type, "interface": editor.Type, "enum": editor.Type,
	"property": editor.Property, "field": editor.Property, "key": editor.Property, "setting": editor.Property,
	"namespace": editor.Namespace, "module": editor.Namespace, "package": editor.Namespace,
	"parameter": editor.Parameter, "param": editor.Parameter,
	"constant": editor.EnumMember, "const": editor.EnumMember,
	"macro": editor.Macro,
}

func kindOf(kind string) editor.Kind { return kindsByName[strings.ToLower(kind)] }

// Tokens colours the names, and then the other leaves.
func (s *server) Tokens(ctx context.Context, _ *editor.Workspace, f *editor.File) (tokens []editor.Token, err error) {
	d, err := s.document(ctx, f, withTree)
	if err != nil || d.tree == nil {
		return nil, err
	}
	for _, n := range d.names {
		kind := n.kinds[0]
		if n.meaning != elsewhere {
			kind = d.names[n.meaning].kinds[0]
		}
		tokens = append(tokens, editor.Token{Span: n.withQuotes(), Kind: kindOf(kind), Defines: n.defines})
	}
	for n := range d.tree.Root().Descendants() {
		if kind, ok := colourOf(n); ok {
			tokens = append(tokens, editor.Token{Span: spanOf(n), Kind: kind})
		}
	}
	return tokens, nil
}

// colourOf goes by the look of a token, since a grammar does not say what its classes are for.
func colourOf(n tree.Node) (kind editor.Kind, ok bool) {
	t, text := n.Terminal(), strings.TrimSpace(n.Text())
	if t == nil || text == "" {
		return editor.Comment, n.Kind() == tree.Comment
	}
	first := strings.TrimLeft(text, "+-.")
	switch class := strings.ToLower(t.Name); {
	case t.Pragma:
		return editor.Macro, true
	case t.Literal != "" && isWord(t.Literal):
		return editor.Keyword, true
	case t.Literal != "":
		return editor.Operator, t.Nesting == 0 && t.Literal != "," && t.Literal != ";"
	case strings.Contains(class, "regex"):
		return editor.Regexp, true
	case strings.Contains(class, "string") || tree.IsQuote(text[0]) || len(text) > 1 && text[len(text)-1] == '"':
		return editor.String, true
	}
	return editor.Number, first != "" && '0' <= first[0] && first[0] <= '9'
}
