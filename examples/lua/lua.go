// Package lua parses Lua 5.4 to a tree. Its rules are those of the manual's "Complete
// Syntax of Lua", with var, prefixexp and functioncall left-recursive through each other.
//
// It checks syntax only. Whether a goto or break has somewhere to go, where three dots
// may stand, and what attributes mean are left to whatever takes the tree.
package lua

import (
	"errors"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict

// Grammar parses a chunk.
//
//coco:grammar chunk
//coco:describe exp "an expression"
//coco:describe stat "a statement"
//coco:describe args "arguments"
//coco:describe field "a field"
//coco:describe Name "a name"
//coco:describe LiteralString "a string"
//coco:hint "if a = b then end" "to compare, write \"==\""
type Grammar struct{}

// The names, for the language server. A loop is a rule of its own so that it can be the scope of its variables.
//
//coco:syntax
//coco:define variable attname.name
//coco:define variable namelist.names
//coco:define variable counter.name
//coco:define function stat.name
//coco:define label stat.anchor
//coco:refer variable var.name
//coco:refer function var.name
//coco:refer variable funcname.table
//coco:refer label stat.label
//coco:scope block loop funcbody
//coco:rule stat = loop .
func (Grammar) _() {}

//coco:rule chunk = [ Shebang ] b:block .
func (Grammar) chunk(b Block) Block { return b }

// The body of a repeat is no block, since the condition sees its variables.
//
//coco:rule block = { stats:stat } [ stats:retstat ] .
//coco:rule repeated = { stats:stat } [ stats:retstat ] .
func (Grammar) block(stats []Stat) Block { return stats }

//coco:rule stat = ";" .
func (Grammar) empty() Stat { return Empty{} }

//coco:rule stat = targets:var { "," targets:var } "=" values:explist .
func (Grammar) assign(at coco.Pos, targets, values []Exp) Stat {
	return &Assign{at.Line, targets, values}
}

//coco:rule stat = call:functioncall .
func (Grammar) callStat(call *Call) Stat { return call }

//coco:rule stat = "::" anchor:Name "::" .
func (Grammar) label(at coco.Pos, anchor string) Stat { return &Label{at.Line, anchor} }

//coco:rule stat = "break" .
func (Grammar) breakStat(at coco.Pos) Stat { return &Break{at.Line} }

//coco:rule stat = "goto" label:Name .
func (Grammar) gotoStat(at coco.Pos, label string) Stat { return &Goto{at.Line, label} }

//coco:rule stat = "do" body:block "end" .
func (Grammar) do(body Block) Stat { return &Do{body} }

//coco:rule stat = "while" cond:exp "do" body:block "end" .
func (Grammar) while(cond Exp, body Block) Stat { return &While{cond, body} }

//coco:rule loop = "repeat" body:repeated "until" until:exp .
func (Grammar) repeat(body Block, until Exp) Stat { return &Repeat{body, until} }

//coco:rule stat = "if" conds:exp "then" bodies:block { "elseif" conds:exp "then" bodies:block } [ "else" otherwise:block ] "end" .
func (Grammar) ifStat(conds []Exp, bodies []Block, otherwise Block) Stat {
	return &If{conds, bodies, otherwise}
}

//coco:rule loop = "for" name:counter "=" from:exp "," to:exp [ "," step:exp ] "do" body:block "end" .
func (Grammar) numericFor(name string, from, to, step Exp, body Block) Stat {
	return &NumericFor{name, from, to, step, body}
}

//coco:rule counter = name:Name .
func (Grammar) counter(name string) string { return name }

//coco:rule loop = "for" names:namelist "in" values:explist "do" body:block "end" .
func (Grammar) genericFor(names []string, values []Exp, body Block) Stat {
	return &GenericFor{names, values, body}
}

//coco:rule stat = "function" name:funcname f:funcbody .
func (Grammar) functionStat(name *FunctionStat, f *Function) Stat {
	name.Function = f
	return name
}

//coco:rule funcname = path:Name | table:Name ( ":" method:Name | ( "." path:Name )+ [ ":" method:Name ] ) .
func (Grammar) funcName(table string, path []string, method string) *FunctionStat {
	if table != "" {
		path = append([]string{table}, path...)
	}
	return &FunctionStat{Path: path, Method: method}
}

//coco:rule stat = "local" "function" name:Name f:funcbody .
func (Grammar) localFunction(name string, f *Function) Stat { return &LocalFunction{name, f} }

//coco:rule stat = "local" names:attname { "," names:attname } [ "=" values:explist ] .
func (Grammar) local(at coco.Pos, names []AttName, values []Exp) Stat {
	return &Local{at.Line, names, values}
}

//coco:rule attname = name:Name [ "<" attrib:Name ">" ] .
func (Grammar) attName(name, attrib string) AttName { return AttName{name, attrib} }

//coco:rule retstat = "return" [ values:explist ] [ ";" ] .
func (Grammar) retStat(at coco.Pos, values []Exp) Stat { return &Return{at.Line, values} }

//coco:rule namelist = names:Name { "," names:Name } .
func (Grammar) nameList(names []string) []string { return names }

//coco:rule explist = values:exp { "," values:exp } .
func (Grammar) expList(values []Exp) []Exp { return values }

// The first line of a file may be for the shell.
//
//coco:rule Shebang = line:shebang .
func (Grammar) shebang(line coco.Token) error {
	if line.Pos.Line > 1 || line.Pos.Column > 1 {
		return errors.New("only the very start of a file can be a line with #")
	}
	return nil
}
