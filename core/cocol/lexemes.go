package cocol

import (
	goscanner "go/scanner"
	gotoken "go/token"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file cuts text into pieces for an editor. The model cannot serve for that, since it lacks the
// places of many names and all that follows a syntax error. But it settles what the words around a
// name leave open: where a declaration starts, and whether a word in capitals is Cocol's.

// A Lexeme is a piece of Cocol that lies within one line.
type Lexeme struct {
	Role     Role
	Pos, End grammar.Pos
	Text     string // a name is unquoted
	Topic    string // the word of its directive, or of that with the syntax of its section
	Starts   bool   // it is the first of a declaration
}

// A Role is what a lexeme does.
type Role int

// The roles. Those from OtherName on are names.
const (
	Keyword Role = iota
	Section      // the word that opens one
	Mark
	Literal
	Number
	Regexp
	Comment

	OtherName // stands for nothing in the grammar

	// These declare what they name.
	RuleName
	TokenName
	SetName
	ConstantName
	ModeName
	LabelName
	KindName // the kind of name in define and refer
	Operator // a token in a precedence level, or a new name for PREC

	RuleUse
	TokenUse
	SetUse
	SymbolUse  // a rule or token
	PatternUse // a set, a token or a label
	LevelUse   // in PREC
	FieldRule  // @@
	Qualifier  // geo in geo.Point
	MemberUse  // Label in Rule.Label
	CodeName   // a variable in inline code
)

// DirectiveLexemes cuts up what [ParseDirective] reads.
func DirectiveLexemes(word string, src Source) []Lexeme {
	g, _ := ParseDirective(word, src)
	c := newCutter(src, inDirective, g)
	c.enter(word)
	if directives[word].form == sentences {
		c.cut(0)
		return c.list
	}
	for off := 0; off <= len(src.Text); off = len(c.text) + 1 {
		c.text = src.Text[:lineEnd(src.Text, off)]
		c.enter(word)
		c.cut(off)
	}
	return c.list
}

// TagLexemes cuts up one tag.
func TagLexemes(src Source) []Lexeme {
	c := newCutter(src, inTag, new(grammar.Grammar))
	c.topic = "rule"
	c.cut(0)
	return c.list
}

// FileLexemes cuts up an .atg file, but for its host text.
func FileLexemes(name string, data []byte) []Lexeme {
	g, _ := ParseFile(name, data)
	cut := func(plainBackslash bool) *cutter {
		c := newCutter(decode(name, data), inFile, g)
		c.plainBackslash = plainBackslash
		c.cutFile()
		return c
	}
	c := cut(false)
	if c.faults > 0 {
		if plain := cut(true); plain.faults < c.faults {
			c = plain
		}
	}
	return c.list
}

// A cutter uses a parser's means to find tokens and host text, but none of its reading.
type cutter struct {
	*parser
	model    *grammar.Grammar
	known    map[grammar.Pos]Role // the model's declarations and regular expressions; OtherName for its other names
	list     []Lexeme
	faults   int
	topic    string
	fresh    bool    // the next lexeme starts a declaration
	previous []token // of this declaration
}

func newCutter(src Source, d dialect, g *grammar.Grammar) *cutter {
	c := &cutter{parser: newParser(src, d), model: g, known: map[grammar.Pos]Role{}}
	var exprs []*grammar.Expr
	for _, r := range g.Rules {
		for _, p := range r.Productions {
			c.known[p.Pos], exprs = RuleName, append(exprs, p.Body)
		}
	}
	for _, t := range g.Tokens {
		c.known[t.Name.Pos], exprs = TokenName, append(exprs, t.Pattern)
	}
	for _, s := range g.Sets {
		c.known[s.Name.Pos] = SetName
		for _, term := range s.Set.Terms {
			if term.Kind == grammar.SetName {
				c.known[term.Pos] = OtherName
			}
		}
	}
	for _, k := range g.Constants {
		c.known[k.Name.Pos], exprs = ConstantName, append(exprs, k.Terminal)
	}
	for _, comment := range g.Comments {
		exprs = append(exprs, comment.From, comment.To)
	}
	for _, level := range g.Levels {
		exprs = append(exprs, level.Operators...)
	}
	for _, m := range g.Modes {
		exprs = slices.Concat(exprs, m.From, m.To, m.Tokens)
	}
	for _, p := range g.Prefers {
		c.known[p.Winner.Pos], c.known[p.Loser.Pos] = OtherName, OtherName
	}
	for _, d := range g.Descriptions {
		c.known[d.Name.Pos] = OtherName
	}
	for _, n := range g.Syntax.Namings {
		c.known[n.Kind.Pos], c.known[n.Rule.Pos], c.known[n.Label.Pos] = OtherName, OtherName, OtherName
	}
	for _, rule := range g.Syntax.Scopes {
		c.known[rule.Pos] = OtherName
	}
	if g.Terminator != nil {
		exprs = append(exprs, g.Terminator.After...)
	}
	for _, e := range append(exprs, g.Soft...) {
		e.Walk(func(e *grammar.Expr) bool {
			if e.Op == grammar.Regexp {
				c.known[e.Pos] = Regexp
			} else if e.Op == grammar.Symbol && !e.Weak {
				c.known[e.Pos] = OtherName
			}
			return true
		})
	}
	return c
}

// enter starts a declaration.
func (c *cutter) enter(topic string) { c.topic, c.fresh, c.previous = topic, true, nil }

func (c *cutter) add(role Role, at span, text string) {
	starts := c.fresh && role != Comment && role != Section
	c.fresh = c.fresh && !starts
	c.list = append(c.list, Lexeme{role, c.src.pos(at.start), c.src.pos(at.end), text, c.topic, starts})
}

// cutFile passes over the host text as the parser does.
func (c *cutter) cutFile() {
	prelude, found := c.scanHost(0, func(t token, _ int) bool { return t.is("COMPILER") })
	if !found {
		return
	}
	for _, option := range prelude.options {
		c.cutOption(option)
	}
	compiler := c.token(prelude.end)
	c.add(Keyword, compiler.span, compiler.text)
	name := c.token(compiler.end)
	if name.isName() && !isReserved(name) {
		c.add(c.grammarName(), name.span, name.text)
	} else {
		name = compiler
	}
	host, _ := c.scanHost(name.end, c.endsHost)
	for _, option := range host.options {
		c.cutOption(option)
	}
	c.cut(host.end)
}

// grammarName returns the role of the name after COMPILER and END.
func (c *cutter) grammarName() Role {
	if len(c.model.Starts) > 0 && c.model.Starts[0].Pos == c.model.Pos {
		return RuleUse
	}
	return OtherName
}

func (c *cutter) cutOption(option span) {
	name, value, _ := strings.Cut(c.text[option.start:option.end], "=")
	c.add(Keyword, span{option.start, option.start + len(name)}, name)
	if name == "$start" || name == "$structs" {
		l := lexer{text: c.text[:option.end], dialect: inFile}
		for t := l.lex(option.end - len(value)); t.kind != endToken; t = l.lex(t.end) {
			if t.isName() {
				c.add(RuleUse, t.span, t.text)
			}
		}
	}
}

// token adds the comments at off, and returns the token after them.
func (c *cutter) token(off int) token {
	t := c.lex(off)
	for off < t.start {
		end, _ := c.commentEnd(off)
		for line := range strings.Lines(c.text[off:end]) {
			text := strings.TrimSuffix(line, "\n")
			c.add(Comment, span{off, off + len(text)}, text)
			off += len(line)
		}
		if next, _ := c.commentEnd(off); next == off {
			off++
		}
	}
	if t.is("/") && c.known[c.src.pos(t.start)] == Regexp {
		t.kind, t.end = regexpToken, regexpEnd(c.text, t.start)
		t.text = c.text[t.start:t.end]
	}
	if t.fault != nil {
		c.faults++
	}
	return t
}

func (c *cutter) cut(off int) {
	for t := c.token(off); t.kind != endToken; t = c.token(t.end) {
		if role := c.known[c.src.pos(t.start)]; role > OtherName && c.topic != "lexed" {
			c.enter(map[Role]string{RuleName: "rule", TokenName: "token", SetName: "chars", ConstantName: "name"}[role])
		}
		switch {
		case t.is("END") && c.dialect == inFile:
			c.cutEnding(t)
			return
		case t.isName():
			role := c.roleOf(t)
			if role == Section {
				c.enter(sections[t.text])
				c.add(role, t.span, t.text)
				continue
			}
			c.add(role, t.span, t.text)
		case t.is("(") && c.after("IF"):
			c.add(Mark, t.span, t.text)
			end, _ := conditionEnd(c.text, t.end)
			c.cutCode(span{t.end, end})
			t.end = end
		case t.is("@") && c.dialect == inTag && strings.HasPrefix(c.text[t.end:], "@"):
			t.end++
			c.add(FieldRule, t.span, "@@")
		case t.kind == actionToken || t.kind == attributesToken:
			c.add(Mark, span{t.start, t.inner.start}, c.text[t.start:t.inner.start])
			if c.topic != "lexed" { // there it is a field, and no variable
				c.cutCode(t.inner)
			}
			c.add(Mark, span{t.inner.end, t.end}, c.text[t.inner.end:t.end])
		case t.kind == optionToken:
			c.cutOption(t.span)
		default:
			c.add(map[tokenKind]Role{stringToken: Literal, numberToken: Number, markToken: Mark, regexpToken: Regexp}[t.kind], t.span, t.text)
		}
		c.previous = append(c.previous, t)
	}
}

func (c *cutter) cutEnding(end token) {
	c.enter("")
	c.add(Keyword, end.span, end.text)
	if name := c.token(end.end); name.isName() {
		c.add(c.grammarName(), name.span, name.text)
	}
}

// after reports whether the last tokens were these words or marks. "" stands for any token.
func (c *cutter) after(texts ...string) bool {
	return len(c.previous) >= len(texts) && slices.EqualFunc(c.previous[len(c.previous)-len(texts):], texts,
		func(t token, text string) bool { return text == "" || t.is(text) })
}

func (c *cutter) roleOf(t token) Role {
	known, next, usual := c.known[c.src.pos(t.start)], c.lex(t.end), topics[c.topic].names
	plain := t.kind == wordToken && known != OtherName && !next.is(":")
	switch {
	case known > OtherName:
		return known
	case plain && slices.Contains(topics[c.topic].Keywords, t.text) && !(t.first && t.is("TOKENS") && !c.after("default")) &&
		(next.is("(") || !slices.Contains(callWords, t.text)):
		if t.is("FROM") && c.topic == "comment" {
			c.enter(c.topic)
		}
		return Keyword
	case plain && c.dialect == inFile && isSection(t) && !c.after("WEAK") && !c.after("PREC", "("):
		return Section
	case next.is(":") && c.dialect != inTag && (usual == SymbolUse || usual == PatternUse):
		return LabelName
	case c.after("PREC", "(") || c.after("PREC", "(", "", ","):
		return LevelUse
	case c.topic == "mode" && c.fresh:
		return ModeName
	case c.topic == "define" || c.topic == "refer":
		return c.namingRole(t)
	case c.topic == "scope" && c.leadsOn(t):
		return Qualifier
	case c.topic == "" && c.after("FOR"): // SCANNER method FOR token
		return TokenUse
	case c.topic == "" && (t.is("FOR") || t.is("REPLACES")):
		return Keyword
	}
	return max(usual, OtherName)
}

// namingRole tells apart the names in "kind Rule.Label" and "kind package.Rule.Label".
func (c *cutter) namingRole(t token) Role {
	switch {
	case c.fresh:
		return KindName
	case c.after(".") && !c.leadsOn(t):
		return MemberUse
	case c.leadsOn(t) && c.leadsOn(c.lex(t.end+1)):
		return Qualifier
	}
	return RuleUse
}

// leadsOn reports whether a period joins the name t to another.
func (c *cutter) leadsOn(t token) bool {
	if !strings.HasPrefix(c.text[t.end:], ".") {
		return false
	}
	next := c.lex(t.end + 1)
	return next.isName() && next.start == t.end+1
}

// cutCode adds the identifiers in Go code that may be variables: not x in a.x, nor in T{x: 1}.
func (c *cutter) cutCode(code span) {
	var s goscanner.Scanner
	file := gotoken.NewFileSet().AddFile("", -1, code.end-code.start)
	s.Init(file, []byte(c.text[code.start:code.end]), nil, 0)
	var open []gotoken.Token // brackets, and case until its colon
	inside := func(t gotoken.Token) bool { return len(open) > 0 && open[len(open)-1] == t }
	for previous := gotoken.ILLEGAL; previous != gotoken.EOF; {
		pos, t, text := s.Scan()
		switch t {
		case gotoken.LPAREN, gotoken.LBRACK, gotoken.LBRACE, gotoken.CASE:
			open = append(open, t)
		case gotoken.RPAREN, gotoken.RBRACK, gotoken.RBRACE:
			open = open[:max(len(open)-1, 0)]
		case gotoken.COLON:
			if inside(gotoken.CASE) {
				open = open[:len(open)-1]
			}
		case gotoken.IDENT:
			start := code.start + file.Offset(pos)
			rest := strings.TrimLeft(c.text[start+len(text):code.end], " \t")
			isKey := inside(gotoken.LBRACE) && (previous == gotoken.LBRACE || previous == gotoken.COMMA) &&
				strings.HasPrefix(rest, ":") && !strings.HasPrefix(rest, ":=")
			if previous != gotoken.PERIOD && !isKey {
				c.add(CodeName, span{start, start + len(text)}, text)
			}
		}
		previous = t
	}
}
