package feed_test

import (
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cocotag/cocotag/runtime/internal/feed"
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/rig"
	"github.com/cocotag/cocotag/runtime/internal/scan"
)

// Whoever owns the tokens, and however far anybody looks, the parser gets each once and in order.
func TestEachTokenOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		var src, want string
		for range 40 {
			c := string(rig.Alphabet[random.IntN(len(rig.Alphabet))])
			src, want = src+c+[]string{"", "", " ", " ", "\n", "# x\n"}[random.IntN(6)], want+c
		}
		want += strings.Repeat("$", 8)
		r := rig.New(rig.Grammar("S=a"), src, nil)
		if round%2 == 1 {
			r = rig.New(rig.Grammar("S=a"), "", iotest.HalfReader(strings.NewReader(src)))
		}
		numbers := map[int]int{}
		for i := range 41 {
			r.Feed.Next()
			switch far := 1 + random.IntN(6); random.IntN(4) {
			case 0:
				r.Feed.Suspend()
			case 1:
				for n := 2; n <= far; n++ {
					if got := r.Name(r.Feed.Ahead(n, registers.AnyContext)); got != want[i+n-1:][:1] {
						t.Fatalf("%q: token %d ahead of %d is %s", src, n, i, got)
					}
				}
			case 2:
				number := r.Feed.Number()
				for n := range far {
					if old, known := numbers[number+n]; known && old != i+n && i+n < 40 {
						t.Fatalf("%q: tokens %d and %d have one number", src, old, i+n)
					}
					numbers[number+n] = i + n
					if got := r.Name(feed.Lookout{Feed: &r.Feed}.KindAt(n)); got != want[i+n:][:1] {
						t.Fatalf("%q: token %d after %d is %s", src, n, i, got)
					}
				}
			}
			r.Feed.Proceed()
			if got := r.Take(); got != want[i:i+1] {
				t.Fatalf("%q: token %d is %s", src, i, got)
			}
		}
	}
}

func TestEditsGiveNewNumbers(t *testing.T) {
	r := rig.New(rig.Grammar("S=a"), "a b c", nil)
	r.Feed.Next()
	before := r.Feed.Number()
	r.Feed.KindAfter(2)
	r.Feed.Suspend()
	r.Feed.Remove(1)
	removed := r.Feed.Number()
	r.Feed.Insert(0, scan.Token{Kind: rig.Kind('x'), Virtual: true})
	r.Feed.Proceed()
	if inserted := r.Feed.Number(); removed <= before+2 || inserted <= removed {
		t.Errorf("seen as far as %d, then numbered %d and %d", before+2, removed, inserted)
	}
	if got := r.Take() + r.Take() + r.Take() + r.Take(); got != "xac$" {
		t.Errorf("got %s", got)
	}
}

func TestFaultWaitsForTheParser(t *testing.T) {
	r := rig.New(rig.Grammar("S=a"), "a \xff", nil)
	r.Feed.Next()
	r.Feed.Ahead(2, registers.AnyContext)
	r.Take()
	early := len(r.Faults)
	r.Feed.Next()
	if early != 0 || len(r.Faults) != 1 {
		t.Errorf("%d faults before the token, and %d at it", early, len(r.Faults))
	}
}
