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

// goSource makes a pair for all the files, tests aside, of each of two packages.
func goSource() (pairs []pair, err error) {
	root, err := goOutput("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	for _, pkg := range []string{"net/http", "go/types"} {
		paths, _ := filepath.Glob(filepath.Join(root, "src", pkg, "*.go"))
		var sources []string
		p := pair{name: pkg}
		for _, path := range paths {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			src, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			if err := sameGoTree(src); err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			sources, p.bytes = append(sources, string(src)), p.bytes+len(src)
		}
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
