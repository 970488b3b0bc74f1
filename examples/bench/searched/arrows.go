// Package searched has two languages that take unbounded lookahead as their
// specifications write them. Each also comes factored by hand, so that one token
// decides; that form accepts a little more, and its methods refuse the rest.
// Both forms count the same things.
package searched

import "errors"

//go:generate go tool cocotag -strict

// Arrows has arrow functions beside expressions in brackets. Its value is how many parameters they have.
//
//coco:grammar Program
//coco:left "<"
//coco:left "+" "-"
//coco:left "*"
//coco:rule Statement = "let" ident "=" Assignment ";" | Assignment ";" .
//coco:rule Assignment = Arrow | Binary .
//coco:rule Binary = Member .
//coco:rule Member = Primary .
type Arrows struct{}

//coco:rule Program = { counts:Statement } .
//coco:rule Primary = "(" counts:Assignment { "," counts:Assignment } ")" .
//coco:rule Primary = "[" [ counts:Assignment { "," counts:Assignment } ] "]" .
//coco:rule Parameters = "(" [ counts:Parameter { "," counts:Parameter } ] ")" .
//coco:rule Member = counts:Member "(" [ counts:Assignment { "," counts:Assignment } ] ")" .
func (Arrows) list(counts []int) int { return sum(counts) }

//coco:rule Arrow = x:Parameters "=>" y:Assignment .
//coco:rule Binary = x:Binary ( "<" | "+" | "-" | "*" ) y:Binary .
func (Arrows) pair(x, y int) int { return x + y }

//coco:rule Assignment = ident "=" x:Assignment .
//coco:rule Member = x:Member "." ident .
func (Arrows) same(x int) int { return x }

//coco:rule Parameter = ident [ "=" x:Assignment ] .
func (Arrows) parameter(x int) int { return x + 1 }

//coco:rule Parameters = ident .
func (Arrows) soleParameter() int { return 1 }

//coco:rule Primary = ident | int | string .
func (Arrows) operand() int { return 0 }

func sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

// FactoredArrows reads parameters as an expression, and checks them when it meets the arrow.
//
//coco:grammar Program
//coco:left "<"
//coco:left "+" "-"
//coco:left "*"
//coco:rule Statement = "let" ident "=" Assignment ";" | Assignment ";" .
//coco:rule Assignment = Binary .
//coco:rule Binary = Member .
//coco:rule Member = Primary .
type FactoredArrows struct{}

// A cover is an expression that may turn out to be parameters.
type cover struct {
	count int
	names int // how many parameters it would be; -1 if it cannot be any
}

//coco:rule Program = { items:Statement } .
func (FactoredArrows) program(items []cover) int { return FactoredArrows{}.list(items).count }

//coco:rule Primary = "(" [ items:Assignment { "," items:Assignment } ] ")" .
func (FactoredArrows) brackets(items []cover) (all cover) {
	for _, item := range items {
		all.count += item.count
		if all.names >= 0 && item.names == 1 {
			all.names++
		} else {
			all.names = -1
		}
	}
	return all
}

//coco:rule Primary = "[" [ items:Assignment { "," items:Assignment } ] "]" .
//coco:rule Member = items:Member "(" [ items:Assignment { "," items:Assignment } ] ")" .
func (g FactoredArrows) list(items []cover) cover { return cover{g.brackets(items).count, -1} }

//coco:rule Assignment = x:Binary "=>" y:Assignment .
func (FactoredArrows) arrow(x, y cover) (cover, error) {
	if x.names < 0 {
		return cover{}, errors.New("these are no parameters")
	}
	return cover{x.count + x.names + y.count, -1}, nil
}

//coco:rule Assignment = x:Binary "=" y:Assignment .
func (FactoredArrows) assign(x, y cover) (cover, error) {
	if x.names != 1 {
		return cover{}, errors.New("this is no name")
	}
	return cover{y.count, 1}, nil
}

//coco:rule Binary = x:Binary ( "<" | "+" | "-" | "*" ) y:Binary .
func (FactoredArrows) pair(x, y cover) cover { return cover{x.count + y.count, -1} }

//coco:rule Member = x:Member "." ident .
func (FactoredArrows) field(x cover) cover { return cover{x.count, -1} }

//coco:rule Primary = ident .
func (FactoredArrows) name() cover { return cover{0, 1} }

//coco:rule Primary = int | string .
func (FactoredArrows) literal() cover { return cover{0, -1} }
