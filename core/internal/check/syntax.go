package check

import (
	"slices"

	"github.com/cocotag/cocotag/core/grammar"
)

// Names is what syntax trees need to know of labels. It is zero in a grammar without them.
type Names struct {
	Kinds []string // of the names that the grammar defines
	// LabelOf holds the parts that give a label one value each time they are parsed.
	LabelOf map[*grammar.Expr]string
	// Refers holds the terminals and calls with which a reference can start, and the indexes of its kinds.
	Refers map[*grammar.Expr][]int
}

func (c *checker) checkSyntax() {
	syntax := c.Source.Syntax
	switch {
	case syntax.Wanted:
		c.Names.LabelOf, c.Names.Refers = map[*grammar.Expr]string{}, map[*grammar.Expr][]int{}
	case syntax.Namings != nil:
		c.needsSyntax(syntax.Namings[0].Word(), syntax.Namings[0].Kind.Pos)
	case syntax.Scopes != nil:
		c.needsSyntax("scope", syntax.Scopes[0].Pos)
	default:
		return
	}
	for _, n := range syntax.Namings {
		if n.Defines && !slices.Contains(c.Names.Kinds, n.Kind.Text) {
			c.Names.Kinds = append(c.Names.Kinds, n.Kind.Text)
		}
	}
	for i, n := range syntax.Namings {
		c.checkNaming(n, syntax.Namings[:i])
	}
	for i, scope := range syntax.Scopes {
		if first := slices.IndexFunc(syntax.Scopes[:i], func(other grammar.Name) bool { return other.Text == scope.Text }); first >= 0 {
			c.redeclared("scope", scope, syntax.Scopes[first].Pos)
		} else {
			c.namedRule(scope, "scope")
		}
	}
	if syntax.Wanted {
		for _, r := range c.Source.Rules {
			c.placeLabels(r)
		}
	}
}

func (c *checker) needsSyntax(word string, pos grammar.Pos) {
	if !c.Source.Damaged {
		c.diags.Errorf(pos, "%s has no effect without syntax trees; add //coco:syntax to the grammar, or SYNTAX to an .atg file", word)
	}
}

// namedRule returns the rule that a directive names, or reports that there is none.
func (c *checker) namedRule(name grammar.Name, word string) *grammar.Rule {
	r := c.rules[name.Text]
	switch {
	case r != nil || c.Source.Damaged:
	case c.terminals[name.Text] != nil:
		c.diags.Errorf(name.Pos, "%s takes a rule, but %s is a token", word, name.Text)
	default:
		d := c.diags.Errorf(name.Pos, "%s names %s, which is no rule that the grammar reaches", word, name.Text)
		c.suggest(d, name.Text, c.ruleNames)
	}
	return r
}

func (c *checker) checkNaming(n *grammar.Naming, earlier []*grammar.Naming) {
	if !slices.Contains(c.Names.Kinds, n.Kind.Text) && !c.Source.Damaged {
		d := c.diags.Errorf(n.Kind.Pos, "nothing defines names of the kind %s", n.Kind.Text)
		if c.suggest(d, n.Kind.Text, func() []string { return c.Names.Kinds }) == "" {
			d.Notef(grammar.Pos{}, "say where they are defined, as in: define %s Rule.label", n.Kind.Text)
		}
	}
	r := c.namedRule(n.Rule, n.Word())
	if r == nil || r.Damaged || c.Source.Damaged {
		return
	}
	if !slices.Contains(labelsOf(r), n.Label.Text) {
		c.reportNoLabel(r, n.Label)
		return
	}
	// One text may refer to names of several kinds, but a definition is nothing else.
	for _, other := range earlier {
		if other.Rule.Text == r.Name && other.Label.Text == n.Label.Text && (n.Defines || other.Defines || other.Kind.Text == n.Kind.Text) {
			does := "refers to"
			if other.Defines {
				does = "defines"
			}
			c.diags.Errorf(n.Label.Pos, "%s.%s already %s names of the kind %s", r.Name, n.Label.Text, does, other.Kind.Text).
				Notef(other.Label.Pos, "that is said here")
			return
		}
	}
}

