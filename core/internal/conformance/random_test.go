package conformance

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

var (
	punctuation = []string{`"("`, `")"`, `","`, `";"`, `"="`, `":"`, `"."`, `"if"`, `"do"`, `"end"`}
	operators   = []string{`"+"`, `"-"`, `"*"`, `"<"`, `"!"`}
	classes     = []string{"ident", "int"}
)

// A dice makes random choices.
type dice struct{ *rand.Rand }

func newDice(stream int) dice { return dice{rand.New(rand.NewPCG(seed, uint64(stream)))} }

func (d dice) percent(p int) bool { return d.IntN(100) < p }

func pick[T any](d dice, from ...T) T { return from[d.IntN(len(from))] }

func seq(items ...*expr) *expr { return &expr{op: sequence, items: items} }
func term(text string) *expr   { return &expr{op: terminal, text: text} }
func ref(r *rule) *expr        { return &expr{op: call, rule: r} }

// An author writes one random language.
type author struct {
	dice
	*language
	declared int // the rules that others may call; the members of unions follow them
}

func randomLanguage(number int) *language {
	a := &author{dice: newDice(number), language: &language{name: fmt.Sprint("G", number)}}
	a.declared, a.wild = 1+a.IntN(4), a.percent(40)
	if a.wild {
		a.declared++
	}
	a.addRule(pick(a.dice, withMethods, withMethods, withMethods, tagged))
	for len(a.rules) < a.declared {
		a.addRule(pick(a.dice, withMethods, withMethods, withMethods, withMethods, plain, tagged, tagged, union))
	}
	for i, r := range slices.Backward(a.rules) {
		if r.kind == withMethods && a.levels == nil && a.percent(15) {
			a.writeOperators(r, i)
		} else if r.kind == withMethods && a.percent(4) {
			a.writeWideChoice(r, i)
		} else {
			a.writeRule(r, i)
		}
	}
	a.connect()
	// A nonassoc operator is refused after its like whatever it is meant for, so it must have no other use.
	for i, l := range a.levels {
		if l.assoc == "nonassoc" && slices.ContainsFunc(l.names, a.hasOtherUse) {
			a.levels[i].assoc = "left"
		}
	}
	if a.percent(20) {
		a.addRecovery()
	}
	for _, word := range []string{`"if"`, `"do"`} {
		if a.uses(word) && a.uses("ident") && a.percent(25) {
			a.soft = append(a.soft, word)
		}
	}
	a.pragmas, a.mode = a.percent(10), a.uses(`"("`) && a.uses(`")"`) && a.percent(30)
	for _, r := range a.rules {
		for i, p := range r.productions {
			a.bind(r, i, p)
		}
	}
	return a.language
}

// hasOtherUse reports whether an operator also stands where it is none.
func (a *author) hasOtherUse(operator string) bool {
	for _, r := range a.rules {
		for _, p := range r.productions {
			for i, item := range p.body.items {
				infix := r.ranked && i == 1 && p.body.items[0].rule == r
				if !infix && item.has(func(e *expr) bool { return e.text == operator }) {
					return true
				}
			}
		}
	}
	return false
}

func (a *author) addRule(kind ruleKind) *rule {
	r := &rule{name: fmt.Sprintf("%c%s", 'A'+len(a.rules), a.name[1:]), kind: kind}
	if r.name == a.name {
		r.name += "x"
	}
	a.rules = append(a.rules, r)
	return r
}

func (r *rule) add(items ...*expr) *production {
	r.productions = append(r.productions, &production{body: seq(items...)})
	return r.productions[len(r.productions)-1]
}

func (a *author) terminal() *expr {
	switch {
	case a.wild:
		return term(pick(a.dice, "ident", `"("`, `")"`, `","`, `"if"`))
	case a.percent(30):
		return term(pick(a.dice, classes...))
	case a.percent(3):
		return term(pick(a.dice, operators...))
	}
	return term(pick(a.dice, punctuation...))
}

// item returns one factor for rule number at. A leading one calls only later rules, unless the language is wild.
func (a *author) item(at, depth int, leading bool) *expr {
	switch n := a.IntN(100); {
	case n < 25 && at+1 < a.declared:
		return ref(a.rules[at+1+a.IntN(a.declared-at-1)])
	case n < 30 && !leading, n < 45 && a.wild && depth > 0:
		return ref(a.rules[a.IntN(a.declared)])
	case n < 68 || depth == 0:
		return a.terminal()
	case n < 90:
		return &expr{op: pick(a.dice, option, loop), items: []*expr{seq(a.items(at, depth-1, leading, 1+a.IntN(2))...)}}
	}
	return &expr{op: choice, items: []*expr{
		seq(a.items(at, depth-1, leading, 1+a.IntN(2))...), seq(a.items(at, depth-1, leading, a.IntN(3))...),
	}}
}

