package plan

import (
	"fmt"
	"strings"
)

// A Dump writes rules as they are parsed: in Cocol, with these additions.
//
//	<add>      the method add runs, or a struct of that name is built
//	@2: "+" …  an operator of level 2
//	E@3        E takes the operators of level 3 and tighter; after E@3? looser ones too, if nothing else can
//	E@0        E takes all, and an operator without a level is no conflict there
//	E@?        likewise, with the level of the rule that calls it
//	PREC(2)    an alternative of level 2 ends
//	ON(a b) …  only for these tokens
//	AS(a | b)  a or b, by which of its rules the call before has parsed
//	goto x     go on with the steps after the label x
type Dump struct {
	*Parser
	// Numbered puts a number after the opening bracket of each decision, and each of the outermost branches on a line.
	Numbered bool
	// Decisions collects those of the last rule, in the order of their numbers.
	Decisions []*Node
}

// Rule returns the text of r.
func (d *Dump) Rule(r *Rule) string {
	d.Decisions = nil
	text := r.Source.Name + " = " + d.steps(r.Body, true) + "."
	for _, block := range r.Blocks {
		text += d.lineBreak("") + block.Label + ": " + d.steps(block.Body, true) + "."
	}
	return text
}

func (d *Dump) lineBreak(indent string) string {
	if d.Numbered {
		return "\n" + indent
	}
	return " "
}

// steps returns their words, each with a space after it.
func (d *Dump) steps(steps []*Node, outermost bool) string {
	var text strings.Builder
	for _, n := range steps {
		if n.Op == Guard {
			text.WriteString(d.steps(n.Body, outermost))
		} else if n.Catching {
			text.WriteString(d.steps(n.Branches[0].Body, outermost))
		} else if word := d.step(n, outermost); word != "" {
			text.WriteString(word + " ")
		}
	}
	return text.String()
}

func (d *Dump) step(n *Node, outermost bool) string {
	switch n.Op {
	case Match:
		if n.Kind == None {
			return "ANY"
		}
		return d.Grammar.Terminals[n.Kind].Name
	case Call:
		level := fmt.Sprint("@", n.Level)
		return n.Rule.Source.Name + map[Bound]string{Loosest: "@0", Firm: level, Yielding: level + "?", Inherited: "@?"}[n.Bound]
	case OneOf, Option, Repeat:
		return d.decision(n, outermost)
	case Jump:
		return "goto " + n.Rule.Label
	case Recall:
		var tails []string
		for _, b := range n.Branches {
			tails = append(tails, d.steps(b.Body, false))
		}
		return "AS( " + strings.Join(tails, "| ") + ")"
	case Sync:
		return "SYNC"
	case Forbid:
		return "NOT(" + d.Terminals(n.Set) + ")"
	case End:
		if n.Level == 0 {
			return ""
		}
		return fmt.Sprintf("PREC(%d)", n.Level)
	case Code:
		return "(. … .)"
	case Reduce:
		if h := n.Reduction.Handler; h.Method != nil {
			return "<" + h.Method.Name + ">"
		} else if h.Struct != nil {
			name := h.Struct.Type.String()
			return "<" + name[strings.LastIndexByte(name, '.')+1:] + ">"
		}
	}
	return ""
}

func (d *Dump) decision(n *Node, outermost bool) string {
	brackets := map[Op]string{OneOf: "()", Option: "[]", Repeat: "{}"}[n.Op]
	d.Decisions = append(d.Decisions, n)
	text := brackets[:1]
	if d.Numbered {
		text += fmt.Sprint(len(d.Decisions))
	}
	text += " "
	for i, b := range n.Branches {
		if i > 0 && outermost {
			text = strings.TrimSuffix(text, " ") + d.lineBreak("    ") + "| "
		} else if i > 0 {
			text += "| "
		}
		text += d.conditions(b) + d.steps(b.Body, false)
	}
	return text + brackets[1:]
}

func (d *Dump) conditions(b *Branch) (text string) {
	if b.Level > 0 {
		text += fmt.Sprintf("@%d: ", b.Level)
	}
	if b.Only != nil {
		text += "ON(" + d.Terminals(b.Start().First) + ") "
	}
	if b.Resolver != nil {
		text += "IF(" + strings.Join(strings.Fields(b.Resolver.Code.Text), " ") + ") "
	}
	return text
}

// Terminals names those of a set, or the first few.
func (d *Dump) Terminals(set Set) string {
	const most = 8
	var names []string
	for kind := range set.All() {
		names = append(names, d.Grammar.Terminals[kind].Name)
	}
	if len(names) > most {
		names = append(names[:most-1], fmt.Sprintf("and %d more", len(names)-most+1))
	}
	return strings.Join(names, " ")
}

// Method says in a few words what settles a decision.
func (d *Dump) Method(decision *Decision) string {
	var asked, few, searched Set
	most := 0
	for _, ask := range decision.Asks {
		asked = asked.Union(ask.On)
	}
	for _, e := range decision.Trees {
		if tokens, searches := e.Then.Reach(); searches {
			searched = searched.Union(e.On)
		} else if tokens > 1 {
			few, most = few.Union(e.On), max(most, tokens)
		}
	}
	var parts []string
	if !asked.Empty() {
		parts = append(parts, "a resolver on "+d.Terminals(asked))
	}
	if !few.Empty() {
		parts = append(parts, fmt.Sprintf("%d tokens on %s", most, d.Terminals(few)))
	}
	if !searched.Empty() {
		parts = append(parts, "a search at run time on "+d.Terminals(searched))
	}
	if parts == nil {
		return "one token"
	}
	return strings.Join(parts, "; ")
}
