package check

import (
	"slices"
	"strconv"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/runtime/coco"
)

var offSideTokens = []string{grammar.NewlineToken, grammar.IndentToken, grammar.DedentToken}

func (c *checker) declareTokens() {
	var declared []*namedToken
	for _, decl := range c.Source.Tokens {
		if t := c.declareToken(decl); t != nil {
			declared = append(declared, t)
		}
	}
	for _, t := range declared {
		if t.Decl.Quoted {
			t.Pattern = c.literalPattern(t.Literal)
		} else {
			c.resolveToken(t, t.Pos)
		}
	}
	if c.Source.Indent {
		c.checkOffSideNames()
	}
}

// declareToken adds the terminal of decl, unless that repeats another.
func (c *checker) declareToken(decl *grammar.Token) *namedToken {
	name := decl.Name
	t := &namedToken{Terminal: &Terminal{Name: name.Text, Pos: name.Pos, Decl: decl, Literal: soleLiteral(decl.Pattern)}}
	switch {
	case decl.Quoted && name.Text == "":
		c.diags.Errorf(name.Pos, "empty literal")
		return nil
	case decl.Quoted:
		t.Literal = name.Text
		if decl.Pattern != nil {
			c.diags.Errorf(name.Pos, "literal %q cannot have a pattern", name.Text)
		}
	case c.tokens[name.Text] != nil:
		c.redeclared("token", name, c.tokens[name.Text].Pos)
		return nil
	default:
		c.tokens[name.Text], c.terminals[name.Text] = t, t.Terminal
		if r := c.rules[name.Text]; r != nil {
			c.diags.Errorf(r.Pos, "%s is declared both as a rule and as a token", r.Name).Notef(name.Pos, "the token is declared here")
			c.used[t.Terminal] = true
		}
	}
	if t.Literal != "" {
		t.Name = strconv.Quote(t.Literal)
		if first := c.Literal(t.Literal); first != nil {
			c.diags.Errorf(name.Pos, "tokens %s and %s cannot be told apart: both are %s",
				declaredName(first), declaredName(t.Terminal), t.Name).Notef(first.Pos, "the other declaration is here")
			if !decl.Quoted {
				c.terminals[name.Text], t.progress = first, resolved
			}
			return nil
		}
		c.literals[c.literalKey(t.Literal)] = t.Terminal
	}
	if decl.Pragma {
		t.Role = Pragma
		c.pragmas = append(c.pragmas, t.Terminal)
	} else {
		c.Terminals = append(c.Terminals, t.Terminal)
	}
	return t
}

// checkOffSideNames keeps the tokens that indent emits from being replaced. A
// declaration without a pattern only fixes the kind of one.
func (c *checker) checkOffSideNames() {
	for _, name := range offSideTokens {
		if r := c.rules[name]; r != nil {
			c.diags.Errorf(r.Pos, "%s cannot be a rule: indent emits the token of that name", name)
		}
		if t := c.tokens[name]; t != nil {
			if t.Decl.Pattern != nil || t.Decl.Pragma {
				c.diags.Errorf(t.Pos, "%s cannot have a pattern: indent emits it", name)
			}
			t.Role, t.Pattern = predeclaredRoles[name], nil
		}
	}
}

// soleLiteral returns the text of a pattern that is one string.
func soleLiteral(e *grammar.Expr) string {
	for e != nil && len(e.Items) == 1 && (e.Op == grammar.Sequence || e.Op == grammar.Choice || e.Op == grammar.Group) {
		e = e.Items[0]
	}
	if e == nil || e.Op != grammar.Literal {
		return ""
	}
	return e.Text
}

// declaredName spells t as its declaration does.
func declaredName(t *Terminal) string {
	if t.Decl != nil && !t.Decl.Quoted {
		return t.Decl.Name.Text
	}
	return t.Name
}

// literalKey is the same for all spellings of a literal.
func (g *Grammar) literalKey(text string) string {
	if !g.Source.IgnoreCase {
		return text
	}
	return string(coco.Convert{}.Fold(nil, text))
}

// useLiteral returns the terminal of a Literal, adding it at its first use.
func (c *checker) useLiteral(e *grammar.Expr) *Terminal {
	if e.Text == "" {
		c.diags.Errorf(e.Pos, "empty literal")
		return nil
	}
	key := c.literalKey(e.Text)
	t := c.literals[key]
	if t == nil {
		if e.Text == "\n" && c.hasNewline() {
			t = c.useName(grammar.NewlineToken, e.Pos)
		} else {
			t = &Terminal{Name: strconv.Quote(e.Text), Pos: e.Pos, Literal: e.Text, Pattern: c.literalPattern(e.Text)}
			c.Terminals = append(c.Terminals, t)
		}
		c.literals[key] = t
	}
	c.used[t] = true
	return t
}

