package editor

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// The limits of a scan of the workspace.
const (
	MaxEntries   = 200_000   // files and folders of any kind that are listed
	MaxFiles     = 10_000    // files that are read
	MaxFileSize  = 4 << 20   // bytes in one file that is not open
	MaxTotalSize = 256 << 20 // bytes in all the files that are read
)

const (
	// A file that was written this shortly before it was read may change again and keep its time.
	clockTick = 2 * time.Second
	// A listing that took longer than quickListing is kept for listingLife times as long, unless
	// the editor reports a change, so that a huge folder is not walked for each keystroke.
	quickListing = 50 * time.Millisecond
	listingLife  = 20
)

var errTooLarge = fmt.Errorf("larger than %d MiB", MaxFileSize>>20)

// A disk reads files and remembers them. Many editors report no changes, so it asks the file
// system each time whether what it remembers still holds.
type disk struct {
	maxEntries, maxFiles, maxTotalSize int
	warn                               func(message string)

	mu      sync.Mutex
	files   map[string]reading
	listing listing
	warned  bool
}

type reading struct {
	file     *File
	modified time.Time // zero if it cannot be trusted
}

type listing struct {
	folders, paths []string
	complete       bool
	expires        time.Time
}

func newDisk(warn func(string)) *disk {
	return &disk{maxEntries: MaxEntries, maxFiles: MaxFiles, maxTotalSize: MaxTotalSize, warn: warn, files: map[string]reading{}}
}

// distrust makes the next scan list the folders again, and read the files at the paths again.
func (d *disk) distrust(paths ...string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.listing = listing{}
	for _, path := range paths {
		delete(d.files, path)
	}
}

func (d *disk) read(path string) (*File, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	known := d.files[path]
	delete(d.files, path)
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a regular file", path)
	case info.Size() > MaxFileSize:
		return nil, fmt.Errorf("%s is %w", path, errTooLarge)
	}
	if known.file == nil || !known.modified.Equal(info.ModTime()) || int64(len(known.file.Text)) != info.Size() {
		known.modified = time.Time{}
		if time.Since(info.ModTime()) > clockTick {
			known.modified = info.ModTime()
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		if known.file == nil || known.file.Text != string(text) {
			known.file = &File{Path: path, Text: string(text)}
		}
	}
	d.files[path] = known
	return known.file, nil
}

// scan adds the wanted files of the folders to found, except at paths that it has already.
func (d *disk) scan(ctx context.Context, folders []string, wanted func(path string) bool, found map[string]*File) (complete bool, err error) {
	list, err := d.list(ctx, folders)
	if err != nil {
		return false, err
	}
	var limit string
	if !list.complete {
		limit = fmt.Sprintf("it has more than %d files and folders", d.maxEntries)
	}
	count, size := 0, 0
	for _, path := range list.paths {
		if !wanted(path) || found[path] != nil {
			continue
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if count >= d.maxFiles || size >= d.maxTotalSize {
			limit = fmt.Sprintf("it has more than %d source files, or %d MiB of them", d.maxFiles, d.maxTotalSize>>20)
			break
		}
		f, err := d.read(path)
		if errors.Is(err, errTooLarge) {
			limit = err.Error()
		}
		if err == nil {
			found[path] = f
			count, size = count+1, size+len(f.Text)
		}
	}
	if limit != "" {
		d.warnOnce("Part of the workspace is left out: " + limit + ".")
	}
	return limit == "", nil
}

func (d *disk) warnOnce(message string) {
	d.mu.Lock()
	first := !d.warned
	d.warned = true
	d.mu.Unlock()
	if first {
		d.warn(message)
	}
}

// list finds the regular files in the folders, the shallow ones first.
func (d *disk) list(ctx context.Context, folders []string) (listing, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	start := time.Now()
	if start.Before(d.listing.expires) && slices.Equal(folders, d.listing.folders) {
		return d.listing, nil
	}
	list := listing{folders: folders, complete: true}
	left := d.maxEntries
	for queue := slices.Clone(folders); len(queue) > 0 && list.complete; queue = queue[1:] {
		if err := ctx.Err(); err != nil {
			return listing{}, err
		}
		entries := readDir(queue[0], left+1)
		if len(entries) > left {
			entries, list.complete = entries[:left], false
		}
		left -= len(entries)
		for _, entry := range entries {
			path := filepath.Join(queue[0], entry.Name())
			switch {
			case strings.HasPrefix(entry.Name(), "."), entry.Name() == "node_modules":
			case entry.IsDir() && !slices.Contains(folders, path):
				queue = append(queue, path)
			case entry.Type().IsRegular():
				list.paths = append(list.paths, path)
			}
		}
	}
	if took := time.Since(start); took > quickListing {
		list.expires = time.Now().Add(listingLife * took)
	}
	d.listing = list
	return list, nil
}

// readDir returns up to n entries of a folder, by name. A folder that cannot be read has none.
func readDir(path string, n int) []fs.DirEntry {
	// The last element makes it fail on anything but a folder, where opening a pipe would block.
	dir, err := os.Open(path + string(filepath.Separator) + ".")
	if err != nil {
		return nil
	}
	defer dir.Close()
	entries, _ := dir.ReadDir(n)
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return entries
}
