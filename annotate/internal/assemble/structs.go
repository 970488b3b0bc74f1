package assemble

import (
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/bind"
	"github.com/cocotag/cocotag/annotate/internal/source"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// embedded returns the struct type that an embedded field holds or points to.
func embedded(field *types.Var) (types.Type, bool) {
	t := field.Type()
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	_, isStruct := t.Underlying().(*types.Struct)
	return t, isStruct && field.Embedded()
}

// hasTags reports whether t is a struct with coco tags, or embeds one.
func hasTags(t types.Type) bool {
	return anyTag(t, func(tag string) bool { return strings.Contains(tag, "coco:") }, nil)
}

func anyTag(t types.Type, match func(string) bool, outer []*types.Var) bool {
	s, ok := t.Underlying().(*types.Struct)
	for i := 0; ok && i < s.NumFields(); i++ {
		field := s.Field(i)
		if match(s.Tag(i)) {
			return true
		}
		if inner, ok := embedded(field); ok && !slices.Contains(outer, field.Origin()) && anyTag(inner, match, append(outer, field.Origin())) {
			return true
		}
	}
	return false
}

// A tagSet is the tags of a struct and of those it embeds, in field order.
type tagSet struct {
	sources []cocol.Source
	fields  []taggedField
	diags   grammar.Diagnostics
	lost    bool // a tag could not be read
}

type taggedField struct {
	source.Field
	v     *types.Var
	bound *bind.Field
	home  *source.Package
}

// structure returns the name of the rule of a tagged struct.
func (b *builder) structure(t *types.Named, hint string, use grammar.Pos) (name string, ok bool) {
	if rule := b.reached(t, ""); rule != nil {
		return rule.Name, true
	}
	if !anyTag(t, func(tag string) bool { return tag != "" }, nil) {
		return "", false
	}
	var tags tagSet
	layout := b.layout(t, &tags, nil)
	if len(tags.sources) == 0 && len(tags.diags) == 0 {
		return "", false
	}
	home := b.source(t.Obj())
	pos, doc := home.Type(t.Obj())
	body, faults := cocol.ParseTags(tags.sources)
	if tags.lost {
		body, faults = &grammar.Expr{Op: grammar.Any, Pos: pos}, nil // what is left would only mislead
	}
	tags.diags = append(tags.diags, faults...)
	b.Syntax = append(b.Syntax, tags.diags...)
	rule := b.addRule(&grammar.Rule{
		Name:        b.freshName(t, hint, use),
		Pos:         pos,
		Doc:         doc,
		Origin:      grammar.TaggedStruct,
		Damaged:     tags.diags.HasErrors(),
		Productions: []*grammar.Production{{Pos: pos, Body: body}},
	}, tags.diags.HasErrors())
	b.shared = append(b.shared, sharedRule{t, "", rule})
	b.hosts.Structs[rule] = layout

	body.Walk(func(e *grammar.Expr) bool {
		if e.Label != nil {
			e.Label.FieldName = tags.fields[e.Label.Field].v.Name()
		}
		if e.Op != grammar.Symbol && e.Code == nil {
			return true
		}
		field := tags.at(e.Pos)
		if e.Code != nil || e.Args != nil {
			b.addImports(field.home, field.File)
		}
		if e.Op == grammar.Symbol {
			field.bound.Names = append(field.bound.Names, e)
			ref := reference{name: &e.Text, pos: e.Pos, home: field.home}
			if e.Text == "" && e.Label != nil {
				ref.field = tags.fields[e.Label.Field].v
			}
			b.queue = append(b.queue, ref)
		}
		return true
	})
	return rule.Name, true
}

// at returns the field whose tag holds pos.
func (t *tagSet) at(pos grammar.Pos) taggedField {
	for _, field := range slices.Backward(t.fields) {
		if start := field.Tag.Anchors[0].Pos; start.File == pos.File && start.Line == pos.Line && start.Column <= pos.Column {
			return field
		}
	}
	return t.fields[0]
}

// layout lists the fields of a struct that the parser fills, and adds their
// tags to the set. Outer holds the structs that embed this one.
func (b *builder) layout(t types.Type, tags *tagSet, outer []types.Type) *bind.Struct {
	layout := &bind.Struct{Type: t, Actions: b.actions(t)}
	outer = append(outer, t)
	s := t.Underlying().(*types.Struct)
	for i := range s.NumFields() {
		v := s.Field(i)
		_, special := bind.Special(v.Type())
		inner, embeds := embedded(v)
		if s.Tag(i) == "" && !special && !embeds {
			continue
		}
		home := b.source(v)
		written, diags := home.Field(v, s.Tag(i))
		tags.diags = append(tags.diags, diags...)
		tags.lost = tags.lost || len(diags) > 0 && written.Tag == nil
		field := &bind.Field{Var: v, Pos: written.Pos, Tag: bind.NoTag}
		settable := v.Name() != "_" && (v.Exported() || v.Pkg() == b.Types)
		switch {
		case written.Tag != nil && written.Tag.Text == "-":
			continue
		case written.Tag != nil:
			field.Tag = len(tags.sources)
			tags.sources = append(tags.sources, *written.Tag)
			tags.fields = append(tags.fields, taggedField{written, v, field, home})
		case special:
			if source, _ := bind.Special(v.Type()); source == grammar.FromParser || !settable {
				continue
			}
		case !embeds:
			continue
		case slices.ContainsFunc(outer, func(o types.Type) bool { return sameOrigin(o, inner) }):
			if hasTags(inner) {
				tags.lost = true
				tags.diags.Errorf(written.Pos, "%s embeds itself, so its tags would never end", v.Name()).
					Notef(grammar.Pos{}, "name the field, or tag it `coco:\"[ @@ ]\"` to parse it or `coco:\"-\"` to leave it alone")
			}
			continue
		default:
			field.Embedded = b.layout(inner, tags, outer)
			if len(field.Embedded.Fields) == 0 || !settable && !hasTags(inner) {
				continue
			}
		}
		layout.Fields = append(layout.Fields, field)
	}
	return layout
}

func sameOrigin(a, b types.Type) bool {
	x, _ := types.Unalias(a).(*types.Named)
	y, _ := types.Unalias(b).(*types.Named)
	return x != nil && y != nil && x.Obj() == y.Obj()
}

// actions returns the methods of t that are marked //coco:action.
func (b *builder) actions(t types.Type) []*bind.Func {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || !hasTags(t) {
		return nil
	}
	var actions []*bind.Func
	for _, decl := range b.source(named.Obj()).Decls {
		at := slices.IndexFunc(decl.Directives, func(d source.Directive) bool { return d.Word == "action" })
		if decl.Type != named.Obj() || at < 0 {
			continue
		}
		_, diags := cocol.ParseDirective("action", decl.Directives[at].Source)
		b.Syntax = append(b.Syntax, diags...)
		if f := b.method(decl, t); f != nil {
			actions = append(actions, f)
		}
	}
	return actions
}
