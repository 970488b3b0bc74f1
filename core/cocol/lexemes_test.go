package cocol

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestEveryDirectiveHasATopic(t *testing.T) {
	if words := slices.Sorted(maps.Keys(topics)); !slices.Equal(words, DirectiveWords()) {
		t.Errorf("the topics are %v, and the directives %v", words, DirectiveWords())
	}
	for word, topic := range topics {
		if _, diags := ParseDirective(word, Source{Text: topic.Example}); diags != nil {
			t.Errorf("the example of %s: %v", word, diags)
		}
	}
}

var roleNames = map[Role]string{
	Keyword: "word", Section: "section", Regexp: "regexp", Comment: "comment", OtherName: "other",
	RuleName: "RULE", TokenName: "TOKEN", SetName: "SET", ConstantName: "CONSTANT", ModeName: "MODE", LabelName: "LABEL", KindName: "KIND", Operator: "OPERATOR",
	RuleUse: "rule", TokenUse: "token", SetUse: "set", SymbolUse: "symbol", PatternUse: "pattern", LevelUse: "level",
	FieldRule: "field", Qualifier: "package", MemberUse: "member", CodeName: "code",
}

// spellRoles leaves out marks, strings and numbers.
func spellRoles(lexemes []Lexeme) string {
	var parts []string
	for _, l := range lexemes {
		if role := roleNames[l.Role]; role != "" {
			parts = append(parts, role+"="+l.Text)
		}
	}
	return strings.Join(parts, " ")
}

func TestLexemes(t *testing.T) {
	for _, test := range []struct{ word, text, want string }{
		{"rule", "A = x:B* WEAK c . D = IF | `ANY` ANY .", "RULE=A LABEL=x symbol=B word=WEAK symbol=c RULE=D symbol=IF symbol=ANY word=ANY"},
		{"rule", "A<n int> = IF(f(')') > x.y) B<T{k: v}> PREC(l, r) .", "RULE=A code=n code=int word=IF code=f code=x symbol=B code=T code=v word=PREC level=l level=r"},
		{"rule", "A = (. switch { case a, b: c[d:] } .) /* e\nf */ G", "RULE=A code=a code=b code=c code=d comment=/* e comment=f */ symbol=G"},
		{"rule", "A = ( B ] 1 C\nD = x:", "RULE=A symbol=B symbol=C RULE=D LABEL=x"},
		{"token", `t = /["(]a/ n:{ s } UNTIL(n) CHR(9) .`, `TOKEN=t regexp=/["(]a/ LABEL=n pattern=s word=UNTIL pattern=n word=CHR`},
		{"chars", "s = ANY - digit .", "SET=s word=ANY set=digit"},
		{"mode", "m FROM TO TO b TOKENS c\ndefault TOKENS d", "MODE=m word=FROM token=TO word=TO token=b word=TOKENS token=c MODE=default word=TOKENS token=d"},
		{"define", "k A.b\nk p.A.b\nk A.", "KIND=k rule=A member=b KIND=k package=p rule=A member=b KIND=k rule=A"},
		{"scope", "A p.B", "rule=A package=p rule=B"},
		{"prefer", "a", "token=a"},
		{"import", `m "math"`, "other=m"},
	} {
		if got := spellRoles(DirectiveLexemes(test.word, Source{Text: test.text})); got != test.want {
			t.Errorf("%s %s\n got %s\nwant %s", test.word, test.text, got, test.want)
		}
	}

	if got, want := spellRoles(TagLexemes(Source{Text: "@@ @a 'b' ANY"})), "field=@@ symbol=a word=ANY"; got != want {
		t.Errorf("a tag\n got %s\nwant %s", got, want)
	}

	const file = `$cocotag $start=A,B
COMPILER G int host;
TOKENS t = "t". RIGHT
SCANNER scan FOR t
LEFT t Minus
MODE m FROM t TO t TOKENS t
DESCRIBE A "an A"
PRODUCTIONS A = RIGHT HINT. HINT = t.
END G. A`
	const want = "word=$cocotag word=$start rule=A rule=B word=COMPILER other=G section=TOKENS TOKEN=t TOKEN=RIGHT section=SCANNER other=scan word=FOR token=t " +
		"section=LEFT OPERATOR=t OPERATOR=Minus section=MODE MODE=m word=FROM token=t word=TO token=t word=TOKENS token=t section=DESCRIBE symbol=A " +
		"section=PRODUCTIONS RULE=A symbol=RIGHT symbol=HINT RULE=HINT symbol=t word=END other=G"
	if got := spellRoles(FileLexemes("g.atg", []byte(file))); got != want {
		t.Errorf("a file\n got %s\nwant %s", got, want)
	}
}
