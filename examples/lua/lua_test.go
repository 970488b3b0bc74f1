package lua

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cocotag/cocotag/examples/internal/inputtest"
)

func sample(t testing.TB) string {
	t.Helper()
	data, err := os.ReadFile("testdata/queue.lua")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTrees(t *testing.T) {
	for src, want := range map[string]string{
		"a.b[c], d = e:f 'g' {1}":                                   `(Assign [(Index (Index a "b") c) d] [(Call (Call e f ["g"]) [(Table [(Field _ 1)])])])`,
		"f(a)\n(b).c()":                                             `(Call (Index (Call (Call f [a]) [b]) "c") [])`,
		"f(a); (b).c = 1":                                           "(Call f [a])\n(Empty)\n" + `(Assign [(Index (Paren b) "c")] [1])`,
		"return -a ^ b .. c .. d < e":                               `(Return [(Binary < (Binary .. (Unary - (Binary ^ a b)) (Binary .. c d)) e)])`,
		"return 2 ^ -3, not a == b ~ c":                             `(Return [(Binary ^ 2 (Unary - 3)) (Binary == (Unary not a) (Binary ~ b c))])`,
		"local x <close>, y = {k = 1; 2,}":                          `(Local [(AttName x close) (AttName y)] [(Table [(Field "k" 1) (Field _ 2)])])`,
		"if a then elseif b then c() end":                           `(If [a b] [[] [(Call c [])]] [])`,
		"for i = 1, 2 do break end":                                 `(NumericFor i 1 2 _ [(Break)])`,
		"function a.b:c(d, ...) end":                                `(FunctionStat [a b] c (Function [d] true []))`,
		"#!/bin/lua\nreturn #t":                                     `(Return [(Unary # t)])`,
		"--[=[ ]] ]=] f() --[= g()":                                 `(Call f [])`,
		"return [=====[\r\n]====]\r\n]=====], t[ [[]] ]":            `(Return ["]====]\n" (Index t "")])`,
		"return '\\65\\x42\\u{20AC}\\z \n \\\r\n\\u{7FFFFFFF}\xe9'": `(Return ["AB€\n\xfd\xbf\xbf\xbf\xbf\xbf\xe9"])`,
		"return 010, 0x1e+1, 0xffffffffffffffffe, 9223372036854775808, .5e1, 0x.8p1, 3., 1e999": `(Return [10 (Binary + 30 1) -2 9.223372036854776e+18 5 1 3 +Inf])`,
	} {
		if chunk, err := new(Grammar).ParseString("", src); chunk.String() != want+"\n" || err != nil {
			t.Errorf("%q: %v\ngot  %vwant %s", src, err, chunk, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for src, want := range map[string]string{
		"x = 3y":              `1:5: malformed number 3y`,
		"x = '\\300'":         `1:5: \300 is too large for a byte`,
		"x = '\\q'":           `1:6: invalid escape \q in a string`,
		"x = [==[ a ]=]\ny()": `1:5: a string is not closed: "[==[" has no "]==]"`,
		"f()\n--[=[ a ]]":     `2:1: unclosed comment: "--[=[" has no "]=]"`,
		"f() = 1":             `1:5: expected`,
		"x = f\n(g).y = 1":    `2:7: expected`,
		" #!/bin/lua":         `1:2: only the very start of a file can be a line with #`,
	} {
		if _, err := new(Grammar).ParseString("", src); !strings.HasPrefix(fmt.Sprint(err), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("%q: got %v\nwant %s", src, err, want)
		}
	}
}

func TestAnyBytes(t *testing.T) {
	if _, err := new(Grammar).ParseString("queue.lua", sample(t)); err != nil {
		t.Fatal(err)
	}
	inputtest.AnyBytes(t, func() inputtest.Grammar[Block] { return new(Grammar) }, sample(t))
}

func TestOneErrorPerEdit(t *testing.T) {
	language := inputtest.Language{Scan: new(Grammar).Scan, Check: func(src string) error {
		_, err := new(Grammar).ParseString("", src)
		return err
	}}
	inputtest.OneErrorPerEdit(t, language, sample(t), 0.96, 0.88)
	inputtest.LostClosers(t, language, sample(t), 0.9, append(inputtest.Brackets, [][2]string{{"function", "end"}, {"if", "end"}, {"for", "end"}, {"repeat", "until"}}...)...)
}

func TestSavedForms(t *testing.T) {
	// Lua takes any bytes in a string, and forbids UTF-16.
	for cause, src := range map[string]string{"U+00A0": "x\u00a0= 1", "U+201C": "x = “a”", "UTF-16": "\xff\xfex\x00"} {
		if _, err := new(Grammar).ParseString("", src); err == nil || !strings.Contains(strings.Split(err.Error(), "\n")[0], cause) {
			t.Errorf("%q: got %v, want a message that names %s", src, err, cause)
		}
	}
}
