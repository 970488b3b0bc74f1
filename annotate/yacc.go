package annotate

import (
	"path/filepath"

	"github.com/cocotag/cocotag/annotate/internal/load"
	"github.com/cocotag/cocotag/core/yacc"
)

// readYacc reads a .y file, which can be checked and shown but has to be imported to become a parser.
func readYacc(file string, data []byte, opts Options, goal goal) (*unit, error) {
	if goal == writing {
		return nil, argumentf(`%s is a yacc grammar; turn it into Go with "cocotag import %[1]s"`, file)
	}
	read, diags := yacc.Read(load.Display(file), data, "yy")
	u := &unit{atg: true, diags: diags}
	if read == nil {
		return u, nil
	}
	for _, left := range read.Left {
		u.diags.Warnf(left.Pos, "%s", left.Message)
	}
	model := read.Model().Grammar
	if opts.Type != "" && opts.Type != model.Name {
		return u, nil
	}
	path, _ := filepath.Abs(file)
	j := &job{Grammar: Grammar{Model: model}, settings: settle(model, filepath.Dir(path), opts)}
	j.atg, u.jobs = path, []*job{j}
	return u, nil
}
