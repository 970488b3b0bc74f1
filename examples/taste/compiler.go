package main

import (
	"strconv"

	"github.com/cocotag/cocotag/runtime/coco"
)

// Taste is the state that the grammar's actions share. They also run after a
// syntax error, so no method here relies on the last token being the right one.
type Taste struct {
	program
	parser  *coco.Parser
	globals map[string]symbol
	locals  map[string]symbol // nil outside a procedure
}

// A symbol is a variable or a procedure.
type symbol struct {
	procedure bool
	index     int // of the procedure, or of the variable among its kind
}

func (g *Taste) start(parser *coco.Parser) {
	*g = Taste{parser: parser, globals: map[string]symbol{}}
}

// here returns the address of the next instruction.
func (g *Taste) here() int { return len(g.code) }

// emit adds an instruction for the last token, and returns its address.
func (g *Taste) emit(op opcode, arg int) int { return g.emitAt(g.parser.Last(), op, int64(arg)) }

func (g *Taste) emitAt(token coco.Token, op opcode, arg int64) int {
	g.code = append(g.code, instruction{op, arg, token.Pos})
	return len(g.code) - 1
}

// land makes the jump at that address lead here.
func (g *Taste) land(address int) { g.code[address].arg = int64(g.here()) }

func (g *Taste) number() {
	token := g.parser.Last()
	n, err := strconv.ParseInt(token.Text, 10, 64)
	if err != nil {
		g.parser.Errorf(token.Pos, "%s does not fit in 64 bits", token.Text)
	}
	g.emitAt(token, push, n)
}

func (g *Taste) write(text string) {
	g.emit(writeText, len(g.texts))
	g.texts = append(g.texts, text)
}

// declare enters the last token, unless the name was missing.
func (g *Taste) declare(scope map[string]symbol, s symbol) {
	name := g.parser.Last()
	if name.Kind != nameKind {
		return
	}
	if _, taken := scope[name.Text]; taken {
		g.parser.Errorf(name.Pos, "%s is declared twice", name.Text)
		return
	}
	scope[name.Text] = s
}

func (g *Taste) declareVariable() {
	if g.locals != nil {
		g.declare(g.locals, symbol{index: len(g.locals)})
		return
	}
	g.declare(g.globals, symbol{index: g.variables})
	g.variables++
}

func (g *Taste) openProcedure() *procedure {
	g.declare(g.globals, symbol{procedure: true, index: len(g.procedures)})
	proc := &procedure{entry: g.here()}
	g.procedures, g.locals = append(g.procedures, proc), map[string]symbol{}
	return proc
}

// closeProcedure gives zero as the result where the code ends without a return.
func (g *Taste) closeProcedure() {
	g.emit(push, 0)
	g.emit(leave, 0)
	g.locals = nil
}

func (g *Taste) leave(keyword coco.Token) {
	if g.locals == nil {
		g.parser.Errorf(keyword.Pos, "return outside a procedure")
	}
	g.emit(leave, 0)
}

// lookup finds a procedure or a variable, and reports a name that is not one.
func (g *Taste) lookup(name coco.Token, procedure bool) (s symbol, local, ok bool) {
	s, local = g.locals[name.Text]
	if ok = local; !ok {
		s, ok = g.globals[name.Text]
	}
	switch {
	case name.Kind != nameKind: // the name is missing, which is reported already
	case !ok:
		g.parser.Errorf(name.Pos, "%s is not declared", name.Text)
	case s.procedure && !procedure:
		g.parser.Errorf(name.Pos, "%s is a procedure, not a variable", name.Text)
	case !s.procedure && procedure:
		g.parser.Errorf(name.Pos, "%s is a variable, not a procedure", name.Text)
	}
	return s, local, ok && s.procedure == procedure
}

// access emits a load or a store.
func (g *Taste) access(op opcode, name coco.Token) {
	s, local, _ := g.lookup(name, false)
	if local {
		op += loadLocal - load
	}
	g.emitAt(name, op, int64(s.index))
}

func (g *Taste) call(name coco.Token, args int) {
	s, _, ok := g.lookup(name, true)
	if ok && args != g.procedures[s.index].params {
		g.parser.Errorf(name.Pos, "wrong number of arguments for %s: %d, not %d", name.Text, args, g.procedures[s.index].params)
	}
	g.emitAt(name, call, int64(s.index))
}
