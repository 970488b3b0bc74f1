package load

import (
	"context"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocotag/cocotag/annotate/internal/builds"
	"golang.org/x/tools/go/packages"
)

// Texts are the files as an editor has them.
type Texts interface {
	// Text returns the contents of a file, saved or not.
	Text(path string) (string, error)
	// Buffers returns the paths of the files whose contents may not be on disk.
	Buffers() []string
}

// A Cache loads packages again and again as they are edited. It runs go list only when the imports,
// the files or the module have changed. To that end it checks every package that the user can edit
// from its source, and takes export data only for the others. It is not safe for concurrent use,
// and neither are the packages that it returns.
type Cache struct {
	ctx      context.Context
	tags     string
	files    map[string]*cachedFile
	dirs     map[string]*directory // each stays the same pointer until one of its files changes
	listings map[string]*listing   // by directory
}

type cachedFile struct {
	text    string
	data    []byte // mended, unless cocotag wrote it
	damaged bool
	ours    bool
	heading string // all that go list reads of it
}

func (f *cachedFile) isDamaged() bool { return f != nil && f.damaged }

// A listing is what go list said of one directory, and what it rests on.
type listing struct {
	*loader
	roots   []*packages.Package
	err     error
	tests   bool
	modules string
	seen    map[string]*directory // that directory and those of the editable packages, as last loaded
	version *Version
}

// A Version stands for the state of a directory and of all that it imports.
type Version struct{ _ byte }

// maxPositions is the size at which a file set, which grows with each load, is given up.
const maxPositions = 32 << 20

// NewCache returns a cache whose runs of go list end with the context.
func NewCache(ctx context.Context, tags string) *Cache {
	return &Cache{ctx, tags, map[string]*cachedFile{}, map[string]*directory{}, map[string]*listing{}}
}

// Loaded is the packages in one directory.
type Loaded struct {
	// Packages has the package itself, even without files, and then any variants with tests.
	Packages []*Package
	Version  *Version
	// Err is the failure of go list. There is a package all the same, but its imports are unknown.
	Err error
	// Damaged reports a syntax error in an annotated declaration, here or in an import. See [Mend].
	Damaged bool
}

// Load returns the packages in a directory, freshly parsed. Tests are among them if they are asked
// for or have annotations. Imports are as in [Config].
func (c *Cache) Load(path string, texts Texts, tests bool, imports ...string) Loaded {
	dir := c.directory(path, texts)
	tests = tests || dir.tests
	s := c.listings[path]
	if s == nil || tests && !s.tests || !c.refresh(s, texts) {
		s = c.list(dir, texts, tests || s != nil && s.tests)
		c.listings[path] = s
	}
	if s.fset.Base() > maxPositions {
		s.loader = new(*s.loader)
		s.fset, s.exported, s.checked = token.NewFileSet(), map[string]*types.Package{}, map[string]*types.Package{}
	}
	s.Imports, s.unsaved = imports, func() map[string][]byte { return c.unsaved(texts) }
	if s.err == nil {
		s.require(s.needs(dir))
	}
	for _, listed := range s.byID {
		if s.isEditable(listed) && s.seen[listed.Dir] == nil {
			s.seen[listed.Dir] = c.directory(listed.Dir, texts)
			s.dirs[listed.Dir] = s.seen[listed.Dir]
		}
	}
	loaded := Loaded{Version: s.version, Err: s.err}
	for _, root := range s.roots {
		if root.ForTest == "" || tests {
			pkg := s.parse(root, dir)
			pkg.Syntax = nil // what Mend left is told by Damaged
			loaded.Packages = append(loaded.Packages, pkg)
		}
	}
	for _, listed := range slices.AppendSeq(slices.Clone(s.roots), maps.Values(s.byID)) {
		if dir := s.seen[listed.Dir]; dir != nil {
			loaded.Damaged = loaded.Damaged || slices.ContainsFunc(listed.GoFiles, func(path string) bool { return dir.cached[path].isDamaged() })
		}
	}
	return loaded
}

