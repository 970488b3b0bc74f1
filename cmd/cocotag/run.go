package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/cocotag/cocotag/core"
	"github.com/cocotag/cocotag/runtime/coco"
)

var runCommand = &command{
	name:    "run",
	args:    "[-tokens] [-trace] [-json] [flags] package-or-file.atg input…",
	summary: "try a grammar on input, with no Go build",
	details: `Run parses each input (- is standard input) and prints its tree, with errors
under their source lines. No methods or inline code run.`,
	setup: func(flags *flag.FlagSet) func([]string) error {
		opts, r := grammarFlags(flags), new(runner)
		flags.BoolVar(&r.tokens, "tokens", false, "print the tokens instead of parsing")
		flags.BoolVar(&r.trace, "trace", false, "print each rule as it is entered and left, and each token")
		flags.BoolVar(&r.json, "json", false, "print one JSON object for each input")
		return func(args []string) error {
			switch {
			case len(args) < 2:
				return usagef("run needs a grammar and an input, as in: cocotag run . input.txt")
			case r.trace && (r.tokens || r.json):
				return usagef("-trace goes with neither -tokens nor -json")
			}
			g, err := loadGrammar(args[:1], opts)
			if err != nil {
				return err
			}
			r.plan, r.out = g.Plan, bufio.NewWriter(os.Stdout)
			return r.runAll(args[1:])
		}
	},
}

type runner struct {
	tokens, trace, json bool
	plan                *core.Plan
	out                 *bufio.Writer
}

func (r *runner) runAll(inputs []string) (outcome error) {
	for _, limit := range r.plan.RunLimits() {
		fmt.Fprintln(os.Stderr, "cocotag: note:", limit)
	}
	for _, name := range inputs {
		var src []byte
		var err error
		if name == "-" {
			name = "<stdin>"
			src, err = io.ReadAll(os.Stdin)
		} else {
			src, err = os.ReadFile(name)
		}
		if err != nil {
			fmt.Fprintln(os.Stderr, "cocotag:", err)
			outcome = errReported
			continue
		}
		if len(inputs) > 1 && !r.json {
			fmt.Fprintf(r.out, "%s:\n", name)
		}
		errs := r.run(name, src)
		if err := r.out.Flush(); err != nil {
			return err
		}
		if errs != nil {
			if outcome = errReported; !r.json {
				fmt.Fprintln(os.Stderr, coco.Snippet(errs, string(src)))
			}
		}
	}
	return outcome
}

// run prints what the flags ask for of one input, and returns its errors.
func (r *runner) run(name string, src []byte) (errs coco.ErrorList) {
	var trees []*core.Tree
	if r.tokens {
		for tok, err := range r.plan.Tokens(name, bytes.NewReader(src)) {
			if err != nil {
				errs = append(errs, err.(*coco.Error))
			} else {
				trees = append(trees, tok)
			}
		}
	} else {
		var trace func(core.Event)
		if r.trace {
			trace = r.printEvent
		}
		tree, err := r.plan.Run(name, bytes.NewReader(src), trace)
		errs, _ = err.(coco.ErrorList)
		trees = append(trees, tree)
	}
	switch {
	case r.json:
		r.printJSON(name, trees, errs)
	case !r.trace:
		r.printTrees(trees, 0)
	}
	return errs
}

// indentation stops growing at some depth, lest the output be quadratic in the input.
func indentation(depth int) string {
	const deepest = 60
	if depth > deepest {
		return fmt.Sprintf("%s(%d) ", strings.Repeat("  ", deepest), depth)
	}
	return strings.Repeat("  ", depth)
}

func describeToken(t *core.Tree) string {
	at := t.Span.Start
	switch text := fmt.Sprintf("%q", t.Text); {
	case t.Span.Start == t.Span.End && strings.HasPrefix(t.Terminal, `"`):
		return fmt.Sprintf("%s (missing) %d:%d", t.Terminal, at.Line, at.Column)
	case t.Text == "" || text == t.Terminal:
		return fmt.Sprintf("%s %d:%d", t.Terminal, at.Line, at.Column)
	default:
		return fmt.Sprintf("%s %s %d:%d", t.Terminal, text, at.Line, at.Column)
	}
}

func (r *runner) printTrees(trees []*core.Tree, depth int) {
	for _, t := range trees {
		if t.Rule == "" {
			fmt.Fprintln(r.out, indentation(depth)+describeToken(t))
			continue
		}
		fmt.Fprintln(r.out, indentation(depth)+t.Rule)
		r.printTrees(t.Children, depth+1)
	}
}

func (r *runner) printEvent(e core.Event) {
	if e.Token != nil {
		fmt.Fprintln(r.out, indentation(e.Depth)+describeToken(e.Token))
		return
	}
	verb := "enter"
	if e.Leave {
		verb = "leave"
	}
	fmt.Fprintf(r.out, "%s%s %s %d:%d\n", indentation(e.Depth), verb, e.Rule, e.Pos.Line, e.Pos.Column)
}

// printJSON writes the tree by hand, since encoding/json limits how deeply values nest.
func (r *runner) printJSON(name string, trees []*core.Tree, errs coco.ErrorList) {
	fmt.Fprintf(r.out, `{"input":%s,`, jsonText(name))
	if r.tokens {
		fmt.Fprint(r.out, `"tokens":`)
		r.printJSONList(trees)
	} else {
		fmt.Fprint(r.out, `"tree":`)
		r.printJSONTree(trees[0])
	}
	type jsonError struct {
		Start    inputPlace `json:"start"`
		End      inputPlace `json:"end"`
		Message  string     `json:"message"`
		Expected []string   `json:"expected,omitempty"`
		Found    string     `json:"found,omitempty"`
	}
	list := []jsonError{}
	for _, e := range errs {
		list = append(list, jsonError{placeOf(e.Pos), placeOf(e.End), e.Msg, e.Expected, e.Found})
	}
	fmt.Fprintf(r.out, `,"errors":%s}`+"\n", jsonText(list))
}

func (r *runner) printJSONList(trees []*core.Tree) {
	fmt.Fprint(r.out, "[")
	for i, t := range trees {
		if i > 0 {
			fmt.Fprint(r.out, ",")
		}
		r.printJSONTree(t)
	}
	fmt.Fprint(r.out, "]")
}

func (r *runner) printJSONTree(t *core.Tree) {
	if t.Rule == "" {
		fmt.Fprintf(r.out, `{"terminal":%s,"text":%s`, jsonText(t.Terminal), jsonText(t.Text))
	} else {
		fmt.Fprintf(r.out, `{"rule":%s`, jsonText(t.Rule))
	}
	if t.Span.Start.Line > 0 {
		fmt.Fprintf(r.out, `,"start":%s,"end":%s`, jsonText(placeOf(t.Span.Start)), jsonText(placeOf(t.Span.End)))
	}
	if t.Rule != "" {
		fmt.Fprint(r.out, `,"children":`)
		r.printJSONList(t.Children)
	}
	fmt.Fprint(r.out, "}")
}

type inputPlace struct {
	Offset int `json:"offset"`
	Line   int `json:"line"`
	Column int `json:"column"`
}

func placeOf(pos coco.Pos) inputPlace { return inputPlace{pos.Offset, pos.Line, pos.Column} }

// jsonText encodes a value that is known to be encodable.
func jsonText(value any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value)
	return strings.TrimSuffix(text.String(), "\n")
}
