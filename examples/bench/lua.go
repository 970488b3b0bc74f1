package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/yuin/gopher-lua/parse"

	"github.com/cocotag/cocotag/examples/lua"
)

// luaFiles returns the paths of those that gopher-lua's module ships.
func luaFiles() (paths []string, err error) {
	dir, err := moduleDir("github.com/yuin/gopher-lua")
	if err != nil {
		return nil, err
	}
	err = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".lua") {
			paths = append(paths, path)
		}
		return err
	})
	return paths, err
}

// The trees differ in form, so the two sides are compared by how many statements they find.

func ourStatements(src string) (int, error) {
	chunk, err := new(lua.Grammar).ParseString("", src)
	return len(slices.DeleteFunc(chunk, func(s lua.Stat) bool { return s == lua.Empty{} })), err
}

func peerStatements(src string) (int, error) {
	chunk, err := parse.Parse(strings.NewReader(src), "")
	return len(chunk), err
}

// luaSources returns the files that are both Lua 5.1, which the peer reads, and 5.4.
func luaSources() (sources []string, err error) {
	paths, err := luaFiles()
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		src, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		_, ourErr := ourStatements(string(src))
		if _, peerErr := peerStatements(string(src)); ourErr == nil && peerErr == nil {
			sources = append(sources, string(src))
		}
	}
	if len(sources) < len(paths)/2 {
		return nil, fmt.Errorf("only %d of %d files are taken by both", len(sources), len(paths))
	}
	return sources, nil
}

func luaSource() ([]pair, error) {
	sources, err := luaSources()
	if err != nil {
		return nil, err
	}
	p, err := agreeing(countAll(sources, ourStatements), countAll(sources, peerStatements))
	p.bytes = len(strings.Join(sources, ""))
	return []pair{p}, err
}

// luaWithModes has a mode for each of the first levels of long brackets, in place of UNTIL.
func luaWithModes() ([]pair, error) {
	sources, err := luaSources()
	if err != nil {
		return nil, err
	}
	const levels = 5
	rules := "//coco:token longText = /[^\\]]+/ .\n//coco:rule LongText = longText | \"]\" .\nfunc (Grammar) _() {}\n\n"
	for level := range levels {
		signs := strings.Repeat("=", level)
		rules += fmt.Sprintf("//coco:mode long%d FROM \"[%s[\" TO \"]%[2]s]\" TOKENS longText \"]\"\n", level, signs)
		rules += fmt.Sprintf("//coco:rule Long = \"[%s[\" text:{ LongText } \"]%[1]s]\" .\n", signs)
	}
	rules += "//coco:mode default TOKENS \"]\"\nfunc (Grammar) long(text string) String { return String(text) }\n"
	ours, err := variant{"modes", "../lua", `func(chunk grammar.Block, err error) (n int, _ error) {
		for _, stat := range chunk {
			if stat != (grammar.Empty{}) {
				n++
			}
		}
		return n, err
	}(new(grammar.Grammar).ParseString("", src))`, []string{
		"//coco:token   | \"[\" level:{ \"=\" } \"[\" UNTIL(\"]\" level \"]\") .", "//coco:token .",
		"value:LiteralString", "value:LiteralString | value:Long",
		"only:LiteralString", "only:LiteralString | only:Long",
		"var lineEnds", rules + "\nvar lineEnds",
	}}.start(sources)
	if err != nil {
		return nil, err
	}
	once := countAll(sources, peerStatements)
	p, err := agreeing(ours, func() (n int, err error) {
		for range repeats {
			n, err = once()
		}
		return n, err
	})
	p.bytes, p.elsewhere = repeats*len(strings.Join(sources, "")), true
	return []pair{p}, err
}
