package xref

import (
	"slices"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// A scope is the names of one grammar.
type scope struct {
	pkg, owner string
	model      *grammar.Grammar // nil if the type is not a grammar of this build
	hosts      []*Host
	names      map[name]Symbol    // a Struct is there as a Rule
	spelt      map[*Word][]string // what the model calls the rule that a word stands for
	reaches    map[*Host]bool
}

type name struct {
	kind Kind
	text string
}

// declares has the kind of symbol that a word declares for a whole grammar.
var declares = map[cocol.Role]Kind{
	cocol.RuleName: Rule, cocol.TokenName: Token, cocol.SetName: Set,
	cocol.ConstantName: Constant, cocol.ModeName: Mode, cocol.KindName: NameKind,
}

// Declares returns the kind of symbol, if any, that a word of this role declares for a whole grammar.
func Declares(role cocol.Role) (Kind, bool) {
	kind, ok := declares[role]
	return kind, ok
}

// means has the kinds of symbol that a word may stand for, in the order in which they are tried.
var means = map[cocol.Role][]Kind{
	cocol.RuleUse:    {Rule},
	cocol.TokenUse:   {Token},
	cocol.SetUse:     {Set},
	cocol.SymbolUse:  {Token, Rule},
	cocol.FieldRule:  {Token, Rule},
	cocol.PatternUse: {Set, Token},
	cocol.Operator:   {Token, Level},
	cocol.LevelUse:   {Token, Level},
}

func (x *Index) scopeOf(pkg, owner string) *scope {
	for _, s := range x.scopes {
		if s.pkg == pkg && s.owner == owner {
			return s
		}
	}
	s := &scope{pkg: pkg, owner: owner, names: map[name]Symbol{}, spelt: map[*Word][]string{}, reaches: map[*Host]bool{}}
	x.scopes = append(x.scopes, s)
	return s
}

// scopesOf returns the grammars that the words on a host may belong to. There is at least one.
func (x *Index) scopesOf(h *Host) []*scope {
	tests := []func(*scope) bool{
		func(s *scope) bool {
			return h.Kind == OfGrammar && s.pkg == h.Package && s.owner == h.Type || s.reaches[h]
		},
		func(s *scope) bool { return s.pkg == h.Package },
	}
	for _, test := range tests {
		if found := slices.DeleteFunc(slices.Clone(x.scopes), func(s *scope) bool { return !test(s) }); len(found) > 0 {
			return found
		}
	}
	return []*scope{{}}
}

func (s *scope) declare(h *Host) {
	s.hosts = append(s.hosts, h)
	for _, d := range h.Declarations {
		for _, w := range d.Words {
			if kind, ok := declares[w.Role]; ok {
				s.add(kind, w)
			}
		}
	}
}

func (s *scope) add(kind Kind, w *Word) {
	if _, taken := s.names[name{kind, w.Name}]; !taken {
		s.names[name{kind, w.Name}] = symbolAt(kind, w.Name, w.Location)
	}
}

// declareLevels adds the names in precedence levels that are no tokens.
func (s *scope) declareLevels() {
	for _, h := range s.hosts {
		for _, d := range h.Declarations {
			for _, w := range d.Words {
				if _, isToken := s.names[name{Token, w.Name}]; w.Role == cocol.Operator && !isToken && !slices.Contains(s.predeclared(Token), w.Name) {
					s.add(Level, w)
				}
			}
		}
	}
}

func (s *scope) predeclared(kind Kind) []string {
	g := s.model
	if g == nil {
		g = new(grammar.Grammar)
	}
	switch {
	case kind == Token && g.HasLexer():
		return []string{grammar.EOFToken, grammar.ErrorToken}
	case kind == Token:
		return g.Predeclared()
	case kind == Set && !g.Classic:
		return []string{"letter", "digit", "hex"}
	}
	return nil
}
