package format2

import (
	"strings"

	"github.com/cocotag/cocotag/runtime/coco"
)

// Settings has tokens that depend on their context, and rules about its input.
//
//coco:grammar Entries
//coco:forbid UTF16 BOM CR
//coco:allow BYTES
//coco:chars printable = ANY - CHR(0)..CHR(8) .
//coco:comment FROM "#" TO "\n" ONLY printable
//coco:comment FROM "--[" level:{ "=" } "[" TO "]" level "]"
//coco:token rest = /[^ \r\n][^\r\n]*/ .
//coco:token key = /[\w.]+/ .
//coco:token block = '"""' UNTIL('"""') .
//coco:token long = "[" level:{ "=" } "[" UNTIL("]" level "]") .
//coco:token real = digit+ "." digit* .
//coco:token whole = digit+ | digit+ CONTEXT("..") .
//coco:token counted .
//coco:soft rest key
type Settings struct{}

//coco:rule Entries = { all:Entry newline } .
func (Settings) entries(all []string) string { return strings.Join(all, "|") }

//coco:rule Entry = Key ( ":" v:rest | "=" v:(block | long | real | whole ".." whole) | "<" v:counted ) .
//coco:rule Entry = "@" Maybe v:rest | "%" Maybe v:real .
//coco:rule Entry = "*" [ "!" "?" ] "!" "!" .
func (Settings) entry(v string) string { return v }

//coco:rule Key = key .
//coco:rule Maybe = "!" [ "?" ] .
func (Settings) _() {}

//coco:scanner counted
func (Settings) scanCounted(rest string, _ bool) (int, error) {
	if rest == "" || rest[0] < '1' || rest[0] > '9' {
		return 0, nil
	}
	if n := 1 + int(rest[0]-'0'); n <= len(rest) {
		return n, nil
	}
	return 0, coco.ErrMore
}

// Outline has syntax trees, names and scopes, over indentation, brackets and modes.
//
//coco:grammar Lines
//coco:syntax
//coco:indent
//coco:comment FROM "#" TO "\n"
//coco:token text = /[^'$]+/ .
//coco:mode quoted FROM "'" TO "'" TOKENS text "${"
//coco:mode hole FROM "${" TO "}"
//coco:left "+"
//coco:define variable Line.name
//coco:refer variable Term.used
//coco:refer variable Line.used
//coco:scope Suite
//coco:rule Lines = { Line } .
//coco:rule Line = "let" name:ident "=" Term newline | "if" Term Suite | "if" Term newline | Set | Show .
//coco:rule Line = "use" ( IF(parser.Peek(1).Text != "_") used:ident | ident ) newline .
//coco:rule Set = "@" Path "=" Term newline .
//coco:rule Show = Target "=" "?" newline .
//coco:rule Target = "@" Path .
//coco:rule Path = ident { "." ident } .
//coco:rule Suite = ":" newline indent Line+ dedent .
//coco:rule Term = Term "+" Term | used:ident | int | "(" Term ")" | "{" Term "}" | "'" { text | "${" Term "}" } "'" .
type Outline struct{}
