package editor

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// A Workspace is the editor's folders and open files at one moment, over the files on disk.
// It is safe for concurrent use.
type Workspace struct {
	folders []string
	open    map[string]*File // by path; a change makes a new map
	edited  string           // the path of the file that was last opened or changed
	disk    *disk
}

// Folders returns the folders that the user has opened.
func (w *Workspace) Folders() []string { return slices.Clone(w.folders) }

// Contains reports whether a path lies in one of the folders.
func (w *Workspace) Contains(path string) bool {
	return slices.ContainsFunc(w.folders, func(folder string) bool {
		rel, err := filepath.Rel(folder, path)
		return err == nil && filepath.IsLocal(rel)
	})
}

// Open returns the files that are open in the editor, sorted by path.
func (w *Workspace) Open() []*File { return sortedByPath(w.open) }

// Read returns the editor's text of a file if it is open, and otherwise what is on disk now.
// A file on disk must be a regular one of at most [MaxFileSize] bytes.
func (w *Workspace) Read(path string) (*File, error) {
	if f := w.open[path]; f != nil {
		return f, nil
	}
	return w.disk.read(path)
}

// Files returns the files whose names end in one of the extensions, such as ".go", sorted by path:
// those that are open, and those in the folders. The extension "" stands for names without one.
//
// The scan follows no symbolic link, and leaves out node_modules and every file and folder whose
// name starts with a dot. If it meets one of the limits, the user is told once and complete is false.
// The only error is that of the context.
func (w *Workspace) Files(ctx context.Context, extensions ...string) (files []*File, complete bool, err error) {
	wanted := func(path string) bool { return slices.Contains(extensions, filepath.Ext(path)) }
	found := map[string]*File{}
	for path, f := range w.open {
		if wanted(path) {
			found[path] = f
		}
	}
	complete, err = w.disk.scan(ctx, w.folders, wanted, found)
	if err != nil {
		return nil, false, err
	}
	return sortedByPath(found), complete, nil
}

func sortedByPath(files map[string]*File) []*File {
	return slices.SortedFunc(maps.Values(files), func(a, b *File) int { return strings.Compare(a.Path, b.Path) })
}

// with returns the workspace in which f is open at the path or, if f is nil, nothing is.
func (w Workspace) with(path string, f *File) *Workspace {
	w.open = maps.Clone(w.open)
	if f == nil {
		delete(w.open, path)
	} else {
		w.open[path], w.edited = f, path
	}
	return &w
}

// withFolders returns the workspace with some folders added and others removed.
func (w Workspace) withFolders(added, removed []workspaceFolder) *Workspace {
	w.folders = slices.DeleteFunc(slices.Clone(w.folders), func(path string) bool {
		return slices.ContainsFunc(removed, func(f workspaceFolder) bool { return pathOf(f.URI) == path })
	})
	for _, f := range added {
		if path := pathOf(f.URI); filepath.IsAbs(path) && !slices.Contains(w.folders, path) {
			w.folders = append(w.folders, path)
		}
	}
	return &w
}
