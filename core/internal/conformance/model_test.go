package conformance

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A language is a grammar in the tests' own model, which shares nothing with the one under test.
type language struct {
	name   string
	rules  []*rule // the start rule first
	levels []level // loosest first

	wild    bool     // it has few terminals, and any rule may start with any other
	catches bool     // it has error alternatives
	soft    []string // keywords that are also an ident
	pragmas bool     // # may stand between any tokens
	mode    bool     // round brackets switch the scanner
	syntax  bool     // it has syntax trees
}

type level struct {
	assoc string
	names []string
}

type ruleKind int

const (
	withMethods ruleKind = iota // its value is a string
	plain                       // it has no value
	tagged
	union
)

type rule struct {
	name        string
	kind        ruleKind
	productions []*production
	ranked      bool // its recursion is settled by precedence
}

type production struct {
	body   *expr  // a sequence
	method string // the name that it logs; empty if it calls nothing
	labels []*label
	prec   string

	fails, wantsPos, wantsSpan bool
}

type op int

const (
	sequence op = iota
	choice
	option
	loop
	terminal
	call
	sync
)

type expr struct {
	op    op
	text  string // of a terminal, as it is written
	weak  bool
	rule  *rule
	items []*expr
	label *label
}

type label struct {
	name     string
	element  string // the Go type of one capture
	many     bool
	required bool // a part that parsed never leaves it zero
}

func (l *label) goType() string {
	if l.many {
		return "[]" + l.element
	}
	return l.element
}

func (e *expr) walk(visit func(*expr)) {
	visit(e)
	for _, item := range e.items {
		item.walk(visit)
	}
}

func (e *expr) has(test func(*expr) bool) (found bool) {
	e.walk(func(e *expr) { found = found || test(e) })
	return found
}

func (e *expr) clone() *expr {
	c := *e
	c.items = nil
	for _, item := range e.items {
		c.items = append(c.items, item.clone())
	}
	return &c
}

// uses reports whether a terminal stands in some rule.
func (l *language) uses(terminal string) bool {
	return slices.ContainsFunc(l.rules, func(r *rule) bool {
		return slices.ContainsFunc(r.productions, func(p *production) bool { return p.body.has(func(e *expr) bool { return e.text == terminal }) })
	})
}

// format writes e in Cocol; capture writes what has a label.
func (e *expr) format(capture func(e *expr, text string) string) string {
	var parts []string
	for _, item := range e.items {
		parts = append(parts, item.format(capture))
	}
	text := strings.Join(parts, " ")
	switch e.op {
	case choice:
		text = "( " + strings.Join(parts, " | ") + " )"
	case option:
		text = "[ " + text + " ]"
	case loop:
		text = "{ " + text + " }"
	case terminal:
		text = e.text
		if e.weak {
			text = "WEAK " + text
		}
	case call:
		text = e.rule.name
	case sync:
		text = "SYNC"
	}
	if e.label != nil {
		return capture(e, text)
	}
	return text
}

// source returns the Go file that declares l.
func (l *language) source() string {
	var directives, decls strings.Builder
	fmt.Fprintf(&directives, "//coco:grammar %s\n", l.rules[0].name)
	for _, level := range l.levels {
		fmt.Fprintf(&directives, "//coco:%s %s\n", level.assoc, strings.Join(level.names, " "))
	}
	if l.soft != nil {
		fmt.Fprintf(&directives, "//coco:soft %s\n", strings.Join(l.soft, " "))
	}
	if l.syntax {
		directives.WriteString("//coco:syntax\n")
	}
	if l.pragmas {
		directives.WriteString("//coco:pragma note = \"#\" .\n")
	}
	if l.mode {
		directives.WriteString("//coco:mode inner FROM \"(\" TO \")\"\n")
	}
	for _, r := range l.rules {
		switch r.kind {
		case tagged:
			decls.WriteString(structSource(r))
		case union:
			decls.WriteString(unionSource(r))
		default:
			for _, p := range r.productions {
				body := p.body.format(func(e *expr, text string) string { return e.label.name + ":" + text })
				if p.prec != "" {
					body += " PREC(" + p.prec + ")"
				}
				if p.method == "" {
					fmt.Fprintf(&directives, "//coco:rule %s = %s .\n", r.name, body)
				} else {
					fmt.Fprintf(&decls, "\n//coco:rule %s = %s .\n%s", r.name, body, methodSource(l.name, p))
				}
			}
		}
	}
	return grammarFile(l.name, directives.String(), decls.String())
}

// arguments returns the Go expressions for what p's handler logs.
func (p *production) arguments(prefix string) string {
	list := []string{strconv.Quote(p.method)}
	for _, l := range p.labels {
		if l.required {
			list = append(list, "whole("+prefix+l.name+")")
		} else {
			list = append(list, prefix+l.name)
		}
	}
	if p.wantsPos {
		list = append(list, prefix+"at")
	}
	if p.wantsSpan {
		list = append(list, prefix+"span")
	}
	return strings.Join(list, ", ")
}

func (p *production) specials() (list []string) {
	if p.wantsPos {
		list = append(list, "at coco.Pos")
	}
	if p.wantsSpan {
		list = append(list, "span coco.Span")
	}
	return list
}

func methodSource(receiver string, p *production) string {
	var params []string
	for _, l := range p.labels {
		params = append(params, l.name+" "+l.goType())
	}
	result, rest := "string", ""
	if p.fails {
		result, rest = "(string, error)", ", nil"
	}
	return fmt.Sprintf("func (%s) %s(%s) %s { return note(%s)%s }\n",
		receiver, p.method, strings.Join(slices.Concat(params, p.specials()), ", "), result, p.arguments(""), rest)
}

func structSource(r *rule) string {
	const cut = "\x00"
	p := r.productions[0]
	tags := strings.Split(p.body.format(func(e *expr, text string) string {
		if e.op == call && e.rule.kind != withMethods {
			return "@@" + cut
		}
		return "@" + text + cut
	}), cut)
	fields := p.specials()
	for i, tag := range tags {
		if tag = strings.TrimSpace(strings.ReplaceAll(tag, `"`, "'")); i < len(p.labels) {
			fields = append(fields, fmt.Sprintf("%s %s `coco:%q`", p.labels[i].name, p.labels[i].goType(), tag))
		} else if tag != "" {
			fields = append(fields, fmt.Sprintf("_ struct{} `coco:%q`", tag))
		}
	}
	return fmt.Sprintf("\ntype %s struct {\n\t%s\n}\n\nfunc (s %[1]s) String() string { return apply(%[3]s) }\n\n//coco:action\nfunc (s *%[1]s) done() { note(%[3]s) }\n",
		r.name, strings.Join(fields, "\n\t"), p.arguments("s."))
}

func unionSource(r *rule) string {
	var members []string
	methods := ""
	for i, p := range r.productions {
		members = append(members, p.body.items[0].rule.name)
		methods += fmt.Sprintf("func (%s%s) is%s() {}\n", "*"[:i%2], members[i], r.name)
	}
	return fmt.Sprintf("\n//coco:rule %s = %s .\ntype %[1]s interface{ is%[1]s() }\n\n%[3]s", r.name, strings.Join(members, " | "), methods)
}
