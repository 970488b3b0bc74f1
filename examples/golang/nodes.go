package golang

import "go/ast"

// nodes allocates the commonest kinds of node in batches, because allocation
// is most of what the methods cost. The nodes of a file die together anyway.
type nodes struct {
	idents     batch[ast.Ident]
	literals   batch[ast.BasicLit]
	selectors  batch[ast.SelectorExpr]
	calls      batch[ast.CallExpr]
	binaries   batch[ast.BinaryExpr]
	unaries    batch[ast.UnaryExpr]
	stars      batch[ast.StarExpr]
	keyValues  batch[ast.KeyValueExpr]
	fields     batch[ast.Field]
	fieldLists batch[ast.FieldList]
	blocks     batch[ast.BlockStmt]
	empties    batch[ast.EmptyStmt]
	exprStmts  batch[ast.ExprStmt]
	assigns    batch[ast.AssignStmt]
	returns    batch[ast.ReturnStmt]
	ifs        batch[ast.IfStmt]
}

// Batches start small and grow, so that a short file wastes little. A batch
// of 64 and the allocator's header would just miss most size classes.
const minBatch, maxBatch = 3, 63

type batch[T any] struct {
	values []T
	used   int
}

// new returns a pointer to a copy of v.
func (b *batch[T]) new(v T) *T {
	if b.used == len(b.values) {
		b.values, b.used = make([]T, min(2*b.used+minBatch, maxBatch)), 0
	}
	p := &b.values[b.used]
	b.used++
	*p = v
	return p
}
