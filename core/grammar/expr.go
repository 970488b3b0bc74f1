package grammar

import "cmp"

// An Expr is a node of a production's right side or of a token's pattern.
type Expr struct {
	Op    Op
	Pos   Pos     // of its first character, after any label
	Text  string  // of a Symbol, Literal (unquoted), Prec or Regexp (without its slashes)
	Right string  // of a Prec with two names: the second
	Items []*Expr // one in a Group, Option, Loop, Context or Until
	Weak  bool    // of a terminal
	Code  *Code   // of an Action or Resolver
	Args  *Attributes
	Label *Label

	// Chars is the set of a Chars node.
	Chars *SetExpr

	// Capture, set by binding, says where the node's value goes. It stands on
	// terminals, on references to rules, and on groups whose texts are joined.
	Capture *Capture
	// Expansion, set by binding, is parsed in place of this reference: the
	// body of a rule of terminals, with this label's captures in it.
	Expansion *Expr
}

// Unresolved is the Text of an @@ whose lack of a rule has been reported.
const Unresolved = "@@"

// Op tells the forms of [Expr] apart.
type Op int

// The forms of an expression.
const (
	Sequence Op = iota // a b; empty if it has no items
	Choice             // a | b
	Group              // ( a )
	Option             // [ a ]
	Loop               // { a }
	Symbol             // a rule, token or set by name
	Literal            // "text"
	Any                // ANY
	Sync               // SYNC
	Action             // (. code .)
	Resolver           // IF( code )
	Prec               // PREC( name ) or PREC( left, right )
	Context            // CONTEXT( a ), in patterns
	Chars              // CHR(9), 'a'..'z' or UNICODE("L"), in patterns
	Until              // UNTIL( "text" label ), in patterns
	Regexp             // /[a-z]+/, in patterns
)

// A Label marks an expression whose value is wanted: name:X in a directive,
// @X or @@ in a tag. In a pattern it names a text that UNTIL can repeat.
type Label struct {
	Name  string // empty in a tag
	Pos   Pos
	Field int // in a tag: the index of the tag among those that were joined
	// FieldName is that of the field which has that tag.
	FieldName string
}

// Called returns the name by which define and refer know l.
func (l *Label) Called() string { return cmp.Or(l.Name, l.FieldName) }

// Code is text in the host language, without its brackets.
type Code struct {
	Text  string
	Lines []Pos // where each line of Text starts
}

// Attributes is the text between < and >, whole and split at its commas.
type Attributes struct {
	Code  *Code
	Items []Attribute
}

// An Attribute is one parameter ("size int") or argument ("n") of a rule.
type Attribute struct {
	Out  bool
	Code *Code // without the word out
}

// Walk calls visit for e and, where visit returns true, for the nodes below
// it. It does not enter expansions.
func (e *Expr) Walk(visit func(*Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	for _, item := range e.Items {
		item.Walk(visit)
	}
}

// Clone returns a copy of an expression that has not been bound.
func (e *Expr) Clone() *Expr {
	c := *e
	if e.Label != nil {
		c.Label = new(*e.Label)
	}
	c.Items = nil
	for _, item := range e.Items {
		c.Items = append(c.Items, item.Clone())
	}
	return &c
}
