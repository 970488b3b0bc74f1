package golang

import (
	"go/token"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict

// A grammar parses one file. The rules here only choose, and pass a value on.
// An OperandType is a type that no other expression starts like.
//
// Between Header and EndHeader, a brace after a name starts the block of an if,
// for or switch, and not a composite literal. Nested and FuncBody stand in
// brackets, which lift that restriction.
//
//coco:grammar SourceFile
//coco:rule TopLevelDecl = Declaration | FuncDecl .
//coco:rule Statement = SimpleStmt | Block | IfStmt | SwitchStmt | SelectStmt | ForStmt .
//coco:rule Expr = Primary .
//coco:rule Primary = Operand .
//coco:rule Operand = Name | Number | Rune | String | OperandType .
//coco:rule Element = Value .
//coco:rule Value = Nested | LiteralValue .
//coco:rule Type = BareType | ParenType .
//coco:rule BareType = NamedType | TypeLiteral .
//coco:rule TypeLiteral = PointerType | FuncType | ReceiveType | OperandType .
//coco:rule OperandType = ArrayType | StructType | InterfaceType | MapType | ChanType .
//coco:rule Result = Parameters .
//coco:rule Union = Term .
//coco:rule Term = Type .
//coco:rule Header = (. g.inHeader = true .) .
//coco:rule EndHeader = (. g.inHeader = false .) .
//coco:rule Nested = (. outer := g.inHeader; g.inHeader = false .) Expr (. g.inHeader = outer .) .
//coco:rule FuncBody = (. outer := g.inHeader; g.inHeader = false .) Block (. g.inHeader = outer .) .
type grammar struct {
	base     token.Pos // of the file's first byte
	inHeader bool
	nodes
}

// pos returns the position of tok, or NoPos if tok stood in an option that was skipped.
func (g *grammar) pos(tok coco.Token) token.Pos {
	if tok.Kind == 0 {
		return token.NoPos
	}
	return g.base + token.Pos(tok.Pos.Offset)
}
