package xref

import (
	"go/types"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

var identifier = regexp.MustCompile(`^[\pL_][\pL\pN_]*`)

// resolve adds the mentions on a host.
func (x *Index) resolve(h *Host) {
	if h.Kind == OfStruct {
		x.mentionGo(Struct, h.Name, h)
	}
	scopes := x.scopesOf(h)
	for _, d := range h.Declarations {
		for _, w := range d.Words {
			if w.Role <= cocol.OtherName {
				continue
			}
			if label, ok := x.labelOf(w); ok {
				x.mention(w, label, w.Role == cocol.LabelName && !w.isParameter())
				continue
			}
			for _, s := range scopes {
				x.resolveIn(s, w)
			}
		}
	}
}

func (x *Index) resolveIn(s *scope, w *Word) {
	shared := x.sharedIn(filepath.Dir(w.File.Path))
	kind, isDeclaration := declares[w.Role]
	switch host := w.Decl.Host; {
	case isDeclaration && host.Kind == OfUnion:
		if kind == Rule {
			x.mention(w, shared[w.Name], true)
		}
	case isDeclaration:
		if symbol, ok := s.names[name{kind, w.Name}]; ok {
			x.mention(w, symbol, host.Kind == OfGrammar && (kind != NameKind || w.Decl.Topic == "define"))
		}
	case w.Role == cocol.CodeName:
		if symbol := shared[w.Name]; symbol.Kind == Struct {
			x.mention(w, symbol, false)
		}
	case w.Role == cocol.MemberUse:
		for _, rule := range x.byWord[w.ruleBefore().Location] {
			for _, member := range x.membersOf(rule) {
				if member.Name == w.Name {
					x.mention(w, member, false)
				}
			}
		}
	default:
		names := s.spelt[w]
		if names == nil && w.Role == cocol.FieldRule {
			x.resolveField(s, w)
			return
		}
		if names == nil {
			names = []string{w.Name}
		}
		for _, name := range names {
			if symbol, ok := x.lookup(s, w, name); ok {
				x.mention(w, symbol, w.Role == cocol.Operator && symbol.Kind == Level)
			} else if w.Role == cocol.SymbolUse || w.Role == cocol.RuleUse {
				x.undefined[w.Name] = true
			}
		}
	}
}

// ruleBefore returns Rule for the word Label in Rule.Label.
func (w *Word) ruleBefore() *Word { return w.Decl.Words[max(slices.Index(w.Decl.Words, w)-2, 0)] }

// lookup finds what a name would mean at the place of a word.
func (x *Index) lookup(s *scope, w *Word, text string) (Symbol, bool) {
	kinds := means[w.Role]
	for _, kind := range kinds {
		// In its own pattern, the name of a token means the predeclared one.
		own := w.Role == cocol.PatternUse && kind == Token && w.Decl.Words[0].Role == cocol.TokenName && w.Decl.Words[0].Name == text &&
			slices.Contains(slices.Concat(s.predeclared(Set), s.predeclared(Token)), text)
		if symbol, ok := s.names[name{kind, text}]; ok && !own {
			return symbol, true
		}
	}
	if symbol, ok := x.sharedIn(filepath.Dir(w.File.Path))[text]; ok && slices.Contains(kinds, Rule) {
		return symbol, true
	}
	for _, kind := range kinds {
		if slices.Contains(s.predeclared(kind), text) {
			return Symbol{Kind: kind, Name: text}, true
		}
	}
	return Symbol{}, false
}

// resolveField finds the rule of an @@ in a struct that no grammar reaches.
func (x *Index) resolveField(s *scope, w *Word) {
	named := x.typeOfField(w.Decl)
	if named == nil {
		return
	}
	declared := x.Fset.Position(named.Pos())
	t, offset := x.place(source.Pos(declared))
	if t == nil {
		return
	}
	shared := x.sharedIn(filepath.Dir(t.File.Path))
	symbol, ok := shared[named.Name()]
	if h := t.HostAt(offset); !ok && h != nil && h.Kind == OfUnion {
		symbol, ok = shared[h.Declarations[0].Words[0].Name]
	}
	if !ok || filepath.Dir(t.File.Path) == filepath.Dir(w.File.Path) {
		if own, declared := x.lookup(s, w, named.Name()); declared {
			symbol, ok = own, true
		}
	}
	if ok {
		x.mention(w, symbol, false)
	}
}

// typeOfField returns the name of the type of a tag's field, looking through * and [], or nil.
func (x *Index) typeOfField(tag *Declaration) *types.TypeName {
	for _, pkg := range x.Types {
		owner := pkg.Scope().Lookup(tag.Host.Type)
		if owner == nil || pkg.Name() != tag.Host.Package || tag.Field == nil {
			continue
		}
		field, _, _ := types.LookupFieldOrMethod(owner.Type(), false, pkg, tag.Field.Text())
		if field == nil {
			continue
		}
		for t := field.Type(); ; {
			switch u := types.Unalias(t).(type) {
			case *types.Pointer:
				t = u.Elem()
			case *types.Slice:
				t = u.Elem()
			case *types.Named:
				return u.Obj()
			default:
				return nil
			}
		}
	}
	return nil
}

// labelOf returns the label that a word stands for, if any.
func (x *Index) labelOf(w *Word) (Symbol, bool) {
	d := w.Decl
	first := slices.IndexFunc(d.Words, func(l *Word) bool { return l.Role == cocol.LabelName && l.Name == w.Name })
	switch {
	case first < 0:
		return Symbol{}, false
	case w.Role == cocol.PatternUse:
		// Only a closing text repeats labels.
		closer := func(k *Word) bool {
			return k.Role == cocol.Keyword && (k.Name == "UNTIL" || k.Name == "TO") && k.Start < w.Start
		}
		if !slices.ContainsFunc(d.Words[first:], closer) {
			return Symbol{}, false
		}
	case w.Role != cocol.LabelName && w.Role != cocol.CodeName:
		return Symbol{}, false
	}
	if w.isParameter() {
		return x.mentionGo(Label, d.Host.Variable(w.Name).Location, d.Host), true
	}
	return symbolAt(Label, w.Name, d.Words[first].Location), true
}

// isParameter reports whether a label fills a parameter.
func (w *Word) isParameter() bool {
	return w.Decl.Topic == "rule" && w.Decl.Host.Method != "" && w.Decl.Host.Variable(w.Name) != nil
}

// membersOf returns the labels of a rule, or the fields of a struct and of those that it embeds.
func (x *Index) membersOf(rule Symbol) (members []Symbol) {
	if known, ok := x.members[rule]; ok {
		return known
	}
	for _, d := range x.declarationsOf(rule) {
		if d.Field != nil && slices.ContainsFunc(d.Words, (*Word).captures) {
			members = append(members, x.mentionGo(Field, d.Field.Location, d.Host))
		}
		for _, w := range d.Words {
			if label, ok := x.labelOf(w); ok && !slices.Contains(members, label) {
				members = append(members, label)
			}
		}
	}
	x.members[rule] = members
	return members
}

func (w *Word) captures() bool {
	return w.Role == cocol.FieldRule || w.Role == cocol.Mark && w.Name == "@"
}

// declarationsOf returns those that make up a rule.
func (x *Index) declarationsOf(rule Symbol) (list []*Declaration) {
	add := func(d *Declaration) {
		if !slices.Contains(list, d) {
			list = append(list, d)
		}
	}
	if r := x.rules[rule]; r.Rule != nil {
		for _, p := range r.Productions {
			p.Body.Walk(func(e *grammar.Expr) bool {
				if e.Label != nil {
					if w := x.wordAt(e.Label.Pos); w != nil {
						add(w.Decl)
					}
				}
				return true
			})
		}
	}
	// Files for other builds may have more.
	for _, s := range x.scopes {
		for _, h := range s.hosts {
			for _, d := range h.Declarations {
				if w := d.Words[0]; w.Role == cocol.RuleName && s.names[name{Rule, w.Name}] == rule {
					add(d)
				}
			}
		}
	}
	return list
}
