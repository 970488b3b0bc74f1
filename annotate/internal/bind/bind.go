// Package bind connects a grammar to Go types: it decides what value each rule
// has and where each labelled value goes.
//
// If it reports no error, Rule.Type, Production.Handler, Token.Method and the
// captures and expansions of expressions are all that generated code needs, and
// every value fits where it is put. It passes over undefined names in silence.
package bind

import (
	"go/types"

	"github.com/cocotag/cocotag/core/grammar"
)

// Hosts are the Go declarations that the parts of a grammar stand on.
type Hosts struct {
	Package *types.Package      // of the generated code
	Runtime *types.Package      // nil if it is not at hand
	Faults  grammar.Diagnostics // Go's own errors, to explain invalid types

	Methods    map[*grammar.Production]*Func // nil for an .atg file, whose labels may go unused
	Tokens     map[*grammar.Token]*Func
	Structs    map[*grammar.Rule]*Struct
	Interfaces map[*grammar.Rule]types.Type
	Scanner    *Func
	ByHand     map[*grammar.HandToken]*Func

	// Damaged rules have faults that were reported already.
	Damaged map[*grammar.Rule]bool
}

// A Func is a method with a directive.
type Func struct {
	Obj    *types.Func
	Pos    grammar.Pos
	Params []grammar.Pos // may be missing
}

// A Struct is a tagged struct, or a struct embedded in one.
type Struct struct {
	Type    types.Type
	Fields  []*Field
	Actions []*Func
}

// A Field is a field that has a tag, a special type, or such fields within.
type Field struct {
	Var      *types.Var
	Pos      grammar.Pos
	Tag      int             // as in grammar.Label.Field, or NoTag
	Names    []*grammar.Expr // the rules and tokens that its tag names
	Embedded *Struct
}

// NoTag marks a field without a tag.
const NoTag = -1

type binder struct {
	Hosts
	g         *grammar.Grammar
	rules     map[string]*grammar.Rule
	terminals map[string]*grammar.Token // nil for a predeclared one
	starts    map[*grammar.Rule]bool

	calls    map[*grammar.Production]*grammar.Method
	labelled map[*Func]map[string]bool     // labels of all the method's productions
	sizes    map[*grammar.Rule]int         // memo of textSize
	causes   map[*grammar.Rule]*fault      // why a rule has no value
	needed   map[*grammar.Rule]grammar.Pos // where a label first takes its value

	diags grammar.Diagnostics
}

// Bind completes g in place.
func Bind(g *grammar.Grammar, hosts Hosts) grammar.Diagnostics {
	b := &binder{
		Hosts:     hosts,
		g:         g,
		rules:     map[string]*grammar.Rule{},
		terminals: map[string]*grammar.Token{},
		starts:    map[*grammar.Rule]bool{},
		calls:     map[*grammar.Production]*grammar.Method{},
		labelled:  map[*Func]map[string]bool{},
		sizes:     map[*grammar.Rule]int{},
		causes:    map[*grammar.Rule]*fault{},
		needed:    map[*grammar.Rule]grammar.Pos{},
	}
	if b.Damaged == nil {
		b.Damaged = map[*grammar.Rule]bool{}
	}
	b.index()
	b.bindScanner()
	for _, t := range g.ByHand {
		b.bindHandToken(t)
	}
	for _, token := range g.Tokens {
		b.bindToken(token)
	}
	b.readResults()
	b.inferTypes()
	for _, rule := range g.Rules {
		for _, p := range rule.Productions {
			switch {
			case b.Structs[rule] != nil:
				b.bindStruct(rule, p)
			case b.Methods[p] != nil:
				b.bindMethod(rule, p)
			default:
				b.bindBare(rule, p)
			}
		}
	}
	b.checkSupplies()
	return b.diags
}

func (b *binder) index() {
	for _, name := range b.g.Predeclared() {
		b.terminals[name] = nil
	}
	for _, token := range b.g.Tokens {
		if !token.Quoted {
			b.terminals[token.Name.Text] = token
		}
	}
	for _, rule := range b.g.Rules {
		b.rules[rule.Name] = rule
	}
	for _, start := range b.g.Starts {
		b.starts[b.rules[start.Text]] = true
	}
}

// rule returns the rule that e refers to, if any.
func (b *binder) rule(e *grammar.Expr) *grammar.Rule {
	if e.Op != grammar.Symbol {
		return nil
	}
	return b.rules[e.Text]
}

func (b *binder) isTerminal(e *grammar.Expr) bool {
	if e.Op == grammar.Symbol {
		_, ok := b.terminals[e.Text]
		return ok && b.rule(e) == nil
	}
	return e.Op == grammar.Literal || e.Op == grammar.Any
}

// isPredeclared reports whether e is the predeclared terminal of this name.
func (b *binder) isPredeclared(e *grammar.Expr, name string) bool {
	return e.Op == grammar.Symbol && e.Text == name && b.isTerminal(e) && b.terminals[name] == nil
}

func (b *binder) isValued(e *grammar.Expr) bool {
	rule := b.rule(e)
	return rule != nil && rule.Type != nil
}

// isDoubtful reports whether an earlier fault leaves the value of e unknown.
func (b *binder) isDoubtful(e *grammar.Expr) bool {
	seen := map[*grammar.Rule]bool{}
	var doubtful func(*grammar.Expr) bool
	doubtful = func(e *grammar.Expr) bool {
		rule := b.rule(e)
		if rule == nil {
			return e.Op == grammar.Symbol && !b.isTerminal(e)
		}
		if seen[rule] || rule.Type != nil {
			return false
		}
		seen[rule] = true
		for _, p := range rule.Productions {
			if b.Methods[p] == nil && find(p.Body, doubtful) != nil {
				return true
			}
		}
		return b.Damaged[rule]
	}
	return find(e, doubtful) != nil
}

// find returns the first node of e that matches.
func find(e *grammar.Expr, match func(*grammar.Expr) bool) (found *grammar.Expr) {
	e.Walk(func(e *grammar.Expr) bool {
		if found == nil && match(e) {
			found = e
		}
		return found == nil
	})
	return found
}

// several stands for any count above one.
const several = 2

// most returns how often, at most, one pass through e meets what weigh counts.
// Weigh gives a node's own count, or false to have its items counted.
func most(e *grammar.Expr, weigh func(*grammar.Expr) (int, bool)) int {
	if n, ok := weigh(e); ok {
		return n
	}
	total := 0
	for _, item := range e.Items {
		if n := most(item, weigh); e.Op == grammar.Choice {
			total = max(total, n)
		} else {
			total += n
		}
	}
	if e.Op == grammar.Loop {
		total *= several
	}
	return min(total, several)
}
