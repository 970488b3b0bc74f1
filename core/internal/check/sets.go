package check

import (
	"maps"
	"slices"
	"unicode"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/runeset"
)

// progress tells how far a declaration is resolved, so that cycles show.
type progress int

const (
	unresolved progress = iota
	resolving
	resolved
)

// A namedSet is a declared character set. Once resolved, it is empty only if an
// error was reported.
type namedSet struct {
	decl     *grammar.CharSet
	progress progress
	set      runeset.Set
}

func (c *checker) declareSets() {
	for _, decl := range c.Source.Sets {
		if first := c.sets[decl.Name.Text]; first != nil {
			c.redeclared("character set", decl.Name, first.decl.Name.Pos)
			continue
		}
		c.sets[decl.Name.Text] = &namedSet{decl: decl}
	}
	for _, decl := range c.Source.Sets {
		c.resolveSet(c.sets[decl.Name.Text], decl.Name.Pos)
	}
	for _, e := range c.Source.Ignore {
		set, _ := c.evalSet(e)
		c.Ignore = c.Ignore.Union(set)
	}
}

// resolveSet returns the value of s, which is named at pos.
func (c *checker) resolveSet(s *namedSet, pos grammar.Pos) runeset.Set {
	name := s.decl.Name
	switch s.progress {
	case resolving:
		c.diags.Errorf(pos, "character set %s is defined by itself: %s", name.Text, c.cycleTo(name.Text))
	case unresolved:
		defer c.enter(name.Text)()
		s.progress = resolving
		set, ok := c.evalSet(s.decl.Set)
		s.progress = resolved
		if ok && len(set) == 0 {
			c.diags.Errorf(name.Pos, "character set %s is empty", name.Text)
		} else if ok {
			s.set = set
		}
	}
	return s.set
}

// evalSet returns the value of e, and whether it is free of errors.
func (c *checker) evalSet(e *grammar.SetExpr) (set runeset.Set, ok bool) {
	if e == nil {
		return nil, false
	}
	ok = true
	for _, term := range e.Terms {
		operand, valid := c.evalTerm(term)
		ok = ok && valid
		if term.Minus {
			set = set.Minus(c.fold(operand))
		} else {
			set = set.Union(c.fold(operand))
		}
	}
	return c.fold(set), ok
}

func (c *checker) evalTerm(term grammar.SetTerm) (set runeset.Set, ok bool) {
	switch term.Kind {
	case grammar.SetChars:
		return runeset.Of(term.Text), true
	case grammar.SetAny:
		return runeset.All(), true
	case grammar.SetRange:
		if set = runeset.New(runeset.Range{Lo: term.Lo, Hi: term.Hi}); len(set) == 0 {
			c.diags.Errorf(term.Pos, "range %q..%q is empty", term.Lo, term.Hi)
		}
	case grammar.SetUnicode:
		set = c.unicodeSet(term)
	case grammar.SetName:
		set = c.setByName(term.Text, term.Pos)
	}
	return set, len(set) > 0
}

func (c *checker) setByName(name string, pos grammar.Pos) runeset.Set {
	declared, predeclared := c.sets[name], c.predeclaredSet(name)
	// In "letter = letter + '-'" the second letter is the predeclared one.
	if declared != nil && (predeclared == nil || !c.isInnermost(name, declared.progress)) {
		return c.resolveSet(declared, pos)
	}
	if predeclared == nil {
		c.suggest(c.diags.Errorf(pos, "undefined character set %s", name), name, c.setNames)
	}
	return predeclared
}

// isInnermost reports whether the declaration being read is that of name.
func (c *checker) isInnermost(name string, p progress) bool {
	return p == resolving && c.resolving[len(c.resolving)-1] == name
}

func (c *checker) unicodeSet(term grammar.SetTerm) runeset.Set {
	name := term.Text
	if short, ok := unicode.CategoryAliases[name]; ok {
		name = short
	}
	var names []string
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts, unicode.Properties} {
		if table := tables[name]; table != nil {
			return runeset.FromTable(table)
		}
		names = slices.AppendSeq(names, maps.Keys(tables))
	}
	d := c.diags.Errorf(term.Pos, "unknown Unicode category, script or property %q", name)
	c.suggest(d, name, func() []string {
		names = slices.AppendSeq(names, maps.Keys(unicode.CategoryAliases))
		slices.Sort(names)
		return names
	})
	d.Fix = nil // the position is that of the word UNICODE
	return nil
}

func (c *checker) setNames() []string {
	var names []string
	for _, decl := range c.Source.Sets {
		names = append(names, decl.Name.Text)
	}
	if !c.Source.Classic {
		names = append(names, letterSet, digitSet, hexSet)
	}
	return names
}

// fold adds the other cases to set, if the grammar ignores case.
func (c *checker) fold(set runeset.Set) runeset.Set {
	if !c.Source.IgnoreCase {
		return set
	}
	return set.Fold()
}
