package message_test

import (
	"fmt"
	"testing"

	"github.com/cocotag/cocotag/runtime/internal/message"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/rig"
)

func TestSyntaxError(t *testing.T) {
	for _, c := range []struct {
		rules     []string
		src, want string
	}{
		{[]string{"S=a[b]{,c};"}, "a x", `1:3 expected "b", "," or ";", found "x"`},
		{[]string{"S=aT", "T=(a|b|c|d|y|,|;|<|>)"}, "a x", `1:3 expected T, found "x"`},
		{[]string{"S=a[b]"}, "a é", `1:3 expected "b" or end of input, found "é" (U+00E9)`},
		{[]string{"S=<{b}>"}, "<", `1:2 expected "b" or ">", found end of input; unclosed "<" opened at 1:1`},
	} {
		r := rig.New(rig.Grammar(c.rules...), c.src, nil)
		at := r.Pass(r.Start())
		r.Feed.Suspend()
		w := message.Writer{Tables: r.Tables, Feed: &r.Feed, Stack: &r.Stack, Trial: predict.NewTrial(&r.Stack)}
		r.Feed.Peek(0).Note().Expected = w.Expectation(w.Trial.At(at))
		fault := w.SyntaxError(at, 0)
		if got := fmt.Sprintf("%d:%d %s", fault.Pos.Line, fault.Pos.Column, fault.Msg); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