// Current reports whether a load of the directory would be of this version.
func (c *Cache) Current(path string, texts Texts, version *Version) bool {
	s := c.listings[path]
	if s == nil || s.version != version || s.modules != moduleFiles(path) {
		return false
	}
	for path, dir := range s.seen {
		if c.directory(path, texts) != dir {
			return false
		}
	}
	return true
}

// Keep forgets all directories but those that are wanted, and what they import.
func (c *Cache) Keep(wanted func(dir string) bool) {
	maps.DeleteFunc(c.listings, func(dir string, _ *listing) bool { return !wanted(dir) })
	used := map[string]*directory{}
	for _, s := range c.listings {
		maps.Copy(used, s.seen)
	}
	maps.DeleteFunc(c.dirs, func(path string, _ *directory) bool { return used[path] == nil })
	maps.DeleteFunc(c.files, func(path string, _ *cachedFile) bool { return used[filepath.Dir(path)] == nil })
}

// GeneratedIn is like the function of that name.
func (c *Cache) GeneratedIn(path string, texts Texts) []Generated {
	return c.directory(path, texts).active()
}

// refresh brings a listing up to date, or reports that this takes another go list.
func (c *Cache) refresh(s *listing, texts Texts) bool {
	if s.modules != moduleFiles(s.dir) {
		return false
	}
	now := map[string]*directory{}
	for path, old := range s.seen {
		if now[path] = c.directory(path, texts); now[path] != old && now[path].headings() != old.headings() {
			return false
		}
	}
	if maps.Equal(now, s.seen) {
		return true
	}
	// Packages that were returned before keep the loader that they had.
	s.loader = new(*s.loader)
	changed := map[string]bool{}
	s.checked = maps.Clone(s.checked)
	maps.DeleteFunc(s.checked, func(id string, _ *types.Package) bool {
		return reaches(s.byID[id], changed, func(p *packages.Package) bool { return now[p.Dir] != s.seen[p.Dir] })
	})
	s.seen, s.dirs, s.version = now, maps.Clone(now), new(Version)
	return true
}

func (c *Cache) list(dir *directory, texts Texts, tests bool) *listing {
	config := Config{Tags: c.tags, Imports: []string{Syntax}} // which a directive may ask for at any time
	s := &listing{loader: newLoader(config), tests: tests, seen: map[string]*directory{dir.path: dir}, version: new(Version)}
	s.ctx, s.dir, s.dirs[dir.path], s.editable = c.ctx, dir.path, dir, map[string]bool{}
	s.unsaved = func() map[string][]byte { return c.unsaved(texts) }
	s.roots, s.err = s.loader.list([]string{"."}, []*directory{dir}, tests)
	s.roots = slices.DeleteFunc(s.roots, isTestMain)
	slices.SortStableFunc(s.roots, func(a, b *packages.Package) int { return len(a.ID) - len(b.ID) })
	if s.err == nil && (len(s.roots) == 0 || s.roots[0].Dir == "") {
		s.err = fmt.Errorf("go list finds no package in %s", Display(dir.path))
		if len(s.roots) > 0 && len(s.roots[0].Errors) > 0 {
			s.err = errors.New(s.roots[0].Errors[0].Msg)
		}
	}
	if s.err != nil {
		alone := &packages.Package{ID: dir.path, PkgPath: dir.path, Dir: dir.path}
		for path, data := range dir.written {
			if missing, ok := builds.Of(path, data).Missing(strings.Split(c.tags, ",")); ok && len(missing) == 0 && !IsTest(path) {
				alone.GoFiles = append(alone.GoFiles, path)
			}
		}
		s.roots = []*packages.Package{alone}
	}
	s.modules = moduleFiles(dir.path) // go list may have changed them
	return s
}

