package script

import (
	"strings"

	"github.com/cocotag/cocotag/runtime/coco"
)

type expr interface {
	eval(s *scope) (value, error)
}

// nested evaluates the parts of an expression, one level deeper.
func nested(s *scope, at coco.Pos, parts ...expr) ([]value, error) {
	if err := s.enter(at); err != nil {
		return nil, err
	}
	defer s.leave()
	values := make([]value, len(parts))
	for i, part := range parts {
		var err error
		if values[i], err = part.eval(s); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// truth evaluates a condition.
func truth(s *scope, at coco.Pos, x expr) (bool, error) {
	v, err := nested(s, at, x)
	if err != nil {
		return false, err
	}
	b, ok := v[0].(bool)
	if !ok {
		return false, errorf(at, "expected true or false, found %s", kind(v[0]))
	}
	return b, nil
}

type constant struct{ value value }

func (c constant) eval(*scope) (value, error) { return c.value, nil }

type variable struct {
	at   coco.Pos
	name string
}

func (v *variable) eval(s *scope) (value, error) {
	for ; s != nil; s = s.outer {
		if found, ok := s.vars[v.name]; ok {
			return found, nil
		}
	}
	return nil, errorf(v.at, "%s is not defined", v.name)
}

// maxString keeps a script that doubles a string from taking all memory.
const maxString = 1 << 24

// A template is a string with the expressions in it.
type template struct {
	at     coco.Pos
	pieces []expr
}

func (t *template) eval(s *scope) (value, error) {
	pieces, err := nested(s, t.at, t.pieces...)
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	for _, piece := range pieces {
		if text.WriteString(format(piece)); text.Len() > maxString {
			return nil, errorf(t.at, "string is longer than %d bytes", maxString)
		}
	}
	return text.String(), nil
}

type unary struct {
	at coco.Pos
	op string
	x  expr
}

func (u *unary) eval(s *scope) (value, error) {
	if u.op == "not" {
		b, err := truth(s, u.at, u.x)
		return !b, err
	}
	v, err := nested(s, u.at, u.x)
	if err != nil {
		return nil, err
	}
	n, ok := v[0].(int64)
	if !ok {
		return nil, errorf(u.at, "cannot negate %s", kind(v[0]))
	}
	return arithmetic(u.at, "-", 0, n)
}

type binary struct {
	at   coco.Pos
	op   string
	x, y expr
}

func (b *binary) eval(s *scope) (value, error) {
	if b.op == "and" || b.op == "or" {
		if left, err := truth(s, b.at, b.x); err != nil || left == (b.op == "or") {
			return left, err
		}
		return truth(s, b.at, b.y)
	}
	v, err := nested(s, b.at, b.x, b.y)
	if err != nil {
		return nil, err
	}
	return apply(b.at, b.op, v[0], v[1])
}

type call struct {
	at     coco.Pos
	callee expr
	args   []expr
}

func (c *call) eval(s *scope) (value, error) {
	callee, err := nested(s, c.at, c.callee)
	if err != nil {
		return nil, err
	}
	f, ok := callee[0].(*function)
	if !ok {
		return nil, errorf(c.at, "cannot call %s", kind(callee[0]))
	}
	if len(c.args) != len(f.params) {
		return nil, errorf(c.at, "wrong number of arguments for %s(%s): %d", f.name, strings.Join(f.params, ", "), len(c.args))
	}
	args, err := nested(s, c.at, c.args...)
	if err != nil {
		return nil, err
	}
	local := &scope{s.machine, make(map[string]value, len(args)), f.outer}
	for i, param := range f.params {
		local.vars[param] = args[i]
	}
	if err := s.enter(c.at); err != nil {
		return nil, err
	}
	defer s.leave()
	result, err := f.body.exec(local)
	if result == nil {
		return nil, err
	}
	return *result, err
}
