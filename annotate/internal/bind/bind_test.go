package bind_test

import (
	"strings"
	"testing"

	"github.com/cocotag/cocotag/core/grammar"
)

// helpers are declarations that the one-line cases draw on.
const helpers = `
//coco:rule N = n:int .
func (G) n(n int) int
//coco:token size = digit "k" .
func (G) size(text string) (Size, error)
type Size struct{}
type Level int
func (*Level) UnmarshalText([]byte) error
type Word coco.Token
type T struct { X int "coco:\"@int\"" }
`

func TestCaptures(t *testing.T) {
	for _, c := range []struct{ body, param, want string }{
		{`x:ident`, `string`, `ident<x=text>`},
		{`x:ident`, `[]byte`, `ident<x=text>`},
		{`x:ident`, `Word`, `ident<x=token>`},
		{`x:ident`, `Level`, `ident<x=unmarshal>`},
		{`x:int`, `uint8`, `int<x=uint>`},
		{`[x:int]`, `*float32`, `[int<x=&float>]`},
		{`x:(ident | string)`, `string`, `(ident<x=text> | string<x=text>)`},
		{`x:(["-"] int)`, `int`, `(['-'] int)<x=joined int>`},
		{`x:["-" int]`, `*int`, `[('-' int)<x=&joined int>]`},
		{`x:{ANY}`, `string`, `({ANY})<x=joined text>`},
		{`x:{ident}`, `[]string`, `{ident<x+=text>}`},
		{`x:{int}`, `[]byte`, `{int<x+=uint>}`},
		{`x:{"-" int}`, `[]int`, `{('-' int)<x+=joined int>}`},
		{`{x:(ident {"." ident})}`, `...string`, `{(ident {'.' ident})<x+=joined text>}`},
		{`x:ident "," x:ident`, `[]string`, `ident<x+=text> ',' ident<x+=text>`},
		{`x:ident | "a" x:string`, `string`, `ident<x=text> | 'a' string<x=text>`},
		{`x:["a"]`, `bool`, `['a'<x=matched>]`},
		{`{x:"a" | "b"}`, `bool`, `{'a'<x=matched> | 'b'}`},
		{`x:("not" "null")`, `bool`, `('not' 'null')<x=joined matched>`},
		{`x:"true" | x:"false"`, `bool`, `'true'<x=bool> | 'false'<x=bool>`},
		{`x:("true" | "yes")`, `bool`, `('true'<x=matched> | 'yes'<x=matched>)`},
		{`x:size`, `Size`, `size<x=method>`},
		{`[x:size]`, `*Size`, `[size<x=&method>]`},
		{`x:size`, `string`, `size<x=text>`},
		{`x:error`, `*coco.Error`, `error<x=error>`},
		{`x:error`, `error`, `error<x=error>`},
		{`x:N`, `any`, `N<x=value>`},
		{`x:("(" N ")")`, `int`, `('(' N<x=value> ')')`},
		{`x:(N | int)`, `int`, `(N<x=value> | int<x=int>)`},
		{`x:(N {"," N})`, `[]int`, `(N<x+=value> {',' N<x+=value>})`},
		{`x:T`, `*T`, `T<x=&value>`},
		{`x:{T}`, `[]T`, `{T<x+=value>}`},
		{`x:Sign`, `string`, `Sign=('+'<x=text> | '-'<x=text>)`},
		{`x:(Sign int)`, `int`, `(Sign=('+' | '-') int)<x=joined int>`},
		{`{x:Path}`, `[]string`, `{Path=(ident {'.' ident})<x+=joined text>}`},
		{`x:Undefined`, `int`, `Undefined`},
		{`x:int y:N (. print(y) .)`, `int`, `int<x=int> N<y=value> (..)`},
		{`x:(y:ident "!") (. print(y) .)`, `string`, `(ident<y=text> '!')<x=joined text> (..)`},
	} {
		g, diags := bound(t, `Sign = "+" | "-" . Path = ident { "." ident } .`,
			"//coco:rule S = "+c.body+" .\nfunc (G) s(x "+c.param+")\n"+helpers)
		if got := line(dump(g), "S = "); got != "S = "+c.want || len(diags) > 0 {
			t.Errorf("%s into %s:\n got %s\nwant S = %s\n%s", c.body, c.param, got, c.want, diags)
		}
	}
}

