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

// luaSource makes one pair of the files that are both Lua 5.1, which the peer reads, and 5.4.
// The trees differ in form, so the two are compared by how many statements they find.
func luaSource() ([]pair, error) {
	ours := func(src string) (int, error) {
		chunk, err := new(lua.Grammar).ParseString("", src)
		return len(slices.DeleteFunc(chunk, func(s lua.Stat) bool { return s == lua.Empty{} })), err
	}
	peer := func(src string) (int, error) {
		chunk, err := parse.Parse(strings.NewReader(src), "")
		return len(chunk), err
	}
	paths, err := luaFiles()
	if err != nil {
		return nil, err
	}
	var sources []string
	for _, path := range paths {
		src, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		_, ourErr := ours(string(src))
		if _, peerErr := peer(string(src)); ourErr == nil && peerErr == nil {
			sources = append(sources, string(src))
		}
	}
	if len(sources) < len(paths)/2 {
		return nil, fmt.Errorf("only %d of %d files are taken by both", len(sources), len(paths))
	}
	p, err := agreeing(countAll(sources, ours), countAll(sources, peer))
	p.name, p.bytes = fmt.Sprint(len(sources), " files"), len(strings.Join(sources, ""))
	return []pair{p}, err
}
