package main

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
)

// A run is a lexer, and what a parser did with it.
type run struct {
	input   string
	Lexed   int
	Tree    string
	Actions [][2]int // the line of each, and how many tokens had been asked for
	Errors  []int    // likewise
	Status  int
}

func (r *run) next() (code int, value string) {
	if r.Lexed++; r.Lexed > len(r.input) {
		return 0, ""
	}
	return int(r.input[r.Lexed-1]), fmt.Sprint(r.Lexed)
}

func (r *run) Error(string) { r.Errors = append(r.Errors, r.Lexed) }

func (r *run) act(line int, values ...string) string {
	if r.Actions = append(r.Actions, [2]int{line, r.Lexed}); len(r.Actions) > 10_000 {
		panic(r) // a conflict can make yacc end an empty alternative for ever
	}
	if r.Tree = fmt.Sprint(line, values); len(r.Tree) > 1000 {
		r.Tree = fmt.Sprint(crc32.ChecksumIEEE([]byte(r.Tree))) // an action in the middle doubles it
	}
	return r.Tree
}

func (r *run) parse(parser string) (done *run) {
	done = r
	defer func() {
		if cause := recover(); cause == r {
			r.Status, r.Actions = -1, nil
		} else if cause != nil {
			panic(cause)
		}
	}()
	r.Status = parsers[parser](r)
	return r
}

var parsers = map[string]func(*run) int{}

func main() {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for asked := (struct{ Grammar, Input string }{}); in.Decode(&asked) == nil; {
		out.Encode([]*run{(&run{input: asked.Input}).parse("old" + asked.Grammar), (&run{input: asked.Input}).parse("new" + asked.Grammar)})
	}
}
