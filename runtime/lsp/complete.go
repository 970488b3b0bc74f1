package lsp

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/runtime/internal/convert"
	"github.com/cocotag/cocotag/runtime/internal/tree"
)

// Complete offers names, nearest first, then keywords, and then punctuation.
func (s *server) Complete(ctx context.Context, at editor.Cursor) ([]editor.Completion, error) {
	d, err := s.document(ctx, at.File, withTree)
	if err != nil || d.tree == nil {
		return nil, err
	}
	cursor := min(at.Offset, len(d.Text))
	c := &completer{document: d, Outlook: d.tree.Outlook(d.startOfWord(cursor)), cursor: cursor, offered: map[string]bool{}}
	begun := c.begunName()
	if c.Kinds != nil || begun != nil {
		p, err := s.project(ctx, at.Workspace, d)
		if err != nil {
			return nil, err
		}
		for _, symbol := range c.visible(p) {
			c.offerName(symbol, begun)
		}
	}
	if c.quote() == 0 {
		c.offerLiterals(editor.Keyword)
		c.offerLiterals(editor.Operator)
	}
	return c.items, nil
}

// startOfWord returns that of the token before the cursor, if more of it may be on the way; or else the cursor.
func (d *document) startOfWord(cursor int) int {
	last, _ := utf8.DecodeLastRuneInString(d.Text[:cursor])
	if leaf := d.tree.At(cursor - 1); convert.IsWordRune(last) && leaf.Terminal() != nil {
		return spanOf(leaf).Start
	}
	return cursor
}

// A completer gathers what could be typed at a cursor.
type completer struct {
	*document
	tree.Outlook
	cursor  int
	items   []editor.Completion
	offered map[string]bool
}

// quote returns the one that the cursor is within, or 0.
func (c *completer) quote() byte {
	if c.From < c.cursor && tree.IsQuote(c.Text[c.From]) {
		return c.Text[c.From]
	}
	return 0
}

// begunName returns a reference that an earlier token of the same word has started, as in a.b; or nil.
func (c *completer) begunName() *name {
	if i := c.namesBefore(c.From) - 1; i >= 0 && c.Terminals != nil {
		if n := &c.names[i]; !n.defines && n.quote == 0 && c.cursor-n.Start < tree.LongestName && !strings.ContainsFunc(c.Text[n.Start:c.cursor], unicode.IsSpace) {
			return n
		}
	}
	return nil
}

// visible returns the symbols of the scopes around the cursor, innermost first, and then those of the other files.
func (c *completer) visible(p *project) (symbols []symbol) {
	node := c.tree.ScopeAt(c.From)
	if typed := c.tree.At(c.From); c.From < c.cursor && typed.Kind() == tree.Token {
		node = typed.Outer()
	}
	in, hasNames := c.scopeOf[node]
	for !hasNames {
		node = node.Outer()
		in, hasNames = c.scopeOf[node]
	}
	for ; in != top; in = c.scopes[in].outer {
		symbols = append(symbols, c.definedIn(in)...)
	}
	for _, d := range p.documents {
		symbols = append(symbols, d.definedIn(top)...)
	}
	return symbols
}

func (c *completer) offerName(s symbol, begun *name) {
	n := s.name()
	item := editor.Completion{Text: n.text, Replace: editor.Span{Start: c.From, End: c.cursor}, Kind: kindOf(n.kinds[0]), Detail: n.kinds[0]}
	if s.document != c.document {
		item.Detail += " in " + filepath.Base(s.Path)
	} else if n.Start >= c.From && n.Start < c.cursor {
		return // it is what is being typed
	}
	switch {
	case begun != nil && slices.Contains(begun.kinds, n.kinds[0]) && strings.HasPrefix(n.key, c.tree.Key(c.Text[begun.Start:c.From])):
		item.Replace.Start = begun.Start
	case !slices.Contains(c.Kinds, n.kinds[0]):
		return
	case c.quote() != 0:
		item.Text = within(c.quote(), n.text)
		item.Replace.Start++
	default:
		item.Text = c.spelling(n)
	}
	c.offer(item)
}

// spelling returns a name with or without quotes, whichever can come.
func (c *completer) spelling(n *name) string {
	quote := n.quote
	if quote == 0 {
		quote = '"'
	}
	quoted := string(quote) + within(quote, n.text) + string(quote)
	bareKind, size := c.tree.FirstToken(n.text)
	quotedKind, _ := c.tree.FirstToken(quoted)
	if slices.Contains(c.Terminals, bareKind) && (n.quote == 0 || size == len(n.text) && c.tree.Terminal(bareKind).Literal == "") {
		return n.text
	}
	if n.quote != 0 || slices.Contains(c.Terminals, quotedKind) {
		return quoted
	}
	return n.text
}

// within returns a name as it is written between quotes, or without any if that is 0.
func within(quote byte, name string) string {
	if quote != '"' {
		return name
	}
	quoted := strconv.Quote(name)
	return quoted[1 : len(quoted)-1]
}

func (c *completer) offerLiterals(kind editor.Kind) {
	for _, terminal := range c.Terminals {
		text := c.tree.Terminal(terminal).Literal
		if strings.TrimSpace(text) == "" || isWord(text) != (kind == editor.Keyword) {
			continue
		}
		typed := editor.Span{Start: c.From, End: c.cursor}
		// Until a keyword such as @import is whole, its sign is a token of its own.
		if sign := strings.IndexFunc(text, convert.IsWordRune); sign > 0 && strings.HasSuffix(c.Text[:c.From], text[:sign]) {
			typed.Start -= sign
		}
		c.offer(editor.Completion{Text: text, Replace: typed, Kind: kind})
	}
}

func isWord(literal string) bool { return strings.ContainsFunc(literal, unicode.IsLetter) }

func (c *completer) offer(item editor.Completion) {
	if !c.offered[item.Text] {
		c.offered[item.Text], c.items = true, append(c.items, item)
	}
}
