// Package calc is a calculator that answers line by line.
package calc

import (
	"errors"
	"fmt"
	"math"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict

// Calc evaluates arithmetic: Lines with Parse, or one expression with ParseExpr.
//
//coco:grammar Lines Expr
//coco:comment FROM "#" TO "\n"
//coco:left "+" "-"
//coco:left "*" "/" "%"
//coco:right sign
//coco:right "^"
//coco:rule Lines = { Line } .
//coco:rule Line = newline .
//coco:rule End = newline | EOF .
//coco:rule Expr = "(" Expr ")" .
type Calc struct {
	Vars map[string]float64
	// Answer is called with the value of each line that is an expression.
	Answer func(value float64)
}

// ErrDivisionByZero is the cause of the error for a division or remainder by zero.
var ErrDivisionByZero = errors.New("division by zero")

//coco:rule Line = value:Expr End .
func (c *Calc) print(value float64) {
	if c.Answer != nil {
		c.Answer(value)
	}
}

//coco:rule Line = name:ident "=" value:Expr End .
func (c *Calc) assign(name string, value float64) {
	if c.Vars == nil {
		c.Vars = map[string]float64{}
	}
	c.Vars[name] = value
}

//coco:rule Line = "quit" End .
func (*Calc) quit(p *coco.Parser) { p.Accept() }

// A bad line is reported and skipped; the next one starts afresh.
//
//coco:rule Line = error newline .
func (*Calc) skip() {}

//coco:rule Expr = x:Expr "+" y:Expr .
func (*Calc) add(x, y float64) float64 { return x + y }

//coco:rule Expr = x:Expr "-" y:Expr .
func (*Calc) subtract(x, y float64) float64 { return x - y }

//coco:rule Expr = x:Expr "*" y:Expr .
func (*Calc) multiply(x, y float64) float64 { return x * y }

//coco:rule Expr = x:Expr op:("/" | "%") y:Expr .
func (*Calc) divide(x float64, op string, y float64) (float64, error) {
	switch {
	case y == 0:
		return 0, ErrDivisionByZero
	case op == "%":
		return math.Mod(x, y), nil
	}
	return x / y, nil
}

//coco:rule Expr = x:Expr "^" y:Expr .
func (*Calc) power(x, y float64) float64 { return math.Pow(x, y) }

//coco:rule Expr = "-" x:Expr PREC(sign) .
func (*Calc) negate(x float64) float64 { return -x }

//coco:rule Expr = n:(int | float) .
func (*Calc) number(n float64) float64 { return n }

//coco:rule Expr = name:ident .
func (c *Calc) variable(name string) (float64, error) {
	value, ok := c.Vars[name]
	if !ok {
		return 0, fmt.Errorf("%s has no value", name)
	}
	return value, nil
}
