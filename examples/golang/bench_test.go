package golang

import (
	"go/parser"
	"go/token"
	"path/filepath"
	"testing"
)

func BenchmarkParseFile(b *testing.B) {
	for _, pkg := range []string{"net/http", "go/types"} {
		var texts []string
		var data [][]byte // go/parser would copy a string
		var size int64
		for _, path := range goFiles(b, filepath.Join("src", pkg)) {
			src := read(b, path)
			texts, data, size = append(texts, src), append(data, []byte(src)), size+int64(len(src))
		}
		run := func(name string, parse func(fset *token.FileSet, i int) error) {
			b.Run(pkg+"/"+name, func(b *testing.B) {
				b.SetBytes(size)
				b.ReportAllocs()
				for b.Loop() {
					fset := token.NewFileSet()
					for i := range texts {
						if err := parse(fset, i); err != nil {
							b.Fatal(err)
						}
					}
				}
			})
		}
		run("cocotag", func(fset *token.FileSet, i int) error {
			_, err := ParseFile(fset, "", texts[i])
			return err
		})
		run("standard", func(fset *token.FileSet, i int) error {
			_, err := parser.ParseFile(fset, "", data[i], parser.SkipObjectResolution)
			return err
		})
	}
}
