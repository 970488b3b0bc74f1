package golang

import (
	"strings"
	"testing"
)

// corners holds sources by the text around them. Each is put in place of the $.
var corners = []struct {
	frame          string
	valid, invalid []string
}{
	{
		frame: "$",
		valid: []string{
			"package p", "package p;", "package p // end", "package p /* end */", "package p /*\n*/ var a int",
			"\uFEFFpackage p\nvar a int", "package p\r\n\r\n// c\r\nvar a = `x\r\ny\r` + b\r\n", "\n\npackage\np\n\n",
			`package p; import (); import ("a"; . "b"; _ "c";); import d ` + "`d`", "package p; var é, 世界, a٣ int",
			"package p\n//line a.y:10\nvar a int\n//line /b/../c.y:20:5\r\nvar b int\n//line :30:1\nvar c int\n//line :40\nvar d int",
			"package p; var a /*line a:b.y:7:3*/ int\n //line indented:1\nvar b = `\n//line quoted:1\n`\n//line up\nvar c int",
		},
		invalid: []string{
			"", "package", "package p;;", "package p var a int", `package p; var a int; import "b"`, "package p; import a",
			"package p /* open", "package p // \xff", "package p // \x00", "package p // \uFEFF", "\uFEFF\uFEFFpackage p",
			"\xff\xfep\x00a\x00c\x00k\x00a\x00g\x00e\x00 \x00p\x00", "package p; a := 1", "package p; var ٣ int",
		},
	},
	{
		frame: "package p; $",
		valid: []string{
			"const (); var (); type ()", "const (a, b = iota, 1; c, d; e T)", "var (a int; b, c = 1, 2;)",
			"func f()", "func (T) m()", "func (t *T[A, _]) m() {}", "func f[A, B any, C ~int | *A,](A) (b B)",
		},
		invalid: []string{
			"var a", "var (;)", "var (a int;;)", "const a, = 1", "func f()\n{}", "func f[]()", "func f[A]()", "func (T) m[A any]()",
		},
	},
	{
		frame: "package p; type T$",
		valid: []string{
			" [N]int", " []int", " [...]int", " [a.N]int", " [N + 1]int", " [N * M]int", " [N * M + 1]int", " [f(N)]int",
			" [len([3]int{})]int", " [N * len([]byte(s))]int", " [2 * N]int", " [(N)]int", " [N * M | K]int",
			"[P *C] int", "[P (C)] int", "[P *C,] int", "[P (C),] int", "[P *C, Q any] int", "[P *C | D, Q, R any,] int",
			"[P *[]C] int", "[P *struct{}] int", "[P *C | ~D] int", "[P *C | D | func()] int", "[P ([]C)] int", "[P *(chan C)] int",
			"[P (*struct{})] int", "[P **[]C] int", "[P ([]C | D)] int", "[P (C) | ~D] int",
			"[P any] int", "[P, Q any] int", "[P []E] int", "[P [N]E] int", "[P ~int] int", "[P <-chan E] int", "[P a.C[P]] int",
			"[P interface{ *C }] int", "[P map[K]V] int", "[P func()] int", " = U", "[P any] = U[P]", "[P *C,] = U[P]",
		},
		invalid: []string{" [N,]int", " [N + 1,]int", " [N] = int", "[P *C] = int", "[P *C + D,] int", "[P any, Q] int", "[P any]"},
	},
	{
		frame: "package p; var v $",
		valid: []string{
			"struct{ a [N]T; b[T]; c []T; d[K, V]; e[T,]; f.g[T]; *h; *i.j[T]; k, l [2]T `t`; m \"t\"; n (T) }",
			"func(a [N]T, b []T)", "func(a[T], b[K, V], c.d, *e, (f), ...g)", "func(a, b T, c ...U,)", "func(a (T))", "func(a [N][M]T)",
			"func() (a, b T)", "func() (T)", "func() ()", "func() func() *T", "func() <-chan T", "func() [2]T",
			"interface{ m(); n(a T) U; E; a.E; E[T]; ~int | []T; *T; (T); func() }",
			"chan<- chan T", "chan (<-chan T)", "<-chan <-chan T", "chan<- <-chan T", "<-chan chan<- T",
			"map[[2]K]func()", "a[*b, []c, <-chan d, (e), f.g[h], func(), struct{}]",
		},
		invalid: []string{
			"struct{ (T) }", "struct{ *(T) }", "struct{ a, b }", "struct{ ; }", "struct{ []T }", "struct{ a.b c }",
			"func(a, b T, c)", "func(a T, *b)", "func(a.b, c T)", "func(a ...T, b U)", "func(a, b ...T)", "func(...T, U)", "func() (...T)",
			"func(,)", "func[P any]()", "interface{ m[P any]() }", "interface{ a, b() }", "a[]", "a[1]", "a[b + c]", "a.b.c", "<-T", "~T",
		},
	},
	{
		frame: "package p; var v = $",
		valid: []string{
			"0", "00", "0_7", "0o17", "0O_7", "0b1_0", "0B1", "0x_fF", "0X1e+2", "1_000", "1.", ".5", "09.5", "09e1", "1.e+3", "1_0.0_1E-1_0",
			"0x1p2", "0x.8P-1", "0x_1.p+0", "0i", "089i", "1.i", ".5e3i", "0b1i", "0o7i", "0xfi", "0x1p2i", "1..a",
			`'a'`, `'世'`, `'\''`, `'"'`, `'\377'`, `'\xff'`, `'\u00e9'`, `'\U0010ffff'`, "'\uFFFD'", `""`, `"\\\"\a\000'"`, "``", "`\\`",
			"a || b && c == d + e * -f", "a - b - c &^ d << e", "*a * *b", "&a & ^b", "<-a < -b", "!<-<-a", "- -a",
			"(<-chan T)(c)", "<-chan T(c)", "make(<-chan <-chan T)", "make(<-chan<- chan T)", "make(<-chan chan<- T)", "make(chan<- T)",
			"[]T(a)", "[]a.b(c)", "[]*T{}", "func() {}()", "(func())(f)", "func() (T)", "[]func(){}", "interface{}(a)", "(*T).m",
			"a[:]", "a[b:]", "a[:c]", "a[b:c:d]", "a[:c:d]", "a[b,]", "a[b, c](d)", "a.(T).b", "a.(type)", "f(a...)", "f(a, b...,)",
			"T{}", "a.T[U]{b: c, {d}: {e},}", "[...]T{1: {}}", "map[K]V{}[k]", "struct{}{}", "&T{}.a", "a.\nb", "a +\nb", "a /* c */ + b",
		},
		invalid: []string{
			"08", "0x", "0b2", "0o8", "1_", "1__0", "0_x1", "1e", "0x1.8", "0x.p1", "1p2", "1._5", "0b1.0",
			"''", "'ab'", `'\"'`, `'\400'`, `'\ud800'`, `'\U00110000'`, `'\x1'`, "'\n'", `"\'"`, `"\z"`, `"\u12"`, "\"a\nb\"", `"a`, "`a", "\"\x00\"",
			"a[]", "a[b::d]", "a[b:c:]", "a[:::]", "a[b, c:]", "f(...)", "f(a..., b)", "f(,)", "(T){}", "f(){}", "T{,}", "T{a\n}", "a.()",
			"make(<-<-chan T)", "make(<-chan<- T)", "a\n+ b", "a /*\n*/ + b", "a ? b", "()",
		},
	},
	{
		frame: "package p; func f() { $ }",
		valid: []string{
			"", ";", ";;", "a;;b", "{}", "{;};", "L:", "L: ;", "L:\n", "L: ; a", "L: M:", "L: M: for {}", "L: {}", "a; L:",
			"a++; b--", "a <- b", "<-a", "a, b = b, a", "a &^= b", "*a, b.c := d", "(a)", "var a T; const b = 1; type c d",
			"goto L; break; break L; continue\nL: fallthrough", "return", "return\na", "return a, b", "go f(); defer func() {}()",
			"if a {}", "if ; a {}", "if a := b; c {} else if d {} else {}", "if a\nb {}", "if a == (T{}) {}", "if f(T{}) {}", "if a[T{}] {}",
			"if []T{{}}[0] == a {}", "if func() bool { return T{} == a }() {}", "if func() { if a {} }; b {}", "if a.b {}; c = T{}",
			"for {}", "for a {}", "for ;; {}", "for a := 0; a < b; a++ {}", "for ; a; {}", "for a; ; b {}", "for range a {}",
			"for a = range b {}", "for a, b := range map[K]V{} {}", "for a[0], b.c = range [...]T{{}} {}", "for range (T{}) {}",
			"switch {}", "switch ; {}", "switch a; {}", "switch a := b; c {}", "switch a { case b, T{}: c; default: }", "switch { case a: ; case b: L: }",
			"switch a.(type) {}", "switch a; b := c.(type) { case *T, []T, nil: d }", "switch { case a: L: ; default: }", "switch (a.(type)) {}",
			"select {}", "select { case <-a: case b <- T{}: c; case d = <-e: case f, g := <-h: default: }",
		},
		invalid: []string{
			"a b", "a, b", "a, b++", "a.b: c", "(a): b", "goto", "go f", "defer (f())", "else {}", "case a:", "import \"a\"", "func g() {}",
			"if {}", "if a; {}", "if a := b {}", "if a == T{} {}", "if a\n{}", "if a {} else b", "if a {}\nelse {}",
			"for a; b {}", "for a := b {}", "for a, b, c := range d {}", "for a += range b {}", "for range a; ; {}",
			"switch a := b {}", "switch a = b.(type) {}", "switch { a }", "switch { case: }", "switch { case a: b case c: }", "switch { case a: L: default: }",
			"select a {}", "select { case a++: }", "select { case a, b: }", "select { case a += <-b: }",
		},
	},
}

func TestCorners(t *testing.T) {
	for _, group := range corners {
		check := func(text string, valid bool) {
			src := strings.Replace(group.frame, "$", text, 1)
			if err := checkTree(t, src); (err == nil) != valid {
				t.Errorf("%q: valid is %t, but the error is %v", src, valid, err)
			} else if problem := disagreement("dir/in.go", src); problem != "" {
				t.Errorf("%q: %s", src, problem)
			}
		}
		for _, text := range group.valid {
			check(text, true)
		}
		for _, text := range group.invalid {
			check(text, false)
		}
	}
}
