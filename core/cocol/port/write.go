package port

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

const runtimePath = "github.com/cocotag/cocotag/runtime/coco"

// A writer lays out the Go file.
//
// With live code, all directives stand on the type. Otherwise each rule gets
// an empty method whose body holds the original as a comment: among the
// directives, gofmt would move it away from its rule.
type writer struct {
	strings.Builder
	original, ported *grammar.Grammar
	target           Target
	live             bool
	toPort           []grammar.Note
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

func (w *writer) file() error {
	host := ""
	if w.live {
		host = hostText(w.original)
	}
	declared, err := declarationsOf(host)
	if err != nil {
		return err
	}
	w.printf("package %s\n\n", w.packageName())
	taken := slices.Concat(w.target.Declared, declared.names, w.imports(host))
	w.printf("//go:generate %s\n\n", w.generateCommand())
	w.checklist()

	name := w.original.Name
	if at, ok := declared.types[name]; ok {
		above := strings.TrimRight(host[:at], " \t")
		if above != "" && !strings.HasSuffix(above, "\n") {
			above += "\n"
		}
		w.WriteString(above + "//\n")
		w.grammarDoc(name)
		w.WriteString(host[at:] + "\n")
		return nil
	}

	name = typeName(name, taken)
	w.grammarDoc(name)
	if w.live && slices.Contains(w.target.Declared, w.original.Name) {
		w.printf("type %s struct{ %s }\n\n", name, w.original.Name) // the code expects its fields in g
	} else {
		w.printf("type %s struct{}\n\n", name)
	}
	if w.live {
		w.WriteString(host + "\n")
	} else {
		w.methods(name)
		w.foreignRest()
	}
	return nil
}

// imports writes those that the host text needs, leaves the others to
// directives, and returns the names of all.
func (w *writer) imports(host string) (names []string) {
	if !w.live {
		return nil
	}
	code := goTokens(host)
	var lines []string
	for _, spec := range w.original.Imports {
		name := importName(spec)
		names = append(names, name)
		if usesPackage(code, name) || name == "_" || name == "." && host != "" {
			lines = append(lines, fmt.Sprintf("%s %q", spec.Name, spec.Path))
		} else {
			w.ported.Imports = append(w.ported.Imports, spec)
		}
	}
	if usesPackage(code, "coco") && !slices.Contains(names, "coco") {
		lines = append(lines, fmt.Sprintf("%q", runtimePath))
	}
	if lines != nil {
		w.printf("import (\n%s\n)\n\n", strings.Join(lines, "\n"))
	}
	return names
}

func (w *writer) checklist() {
	if w.toPort == nil {
		return
	}
	w.WriteString("// Left to port:\n")
	for _, note := range w.toPort {
		w.comment("   - ", note.Message)
	}
	w.WriteString("\n")
}

// grammarDoc writes the doc comment of the grammar's type.
func (w *writer) grammarDoc(name string) {
	w.printf("// %s is the grammar imported from %s.\n", name, printable(filepath.Base(w.original.Pos.File)))
	if w.original.Doc != "" {
		w.WriteString("//\n")
		w.comment("\t", w.original.Doc)
	}
	if w.original.Classic {
		w.WriteString(`//
// The classic directive keeps Coco/R's meaning: one token of lookahead, only
// the blank skipped by default, and conflicts as warnings. Removing it turns on
// cocotag's rewriting, which settles many conflicts by itself.
`)
	}
	var starts []string
	for _, start := range w.ported.Starts {
		starts = append(starts, cocol.FormatName(start.Text))
	}
	w.WriteString("//\n")
	w.directive("grammar", strings.Join(starts, " "))
	if w.original.Classic {
		w.directive("classic", "")
	}

	docs := map[cocol.Directive]string{}
	for _, t := range w.ported.Tokens {
		docs[cocol.Directive{Word: "token", Name: t.Name.Text}] = t.Doc
		docs[cocol.Directive{Word: "pragma", Name: t.Name.Text}] = t.Doc
	}
	for _, r := range w.ported.Rules {
		docs[cocol.Directive{Word: "rule", Name: r.Name}] = r.Doc
	}
	for _, d := range cocol.Directives(w.ported) {
		if d.Word == "rule" && !w.live {
			continue
		}
		key := cocol.Directive{Word: d.Word, Name: d.Name}
		for line := range strings.Lines(docs[key]) {
			w.directive(d.Word, "// "+strings.TrimSpace(line))
		}
		delete(docs, key)
		w.directive(d.Word, d.Text)
	}
}

func (w *writer) methods(receiver string) {
	taken := map[string]bool{}
	for i, r := range w.ported.Rules {
		for j, p := range r.Productions {
			name := fresh("on"+capitalised(r.Name), func(name string) bool { return taken[name] })
			taken[name] = true
			if r.Doc != "" && j == 0 {
				w.comment("\t", r.Doc)
				w.WriteString("//\n")
			}
			text, original := production(r, p), ""
			if i < len(w.original.Rules) {
				source := w.original.Rules[i].Productions[j]
				original = production(w.original.Rules[i], &grammar.Production{Locals: dedent(source.Locals), Body: dedentAll(source.Body)})
			}
			w.directive("rule", text)
			w.printf("func (g *%s) %s() {", receiver, name)
			if original != "" && original != text {
				w.WriteString("\n")
				w.indentedComment(original)
			}
			w.WriteString("}\n\n")
		}
	}
}

// foreignRest writes the foreign code that belongs to no rule.
func (w *writer) foreignRest() {
	for _, t := range w.original.Tokens {
		if t.Action != nil {
			w.printf("// The action of pragma %s:\n//\n", t.Name.Text)
			w.comment("\t", t.Action.Text)
			w.WriteString("\n")
		}
	}
	if len(w.original.Host) > 0 {
		w.WriteString("// The host text:\n//\n")
		w.comment("\t", hostText(w.original))
	}
}

func (w *writer) directive(word, text string) {
	for line := range strings.SplitSeq(text, "\n") {
		w.WriteString(strings.TrimSpace("//coco:"+word+" "+printable(line)) + "\n")
	}
}

// indentedComment writes a comment inside a function. In the first column,
// gofmt would take it for documentation and reflow it.
func (w *writer) indentedComment(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		w.WriteString("\t")
		w.comment(" ", line)
	}
}

func (w *writer) comment(indent, text string) {
	for line := range strings.SplitSeq(text, "\n") {
		line = printable(line)
		if plain := strings.TrimSpace(line); strings.HasPrefix(plain, "coco:") || strings.HasPrefix(plain, "+build") {
			line = "> " + line // no tool must take it for a directive
		}
		w.WriteString(strings.TrimSpace("//"+indent+line) + "\n")
	}
}

// printable drops the characters that a Go file cannot hold, or that would end a line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '\ufeff' || unicode.IsControl(r) && r != '\t' {
			return -1
		}
		return r
	}, text)
}
