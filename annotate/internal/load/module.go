package load

import (
	"go/version"
	"os"
	"path/filepath"
	"regexp"
)

// moduleRoot returns the directory of the package's go.mod, or "". It does not
// ask the listing, as a GOPACKAGESDRIVER tells nothing of modules.
func (p *Package) moduleRoot() string {
	for dir := p.Dir; ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

// Vendored reports whether the package's module has a vendor directory.
func (p *Package) Vendored() bool {
	root := p.moduleRoot()
	_, err := os.Stat(filepath.Join(root, "vendor", "modules.txt"))
	return root != "" && err == nil
}

var goLine = regexp.MustCompile(`(?m)^\s*go\s+(\d[\w.]*)`)

// GoVersion returns the newest Go that the package's module or one of its files
// asks for, such as "go1.26.0", or "".
func (p *Package) GoVersion() (newest string) {
	text, _ := os.ReadFile(filepath.Join(p.moduleRoot(), "go.mod"))
	if match := goLine.FindSubmatch(text); match != nil {
		newest = "go" + string(match[1])
	}
	for _, file := range p.Files {
		if version.Compare(file.GoVersion, newest) > 0 {
			newest = file.GoVersion
		}
	}
	return newest
}