func (a *author) items(at, depth int, leading bool, count int) (items []*expr) {
	for i := range count {
		items = append(items, a.item(at, depth, leading && i == 0))
	}
	return items
}

// prefix copies the start of an alternative of rule number at, or of a later one.
func (a *author) prefix(at int) (items []*expr) {
	r := a.rules[at]
	if a.percent(35) || r.productions == nil {
		r = a.rules[at+a.IntN(len(a.rules)-at)]
	}
	if r.productions == nil || r.kind == union {
		return nil
	}
	items = pick(a.dice, r.productions...).body.clone().items
	return items[:max(len(items)-pick(a.dice, 0, 1, 1, 1, 2), 0)]
}

func (a *author) alternative(at int, first bool) (items []*expr) {
	switch n := a.IntN(100); {
	case a.wild && !first && a.percent(30):
		return append([]*expr{ref(a.rules[a.IntN(a.declared)])}, a.items(at, 1, false, a.IntN(3))...)
	case n < 45:
		items = append(a.prefix(at), a.terminal())
	case n < 60 && !first:
		items = []*expr{ref(a.rules[at]), a.terminal()}
	case n < 66 && !first:
		return nil
	case n < 72:
		// A loop or option that starts like what follows it.
		shared := seq(a.items(at, 1, true, 1+a.IntN(2))...)
		body := seq(append(shared.clone().items, a.terminal())...)
		after := shared.items
		if a.percent(40) {
			after = []*expr{{op: option, items: []*expr{shared}}}
		}
		items = slices.Concat([]*expr{{op: pick(a.dice, option, loop), items: []*expr{body}}}, after, []*expr{a.terminal()})
	default:
		return a.items(at, 2, true, 1+a.IntN(4))
	}
	return append(items, a.items(at, 1, false, a.IntN(2))...)
}

func (a *author) writeRule(r *rule, at int) {
	for i := range pick(a.dice, 1, 2, 2, 2, 3, 3) {
		items := a.alternative(at, i == 0)
		if r.kind == union {
			member := a.addRule(tagged)
			member.add(append(items, a.terminal())...)
			items = []*expr{ref(member)}
		}
		r.add(items...)
	}
	if r.kind == tagged && len(r.productions) > 1 {
		all := &expr{op: choice}
		for _, p := range r.productions {
			all.items = append(all.items, p.body)
		}
		r.productions = nil
		r.add(all)
	}
}

// writeWideChoice gives r many alternatives that start alike and end in a keyword of their own.
func (a *author) writeWideChoice(r *rule, at int) {
	for i := range 14 + a.IntN(40) {
		r.add(append(a.items(at, 0, true, a.IntN(4)), term(fmt.Sprintf(`"k%d"`, i)))...)
	}
}

func (a *author) writeOperators(r *rule, at int) {
	r.ranked = true
	r.add(term(pick(a.dice, classes...)))
	if a.percent(50) {
		r.add(term(`"("`), ref(r), term(`")"`))
	}
	if a.percent(40) {
		r.add(append(a.items(at, 1, true, 1), a.terminal())...)
	}
	a.levels = make([]level, 1+a.IntN(3))
	for i := range a.levels {
		a.levels[i] = level{pick(a.dice, "left", "left", "right", "nonassoc"), []string{fmt.Sprint("level", i)}}
	}
	binary := &expr{op: choice}
	for _, i := range a.Perm(len(operators))[:1+a.IntN(len(operators))] {
		o, l := operators[i], &a.levels[a.IntN(len(a.levels))]
		l.names = append(l.names, o)
		switch n := a.IntN(100); {
		case n < 35:
			binary.items = append(binary.items, term(o))
		case n < 65 || l.assoc == "nonassoc":
			r.add(ref(r), term(o), ref(r))
		case n < 75:
			r.add(ref(r), term(o), ref(r), term(`":"`), ref(r))
		case n < 85:
			r.add(ref(r), term(o))
			continue
		}
		if other := pick(a.dice, a.levels...); a.percent(30) && other.assoc != "nonassoc" {
			r.add(term(o), ref(r)).prec = other.names[0]
		} else if a.percent(15) && l.assoc != "nonassoc" {
			r.add(term(o), ref(r))
		}
	}
	if binary.items != nil {
		r.add(ref(r), binary, ref(r))
	}
	for i := range a.IntN(3) {
		r.add(slices.Concat([]*expr{ref(r), term(`"["`), ref(r)}, a.items(at, 0, false, i), []*expr{term(`"]"`)})...)
	}
	a.dropUnusedLevels(r)
}

