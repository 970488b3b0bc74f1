package schema_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/runtime/internal/rig"
	"github.com/cocotag/cocotag/runtime/schema"
)

func TestParseUndoesText(t *testing.T) {
	g := rig.Grammar("S=a[B|c]{<d>}", "B=(x|y)")
	g.Classic, g.Lookahead, g.Terminals[rig.Kind('x')].Literal = true, 3, "a `quoted` é\n"
	g.Terminals[rig.Kind('y')].Splits = [][2]int{{rig.Kind('a'), rig.Kind('b')}}
	option := &g.Rules[0].Steps[1]
	option.Operators, option.Holds, option.Catches = "S", []int{rig.Kind('c')}, true
	option.Branches[0].Level, option.Branches[0].Only, option.Branches[1].Barred = 2, []int{rig.Kind('y')}, []int{rig.Kind('c')}
	option.Branches[0].Steps[0].Yields = true
	g.Rules[1].Blocks = []schema.Block{{Name: "tail1", Steps: []schema.Step{{Op: schema.SpanEnd}, {Op: schema.Jump, Rule: "tail1"}}}}
	text := rig.Text(g)
	if got := schema.Parse(text); !reflect.DeepEqual(got, g) {
		t.Errorf("got  %+v\nwant %+v", got, g)
	}
	if strings.Contains(text, "`") {
		t.Errorf("a raw string cannot hold:\n%s", text)
	}
}

func TestNewerFormatIsRefused(t *testing.T) {
	defer func() {
		if cause, _ := recover().(string); !strings.Contains(cause, "newer version") {
			t.Errorf("got %q", cause)
		}
	}()
	schema.Parse(strings.Replace(rig.Text(rig.Grammar("S=a")), "format 2", "format 3", 1))
}

func TestNewTerminalKeepsOtherNumbers(t *testing.T) {
	numbers := func(rule string) (ids []int) {
		g := rig.Grammar(rule)
		g.Number(&g.Rules[0])
		g.Rules[0].Walk(func(s *schema.Step) {
			if s.Op != schema.Match {
				ids = append(ids, s.ID)
			}
		})
		return ids
	}
	if before, after := numbers("S=a[bS]{cS}"), numbers("S=ax[byS]{cS}"); !reflect.DeepEqual(before, after) {
		t.Errorf("%v became %v", before, after)
	}
}
