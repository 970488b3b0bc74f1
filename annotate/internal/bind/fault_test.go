package bind_test

import (
	"strings"
	"testing"
)

// Each case has one fault, at the place marked by ‸.
func TestFaults(t *testing.T) {
	const n = "\n//coco:rule N = n:int .\nfunc (G) n(n int) int"
	method := func(body, signature string) string { return "//coco:rule S = " + body + " .\nfunc (G) " + signature }
	tagged := func(fields string) string { return "type S struct {\n" + strings.ReplaceAll(fields, "~", "`") + "\n}" }
	for _, c := range []struct{ rules, decls, want string }{
		{"", method("‸nmae:ident", "s(name string)"), "label nmae is not a parameter of s; did you mean name?"},
		{"", "//coco:rule ‸S = ident .\nfunc (G) s(name string)", "no label fills parameter name of s"},
		{"", method("ident", "s(‸string)"), "needs a name"},
		{"", method("x:‸N", "s(x bool)") + n, "rule N has type int, which does not fit parameter x of s, of type bool"},
		{"", method("x:‸ident", "s(x chan int)"), "does not fit parameter x"},
		{"", method(`x:‸"+"`, "s(x int)"), "not a number"},
		{"", method("{‸x:int}", "s(x int)"), "must be a slice"},
		{"", method("x:(‸N N)", "s(x int)") + n, "must be a slice"},
		{"", method(`x:(‸ident {"," ident})`, "s(x []string)"), "joined into one element"},
		{"", method("x:(y:‸N)", "s(x, y int)") + n, "two labels"},
		{"", method("x:‸error", "s(x string)"), "gives a *coco.Error"},
		{"", method("ident", "‸s() (int, int)"), "too many results"},
		{"", method("x:ident", "s(x ‸Missing)"), "undefined: Missing"},
		{"", method("x:‸V", "s(x int)") + "\n//coco:rule V = int .\nfunc (G) v()", "rule V has no value"},
		{"V = N N .", method("x:‸V", "s(x int)") + n, "more than one rule value"},
		{`V = N | ‸"none" .`, method("x:V", "s(x int)") + n, "no rule value to pass on"},
		{"", method("x:N", "s(x int)") + n + "\n//coco:rule N = ident .\nfunc (G) ‸m()", "m returns no value"},
		{"", method("int", "a() int") + "\n" + method("ident", "‸b() string"), "disagree"},
		{"S = ‸x:ident .", "", "has no method"},
		{"", "//coco:rule S<n int> = ident .\nfunc (G) s(‸n string)", "attribute n has type int"},
		{"", "//coco:rule S<n int> = ident .\n//coco:rule ‸S<m int> = int .\nfunc (G) s()", "attributes of S differ"},
		{"", "//coco:token t = \"t\" .\nfunc (G) ‸t(string)", "must return the value"},
		{"", "//coco:pragma t = \"t\" .\nfunc (G) t(‸n int)", "not int"},
		{"", "//coco:scanner\nfunc (G) ‸scan() coco.Scanner", "cannot supply the scanner"},

		{"", "//coco:‸rlue S = ident .\nfunc (G) s()", "did you mean rule?"},
		{"", "‸// coco:rule S = ident .\nfunc (G) s()", "is written //coco:rule"},
		{"", "‸//coco:rule S = ident .\nfunc s()", "no effect"},
		{"", "‸//coco:rule S = ident .\n\nfunc (G) s()", "no effect"},
		{"", "type H int\n‸//coco:rule S = ident .\nfunc (H) a()\n//coco:rule S = int .\nfunc (H) b()", "H is not a grammar"},
		{"", "‸//coco:action\nfunc (G) s()", "struct with coco tags"},
		{"", "‸//coco:left \"+\"\ntype I interface{}", "only //coco:rule"},
		{"", "//coco:grammar S\ntype ‸H[T any] struct{}", "generic"},

		{"", tagged(`X int ~‸parser:"@int"~`), "participle"},
		{"", tagged(`X int ~‸@int~`), "needs the key coco"},
		{"", tagged(`X int ~coco:"'‸\d'"~`), "invalid escape"},
		{"", tagged(`X chan int ~json:"x" coco:"\"é\\t\" @‸int"~`), "does not fit field X"},
		{"", tagged(`X chan int "coco:\"'\\\\n' @‸int\""`), "does not fit field X"},
		{"", tagged(`_ struct{} ~coco:"‸@int"~`), "named _"},
		{"", tagged(`X *G ~coco:"‸@@"~`), "struct G has no coco tags"},
		{"", tagged("‸*S\nX int ~coco:\"@int\"~"), "embeds itself"},
		{"", tagged(`X int ~coco:"@int"~`) + "\n//coco:action\nfunc (S) ‸a() int", "only an error"},
		{"S = ‸Itme .", "type Item struct { X int `coco:\"@int\"` }", "did you mean Item?"},
		{"", "//coco:rule S = ‸A .\ntype S interface{ s() }\ntype A struct { X int `coco:\"@int\"` }", "*A does not implement S"},
	} {
		before, _, _ := strings.Cut(compose(c.rules, c.decls), "‸")
		line, column := 1+strings.Count(before, "\n"), len(before)-strings.LastIndex(before, "\n")
		_, diags := bound(t, strings.ReplaceAll(c.rules, "‸", ""), strings.ReplaceAll(c.decls, "‸", ""))
		if len(diags) != 1 || diags[0].Pos.Line != line || diags[0].Pos.Column != column || !strings.Contains(diags.String(), c.want) {
			t.Errorf("%s\n%s\nwant %d:%d: %s, got\n%s", c.rules, c.decls, line, column, c.want, diags)
		}
	}
}
