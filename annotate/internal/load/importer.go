package load

import (
	"bufio"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/types"
	"os"
	"strings"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

// An importer resolves import paths as one package sees them.
type importer struct {
	*loader
	from *packages.Package
}

// Import implements [types.Importer].
func (i importer) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	listed := i.from.Imports[path]
	if listed == nil {
		listed = i.byPath[path]
	}
	if listed == nil {
		return nil, fmt.Errorf("package %s is not found", path)
	}
	return i.dependency(listed)
}

func (l *loader) dependency(listed *packages.Package) (*types.Package, error) {
	if pkg, ok := l.checked[listed.ID]; ok {
		if pkg == nil {
			return nil, fmt.Errorf("%s is part of an import cycle", listed.PkgPath)
		}
		return pkg, nil
	}
	if listed.ExportFile != "" && listed.ForTest == "" && !l.isEditable(listed) {
		// Export data from a newer Go may be unreadable; the source will do.
		if pkg, err := l.readExport(listed); err == nil {
			l.checked[listed.ID] = pkg
			return pkg, nil
		}
	}
	if len(listed.GoFiles) == 0 && len(listed.Errors) > 0 {
		return nil, errors.New(strings.Join(strings.Fields(listed.Errors[0].Msg), " "))
	}

	// The package was not compiled: perhaps its own parser is yet to be generated.
	l.checked[listed.ID] = nil
	source := l.parse(listed, l.directory(listed.Dir))
	files := source.ParseGenerated(func(Generated) bool { return true })
	l.checked[listed.ID], _ = source.Declarations(files...)
	return l.checked[listed.ID], nil
}

func (l *loader) readExport(listed *packages.Package) (*types.Package, error) {
	file, err := os.Open(listed.ExportFile)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	//lint:ignore SA1019 go list -export names archives up to Go 1.27
	data, err := gcexportdata.NewReader(bufio.NewReader(file))
	if err != nil {
		return nil, err
	}
	return gcexportdata.Read(data, l.fset, l.exported, listed.PkgPath)
}

func (l *loader) check(listed *packages.Package, files []*ast.File, bodies bool, info *types.Info) (*types.Package, []types.Error) {
	var faults []types.Error
	config := types.Config{
		Importer:         importer{l, listed},
		IgnoreFuncBodies: !bodies,
		FakeImportC:      true,
		Sizes:            types.SizesFor("gc", build.Default.GOARCH),
		Error: func(err error) {
			if fault, ok := errors.AsType[types.Error](err); ok {
				faults = append(faults, fault)
			}
		},
	}
	pkg, _ := config.Check(listed.PkgPath, l.fset, files, info)
	return pkg, faults
}