func (c *checker) reportNoLabel(r *grammar.Rule, label grammar.Name) {
	what, remedy := "label", "write "+label.Text+": before the part of the rule that is the name"
	if r.Origin == grammar.TaggedStruct {
		what, remedy = "captured field", "the field needs a tag with an @, as in `coco:\"@ident\"`"
	}
	d := c.diags.Errorf(label.Pos, "%s has no %s %s", r.Name, what, label.Text)
	if c.suggest(d, label.Text, func() []string { return labelsOf(r) }) != "" {
		return
	}
	var members []*grammar.Rule
	walkRule(r, func(e *grammar.Expr) {
		if m := c.RuleOf[e]; m != nil && !slices.Contains(members, m) && slices.Contains(labelsOf(m), label.Text) {
			members = append(members, m)
			d.Notef(m.Pos, "%s has one; name the rule that holds it, as in %[1]s.%s", m.Name, label.Text)
		}
	})
	if members == nil {
		d.Notef(r.Pos, "%s", remedy)
	}
}

func walkRule(r *grammar.Rule, visit func(*grammar.Expr)) {
	for _, p := range r.Productions {
		p.Body.Walk(func(e *grammar.Expr) bool {
			visit(e)
			return true
		})
	}
}

func labelsOf(r *grammar.Rule) (labels []string) {
	walkRule(r, func(e *grammar.Expr) {
		if e.Label != nil {
			labels = append(labels, e.Label.Called())
		}
	})
	return labels
}

func (c *checker) placeLabels(r *grammar.Rule) {
	walkRule(r, func(e *grammar.Expr) {
		if e.Label == nil {
			return
		}
		var kinds []int
		for _, n := range c.Source.Syntax.Namings {
			if kind := slices.Index(c.Names.Kinds, n.Kind.Text); !n.Defines && kind >= 0 && n.Rule.Text == r.Name && n.Label.Text == e.Label.Called() {
				kinds = append(kinds, kind)
			}
		}
		for _, part := range valueParts(e) {
			c.Names.LabelOf[part] = e.Label.Called()
			if kinds != nil {
				leading(part, func(first *grammar.Expr) { c.Names.Refers[first] = append(c.Names.Refers[first], kinds...) })
			}
		}
	})
}

// valueParts returns the parts of a labelled expression that give one value each: those on which
// binding has put its captures or, if it has no use for the label, the whole or each round of it.
func valueParts(labelled *grammar.Expr) (parts []*grammar.Expr) {
	labelled.Walk(func(e *grammar.Expr) bool {
		if e != labelled && e.Label != nil {
			return false
		}
		captures := e.Capture != nil && e.Capture.Element == nil || e.Expansion != nil
		if captures {
			parts = append(parts, e)
		}
		return !captures
	})
	if parts != nil {
		return parts
	}
	for (labelled.Op == grammar.Option || labelled.Op == grammar.Loop) && labelled.Items[0].Label == nil {
		labelled = labelled.Items[0]
	}
	return []*grammar.Expr{labelled}
}

// leading calls visit with each terminal and call that e can start with. It reports whether e can do without any.
func leading(e *grammar.Expr, visit func(*grammar.Expr)) (optional bool) {
	switch {
	case e.Expansion != nil:
		return leading(e.Expansion, visit)
	case e.Op == grammar.Symbol || e.Op == grammar.Literal || e.Op == grammar.Any:
		visit(e)
		return false
	case e.Op == grammar.Choice:
		for _, item := range e.Items {
			optional = leading(item, visit) || optional
		}
		return optional
	}
	needed := slices.ContainsFunc(e.Items, func(item *grammar.Expr) bool { return !leading(item, visit) })
	return !needed || e.Op == grammar.Option || e.Op == grammar.Loop
}
