package assemble

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/bind"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// declare adds the directives on the grammar type, or on one of its methods.
func (b *builder) declare(decl *source.Decl) {
	var method *bind.Func
	// A blank method is a place for directives in another file than the type's.
	carrier := decl.Method == "" || decl.Method == "_"
	if !carrier {
		method = b.method(decl, decl.Type.Type())
	}
	for _, d := range decl.Directives {
		if d.Word == "action" || d.Word == "grammar" && decl.Method != "" {
			continue
		}
		part, diags := cocol.ParseDirective(d.Word, d.Source)
		b.Syntax = append(b.Syntax, diags...)
		if (part.Scanner != nil || part.ByHand != nil) && decl.Method == "_" {
			b.Syntax.Errorf(d.Pos, "a scanner method needs a name")
		}
		if part.Scanner != nil {
			b.declareScanner(d, method)
		}
		for _, t := range part.ByHand {
			t.Method, b.hosts.ByHand[t] = grammar.Name{Text: decl.Method, Pos: decl.Pos}, method
		}
		for _, token := range part.Tokens {
			if method != nil && !token.Lexed {
				b.hosts.Tokens[token], token.Doc = method, decl.Doc
			}
			if token.Action != nil {
				b.addImports(b.local, decl.File)
			}
		}
		for _, declared := range part.Rules {
			rule := b.addRule(declared, diags.HasErrors() || method == nil && !carrier)
			for _, p := range declared.Productions {
				b.hosts.Methods[p] = method
			}
			if decl.Method != "" && !strings.Contains(rule.Doc, decl.Doc) {
				rule.Doc = strings.TrimSpace(rule.Doc + "\n\n" + decl.Doc)
			}
			b.enqueue(declared, b.local, decl.File)
		}
		merge(b.Model, part)
	}
}

// method returns the method that decl declares, as one of the receiver type.
func (b *builder) method(decl *source.Decl, receiver types.Type) *bind.Func {
	if decl.Method == "" {
		return nil
	}
	obj, _, _ := types.LookupFieldOrMethod(receiver, true, decl.Type.Pkg(), decl.Method)
	fn, ok := obj.(*types.Func)
	if !ok || decl.Type.Pkg() == b.Types && b.local.Position(fn.Pos()) != decl.Pos {
		b.Binding.Errorf(decl.Pos, "method %s cannot be called: its name is blank, or taken by another field or method", decl.Method)
		return nil
	}
	return &bind.Func{Obj: fn, Pos: decl.Pos, Params: decl.Params}
}

func (b *builder) declareScanner(d source.Directive, method *bind.Func) {
	if first := b.hosts.Scanner; first != nil && method != nil {
		b.Syntax.Errorf(d.Pos, "a grammar has only one scanner method").Notef(first.Pos, "%s is the first", first.Obj.Name())
	} else if method != nil {
		b.hosts.Scanner = method
	}
}

// addRule adds the productions of one declaration to the rule of its name.
func (b *builder) addRule(declared *grammar.Rule, damaged bool) *grammar.Rule {
	rule := b.rules[declared.Name]
	if rule == nil {
		rule = &grammar.Rule{Name: declared.Name, Pos: declared.Pos, Origin: declared.Origin, Doc: declared.Doc}
		b.rules[rule.Name] = rule
		b.Model.Rules = append(b.Model.Rules, rule)
	}
	squeeze := func(a *grammar.Attributes) string { return strings.Join(strings.Fields(a.Code.Text), "") }
	if rule.Attributes == nil {
		rule.Attributes = declared.Attributes
	} else if declared.Attributes != nil && squeeze(declared.Attributes) != squeeze(rule.Attributes) {
		b.Syntax.Errorf(declared.Pos, "these attributes of %s differ from <%s>", rule.Name, rule.Attributes.Code.Text).
			Notef(rule.Pos, "all declarations of a rule share one list of attributes")
	}
	rule.Productions = append(rule.Productions, declared.Productions...)
	rule.Damaged = rule.Damaged || declared.Damaged
	b.hosts.Damaged[rule] = b.hosts.Damaged[rule] || damaged
	return rule
}