// hasNewline reports whether the predeclared newline is in use. The literal
// "\n" is then that terminal, as both match every line end.
func (c *checker) hasNewline() bool {
	const name = grammar.NewlineToken
	if c.Source.Indent {
		return true
	}
	if c.Source.Classic || c.tokens[name] != nil || c.rules[name] != nil {
		return false
	}
	found := false
	look := func(e *grammar.Expr) bool {
		found = found || e.Op == grammar.Symbol && e.Text == name
		return !found
	}
	for _, r := range c.Source.Rules {
		for _, p := range r.Productions {
			p.Body.Walk(look)
		}
	}
	for _, e := range c.listedTerminals() {
		e.Walk(look)
	}
	return found
}

// useName returns the terminal of that name, or nil. It adds a predeclared one
// at its first use.
func (c *checker) useName(name string, pos grammar.Pos) *Terminal {
	t := c.terminals[name]
	switch {
	case t != nil:
	case !slices.Contains(c.Source.Predeclared(), name):
		return nil
	case name == grammar.EOFToken:
		t = c.Terminals[0]
	default:
		t = &Terminal{Role: predeclaredRoles[name], Name: name, Pos: pos}
		if !c.Source.Indent || name != grammar.NewlineToken {
			t.Pattern = c.predeclaredPattern(name)
		}
		c.Terminals = append(c.Terminals, t)
	}
	c.terminals[name], c.used[t] = t, true
	return t
}

// listedTerminals returns what declarations other than rules name and thereby
// bring into being. Levels and soft only describe terminals that exist.
func (c *checker) listedTerminals() []*grammar.Expr {
	var list []*grammar.Expr
	for _, m := range c.Source.Modes {
		list = append(list, slices.Concat(m.From, m.To, m.Tokens)...)
	}
	if t := c.Source.Terminator; t != nil {
		list = append(append(list, t.Token), t.After...)
	}
	for _, constant := range c.Source.Constants {
		list = append(list, constant.Terminal)
	}
	return slices.DeleteFunc(list, func(e *grammar.Expr) bool { return e == nil })
}

func (c *checker) resolveListedTerminals() {
	c.checkLayoutUse()
	for _, e := range c.listedTerminals() {
		var t *Terminal
		if e.Op == grammar.Literal {
			t = c.useLiteral(e)
		} else {
			t = c.useToken(grammar.Name{Text: e.Text, Pos: e.Pos})
		}
		if t != nil {
			c.TerminalOf[e] = t
		}
	}
	for _, p := range c.Source.Prefers {
		c.useToken(p.Winner)
		c.useToken(p.Loser)
	}
	if c.Source.Indent {
		for _, name := range offSideTokens {
			c.useName(name, c.Source.Pos)
		}
	}
}

// useToken is useName where nothing but a terminal will do.
func (c *checker) useToken(name grammar.Name) *Terminal {
	if c.rules[name.Text] != nil && c.tokens[name.Text] == nil {
		c.diags.Errorf(name.Pos, "%s is a rule; a terminal is needed here", name.Text)
		return nil
	}
	t := c.useName(name.Text, name.Pos)
	if t == nil {
		d := c.diags.Errorf(name.Pos, "undefined token %s", name.Text)
		c.markMeant(c.suggest(d, name.Text, c.tokenNames))
	}
	return t
}

func (c *checker) tokenNames() []string {
	var names []string
	for _, decl := range c.Source.Tokens {
		if !decl.Quoted {
			names = append(names, decl.Name.Text)
		}
	}
	return append(names, c.Source.Predeclared()...)
}

func (c *checker) numberTerminals() {
	invalid := &Terminal{Role: Invalid, Name: "invalid token", Pos: c.Source.Pos}
	c.Terminals = append(append(c.Terminals, c.pragmas...), invalid)
	for kind, t := range c.Terminals {
		t.Kind = kind
	}
}

func (c *checker) checkTokenUse() {
	for _, t := range c.Terminals {
		if t.Decl == nil || t.Role != Ordinary && t.Role != Pragma {
			continue
		}
		unused := !c.used[t] && t.Role != Pragma
		switch {
		case unused && c.parts[t]:
			t.Pattern = nil // scanned by itself, it would take texts from the tokens it is a part of
		case c.Source.Classic || c.Source.Scanner != nil || t.Decl.Lexed:
		case unused && !c.usesAny:
			c.diags.Warnf(t.Pos, "token %s is never used", declaredName(t))
		case t.Decl.Pattern == nil && !t.Decl.Quoted && t.ByHand == "":
			c.diags.Warnf(t.Pos, "token %s has no pattern, and there is no scanner to supply it", t.Name)
		}
	}
}
