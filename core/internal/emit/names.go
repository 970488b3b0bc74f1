package emit

import (
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/internal/check"
	"github.com/cocotag/cocotag/core/internal/plan"
)

// A namer hands out identifiers that hide nothing and that nothing hides.
type namer struct {
	outer *namer
	scope *types.Scope
	taken map[string]bool
	local map[string]bool // used in some function, so not free for the file
}

func newNamer(pkg *types.Package, inlineWords map[string]bool, g *check.Grammar) *namer {
	n := &namer{scope: pkg.Scope(), taken: maps.Clone(inlineWords), local: map[string]bool{}}
	n.taken[g.Source.Name] = true
	for _, c := range g.Constants {
		n.taken[c.Name.Text] = true
	}
	return n
}

// function returns a namer for the variables of one function.
func (n *namer) function() *namer { return &namer{outer: n, scope: n.scope, taken: map[string]bool{}} }

func (n *namer) fresh(base string) string {
	name := base
	for i := 2; n.inUse(name) || n.local[name]; i++ {
		name = base + strconv.Itoa(i)
	}
	n.taken[name] = true
	if n.outer != nil {
		n.outer.local[name] = true
	}
	return name
}

func (n *namer) inUse(name string) bool {
	return n.taken[name] || n.outer != nil && n.outer.taken[name] || name == "_" ||
		token.IsKeyword(name) || n.scope.Lookup(name) != nil || types.Universe.Lookup(name) != nil
}

// An importer collects the imports of the file.
type importer struct {
	own   string
	names *namer
	paths map[string]string // by name
	named map[string]string // by path
	other [][2]string       // name and path of blank and dot imports
}

func newImporter(pkg *types.Package, names *namer) *importer {
	return &importer{own: pkg.Path(), names: names, paths: map[string]string{}, named: map[string]string{}}
}

// name returns what the file calls a package; the empty string for its own.
func (im *importer) name(path, packageName string) string {
	if path != im.own && im.named[path] == "" {
		im.add(im.names.fresh(packageName), path)
	}
	return im.named[path]
}

func (im *importer) add(name, path string) {
	im.paths[name] = path
	if im.named[path] == "" {
		im.named[path] = name
	}
}

func (im *importer) declaration() jen.Code {
	specs := slices.Clone(im.other)
	for name, path := range im.paths {
		specs = append(specs, [2]string{name, path})
	}
	standard := func(spec [2]string) bool { return !strings.Contains(strings.Split(spec[1], "/")[0], ".") }
	slices.SortFunc(specs, func(a, b [2]string) int { return strings.Compare(a[1]+" "+a[0], b[1]+" "+b[0]) })
	var groups [2][]jen.Code
	for _, spec := range specs {
		line, group := jen.Lit(spec[1]), 1
		if standard(spec) {
			group = 0
		}
		if spec[0] != path.Base(spec[1]) || group == 1 && spec[1] != RuntimePath {
			line = jen.Id(spec[0]).Add(line)
		}
		groups[group] = append(groups[group], line)
	}
	return jen.Id("import").Defs(slices.Concat(groups[0], []jen.Code{jen.Empty()}, groups[1])...)
}

func (e *emitter) nameDeclarations() {
	e.imports.name(RuntimePath, "coco")
	e.publicKinds = map[int]string{}
	for _, t := range e.Grammar.Terminals {
		if e.Names && !slices.ContainsFunc(e.Grammar.Constants, func(c check.Constant) bool { return c.Kind == t.Kind }) {
			name := e.Grammar.Source.Name + terminalName(t)
			if e.inline.words[name] {
				e.inline.words[name], e.names.taken[name] = false, false // inline code means this constant
			}
			e.publicKinds[t.Kind] = e.names.fresh(name)
		}
	}
	prefix := lowerFirst(e.Grammar.Source.Name)
	e.p = e.names.fresh("p")
	e.parserType, e.branchBase, e.tablesName = e.names.fresh(prefix+"Parser"), e.names.fresh(prefix+"Branch"), e.names.fresh(prefix+"Tables")
	for _, t := range e.Grammar.Terminals {
		e.kinds = append(e.kinds, e.names.fresh(prefix+"Tok"+terminalName(t)))
	}
	e.ruleNames, e.ruleBases = map[*plan.Rule]string{}, map[*plan.Rule]string{}
	for i, r := range e.Rules {
		e.ruleNames[r], _ = e.member("parse"+grammar.Camel(r.Source.Name), strconv.Itoa(i))
		e.ruleBases[r] = e.names.fresh(prefix + "At" + strings.TrimPrefix(e.ruleNames[r], "parse"))
	}
}

// A member is a field or method of the parser: the name that it would like, and what tells it from others that would.
type member struct{ base, key string }

// member names a field or method of the parser, and reports whether it has yet to be declared.
func (e *emitter) member(base, key string) (name string, isNew bool) {
	if name = e.members[member{base, key}]; name != "" {
		return name, false
	}
	name = base
	for i := 2; e.memberNames[name]; i++ {
		name = base + "_" + strconv.Itoa(i)
	}
	e.members[member{base, key}], e.memberNames[name] = name, true
	return name, true
}

// terminalMember names the method of the parser that does something for one terminal.
func (e *emitter) terminalMember(verb string, kind int) string {
	name, _ := e.member(verb+terminalName(e.Grammar.Terminals[kind]), e.kinds[kind])
	return name
}

// lowerFirst turns Calc into calc, JSON into json and URLList into urlList.
func lowerFirst(name string) string {
	letters := []rune(name)
	for i, r := range letters {
		if !unicode.IsUpper(r) || i > 0 && i+1 < len(letters) && unicode.IsLower(letters[i+1]) {
			break
		}
		letters[i] = unicode.ToLower(r)
	}
	return string(letters)
}

// terminalName spells a terminal as part of an identifier.
func terminalName(t *check.Terminal) string {
	switch {
	case t.Role == check.EOF:
		return "EOF"
	case t.Role == check.Invalid:
		return "Invalid"
	case t.Decl != nil && !t.Decl.Quoted:
		return grammar.Camel(t.Decl.Name.Text)
	case t.Literal != "":
		return grammar.Camel(t.Literal)
	}
	return grammar.Camel(t.Name)
}
