package repair_test

import (
	"testing"

	"github.com/cocotag/cocotag/runtime/internal/predict"
	"github.com/cocotag/cocotag/runtime/internal/repair"
	"github.com/cocotag/cocotag/runtime/internal/rig"
	"github.com/cocotag/cocotag/runtime/internal/scan"
)

type log struct{ faults []*scan.Fault }

func (l *log) Record(fault *scan.Fault) { l.faults = append(l.faults, fault) }
func (l *log) Only(fault *scan.Fault)   { l.faults = []*scan.Fault{fault} }
func (l *log) Reword(*scan.Fault)       {}
func (l *log) Deliver() bool            { return false }

func TestRecover(t *testing.T) {
	for _, c := range []struct {
		name, src, want string
		broken          bool // something of value has been dropped
	}{
		{"punctuation is supplied", "a b ; c", ",b;c$", false},
		{"punctuation is dropped", "a ; , b ; c", ",b;c$", false},
		{"one mark stands for another", "a ; b ; c", ",b;c$", false},
		{"a word is dropped", "a x , b ; c", ",b;c$", true},
		{"several are skipped", "a x y x y , b ; c", ",b;c$", true},
	} {
		r, errors := rig.New(rig.Grammar("S=a,b;c"), c.src, nil), new(log)
		at := r.Pass(r.Start())
		r.Feed.Next()
		again := repair.New(&r.Feed, &r.Stack, predict.NewTrial(&r.Stack), errors).Recover(at)
		got := ""
		for range c.want {
			got += r.Take()
		}
		if !again || got != c.want || len(errors.faults) != 1 || errors.faults[0].Pos.Column != 3 || c.broken != (r.Registers.Faults > 0) {
			t.Errorf("%s: got %s, with %d errors and %d faults", c.name, got, len(errors.faults), r.Registers.Faults)
		}
	}
}

func TestParserIsLedFurtherOn(t *testing.T) {
	r := rig.New(rig.Grammar("S=abcd;xyx"), "a ; x y x", nil)
	recovery, at := repair.New(&r.Feed, &r.Stack, predict.NewTrial(&r.Stack), new(log)), r.Pass(r.Start())
	r.Feed.Next()
	passed := 0
	for again := recovery.Recover(at); !again && passed < 9; again = recovery.Resume(at) {
		at, passed = r.Stack.Onward(at), passed+1
	}
	if passed != 3 || r.Take() != ";" || r.Registers.Faults == 0 {
		t.Errorf("it passed %d terminals, with %d faults", passed, r.Registers.Faults)
	}
}

func TestForeseeJoinsAllReadings(t *testing.T) {
	r := rig.New(rig.Grammar("S=(ab;x|ab,y)"), "a b c y", nil)
	recovery := repair.New(&r.Feed, &r.Stack, predict.NewTrial(&r.Stack), new(log))
	r.Feed.Next()
	plain, weighed := recovery.Foresee(r.Start(), 2, 0, false), recovery.Foresee(r.Start(), 2, 0, true)
	if expected := r.Feed.Peek(2).Expected.Kinds; len(expected) != 2 || plain != 0 || weighed != 1 {
		t.Errorf("it expects %v, and takes way %d, or %d by the repairs", expected, plain, weighed)
	}
}
