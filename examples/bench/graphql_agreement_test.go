package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/parser"
	"go.yaml.in/yaml/v3"

	"github.com/cocotag/cocotag/examples/graphql"
	"github.com/cocotag/cocotag/runtime/coco"
)

// TestGraphQLAgreement gives every document that gqlparser's module ships to
// both parsers, once as a request and once as a schema.
func TestGraphQLAgreement(t *testing.T) {
	var g graphql.Grammar
	verdicts := map[string]int{}
	compare := func(name, src string, ours error, gqlparser func(string) error) {
		switch theirs := gqlparser(src); {
		case ours == nil && theirs == nil:
			verdicts["both accept"]++
		case ours != nil && theirs != nil:
			verdicts["both reject"]++
		default:
			reason := specifiedDifference(src, ours, gqlparser)
			if reason == "" {
				t.Errorf("%s: %q\nexample: %v\ngqlparser: %v", name, src, ours, theirs)
			}
			verdicts[reason]++
		}
	}
	for _, doc := range gqlparserDocuments(t) {
		_, ours := g.ParseExecutableString("", doc.Input)
		compare(doc.Name+" as a request", doc.Input, ours, gqlparserRequest)
		_, ours = g.ParseTypeSystemString("", doc.Input)
		compare(doc.Name+" as a schema", doc.Input, ours, gqlparserSchema)
	}
	for verdict, n := range verdicts {
		t.Logf("%5d %s", n, verdict)
	}
	if verdicts["both accept"] < 800 || verdicts["both reject"] < 800 {
		t.Error("too few documents were found")
	}
}

// gqlparserRejects lists what the specification allows and gqlparser does not. Each
// pattern's replacement must be all that gqlparser needs to accept the document.
var gqlparserRejects = []struct {
	rule        string
	pattern     *regexp.Regexp
	replacement string
}{
	{"SourceCharacter includes the control characters", regexp.MustCompile(`[\x00-\x08\x0B\x0C\x0E-\x1F]`), "x"},
	{"EscapedUnicode in braces has any number of digits", regexp.MustCompile(`\\u\{0+`), `\u{`},
}

// gqlparserAccepts lists what the specification forbids and gqlparser's parser allows,
// by the example's message for it.
var gqlparserAccepts = map[string]*regexp.Regexp{
	"an escaped surrogate is half of a pair": regexp.MustCompile(`^invalid escape \\u[dD][89a-fA-F]\w\w `),
	"EnumValue is not true, false or null":   regexp.MustCompile(`^an enum value cannot be named (true|false|null)$`),
}

// specifiedDifference returns the rule of the specification that the example
// follows and gqlparser does not, or "" if none explains their verdicts.
func specifiedDifference(src string, ours error, theirs func(string) error) string {
	var list coco.ErrorList
	if !errors.As(ours, &list) {
		for _, allowed := range gqlparserRejects {
			if theirs(allowed.pattern.ReplaceAllString(src, allowed.replacement)) == nil {
				return allowed.rule
			}
		}
		return ""
	}
	for rule, message := range gqlparserAccepts {
		if len(list) == 1 && message.MatchString(list[0].Msg) {
			return rule
		}
	}
	for range new(graphql.Grammar).Scan("", src) {
		return ""
	}
	return "a Document has at least one Definition"
}

func gqlparserRequest(src string) error {
	_, err := parser.ParseQuery(&ast.Source{Input: src})
	return err
}

func gqlparserSchema(src string) error {
	_, err := parser.ParseSchema(&ast.Source{Input: src})
	return err
}

// gqlparserDocuments reads the *.graphql files and the inputs of the YAML tests.
func gqlparserDocuments(t *testing.T) (docs []ast.Source) {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/vektah/gqlparser/v2").Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	module := os.DirFS(string(bytes.TrimSpace(dir)))
	err = fs.WalkDir(module, ".", func(name string, _ fs.DirEntry, err error) error {
		ext := path.Ext(name)
		if err != nil || strings.HasPrefix(name, ".") || ext != ".graphql" && ext != ".yml" {
			return err
		}
		data, err := fs.ReadFile(module, name)
		if err != nil {
			return err
		}
		if ext == ".graphql" {
			docs = append(docs, ast.Source{Name: name, Input: string(data)})
			return nil
		}
		var root yaml.Node
		if err := yaml.Unmarshal(data, &root); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		for _, node := range yamlInputs(&root) {
			add := func(src string) {
				docs = append(docs, ast.Source{Name: fmt.Sprintf("%s:%d", name, node.Line), Input: src})
			}
			add(node.Value)
			if strings.HasPrefix(name, "lexer/") {
				// These are tokens, which are a document only where values can stand.
				add("{f(a: [" + node.Value + "\n])}")
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return docs
}

// yamlInputs finds GraphQL text: under the keys input, query and schema, and
// in a file that is a list of strings.
func yamlInputs(node *yaml.Node) (found []*yaml.Node) {
	for i, child := range node.Content {
		switch {
		case child.Kind != yaml.ScalarNode:
			found = append(found, yamlInputs(child)...)
		case child.Tag != "!!str":
		case node.Kind == yaml.SequenceNode && node.Column == 1:
			found = append(found, child)
		case node.Kind == yaml.MappingNode && i%2 == 1:
			if key := node.Content[i-1].Value; key == "input" || key == "query" || key == "schema" {
				found = append(found, child)
			}
		}
	}
	return found
}
