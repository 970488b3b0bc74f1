package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

func generateSQL() ([]pair, error) {
	if err := tools(); err != nil {
		return nil, err
	}
	dir, err := writeModule("sql", "sql", map[string]string{"sql.go": sqlGrammar()})
	if err != nil {
		return nil, err
	}
	p, err := agreeing(tool(dir, "cocotag", "-strict"), stringer())
	p.elsewhere = true
	return []pair{p}, err
}

// sqlCore is written as for yacc: with left recursion, empty alternatives and a rule for each kind of expression.
const sqlCore = `Script = Script ";" Stmt | Stmt
Stmt = Query
Query = Select | Select "union" Term | "(" Query ")" "union" Term
Term = Select | "(" Query ")"
Select = "select" Exprs "from" Tables OptWhere OptOrder
Tables = Tables "," Table | Table
Table = Joined | Source
Joined = Table "join" Source "using" "(" Names ")"
Source = Path OptAlias | "(" Query ")" "as" Name
OptAlias = | "as" Name
OptWhere = | "where" Expr
OptOrder = | "order" "by" Exprs
Exprs = Exprs "," Expr | Expr
Names = Names "," Name | Name
Path = Path "." Name | Name
Name = ident | Unreserved
Expr = Binary | Test | Not | Primary
Binary = Expr "or" Expr | Expr "and" Expr | Expr "=" Expr | Expr "<" Expr | Expr "+" Expr | Expr "-" Expr | Expr "*" Expr
Test = Expr "is" "null" | Expr "in" "(" Exprs ")" | Expr "between" Expr "and" Expr
Not = "not" Expr
Primary = int | string | Path | Path "(" Exprs ")" | "(" Expr ")" | "(" Query ")" | Function`

// sqlGrammar returns a package of 2,500 alternatives. Its statements start alike,
// and 400 of its keywords may also be names.
func sqlGrammar() string {
	const alternatives, unreserved, functions = 2500, 400, 150
	random := rand.New(rand.NewPCG(1, 1))
	rules := strings.Split(sqlCore, "\n")
	add := func(format string, args ...any) { rules = append(rules, fmt.Sprintf(format, args...)) }
	for i := range unreserved {
		add(`Unreserved = "word%d"`, i)
	}
	for i := range functions {
		add(`Function = "function%d" "(" %s ")"`, i, []string{"", "Expr", `Expr "," Expr`, `Expr "from" Expr`}[i%4])
	}
	count := func() int { return len(rules) + strings.Count(strings.Join(rules, ""), "|") }
	for i := 0; count() < alternatives; i++ {
		verb := []string{"create", "alter", "drop", "show"}[i%4]
		add(`Stmt = Stmt%d`, i)
		add(`Stmt%[1]d = %[2]q OptGlobal%[3]d "word%[1]d" Path OptOptions%[1]d | %[2]q OptGlobal%[3]d "word%[1]d" Path "as" Query`, i, verb, i%4)
		add(`OptOptions%[1]d = | "with" Options%[1]d`, i)
		add(`Options%[1]d = Options%[1]d "," Option%[1]d | Option%[1]d`, i)
		for _, word := range random.Perm(unreserved)[:2+random.IntN(6)] {
			add(`Option%d = "word%d" %s`, i, word, []string{`"=" Expr`, `Name`, `"(" Names ")"`, `int`}[word%4])
		}
		if i < 4 {
			add(`OptGlobal%d = | "global"`, i)
		}
	}
	return `package sql

//coco:grammar Script
//coco:left "or"
//coco:left "and"
//coco:right "not"
//coco:left "=" "<" "is" "in" "between"
//coco:left "+" "-"
//coco:left "*"
//coco:rule ` + strings.Join(rules, " .\n//coco:rule ") + " .\ntype G struct{}\n"
}
