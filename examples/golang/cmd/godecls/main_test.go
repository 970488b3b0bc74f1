package main

import (
	"strings"
	"testing"
)

func TestList(t *testing.T) {
	const src = `package p
import "io"
type T int
const a, b = 1, 2
var broken map[]int
func (*T) m() {}
`
	const want = `a.go:2:8: import "io"
a.go:3:6: type T
a.go:4:7: const a
a.go:4:10: const b
a.go:6:11: func (*T).m
`
	var out strings.Builder
	err := list(&out, "a.go", src)
	if out.String() != want || err == nil || !strings.HasPrefix(err.Error(), "a.go:5:16: ") {
		t.Errorf("got\n%s%v\nwant\n%sand an error at 5:16", &out, err, want)
	}
}
