package graphql

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
)

func description(literal string) (string, error) {
	doc, err := new(Grammar).ParseString("", literal+" scalar S")
	if err != nil {
		return "", err
	}
	return doc.Definitions[0].(*ScalarType).Description, nil
}

func TestStrings(t *testing.T) {
	for literal, want := range map[string]string{
		`""`:                                    "",
		`"a # b, é"`:                            "a # b, é",
		`"\"\\\/\b\f\n\r\t."`:                   "\"\\/\b\f\n\r\t.",
		`"\u00e9\u00E9\u{e9}"`:                  "ééé",
		`"\uD83E\uDD50 \u{1F950}"`:              "🥐 🥐",
		`""""""`:                                "",
		`""" a\n "" b """`:                      ` a\n "" b `,
		`"""a\\""" b\"" c\""""""`:               `a\""" b\"" c"""`,
		"\"\"\"\n \t\n\"\"\"":                   "",
		"\"\"\"\n\n   a\n\n     b\n  \n\"\"\"":  "a\n\n  b",
		"\"\"\" a\n    b\n  c\"\"\"":            " a\n  b\nc",
		"\"\"\"\r\n\t\ta\r\tb\r\n\"\"\"":        "\ta\nb",
		"\"\"\"\n  a  \n      \n \n  b\n\"\"\"": "a  \n    \n\nb",
	} {
		if got, err := description(literal); got != want || err != nil {
			t.Errorf("%q: got %q, %v, want %q", literal, got, err, want)
		}
	}
}

func TestInvalidEscapes(t *testing.T) {
	for content, escape := range map[string]string{
		`\x41`: `\x`, `\é`: `\é`, `\u12`: `\u`, `\u+123`: `\u`, `\u{12`: `\u`, `\u{}`: `\u{}`,
		`\u{110000}`: `\u{110000}`, `\u{D83E}\uDD50`: `\u{D83E}`, `\uD83E!`: `\uD83E`, `\uDD50\uD83E`: `\uDD50`,
	} {
		want := "1:1: invalid escape " + escape + " in string"
		if _, err := description(`"` + content + `"`); err == nil || err.Error() != want {
			t.Errorf("%s: got %v, want %s", content, err, want)
		}
	}
}

// TestBlockStringEnd holds the token's pattern against a plain search.
func TestBlockStringEnd(t *testing.T) {
	inputtest.Check(t, func(t *rapid.T) {
		src := blockQuote + rapid.StringMatching(`("|""|"""|\\|a){0,12}`).Draw(t, "body") + " " + blockQuote
		end := len(blockQuote)
		for ; !strings.HasPrefix(src[end:], blockQuote); end++ {
			if strings.HasPrefix(src[end:], `\`+blockQuote) {
				end += len(blockQuote)
			}
		}
		var first string
		for token := range new(Grammar).Scan("", src) {
			first = token.Text
			break
		}
		if want := src[:end+len(blockQuote)]; first != want {
			t.Fatalf("%s starts with the token %s, want %s", src, first, want)
		}
	})
}

func TestPlainStringsAllocateNothing(t *testing.T) {
	for _, text := range []string{`"plain"`, "\"\"\"\n  one line\n  \"\"\""} {
		if n := testing.AllocsPerRun(10, func() { _, _ = Grammar{}.unquote(text) }); n != 0 {
			t.Errorf("%q takes %v allocations", text, n)
		}
	}
}
