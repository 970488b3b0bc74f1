package predict_test

import (
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/rig"
	"github.com/cocotag/cocotag/runtime/internal/stack"
)

// counting notes how far a search has looked, and how often.
type counting struct {
	feed.Lookout
	furthest, looks int
}

func (c *counting) KindAt(i int) int {
	c.furthest, c.looks = max(c.furthest, i), c.looks+1
	return c.Lookout.KindAt(i)
}

func (c *counting) KindAtHand(i int) int {
	c.looks++
	return c.Lookout.KindAtHand(i)
}

func choose(r *rig.Rig, s *predict.Search, at stack.Point, likely, most int) (predict.Verdict, *counting) {
	r.Feed.Next()
	tokens := &counting{Lookout: feed.Lookout{Feed: &r.Feed}}
	defer r.Feed.Proceed()
	return s.Choose(at, likely, tokens, most), tokens
}

func TestChoose(t *testing.T) {
	const twins = "S=(Ax|By) A=(<A>|a) B=(<B>|a|b)"
	for _, c := range []struct {
		name, rules, src   string
		likely, way, fails int
		furthest           int // the last token that it may need
	}{
		{"the last token decides", twins, "<<<a>>>y", -1, 1, -1, 7},
		{"it stops with one way left", twins, "<<b>>y", -1, 1, -1, 2},
		{"the first of those that get furthest", twins, "<<a>>c", -1, 0, 5, 5},
		{"the only one that gets furthest", "S=(ab|aac|ad)", "aad", -1, 1, -1, 1},
		{"no way takes the first", twins, "x", -1, -1, 0, 0},
		{"readings that meet end it", "S=(A|B){c} A=ab B=a[b]", "abcccc", -1, 0, -1, 2},
		{"the likely one wins a tie", "S=(A|B){c} A=ab B=a[b]", "abcccc", 1, 1, -1, 2},
		{"a loop is left in time", "S={a}aab", "aab", -1, 1, -1, 2},
		{"a branch can match nothing", "S=(ab|[c])a", "a", -1, 1, -1, 1},
	} {
		g := rig.Grammar(strings.Fields(c.rules)...)
		for _, r := range []*rig.Rig{rig.New(g, c.src, nil), rig.New(g, "", iotest.OneByteReader(strings.NewReader(c.src)))} {
			got, tokens := choose(r, predict.NewSearch(&r.Stack), r.Start(), c.likely, 100)
			if got != (predict.Verdict{Way: c.way, FailsAt: c.fails}) || tokens.furthest > c.furthest {
				t.Errorf("%s: got %+v after token %d", c.name, got, tokens.furthest)
			}
		}
	}
}

func TestNestedDecisionsShareTheirWork(t *testing.T) {
	const depth = 2000
	r := rig.New(rig.Grammar("S=(<S>x|<S>y|a)"), strings.Repeat("<", depth)+"a"+strings.Repeat(">x>y", depth/2), nil)
	s, at, looks := predict.NewSearch(&r.Stack), r.Start(), 0
	for level := range depth {
		got, tokens := choose(r, s, at, -1, 1<<20)
		if want := 1 - level%2; got.Way != want {
			t.Fatalf("level %d: got %+v", level, got)
		}
		at, looks = r.Call(r.Pass(r.Branch(at, got.Way))), looks+tokens.looks
	}
	if looks > 20*depth {
		t.Errorf("%d looks at a token", looks)
	}
}

// An inner decision must not settle for a way that fails before one which an outer search has followed further.
func TestRememberedFailureCounts(t *testing.T) {
	r := rig.New(rig.Grammar("S=(cTx|cTy)", "T=(aB|aC)", "B=bbc", "C=bbbbd"), "cabbbba", nil)
	s := predict.NewSearch(&r.Stack)
	outer, _ := choose(r, s, r.Start(), -1, 100)
	inner, _ := choose(r, s, r.Call(r.Pass(r.Branch(r.Start(), outer.Way))), -1, 100)
	if outer.FailsAt != 6 || inner != (predict.Verdict{Way: 1, FailsAt: 5}) {
		t.Errorf("got %+v, then %+v", outer, inner)
	}
}

func TestLimits(t *testing.T) {
	for most, tooFar := range map[int]bool{4: true, 5: false} {
		r := rig.New(rig.Grammar("S=({a}x|{a}y)"), "aaaay", nil)
		if got, _ := choose(r, predict.NewSearch(&r.Stack), r.Start(), -1, most); got.TooFar != tooFar {
			t.Errorf("with %d tokens: %+v", most, got)
		}
	}
	r := rig.New(rig.Grammar("S=(Ax|Ay)", "A=a[A][A]"), strings.Repeat("a", 5000)+"y", nil)
	if got, _ := choose(r, predict.NewSearch(&r.Stack), r.Start(), -1, 1<<20); !got.TooHard {
		t.Errorf("on ever more readings: %+v", got)
	}
}

func TestTrialKeepsEveryReading(t *testing.T) {
	r := rig.New(rig.Grammar("S=(<S>x|<S>y|a)"), "", nil)
	trial := predict.NewTrial(&r.Stack)
	readings := trial.At(r.Start())
	for _, c := range []byte(strings.Repeat("<", 200) + "a" + strings.Repeat(">y>x", 100)) {
		readings = trial.Take(readings, rig.Kind(c))
	}
	if !trial.Fits(readings, 0) || trial.Fits(readings, rig.Kind('>')) {
		t.Error("only the end of input may follow")
	}
}