// isEditable reports whether a package is to be checked from source each time it changes: the
// loader serves a cache, and the package or one of its imports is neither Go's own nor a released one.
func (l *loader) isEditable(listed *packages.Package) bool {
	return l.editable != nil && listed.Dir != "" && reaches(listed, l.editable, func(p *packages.Package) bool {
		m := p.Module
		return m != nil && (m.Main || m.Replace != nil && m.Replace.Version == "")
	})
}

// reaches reports whether a package matches, or imports one that does, directly or not. The memo is by ID.
func reaches(pkg *packages.Package, memo map[string]bool, match func(*packages.Package) bool) bool {
	found, known := memo[pkg.ID]
	if !known {
		found = match(pkg)
		memo[pkg.ID] = found // which ends a cycle
		for _, imported := range pkg.Imports {
			found = found || reaches(imported, memo, match)
		}
		memo[pkg.ID] = found
	}
	return found
}

// unsaved returns the Go files that go list must not read from disk.
func (c *Cache) unsaved(texts Texts) map[string][]byte {
	overlay := map[string][]byte{}
	for _, path := range texts.Buffers() {
		if f := c.file(path, texts); f != nil {
			if saved, err := os.ReadFile(path); err != nil || string(saved) != string(f.data) {
				overlay[path] = f.data
			}
		}
	}
	return overlay
}

// GoFiles returns the paths of the Go files in a directory, saved or not, in order.
func GoFiles(dir string, texts Texts) []string {
	paths := goFiles(dir)
	for _, path := range texts.Buffers() {
		if filepath.Dir(path) == dir && isGoFile(filepath.Base(path)) {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// directory returns the present state of a directory.
func (c *Cache) directory(path string, texts Texts) *directory {
	files := map[string]*cachedFile{}
	for _, name := range GoFiles(path, texts) {
		if f := c.file(name, texts); f != nil {
			files[name] = f
		}
	}
	if old := c.dirs[path]; old != nil && maps.Equal(old.cached, files) {
		return old
	}
	dir := &directory{path: path, written: map[string][]byte{}, cached: files}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		dir.add(name, files[name].data, files[name].ours)
	}
	c.dirs[path] = dir
	return dir
}

// file returns nil for what is no Go file, or cannot be read.
func (c *Cache) file(path string, texts Texts) *cachedFile {
	if !isGoFile(filepath.Base(path)) || !filepath.IsAbs(path) {
		return nil
	}
	text, err := texts.Text(path)
	if err != nil {
		return nil
	}
	if f := c.files[path]; f != nil && f.text == text {
		return f
	}
	f := &cachedFile{text: text, data: []byte(text)}
	if f.ours = Ours(path, f.data); !f.ours {
		f.data, f.damaged = Mend(f.data)
	}
	file, _ := parser.ParseFile(token.NewFileSet(), path, f.data, parser.ImportsOnly|parser.SkipObjectResolution)
	var imports []string
	for _, spec := range file.Imports {
		imports = append(imports, spec.Path.Value)
	}
	slices.Sort(imports)
	f.heading = fmt.Sprintln(path, f.ours, file.Name.Name, builds.Of(path, f.data), imports)
	c.files[path] = f
	return f
}

// headings returns all that go list reads of the directory.
func (d *directory) headings() string {
	var all strings.Builder
	for _, name := range slices.Sorted(maps.Keys(d.cached)) {
		all.WriteString(d.cached[name].heading)
	}
	return all.String()
}

// moduleFiles returns a text that changes with the files which tell go where a directory's imports are.
func moduleFiles(dir string) string {
	var state strings.Builder
	for ; ; dir = filepath.Dir(dir) {
		for _, name := range []string{"go.mod", "go.sum", "go.work", "go.work.sum", "vendor/modules.txt"} {
			if info, err := os.Stat(filepath.Join(dir, name)); err == nil {
				fmt.Fprintln(&state, dir, name, info.Size(), info.ModTime().UnixNano())
			}
		}
		if dir == filepath.Dir(dir) {
			return state.String()
		}
	}
}
