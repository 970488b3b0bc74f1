package assemble

import (
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/bind"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/grammar"
)

// A reference is a use of a name, which may turn out to be a Go type's.
type reference struct {
	name  *string // updated to the name of the rule in this grammar
	pos   grammar.Pos
	home  *source.Package // where it is written
	field *types.Var      // for @@, the field whose type names the rule
}

// A sharedRule is a tagged struct or a rule on an interface that was reached.
type sharedRule struct {
	typ  types.Type
	name string // as declared on an interface; empty for a struct
	rule *grammar.Rule
}

// resolve adds the rules of the types that the grammar reaches.
func (b *builder) resolve() {
	var starts []reference
	for i := range b.Model.Starts {
		start := &b.Model.Starts[i]
		starts = append(starts, reference{name: &start.Text, pos: start.Pos, home: b.local})
	}
	b.queue = append(starts, b.queue...)
	for _, rule := range slices.Clone(b.Model.Rules) {
		b.extend(rule)
	}
	for len(b.queue) > 0 {
		ref := b.queue[0]
		b.queue = b.queue[1:]
		if ref.field != nil {
			b.resolveField(ref)
		} else {
			b.resolveName(ref)
		}
	}
}

// declares reports whether the grammar's own directives give name a meaning.
func (b *builder) declares(name string) bool {
	return b.rules[name] != nil && b.rules[name].Origin == grammar.Declared ||
		slices.ContainsFunc(b.Model.Tokens, func(t *grammar.Token) bool { return t.Name.Text == name && !t.Quoted })
}

func (b *builder) resolveName(ref reference) {
	name := *ref.name
	if ref.home == b.local && b.declares(name) {
		if len(b.grammars) == 1 {
			b.checkClash(name, ref.pos, grammar.Warning)
		}
		return
	}
	if decl := b.unionDecl(ref.home, name); decl != nil {
		*ref.name = b.union(ref.home, decl.Type.Type(), name, ref.pos)
		return
	}
	obj, ok := ref.home.Types.Scope().Lookup(name).(*types.TypeName)
	if !ok {
		b.suggestType(ref)
		return
	}
	named, ok := types.Unalias(obj.Type()).(*types.Named)
	if !ok || !hasTags(named) && (b.declares(name) || slices.Contains(b.Model.Predeclared(), name)) {
		return
	}
	if named.TypeParams().Len() > named.TypeArgs().Len() {
		b.Syntax.Errorf(ref.pos, "%s is generic; name an instance through an alias, or reach it with @@", name)
		return
	}
	if ref.home != b.local {
		name = named.Obj().Name()
	}
	if rule, ok := b.ruleOfType(named, name, ref.pos); ok {
		*ref.name = rule
	} else {
		b.Syntax.Errorf(ref.pos, "rule %s is undefined: %s", *ref.name, noRule(named))
	}
}

// suggestType reports a misspelt name of a type. Other undefined names are left
// to the grammar's checks, which cannot know of types that nothing has reached.
func (b *builder) suggestType(ref reference) {
	names := b.Model.Predeclared()
	for _, rule := range b.Model.Rules {
		names = append(names, rule.Name)
	}
	for _, token := range b.Model.Tokens {
		names = append(names, token.Name.Text)
	}
	if slices.Contains(names, *ref.name) {
		return
	}
	known := len(names)
	scope := ref.home.Types.Scope()
	for _, name := range scope.Names() {
		if obj, ok := scope.Lookup(name).(*types.TypeName); ok && (hasTags(obj.Type()) || b.unionDecl(ref.home, name) != nil) {
			names = append(names, name)
		}
	}
	if len(names) == known {
		return
	}
	if near, ok := grammar.Nearest(*ref.name, names); ok && slices.Index(names, near) >= known {
		b.Syntax.Errorf(ref.pos, "undefined rule or token %s", *ref.name).Suggest(*ref.name, []string{near})
		*ref.name = near
		b.resolveName(ref)
	}
}

// resolveField finds the rule that @@ stands for.
func (b *builder) resolveField(ref reference) {
	t := ref.field.Type()
	*ref.name = grammar.Unresolved
	if bind.Invalid(t) {
		b.Syntax = append(b.Syntax, bind.Explain(b.hosts.Faults, ref.pos, "field "+ref.field.Name()))
		return
	}
	for seen := map[types.Type]bool{}; !seen[t]; {
		seen[t] = true
		if alias, ok := t.(*types.Alias); ok && b.declares(alias.Obj().Name()) {
			*ref.name = alias.Obj().Name()
			return
		}
		if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
			name := named.Obj().Name()
			if named.Obj().Pkg() != b.Types || !b.declares(name) {
				if rule, ok := b.ruleOfType(named, name, ref.pos); ok {
					*ref.name = rule
					return
				}
			}
			if b.declares(name) {
				if !b.checkClash(name, ref.pos, grammar.Error) {
					*ref.name = name
				}
				return
			}
		}
		switch u := t.Underlying().(type) {
		case *types.Pointer:
			t = u.Elem()
		case *types.Slice:
			t = u.Elem()
		}
	}
	b.Syntax.Errorf(ref.pos, "@@ finds no rule for field %s: %s", ref.field.Name(), noRule(t))
}

