package inputtest

import (
	"errors"
	"iter"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/runtime/coco"
)

// A Language is what the mutation test needs of a grammar.
type Language struct {
	Scan  func(name, src string, opts ...coco.Option) iter.Seq2[coco.Token, error]
	Check func(src string) error
}

// tokens returns those that are written in src.
func (l Language) tokens(t *testing.T, src string) (tokens []coco.Token) {
	t.Helper()
	for tok, err := range l.Scan("", src) {
		if err != nil {
			t.Fatal(err)
		}
		if tok.Text != "" && strings.HasPrefix(src[tok.Pos.Offset:], tok.Text) {
			tokens = append(tokens, tok)
		}
	}
	return tokens
}

// An edit replaces src[from:to].
type edit struct {
	from, to int
	text     string
}

// errorsPerEdit damages a valid input in as many places as edits says, trials
// times, and returns the share of those that gave exactly one syntax error for each.
//
// An edit deletes a token, inserts one before it or replaces it; the new token
// is drawn from those of the input. Edits that leave the input valid are drawn
// again. Each edit has its own part of the input, with gaps as long between.
func errorsPerEdit(t *testing.T, l Language, src string, edits, trials int) float64 {
	t.Helper()
	tokens := l.tokens(t, src)
	random, exact := rand.New(rand.NewPCG(1, uint64(edits))), 0
	part := len(tokens) / (2*edits - 1)
	for range trials {
		var chosen []edit
		for len(chosen) < edits {
			at := tokens[2*len(chosen)*part+random.IntN(part)]
			from, other := at.Pos.Offset, " "+tokens[random.IntN(len(tokens))].Text+" "
			e := []edit{{from, from + len(at.Text), " "}, {from, from, other}, {from, from + len(at.Text), other}}[random.IntN(3)]
			if syntaxErrors(l.Check(apply(src, e))) > 0 {
				chosen = append(chosen, e)
			}
		}
		broken := apply(src, chosen...)
		err := l.Check(broken)
		if syntaxErrors(err) == edits {
			exact++
		}
		if lie := untruth(broken, err); lie != "" {
			t.Fatalf("%s:\n%v\nin\n%s", lie, err, broken)
		}
	}
	share := float64(exact) / float64(trials)
	t.Logf("%d edits in %d tokens: %d of %d inputs (%.1f%%) gave exactly as many errors", edits, len(tokens), exact, trials, 100*share)
	return share
}

func apply(src string, edits ...edit) string {
	for _, e := range slices.Backward(edits) {
		src = src[:e.from] + e.text + src[e.to:]
	}
	return src
}

// syntaxErrors counts the errors that the parser itself found, and not a method.
func syntaxErrors(err error) (n int) {
	var list coco.ErrorList
	errors.As(err, &list)
	for _, e := range list {
		if e.Found != "" {
			n++
		}
	}
	return n
}

// OneErrorPerEdit checks the least shares of inputs in which one edit gives
// exactly one error, and three edits far apart exactly three. No message may be untrue.
func OneErrorPerEdit(t *testing.T, l Language, src string, leastOfOne, leastOfThree float64) {
	t.Helper()
	trials := 500
	if os.Getenv("COCOTAG_FULL") != "" {
		trials = 2000
	}
	if share := errorsPerEdit(t, l, src, 1, trials); share < leastOfOne {
		t.Errorf("only %.1f%% of the inputs with one edit gave one error", 100*share)
	}
	if share := errorsPerEdit(t, l, src, 3, trials); share < leastOfThree {
		t.Errorf("only %.1f%% of the inputs with three edits gave three errors", 100*share)
	}
}
