package limit_test

import (
	"errors"
	"testing"

	"github.com/cocotag/cocotag/runtime/internal/input"
	"github.com/cocotag/cocotag/runtime/internal/limit"
)

func TestExceedUnwindsWithItsCause(t *testing.T) {
	var l limit.Limits
	defer func() {
		want := "input is nested too deeply: more than 3 levels (see coco.MaxDepth)"
		if recover() != &l || !errors.Is(l.Cause, limit.ErrTooDeep) || l.Cause.Error() != want || l.At.Line != 7 {
			t.Errorf("got %+v", l)
		}
	}()
	l.Exceed(input.Pos{Line: 7}, limit.ErrTooDeep, 3, "levels", "MaxDepth")
}