// checkClash reports a token that hides the tagged struct of its name, which
// is used at pos. A struct that the token's method or text fills is not hidden.
func (b *builder) checkClash(name string, pos grammar.Pos, severity grammar.Severity) (clashes bool) {
	at := slices.IndexFunc(b.Model.Tokens, func(t *grammar.Token) bool { return t.Name.Text == name && !t.Quoted })
	obj, ok := b.Types.Scope().Lookup(name).(*types.TypeName)
	if at < 0 || !ok || !hasTags(obj.Type()) || bind.TakesText(obj.Type()) || b.hosts.Tokens[b.Model.Tokens[at]] != nil {
		return false
	}
	if b.clashes[name] == nil {
		b.clashes[name] = b.Syntax.Warnf(pos, "%s names both a token and a tagged struct; it means the token, so the struct is never filled", name).
			Notef(b.Model.Tokens[at].Name.Pos, "rename the token, which is declared here")
	}
	b.clashes[name].Severity = min(b.clashes[name].Severity, severity)
	return true
}

func noRule(t types.Type) string {
	name := types.TypeString(t, func(*types.Package) string { return "" })
	switch types.Unalias(t).(type) {
	case *types.Struct:
		return "its struct type has no name, and @@ finds a rule by name; declare the type, as in type Item struct { … }"
	case *types.Interface:
		return "its interface type has no name, and @@ finds a rule by name; declare the type, with a directive such as //coco:rule Item = A | B ."
	}
	if _, ok := types.Unalias(t).(*types.Named); !ok {
		return "no rule is named after " + name + "; capture a token or rule by name, as in @ident"
	}
	switch t.Underlying().(type) {
	case *types.Struct:
		return "struct " + name + " has no coco tags"
	case *types.Interface:
		return "interface " + name + " has no directive such as //coco:rule " + name + " = A | B ."
	}
	return "type " + name + " is neither a tagged struct nor an annotated interface"
}

// maxTypeLength stops a generic struct that instantiates itself without end.
const maxTypeLength = 2000

// ruleOfType returns the name of the rule of a tagged struct or annotated
// interface, adding it under a name like hint if it is new.
func (b *builder) ruleOfType(t *types.Named, hint string, use grammar.Pos) (name string, ok bool) {
	if t.Obj().Pkg() == nil || len(t.String()) > maxTypeLength {
		return "", false
	}
	if !types.IsInterface(t) {
		return b.structure(t, hint, use)
	}
	home := b.source(t.Obj())
	var names []string
	for _, decl := range home.Decls {
		if decl.Type == t.Obj() {
			names = append(names, b.unionNames(decl)...)
		}
	}
	if len(names) == 0 {
		return "", false
	}
	// The rule named after the interface, or else the first on it.
	return b.union(home, t, names[max(0, slices.Index(names, t.Obj().Name()))], use), true
}

// reached returns the rule already made for a type.
func (b *builder) reached(t types.Type, name string) *grammar.Rule {
	for _, s := range b.shared {
		if s.name == name && types.Identical(s.typ, t) {
			return s.rule
		}
	}
	return nil
}

var notInName = regexp.MustCompile(`[^\pL\pN_]+`)

// freshName names the rule of a type. One from another package gets that
// package's name in front where its own is, or might become, taken.
func (b *builder) freshName(t types.Type, hint string, use grammar.Pos) string {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok {
		return hint
	}
	if hidden := bind.Hidden(t, b.Types); hidden != nil {
		b.Binding.Errorf(use, "the parser in package %s cannot name the type %s.%s, which is unexported or internal", b.Types.Name(), hidden.Pkg().Name(), hidden.Name())
	}
	if hint == named.Obj().Name() {
		for arg := range named.TypeArgs().Types() {
			spelt := types.TypeString(arg, func(*types.Package) string { return "" })
			hint += "_" + strings.Trim(notInName.ReplaceAllString(spelt, "_"), "_")
		}
	}
	taken := func(name string) bool {
		obj, ok := b.Types.Scope().Lookup(name).(*types.TypeName)
		other := named.Obj().Pkg() != b.Types && (ok && !types.Identical(obj.Type(), t) || b.unionDecl(b.local, name) != nil)
		return other || b.rules[name] != nil || b.declares(name)
	}
	if taken(hint) {
		hint = named.Obj().Pkg().Name() + "_" + hint
	}
	name := hint
	for i := 2; taken(name); i++ {
		name = hint + strconv.Itoa(i)
	}
	return name
}
