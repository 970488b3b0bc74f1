package cocol

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/cocotag/cocotag/core/grammar"
)

func mustFile(t *testing.T, text string) *grammar.Grammar {
	t.Helper()
	g, diags := ParseFile("g", []byte(text))
	if len(diags) > 0 {
		t.Fatalf("%s\n%s", text, diags)
	}
	return g
}

// around completes some host text and sections to a file.
func around(sections string) string {
	return "COMPILER G\n" + sections + "\nPRODUCTIONS G = . END G."
}

func TestSections(t *testing.T) {
	for text, want := range map[string]string{
		`CHARACTERS a = "\" + ":\." . b = "\n" .`:                    `chars a = "\\" + ":\\." . / chars b = "\\n" .`,
		`CHARACTERS a = '\\' + "\x0041\0" + '\ud83d\ude00' .`:        `chars a = "\\" + "A\u0000" + "😀" .`,
		`CHARACTERS a = '\ud800'..'\udfff' .`:                        `chars a = CHR(0xD800)..CHR(0xDFFF) .`,
		"IGNORECASE IGNORE CHR(9)..CHR(13) -- Ada\n(* (* *) *)":      `ignore CASE / ignore CHR(9)..CHR(13)`,
		"COMMENTS FROM '{' TO '}' NESTED\nFROM '#' TO lf\nSOFT ALL":  `comment FROM "{" TO "}" NESTED / comment FROM "#" TO lf / soft ALL`,
		"TOKENS a 'b' c = 'c' . NAMES plus = '+' .":                  `token a . / token "b" . / token c = "c" . / name plus = "+" .`,
		"TOKENS\n  LEFT\n  INDENT\n  MODE = 'm' .":                   "token `LEFT` . / token `INDENT` . / token `MODE` = \"m\" .",
		"TOKENS a\nINDENT\nLEFT '+'\n '-' RIGHT neg":                 `token a . / indent  / left "+" "-" / right neg`,
		"MODE m FROM 'a' TO 'b'\nTOKENS c":                           `token c . / mode m FROM "a" TO "b"`,
		"IMPORT CRS, CRT;\nIMPORT Sets\n;":                           ``,
		"int f(int (*p)(char *)) { i--; return (*p)(0); }\nSOFT ALL": `soft ALL`,
		"(* TOKENS *) -- TOKENS\ns := \"TOKENS\"; N := S'Last;":      ``,
		"const (\nINDENT\nIGNORE = 1\n)\nINDENT":                     `indent `,
	} {
		var got []string
		for _, d := range Directives(mustFile(t, around(text))) {
			if d.Word != "rule" {
				got = append(got, d.Word+" "+d.Text)
			}
		}
		if got := strings.Join(got, " / "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestFileFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   `1:1 expected COMPILER`,
		"\nCOMPLIER G":                       `2:1 did you mean COMPILER?`,
		"COMPILER TOKENS PRODUCTIONS END G.": `1:10 the name of the grammar`,
		"COMPILER G TOKENS a END G.":         `1:21 expected PRODUCTIONS`,
		"COMPILER G PRODUCTIONS G = .":       `1:29 expected "END G."`,
		"COMPILER G PRODUCTIONS G = a END H": "1:29 missing \".\"\n1:34 does not match\n1:35 after END H",
		"COMPILER G $k=x PRODUCTIONS END G.": `1:15 number of tokens`,

		"COMPILER G\nPRODUCTIONS\nG = a .\nG = b .\nEND G.":            `4:1 declared twice`,
		"COMPILER G\nTOKENS\n  a = 'a' .\nPRODUCTION\nG = a .\nEND G.": `4:1 did you mean PRODUCTIONS?`,
		around("CHARACTER\n a = 'a'\n b = 'b' .\nTOKEN\n c = a b* ."):  "2:1 CHARACTERS?\n3:9 missing\n5:1 TOKENS?\n6:9 { b }",
		around("IGNORE 'a'\nCOMMENT FROM 'a' TO 'b'"):                  `3:1 did you mean COMMENTS?`,
		around("IGNORECASE 42 x"):                                      `2:12 expected a section`,
		around("CHARACTERS (* \xe9 *) a = ? ."):                        `2:24 expected a string`,
	} {
		_, diags := ParseFile("g", []byte(text))
		checkFaults(t, text, diags, want)
	}
}

func TestErrorsAreBounded(t *testing.T) {
	_, diags := ParseFile("g", []byte(around("TOKENS\n"+strings.Repeat("a = ? .\n", 200))))
	if len(diags) != maxErrors+1 {
		t.Errorf("got %d errors, want %d and a last word", len(diags), maxErrors)
	}
}

func TestCommentsThatDoNotNest(t *testing.T) {
	mustFile(t, around("TOKENS "+strings.Repeat("/* src/* */", 50_000)))
}

func TestEncodings(t *testing.T) {
	const text = "COMPILER G\nPRODUCTIONS\n  G = 'é' (. a\nb .) .\nEND G."
	wide := func(order binary.AppendByteOrder, text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	want := mustFile(t, text)
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + text,
		"CR LF":           strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16LE":        wide(binary.LittleEndian, "\ufeff"+text),
		"UTF-16BE":        wide(binary.BigEndian, "\ufeff"+text),
		"UTF-16, no mark": wide(binary.LittleEndian, text),
		"Latin-1":         strings.Replace(text, "é' ", "\xe9'  ", 1),
		"text after END":  text + " \" (* \x1a",
	} {
		if diff := cmp.Diff(want, mustFile(t, text)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestOptions(t *testing.T) {
	g := mustFile(t, "$CN (*$X*) $namespace=My.Lang\nCOMPILER G<x> $01246 $k=3 $checkEOF=false $other=1\nPRODUCTIONS END G.")
	want := grammar.Options{Lookahead: 3, Names: true, Driver: true, Package: "lang", AllowTrailing: true}
	if g.Options != want || g.Host != nil || !g.Classic {
		t.Errorf("got %+v, host %v", g.Options, g.Host)
	}
}

func TestDocs(t *testing.T) {
	g := mustFile(t, "// Licence.\n\n// The grammar.\nCOMPILER G PRODUCTIONS\n/*------*/\n/* The\n * start. */\nG = . // no\nH = .\n// no\n\nI = . END G.")
	got := []string{g.Doc, g.Rules[0].Doc, g.Rules[1].Doc, g.Rules[2].Doc}
	if diff := cmp.Diff([]string{"The grammar.", "The\nstart.", "", ""}, got); diff != "" {
		t.Error(diff)
	}
}

func TestGoHostText(t *testing.T) {
	g := mustFile(t, "package calc\nimport (\n\t\"fmt\"\n\tb \"math/big\"\n)\n"+
		around("import \"os\" (* Cocol *)\n\tvar x = (*b.Int)(nil) /* a /* b */ */\nvar y int"))
	pos := func(line, column int) grammar.Pos { return grammar.Pos{File: "g", Line: line, Column: column} }
	imports := []*grammar.Import{{Pos: pos(3, 2), Path: "fmt"}, {Pos: pos(4, 2), Name: "b", Path: "math/big"}, {Pos: pos(7, 8), Path: "os"}}
	host := []*grammar.Code{{
		Text:  "var x = (*b.Int)(nil)" + strings.Repeat(" ", 16) + "\nvar y int",
		Lines: []grammar.Pos{pos(8, 2), pos(9, 1)},
	}}
	if diff := cmp.Diff([]any{"calc", imports, host}, []any{g.Options.Package, g.Imports, g.Host}); diff != "" {
		t.Error(diff)
	}
}

func TestGoHost(t *testing.T) {
	rule := func(text string) string { return "COMPILER G PRODUCTIONS\n" + text + "\nEND G." }
	for text, want := range map[string]string{
		"package a.b;\nimport java.util.*;\n" + around(""):                      "1:1 cocotag import g",
		around("#include <stdio.h>"):                                            "2:1 host text is not Go",
		around("VAR n: INTEGER;"):                                               "2:1 host text is not Go",
		rule("G = (. int n = 0; .) ."):                                          "2:8 action is not Go",
		rule("G<out int n> = ."):                                                "2:3 attribute list is not Go",
		around("func f() { slip("):                                              "",
		rule("G = (. x := .) ."):                                                "",
		rule("G<out n int> = (. if n > 0 { .) IF(n > 1) a<&n> (. }; n++; .) ."): "",
	} {
		if diags := GoHost(mustFile(t, text)); want != "" {
			checkFaults(t, text, diags, want)
		} else if diags != nil {
			t.Errorf("%s\n%s", text, diags)
		}
	}
}
