package main

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/vektah/gqlparser/v2/ast"
	"github.com/vektah/gqlparser/v2/parser"

	"github.com/cocotag/cocotag/examples/graphql"
)

// graphQL makes a pair for the largest schemas and one for the largest queries that gqlparser's module ships.
func graphQL() ([]pair, error) {
	var g graphql.Grammar
	schemas, errSchemas := graphQLPair("schemas",
		[]string{"validator/imported/prelude.graphql", "validator/testdata/swapi.graphql", "testdata/federation/supergraph.graphql"},
		func(src string) (int, error) {
			doc, err := g.ParseTypeSystemString("", src)
			return len(doc.Definitions), err
		},
		func(src string) (int, error) {
			doc, err := parser.ParseSchema(&ast.Source{Input: src})
			if err != nil {
				return 0, err
			}
			return len(doc.Schema) + len(doc.SchemaExtension) + len(doc.Directives) + len(doc.Definitions) + len(doc.Extensions), nil
		})
	queries, errQueries := graphQLPair("queries",
		[]string{"testdata/federation/operations.graphql", "formatter/testdata/source/query/fragment.graphql", "testdata/introspection.graphql", "testdata/fragments.graphql"},
		func(src string) (int, error) {
			doc, err := g.ParseExecutableString("", src)
			return len(doc.Definitions), err
		},
		func(src string) (int, error) {
			doc, err := parser.ParseQuery(&ast.Source{Input: src})
			if err != nil {
				return 0, err
			}
			return len(doc.Operations) + len(doc.Fragments), nil
		})
	return []pair{schemas, queries}, errors.Join(errSchemas, errQueries)
}

// graphQLPair compares two parsers, whose trees differ in form, by how many definitions they find.
func graphQLPair(name string, files []string, ours, peer func(src string) (int, error)) (pair, error) {
	dir, err := moduleDir("github.com/vektah/gqlparser/v2")
	if err != nil {
		return pair{}, err
	}
	var sources []string
	size := 0
	for _, file := range files {
		src, err := os.ReadFile(filepath.Join(dir, file))
		if err != nil {
			return pair{}, err
		}
		sources, size = append(sources, string(src)), size+len(src)
	}
	p, err := agreeing(countAll(sources, ours), countAll(sources, peer))
	p.name, p.bytes = name, size
	return p, err
}
