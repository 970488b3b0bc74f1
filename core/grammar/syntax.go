package grammar

import "slices"

// Syntax is what a grammar says about its syntax trees, and the names in them.
type Syntax struct {
	Wanted  bool // the grammar's type gets the method Syntax
	Namings []*Naming
	Scopes  []Name // of rules
}

// A Naming says that the text under a label of a rule defines a name of some kind, or refers to one.
type Naming struct {
	Defines           bool
	Kind, Rule, Label Name
}

// Word returns that of its directive.
func (n *Naming) Word() string {
	if n.Defines {
		return "define"
	}
	return "refer"
}

// With returns what holds if other is declared too.
func (s Syntax) With(other Syntax) Syntax {
	return Syntax{s.Wanted || other.Wanted, append(s.Namings, other.Namings...), append(s.Scopes, other.Scopes...)}
}

// Uses reports whether a Naming is about a label of a rule.
func (s Syntax) Uses(rule string, label *Label) bool {
	return slices.ContainsFunc(s.Namings, func(n *Naming) bool { return n.Rule.Text == rule && n.Label.Text == label.Called() })
}
