package port

import (
	_ "embed"
	"go/build/constraint"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

//go:embed adapter.go.txt
var adapterText string

// An adapter is what the template needs to know.
type adapter struct {
	Head, Package     string
	Standard, Imports []string
	Union             *yacc.Code
	Constants         []constant
	Stops             bool
	Uses              map[string]bool // by what follows the prefix
	Names             []string
	Tables            []table
}

type constant struct {
	Doc, Name string
	Code      int
}

// A table is one of those that lead from a token's code to its place in the names.
type table struct{ Name, Type, Numbers string }

// What goyacc's output declares after its prefix, beyond what every adapter has.
var (
	offered = strings.Fields("Toknames Tokname ErrorVerbose Debug Tok1 Tok2 Tok3 Private EofCode ErrCode")
	lacking = strings.Fields("Statenames Statname ErrorMessage ErrorMessages InitialStackSize Flag Last Act Pact Pgo R1 R2 Chk Def Exca lex1")
)

func (p *porter) adapterFile() []byte {
	a := adapter{Head: p.head(), Package: p.host.file.Name.Name, Union: p.Union, Stops: p.stops, Uses: map[string]bool{}, Names: []string{"$end", "error", "$unk"}}
	for _, name := range offered {
		a.Uses[name] = p.mentioned[p.Prefix+name]
	}
	a.Uses["Toknames"] = a.Uses["Toknames"] || a.Uses["Tokname"]
	a.Uses["Parser"] = p.usesParser()
	for _, name := range lacking {
		if p.mentioned[p.Prefix+name] {
			p.note(grammar.Pos{File: p.Name}, "the package uses "+p.Prefix+name+", which is part of goyacc's own parser and has no counterpart")
		}
	}
	for line := range strings.Lines(p.host.text[:p.host.file.Package-1]) {
		if constraint.IsGoBuild(strings.TrimSpace(line)) {
			a.Head += line + "\n"
		}
	}
	for _, spec := range p.host.file.Imports {
		if p.host.unionUses[importName(spec)] {
			list := &a.Standard
			if first, _, _ := strings.Cut(spec.Path.Value, "/"); strings.Contains(first, ".") {
				list = &a.Imports
			}
			*list = append(*list, explicitName(spec)+" "+spec.Path.Value)
		}
	}
	for _, t := range p.Tokens {
		if a.Names = append(a.Names, t.Name); t.Char == 0 {
			a.Constants = append(a.Constants, constant{docComment(yacc.Prose(t.Comments)), t.Name, t.Code})
		}
	}
	a.Tables = slices.DeleteFunc(p.tables(), func(t table) bool { return !a.Uses[t.Name] })

	var b strings.Builder
	// The template is written with goyacc's usual prefix.
	_ = template.Must(template.New("").Parse(strings.ReplaceAll(adapterText, "yy", p.Prefix))).Execute(&b, a) // a Builder takes everything
	return p.finish(b.String())
}

func (p *porter) usesParser() bool {
	return p.mentioned[p.Prefix+"Parser"] || p.mentioned[p.Prefix+"ParserImpl"] || p.mentioned[p.Prefix+"NewParser"]
}

// tables returns those for the characters, the first tokens with names, and the rest, as goyacc has them.
func (p *porter) tables() []table {
	const size, end, unknown = 256, 1, 3
	characters, named, others := []int{end}, []int{unknown - 1, unknown}, []int(nil)
	put := func(list []int, at, number, filler int) []int {
		for len(list) <= at {
			list = append(list, filler)
		}
		list[at] = number
		return list
	}
	for i, t := range p.Tokens {
		switch number := unknown + 1 + i; {
		case t.Code < size:
			characters = put(characters, t.Code, number, unknown)
		case t.Code >= yacc.ErrorCode && t.Code < yacc.ErrorCode+size:
			named = put(named, t.Code-yacc.ErrorCode, number, 0)
		default:
			others = append(others, t.Code, number)
		}
	}
	return []table{tableOf("Tok1", characters), tableOf("Tok2", named), tableOf("Tok3", append(others, 0))}
}

func tableOf(name string, numbers []int) table {
	t := table{Name: name, Type: "int32"}
	for _, narrower := range []struct {
		name string
		most int
	}{{"uint16", math.MaxUint16}, {"int16", math.MaxInt16}, {"uint8", math.MaxUint8}, {"int8", math.MaxInt8}} {
		if slices.Max(numbers) <= narrower.most {
			t.Type = narrower.name
		}
	}
	const perLine = 24
	for i, n := range numbers {
		if i%perLine == 0 {
			t.Numbers += "\n"
		}
		t.Numbers += strconv.Itoa(n) + ", "
	}
	return t
}
