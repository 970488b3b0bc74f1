package conformance

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core"
)

// An input is a list of terminals and a text for it.
type input struct {
	terminals, texts []string
	offsets          []int // of each token, and of the end
	text             string
}

func (l *language) spell(d dice, terminals []string) *input {
	in := &input{terminals: terminals}
	for _, t := range terminals {
		text := strings.Trim(t, `"`)
		switch t {
		case "ident":
			text = pick(d, "a", "b", "c", "x", "y", "zz")
		case "int":
			text = pick(d, "1", "2", "3", "4", "5", "42", "127", "300")
		}
		if l.pragmas && d.percent(20) {
			in.text += "# "
		}
		in.texts, in.offsets = append(in.texts, text), append(in.offsets, len(in.text))
		in.text += text + " "
	}
	in.offsets = append(in.offsets, len(in.text))
	return in
}

// edit inserts, deletes or replaces a few terminals, or cuts the list short.
func edit(d dice, terminals, alphabet []string) []string {
	terminals = slices.Clone(terminals)
	for range pick(d, 1, 1, 1, 2, 4) {
		at := d.IntN(len(terminals) + 1)
		switch n := d.IntN(10); {
		case n < 3 || at == len(terminals):
			terminals = slices.Insert(terminals, at, pick(d, alphabet...))
		case n < 6:
			terminals = slices.Delete(terminals, at, at+1)
		case n < 9:
			terminals[at] = pick(d, alphabet...)
		default:
			terminals = terminals[:at]
		}
	}
	return terminals
}

// A meaning is what the handlers make of a tree, in the notation of testdata/driver.go.
type meaning struct {
	*input
	calls     []string
	value     string
	overflows []int // the offsets of numbers that do not fit their label
}

func meaningOf(t *tree, in *input) *meaning {
	m := &meaning{input: in}
	m.value = m.evaluate(t)
	return m
}

func (m *meaning) evaluate(t *tree) (value string) {
	captured := map[*label][]string{}
	var visit func(*tree)
	visit = func(t *tree) {
		l, shown := t.source.label, strings.Join(m.texts[t.from:t.to], "")
		switch {
		case t.source.op == call:
			shown = m.evaluate(t)
			value = shown
		case l == nil:
			for _, child := range t.children {
				visit(child)
			}
		case l.element == "bool":
			shown = "true"
		case strings.HasSuffix(l.element, "Token"):
			shown = fmt.Sprint(shown, "@", m.offsets[t.from])
		case strings.HasSuffix(l.element, "int8") && shown == "300":
			m.overflows = append(m.overflows, m.offsets[t.from])
		}
		if l != nil && shown == "" && l.many && t.source.op != option && t.source.op != loop {
			shown = "_" // a part that must be parsed gives an element, however empty
		}
		if l != nil && shown != "" {
			captured[l] = append(captured[l], shown)
		}
	}
	for _, child := range t.children {
		visit(child)
	}
	p := t.alternative.production
	if p.method == "" {
		return value
	}
	var args []string
	for _, l := range p.labels {
		switch text := strings.Join(captured[l], " "); {
		case text == "":
			args = append(args, "_")
		case l.many:
			args = append(args, "["+text+"]")
		default:
			args = append(args, text)
		}
	}
	if p.wantsPos {
		args = append(args, fmt.Sprint("@", m.offsets[t.from]))
	}
	if p.wantsSpan && t.from == t.to {
		args = append(args, "_")
	} else if p.wantsSpan {
		args = append(args, fmt.Sprint(m.offsets[t.from], "..", m.offsets[t.to-1]+len(m.texts[t.to-1])))
	}
	m.calls = append(m.calls, p.method+"<"+strings.Join(args, " ")+">")
	return m.calls[len(m.calls)-1]
}

// outline writes the rules and tokens of t.
func (t *tree) outline(in *input) string {
	if t.alternative == nil {
		return in.texts[t.from] + " "
	}
	text := ""
	for _, child := range t.children {
		text += child.outline(in)
	}
	if t.source.op == call {
		return t.source.rule.name + "{ " + text + "} "
	}
	return text
}

// outline writes the interpreter's tree likewise.
func outline(t *core.Tree) string {
	if t.Rule == "" {
		return t.Text + " "
	}
	text := ""
	for _, child := range t.Children {
		text += outline(child)
	}
	return t.Rule + "{ " + text + "} "
}
