package stack_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/runtime/internal/limit"
	"github.com/cocotag/cocotag/runtime/internal/rig"
	"github.com/cocotag/cocotag/runtime/internal/stack"
)

// nested returns a rig so many calls deep in S = a [ , S ] or S = < S >, and the point after the innermost a.
func nested(rule string, depth int, opener string) (*rig.Rig, stack.Point) {
	r := rig.New(rig.Grammar(rule), strings.Repeat(opener, depth)+"a", nil)
	at := r.Start()
	for range depth {
		if opener == "a," {
			at = r.Call(r.Pass(r.Branch(r.Pass(at), 0)))
		} else {
			at = r.Call(r.Pass(r.Branch(at, 0)))
		}
	}
	return r, at
}

func TestAllowsGoesByTheFrames(t *testing.T) {
	for depth, want := range map[int]string{0: "$", 1: ">", 500: ">"} {
		r, at := nested("S=(<S>|a)", depth, "<")
		at, got := r.Pass(r.Branch(at, 1)), ""
		for kind := range r.Terminals {
			if r.Stack.Allows(at, kind) {
				got += r.Name(kind)
			}
		}
		if got != want {
			t.Errorf("depth %d: got %s, want %s", depth, got, want)
		}
	}
}

func TestRightRecursionCostsNoWalk(t *testing.T) {
	const depth = 20_000
	r, at := nested("S=a[,S]", depth, "a,")
	at = r.Pass(at)
	for range 100 {
		if !r.Stack.Allows(at, 0) || r.Stack.Allows(at, rig.Kind('b')) {
			t.Fatal("only the end of input may follow")
		}
	}
	if r.Stack.Work > 5*depth {
		t.Errorf("%d steps", r.Stack.Work)
	}
}

func TestOpenBracket(t *testing.T) {
	r, at := nested("S=(<S>|a)", 3, "< ")
	for _, pinned := range []bool{false, true} {
		if pinned {
			r.Stack.PinAll(&r.Feed.Scanner.Window)
		}
		if kind, pos, known := r.Stack.OpenBracket(at, &r.Feed.Scanner.Window); kind != rig.Kind('<') || pos.Column != 5 || !known {
			t.Errorf("pinned %v: got %d at %+v, %v", pinned, kind, pos, known)
		}
	}
}

func TestLargeFramesEndAParseEarly(t *testing.T) {
	r, depth := rig.New(rig.Grammar("S=a"), "", nil), 2
	defer func() {
		if recover() == nil || !errors.Is(r.Limits.Cause, limit.ErrTooDeep) || depth<<20 > stack.MaxBytes+1<<20 {
			t.Errorf("at depth %d: %v", depth, r.Limits.Cause)
		}
	}()
	for ; depth < 10_000; depth++ {
		r.Stack.Push(depth, 1, 1<<20)
	}
}
