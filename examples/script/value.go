package script

import (
	"cmp"
	"fmt"
	"math"

	"github.com/cocotag/cocotag/runtime/coco"
)

// A value is an int64, a string, a bool, a *function or nil.
type value any

// A function is a definition with the scope in which it ran.
type function struct {
	*definition
	outer *scope
}

// format returns what print and interpolation show.
func format(v value) string {
	switch v := v.(type) {
	case nil:
		return "nil"
	case *function:
		return "func " + v.name
	}
	return fmt.Sprint(v)
}

// kind describes a value for a message.
func kind(v value) string {
	switch v.(type) {
	case int64:
		return "a number"
	case string:
		return "a string"
	case *function:
		return "a function"
	}
	return format(v)
}

func apply(at coco.Pos, op string, x, y value) (value, error) {
	if op == "==" || op == "!=" {
		return (x == y) == (op == "=="), nil
	}
	ordering := op[0] == '<' || op[0] == '>'
	switch x := x.(type) {
	case int64:
		if y, ok := y.(int64); ok && ordering {
			return ordered(op, x, y), nil
		} else if ok {
			return arithmetic(at, op, x, y)
		}
	case string:
		if y, ok := y.(string); ok && ordering {
			return ordered(op, x, y), nil
		}
	}
	return nil, errorf(at, "cannot apply %s to %s and %s", op, kind(x), kind(y))
}

func ordered[T cmp.Ordered](op string, x, y T) bool {
	switch op {
	case "<":
		return x < y
	case "<=":
		return x <= y
	case ">":
		return x > y
	}
	return x >= y
}

func arithmetic(at coco.Pos, op string, x, y int64) (value, error) {
	if y == 0 && (op == "/" || op == "%") {
		return nil, errorf(at, "division by zero")
	}
	var result int64
	var overflow bool
	switch op {
	case "+":
		result, overflow = x+y, (x+y > x) != (y > 0)
	case "-":
		result, overflow = x-y, (x-y < x) != (y > 0)
	case "*":
		result, overflow = x*y, x != 0 && x*y/x != y || x == -1 && y == math.MinInt64
	case "/":
		result, overflow = x/y, x == math.MinInt64 && y == -1
	case "%":
		result = x % y
	}
	if overflow {
		return nil, errorf(at, "the result does not fit in 64 bits")
	}
	return result, nil
}
