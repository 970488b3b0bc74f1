package untuned

// Python reads a small language with significant indentation.
//
//coco:grammar File
//coco:indent
//coco:comment FROM "#" TO "\n"
//coco:left "or"
//coco:left "and"
//coco:left "==" "<" ">"
//coco:left "+" "-"
//coco:left "*" "/"
//coco:left "(" "[" "."
//coco:rule Expr = "(" Expr ")" .
type Python struct{}

//coco:rule File = { list:Stmt } .
//coco:rule Block = ":" newline indent list:Stmt { list:Stmt } dedent .
//coco:rule Items = [ list:Expr { "," list:Expr } ] .
func (Python) list(list []*Node) []*Node { return list }

//coco:rule Stmt = "def" name:ident "(" params:Items ")" body:Block .
func (Python) def(name string, params, body []*Node) *Node {
	return &Node{Kind: "def", Text: name, List: body, Else: params}
}

//coco:rule Stmt = "if" cond:Expr body:Block [ "else" otherwise:Block ] .
func (Python) branch(cond *Node, body, otherwise []*Node) *Node {
	return &Node{Kind: "if", Left: cond, List: body, Else: otherwise}
}

//coco:rule Stmt = "for" name:ident "in" items:Expr body:Block .
func (Python) loop(name string, items *Node, body []*Node) *Node {
	return &Node{Kind: "for", Text: name, Left: items, List: body}
}

//coco:rule Stmt = "return" [ value:Expr ] newline .
func (Python) result(value *Node) *Node { return &Node{Kind: "return", Left: value} }

//coco:rule Stmt = left:Expr [ "=" right:Expr ] newline .
func (Python) simple(left, right *Node) *Node { return &Node{Kind: "do", Left: left, Right: right} }

//coco:rule Expr = left:Expr op:("or" | "and" | "==" | "<" | ">" | "+" | "-" | "*" | "/") right:Expr .
func (Python) binary(left *Node, op string, right *Node) *Node {
	return &Node{Kind: op, Left: left, Right: right}
}

//coco:rule Expr = f:Expr "(" args:Items ")" .
func (Python) call(f *Node, args []*Node) *Node { return &Node{Kind: "call", Left: f, List: args} }

//coco:rule Expr = of:Expr "[" key:Expr "]" .
func (Python) index(of, key *Node) *Node { return &Node{Kind: "index", Left: of, Right: key} }

//coco:rule Expr = of:Expr "." name:ident .
func (Python) member(of *Node, name string) *Node { return &Node{Kind: "member", Text: name, Left: of} }

//coco:rule Expr = "[" items:Items "]" .
func (Python) display(items []*Node) *Node { return &Node{Kind: "list", List: items} }

//coco:rule Expr = text:ident | text:int | text:string .
func (Python) atom(text string) *Node { return &Node{Kind: "atom", Text: text} }
