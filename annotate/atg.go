package annotate

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"

	"github.com/cocotag/cocotag/annotate/internal/assemble"
	"github.com/cocotag/cocotag/annotate/internal/bind"
	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
	"github.com/cocotag/cocotag/core/yacc"
)

// readATG reads a grammar file. It looks at Go code only to generate a parser,
// or to check a file from which one was generated before: any other may have a
// foreign host language.
func readATG(file string, data []byte, dirs load.Directories, opts Options, goal goal) (*unit, error) {
	if yacc.IsFile(file) {
		return readYacc(file, data, opts, goal)
	}
	model, syntax := cocol.ParseFile(load.Display(file), data)
	u := &unit{atg: true, diags: syntax}
	if model == nil || syntax.HasErrors() && len(model.Rules) == 0 || opts.Type != "" && opts.Type != model.Name {
		return u, nil
	}
	path, _ := filepath.Abs(file)
	j := &job{Grammar: Grammar{Model: model}, settings: settle(model, filepath.Dir(path), opts)}
	j.atg, j.syntax = path, syntax
	u.jobs = []*job{j}

	generated := goal != writing && j.recall(dirs.Generated(j.dir))
	if (goal == writing || goal == checking && generated) && !syntax.HasErrors() {
		if u.diags = append(u.diags, cocol.GoHost(model)...); !u.diags.HasErrors() {
			if err := u.bindATG(j, dirs, opts); err != nil {
				return nil, err
			}
		}
	}
	return u, nil
}

// bindATG loads the package that the parser will be part of.
func (u *unit) bindATG(j *job, dirs load.Directories, opts Options) (err error) {
	g := j.Model
	opts.Driver = j.hasDriver()
	config := loadConfig(opts)
	for _, imported := range g.Imports {
		config.Imports = append(config.Imports, imported.Path)
	}
	if g.Syntax.Wanted {
		config.Imports = append(config.Imports, load.Syntax)
	}
	if info, err := os.Stat(filepath.Dir(j.output)); err != nil || !info.IsDir() {
		return argumentf("there is no directory %s", load.Display(filepath.Dir(j.output)))
	}
	if u.pkg, err = dirs.Package(filepath.Dir(j.output), config); err != nil {
		return err
	}
	u.diags = append(u.diags, assemble.NameImports(g, u.pkg.Import)...)
	u.parts, u.lines = partsOf(u.pkg), generateLines(u.pkg)
	u.followLines(j, opts)
	u.guardOutput(j)

	others := u.pkg.ParseGenerated(func(file load.Generated) bool {
		return recorded(file).atg != "" && !j.owns(file) && file.Path != j.output && !u.repeats(j, file)
	})
	name := u.choosePackage(j, others, j.hasDriver())
	host, _ := u.pkg.Parse(g.Pos.File, hostFile(g, name))
	declared, faults := u.pkg.Declarations(append(others, host)...)
	u.types = declared

	hosts := bind.Hosts{Package: declared, Faults: assemble.Diagnostics(faults), ByHand: map[*grammar.HandToken]*bind.Func{}}
	hosts.Runtime, _ = u.pkg.Import(load.Runtime)
	existing := declared.Scope().Lookup(g.Name)
	j.declareType = existing == nil
	if _, ok := existing.(*types.TypeName); existing != nil && !ok {
		u.diags.Errorf(g.Pos, "the parser needs a type %s, but package %s has something else of that name", g.Name, name)
	}
	if g.Scanner != nil {
		hosts.Scanner = u.methodOf(g, existing, g.Scanner.Method)
	}
	for _, t := range g.ByHand {
		hosts.ByHand[t] = u.methodOf(g, existing, t.Method)
	}
	u.diags = append(u.diags, bind.Bind(g, hosts)...)
	return nil
}

// methodOf returns a method of the grammar's type, which may be nil, or reports that it has none.
func (u *unit) methodOf(g *grammar.Grammar, owner types.Object, name grammar.Name) *bind.Func {
	if owner != nil {
		method, _, _ := types.LookupFieldOrMethod(owner.Type(), true, u.types, name.Text)
		if fn, ok := method.(*types.Func); ok {
			return &bind.Func{Obj: fn, Pos: name.Pos}
		}
	}
	u.diags.Errorf(name.Pos, "type %s has no method %s; declare both in the package", g.Name, name.Text)
	return nil
}

func (u *unit) choosePackage(j *job, others []*ast.File, driver bool) string {
	present, asked := u.pkg.Name, j.Model.Options.Package
	if present == "" && len(others) > 0 {
		present = others[0].Name.Name
	}
	switch {
	case present != "" && asked != "" && present != asked:
		u.diags.Errorf(j.Model.Pos, "$package asks for package %s, but the directory holds package %s", asked, present)
	case asked != "" && !token.IsIdentifier(asked):
		u.diags.Errorf(j.Model.Pos, "$package=%s is not the name of a Go package", asked)
		asked = ""
	case driver:
		asked = cmp.Or(asked, "main")
	}
	return cmp.Or(present, asked, packageName(u.pkg.Dir, packageIdentifier(j.Model.Name)))
}

// hostFile makes a Go file of a grammar's host text, to learn what it declares.
func hostFile(g *grammar.Grammar, pkg string) []byte {
	text := fmt.Appendf(nil, "package %s\n", pkg)
	for _, imported := range g.Imports {
		text = fmt.Appendf(text, "import %s %q\n", imported.Name, imported.Path)
	}
	// Generated code always imports the runtime.
	if !slices.ContainsFunc(g.Imports, func(i *grammar.Import) bool { return i.Name == "coco" }) {
		text = fmt.Appendf(text, "import %q\n", load.Runtime)
	}
	for _, code := range g.Host {
		text = fmt.Appendf(text, "%s\n", code.Text)
	}
	return text
}
