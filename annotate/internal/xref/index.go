// Package xref tells what each name in directives, tags and .atg files stands for.
//
// A [Text] has the words of one file. An [Index] joins the texts of one directory, or that of one
// .atg file, with their assembled grammars. Those say what @@ and the names of types mean; all else
// is found by name, so it is known also in broken text, in files for other builds, and in structs
// that no grammar reaches.
package xref

import (
	"go/token"
	"go/types"
	"path/filepath"
	"slices"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/editor"
	"github.com/cocotag/cocotag/core/grammar"
)

// A Symbol is something that has a name. It is the same value in every index that knows it.
type Symbol struct {
	Kind   Kind
	Name   string
	Path   string // of its first definition; empty if it is predeclared
	Offset int
}

// A Kind is a sort of symbol.
type Kind int

// The kinds.
const (
	Rule   Kind = iota
	Struct      // a rule that is a Go type
	Token
	Set
	Label // with its parameter
	Field
	Level // a name for PREC
	Mode
	Constant
	NameKind // of define and refer
)

func (k Kind) String() string {
	return [...]string{"rule", "struct", "token", "set", "label", "field", "precedence level", "mode", "constant", "kind"}[k]
}

// A Mention is a place that stands for a symbol. A word in a shared rule may stand for several, one
// for each grammar.
type Mention struct {
	editor.Location
	Symbol  Symbol
	Word    *Word // nil for the name of a Go type, field or parameter
	Host    *Host // nil for a Go name without annotations
	Defines bool
}

// Sources are what an index is made of.
type Sources struct {
	Paths    []string // the index's own files
	Grammars []Grammar
	Fset     *token.FileSet
	Types    []*types.Package

	// Text returns nil for a file that cannot be read.
	Text func(path string) *Text
	// Annotated returns the texts in a directory that have words.
	Annotated func(dir string) []*Text
}

// A Grammar is an assembled grammar.
type Grammar struct {
	*grammar.Grammar
	Package *types.Package // nil for an .atg file
}

// An Index has the mentions in its own files, and in the rules from other packages that its
// grammars reach.
type Index struct {
	Mentions []Mention

	Sources
	texts     map[string]*Text // by the name in positions
	scopes    []*scope
	undefined map[string]bool              // names in rules
	shared    map[string]map[string]Symbol // by directory and name
	rules     map[Symbol]boundRule
	tokens    map[Symbol]boundToken
	byWord    map[editor.Location][]Symbol
	members   map[Symbol][]Symbol      // memo of membersOf
	declared  map[editor.Location]bool // the Go names among the mentions
}

type boundRule struct {
	*grammar.Rule
	from Grammar
}

type boundToken struct {
	*grammar.Token
	from Grammar
}

// New makes an index.
func New(sources Sources) *Index {
	x := &Index{
		Sources: sources, texts: map[string]*Text{}, shared: map[string]map[string]Symbol{},
		rules: map[Symbol]boundRule{}, tokens: map[Symbol]boundToken{}, byWord: map[editor.Location][]Symbol{},
		undefined: map[string]bool{}, members: map[Symbol][]Symbol{}, declared: map[editor.Location]bool{},
	}
	var hosts []*Host
	for _, path := range sources.Paths {
		if t := x.Text(path); t != nil {
			hosts = append(hosts, t.Hosts...)
		}
	}
	for _, h := range hosts {
		if h.Kind == OfGrammar {
			x.scopeOf(h.Package, h.Type).declare(h)
		}
	}
	for _, g := range sources.Grammars {
		for _, h := range x.adopt(g) {
			if !slices.Contains(hosts, h) {
				hosts = append(hosts, h)
			}
		}
	}
	for _, s := range x.scopes {
		s.declareLevels()
	}
	for _, h := range hosts {
		x.resolve(h)
	}
	return x
}

// SymbolsOf returns what a word stands for.
func (x *Index) SymbolsOf(w *Word) []Symbol { return x.byWord[w.Location] }

func symbolAt(kind Kind, name string, at editor.Location) Symbol {
	return Symbol{kind, name, at.File.Path, at.Start}
}

func (x *Index) mention(w *Word, s Symbol, defines bool) {
	if !slices.Contains(x.byWord[w.Location], s) {
		x.byWord[w.Location] = append(x.byWord[w.Location], s)
		x.Mentions = append(x.Mentions, Mention{w.Location, s, w, w.Decl.Host, defines})
	}
}

