// Package statements is the grammar to which the benchmark adds one feature at a time.
// Its methods only count, so that what a feature costs is not lost among allocations.
package statements

//coco:grammar File
//coco:comment FROM "#" TO "\n"
//coco:left "+" "-"
//coco:left "*"
//coco:rule Expr = "(" Expr ")" .
type Grammar struct{}

//coco:rule File = { counts:Stmt newline } .
//coco:rule Expr = ident "(" [ counts:Expr { "," counts:Expr } ] ")" .
//coco:rule Expr = "[" [ counts:Expr { "," counts:Expr } ] "]" .
func (Grammar) list(counts []int) (sum int) {
	for _, n := range counts {
		sum += n
	}
	return sum
}

//coco:rule Stmt = "let" ident "=" n:Expr | "print" n:Expr | "use" string .
func (Grammar) stmt(n int) int { return n + 1 }

//coco:rule Expr = x:Expr ("+" | "-" | "*") y:Expr .
func (Grammar) binary(x, y int) int { return x + y }

//coco:rule Expr = ident | int | string .
func (Grammar) operand() int { return 1 }
