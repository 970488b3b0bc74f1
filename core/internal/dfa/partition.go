package dfa

// A partition divides the numbers below some n into blocks. Each block is a
// stretch of order, so that splitting costs only as much as the smaller part.
type partition struct {
	order   []int
	place   []int // of each number in order
	blockOf []int
	blocks  []stretch
}

// A stretch is order[lo:hi]. During a split, its first marked numbers are those
// that leave it.
type stretch struct{ lo, hi, marked int }

func newPartition(n int) *partition {
	p := &partition{order: make([]int, n), place: make([]int, n), blockOf: make([]int, n), blocks: []stretch{{hi: n}}}
	for i := range n {
		p.order[i], p.place[i] = i, i
	}
	return p
}

func (p *partition) members(block int) []int {
	return p.order[p.blocks[block].lo:p.blocks[block].hi]
}

// split parts the numbers, which must differ, from the rest of their blocks.
// The smaller part of each becomes a new block.
func (p *partition) split(numbers []int) {
	for _, n := range numbers {
		b := &p.blocks[p.blockOf[n]]
		front, other := b.lo+b.marked, p.order[b.lo+b.marked]
		p.order[p.place[n]], p.place[other] = other, p.place[n]
		p.order[front], p.place[n] = n, front
		b.marked++
	}
	for _, n := range numbers {
		b := &p.blocks[p.blockOf[n]]
		cut := b.lo + b.marked
		small, large := stretch{lo: b.lo, hi: cut}, stretch{lo: cut, hi: b.hi}
		if small.hi-small.lo > large.hi-large.lo {
			small, large = large, small
		}
		if *b = large; small.lo < small.hi {
			p.blocks = append(p.blocks, small)
			for _, moved := range p.order[small.lo:small.hi] {
				p.blockOf[moved] = len(p.blocks) - 1
			}
		}
	}
}
