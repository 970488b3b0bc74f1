package check

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// denials are words that mean false, each with the word that must stand beside it for that, if any.
var denials = [][2]string{
	{"no", ""}, {"off", ""}, {"disabled", ""}, {"disable", ""}, {"never", "always"}, {"deny", "allow"}, {"n", "y"}, {"f", "t"}, {"0", "1"},
}

// negations can share a label with a denial: the bool then says that one of them was there.
var negations = []string{"no", "off", "disabled", "disable", "never", "not", "non", "none", "without", "!"}

// A flag is all the captures into one bool.
type flag struct {
	slot      *grammar.Slot
	pos       grammar.Pos
	terminals []*Terminal
	// wordy is set if a class stands with other things in its option or
	// alternative, so that its text is meant rather than its being there.
	wordy bool
}

// checkBools warns of a bool that would be true where its author cannot have meant that.
func (c *checker) checkBools() {
	type parameter struct{ method, name string }
	absent := map[parameter]bool{} // in some production of the method
	var certain []parameter
	flags := map[parameter]*flag{}
	for _, r := range c.Source.Rules {
		for _, p := range r.Productions {
			if c.faulty[r] || p.Handler == nil {
				continue
			}
			owner := r.Name + " struct"
			if m := p.Handler.Method; m != nil {
				owner = m.Name
				for _, arg := range m.Args {
					if arg.Slot != nil && !c.alwaysTrue(p.Body, arg.Slot) {
						absent[parameter{owner, arg.Slot.Name}] = true
					}
				}
			}
			for _, f := range c.flagsOf(p.Body) {
				_, plain := f.slot.Type.Underlying().(*types.Basic)
				if word := f.denial(); word != "" {
					c.diags.Warnf(f.pos, "%s would be true for %q: a bool is false only for the word false, or where its part is absent", f.slot.Name, word).
						Notef(grammar.Pos{}, "capture only the words that mean true, or take the text as a string, or give a token a method that returns the bool")
				} else if plain && c.alwaysTrue(p.Body, f.slot) {
					key := parameter{owner, f.slot.Name}
					certain, flags[key] = append(certain, key), f
				}
			}
		}
	}
	for _, key := range certain {
		if !absent[key] {
			c.diags.Warnf(flags[key].pos, "%s can never be false: this part is always there, and is never the word false", key.name).
				Notef(grammar.Pos{}, "put the part in an option, or drop the capture")
		}
	}
}

func isBool(capture *grammar.Capture) bool {
	return capture != nil && (capture.Convert == grammar.ToBool || capture.Convert == grammar.ToMatched)
}

// parts returns what e is parsed as.
func parts(e *grammar.Expr) []*grammar.Expr {
	if e.Expansion != nil {
		return []*grammar.Expr{e.Expansion}
	}
	return e.Items
}

func (c *checker) flagsOf(body *grammar.Expr) (flags []*flag) {
	var visit func(e *grammar.Expr, pos grammar.Pos, alone bool)
	visit = func(e *grammar.Expr, pos grammar.Pos, alone bool) {
		if e.Label != nil {
			pos = e.Label.Pos
		}
		if isBool(e.Capture) {
			at := slices.IndexFunc(flags, func(f *flag) bool { return f.slot == e.Capture.Slot })
			if at < 0 {
				at, flags = len(flags), append(flags, &flag{slot: e.Capture.Slot, pos: cmp.Or(pos, e.Pos)})
			}
			if t := c.TerminalOf[e]; t != nil && t.Pattern != nil {
				flags[at].terminals = append(flags[at].terminals, t)
				flags[at].wordy = flags[at].wordy || !alone || !t.Pattern.Has(grammar.Loop)
			}
		}
		switch e.Op {
		case grammar.Option, grammar.Loop, grammar.Choice:
			alone = true
		case grammar.Sequence:
			alone = alone && len(e.Items) == 1
		}
		for _, part := range parts(e) {
			visit(part, pos, alone)
		}
	}
	visit(body, grammar.Pos{}, false)
	return flags
}

// denial returns a word that means false and would set f, or "".
func (f *flag) denial() string {
	takes := func(word string) bool {
		return slices.ContainsFunc(f.terminals, func(t *Terminal) bool { return (f.wordy || !t.IsClass()) && t.spells(word) })
	}
	if !slices.ContainsFunc(f.terminals, func(t *Terminal) bool { return !slices.Contains(negations, strings.ToLower(t.Literal)) }) {
		return ""
	}
	for _, pair := range denials {
		if takes(pair[0]) && (pair[1] == "" || takes(pair[1])) {
			return pair[0]
		}
	}
	return ""
}

// alwaysTrue reports whether every path through e sets slot, and none from the word false.
func (c *checker) alwaysTrue(e *grammar.Expr, slot *grammar.Slot) bool {
	sets := func(part *grammar.Expr) bool { return c.alwaysTrue(part, slot) }
	switch {
	case isBool(e.Capture) && e.Capture.Slot == slot:
		return c.neverFalse(e)
	case e.Op == grammar.Option || e.Op == grammar.Loop:
		return false
	case e.Op == grammar.Choice:
		return !slices.ContainsFunc(e.Items, func(item *grammar.Expr) bool { return !sets(item) })
	}
	return slices.ContainsFunc(parts(e), sets)
}

// neverFalse reports whether every path through e takes a terminal that is not the word false.
func (c *checker) neverFalse(e *grammar.Expr) bool {
	switch t := c.TerminalOf[e]; {
	case t != nil:
		return t.Pattern != nil && !t.spells("false")
	case e.Op == grammar.Option || e.Op == grammar.Loop:
		return false
	case e.Op == grammar.Choice:
		return !slices.ContainsFunc(e.Items, func(item *grammar.Expr) bool { return !c.neverFalse(item) })
	}
	return slices.ContainsFunc(parts(e), c.neverFalse)
}

// spells reports whether the value of t can be word, in some case.
func (t *Terminal) spells(word string) bool {
	if t.Role == String {
		return true
	}
	return t.Pattern.after(word, 1)>>len(word) != 0
}

// after matches p against an ASCII word, in any case. Bit i of from and of the result stands for word[:i].
func (p *Pattern) after(word string, from uint) (to uint) {
	switch p.Op {
	case grammar.Chars:
		for i, r := range word {
			if from>>i&1 != 0 && (p.Set.Contains(r) || p.Set.Contains(rune(strings.ToUpper(word)[i]))) {
				to |= 2 << i
			}
		}
	case grammar.Choice:
		for _, item := range p.Items {
			to |= item.after(word, from)
		}
	case grammar.Option:
		to = from | p.Items[0].after(word, from)
	case grammar.Loop:
		for more := from; more&^to != 0; more = p.Items[0].after(word, to) {
			to |= more
		}
	case grammar.Context:
		to = from
	default:
		to = from
		for _, item := range p.Items {
			to = item.after(word, to)
		}
	}
	return to
}

// Has reports whether p holds a node of the given form.
func (p *Pattern) Has(op grammar.Op) bool {
	return p.Op == op || slices.ContainsFunc(p.Items, func(item *Pattern) bool { return item.Has(op) })
}
