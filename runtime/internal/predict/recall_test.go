package predict_test

import (
	"strings"
	"testing"

	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/rig"
)

// The first letter of an input chooses the caller of A, so that equal tokens meet other frames.
func TestRecalledVerdictsHeedTheFrames(t *testing.T) {
	for rules, inputs := range map[string][]string{
		"S=(aAx|bAy) A=(c|cd)": {"acx", "bcx", "bcy", "acy", "acd", "bcd"},
		"S=(aAx|bAy) A=(|xd)":  {"ax", "bx", "axd", "bxd", "by", "ay"},
	} {
		var seasoned *predict.Lockstep
		for _, src := range append(inputs, inputs...) {
			search := func(l *predict.Lockstep) (*predict.Lockstep, predict.Verdict, int) {
				r := rig.New(rig.Grammar(strings.Fields(rules)...), src, nil)
				at := r.Call(r.Pass(r.Branch(r.Start(), int(src[0]-'a'))))
				if l == nil {
					l = predict.NewLockstep(&r.Stack)
				}
				l.Stack = &r.Stack
				l.Reset()
				r.Feed.Next()
				tokens := &counting{Lookout: feed.Lookout{Feed: &r.Feed}}
				verdict := l.Choose(at, -1, tokens, 100)
				return l, verdict, tokens.furthest
			}
			_, want, wantRead := search(nil)
			l, got, read := search(seasoned)
			if seasoned = l; got != want || read != wantRead {
				t.Errorf("%s on %s: %+v after %d more tokens, but %+v after %d in a first search", rules, src, got, read, want, wantRead)
			}
		}
	}
}
