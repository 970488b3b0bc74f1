package bind

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

func (f *Func) paramPos(i int) grammar.Pos {
	if i < len(f.Params) {
		return f.Params[i]
	}
	return f.Pos
}

// call starts the call of f, with its results but no arguments yet.
func (b *binder) call(f *Func) (call *grammar.Method, ok bool) {
	call = &grammar.Method{Name: f.Obj.Name(), Pos: f.Pos, Variadic: f.Obj.Signature().Variadic()}
	results := slices.Collect(f.Obj.Signature().Results().Variables())
	if n := len(results); n > 0 && types.Identical(results[n-1].Type(), errorType) {
		call.Fails, results = true, results[:n-1]
	}
	switch {
	case len(results) > 1:
		b.diags.Errorf(f.Pos, "%s has too many results; it may return a value, an error, or both in that order", call.Name)
		return call, false
	case len(results) == 1:
		if !b.valid(results[0].Type(), f.Pos, "the result of "+call.Name) {
			return call, false
		}
		call.Result = results[0].Type()
	}
	return call, true
}

// readResults starts the call of every production's method.
func (b *binder) readResults() {
	for _, rule := range b.g.Rules {
		for _, p := range rule.Productions {
			f := b.Methods[p]
			if f == nil {
				continue
			}
			call, ok := b.call(f)
			b.calls[p] = call
			b.Damaged[rule] = b.Damaged[rule] || !ok
			if b.labelled[f] == nil {
				b.labelled[f] = map[string]bool{}
			}
			for _, l := range labels(p.Body) {
				b.labelled[f][l.Name] = true
			}
		}
	}
}

// bindMethod gives each parameter of a production's method its argument.
func (b *binder) bindMethod(rule *grammar.Rule, p *grammar.Production) {
	f, call := b.Methods[p], b.calls[p]
	p.Handler = &grammar.Handler{Method: call}
	spare := labels(p.Body)
	attributes := attributeTypes(rule)
	var unfilled []int
	params := f.Obj.Signature().Params()
	for i := range params.Len() {
		name, t := params.At(i).Name(), params.At(i).Type()
		at := slices.IndexFunc(spare, func(l *label) bool { return l.Name == name })
		ok := b.valid(t, f.paramPos(i), "parameter "+name)
		arg := grammar.Value{Slot: &grammar.Slot{Name: name, Type: t}}
		source, special := Special(t)
		switch spelt, isAttribute := attributes[name]; {
		case at >= 0:
			if ok {
				b.bindLabel(p, spare[at], arg.Slot, fmt.Sprintf("parameter %s of %s", name, call.Name))
			}
			spare = slices.Delete(spare, at, at+1)
		case isAttribute:
			arg = grammar.Value{Source: grammar.FromAttribute, Name: name}
			b.checkAttribute(f, i, spelt)
		case special:
			arg = grammar.Value{Source: source}
		case ok && !b.labelled[f][name]:
			unfilled = append(unfilled, i)
		}
		call.Args = append(call.Args, arg)
	}
	for _, l := range labels(p.Body) {
		if _, ok := attributes[l.Name]; ok {
			b.diags.Errorf(l.Pos, "label %s has the name of an attribute of %s", l.Name, rule.Name)
		}
	}
	if !b.Damaged[rule] {
		b.reportUnmatched(rule, p, spare, unfilled)
		b.checkDropped(p)
	}
}

// reportUnmatched reports labels without a parameter and parameters without a
// label; a pair that seems meant for each other counts as one fault.
func (b *binder) reportUnmatched(rule *grammar.Rule, p *grammar.Production, spare []*label, unfilled []int) {
	f := b.Methods[p]
	name := func(i int) string { return f.Obj.Signature().Params().At(i).Name() }
	mentioned := Mentions(p)
	for _, l := range spare {
		if mentioned[l.Name] {
			b.bindNatural(p, l)
			continue
		}
		if b.g.Syntax.Uses(rule.Name, &l.Label) {
			continue
		}
		var names []string
		for _, i := range unfilled {
			names = append(names, name(i))
		}
		d := b.diags.Errorf(l.Pos, "label %s is not a parameter of %s", l.Name, f.Obj.Name()).Suggest(l.Name, names)
		if d.Fix != nil {
			unfilled = slices.DeleteFunc(unfilled, func(i int) bool { return name(i) == d.Fix.New })
		}
	}
	for _, i := range unfilled {
		if name(i) == "" || name(i) == "_" {
			b.diags.Errorf(f.paramPos(i), "a parameter of %s needs a name, by which a label can fill it", f.Obj.Name())
			continue
		}
		b.diags.Errorf(p.Pos, "no label fills parameter %s of %s", name(i), f.Obj.Name()).
			Notef(f.paramPos(i), "write %s: before the part of the rule that it should receive", name(i))
	}
}

// attributeTypes returns the text of each attribute's type, by name.
func attributeTypes(rule *grammar.Rule) map[string]string {
	attributes := map[string]string{}
	if rule.Attributes == nil {
		return attributes
	}
	spelt := "" // in "a, b int", a takes the type of b
	for _, item := range slices.Backward(rule.Attributes.Items) {
		if words := strings.Fields(strings.Replace(item.Code.Text, "*", " *", 1)); len(words) > 0 {
			if len(words) > 1 {
				spelt = strings.Join(words[1:], " ")
			}
			attributes[words[0]] = spelt
		}
	}
	return attributes
}

// checkAttribute compares an attribute with the parameter that it fills. What
// cannot be evaluated here is left to the type check of the generated code.
func (b *binder) checkAttribute(f *Func, i int, spelt string) {
	param := f.Obj.Signature().Params().At(i)
	tv, err := types.Eval(token.NewFileSet(), b.Package, f.Obj.Pos(), spelt)
	if err == nil && tv.IsType() && !Invalid(param.Type()) && !types.AssignableTo(tv.Type, param.Type()) {
		b.diags.Errorf(f.paramPos(i), "attribute %s has type %s, which does not fit parameter %[1]s of %[3]s, of type %s",
			param.Name(), b.spell(tv.Type), f.Obj.Name(), b.spell(param.Type()))
	}
}

func (b *binder) bindToken(t *grammar.Token) {
	f := b.Tokens[t]
	if f == nil {
		return
	}
	call, ok := b.call(f)
	switch {
	case !ok:
	case t.Pragma && call.Result != nil:
		b.diags.Errorf(f.Pos, "%s is called for a pragma, which has no value; it may return only an error", call.Name)
	case !t.Pragma && call.Result == nil:
		b.diags.Errorf(f.Pos, "%s must return the value of token %s, and may return an error after it", call.Name, t.Name.Text)
	}
	params := f.Obj.Signature().Params()
	for i := range params.Len() {
		param := params.At(i).Type()
		source, special := Special(param)
		switch {
		case !b.valid(param, f.paramPos(i), "a parameter of "+call.Name):
		case special:
			call.Args = append(call.Args, grammar.Value{Source: source})
		case isBasic(param, types.IsString):
			call.Args = append(call.Args, grammar.Value{Source: grammar.FromText, Type: param})
		case isNamed(param, runtimePath, "Token"):
			call.Args = append(call.Args, grammar.Value{Source: grammar.FromToken})
		default:
			b.diags.Errorf(f.paramPos(i), "the method of a token takes its text as a string, or a coco.Token, not %s", b.spell(param))
		}
	}
	t.Method = call
}
