package m

// An Atom is *one* operand.
//
//coco:rule Atom = n:int .
func (G) atom(n int) int { return n }
