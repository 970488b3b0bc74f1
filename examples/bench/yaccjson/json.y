%{
package yaccjson

import "github.com/cocotag/cocotag/examples/json"
%}

%union {
	text    string
	value   any
	members []member
	items   []any
}

%token <text> tokString
%token <value> tokScalar
%token tokInvalid
%type <value> value
%type <members> members
%type <items> items

%%

document:
	value { yylex.(*lexer).result = $1 }

value:
	'{' '}' { $$ = object(nil) }
|	'{' members '}' { $$ = object($2) }
|	'[' ']' { $$ = []any{} }
|	'[' items ']' { $$ = $2 }
|	tokString { $$ = json.Unquote($1) }
|	tokScalar

members:
	tokString ':' value { $$ = []member{{json.Unquote($1), $3}} }
|	members ',' tokString ':' value { $$ = append($1, member{json.Unquote($3), $5}) }

items:
	value { $$ = []any{$1} }
|	items ',' value { $$ = append($1, $3) }
