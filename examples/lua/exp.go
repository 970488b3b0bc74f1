package lua

import "github.com/cocotag/cocotag/runtime/coco"

// The operators, loosest first.
//
//coco:left "or"
//coco:left "and"
//coco:left "<" ">" "<=" ">=" "~=" "=="
//coco:left "|"
//coco:left "~"
//coco:left "&"
//coco:left "<<" ">>"
//coco:right ".."
//coco:left "+" "-"
//coco:left "*" "/" "//" "%"
//coco:right unary
//coco:right "^"
//coco:rule exp = "function" funcbody | prefixexp | tableconstructor .
func (Grammar) _() {}

//coco:rule exp = "nil" .
func (Grammar) nilExp() Exp { return Nil{} }

//coco:rule exp = b:("false" | "true") .
func (Grammar) boolean(b bool) Exp { return Bool(b) }

//coco:rule exp = value:Numeral | value:LiteralString .
func (Grammar) constant(value Exp) Exp { return value }

//coco:rule exp = "..." .
func (Grammar) vararg() Exp { return Vararg{} }

//coco:rule exp = left:exp op:("+" | "-" | "*" | "/" | "//" | "^" | "%" | "&" | "~" | "|" | ">>" | "<<" | ".."
//coco:rule   | "<" | "<=" | ">" | ">=" | "==" | "~=" | "and" | "or") right:exp .
func (Grammar) binary(left Exp, op string, right Exp) Exp { return &Binary{op, left, right} }

//coco:rule exp = op:("-" | "not" | "#" | "~") operand:exp PREC(unary) .
func (Grammar) unary(op string, operand Exp) Exp { return &Unary{op, operand} }

//coco:rule var = name:Name .
func (Grammar) name(name Name) Name { return name }

//coco:rule var = table:prefixexp "[" key:exp "]" .
func (Grammar) index(table, key Exp) Exp { return &Index{table, key} }

//coco:rule var = table:prefixexp "." key:Name .
func (Grammar) member(table Exp, key String) Exp { return &Index{table, key} }

//coco:rule prefixexp = var | functioncall .
func (Grammar) _() {}

//coco:rule prefixexp = "(" inner:exp ")" .
func (Grammar) paren(inner Exp) Exp { return &Paren{inner} }

// By the manual's syntax, "(" after a name or a call could also start the next statement.
// Lua always takes it for arguments, which is what IF(true) says.
//
//coco:rule functioncall = f:prefixexp IF(true) list:args | f:prefixexp ":" method:Name list:args .
func (Grammar) call(f Exp, method string, list []Exp) *Call { return &Call{f, method, list} }

//coco:rule args = "(" [ list:explist ] ")" .
func (Grammar) args(list []Exp) []Exp { return list }

//coco:rule args = only:tableconstructor | only:LiteralString .
func (Grammar) soleArg(only Exp) []Exp { return []Exp{only} }

//coco:rule funcbody = "(" [ params:namelist [ "," dots:"..." ] | dots:"..." ] ")" body:block "end" .
func (Grammar) funcBody(at coco.Pos, params []string, dots bool, body Block) *Function {
	return &Function{at.Line, params, dots, body}
}

//coco:rule tableconstructor = "{" [ fields:field { ("," | ";") fields:field } [ "," | ";" ] ] "}" .
func (Grammar) table(fields []Field) Exp { return &Table{fields} }

//coco:rule field = "[" key:exp "]" "=" value:exp | value:exp .
func (Grammar) field(key, value Exp) Field { return Field{key, value} }

//coco:rule field = key:Name "=" value:exp .
func (Grammar) namedField(key String, value Exp) Field { return Field{key, value} }
