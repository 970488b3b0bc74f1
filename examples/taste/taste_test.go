package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// TestMain lets the test binary stand in for the command.
func TestMain(m *testing.M) {
	if os.Getenv("TASTE_AS_COMMAND") != "" {
		main()
	}
	m.Run()
}

func run(src, input string) (string, error) {
	var compiler Taste
	if err := compiler.ParseString("", src); err != nil {
		return "", err
	}
	var out strings.Builder
	err := compiler.run(strings.NewReader(input), &out)
	return out.String(), err
}

func sample(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name + ".taste")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestOutput(t *testing.T) {
	for src, want := range map[string]string{
		sample(t, "hanoi"):     "1 to 3\n1 to 2\n3 to 2\n1 to 3\n2 to 1\n2 to 3\n1 to 3\nTerminé in 7 moves.\n",
		sample(t, "fractions"): "2/3\n7/1\n",

		"begin end": "",
		`begin write 10 - 2 - 3, " ", 1 + 2 * -(3 + 4) / 2; write; end`:                               "5 -6\n\n",
		"var x; proc f(x) var y; begin y := y + x; write y; end begin f(1); f(2); write x, f(3); end": "1\n2\n03\n0\n",
		"var i; begin while i <= 2 do if i >= 1 then write i; end i := i + 1; end end":                "1\n2\n",
		"begin if 1 < 1 then write 1; else write 2; end write 3; end":                                 "2\n3\n",
	} {
		if got, err := run(src, "12 18\n21 3\n0 0"); got != want || err != nil {
			t.Errorf("%s\ngot %q, %v, want %q", src, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for src, want := range map[string]string{
		// WEAK repairs these on the spot, and SYNC finds the next statement.
		"var a b;\nbegin\na := 1\nif a = b write a b; end\nend": `1:7: expected "," or ";", found "b"
4:1: expected "*", "/", "%", "+", "-" or ";", found "if"
4:10: expected "(", "*", "/", "%", "+", "-" or "then", found "write"
4:18: expected "(", "*", "/", "%", "+", "-", "," or ";", found "b"`,
		"var a;\nbegin\na := * 2 ) ;\nwrite 1;\n) ) write c;\nend": `3:6: expected name, number, "(" or "-", found "*"
3:10: expected "*", "/", "%", "+", "-" or ";", found ")"
5:1: expected Statement or "end", found ")"
5:11: c is not declared`,
		"var ; proc (,) begin read 1; end begin end": `1:5: expected name, found ";"
1:12: expected name, found "("
1:27: expected name, found "1"`,
		"var a; 1 2 var b; begin a := b; end": `1:8: expected "var", "proc" or "begin", found "1"`,
		"begin (* a":                          `1:7: unclosed comment: "(*" has no "*)"`,

		"var a, a; begin end":                    "1:8: a is declared twice",
		"proc f() begin end begin f := 1; end":   "1:26: f is a procedure, not a variable",
		"var v; begin v(); end":                  "1:14: v is a variable, not a procedure",
		"proc f(a) begin end begin f(1, a); end": "1:27: wrong number of arguments for f: 2, not 1\n1:32: a is not declared",
		"begin return 1; end":                    "1:7: return outside a procedure",
		"begin write 9223372036854775808; end":   "1:13: 9223372036854775808 does not fit in 64 bits",

		"begin write 1 % (1 - 1); end":           "1:15: division by zero",
		"var a; begin read a, a; end":            `1:22: read "x", which is not a 64-bit integer`,
		"proc f() begin f(); end begin f(); end": "1:16: calls are nested too deeply",
	} {
		if _, err := run(src, "1 x"); err == nil || err.Error() != want {
			t.Errorf("%q\ngot  %v\nwant %s", src, err, want)
		}
	}
}

func TestCommand(t *testing.T) {
	command := exec.Command(os.Args[0], "testdata/fractions.taste")
	command.Env = append(os.Environ(), "TASTE_AS_COMMAND=1")
	command.Stdin = strings.NewReader("4 6")
	out, _ := command.CombinedOutput()
	const want = "2/3\ntestdata/fractions.taste:18:10: no number is left to read\n    read top, bottom;\n         ^\n"
	if status := command.ProcessState.ExitCode(); string(out) != want || status != 1 {
		t.Errorf("exit status %d, output:\n%s", status, out)
	}
}
