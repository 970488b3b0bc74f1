package untuned

// A Node is part of the tree of a script or a template.
type Node struct {
	Kind, Text  string
	Left, Right *Node
	List, Else  []*Node
}
