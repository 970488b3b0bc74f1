package bind

import (
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// convert decides how a terminal, or the joined text of a group, becomes the
// value that is wanted.
func (p *placer) convert(e *grammar.Expr) (*grammar.Capture, *fault) {
	var method *grammar.Method
	if token := p.declaration(e); token != nil && token.Method != nil && token.Method.Result != nil {
		method = token.Method
	}
	if method != nil && types.AssignableTo(method.Result, p.want) {
		return &grammar.Capture{Convert: grammar.ByMethod, Type: method.Result, Method: method}, nil
	}
	if p.isError(e) {
		return p.convertError(e)
	}
	if p.g.HasLexer() {
		return p.convertLexed(e)
	}

	capture := &grammar.Capture{Type: p.want}
	if elem := pointee(p.want); elem != nil {
		capture.Type, capture.Adapt = elem, grammar.Address
	}
	switch t := capture.Type; {
	case method != nil && types.AssignableTo(method.Result, t):
		capture.Convert, capture.Method = grammar.ByMethod, method
	case p.isToken(t):
		capture.Convert = grammar.ToToken
	case unmarshaler(t) != nil && unmarshaler(t).Pkg().Path() == "math/big":
		capture.Convert = grammar.ToBigNumber
	case unmarshaler(t) != nil:
		capture.Convert = grammar.ByUnmarshal
	case isBasic(t, types.IsString), isBytes(t):
		capture.Convert = grammar.ToText
	case isBasic(t, types.IsBoolean) && !p.allTerminals(p.label, isNeverFalse):
		capture.Convert = grammar.ToBool
	case isBasic(t, types.IsBoolean):
		capture.Convert = grammar.ToMatched
	case isBasic(t, types.IsFloat):
		capture.Convert = grammar.ToFloat
	case isBasic(t, types.IsInteger) && e.Op == grammar.Literal && !strings.ContainsAny(e.Text, "0123456789"):
		return nil, faultf(e.Pos, "%q is not a number, so it does not fit %s, of type %s", e.Text, p.target, p.spell(p.slot.Type))
	case isNamed(t, "time", "Duration"):
		capture.Convert = grammar.ToDuration
	case isBasic(t, types.IsUnsigned):
		capture.Convert = grammar.ToUint
	case isBasic(t, types.IsInteger):
		capture.Convert = grammar.ToInt
	case method != nil:
		return nil, faultf(e.Pos, "token %s has type %s, which does not fit %s, of type %s", e.Text, p.spell(method.Result), p.target, p.spell(p.slot.Type))
	default:
		return nil, faultf(e.Pos, "the text of a terminal does not fit %s, of type %s", p.target, p.spell(p.slot.Type)).
			advise("a terminal goes into a string, a number, a bool, a coco.Token or an encoding.TextUnmarshaler")
	}
	return capture, nil
}

func (p *placer) convertError(e *grammar.Expr) (*grammar.Capture, *fault) {
	if elem := pointee(p.want); elem != nil && isNamed(elem, runtimePath, "Error") {
		return &grammar.Capture{Convert: grammar.ToError, Type: p.want}, nil
	}
	if t := p.runtimeType("Error"); t != nil && types.AssignableTo(types.NewPointer(t), p.want) {
		return &grammar.Capture{Convert: grammar.ToError, Type: types.NewPointer(t)}, nil
	}
	if isBasic(p.want, types.IsBoolean) {
		return &grammar.Capture{Convert: grammar.ToMatched, Type: p.want}, nil
	}
	return nil, faultf(e.Pos, "error gives a *coco.Error, which does not fit %s, of type %s", p.target, p.spell(p.slot.Type))
}

// declaration returns the declared token that e stands for, if any.
func (b *binder) declaration(e *grammar.Expr) *grammar.Token {
	switch e.Op {
	case grammar.Symbol:
		return b.terminals[e.Text]
	case grammar.Literal:
		if i := slices.IndexFunc(b.g.Tokens, func(t *grammar.Token) bool { return literalOf(t) == e.Text || t.Quoted && t.Name.Text == e.Text }); i >= 0 {
			return b.g.Tokens[i]
		}
	}
	return nil
}

// literalOf returns the text of a token that is declared as one string.
func literalOf(t *grammar.Token) string {
	if t == nil || t.Pattern == nil || t.Pattern.Op != grammar.Literal {
		return ""
	}
	return t.Pattern.Text
}

// isNeverFalse reports whether a terminal is a literal other than false, in any case.
func isNeverFalse(e *grammar.Expr) bool {
	return e.Op == grammar.Literal && !strings.EqualFold(e.Text, "false")
}

// isTruth reports whether a terminal is the literal true or false.
func (b *binder) isTruth(e *grammar.Expr) bool {
	text := e.Text
	if e.Op != grammar.Literal {
		text = literalOf(b.declaration(e))
	}
	if b.g.IgnoreCase {
		text = strings.ToLower(text)
	}
	return text == "true" || text == "false"
}

// allTerminals reports whether l covers only terminals, all of which match.
func (b *binder) allTerminals(l *label, match func(*grammar.Expr) bool) bool {
	var fails func(*grammar.Expr) bool
	fails = func(e *grammar.Expr) bool {
		rule := b.rule(e)
		if rule == nil {
			return b.isTerminal(e) && !match(e)
		}
		return b.textSize(rule) > maxTextSize ||
			slices.ContainsFunc(rule.Productions, func(p *grammar.Production) bool { return find(p.Body, fails) != nil })
	}
	return !slices.ContainsFunc(l.nodes, func(e *grammar.Expr) bool { return find(e, fails) != nil })
}
