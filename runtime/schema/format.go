package schema

// This file is the format. Each method both writes and reads: a coder moves
// values to the text or from it. Committed files hold this format, so it is frozen:
// a flag or an option, which is left out when it has its default, may be added, and nothing else may change.

// Version is the number of the format.
const Version = 2

var (
	roleNames = []string{"token", "end", "invalid", "error", "pragma", "newline", "indent", "dedent"}
	opNames   = []string{"match", "call", "oneof", "option", "repeat", "sync", "forbid", "spanend", "jump", "reduce"}
)

func (g *Grammar) code(c *coder) {
	c.section("options")
	c.flag("classic", &g.Classic)
	c.flag("yacc", &g.Yacc)
	c.flag("ignorecase", &g.IgnoreCase)
	c.flag("trailing", &g.AllowsTrailing)
	c.flag("comments", &g.KeepsComments)
	c.flag("last", &g.TracksLast)
	c.flag("shares", &g.SharesText)
	c.flag("noutf16", &g.NoUTF16)
	c.flag("nobom", &g.NoBOM)
	c.flag("nolonecr", &g.NoLoneCR)
	c.flag("anybytes", &g.AnyBytes)
	c.option("lookahead", &g.Lookahead, 0, c.int)

	c.section("kinds")
	lines(c, &g.Terminals, func(t *Terminal) { t.codeName(c) })
	c.nameTerminals(g.Terminals)
	c.section("terminals")
	for _, kind := range c.byName {
		c.newline(1)
		c.kind(&kind)
		g.Terminals[kind].code(c)
	}

	c.section("starts")
	list(c, &g.Starts, c.name)
	c.section("rules")
	lines(c, &g.Rules, func(r *Rule) {
		c.name(&r.Name)
		c.optionalString("is", &r.Description)
		lines(c, &r.Steps, func(s *Step) { s.code(c) })
		if c.has("blocks", r.Blocks != nil) {
			lines(c, &r.Blocks, func(b *Block) {
				c.name(&b.Name)
				lines(c, &b.Steps, func(s *Step) { s.code(c) })
			})
		}
	})
	if c.has("hints", g.Hints != nil) {
		lines(c, &g.Hints, func(h *Hint) {
			c.optionalString("in", &h.Rule)
			c.int(&h.ID)
			c.kind(&h.Kind)
			c.string(&h.Text)
		})
	}
	g.Lexicon.code(c)
}

func (t *Terminal) codeName(c *coder) {
	choice(c, &t.Role, roleNames)
	if c.atString(t.Literal != "") {
		c.string(&t.Literal)
	} else if t.Role != End && t.Role != Invalid {
		c.name(&t.Name)
	}
}

func (t *Terminal) code(c *coder) {
	c.flag("valuable", &t.Valuable)
	c.flag("lineend", &t.LineEnd)
	c.flag("incontext", &t.InContext)
	c.option("level", &t.Level, 0, c.int)
	c.option("closer", &t.Closer, None, c.kind)
	c.flag("block", &t.Block)
	c.optionalString("is", &t.Description)
	c.option("class", &t.Class, None, c.kind)
	c.flag("keyword", &t.Keyword)
	c.flag("soft", &t.Soft)
	if c.has("splits", t.Splits != nil) {
		list(c, &t.Splits, func(parts *[2]int) {
			c.kind(&parts[0])
			c.kind(&parts[1])
		})
	}
}

func (s *Step) code(c *coder) {
	choice(c, &s.Op, opNames)
	c.flag("any", &s.Any)
	switch {
	case s.Op == Call || s.Op == Jump:
		c.name(&s.Rule)
	case s.Op == Reduce:
		c.int(&s.Order)
	case s.Op == Match && !s.Any:
		if s.Kinds == nil {
			s.Kinds = make([]int, 1)
		}
		c.kind(&s.Kinds[0])
	case s.Op == Match || s.Op == Sync || s.Op == Forbid:
		c.kinds(&s.Kinds)
	}
	c.option("level", &s.Level, 0, c.int)
	c.flag("yields", &s.Yields)
	if c.has("after", s.Operators != "") {
		c.name(&s.Operators)
	}
	c.optionalKinds("holds", &s.Holds)
	c.flag("value", &s.Captured)
	c.flag("opens", &s.Opens)
	c.flag("boundary", &s.Boundary)
	c.flag("catches", &s.Catches)
	c.flag("searches", &s.Searches)
	c.flag("lenient", &s.Lenient)
	c.flag("weak", &s.Weak)
	c.optionalKinds("follow", &s.Follow)
	if s.Op == OneOf || s.Op == Option || s.Op == Repeat {
		lines(c, &s.Branches, func(b *Branch) { b.code(c) })
	}
}

func (b *Branch) code(c *coder) {
	c.option("level", &b.Level, 0, c.int)
	c.flag("if", &b.Resolver)
	c.optionalKinds("barred", &b.Barred)
	c.optionalKinds("only", &b.Only)
	list(c, &b.Steps, func(s *Step) { s.code(c) })
}

func (l *Lexicon) code(c *coder) {
	c.section("terminator")
	c.option("is", &l.Terminator, None, c.kind)
	c.optionalKinds("after", &l.TerminatorAfter)
	c.section("comments")
	lines(c, &l.Comments, func(form *Comment) {
		c.string(&form.From)
		c.string(&form.To)
		c.flag("nested", &form.Nested)
		c.option("opener", &form.Opener, None, c.int)
		c.optionalInts("only", &form.Only)
	})
	c.section("modes")
	lines(c, &l.Modes, func(m *Mode) {
		c.int(&m.Start)
		c.flag("exclusive", &m.Exclusive)
		c.optionalKinds("from", &m.From)
		c.optionalKinds("to", &m.To)
		c.optionalKinds("brackets", &m.Brackets)
		c.option("soft", &m.Soft, None, c.int)
		c.optionalKinds("byhand", &m.ByHand)
		list(c, &m.Skip, c.int)
	})
	if c.has("delimiters", l.Delimiters != nil) {
		lines(c, &l.Delimiters, func(d *Delimiter) { d.code(c) })
	}
	c.section("automaton")
	lines(c, &l.States, func(s *ScanState) {
		c.option("accept", &s.Kind, None, c.kind)
		c.option("toward", &s.Toward, None, c.kind)
		s.codeContext(c)
		if c.has("endings", s.Endings != nil) {
			list(c, &s.Endings, func(e *Ending) {
				c.kind(&e.Kind)
				e.codeContext(c)
			})
		}
		c.optionalInts("opens", &s.Opens)
		c.optionalKinds("within", &s.Within)
		list(c, &s.Moves, func(m *Move) {
			c.int(&m.Classes)
			c.int(&m.To)
		})
	})
	c.section("classes")
	list(c, &l.Ranges, func(r *Range) {
		c.int(&r.Size)
		c.int(&r.Class)
	})
}

func (e *Ending) codeContext(c *coder) {
	c.option("head", &e.Head, None, c.int)
	c.option("tail", &e.Tail, None, c.int)
}

func (d *Delimiter) code(c *coder) {
	c.kind(&d.Kind)
	list(c, &d.Parts, c.int)
	list(c, &d.Closer, func(p *Piece) {
		if c.atString(p.Text != "") {
			c.string(&p.Text)
		} else {
			c.int(&p.Part)
		}
	})
	c.flag("anylineend", &d.AnyLineEnd)
	c.option("tail", &d.Tail, None, c.int)
}
