package main

import (
	"cmp"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"unicode/utf8"

	"github.com/cocotag/cocotag/examples/lua"
)

// notSyntax matches what luac refuses although the manual's syntax has it.
var notSyntax = regexp.MustCompile(`no visible label|break outside a loop|jumps into the scope|label '.*' already defined|` +
	`outside a vararg function|unknown attribute|attempt to assign to const|multiple to-be-closed|too many|limit|overflow`)

// luacError returns what luac says of src, or nothing if it takes it.
func luacError(t *testing.T, luac, src string) string {
	path := filepath.Join(t.TempDir(), "in.lua")
	if err := os.WriteFile(path, []byte(src), 0o666); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command(luac, "-p", path).CombinedOutput()
	if err == nil {
		return ""
	}
	return cmp.Or(string(out), err.Error())
}

// damage deletes, replaces or doubles a token or a character.
func damage(random *rand.Rand, src string, pieces [][]int) string {
	at, other := pieces[random.IntN(len(pieces))], pieces[random.IntN(len(pieces))]
	from, to, piece := at[0], at[1], src[other[0]:other[1]]
	if random.IntN(4) == 0 {
		from += random.IntN(to - from)
		to, piece = from+1, string(`[]="'\-.x0e #`[random.IntN(13)])
	}
	return src[:from] + []string{"", piece, piece + " " + src[from:to], piece + src[from:to]}[random.IntN(4)] + src[to:]
}

func TestLuaAgreesWithLuac(t *testing.T) {
	luac, err := exec.LookPath("luac5.4")
	if err != nil {
		t.Skip("luac5.4 is not installed")
	}
	copies := 15
	if os.Getenv("COCOTAG_FULL") != "" {
		copies = 200
	}
	random, tally := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	paths, err := luaFiles()
	if err != nil || len(paths) == 0 {
		t.Fatalf("no files from gopher-lua: %v", err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		src := string(data)
		var pieces [][]int
		for token := range new(lua.Grammar).Scan("", src) {
			if token.Text != "" {
				pieces = append(pieces, []int{token.Pos.Offset, token.Pos.Offset + len(token.Text)})
			}
		}
		tally["files"]++
		if !utf8.Valid(data) {
			tally["not UTF-8"]++
		}
		for i, text := 0, src; i <= copies && pieces != nil; i, text = i+1, damage(random, src, pieces) {
			_, ours := new(lua.Grammar).ParseString(path, text)
			switch theirs := luacError(t, luac, text); {
			case notSyntax.MatchString(theirs):
				tally[notSyntax.FindString(theirs)]++
			case (theirs == "") != (ours == nil):
				at := 0
				for at < min(len(text), len(src)) && text[at] == src[at] {
					at++
				}
				t.Errorf("%s, changed at %q:\nluac: %s\nours: %v", path, text[max(at-40, 0):min(at+40, len(text))], theirs, ours)
			case ours == nil:
				tally["accepted"]++
			default:
				tally["rejected"]++
			}
		}
	}
	if t.Log(tally); tally["accepted"] < tally["files"] || tally["rejected"] < tally["files"] {
		t.Error("too few verdicts")
	}
}
