package untuned

import (
	"strings"
	"unicode/utf8"
)

type templateByHand struct{ lexer }

// TemplateByHand builds the tree that [Template] does.
func TemplateByHand(src string) (n *Node, err error) {
	defer catch(&err)
	p := &templateByHand{lexer{src: src}}
	if p.next(); p.kind != '`' {
		p.fail()
	}
	if n = p.parts(); p.kind != atEnd {
		p.fail()
	}
	return n, nil
}

func (p *templateByHand) next() {
	for p.at < len(p.src) && (p.src[p.at] == ' ' || p.src[p.at] == '\n') {
		p.at++
	}
	if p.at == len(p.src) {
		p.kind = atEnd
		return
	}
	p.token()
}

// parts is called just after a backquote.
func (p *templateByHand) parts() *Node {
	n := &Node{Kind: "quoted"}
	for {
		end := p.at
		for end < len(p.src) && p.src[end] != '`' && p.src[end] != '$' {
			end++
		}
		text := p.src[p.at:end]
		if end == len(p.src) || !utf8.ValidString(text) {
			p.fail()
		}
		if text != "" {
			n.List = append(n.List, &Node{Kind: "text", Text: text})
		}
		if p.src[end] == '`' {
			p.at = end + 1
			p.next()
			return n
		}
		if !strings.HasPrefix(p.src[end:], "${") {
			p.fail()
		}
		p.at = end + 2
		p.next()
		if n.List = append(n.List, p.expr()); p.kind != '}' {
			p.fail()
		}
	}
}

func (p *templateByHand) expr() *Node {
	left := p.operand()
	for p.kind == '+' {
		p.next()
		left = &Node{Kind: "+", Left: left, Right: p.operand()}
	}
	return left
}

func (p *templateByHand) operand() (n *Node) {
	switch p.kind {
	case name, number:
		n = &Node{Kind: "atom", Text: p.value}
		p.next()
	case '`':
		n = p.parts()
	default:
		p.fail()
	}
	for ; p.kind == '.' || p.kind == '('; p.next() {
		if p.kind == '(' {
			n = &Node{Kind: "call", Left: n, List: p.arguments()}
			continue
		}
		if p.next(); p.kind != name {
			p.fail()
		}
		n = &Node{Kind: "member", Text: p.value, Left: n}
	}
	return n
}

// arguments goes from an opening bracket to its closer.
func (p *templateByHand) arguments() (list []*Node) {
	if p.next(); p.kind != ')' {
		for list = append(list, p.expr()); p.kind == ','; list = append(list, p.expr()) {
			p.next()
		}
	}
	if p.kind != ')' {
		p.fail()
	}
	return list
}
