package yacc

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// This file reads the rules.

func (r *resolver) defineAll(written *syntax) {
	for i, rule := range written.rules {
		s := r.symbol(rule.name, false)
		if s.IsToken {
			r.diags.Errorf(r.pos(rule.name.Offset), "%s is a token, so it cannot have a rule", s.Name)
			continue
		}
		if s.Productions == nil {
			s.Pos = r.pos(rule.name.Offset)
		}
		if r.Start == nil {
			r.Start = s
		}
		for j, a := range rule.alternatives {
			limit := math.MaxInt
			if j+1 < len(rule.alternatives) {
				limit = rule.alternatives[j+1].opener.Offset
			} else if i+1 < len(written.rules) {
				limit = written.rules[i+1].name.Offset
			}
			p := r.production(s, a)
			last := append([]word{a.opener}, a.words...)[len(a.words)]
			if p.Comments = r.commentsThrough(last, limit); limit == math.MaxInt {
				p.Comments = append(p.Comments, r.commentsBefore(limit)...)
			}
		}
	}
}

func (r *resolver) production(rule *Symbol, a alternative) *Production {
	p := &Production{Rule: rule, Pos: r.pos(a.opener.Offset)}
	var code *Code
	for i := 0; i < len(a.words); i++ {
		w := a.words[i]
		switch w.Text {
		case "%empty":
			continue
		case "%prec", "%=":
			i++
			if p.Prec = r.use(a.words[i]); !p.Prec.IsToken && r.defined[p.Prec.Name] {
				r.diags.Errorf(r.pos(a.words[i].Offset), "%%prec needs a token, and %s is a rule", p.Prec.Name)
			}
			continue
		}
		if code != nil {
			r.addMiddle(p, *code)
		}
		if code = nil; w.Text[0] == '{' {
			code = new(r.code(w, 0, 0))
		} else {
			p.Items = append(p.Items, Item{r.use(w), r.pos(w.Offset)})
		}
	}
	if code != nil {
		if p.Action = r.action(*code, p, false); p.Action != nil && p.Action.passesOn() && p.Action.Values[0].Field == rule.Field {
			p.Action = nil
		}
	}
	r.add(p)
	return p
}

func (r *resolver) add(p *Production) {
	p.Rule.Productions, r.Productions = append(p.Rule.Productions, p), append(r.Productions, p)
}

// addMiddle adds to p a rule that matches nothing, and has an action.
func (r *resolver) addMiddle(p *Production, code Code) {
	s := &Symbol{Pos: code.Pos, Parent: p}
	for i := 1; s.Name == "" || r.symbols[s.Name] != nil || r.defined[s.Name]; i++ {
		s.Name = fmt.Sprint(p.Rule.Name, "_mid", i)
	}
	r.symbols[s.Name] = s
	r.add(&Production{Rule: s, Pos: code.Pos, Action: r.action(code, p, true)})
	p.Items = append(p.Items, Item{s, code.Pos})
}

// use returns the symbol that w names, which must be a token or have a rule.
func (r *resolver) use(w word) *Symbol {
	s := r.symbol(w, false)
	if !s.IsToken && !r.defined[s.Name] {
		names := slices.Sorted(maps.Keys(r.defined))
		for _, t := range r.Tokens {
			names = append(names, t.Name)
		}
		r.diags.Errorf(r.pos(w.Offset), "%s is neither a %%token nor a rule", s.Name).Suggest(s.Name, names)
	}
	return s
}

func (r *resolver) dropUnreachable() {
	reached := map[*Symbol]bool{r.Start: true}
	for queue := []*Symbol{r.Start}; len(queue) > 0; queue = queue[1:] {
		for _, p := range queue[0].Productions {
			for _, item := range p.Items {
				if !reached[item.Symbol] {
					reached[item.Symbol], queue = true, append(queue, item.Symbol)
				}
			}
		}
	}
	r.Productions = slices.DeleteFunc(r.Productions, func(p *Production) bool {
		if s := p.Rule; !reached[s] && s.Parent == nil && p == s.Productions[0] {
			r.leave(s.Pos, fmt.Sprintf("rule %s is left out, since %s never leads to it", s.Name, r.Start.Name))
		}
		return !reached[p.Rule]
	})
}
