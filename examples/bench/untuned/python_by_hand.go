package untuned

type pythonByHand struct {
	lexer
	margins           []int
	dedents, brackets int
}

// PythonByHand builds the tree that [Python] does, of text that is indented with spaces.
func PythonByHand(src string) (file []*Node, err error) {
	defer catch(&err)
	p := &pythonByHand{lexer: lexer{src: src, kind: lineEnd}, margins: []int{0}}
	for p.next(); p.kind != atEnd; {
		file = append(file, p.stmt())
	}
	return file, nil
}

func (p *pythonByHand) next() {
	if p.kind == lineEnd && p.startLine() {
		return
	}
	if p.dedents > 0 {
		p.kind = dedent
		p.dedents--
		return
	}
	for p.at < len(p.src) {
		switch c := p.src[p.at]; {
		case c == ' ' || c == '\n' && p.brackets > 0:
			p.at++
		case c == '#':
			p.skipTo('\n')
		case c == '\n':
			p.kind = lineEnd
			p.at++
			return
		default:
			p.token()
			p.classify()
			return
		}
	}
	p.kind = atEnd
}

func (p *pythonByHand) classify() {
	switch p.kind {
	case name:
		switch p.value {
		case "def", "if", "else", "for", "in", "return", "or", "and":
			p.kind = keyword
		}
	case '(', '[':
		p.brackets++
	case ')', ']':
		p.brackets--
	case '=':
		if p.at < len(p.src) && p.src[p.at] == '=' {
			p.kind, p.value = equals, "=="
			p.at++
		}
	}
}

// startLine passes empty lines and a margin, and reports whether a block opens.
func (p *pythonByHand) startLine() bool {
	margin := 0
	for p.at < len(p.src) {
		if c := p.src[p.at]; c == ' ' {
			margin++
		} else if c == '\n' {
			margin = 0
		} else if c == '#' {
			p.skipTo('\n')
			continue
		} else {
			break
		}
		p.at++
	}
	if margin > p.margins[len(p.margins)-1] {
		p.kind, p.margins = indent, append(p.margins, margin)
		return true
	}
	for margin < p.margins[len(p.margins)-1] {
		p.margins = p.margins[:len(p.margins)-1]
		p.dedents++
	}
	if margin != p.margins[len(p.margins)-1] {
		p.fail()
	}
	return false
}

func (p *pythonByHand) expect(kind int) string {
	value := p.value
	if p.kind != kind {
		p.fail()
	}
	p.next()
	return value
}

func (p *pythonByHand) block() (list []*Node) {
	p.expect(':')
	p.expect(lineEnd)
	p.expect(indent)
	for list = append(list, p.stmt()); p.kind != dedent; {
		list = append(list, p.stmt())
	}
	p.next()
	return list
}

func (p *pythonByHand) stmt() *Node {
	if p.kind != keyword {
		n := &Node{Kind: "do", Left: p.expr(0)}
		if p.kind == '=' {
			p.next()
			n.Right = p.expr(0)
		}
		p.expect(lineEnd)
		return n
	}
	n := &Node{Kind: p.expect(keyword)}
	switch n.Kind {
	case "def":
		n.Text = p.expect(name)
		p.expect('(')
		n.Else = p.items(')')
		n.List = p.block()
	case "if":
		n.Left, n.List = p.expr(0), p.block()
		if p.isKeyword("else") {
			p.next()
			n.Else = p.block()
		}
	case "for":
		n.Text = p.expect(name)
		if p.expect(keyword) != "in" {
			p.fail()
		}
		n.Left, n.List = p.expr(0), p.block()
	case "return":
		if p.kind != lineEnd {
			n.Left = p.expr(0)
		}
		p.expect(lineEnd)
	default:
		p.fail()
	}
	return n
}

func (p *pythonByHand) items(closer int) (list []*Node) {
	if p.kind != closer {
		for list = append(list, p.expr(0)); p.kind == ','; list = append(list, p.expr(0)) {
			p.next()
		}
	}
	p.expect(closer)
	return list
}

// level returns that of the next token as an infix operator, or 0.
func (p *pythonByHand) level() int {
	switch p.kind {
	case keyword:
		if p.value == "or" {
			return 1
		} else if p.value == "and" {
			return 2
		}
	case equals, '<', '>':
		return 3
	case '+', '-':
		return 4
	case '*', '/':
		return 5
	}
	return 0
}

func (p *pythonByHand) expr(above int) *Node {
	left := p.operand()
	for level := p.level(); level > above; level = p.level() {
		op := p.expect(p.kind)
		left = &Node{Kind: op, Left: left, Right: p.expr(level)}
	}
	return left
}

func (p *pythonByHand) operand() (n *Node) {
	switch p.kind {
	case name, number, text:
		n = &Node{Kind: "atom", Text: p.expect(p.kind)}
	case '[':
		p.next()
		n = &Node{Kind: "list", List: p.items(']')}
	default:
		p.expect('(')
		n = p.expr(0)
		p.expect(')')
	}
	for {
		switch p.kind {
		case '(':
			p.next()
			n = &Node{Kind: "call", Left: n, List: p.items(')')}
		case '[':
			p.next()
			n = &Node{Kind: "index", Left: n, Right: p.expr(0)}
			p.expect(']')
		case '.':
			p.next()
			n = &Node{Kind: "member", Text: p.expect(name), Left: n}
		default:
			return n
		}
	}
}
