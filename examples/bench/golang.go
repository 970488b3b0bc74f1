package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/cocotag/cocotag/examples/golang"
)

var goPackages = []string{"net/http", "go/types"}

// goFiles returns the texts of a package of the standard library, tests aside, in the order of their names.
func goFiles(pkg string) (sources []string, size int, err error) {
	root, err := goOutput("env", "GOROOT")
	if err != nil {
		return nil, 0, err
	}
	paths, _ := filepath.Glob(filepath.Join(root, "src", pkg, "*.go"))
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		src, err := os.ReadFile(path)
		if err != nil {
			return nil, 0, err
		}
		if err := sameGoTree(src); err != nil {
			return nil, 0, fmt.Errorf("%s: %w", path, err)
		}
		sources, size = append(sources, string(src)), size+len(src)
	}
	return sources, size, nil
}

// goSource makes a pair for each of the packages.
func goSource() (pairs []pair, err error) {
	for _, pkg := range goPackages {
		sources, size, err := goFiles(pkg)
		if err != nil {
			return nil, err
		}
		p := pair{name: pkg, bytes: size}
		// Each side gets the text in the form that it takes without a copy.
		var data [][]byte
		for _, src := range sources {
			data = append(data, []byte(src))
		}
		p.ours = func() {
			fset := token.NewFileSet()
			for _, src := range sources {
				_, _ = golang.ParseFile(fset, "", src)
			}
		}
		p.peer = func() {
			fset := token.NewFileSet()
			for _, src := range data {
				_, _ = parser.ParseFile(fset, "", src, parser.SkipObjectResolution)
			}
		}
		pairs = append(pairs, p)
	}
	return pairs, nil
}

func sameGoTree(src []byte) error {
	ours, errOurs := golang.ParseFile(token.NewFileSet(), "", string(src))
	theirs, errPeer := parser.ParseFile(token.NewFileSet(), "", src, parser.SkipObjectResolution)
	if err := errors.Join(errOurs, errPeer); err != nil {
		return err
	}
	if !reflect.DeepEqual(goNodes(ours), goNodes(theirs)) {
		return errors.New("the trees differ")
	}
	return nil
}

// goNodes lists the type and extent of every node. The example's own tests compare every field.
func goNodes(file *ast.File) (nodes []string) {
	for n := range ast.Preorder(file) {
		nodes = append(nodes, fmt.Sprintf("%T %d %d", n, n.Pos(), n.End()))
	}
	return nodes
}
