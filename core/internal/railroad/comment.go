package railroad

import (
	"go/doc/comment"
	"go/types"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/core/grammar"
)

// A block is a part of a doc comment. Exactly one of its fields is set.
type block struct {
	Text, Heading    []span
	Code             string
	Bullets, Numbers [][]block
}

// A span is a run of text, perhaps a link.
type span struct{ Text, URL string }

// prose reads a doc comment as go doc does. Its links lead to the section of a
// rule or token if there is one, and otherwise to Go's documentation.
func (p *pager) prose(doc string) []block {
	parser := comment.Parser{LookupPackage: p.lookupPackage, LookupSym: func(recv, name string) bool {
		return recv == "" && p.sectionOf(name) != nil || p.declares(name) && recv == "" || p.declares(recv)
	}}
	return p.blocks(parser.Parse(doc).Content)
}

func (p *pager) blocks(content []comment.Block) (list []block) {
	for _, b := range content {
		switch b := b.(type) {
		case *comment.Paragraph:
			list = append(list, block{Text: p.spans(b.Text)})
		case *comment.Heading:
			list = append(list, block{Heading: p.spans(b.Text)})
		case *comment.Code:
			list = append(list, block{Code: strings.TrimSuffix(b.Text, "\n")})
		case *comment.List:
			var items [][]block
			for _, item := range b.Items {
				items = append(items, p.blocks(item.Content))
			}
			if b.Items[0].Number == "" {
				list = append(list, block{Bullets: items})
			} else {
				list = append(list, block{Numbers: items})
			}
		}
	}
	return list
}

func (p *pager) spans(text []comment.Text) (list []span) {
	linked := func(text []comment.Text, url string) {
		for _, s := range p.spans(text) {
			list = append(list, span{s.Text, url})
		}
	}
	for _, t := range text {
		switch t := t.(type) {
		case comment.Plain:
			list = append(list, span{Text: string(t)})
		case comment.Italic:
			list = append(list, span{Text: string(t)})
		case *comment.Link:
			linked(t.Text, t.URL)
		case *comment.DocLink:
			linked(t.Text, p.target(t))
		}
	}
	return list
}

// target returns where a doc link leads; nowhere for a name of the grammar's own
// package that the page does not show.
func (p *pager) target(link *comment.DocLink) string {
	own := link.ImportPath == ""
	switch s := p.sectionOfType(link.ImportPath, link.Name); {
	case strings.HasPrefix(link.ImportPath, "#"):
		return link.ImportPath
	case link.Recv == "" && own && p.sectionOf(link.Name) != nil:
		return "#" + p.sectionOf(link.Name).ID
	case link.Recv == "" && s != nil:
		return "#" + s.ID
	case own && link.Recv != "" && p.sectionOf(link.Recv) != nil:
		return "#" + p.sectionOf(link.Recv).ID
	case own && (link.Name == p.g.Source.Name || link.Recv == p.g.Source.Name):
		return "#"
	case own:
		return ""
	}
	return link.DefaultURL("https://pkg.go.dev")
}

// lookupPackage also resolves sections whose names are in lower case, which the
// parser can take only for packages.
func (p *pager) lookupPackage(name string) (path string, ok bool) {
	if p.pkg != nil {
		if at := slices.IndexFunc(p.pkg.Imports(), func(pkg *types.Package) bool { return pkg.Name() == name }); at >= 0 {
			return p.pkg.Imports()[at].Path(), true
		}
		if name == p.pkg.Name() && p.sectionOf(name) == nil {
			return "", true
		}
	}
	if s := p.sectionOf(name); s != nil {
		return "#" + s.ID, true
	}
	return "", false
}

func (p *pager) declares(name string) bool {
	return name == p.g.Source.Name || p.pkg != nil && p.pkg.Scope().Lookup(name) != nil
}

func (p *pager) sectionOf(name string) *section {
	for _, kind := range []style{ruleStyle, tokenStyle, setStyle} {
		if s := p.sections[sectionID(kind, name)]; s != nil {
			return s
		}
	}
	return nil
}

// sectionOfType returns the rule that a struct or interface declares.
func (p *pager) sectionOfType(path, name string) *section {
	for _, r := range p.g.Source.Rules {
		t := r.Type
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem()
		}
		named, ok := types.Unalias(t).(*types.Named)
		if !ok || r.Origin == grammar.Declared || named.Obj().Name() != name {
			continue
		}
		if pkg := named.Obj().Pkg(); pkg.Path() == path || path == "" && pkg == p.pkg {
			return p.sections[sectionID(ruleStyle, r.Name)]
		}
	}
	return nil
}