// mentionGo adds the Go declaration of a symbol.
func (x *Index) mentionGo(kind Kind, at editor.Location, host *Host) Symbol {
	m := Mention{Location: at, Symbol: symbolAt(kind, at.Text(), at), Host: host, Defines: true}
	if !x.declared[at] {
		x.declared[at], x.Mentions = true, append(x.Mentions, m)
	}
	return m.Symbol
}

// Path returns the absolute path of the file at a position.
func Path(pos grammar.Pos) string {
	path, _ := filepath.Abs(pos.File)
	return path
}

// place returns the text and offset of a position, or nil.
func (x *Index) place(pos grammar.Pos) (*Text, int) {
	path := pos.File
	t, ok := x.texts[path]
	if !ok {
		t = x.Text(Path(pos))
		x.texts[path] = t
	}
	if t == nil {
		return nil, 0
	}
	return t, t.Offset(pos)
}

// wordAt returns the word at a position in a model, or nil.
func (x *Index) wordAt(pos grammar.Pos) *Word {
	if t, offset := x.place(pos); t != nil {
		if w := t.At(offset); w != nil && w.Start == offset {
			return w
		}
	}
	return nil
}

// adopt adds what a model knows to the scope of its type, and returns the shared hosts that it reaches.
func (x *Index) adopt(g Grammar) (reached []*Host) {
	s := x.scopeOf("", "")
	if g.Package != nil {
		s = x.scopeOf(g.Package.Name(), g.Name)
	}
	s.model = g.Grammar
	note := func(pos grammar.Pos, name string) {
		w := x.wordAt(pos)
		if w == nil {
			return
		}
		if w.Role == cocol.Qualifier {
			w = w.Decl.Words[slices.Index(w.Decl.Words, w)+2]
		}
		s.spelt[w] = append(s.spelt[w], name)
		if h := w.Decl.Host; h.Shared() && !s.reaches[h] {
			s.reaches[h], reached = true, append(reached, h)
		}
	}
	for _, rule := range slices.Concat(g.Starts, g.Syntax.Scopes) {
		note(rule.Pos, rule.Text)
	}
	for _, n := range g.Syntax.Namings {
		note(n.Rule.Pos, n.Rule.Text)
	}
	for _, r := range g.Rules {
		if symbol, ok := x.definitionOf(r, g.Package != nil); ok {
			s.names[name{Rule, r.Name}] = symbol
			if x.rules[symbol].Rule == nil {
				x.rules[symbol] = boundRule{r, g}
			}
		}
		for _, p := range r.Productions {
			p.Body.Walk(func(e *grammar.Expr) bool {
				if e.Op == grammar.Symbol || e.Op == grammar.Literal {
					note(e.Pos, e.Text)
				}
				return true
			})
		}
	}
	for _, t := range g.Tokens {
		if symbol, ok := s.names[name{Token, t.Name.Text}]; ok && !t.Quoted {
			x.tokens[symbol] = boundToken{t, g}
		}
	}
	return reached
}

func (x *Index) definitionOf(r *grammar.Rule, inGo bool) (Symbol, bool) {
	if r.Origin == grammar.TaggedStruct && inGo {
		t, offset := x.place(r.Pos)
		if t == nil {
			return Symbol{}, false
		}
		for _, h := range t.Hosts {
			if h.Kind == OfStruct && h.Name.Start == offset {
				return x.mentionGo(Struct, h.Name, h), true
			}
		}
		// All its tags are in structs that it embeds.
		at := t.location(offset, offset+len(identifier.FindString(t.File.Text[offset:])))
		return x.mentionGo(Struct, at, nil), at.End > at.Start
	}
	if w := x.wordAt(r.Pos); w != nil && w.Role == cocol.RuleName {
		return symbolAt(Rule, w.Name, w.Location), true
	}
	return Symbol{}, false
}

// sharedIn returns the tagged structs and the rules on interfaces in a directory.
func (x *Index) sharedIn(dir string) map[string]Symbol {
	if x.shared[dir] != nil {
		return x.shared[dir]
	}
	names := map[string]Symbol{}
	x.shared[dir] = names
	for _, t := range x.Annotated(dir) {
		for _, h := range t.Hosts {
			if _, taken := names[h.Type]; h.Kind == OfStruct && !taken {
				names[h.Type] = symbolAt(Struct, h.Type, h.Name)
			}
			for _, d := range h.Declarations {
				w := d.Words[0]
				if first, taken := names[w.Name]; h.Kind == OfUnion && w.Role == cocol.RuleName && (!taken || first.Kind == Struct) {
					names[w.Name] = symbolAt(Rule, w.Name, w.Location)
				}
			}
		}
	}
	return names
}