func (a *author) dropUnusedLevels(r *rule) {
	for i := range a.levels {
		a.levels[i].names = slices.DeleteFunc(a.levels[i].names, func(name string) bool {
			return !slices.ContainsFunc(r.productions, func(p *production) bool {
				return p.prec == name || p.body.has(func(e *expr) bool { return e.text == name })
			})
		})
	}
	a.levels = slices.DeleteFunc(a.levels, func(l level) bool { return len(l.names) == 0 })
}

// connect makes the start rule call each rule that no earlier one calls.
func (a *author) connect() {
	called := map[*rule]bool{}
	for i, r := range a.rules[:a.declared] {
		if start := a.rules[0]; i > 0 && !called[r] {
			if start.kind == withMethods {
				start.add(ref(r), a.terminal())
			} else {
				start.productions[0].body.items = append(start.productions[0].body.items, a.terminal(), ref(r))
			}
		}
		for _, p := range r.productions {
			p.body.walk(func(e *expr) { called[e.rule] = true })
		}
	}
}

func (a *author) addRecovery() {
	a.catches = a.percent(50)
	syncs := a.percent(50)
	for _, r := range a.rules {
		if r.kind == union || r.ranked {
			continue
		}
		for _, p := range r.productions {
			p.body.walk(func(e *expr) {
				if e.op == sequence && len(e.items) > 1 && syncs && a.percent(25) {
					e.items = slices.Insert(e.items, 1+a.IntN(len(e.items)), &expr{op: sync})
				}
				e.weak = e.op == terminal && e.text[0] == '"' && a.percent(15)
			})
		}
		if a.catches && r.kind != tagged && a.percent(50) {
			r.add([]*expr{term(`"("`), term("error"), term(pick(a.dice, `")"`, `";"`))}[a.IntN(2):]...)
		}
	}
}

// bind gives p its handler and labels.
func (a *author) bind(r *rule, number int, p *production) {
	if r.kind == plain || r.kind == union || r.kind == withMethods && number > 0 && p.passes() && a.percent(40) {
		return
	}
	p.method = fmt.Sprint(r.name, "_", number)
	p.fails, p.wantsPos, p.wantsSpan = a.percent(20), a.percent(20), a.percent(20)
	var visit func(e *expr, optional, repeated bool)
	visit = func(e *expr, optional, repeated bool) {
		element := a.elementType(e, optional && !repeated, r.kind == tagged && !repeated)
		if element == "" {
			for _, item := range e.items {
				visit(item, optional || e.op != sequence, repeated || e.op == loop)
			}
			return
		}
		same := slices.IndexFunc(p.labels, func(l *label) bool { return l.element == element })
		if same >= 0 && !optional && r.kind != tagged && a.percent(25) {
			e.label, p.labels[same].many = p.labels[same], true
			e.label.required = e.label.required && e.op != choice
			return
		}
		e.label = &label{fmt.Sprint("v", len(p.labels)), element, repeated, (!optional || repeated) && e.op != choice}
		p.labels = append(p.labels, e.label)
	}
	visit(p.body, false, false)
}

// passes reports whether p has just one value, a string that is always there.
func (p *production) passes() bool {
	calls := 0
	p.body.walk(func(e *expr) {
		if e.op == call {
			calls++
		}
	})
	return calls == 1 && slices.ContainsFunc(p.body.items, func(e *expr) bool { return e.op == call && e.rule.kind == withMethods })
}

// elementType returns the type in which to capture e, or nothing.
func (a *author) elementType(e *expr, optional, field bool) string {
	pointer := ""
	if optional && a.percent(30) {
		pointer = "*"
	}
	switch {
	case e.weak || e.text == "error" || a.percent(15):
	case e.op == call && e.rule.kind == withMethods:
		return pointer + "string"
	case e.op == call && e.rule.kind == tagged && (optional || field || a.percent(50)):
		return "*" + e.rule.name
	case e.op == call && e.rule.kind != plain:
		return e.rule.name
	case e.text == "int":
		return pointer + pick(a.dice, "string", "int", "int8", "int8", "float64", "coco.Token")
	case e.op == terminal && optional && a.percent(20):
		return "bool"
	case e.op == terminal && (e.text == "ident" || a.percent(30)):
		return pointer + pick(a.dice, "string", "string", "coco.Token")
	case e.op == choice && a.percent(60) && !e.has(func(e *expr) bool { return e.op == call || e.op == sync || e.weak }):
		return "string"
	}
	return ""
}