// enqueue notes the names in a declaration for resolve, and the imports that
// its inline code sees.
func (b *builder) enqueue(declared *grammar.Rule, home *source.Package, file *ast.File) {
	inline := declared.Attributes != nil
	for _, p := range declared.Productions {
		inline = inline || p.Locals != nil
		p.Body.Walk(func(e *grammar.Expr) bool {
			inline = inline || e.Code != nil || e.Args != nil
			if e.Op == grammar.Symbol {
				b.queue = append(b.queue, reference{name: &e.Text, pos: e.Pos, home: home})
			}
			return true
		})
	}
	if inline {
		b.addImports(home, file)
	}
}

func (b *builder) addImports(home *source.Package, file *ast.File) {
	if file != nil && !b.files[file] {
		b.files[file] = true
		b.Model.Imports = append(b.Model.Imports, home.Imports(file)...)
	}
}

// adoptDotImports makes a file's dot import the grammar's own if inline code in
// that file uses it. No qualifier would tell the emitter to import it.
func (b *builder) adoptDotImports() {
	var adopted []string
	for _, imported := range b.Model.Imports {
		if imported.Name != "." || imported.File == "" || slices.Contains(adopted, imported.Path) {
			continue
		}
		if pkg, _ := b.Import(imported.Path); pkg != nil && b.inlineUses(imported.File, pkg.Scope()) {
			imported.File, adopted = "", append(adopted, imported.Path)
		}
	}
}

// inlineUses reports whether the rules in a file mention an exported name of scope.
func (b *builder) inlineUses(file string, scope *types.Scope) bool {
	for _, r := range b.Model.Rules {
		for _, p := range r.Productions {
			names := bind.Mentions(p)
			if r.Attributes != nil {
				maps.Copy(names, bind.Mentions(&grammar.Production{Locals: r.Attributes.Code}))
			}
			for name := range names {
				if p.Pos.File == file && ast.IsExported(name) && scope.Lookup(name) != nil {
					return true
				}
			}
		}
	}
	return false
}

// merge adds all that a directive declares, rules aside, to g.
func merge(g, part *grammar.Grammar) {
	g.Starts = append(g.Starts, part.Starts...)
	g.Sets = append(g.Sets, part.Sets...)
	g.Tokens = append(g.Tokens, part.Tokens...)
	g.Comments = append(g.Comments, part.Comments...)
	g.Ignore = append(g.Ignore, part.Ignore...)
	g.Constants = append(g.Constants, part.Constants...)
	g.Levels = append(g.Levels, part.Levels...)
	g.Soft = append(g.Soft, part.Soft...)
	g.Prefers = append(g.Prefers, part.Prefers...)
	g.Descriptions = append(g.Descriptions, part.Descriptions...)
	g.Hints = append(g.Hints, part.Hints...)
	g.Modes = append(g.Modes, part.Modes...)
	g.Imports = append(g.Imports, part.Imports...)
	g.ByHand = append(g.ByHand, part.ByHand...)
	g.Syntax = g.Syntax.With(part.Syntax)
	g.Input = g.Input.With(part.Input)
	g.Damaged = g.Damaged || part.Damaged
	g.Classic = g.Classic || part.Classic
	g.Yacc = g.Yacc || part.Yacc
	g.IgnoreCase = g.IgnoreCase || part.IgnoreCase
	g.IgnoreNone = g.IgnoreNone || part.IgnoreNone
	g.SoftAll = g.SoftAll || part.SoftAll
	g.Indent = g.Indent || part.Indent
	if g.Terminator == nil {
		g.Terminator = part.Terminator
	} else if part.Terminator != nil {
		g.Terminator.After = append(g.Terminator.After, part.Terminator.After...)
	}
}
