package untuned

// Template reads text between backquotes, with holes in which there may be more such text.
//
//coco:grammar Quoted
//coco:token text = /[^`$]+/ .
//coco:mode quoted FROM "`" TO "`" TOKENS text "${"
//coco:mode hole FROM "${" TO "}"
//coco:left "+"
//coco:left "." "("
//coco:rule Part = "${" Expr "}" .
//coco:rule Expr = Quoted .
type Template struct{}

//coco:rule Quoted = "`" { parts:Part } "`" .
func (Template) quoted(parts []*Node) *Node { return &Node{Kind: "quoted", List: parts} }

//coco:rule Part = text:text .
func (Template) text(text string) *Node { return &Node{Kind: "text", Text: text} }

//coco:rule Expr = left:Expr "+" right:Expr .
func (Template) sum(left, right *Node) *Node { return &Node{Kind: "+", Left: left, Right: right} }

//coco:rule Expr = of:Expr "." name:ident .
func (Template) member(of *Node, name string) *Node {
	return &Node{Kind: "member", Text: name, Left: of}
}

//coco:rule Expr = f:Expr "(" [ args:Expr { "," args:Expr } ] ")" .
func (Template) call(f *Node, args []*Node) *Node { return &Node{Kind: "call", Left: f, List: args} }

//coco:rule Expr = text:ident | text:int .
func (Template) atom(text string) *Node { return &Node{Kind: "atom", Text: text} }