func line(text, prefix string) string {
	for line := range strings.SplitSeq(text, "\n") {
		if strings.HasPrefix(line, prefix) {
			return line
		}
	}
	return ""
}

func TestRuleTypes(t *testing.T) {
	for name, c := range map[string]struct{ rules, decls, want string }{
		"passed through a cycle": {
			`S = A EOF . A = "(" B ")" | N . B = A | error .`, "//coco:rule N = n:int .\nfunc (G) n(n int) int",
			"S int = A<value=value> EOF\nA int = '(' B<value=value> ')' | N<value=value>\nB int = A<value=value> | error\nN int = int<n=int>",
		},
		"too many values": {
			`S = N [S] .`, "//coco:rule N = n:int .\nfunc (G) n(n int) int",
			"S = N [S]\nN int = int<n=int>",
		},
		"widest result": {
			``, "//coco:rule S = int .\nfunc (G) a() int\n//coco:rule S = ident .\nfunc (G) b() (any, error)",
			"S any = int\nS any = ident",
		},
		"union": {
			``, `//coco:rule S = A | B | C .
				type S interface{ s() }
				type A struct { _ struct{} "coco:\"'a'\"" }
				type B struct { _ struct{} "coco:\"'b'\"" }
				type C struct { _ struct{} "coco:\"'c'\"" }
				func (A) s(); func (*B) s(); func (C) s()
				//coco:action
				func (*C) done()`,
			"S S = A<value=value> | B<value=&value> | C<value=*value>\nA A = 'a'\nB B = 'b'\nC *C = 'c'",
		},
		"union and methods add up": {
			``, `//coco:rule S = A .
				type S interface{}
				type A struct { _ struct{} "coco:\"'a'\"" }
				//coco:rule S = "b" .
				func (G) b() int`,
			"S S = A<value=value>\nS S = 'b'\nA A = 'a'",
		},
		"embedded, recursive and generic structs": {
			``, `type Base struct { Pos coco.Pos; Name string "coco:\"@ident\"" }
				type List[E any] struct { Items []E "coco:\"'(' {@@} ')'\"" }
				type S struct { *Base; Name List[S] "coco:\"@@\"" }`,
			"S *S = ident<Name=text> List_S<Name_=value>\nList_S List[S] = '(' {S<Items+=*value>} ')'",
		},
		"a struct passed on": {
			`Wrapped = "(" Alias ")" .`, `type A struct { _ struct{} "coco:\"'a'\"" }
				type Alias = A
				//coco:rule S = a:Wrapped .
				func (G) s(a A)`,
			"Wrapped *A = '(' Alias<value=&value> ')'\nS = Wrapped<a=*value>\nAlias A = 'a'",
		},
	} {
		if g, diags := bound(t, c.rules, c.decls); dump(g) != c.want || len(diags) > 0 {
			t.Errorf("%s:\n%s\nwant\n%s\n%s", name, dump(g), c.want, diags)
		}
	}
}

func TestArguments(t *testing.T) {
	g, diags := bound(t, "", `//coco:rule S<a, b int, out c *G> = x:int .
		func (G) s(p *coco.Parser, a int, _ coco.Span, x int, c *G, doc coco.Comments) error`)
	call := g.Rules[0].Productions[0].Handler.Method
	if len(diags) > 0 || !call.Fails || call.Result != nil {
		t.Fatalf("%+v\n%s", call, diags)
	}
	for i, want := range []grammar.Source{grammar.FromParser, grammar.FromAttribute, grammar.FromSpan, grammar.FromSlot, grammar.FromAttribute, grammar.FromComments} {
		if call.Args[i].Source != want {
			t.Errorf("argument %d comes from %d, want %d", i, call.Args[i].Source, want)
		}
	}
}
