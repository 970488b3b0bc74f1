package predict

import (
	"github.com/cocotag/cocotag/runtime/internal/registers"
	"github.com/cocotag/cocotag/runtime/internal/stack"
)

// A Prospect tells the scanner what can come after the tokens that it has scanned, by any reading.
// It works that out only when it is asked: from where the parser is, over the tokens that wait.
type Prospect struct {
	trial     Trial
	registers *registers.Registers
	queue     Queue

	// The readings are those after so many tokens of the queue, if that and the parser have not moved.
	readings      Readings
	from          stack.Point
	number, taken int
}

// A Queue holds the tokens that are scanned and not yet parsed.
type Queue interface {
	Tokens
	Len() int
	// Number returns a number that changes when the first of them does, or any is edited.
	Number() int
}

// NewProspect returns the prospect of a parse.
func NewProspect(frames *stack.Stack, r *registers.Registers, queue Queue) *Prospect {
	return &Prospect{trial: Trial{chart: chart{Stack: frames, follow: frames.Follow()}}, registers: r, queue: queue}
}

// Reset makes p as good as new, for another parse.
func (p *Prospect) Reset() {
	p.trial.Reset()
	p.taken = 0
}

// Has makes a prospect a [scan.Context].
func (p *Prospect) Has(kind int) bool {
	at, waiting := p.point(), p.queue.Len()
	if waiting == 0 {
		return p.trial.Allows(at, kind)
	}
	if number := p.queue.Number(); p.taken == 0 || at != p.from || number != p.number {
		p.trial.Rewind(Mark{})
		p.readings, p.from, p.number, p.taken = p.trial.At(at), at, number, 0
	}
	for ; p.taken < waiting; p.taken++ {
		p.readings = p.trial.takeInParts(p.readings, p.queue.KindAt(p.taken))
	}
	return p.trial.Fits(p.readings, kind)
}

func (p *Prospect) point() stack.Point {
	at := stack.Point{State: ^p.registers.Passed, Depth: int(p.registers.PassedDepth)}
	if at.State < 0 {
		at.State = p.trial.States[p.registers.Passed].Next
	}
	return at
}

// A Follower tells the scanner what can come where no parser runs. It reads the tokens as the first start rule does.
type Follower struct{ following }

// NewFollower returns one that stands at the start of the input.
func NewFollower(frames *stack.Stack) *Follower {
	trial := &Trial{chart: chart{Stack: frames, follow: frames.Follow()}}
	return &Follower{following{trial, trial.At(stack.Point{State: 1})}}
}

// Pass moves over a token. One that does not fit is left out.
func (f *Follower) Pass(kind int) {
	if next := f.trial.takeInParts(f.from, kind); len(next) > 0 {
		f.from = next
	}
}
