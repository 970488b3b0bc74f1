package cocol

import (
	gotoken "go/token"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// classicSwitches are the characters of options such as $CN, in all ports.
const classicSwitches = "ACDFGIJLMNOPQSTXZ0123456789+-"

// option applies an option. Those of other ports are passed over.
func (p *parser) option(t token) {
	name, value, hasValue := strings.Cut(t.text[1:], "=")
	valueStart := t.end - len(value)
	o := &p.g.Options
	switch name {
	case "cocotag":
		p.g.Classic, p.g.Yacc, p.file.rulesAddUp = value == "classic", value == "yacc", true
	case "start":
		p.file.startsGiven, p.g.Starts = true, p.ruleNames(name, span{valueStart, t.end})
	case "structs":
		p.file.structs = p.ruleNames(name, span{valueStart, t.end})
	case "k":
		if k, err := strconv.Atoi(value); err == nil && k > 0 {
			o.Lookahead = k
		} else {
			p.errorf(valueStart, "$k takes a number of tokens, as in $k=2")
		}
	case "checkEOF":
		o.AllowTrailing = strings.EqualFold(value, "false")
	case "package", "namespace":
		last := value[strings.LastIndexAny(value, ".:")+1:]
		if name == "namespace" {
			last = strings.ToLower(last)
		}
		if gotoken.IsIdentifier(last) {
			o.Package = last
		}
	default:
		if switches := strings.ToUpper(name); !hasValue && (switches == name || strings.Trim(switches, classicSwitches) == "") {
			o.Names = o.Names || isSwitchedOn(switches, "N")
			o.Driver = o.Driver || isSwitchedOn(switches, "C")
		}
	}
}

func isSwitchedOn(switches, letter string) bool {
	return strings.Contains(switches, letter) && !strings.Contains(switches, letter+"-")
}

// ruleNames reads the names in $option=A,B.
func (p *parser) ruleNames(option string, value span) (names []grammar.Name) {
	l := lexer{text: p.text[:value.end], dialect: inFile}
	for t := l.lex(value.start); t.kind != endToken; t = l.lex(t.end) {
		if t.isName() && t.fault == nil {
			names = append(names, p.nameOf(t))
		} else if !t.is(",") {
			p.errorf(t.start, "$%s takes names of rules, as in $%[1]s=File,Expr", option)
			break
		}
	}
	return names
}

// markStructs applies $structs, once the rules are known.
func (p *parser) markStructs() {
	for _, name := range p.file.structs {
		if r := p.file.rules[name.Text]; r != nil {
			r.Origin = grammar.TaggedStruct
		} else if !p.diags.HasErrors() {
			p.diags.Errorf(name.Pos, "$structs names %s, which is no rule", name.Text)
		}
	}
}
