package tables_test

import (
	"testing"

	"github.com/cocotag/cocotag/runtime/internal/rig"
	"github.com/cocotag/cocotag/runtime/internal/tables"
	"github.com/cocotag/cocotag/runtime/schema"
)

func TestSets(t *testing.T) {
	r := rig.New(rig.Grammar("S=[a]Bc", "B={b}C", "C=[d]"), "", nil)
	option := r.States[r.Start().State]
	call := r.States[option.Next]
	loop := call.Entry
	for what, c := range map[string]struct {
		got  tables.Set
		want string
	}{
		"first of a call":      {call.First, "bd"},
		"ahead of the option":  {r.Ahead[r.Start().State].Tokens, "abcd"},
		"follow of B":          {r.Follow()[loop], "c"},
		"follow of C, through": {r.Follow()[r.States[r.States[loop].Next].Entry], "c"},
		"follow of the start":  {r.Follow()[r.Start().State], "$"},
	} {
		if got := r.Names(c.got); got != c.want {
			t.Errorf("%s: got %s, want %s", what, got, c.want)
		}
	}
	if !call.Skippable || !r.Ahead[loop].Returns || r.Ahead[r.Start().State].Returns {
		t.Error("B can match nothing, and S cannot")
	}
}

func TestBarredTokens(t *testing.T) {
	g := rig.Grammar("S=(B|B)", "B=(a|b|c)")
	branches := g.Rules[0].Steps[0].Branches
	branches[0].Barred, branches[1].Only = []int{rig.Kind('a')}, []int{rig.Kind('a')}
	r := rig.New(g, "", nil)
	s := r.States[r.Start().State]
	if first, second := r.Names(s.Branches[0].First), r.Names(s.Branches[1].First); first != "bc" || second != "a" {
		t.Errorf("got %s and %s", first, second)
	}
}

func TestJumpLeadsIntoItsBlock(t *testing.T) {
	g := rig.Grammar("S=a", "T=[b]")
	jump := schema.Step{Op: schema.Jump, Rule: "more"}
	block := g.Rules[1].Steps
	block[0].Branches[0].Steps = append(block[0].Branches[0].Steps, jump)
	g.Rules = []schema.Rule{{Name: "S", Steps: append(g.Rules[0].Steps, jump), Blocks: []schema.Block{{Name: "more", Steps: block}}}}
	r := rig.New(g, "", nil)
	option := r.States[r.Start().State].Next
	if r.Names(r.Ahead[option].Tokens) != "b" || r.States[r.States[option].Branches[0].Entry].Next != option {
		t.Errorf("got %+v", r.States)
	}
}

func TestOperandIsFollowedByLooserOperatorsOnly(t *testing.T) {
	g := rig.Grammar("S=a{xS|yS|b}")
	loop := &g.Rules[0].Steps[1]
	loop.Operators = "S"
	for i := range 2 {
		loop.Branches[i].Level, loop.Branches[i].Steps[1].Level = i+1, i+2
	}
	r := rig.New(g, "", nil)
	for i, want := range []string{"x", "xy"} {
		operator := r.States[r.States[r.Start().State].Next].Branches[i].Entry
		if got := r.Names(r.Ahead[r.States[r.States[operator].Next].Sequel].Tokens); got != want {
			t.Errorf("after operator %d: got %s, want %s", i, got, want)
		}
	}
}

func TestLoadedOnce(t *testing.T) {
	one, other := rig.Text(rig.Grammar("S=a")), rig.Text(rig.Grammar("S=b"))
	if first := tables.Load(one); first != tables.Load(one) || first == tables.Load(other) {
		t.Error("tables go by their text")
	}
}
