package script

import (
	"context"
	"fmt"
	"io"

	"github.com/cocotag/cocotag/runtime/coco"
)

// maxDepth bounds the expressions and blocks in progress, over all calls, so
// that the interpreter's own stack cannot overflow.
const maxDepth = 50_000

// A Program is a parsed script.
type Program struct{ body block }

// Run executes a program that parsed without errors, until it ends or ctx is
// done. An error is a [*coco.Error] at the place in the script that caused it.
func (p *Program) Run(ctx context.Context, out io.Writer) error {
	_, err := p.body.exec(&scope{machine: &machine{ctx: ctx, out: out}, vars: map[string]value{}})
	return err
}

// A machine is what all the scopes of one run share.
type machine struct {
	ctx   context.Context
	out   io.Writer
	depth int
}

// enter counts a level of nesting, which the caller ends with leave.
func (m *machine) enter(at coco.Pos) error {
	if m.depth == maxDepth {
		return errorf(at, "calls or expressions are nested too deeply")
	}
	if err := m.ctx.Err(); err != nil {
		return errorf(at, "stopped: %w", err)
	}
	m.depth++
	return nil
}

func (m *machine) leave() { m.depth-- }

// A scope holds the variables of one call, or the global ones.
type scope struct {
	*machine
	vars  map[string]value
	outer *scope
}

func errorf(at coco.Pos, format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	return &coco.Error{Pos: at, End: at, Msg: err.Error(), Err: err}
}
