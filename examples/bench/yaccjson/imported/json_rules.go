package yaccjson

import "github.com/cocotag/cocotag/examples/json"

//go:generate go tool cocotag

// yyGrammar holds the rules, and the state of one parse. yyParse makes one.
//
//coco:grammar document
//coco:yacc
//coco:lexed <text> tokString
//coco:lexed <value> tokScalar
//coco:lexed tokInvalid "{" "}" "[" "]" ":" ","
type yyGrammar struct {
	lexer  yyLexer
	status int // what yyParse returns
}

//coco:rule document = value:value .
func (g *yyGrammar) document(value any) { g.lexer.(*lexer).result = value }

//coco:rule value = "{" "}" .
func (*yyGrammar) valueLBrace() any { return object(nil) }

//coco:rule value = "{" members:members "}" .
func (*yyGrammar) valueMembers(members []member) any { return object(members) }

//coco:rule value = "[" "]" .
func (*yyGrammar) valueLBracket() any { return []any{} }

//coco:rule value = "[" items:items "]" .
func (*yyGrammar) valueItems(items []any) any { return items }

//coco:rule value = tokString:tokString .
func (*yyGrammar) valueTokString(tokString string) any { return json.Unquote(tokString) }

//coco:rule value = tokScalar:tokScalar .
func (*yyGrammar) valueTokScalar(tokScalar any) any { return tokScalar }

//coco:rule members = tokString:tokString ":" value:value .
func (*yyGrammar) membersTokString(tokString string, value any) []member {
	return []member{{json.Unquote(tokString), value}}
}

//coco:rule members = members:members "," tokString:tokString ":" value:value .
func (*yyGrammar) membersComma(members []member, tokString string, value any) []member {
	return append(members, member{json.Unquote(tokString), value})
}

//coco:rule items = value:value .
func (*yyGrammar) itemsValue(value any) []any { return []any{value} }

//coco:rule items = items:items "," value:value .
func (*yyGrammar) itemsComma(items []any, value any) []any { return append(items, value) }
