package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/cocotag/cocotag/runtime/coco"
)

type opcode byte

const (
	halt opcode = iota
	push        // the argument
	drop
	load // the global variable with that index
	store
	loadLocal // the variable with that index in the current call
	storeLocal
	jump // to that address
	jumpIfZero
	call  // the procedure with that index, whose arguments are on the stack
	leave // with the result on the stack
	read
	writeNumber
	writeText // with that index
	negate

	// These replace two operands by one. A comparison gives 1 or 0.
	add
	subtract
	multiply
	divide
	remainder
	equal
	unequal
	less
	atMost
	greater
	atLeast
)

type instruction struct {
	op  opcode
	arg int64
	at  coco.Pos // for an error at run time
}

type procedure struct {
	entry  int
	params int
	size   int // parameters and local variables
}

// A program is what the compiler makes and the machine runs.
type program struct {
	code       []instruction
	entry      int
	variables  int
	procedures []*procedure
	texts      []string
}

// maxStack bounds the values and calls on the stack, to end runaway recursion.
const maxStack = 1 << 20

// A machine is a program in progress. The global variables are at the bottom of
// its stack, and those of the current call start at base.
type machine struct {
	*program
	in    *bufio.Scanner
	out   io.Writer
	stack []int64
	calls []frame
	frame
}

type frame struct{ next, base int }

// run executes a program that compiled without errors. An error is a
// *coco.Error at the source of the instruction that failed.
func (p *program) run(in io.Reader, out io.Writer) error {
	m := &machine{program: p, in: bufio.NewScanner(in), out: out, stack: make([]int64, p.variables), frame: frame{next: p.entry}}
	m.in.Split(bufio.ScanWords)
	for i := &p.code[m.next]; i.op != halt; i = &p.code[m.next] {
		m.next++
		if err := m.step(i.op, i.arg); err != nil {
			return &coco.Error{Pos: i.at, End: i.at, Msg: err.Error(), Err: err}
		}
	}
	return nil
}

func (m *machine) push(n int64) { m.stack = append(m.stack, n) }

func (m *machine) pop() int64 {
	n := m.stack[len(m.stack)-1]
	m.stack = m.stack[:len(m.stack)-1]
	return n
}

func (m *machine) step(op opcode, arg int64) (err error) {
	switch op {
	case push:
		m.push(arg)
	case drop:
		m.pop()
	case load:
		m.push(m.stack[arg])
	case store:
		m.stack[arg] = m.pop()
	case loadLocal:
		m.push(m.stack[m.base+int(arg)])
	case storeLocal:
		m.stack[m.base+int(arg)] = m.pop()
	case jump:
		m.next = int(arg)
	case jumpIfZero:
		if m.pop() == 0 {
			m.next = int(arg)
		}
	case call:
		err = m.call(m.procedures[arg])
	case leave:
		result := m.pop()
		m.stack = append(m.stack[:m.base], result)
		m.frame, m.calls = m.calls[len(m.calls)-1], m.calls[:len(m.calls)-1]
	case read:
		err = m.read()
	case writeNumber:
		_, err = fmt.Fprint(m.out, m.pop())
	case writeText:
		_, err = io.WriteString(m.out, m.texts[arg])
	case negate:
		m.push(-m.pop())
	default:
		y, x := m.pop(), m.pop()
		if y == 0 && (op == divide || op == remainder) {
			return errors.New("division by zero")
		}
		m.push(apply(op, x, y))
	}
	return err
}

func (m *machine) call(proc *procedure) error {
	if len(m.stack)+len(m.calls) > maxStack {
		return errors.New("calls are nested too deeply")
	}
	m.calls = append(m.calls, m.frame)
	m.frame = frame{next: proc.entry, base: len(m.stack) - proc.params}
	m.stack = append(m.stack, make([]int64, proc.size-proc.params)...)
	return nil
}

func (m *machine) read() error {
	if !m.in.Scan() {
		if err := m.in.Err(); err != nil {
			return fmt.Errorf("cannot read: %w", err)
		}
		return errors.New("no number is left to read")
	}
	n, err := strconv.ParseInt(m.in.Text(), 10, 64)
	if err != nil {
		return fmt.Errorf("read %q, which is not a 64-bit integer", m.in.Text())
	}
	m.push(n)
	return nil
}

func apply(op opcode, x, y int64) int64 {
	switch op {
	case add:
		return x + y
	case subtract:
		return x - y
	case multiply:
		return x * y
	case divide:
		return x / y
	case remainder:
		return x % y
	}
	holds := [...]bool{equal: x == y, unequal: x != y, less: x < y, atMost: x <= y, greater: x > y, atLeast: x >= y}
	if holds[op] {
		return 1
	}
	return 0
}
