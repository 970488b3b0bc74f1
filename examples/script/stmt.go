package script

import (
	"fmt"

	"github.com/cocotag/cocotag/runtime/coco"
)

type stmt interface {
	// exec's result is not nil if a return statement ran.
	exec(s *scope) (result *value, err error)
}

type block []stmt

func (b block) exec(s *scope) (*value, error) {
	for _, st := range b {
		if result, err := st.exec(s); result != nil || err != nil {
			return result, err
		}
	}
	return nil, nil
}

type definition struct {
	name   string
	params []string
	body   block
}

func (d *definition) exec(s *scope) (*value, error) {
	s.vars[d.name] = &function{d, s}
	return nil, nil
}

// A branch is a block under a condition.
type branch struct {
	at   coco.Pos
	test expr
	body block
}

// try runs the block if the condition holds.
func (b *branch) try(s *scope) (taken bool, result *value, err error) {
	if err := s.enter(b.at); err != nil {
		return false, nil, err
	}
	defer s.leave()
	if taken, err = truth(s, b.at, b.test); taken {
		result, err = b.body.exec(s)
	}
	return taken, result, err
}

type choice struct {
	branches  []branch
	otherwise block
}

func (c *choice) exec(s *scope) (*value, error) {
	for _, b := range c.branches {
		if taken, result, err := b.try(s); taken || err != nil {
			return result, err
		}
	}
	last := branch{c.branches[0].at, constant{true}, c.otherwise}
	_, result, err := last.try(s)
	return result, err
}

type loop struct{ branch }

func (l *loop) exec(s *scope) (*value, error) {
	for {
		if taken, result, err := l.try(s); !taken || result != nil || err != nil {
			return result, err
		}
	}
}

type exit struct{ result expr }

func (e *exit) exec(s *scope) (*value, error) {
	if e.result == nil {
		return new(value), nil
	}
	result, err := e.result.eval(s)
	return &result, err
}

type output struct {
	at coco.Pos
	x  expr
}

func (o *output) exec(s *scope) (*value, error) {
	v, err := o.x.eval(s)
	if err != nil {
		return nil, err
	}
	if _, err := fmt.Fprintln(s.out, format(v)); err != nil {
		return nil, errorf(o.at, "cannot print: %w", err)
	}
	return nil, nil
}

type assignment struct {
	name string
	x    expr
}

func (a *assignment) exec(s *scope) (_ *value, err error) {
	s.vars[a.name], err = a.x.eval(s)
	return nil, err
}

func (c *call) exec(s *scope) (*value, error) {
	_, err := c.eval(s)
	return nil, err
}
