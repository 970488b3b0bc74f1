package searched

import "errors"

// Queries has subqueries beside expressions in brackets. Its value is how many selects there are.
//
//coco:grammar Script
//coco:left "and"
//coco:left "=" "<"
//coco:left "+"
//coco:left "*"
//coco:rule Term = Select | "(" Query ")" .
//coco:rule Expr = "(" Expr ")" | "(" Query ")" .
type Queries struct{}

//coco:rule Script = { counts:Query ";" } .
//coco:rule Query = counts:Select { "union" counts:Term } .
//coco:rule Query = "(" counts:Query ")" ( "union" counts:Term )+ .
//coco:rule Expr = ident "(" counts:Expr { "," counts:Expr } ")" .
func (Queries) list(counts []int) int { return sum(counts) }

//coco:rule Select = "select" counts:Expr { "," counts:Expr } "from" ident [ "where" counts:Expr ] .
func (Queries) selection(counts []int) int { return sum(counts) + 1 }

//coco:rule Expr = x:Expr ( "and" | "=" | "<" | "+" | "*" ) y:Expr .
func (Queries) pair(x, y int) int { return x + y }

//coco:rule Expr = ident | int | string .
func (Queries) operand() int { return 0 }

// FactoredQueries reads what stands in brackets as either, and checks it when it meets a union.
//
//coco:grammar Script
//coco:left "and"
//coco:left "=" "<"
//coco:left "+"
//coco:left "*"
//coco:rule Term = Select | "(" Query ")" .
//coco:rule Expr = "(" Either ")" .
//coco:rule Either = Expr .
type FactoredQueries struct{}

// An either is an expression that may turn out to be a query.
type either struct {
	count   int
	isQuery bool
}

func total(items []either) (count int) {
	for _, item := range items {
		count += item.count
	}
	return count
}

//coco:rule Script = { items:Query ";" } .
func (FactoredQueries) script(items []either) int { return total(items) }

//coco:rule Query = items:Term { "union" items:Term } .
//coco:rule Either = items:Select { "union" items:Term } .
//coco:rule Either = items:Expr ( "union" items:Term )+ .
func (FactoredQueries) union(items []either) (either, error) {
	if !items[0].isQuery {
		return either{}, errors.New("this is no query")
	}
	return either{total(items), true}, nil
}

//coco:rule Select = "select" items:Expr { "," items:Expr } "from" ident [ "where" items:Expr ] .
func (FactoredQueries) selection(items []either) either { return either{total(items) + 1, true} }

//coco:rule Expr = ident "(" items:Expr { "," items:Expr } ")" .
func (FactoredQueries) call(items []either) either { return either{total(items), false} }

//coco:rule Expr = x:Expr ( "and" | "=" | "<" | "+" | "*" ) y:Expr .
func (FactoredQueries) pair(x, y either) either { return either{x.count + y.count, false} }

//coco:rule Expr = ident | int | string .
func (FactoredQueries) operand() either { return either{} }
